"""Derives a few macro configurations that together reach the code of a file's inactive branches.

A configuration is a sorted tuple of `NAME`, `NAME=VALUE` and `!NAME` (undefined).
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from gate.frontend import limits
from gate.frontend.conditionals import Branch, Settings, code_branches, merged, solutions
from gate.sources import Flags

Configuration = tuple[str, ...]

# The system's headers and the type sizes rest on these.
_COMPILERS_OWN = re.compile(
    r"__(STDC|GNUC|GNUG|clang|llvm|SIZEOF|has_|BYTE_ORDER|ORDER_|CHAR_|x86_64|i386|aarch64|arm_"
    r"|LP64|ILP32|cplusplus|OBJC|ASSEMBLER|GLIBC|STRICT_ANSI)|_LP64$|c_plusplus$|defined$"
)


class Unreached(NamedTuple):
    """An `#if` branch with code that no configuration activates."""

    first_line: int
    last_line: int
    condition: str  # the directive that opens it


class Coverage(NamedTuple):
    configurations: tuple[Configuration, ...]
    unreached: tuple[Unreached, ...]


def configured(flags: Flags, configuration: Configuration) -> Flags:
    defines = [setting for setting in configuration if setting[0] != "!"]
    undefines = [setting[1:] for setting in configuration if setting[0] == "!"]
    return flags._replace(
        defines=(*flags.defines, *defines), undefines=(*flags.undefines, *undefines)
    )


def derive(
    text: str,
    flags: Flags,
    predefined: Mapping[str, str],
    live_lines: Callable[[Configuration], set[int]],
) -> Coverage:
    """Each round activates as many branches as agree. `live_lines` preprocesses the file."""
    branches = code_branches(text)
    if not branches:
        return Coverage(((),), ())
    macros = _Macros(flags, predefined)
    found: list[Configuration] = [()]
    left = untried = _inactive(branches, live_lines(()))
    for _ in range(limits.DERIVED_CONFIGURATIONS):
        settings, untried = _plan(untried, macros)
        configuration = macros.changes(settings)
        if not configuration:
            break
        lines = live_lines(configuration)
        still = _inactive(left, lines)
        if len(still) < len(left):
            found.append(configuration)
        left, untried = still, _inactive(untried, lines)
    return Coverage(tuple(found), tuple(_outermost(left)))


class _Macros:
    """What is defined before the file starts. What the user or the compiler set stays as set."""

    def __init__(self, flags: Flags, predefined: Mapping[str, str]) -> None:
        given = {re.split("[(=]", d)[0]: d.partition("=")[2] or "1" for d in flags.defines}
        self._fixed = {*given, *flags.undefines}
        self._values = {
            k: v for k, v in {**predefined, **given}.items() if k not in flags.undefines
        }

    def allows(self, name: str, value: int | None) -> bool:
        if name in self._fixed or _COMPILERS_OWN.match(name):
            return value is None or name in self._values
        return name.isascii() and "$" not in name

    def changes(self, settings: Settings) -> Configuration:
        result = []
        for name, value in sorted(settings.items()):
            if name in self._fixed or _COMPILERS_OWN.match(name):
                continue
            if value is None and name in self._values:
                result.append(f"!{name}")
            elif value is not None and (value != 1 or name not in self._values):
                result.append(name if value == 1 else f"{name}={value}")
        return tuple(result)


def _plan(branches: list[Branch], macros: _Macros) -> tuple[Settings, list[Branch]]:
    """Settings for the next round, and the branches that must wait for a later one."""
    settings: Settings = {}
    waiting = []
    for branch in branches:
        useful = list(filter(macros.changes, solutions(branch, macros.allows)))
        fitting = (merged(settings, choice) for choice in useful)
        if joint := next(filter(None, fitting), None):
            settings = joint
        elif useful:
            waiting.append(branch)
    return settings, waiting


def _inactive(branches: list[Branch], lines: set[int]) -> list[Branch]:
    return [branch for branch in branches if all(map(lines.isdisjoint, branch.spans))]


def _outermost(branches: list[Branch]) -> list[Unreached]:
    result: list[Unreached] = []
    for branch in branches:
        if not result or branch.first_line >= result[-1].last_line:
            result.append(Unreached(branch.first_line, branch.last_line, branch.condition))
    return result
