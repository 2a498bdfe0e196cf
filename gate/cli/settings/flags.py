"""The flags of each file, merged from the user's and the database's, and what to say of them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from gate.cli.files import inside
from gate.cli.settings.database import CompileCommands, Option
from gate.frontend.preprocessor import targets
from gate.frontend.preprocessor.targets import Target
from gate.sources import Flags

if TYPE_CHECKING:
    from gate.frontend.preprocessor.compiler import Compiler

_MOST_NOTICES = 10
_MOST_SHOWN = 60  # characters of a word from the database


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
            self._known[path] = self._flags(path)
        return self._known[path]

    def _flags(self, path: str) -> Flags:
        own = merged(self._own)
        if self._database is None:
            return own
        folders = [option for option in self._own if option[0] == "-I"]
        flags = merged(folders + self._database.options(path) + self._own)
        return flags._replace(
            target=targets.target_of(self._database.words(path)).flags,
            from_build=tuple(sorted(flags.macros.keys() - own.macros.keys())),
        )

    def notices(self, paths: Iterable[str]) -> tuple[str, ...]:
        """Which database gave these files flags, and what of their target is not followed."""
        if self._database is None:
            return ()
        commands = _commands(self._database, list(paths))
        if not commands:
            return ()
        from gate.frontend.preprocessor.compiler import Compiler

        name, compiler = self._database.name, Compiler()
        wanted = dict.fromkeys(map(targets.target_of, commands))
        gaps = dict.fromkeys(gap for target in wanted for gap in _not_followed(target, compiler))
        notices = [f"flags come from {name}", *(f"{name}: {gap}" for gap in gaps)]
        return tuple(notices[:_MOST_NOTICES])


def _commands(database: CompileCommands, paths: Sequence[str]) -> list[list[str]]:
    """A header has no command. It is read with that of a source, most likely a near one."""
    commands = list(filter(None, map(database.words, paths)))
    headers = [path for path in paths if not path.endswith(".c")]
    if commands or not headers:
        return commands
    return list(filter(None, [database.words(database.nearest(headers[0]))]))


def _not_followed(target: Target, compiler: Compiler) -> Iterator[str]:
    """Runs the user's compiler only where the target has flags for it."""
    own = targets.target_of(compiler.words)
    refused = compiler.for_target(target.flags).refused
    triple = targets.triple_in(target.flags)
    has_other_sizes = not triple or bool(targets.triple_in(refused))
    if target.cross_compiler not in ("", own.cross_compiler) and has_other_sizes:
        name = _shown(target.cross_compiler)
        yield (
            f"its compiler `{name}` is not run, so type sizes may differ from the build's; "
            f"set CC={name}, or a gcc or clang for that target"
        )
        refused = tuple(flag for flag in refused if not targets.triple_in([flag]))
    for flag in refused:
        cure = "CC=clang" if targets.triple_in([flag]) else "CC=... to a compiler that takes it"
        yield f"the preprocessor refuses `{flag}`, so type sizes may differ; set {cure}"
    for flag in target.size_flags:
        if flag not in own.size_flags:
            flag = _shown(flag)
            yield f"`{flag}` is not passed on, so type sizes may differ; set CC='cc {flag}'"
    for flag in target.layout_flags:
        yield f"`{_shown(flag)}` is not followed with any CC, so enums and structs may differ"


def _shown(word: str) -> str:
    """Without markup, control characters or shell syntax."""
    return re.sub(r"[^\w+=. -]", "?", word[:_MOST_SHOWN], flags=re.ASCII)
