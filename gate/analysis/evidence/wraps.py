"""Which sums may wrap around in a run that counts as evidence. A caller's numbers are sensible.

left = size - 2;                          callers keep a size of at least 2
while (left) { left--; if (c) left--; }   but this steps over the 0 that it tests for
"""

from __future__ import annotations

from itertools import islice

from gate.analysis import limits
from gate.analysis.run.obligation import Obligation
from gate.domains.linear import Origin, Role, Sym, unwrapped
from gate.domains.path import Kind, history


def may_wrap(wrap: Sym, obligation: Obligation) -> bool:
    roles = [symbol.role for symbol in wrap.deps]
    if wrap.level < Origin.PARAM or roles == [Role.LENGTH] or Role.PRINTED in roles:
        return True
    return any(obligation.passes) and _steps_over_its_test(wrap, obligation)


def _steps_over_its_test(wrap: Sym, obligation: Obligation) -> bool:
    """It counts a capacity down, a little further than a test has found it to go."""
    left = unwrapped(wrap.definition[1])
    if [(symbol.is_capacity, times) for symbol, times in left.terms] != [(True, 1)]:
        return False
    steps = islice(history(obligation.facts.path), limits.PATH_STEPS)
    tests = (unwrapped(step.value) for step in steps if step.kind == Kind.GUARD)
    margins = [test.const - left.const for test in tests if test.terms == left.terms]
    return any(0 < margin <= limits.OVERSHOOT for margin in margins)
