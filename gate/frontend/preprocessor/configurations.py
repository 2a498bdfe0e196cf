"""Derives a few macro configurations that together reach the code of a file's inactive branches.

A configuration is a tuple of `NAME`, `NAME=VALUE` and `!NAME` (undefined). Where a header or the
compiler decides a test, so that no macro helps, `+TEST` or `-TEST` forces it in the file itself.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Mapping
from typing import NamedTuple

from gate.frontend import limits
from gate.frontend.preprocessor.conditionals import (
    Branch,
    Setting,
    Settings,
    code_branches,
    merged,
    solutions,
)
from gate.frontend.text import blank_comments
from gate.sources import Flags

Configuration = tuple[str, ...]

# The system's headers and the type sizes rest on these.
_COMPILERS_OWN = re.compile(
    r"__(STDC|GNUC|GNUG|clang|llvm|SIZEOF|has_|BYTE_ORDER|ORDER_|CHAR_|x86_64|i386|aarch64|arm_"
    r"|LP64|ILP32|cplusplus|OBJC|ASSEMBLER|GLIBC|STRICT_ANSI)|_LP64$|c_plusplus$|defined$"
)
_DEFINED = re.compile(r"\bdefined (?:\( )?(\w+)")
_CONDITIONAL = re.compile(r"^[ \t]*#[ \t]*(?:if|el|undef)(?:[^\\\n]++|\\\n?)*+", re.MULTILINE)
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
    """A setting takes the place of what the build gave for that macro."""
    defines = [setting for setting in configuration if setting[0] not in "!+-"]
    undefines = [setting[1:] for setting in configuration if setting[0] == "!"]
    replaced = set(map(macro_name, defines))
    return flags._replace(
        defines=(*(old for old in flags.defines if macro_name(old) not in replaced), *defines),
        undefines=(*(old for old in flags.undefines if old not in replaced), *undefines),
    )


def macro_name(definition: str) -> str:
    return definition.partition("=")[0].partition("(")[0]


def forced(configuration: Configuration) -> dict[str, bool]:
    return {setting[1:]: setting[0] == "+" for setting in configuration if setting[0] in "+-"}


def is_speculative(configuration: Configuration) -> bool:
    """It forces a comparison, which the sizes that the code then sees may contradict."""
    return any(re.search("[<>=]", test) for test in forced(configuration))


def derive(
    text: str,
    flags: Flags,
    predefined: Mapping[str, str],
    live_lines: Callable[[Configuration], set[int]],
) -> Coverage:
    """Each round activates as many branches as agree. `live_lines` preprocesses the file."""
    fixed = flags.fixed_macros
    branches = code_branches(text, fixed)
    if not branches:
        return Coverage(((),), ())
    initial = {**predefined, **flags.macros}
    defined = {name: value for name, value in initial.items() if value is not None}
    switched_off = {name for name in flags.from_build if initial[name] == "0"}
    macros = _Macros(fixed, defined, switched_off, _values(text, branches))
    found: list[Configuration] = [()]
    left = _inactive(branches, live_lines(()))
    for plan, rounds in ((_plan, limits.DERIVED_CONFIGURATIONS), (_force, limits.FORCED_ROUNDS)):
        untried = left
        for _ in range(rounds):
            configuration, untried = plan(untried, macros)
            if not configuration:
                break
            lines = live_lines(configuration)
            still = _inactive(left, lines)
            if len(still) < len(left):
                found.append(configuration)
            left, untried = still, _inactive(untried, lines)
    return Coverage(tuple(found), tuple(_outermost(left)))


def undoing_build(
    flags: Flags, headers: Mapping[str, list[Branch]], live_lines: Callable[[str], set[int]]
) -> Configuration:
    """Undefines the build's macros on which inactive code in the headers depends."""
    built = {macro_name(define) for define in flags.defines}.intersection(flags.from_build)
    hiding: set[str] = set()
    for header, branches in headers.items():
        dependent = [branch for branch in branches if built & _tested(branch)]
        for branch in _inactive(dependent, live_lines(header)) if dependent else ():
            hiding |= built & _tested(branch)
    return tuple(f"!{name}" for name in sorted(hiding))


def _tested(branch: Branch) -> set[str]:
    return {token for tokens, _ in branch.tests for token in tokens}


class _Macros(NamedTuple):
    """What is defined before the file starts. What the user or the compiler set stays as set."""

    fixed: Mapping[str, str | None]
    predefined: Mapping[str, str]  # by the compiler or by a flag
    switched_off: Container[str]  # the build defines them as 0
    values: Container[str]  # what they would stand for is not known, so each stands for itself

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
            elif value == "undefined":
                result += [f"!{name}"] if name in self.predefined else []
            elif name not in self.predefined or name in self.switched_off:
                result.append(f"{name}={name}" if name in self.values else name)
        return tuple(result)

    def _is_free(self, name: str) -> bool:
        plain = name.isascii() and name.isidentifier()
        return plain and name not in self.fixed and not _COMPILERS_OWN.match(name)


def _values(text: str, branches: list[Branch]) -> set[str]:
    """The macros that are only tested for being defined, and that the code uses."""
    tests = " ; ".join({test for branch in branches for test, _ in branch.forks})
    names = set(_DEFINED.findall(tests)).difference(_DEFINED.sub("", tests).split())
    code = _CONDITIONAL.sub("", blank_comments(text)) if names else ""
    return names.intersection(re.findall(r"\w+", code))


def _plan(branches: list[Branch], macros: _Macros) -> tuple[Configuration, list[Branch]]:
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
    return macros.changes(settings), waiting + branches[_MAX_PLANNED:]


def _force(branches: list[Branch], macros: _Macros) -> tuple[Configuration, list[Branch]]:
    """The same for branches that no macro reached. Comparisons are kept apart from other tests."""
    outcomes: dict[str, bool] = {}
    chosen: list[Branch] = []
    waiting = []
    for branch in branches[:_MAX_PLANNED]:
        own = {test: wanted for test, wanted in branch.forks if test != "1"}
        agrees = all(outcomes.get(test, wanted) == wanted for test, wanted in own.items())
        kinds = {is_speculative(_settings(each)) for each in (outcomes, own) if each}
        if agrees and len(kinds) == 1:
            outcomes |= own
            chosen.append(branch)
        else:
            waiting.append(branch)
    return (*_plan(chosen, macros)[0], *_settings(outcomes)), waiting


def _settings(outcomes: Mapping[str, bool]) -> Configuration:
    return tuple(("+" if wanted else "-") + test for test, wanted in sorted(outcomes.items()))


def _inactive(branches: list[Branch], lines: set[int]) -> list[Branch]:
    return [branch for branch in branches if all(map(lines.isdisjoint, branch.spans))]


def _outermost(branches: list[Branch]) -> list[Unreached]:
    result: list[Unreached] = []
    for branch in branches:
        if not result or branch.first_line >= result[-1].last_line:
            result.append(Unreached(branch.first_line, branch.last_line, branch.condition))
    return result
