"""Derives a few macro configurations that together reach the code of a file's inactive branches.

A configuration is a sorted tuple of `NAME`, `NAME=VALUE` and `!NAME` (undefined).
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from gate.frontend import limits
from gate.frontend.conditionals import Branch, Setting, Settings, code_branches, merged, solutions
from gate.sources import Flags

Configuration = tuple[str, ...]

# The system's headers and the type sizes rest on these.
_COMPILERS_OWN = re.compile(
    r"__(STDC|GNUC|GNUG|clang|llvm|SIZEOF|has_|BYTE_ORDER|ORDER_|CHAR_|x86_64|i386|aarch64|arm_"
    r"|LP64|ILP32|cplusplus|OBJC|ASSEMBLER|GLIBC|STRICT_ANSI)|_LP64$|c_plusplus$|defined$"
)
_MAX_PLANNED = 500  # branches in one round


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
    fixed: dict[str, str | None] = dict.fromkeys(flags.undefines)
    for define in flags.defines:
        name, equals, value = define.partition("=")
        fixed.setdefault(name.partition("(")[0], value if equals else "1")
    branches = code_branches(text, fixed)
    if not branches:
        return Coverage(((),), ())
    macros = _Macros(fixed, predefined)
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


class _Macros(NamedTuple):
    """What is defined before the file starts. What the user or the compiler set stays as set."""

    fixed: Mapping[str, str | None]
    predefined: Mapping[str, str]

    def allows(self, name: str, value: Setting) -> bool:
        if self._is_free(name):
            return True
        return value == "undefined" or name in self.predefined or name in self.fixed

    def changes(self, settings: Settings) -> Configuration:
        result = []
        for name in filter(self._is_free, sorted(settings)):
            value = settings[name]
            if isinstance(value, int):
                result.append(f"{name}={value}")
            elif (value == "defined") != (name in self.predefined):
                result.append(name if value == "defined" else f"!{name}")
        return tuple(result)

    def _is_free(self, name: str) -> bool:
        plain = name.isascii() and name.isidentifier()
        return plain and name not in self.fixed and not _COMPILERS_OWN.match(name)


def _plan(branches: list[Branch], macros: _Macros) -> tuple[Settings, list[Branch]]:
    """Settings for the next round, and the branches that must wait for a later one."""
    settings: Settings = {}
    waiting = []
    for branch in branches[:_MAX_PLANNED]:
        useful = list(filter(macros.changes, solutions(branch, macros.allows)))
        fitting = (merged(settings, choice) for choice in useful)
        if joint := next(filter(None, fitting), None):
            settings = joint
        elif useful:
            waiting.append(branch)
    return settings, waiting + branches[_MAX_PLANNED:]


def _inactive(branches: list[Branch], lines: set[int]) -> list[Branch]:
    return [branch for branch in branches if all(map(lines.isdisjoint, branch.spans))]


def _outermost(branches: list[Branch]) -> list[Unreached]:
    result: list[Unreached] = []
    for branch in branches:
        if not result or branch.first_line >= result[-1].last_line:
            result.append(Unreached(branch.first_line, branch.last_line, branch.condition))
    return result
