"""Ranks a check that was not proved. `docs/analysis.md` gives the rules in words."""

from __future__ import annotations

from gate.analysis import overruns
from gate.analysis.case import (
    ENTRY_ERROR,
    ENTRY_WARNING,
    ERROR,
    INPUT,
    PARAM,
    TEXT,
    UNKNOWN,
    WARNING,
    Case,
    Verdict,
)
from gate.analysis.decisions import DOUBT, FAILED, level_of
from gate.domains.characters import NUL
from gate.domains.linear import Origin


def rank(case: Case) -> Verdict:
    if case.path == DOUBT:
        return case.unproved()
    verdict = _RANKS.get(case.demand.fault, _plain)(case)
    return verdict or case.unproved()


def _plain(case: Case) -> Verdict | None:
    if case.always() or case.level <= INPUT:
        return ERROR
    return None


def _zero(case: Case) -> Verdict | None:
    chosen = case.certain and case.level <= PARAM and not case.failure.since
    return _plain(case) or (ENTRY_WARNING if chosen else None)


def _unterminated(case: Case) -> Verdict | None:
    content = case.failure.content
    if case.demand.origin > INPUT or case.refused:
        return WARNING if _raw_input(case) else None
    if content is not None and not content.segments and case.apart:
        return WARNING  # it is written on other paths
    if case.level <= INPUT or case.always() or _input_fills(case):
        return ERROR
    if case.level <= TEXT:
        return ENTRY_ERROR
    plausible = case.level <= UNKNOWN and case.cone.has("length") and case.data != PARAM
    return WARNING if plausible else None


def _raw_input(case: Case) -> bool:
    """Input was stored at its start with no NUL after it, in an array that holds older data."""
    content, pointer = case.failure.content, case.demand.pointer
    if content is None or pointer is None or content.fill.origin == Origin.LOST:
        return False
    raw = [s for s in content.segments if s.origin == INPUT and s.free & NUL and s.hi.terms]
    ended = any(s.mask == NUL for s in content.segments)
    return not ended and any(s.lo == pointer.offset for s in raw)


def _input_fills(case: Case) -> bool:
    """Input may overwrite every NUL of a buffer whose size the caller gives."""
    room = case.demand.room
    filled = None if room is None else room - case.fact
    return filled is not None and filled.level == INPUT and case.path != DOUBT


def _null(case: Case) -> Verdict | None:
    symbols = case.demand.fact.symbols
    if any(symbol.role == "allocation" for symbol in symbols):
        return WARNING if case.path <= PARAM or not case.certain else None
    if case.refused:
        return WARNING if level_of([d for d in case.apart if d.level != FAILED]) <= TEXT else None
    if any(symbol.role == "given" for symbol in symbols):
        return WARNING if case.path <= INPUT and not case.failure.since else None
    if max(case.data, case.path) <= INPUT:
        printed = case.demand.actor.endswith("printf")  # most libraries print "(null)"
        return WARNING if printed or (case.partial and case.conditional) else ERROR
    return ENTRY_WARNING if case.level <= TEXT else None


def _freed(case: Case) -> Verdict | None:
    if case.always() or case.level <= TEXT:
        return ERROR
    return WARNING if case.certain and case.level <= PARAM and not case.failure.since else None


def _overflow(case: Case) -> Verdict | None:
    """A counter that input would have to drive for billions of passes is no evidence."""
    if case.certain and not case.fact.terms and case.path <= INPUT:
        return WARNING
    chosen = any(
        s.origin == INPUT and s.role in ("", "merged", "wrap", "opaque") for s in case.fact.symbols
    )
    return WARNING if chosen and case.level <= INPUT and not case.cone.has("counter") else None


def _tainted(case: Case) -> Verdict | None:
    if case.demand.origin != INPUT or not case.failure.lost.isdisjoint(case.demand.amount.symbols):
        return None
    chosen = all(symbol.origin <= PARAM for symbol in case.cone.symbols)
    return ERROR if chosen else WARNING


_RANKS = {
    "above": overruns.rank,
    "below": overruns.rank,
    "unsized": lambda case: None,
    "unterminated": _unterminated,
    "zero": _zero,
    "null": _null,
    "freed": _freed,
    "overflow": _overflow,
    "tainted": _tainted,
}
