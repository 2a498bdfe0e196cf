"""Text from unknown code. A trial takes it for any string, as it does a caller's.

The program may know more of it than that, and no caller can say. So a failure counts only where the
function shows that it does not know the text: it limits it, tests its length, or parses it.

    strncpy(name, lookup(), sizeof name); puts(name);     the limit says that it may be that long
    while (*s != ' ' && *s) word[n++] = *s++;             so does the search for a word's end
    strcpy(name, lookup());                               this shows nothing, and stays a warning
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis.evidence.margins import driving, is_examined, needs_a_wrap_below_zero
from gate.analysis.evidence.suspicion import ERROR, TEXT, Suspicion, Verdict
from gate.analysis.run.obligation import Fault
from gate.domains.linear import Role, Sym, sources
from gate.domains.path import Kind

_OF_BUFFERS = (Fault.ABOVE, Fault.BELOW, Fault.UNTERMINATED, Fault.PAST_THE_NUL, Fault.UNDERFLOW)


def reconsidered(suspicion: Suspicion, verdict: Verdict) -> Verdict:
    """The verdict of a trial, given where its text came from."""
    if not verdict.is_error:
        return verdict
    if suspicion.obligation.fault not in _OF_BUFFERS:
        is_chosen = suspicion.path == TEXT and any(map(_is_foreign, _tested(suspicion)))
        return suspicion.unproved() if is_chosen else verdict
    texts = [symbol for symbol in driving(suspicion) if _is_of_text(symbol)]
    if _is_sized_for_other_text(suspicion) or _is_counted_by_another(suspicion):
        return suspicion.unproved()
    if _is_too_short_for_a_callee(suspicion):
        return suspicion.unproved()
    if verdict.if_called == "error" or not any(map(_is_foreign, texts)):
        return verdict
    if not (suspicion.has_own_size and is_examined(suspicion)):
        return suspicion.unproved()
    is_callers_too = any(s.origin == TEXT and not _is_foreign(s) for s in texts)
    return verdict if is_callers_too else ERROR._replace(evidence=verdict.evidence)


def _is_sized_for_other_text(suspicion: Suspicion) -> bool:
    """Two strings from unknown code may well be one, as when a getter is called twice."""
    room = suspicion.obligation.room
    if room is None or not room.terms or not suspicion.has_own_size:
        return False
    lengths = {symbol for symbol in driving(suspicion) if symbol.is_foreign}
    return not lengths.issubset(sources(room.symbols))


def _is_counted_by_another(suspicion: Suspicion) -> bool:
    """So may two counted buffers."""
    counts = list(filter(_is_a_kept_count, suspicion.depends.symbols))
    return len(counts) > 1 and not suspicion.has_own_size


def _is_too_short_for_a_callee(suspicion: Suspicion) -> bool:
    """As for `i < n - 2`. A least count is for whoever made the buffer to keep."""
    wraps = [symbol for symbol in suspicion.depends.symbols if symbol.role == Role.WRAP]
    own = [wrap for wrap in wraps if all(map(_is_a_kept_count, wrap.definition[1].symbols))]
    return bool(suspicion.obligation.calls) and needs_a_wrap_below_zero(suspicion, own)


def _is_a_kept_count(symbol: Sym) -> bool:
    return symbol.role == Role.EXTENT and symbol.internal


def _tested(suspicion: Suspicion) -> Iterator[Sym]:
    for step in suspicion.depends.steps:
        if step.kind in (Kind.GUARD, Kind.NONZERO, Kind.FACT):
            yield from sources(step.value.symbols)


def _is_of_text(symbol: Sym) -> bool:
    """It is the length of a string as that was given, or one of its characters."""
    return symbol.is_whole_length or bool(symbol.character and symbol.character.reading)


def _is_foreign(symbol: Sym) -> bool:
    reading = symbol.character.reading if symbol.character else None
    ends = (end for segment in reading.segments for end in segment.hi.symbols) if reading else ()
    return symbol.is_foreign or any(end.is_foreign for end in ends)
