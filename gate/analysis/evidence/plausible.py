"""Warnings: an ordinary value makes the access fail, but nothing shows that it can come.

s[strlen(s) - 1] = 0;     the string may be empty
"""

from __future__ import annotations

from gate.analysis.evidence.margins import element, last_of_empty, overshoot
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
from gate.domains.linear import Lin, Role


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
    return WARNING if _unknown_string(suspicion) else None


def _before_the_start(suspicion: Suspicion) -> Verdict | None:
    if last_of_empty(suspicion):
        return WARNING
    is_measured = suspicion.sizing == Sizing.EXACT or suspicion.depends.has(Role.LENGTH)
    return ENTRY_WARNING if suspicion.level <= TEXT and is_measured else None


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
