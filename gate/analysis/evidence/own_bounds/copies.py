"""A copy whose length the code limits, but not to what its destination holds.

if (n <= sizeof from) memcpy(to, from, n);     `to` is smaller
sscanf(line, "%32s", word);                    and 32 bytes leave no room for the NUL
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence.margins import element, overshoot
from gate.analysis.evidence.own_bounds.guards import is_tested_directly, own_tests
from gate.analysis.evidence.suspicion import TEXT, UNKNOWN, Suspicion
from gate.analysis.run.obligation import Rule
from gate.domains.linear import Role, Sym, unwrapped
from gate.domains.path import Kind


def limit_admits(suspicion: Suspicion) -> bool:
    if suspicion.obligation.rule != Rule.OUT_OF_BOUNDS_WRITE or not suspicion.has_own_size:
        return False
    return (
        _is_too_high(suspicion)
        or _fits_the_other_array(suspicion)
        or _asks_for_at_least_the_size(suspicion)
        or _cuts_text_too_late(suspicion)
    )


def _fits_the_other_array(suspicion: Suspicion) -> bool:
    """A copy is limited to the size of its source, which is larger than its destination."""
    obligation, room = suspicion.obligation, suspicion.obligation.room
    if room is None or room.terms or suspicion.data > UNKNOWN or suspicion.path > UNKNOWN:
        return False
    larger = [n for n in suspicion.journal.arrays.get(obligation.place, ()) if n > room.const]
    most = suspicion.facts.maximum(obligation.amount) if larger else 0
    bounds = [test.const for test in own_tests(suspicion) if len(unwrapped(test).terms) == 1]
    is_limit = any(most - 1 <= bound <= most for bound in bounds)
    return is_limit and any(size - 1 <= most <= size for size in larger)


def _is_too_high(suspicion: Suspicion) -> bool:
    """The function limits the very length of a copy, to more than the array holds."""
    obligation, room = suspicion.obligation, suspicion.obligation.room
    guard = next(iter(suspicion.depends.guards), None)
    if not obligation.actor or guard is None:
        return False
    if room is None or room.terms or len(unwrapped(suspicion.fact).terms) != 1:
        return False
    if guard.place.function != obligation.place.function or suspicion.level > UNKNOWN:
        return False
    return is_tested_directly(suspicion) and overshoot(suspicion) < limits.LONGEST_FIELD


def _asks_for_at_least_the_size(suspicion: Suspicion) -> bool:
    """`if (n >= sizeof x) memcpy(&x, p, n)`: the test says that there may be more."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    if not obligation.actor:
        return False
    if len(fact.terms) != 1 or suspicion.level > UNKNOWN:
        return False
    if overshoot(suspicion) < limits.LONGEST_FIELD:  # something limits it
        return False
    tests = (step for step in suspicion.depends.steps if step.kind == Kind.GUARD)
    own = (t.value for t in tests if t.place and t.place.function == obligation.place.function)
    return fact.const > 1 and any(unwrapped(test) == -fact for test in own)


def _cuts_text_too_late(suspicion: Suspicion) -> bool:
    """As `"%32s"` does for 32 bytes. The limit says that the text may be that long."""
    obligation, symbols = suspicion.obligation, unwrapped(suspicion.fact).symbols
    if obligation.calls or suspicion.level != TEXT:
        return False
    is_cut = len(symbols) == 1 and _is_cut_to_a_constant(symbols[0])
    return is_cut and 0 < overshoot(suspicion) <= element(suspicion)


def _is_cut_to_a_constant(length: Sym) -> bool:
    if length.definition[:1] == ("min",):
        return any(not operand.terms for operand in length.definition[1:])
    return length.role == Role.LENGTH and length.hi < limits.MAX_STRING
