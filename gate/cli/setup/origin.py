"""Where a hook or a CI job gets strgate from."""

from __future__ import annotations

import json
import re
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit
from urllib.request import url2pathname

from gate.changes.repository import Repository
from gate.errors import GateError

_REVISION = re.compile(r"\w[\w./+-]*", re.ASCII)
_SCP_LIKE = re.compile(r"([\w.-]+@[\w.-]+):(?!//)(.+)")
_ON_GITHUB = re.compile(r"(?:\w+://)?(?:\w+@)?github\.com[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?")
_CURE = "give --source URL@REV, with a git address of strgate and a tag or a commit of it"


class Origin(NamedTuple):
    url: str  # as git takes it
    revision: str

    @property
    def is_local(self) -> bool:
        return self._for_pip.startswith("file:")

    @property
    def package(self) -> str:
        """As pip takes it."""
        return f"git+{self._for_pip}@{self.revision}"

    @property
    def action(self) -> str | None:
        """As `uses` takes it, which is only from GitHub."""
        found = _ON_GITHUB.fullmatch(self.url)
        return f"{found[1]}@{self.revision}" if found else None

    @property
    def _for_pip(self) -> str:
        if found := _SCP_LIKE.fullmatch(self.url):
            return f"ssh://{found[1]}/{found[2]}"
        return self.url if "://" in self.url else Path(self.url).as_uri()


def given(source: str) -> Origin:
    url, _, revision = source.removeprefix("git+").rpartition("@")
    if not url or not _REVISION.fullmatch(revision):
        raise GateError(f"--source names no revision; {_CURE}")
    is_path = "://" not in url and not _SCP_LIKE.fullmatch(url)
    if is_path and not Path(url).is_dir():
        raise GateError(f"--source: {url} is neither an address nor a folder")
    return _checked(Origin(str(Path(url).resolve()) if is_path else url, revision))


def installed() -> Origin:
    """From the record that pip keeps of a direct install (PEP 610)."""
    record = _record()
    if record.get("vcs_info", {}).get("vcs") == "git":
        return _checked(Origin(record["url"], record["vcs_info"]["commit_id"]))
    folder = Path(url2pathname(urlsplit(record["url"]).path)) if "dir_info" in record else None
    repo = Repository.discover(folder) if folder and folder.is_dir() else None
    if repo and folder and repo.root == folder.resolve() and (commit := repo.commit("HEAD")):
        return _checked(Origin(str(repo.root), commit))
    raise GateError(f"this strgate was not installed from a git repository; {_CURE}")


def _record() -> Any:
    try:
        return json.loads(metadata.distribution("strgate").read_text("direct_url.json") or "{}")
    except (metadata.PackageNotFoundError, ValueError):
        return {}


def _checked(origin: Origin) -> Origin:
    """It goes into files that are committed, and that a CI service expands."""
    if re.match(r"\w+://[^/]*:[^/]*@|https?://[^/]*@", origin.url):
        raise GateError(f"the address holds a password or a token; {_CURE}, without it")
    if not origin.url.isprintable() or re.search(r"[$`]", origin.url):
        raise GateError(f"the address holds a character that a CI file would expand; {_CURE}")
    return origin
