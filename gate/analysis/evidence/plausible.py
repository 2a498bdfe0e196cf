"""Warnings: an ordinary value makes the access fail, but nothing shows that it can come.

s[strlen(s) - 1] = 0;     the string may be empty
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence.margins import element, overshoot
from gate.analysis.evidence.suspicion import (
    ENTRY_WARNING,
    PARAM,
    TEXT,
    UNKNOWN,
    WARNING,
    Suspicion,
    Verdict,
)
from gate.analysis.run.decisions import DOUBT
from gate.analysis.run.obligation import Fault, Rule
from gate.analysis.values import Sizing
from gate.domains.characters import NUL
from gate.domains.linear import ZERO, Lin, Role


def rank(suspicion: Suspicion) -> Verdict | None:
    obligation = suspicion.obligation
    if obligation.fault == Fault.BELOW:
        return _before_the_start(suspicion)
    if not suspicion.has_own_size:
        return WARNING if _after_a_full_write(suspicion) else None
    if suspicion.level <= TEXT:
        return ENTRY_WARNING
    is_narrow = overshoot(suspicion) <= element(suspicion)
    if obligation.ranged and suspicion.data <= UNKNOWN and is_narrow:
        return ENTRY_WARNING  # the guard of a writer admits it
    if suspicion.certain and suspicion.level <= PARAM and not obligation.since:
        return ENTRY_WARNING
    return WARNING if _unknown_string(suspicion) or _block_from_text(suspicion) else None


def _before_the_start(suspicion: Suspicion) -> Verdict | None:
    if last_of_empty(suspicion):
        return WARNING
    is_measured = suspicion.sizing == Sizing.EXACT or suspicion.depends.has(Role.LENGTH)
    return ENTRY_WARNING if suspicion.level <= TEXT and is_measured else None


def last_of_empty(suspicion: Suspicion) -> bool:
    """`s[strlen(s) - 1]`, where nothing says that the string is not empty."""
    known = suspicion.obligation.content.segments if suspicion.obligation.content else ()
    ends = [
        symbol
        for part in known
        if part.lo == ZERO and not part.mask & NUL
        for symbol in part.hi.symbols
    ]
    lengths = len(suspicion.fact.terms) == 1 and all(
        s.role == Role.LENGTH or s in ends for s in suspicion.fact.symbols
    )
    return (
        lengths
        and suspicion.level <= UNKNOWN
        and suspicion.fact.const == -suspicion.fact.terms[0][1]
    )


def _after_a_full_write(suspicion: Suspicion) -> bool:
    """As in `strncpy(out, s, size); out[size] = 0`, where `size` may or may not count the NUL."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_WRITE
        or content is None
        or suspicion.fact != Lin((), -1)
    ):
        return False
    return any(s.hi == obligation.room and s.mask == NUL for s in content.segments)


def _unknown_string(suspicion: Suspicion) -> bool:
    """A string from unknown code, or input that was cut up, is copied into a fixed array."""
    room, depends = suspicion.obligation.room, suspicion.depends
    if room is None or room.terms or not suspicion.obligation.actor or suspicion.path == DOUBT:
        return False
    if suspicion.level <= UNKNOWN:
        return all(s.role in (Role.LENGTH, Role.WIDTH) or s.level <= TEXT for s in depends.symbols)
    untested = (
        suspicion.obligation.lost.isdisjoint(depends.symbols)
        and overshoot(suspicion) > room.const // 2
    )
    amount = suspicion.obligation.amount
    measured = all(s.role in (Role.LENGTH, Role.POSITION, Role.MERGED) for s in amount.symbols)
    write = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    return write and untested and measured and bool(amount.terms) and depends.has(Role.LENGTH)


def _block_from_text(suspicion: Suspicion) -> bool:
    """A fixed number of bytes is read from wherever a scan stopped, past the string's own end."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or not obligation.actor
        or obligation.amount.terms
    ):
        return False
    if content is None or obligation.pointer is None or obligation.amount.const <= limits.OVERSHOOT:
        return False
    at = obligation.pointer.offset
    ends = [s.lo for s in content.segments if s.mask == NUL and suspicion.facts.at_most(at, s.lo)]
    short = any(not suspicion.facts.proves(end - at - 1) for end in ends)
    return short and suspicion.depends.has(Role.COUNTER) and not suspicion.depends.pinned
