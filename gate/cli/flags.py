"""The flags of each file: the command line's, the config's and those of compile_commands.json.

A compilation database gives only include folders, macros and the dialect. Its compiler is never
run, and a command is split only when its file is analysed.
"""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from gate.cli.files import inside
from gate.cli.options import MACRO_DEFINITION, MACRO_NAME
from gate.errors import GateError
from gate.sources import Flags

Option = tuple[str, str]  # -I, -D, -U or -std=, and its value

_PREFIXES = {
    "-I": "-I", "-isystem": "-I", "-iquote": "-I", "-idirafter": "-I",
    "-D": "-D", "-U": "-U", "-std=": "-std=",
}  # fmt: skip
_MSVC_PREFIXES = {"/I": "-I", "/D": "-D", "/U": "-U"}
_VALID = {"-I": r"[^\0]+", "-D": MACRO_DEFINITION, "-U": MACRO_NAME, "-std=": r"(c|gnu)\d[\dxy]"}


def merged(options: Iterable[Option]) -> Flags:
    """As for a compiler: folders in order, and the last word on each macro."""
    options = list(options)
    macros = {re.split("[(=]", v)[0]: (kind, v) for kind, v in options if kind in ("-D", "-U")}
    return Flags(
        include_dirs=tuple(dict.fromkeys(value for kind, value in options if kind == "-I")),
        defines=tuple(value for kind, value in macros.values() if kind == "-D"),
        undefines=tuple(value for kind, value in macros.values() if kind == "-U"),
        std=next((value for kind, value in reversed(options) if kind == "-std="), None),
    )


def include_dir(root: Path, folder: Path) -> str:
    """From the root where it is inside, so that it means the same in each revision."""
    return inside(root, folder) or os.path.abspath(folder)


class FileFlags:
    """The user's folders are searched first, and the user's macros win."""

    def __init__(self, own: list[Option], database: CompileCommands | None) -> None:
        self._own = own
        self._database = database
        self._known: dict[str, Flags] = {}

    def __call__(self, path: str) -> Flags:
        if path not in self._known:
            built = self._database.options(path) if self._database else []
            folders = [option for option in self._own if option[0] == "-I"]
            self._known[path] = merged(folders + built + self._own)
        return self._known[path]

    def notices(self, paths: Iterable[str]) -> tuple[str, ...]:
        """What the user should know of the flags with which these files were analysed."""
        return ()


class _Command(NamedTuple):
    directory: str
    words: str | list[str]


class CompileCommands:
    """A database may come from a container or another machine, where the root had another path.

    One that is not `trusted`, because the repository supplied it, gives no folder outside.
    """

    def __init__(self, text: str, file: Path, root: Path, trusted: bool) -> None:
        self._root, self._trusted = root, trusted
        self._commands: dict[str, _Command] = {}
        for entry in _entries(text, inside(root, file) or str(file)):
            directory = _join(file.parent.as_posix(), entry.get("directory", "."))
            command = _Command(directory, entry.get("arguments") or entry.get("command", ""))
            self._commands.setdefault(_join(directory, entry["file"]), command)
        self._built_in = _build_root(self._commands, root)

    def options(self, path: str) -> list[Option]:
        command = self._commands.get(posixpath.join(self._built_in, path))
        if command is None:
            return []
        words = _split(command) if isinstance(command.words, str) else command.words
        options = (
            (kind, self._folder(_join(command.directory, value)) if kind == "-I" else value)
            for kind, value in _known_options(words)
        )
        return [(kind, value) for kind, value in options if value]

    def _folder(self, folder: str) -> str:
        if (folder + "/").startswith(posixpath.join(self._built_in, "")):
            return folder[len(self._built_in) :].lstrip("/") or "."
        if not posixpath.isabs(folder):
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
    if any(file.startswith(f"{root}/") for file in files):
        return root.as_posix()
    votes = []
    for file in files[:: len(files) // 100 + 1]:
        parts = file.split("/")[:100]
        cuts = (n for n in range(1, len(parts)) if os.path.lexists(root.joinpath(*parts[n:])))
        votes += ["/".join(parts[:cut]) or "/" for cut in cuts][:1]
    return max(votes, key=votes.count, default=root.as_posix())


def _split(command: _Command) -> list[str]:
    import shlex

    text = str(command.words)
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
