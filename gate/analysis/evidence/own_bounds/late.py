"""A test that the code makes too late, or to no effect.

while (*p != c && p < end) p++;     it comes after the read
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, takewhile

from gate.analysis import limits
from gate.analysis.evidence.margins import (
    margin,
    may_have_a_spare_nul,
)
from gate.analysis.evidence.suspicion import (
    TEXT,
    Suspicion,
)
from gate.analysis.run.decisions import DOUBT, level_of
from gate.analysis.run.obligation import Rule
from gate.analysis.values import Sizing
from gate.domains.characters import Character
from gate.domains.linear import Lin, Origin, Role, Sym, constant, of, unwrapped
from gate.domains.path import Iteration, Kind, Step, history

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
        for need, last in _before_merges(fact, suspicion.facts.path)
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


def goes_back_first(suspicion: Suspicion) -> bool:
    """As in `while (s[n - 1] == ' ' && n > 0) n--`: a pass lets it reach the start, to go on."""
    obj = suspicion.buffer
    return obj is not None and obj.is_sized and pass_admits(suspicion)


def pass_admits(suspicion: Suspicion) -> bool:
    """The test in a loop's pass is out by a little, and none is made after that pass."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    deeds = (s for s in suspicion.depends.steps if s.kind not in (Kind.INVARIANT, Kind.FACT))
    steps = list(islice(deeds, limits.NEAR_GUARD))
    loop = next((step for step in steps if step.kind == Kind.LOOP), None)
    if loop is None or not obligation.lost.isdisjoint(fact.symbols):
        return False
    if any(guard in steps[: steps.index(loop)] for guard in suspicion.depends.guards):
        return False
    fixed = _unmoved(loop.value)
    for path, values, _ in loop.value.passes:
        need = unwrapped(fact.substitute(values)).substitute(fixed)
        steps = list(islice(history(path, loop), 4 * limits.NEAR_GUARD))
        guards = [unwrapped(s.value).substitute(fixed) for s in steps if s.kind == Kind.GUARD]
        guards = [guard.reduced() * guard.stride for guard in guards if guard.terms]
        gaps = [need - guard * times for guard in guards for times in {1, need.stride}]
        gaps = [_with_sizes_known(suspicion, loop.value, gap) for gap in gaps]
        shortfalls = [-gap.const for gap in gaps if not gap.terms]
        has_moved = bool(need.terms) and need != fact.substitute(fixed)
        if has_moved and 0 < min(shortfalls, default=0) <= margin(suspicion):
            return True
    return False


def _with_sizes_known(suspicion: Suspicion, loop: Iteration, gap: Lin) -> Lin:
    """A block that the loop replaces has a symbol for its size, which a variable may equal."""
    if not any(symbol.role == Role.SIZE and symbol in loop.first for symbol in gap.symbols):
        return gap
    least = suspicion.facts.minimum(gap)
    return constant(least) if least == suspicion.facts.maximum(gap) else gap


def _unmoved(loop: Iteration) -> dict[Sym, Lin]:
    """The symbols that no pass changes, with their values."""
    moves = [each for _, _, each in loop.passes]
    return {s: first for s, first in loop.first.items() if all(m[s] == (0, 0) for m in moves)}


def _before_merges(
    fact: Lin, last: Step | None, depth: int = limits.MERGES_NEAR
) -> Iterator[tuple[Lin, Step | None]]:
    """The fact and its path, here and on each side of a near merge that gave it a symbol."""
    yield fact, last
    near = islice(history(last), limits.NEAR_GUARD)
    merge = next((step for step in near if step.kind == Kind.EITHER), None)
    for side in merge.value if merge and depth else ():
        equations = [s.value for s in takewhile(lambda s: s.kind == Kind.EQUAL, history(side))]
        values = {each.symbols[-1]: of(each.symbols[-1]) - each for each in equations}
        if (own := unwrapped(fact.substitute(values))) != fact:
            yield from _before_merges(own, side, depth - 1)


def _is_matched_with_other_text(suspicion: Suspicion, character: Character) -> bool:
    """As in `*p == *delimiter`, which holds at the NUL only if that text is empty."""
    others = (symbol.character for symbol in suspicion.depends.symbols)
    return any(each and each.reading and each is not character for each in others)


def steps_over_the_nul(suspicion: Suspicion) -> bool:
    """The cursor stopped at a delimiter or at the NUL, and the code steps over either.

    Code that steps over the NUL on every run means to: it walks a list of strings.
    """
    obligation = suspicion.obligation
    assert obligation.pointer is not None
    symbols = obligation.fact.symbols
    is_meant = suspicion.certain and (suspicion.is_tried or not suspicion.partial)
    if is_meant or not obligation.lost.isdisjoint(symbols):
        return False
    characters = [symbol.character for symbol in symbols if symbol.character]
    if not characters:
        return obligation.fact.origin < Origin.LOST
    if _is_matched_with_other_text(suspicion, characters[0]):
        return False
    cursors = set(obligation.pointer.offset.symbols)
    tests = (step.value for step in suspicion.depends.steps if step.kind in _TESTS)
    is_counted = any(not cursors.isdisjoint(test.symbols) for test in tests)
    since, chooser = characters[0].root, max(obligation.fact.level, TEXT)
    is_excused = level_of([d for d in obligation.decisions if d.time > since]) > chooser
    return characters[0].is_sought and not is_counted and not is_excused
