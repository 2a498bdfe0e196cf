"""A test that the code makes too late, or to no effect.

while (*p != c && p < end) p++;     it comes after the read
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from gate.analysis import limits
from gate.analysis.evidence.margins import (
    may_have_a_spare_nul,
)
from gate.analysis.evidence.suspicion import (
    TEXT,
    Suspicion,
)
from gate.analysis.run.decisions import DOUBT, level_of
from gate.analysis.run.obligation import Rule
from gate.analysis.values import Sizing
from gate.domains.linear import Lin, Role, unwrapped
from gate.domains.path import Kind, Step, history

_TESTS = (Kind.GUARD, Kind.NONZERO)


def guard_forces(suspicion: Suspicion) -> bool:
    """The program has just found the cursor to be at the end of the data, and reads there."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    obj = obligation.pointer.obj if obligation.pointer else None
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or obj is None
        or may_have_a_spare_nul(obj)
        or len(fact.terms) < 2
    ):
        return False
    if suspicion.facts.nonzero(fact + 1):
        return False
    sums = [
        need + unwrapped(step.value)
        for need, last in _before_merges(fact, suspicion)
        for step in islice(history(last), limits.NEAR_GUARD)
        if step.kind == Kind.GUARD
    ]
    return suspicion.path != DOUBT and any(
        not s.terms and -limits.OVERSHOOT <= s.const < 0 for s in sums
    )


def read_before_the_test(suspicion: Suspicion) -> bool:
    """As in `while (*p != c && p < end) p++`: a pass lets the cursor reach the end, to be read."""
    obj = suspicion.buffer
    if suspicion.obligation.rule != Rule.OUT_OF_BOUNDS_READ or obj is None:
        return False
    return not (obj.plain and obj.sizing != Sizing.END) and pass_admits(suspicion)


def pass_admits(suspicion: Suspicion) -> bool:
    """The test in a loop's pass is out by a little, and none is made after that pass."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    steps = suspicion.depends.steps[: limits.NEAR_GUARD]
    loop = next((step for step in steps if step.kind == Kind.LOOP), None)
    if loop is None or not obligation.lost.isdisjoint(fact.symbols):
        return False
    if any(guard in steps[: steps.index(loop)] for guard in suspicion.depends.guards):
        return False
    for path, values, _ in loop.value.passes:
        need = unwrapped(fact.substitute(values))
        guards = [
            s.value
            for s in islice(history(path, loop), 4 * limits.NEAR_GUARD)
            if s.kind == Kind.GUARD
        ]
        gaps = [gap.const for guard in guards if not (gap := need - unwrapped(guard)).terms]
        if need != fact and gaps and -limits.OVERSHOOT <= max(gaps) < 0:
            return True
    return False


def _before_merges(fact: Lin, suspicion: Suspicion) -> Iterator[tuple[Lin, Step | None]]:
    """The fact and its path, here and on each side of a merge that gave it a symbol."""
    yield fact, suspicion.facts.path
    merged = {symbol: times for symbol, times in fact.terms if symbol.role == Role.MERGED}
    for step in suspicion.depends.steps[: 4 * limits.NEAR_GUARD] if merged else ():
        for symbol, sign in step.value.terms if step.kind == Kind.EQUAL else ():
            if symbol in merged and sign == 1:
                yield unwrapped(fact - step.value * merged[symbol]), step


def steps_over_the_nul(suspicion: Suspicion) -> bool:
    """The cursor stopped at a delimiter or at the NUL, and the code steps over either.

    Code that steps over the NUL on every run means to: it walks a list of strings.
    """
    obligation = suspicion.obligation
    assert obligation.pointer is not None
    symbols = obligation.fact.symbols
    if (suspicion.certain and not suspicion.partial) or not obligation.lost.isdisjoint(symbols):
        return False
    characters = [symbol.character for symbol in symbols if symbol.character]
    if not characters:
        return True
    cursors = set(obligation.pointer.offset.symbols)
    tests = (step.value for step in suspicion.depends.steps if step.kind in _TESTS)
    is_counted = any(not cursors.isdisjoint(test.symbols) for test in tests)
    since, chooser = characters[0].root, max(obligation.fact.level, TEXT)
    is_excused = level_of([d for d in obligation.decisions if d.time > since]) > chooser
    return characters[0].is_sought and not is_counted and not is_excused
