"""Finds commits and merge bases. In CI it fetches what a shallow clone lacks; elsewhere, never."""

from __future__ import annotations

import re
from collections.abc import Iterator

from gate.changes.repository import Repository
from gate.errors import GateError

_DEEPER = ("--deepen=16", "--deepen=128", "--deepen=1024", "--unshallow")
_CURE = (
    "this clone is shallow: run `git fetch --unshallow`, or set `fetch-depth: 0` for "
    "actions/checkout or `GIT_DEPTH: 0` in GitLab"
)


def is_commit_id(text: object) -> bool:
    """The services write zeros where there is no commit."""
    pattern = r"(?!0+$)([0-9a-f]{40}|[0-9a-f]{64})"
    return isinstance(text, str) and re.fullmatch(pattern, text) is not None


class History:
    def __init__(self, repo: Repository, may_fetch: bool) -> None:
        self.repo, self._may_fetch = repo, may_fetch
        self._failure = ""

    def find(self, name: str) -> str | None:
        if (commit := self.repo.commit(name)) or not self._may_fetch:
            return commit
        if re.search("[~^]", name) and (head := self.repo.commit("HEAD")):
            return next(filter(None, (self.repo.commit(name) for _ in self._deepen(head))), None)
        wanted = name if is_commit_id(name) else name.removeprefix("origin/")
        if not re.fullmatch(r"\w[^\s:*]*", wanted):  # it must not read as an option or a refspec
            return None
        depth = ["--depth=1"] if self.repo.is_shallow() else []
        return self.repo.commit("FETCH_HEAD") if self._fetch(depth, wanted) else None

    def require(self, name: str) -> str:
        if commit := self.find(name):
            return commit
        cure = _CURE if self.repo.is_shallow() else "check the name, or fetch it"
        raise GateError(f"`{name}` is not a commit in this repository; {cure}{self._failure}")

    def fork_point(self, base: str, head: str) -> str:
        """The merge base or, for unrelated histories, the base itself."""
        if found := self._merge_base(base, head):
            return found
        for _ in self._deepen(base, head):
            if found := self._merge_base(base, head):
                return found
        if self.repo.is_shallow():
            raise GateError(
                f"found no merge base of {base[:10]} and {head[:10]}; {_CURE}{self._failure}"
            )
        return base

    def _merge_base(self, base: str, head: str) -> str | None:
        found = self.repo.ask("merge-base", base, head)
        if not found and base in self.repo.parents(head):  # hidden at a shallow clone's edge
            return base
        return found

    def _deepen(self, *commits: str) -> Iterator[None]:
        for step in _DEEPER:
            if not (self._may_fetch and self.repo.is_shallow() and self._fetch([step], *commits)):
                return
            yield

    def _fetch(self, options: list[str], *wanted: str) -> bool:
        import git

        remotes = (self.repo.ask("remote") or "origin").split()
        remote = "origin" if "origin" in remotes else remotes[0]
        quiet = ("--quiet", "--no-tags", "--no-recurse-submodules")
        status, _, stderr = git.Git(self.repo.root).fetch(
            *quiet,
            *options,
            "--end-of-options",
            remote,
            *wanted,
            env={"GIT_TERMINAL_PROMPT": "0"},
            with_extended_output=True,
            with_exceptions=False,
        )
        reason = re.sub(r"://[^/\s]*@", "://", stderr.strip().split("\n")[0])  # a URL's token
        self._failure = f"\nfetching failed: {reason}" if status else ""
        return not status
