"""Finds and reads the compilation database.

It gives only include folders, macros, the dialect and the target. Its compiler is never run, and a
command is split only when its file is analysed.
"""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from gate.changes.repository import Repository
from gate.cli import console
from gate.cli.files import DATABASES, MEGABYTE, inside, read_file
from gate.cli.options import MACRO_DEFINITION, MACRO_NAME
from gate.errors import GateError
from gate.frontend.text import decode

MAX_DATABASE_BYTES = 256 * MEGABYTE

Stored = Callable[[Path, int], bytes | None]  # a file as the revision has it, up to a size
Option = tuple[str, str]  # -I, -D, -U or -std=, and its value

_PREFIXES = {
    "-I": "-I", "-isystem": "-I", "-iquote": "-I", "-idirafter": "-I",
    "-D": "-D", "-U": "-U", "-std=": "-std=",
}  # fmt: skip
_MSVC_PREFIXES = {"/I": "-I", "/D": "-D", "/U": "-U"}
_VALID = {"-I": r"[^\0]+", "-D": MACRO_DEFINITION, "-U": MACRO_NAME, "-std=": r"(c|gnu)\d[\dxy]"}


def find_database(
    root: Path, repo: Repository | None, given: str | None, stored: Stored
) -> CompileCommands | None:
    """A product of the build is read from the disk, and a committed one from the revision."""
    for path in [Path(given).absolute()] if given else [root / name for name in DATABASES]:
        name = inside(root, path) or str(path)
        # People link an out-of-tree build's database into the root; a stranger must commit it.
        is_committed = path.exists() and (repo is None or repo.is_tracked(name.split("/")[0]))
        trusted = bool(given) or not is_committed
        if trusted:
            path = Path(os.path.realpath(path))
        if not trusted and repo and repo.is_tracked(name):
            data = stored(path, MAX_DATABASE_BYTES)
        else:
            data = read_file(root, path, MAX_DATABASE_BYTES)
        if data is not None:
            if not data.strip():
                console.notify(f"{name} is empty, so it gives no flags")
            return CompileCommands(decode(data), path, root, trusted)
    if given:
        raise GateError(f"{given}: no such file")
    return None


class _Command(NamedTuple):
    directory: str
    words: str | list[str]


class CompileCommands:
    """A database may come from a container or another machine, where the root had another path.

    One that is not `trusted`, because the repository supplied it, gives no folder outside.
    """

    def __init__(self, text: str, file: Path, root: Path, trusted: bool) -> None:
        self._root, self._trusted = root, trusted
        self.name = inside(root, file) or str(file)
        self._commands: dict[str, _Command] = {}
        self._words: dict[str, list[str]] = {}
        for entry in _entries(text, self.name):
            directory = _join(file.parent.as_posix(), entry.get("directory", "."))
            command = _Command(directory, entry.get("arguments") or entry.get("command", ""))
            self._commands.setdefault(_join(directory, entry["file"]), command)
        self._built_in = _build_root(self._commands, root)

    def words(self, path: str) -> list[str]:
        """The file's command, or nothing."""
        if path not in self._words:
            command = self._commands.get(posixpath.join(self._built_in, path))
            self._words[path] = _split(command) if command else []
        return self._words[path]

    def nearest(self, path: str) -> str:
        """The file with a command that shares most folders with this one."""
        start = posixpath.join(self._built_in, "")
        files = [file.removeprefix(start) for file in self._commands if file.startswith(start)]

        def shared(file: str) -> int:
            return len(posixpath.commonpath([f"/{file}", f"/{path}"]))

        return max(files, key=shared, default=path)

    def options(self, path: str) -> list[Option]:
        command = self._commands.get(posixpath.join(self._built_in, path))
        if command is None:
            return []
        options = (
            (kind, self._folder(_join(command.directory, value)) if kind == "-I" else value)
            for kind, value in _known_options(self.words(path))
        )
        return [(kind, value) for kind, value in options if value]

    def _folder(self, folder: str) -> str:
        if (folder + "/").startswith(posixpath.join(self._built_in, "")):
            return folder[len(self._built_in) :].lstrip("/") or "."
        if not os.path.isabs(folder):
            return ""
        return inside(self._root, Path(folder)) or (folder if self._trusted else "")


def _entries(text: str, name: str) -> list[dict[str, Any]]:
    import json

    cure = "generate it again, or name another with --compile-commands"
    try:
        entries = json.loads(text if text.strip() else "[]")
    except json.JSONDecodeError as error:
        raise GateError(f"{name}:{error.lineno}: not valid JSON: {error.msg}; {cure}") from None
    except (RecursionError, ValueError):
        raise GateError(f"{name}: nested too deeply, or a number is too long; {cure}") from None
    if not isinstance(entries, list):
        raise GateError(f"{name}: must be a list of commands; {cure}")
    for number, entry in enumerate(entries, 1):
        if not _is_command(entry):
            raise GateError(f"{name}: entry {number} needs a `file` and a command as text; {cure}")
    return entries


def _is_command(entry: object) -> bool:
    if not isinstance(entry, dict) or not isinstance(words := entry.get("arguments", []), list):
        return False
    texts = [entry.get("file"), entry.get("directory", ""), entry.get("command", ""), *words]
    return all(isinstance(text, str) for text in texts) and not re.search(
        "[\0\ud800-\udc7f\udd00-\udfff]", "".join(map(str, texts))
    )


def _is_windows(path: str) -> bool:
    return bool(re.match(r"[A-Za-z]:[/\\]", path))


def _join(directory: str, path: str) -> str:
    path = path.replace("\\", "/")
    return posixpath.normpath(path if _is_windows(path) else posixpath.join(directory, path))


def _build_root(files: Iterable[str], root: Path) -> str:
    """The folder that stood for the root: the one under which most of the files exist here."""
    files = list(files)
    if any(file.startswith(f"{root.as_posix()}/") for file in files):
        return root.as_posix()
    votes = []
    for file in files[:: len(files) // 100 + 1]:
        parts = file.split("/")[:100]
        cuts = (n for n in range(1, len(parts)) if os.path.lexists(root.joinpath(*parts[n:])))
        votes += ["/".join(parts[:cut]) or "/" for cut in cuts][:1]
    return max(votes, key=votes.count, default=root.as_posix())


def _split(command: _Command) -> list[str]:
    import shlex

    if not isinstance(command.words, str):
        return command.words
    text = command.words
    if _is_windows(command.directory):
        text = re.sub(r'\\(?!")', r"\\\\", text)
    try:
        return shlex.split(text)
    except ValueError:  # an unclosed quote
        return text.split()


def _known_options(words: list[str]) -> Iterator[Option]:
    is_msvc = bool(words and re.search(r"(?i)(^|[/\\-])cl(\.exe)?$", words[0]))
    prefixes = _PREFIXES | _MSVC_PREFIXES if is_msvc else _PREFIXES
    rest = iter(words[1:])
    for word in rest:
        if prefix := next(filter(word.startswith, prefixes), None):
            kind, value = prefixes[prefix], word.removeprefix(prefix) or next(rest, "")
            if re.fullmatch(_VALID[kind], value):
                yield kind, value
