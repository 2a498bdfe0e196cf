"""An access that comes before its own test.

kind = p[1]; if (n < 2) return;     the function believes that `n` may be 1, and has read `p[1]`
"""

from __future__ import annotations

from gate.analysis.evidence.margins import fixed_end, may_have_a_spare_nul
from gate.analysis.evidence.suspicion import Suspicion
from gate.analysis.places import Place
from gate.analysis.run.obligation import Fault, Rule
from gate.analysis.values import Grounds, Obj
from gate.domains.dominators import Dominators
from gate.domains.linear import ONE, Lin, unwrapped
from gate.domains.path import Kind, Step


def is_tested_afterwards(suspicion: Suspicion) -> bool:
    """The function goes on to test for just the values that fail, on every way to that test."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    need = unwrapped(obligation.fact).reduced()
    if obj is None or suspicion.is_tried or not need.terms:
        return False
    if not obligation.lost.isdisjoint(need.symbols):
        return False
    if not (suspicion.has_own_size or _ends_with_its_count(suspicion, obj)):
        return False
    ways: dict[Place, list[Step]] = {}
    for calls, guard in suspicion.journal.tests:
        if calls == obligation.calls[: len(calls)] and _asks_for_the_failure(guard.value, need):
            ways.setdefault(guard.place, []).append(guard)
    if not ways or _is_told_at_the_store(suspicion, need):
        return False
    dominators = Dominators()

    def follows(guard: Step) -> bool:
        steps = (step for step in dominators.chain(guard) if step.kind == Kind.TRUSTED)
        return any((s.place, s.value) == (obligation.place, obligation.fact) for s in steps)

    return any(all(map(follows, guards)) for guards in ways.values())


def _ends_with_its_count(suspicion: Suspicion, obj: Obj) -> bool:
    """Behind text may be a NUL, and a capacity may leave that out. But there is one at 0."""
    if obj.is_counted and not may_have_a_spare_nul(obj):
        return True
    is_write = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    is_extent = obj.belief is not None and obj.grounds != Grounds.GUESSED
    if not (is_write or obj.is_parameter or obj.is_counted):
        return False  # whoever filled the struct may keep a least count of elements
    return is_extent and fixed_end(suspicion) > (0 if is_write else obj.unit)


def _asks_for_the_failure(guard: Lin, need: Lin) -> bool:
    return need.terms[0][0] in dict(guard.terms) and unwrapped(guard).reduced() + need == -ONE


def _is_told_at_the_store(suspicion: Suspicion, need: Lin) -> bool:
    """The test lets a field go too far, and that is the finding."""
    stores = (o for o in suspicion.journal.obligations() if o.fault == Fault.BEYOND_A_LIMIT)
    return any(not set(need.symbols).isdisjoint(store.fact.symbols) for store in stores)
