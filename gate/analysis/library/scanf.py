"""What a scanf format stores, and how many bytes each conversion can write."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from gate.analysis import limits
from gate.analysis.library import taint
from gate.analysis.library.printf import integer_type
from gate.analysis.limits import MAX_STRING
from gate.analysis.memory import cells, havoc, inputs
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State, decide
from gate.analysis.semantics import checks, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Ptr
from gate.contracts import syntax as c
from gate.domains import segments
from gate.domains.characters import ANY, BLANKS, mask_between, mask_of
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin, Origin, Role, constant
from gate.domains.segments import Profile, Segment
from gate.ir.nodes import Type

if TYPE_CHECKING:
    from gate.analysis.library.scope import Scope

_CONVERSION = re.compile(
    r"%(?P<skip>\*?)(?P<width>\d{0,9})(?P<allocates>m?)(?P<size>hh|ll|[hlqLjzt]?)"
    r"(?P<letter>\[\^?\]?[^]]*\]|.?)",
    re.DOTALL,
)


class Source(NamedTuple):
    profile: Profile
    length: Lin | None  # None for a stream


def check_format(scope: Scope, term: c.Term) -> None:
    pointer, unit = scope.pointer(term)
    taint.check(
        scope.state, pointer, scope.length(term, None, True), unit, taint.FORMAT, scope.use(term)
    )


def scanned(scope: Scope, term: c.Term, text: c.Term | None) -> list[Scope]:
    """One outcome in which all is converted, and those in which the scan stops early."""
    state = scope.state
    pointer, unit = scope.pointer(term)
    known = strings.text(state, pointer, scope.length(term, None, False), unit)
    args = scope.arguments()
    if known is None or args is None:
        for arg in args or ():
            havoc.hand_over(state, arg.value, keeps=False)
        return [scope]
    source = Source(Profile(ANY, ANY, Origin.INPUT), None)
    if text is not None:
        length = scope.length(text, None, False)
        source = Source(strings.contents(state, scope.pointer(text)[0], length, unit), length)
    found = _CONVERSION.finditer("".join([chr(min(value, 0x10FFFF)) for value in known]))
    stored = [match for match in found if not match["skip"] and match["letter"] != "%"]
    counted = sum(match["letter"] != "n" for match in stored)
    outcomes, done, at = [], 0, 0
    with suppress(Infeasible):
        for position, (match, arg) in enumerate(zip(stored, args, strict=False)):
            if match["letter"] != "n":
                if done == 0 or counted <= limits.SCANNED_APART:
                    outcomes.append(_returning(scope.copy(), done or -1, done))
                elif done == 1:
                    early = _returning(scope.copy(), 1, counted - 1)
                    for later in args[position:]:
                        havoc.hand_over(early.state, later.value, keeps=False)
                    outcomes.append(early)
                done += 1
            elif match.string[at : match.start()].strip():  # what comes before it may not match
                outcomes.append(_returning(scope.copy(), done or -1, done))
            at = match.end()
            if isinstance(arg.value, Ptr):
                _store(state, match, arg.value, Use(arg.written, scope.contract.name), source)
        outcomes.append(_returning(scope, counted if counted else -1, counted))
    decide([outcome.state for outcome in outcomes], source.profile.origin or Origin.LOST)
    return outcomes


def _returning(scope: Scope, lo: int, hi: int) -> Scope:
    value = constant(lo) if lo == hi else scope.state.fresh.unknown(lo, hi, Origin.INPUT)
    scope.names["return"] = scope.typed(value, scope.contract.result)
    return scope


def _scan_set(letter: str) -> int:
    if letter[0] != "[":
        return ANY if letter == "c" else ANY & ~BLANKS
    body = letter[1:-1].removeprefix("^")
    mask = mask_of(map(ord, re.sub(r"(?s).-.", "", body)))
    for lo, hi in re.findall(r"(?s)(.)-(.)", body):
        mask |= mask_between(ord(lo), ord(hi))
    return ANY & ~mask if letter[1] == "^" else mask


def _store(state: State, match: re.Match[str], target: Ptr, use: Use, source: Source) -> None:
    letter, size = match["letter"], match["size"]
    origin = source.profile.origin or Origin.LOST
    if letter[:1] in ("s", "c", "[") and not match["allocates"]:
        _store_text(
            state,
            match,
            target,
            use,
            source._replace(profile=source.profile._replace(origin=origin)),
        )
        return
    if match["allocates"] or letter == "p":
        kind = Type("pointer", state.answers.platform.pointer, False, "char", 1)
    elif letter in "fFeEgGaA":
        kind = Type("float", {"l": 8, "L": 16}.get(size, 4), True)
    else:
        kind = integer_type(size, letter in "din", state.answers.platform)
    checks.access(state, target, constant(kind.size), True, use)
    value = inputs.arbitrary(state.fresh, kind, origin, use.subject.removeprefix("&"))
    if isinstance(value, Lin) and letter == "n":
        value.symbols[0].origin = Origin.LOST
        state.facts.assume(value)
        state.facts.assume((source.length or constant(MAX_STRING)) - value)
    elif isinstance(value, Lin) and match["width"] and kind.kind == "int":
        base, width = (
            {"x": 16, "X": 16, "i": 16, "o": 8}.get(letter, 10),
            min(int(match["width"]), 20),
        )
        if kind.signed and base**width <= type_range(kind)[1]:
            state.facts.assume_between(value, 1 - base ** (width - 1), base**width - 1)
        elif base**width <= type_range(kind)[1]:
            value.symbols[0].origin = Origin.LOST  # a minus sign gives a large value
    cells.store(state, target, kind, value, False)


def _store_text(state: State, match: re.Match[str], target: Ptr, use: Use, source: Source) -> None:
    facts, letter = state.facts, match["letter"]
    unit = state.answers.platform.wchar if match["size"] == "l" else 1
    mask = _scan_set(letter) & (ANY if source.length is None else source.profile.mask)
    if letter == "c":
        count, ending = constant(int(match["width"] or 1)), 0
    else:
        most, ending = int(match["width"] or MAX_STRING) or MAX_STRING, unit
        name = f"strlen({use.subject})"
        count = state.fresh.unknown(1, most, source.profile.origin, name, Role.LENGTH)
        if source.length is not None:
            facts.restrict(source.length - count)
    obj = checks.access(state, target, count * unit + ending, True, use)
    cells.overwrite(state, target, count * unit + ending)
    end = target.offset + count * unit
    text = Segment(
        target.offset, end, mask, mask & source.profile.free, source.profile.origin, unit
    )
    cells.describe(state, obj, [text, segments.zeros(end, end + ending)])
