"""Splits a state on a comparison."""

from __future__ import annotations

from contextlib import suppress

from gate.analysis import reals
from gate.analysis.memory import addresses
from gate.analysis.memory.state import State, decide
from gate.analysis.run.decisions import FAILED
from gate.analysis.run.journal import Test
from gate.analysis.semantics import checks
from gate.analysis.values import NULL, Ptr, Sizing, Value
from gate.domains.characters import SIGNED, UNSIGNED
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, Sym, sources
from gate.domains.path import Kind, Step
from gate.ir.nodes import Compare

Sides = tuple[State | None, State | None]


def difference(state: State, left: Value, right: Value, ordered: bool) -> Lin:
    """A number with the sign of `left - right`."""
    facts = state.facts
    if isinstance(left, Lin) and isinstance(right, Lin):
        return facts.simplify(left - right)
    if isinstance(left, Lin) or isinstance(right, Lin):
        return addresses.as_number(state, left) - addresses.as_number(state, right)
    if left.obj is None or right.obj is None:
        return left.valid - right.valid
    if left.obj is right.obj:
        is_plain = ordered or left.valid == right.valid or left.obj.sizing == Sizing.END
        if is_plain or facts.proves(left.valid + right.valid - 2):
            gap = facts.simplify(left.offset - right.offset)
            left.obj.has_other_end |= ordered and any(map(_is_given_count, gap.symbols))
            return gap
    elif ordered:
        ends = [addresses.address(state, each._replace(valid=ONE)) for each in (left, right)]
        return ends[0] - ends[1]
    elif checks.distinct(left.obj, right.obj) and facts.proves(left.valid + right.valid - 1):
        return ONE
    return addresses.address(state, left) - addresses.address(state, right)


def _is_given_count(symbol: Sym) -> bool:
    roles = (Role.NONE, Role.ARGUMENT, Role.MERGED, Role.OPAQUE)
    return symbol.role in roles and symbol.origin >= Origin.PARAM


def compare(state: State, op: str, left: Value, right: Value) -> Sides:
    """The states in which it is true, and false. The given state is used up."""
    gap = difference(state, left, right, op not in ("==", "!="))
    if op in ("==", "!="):
        is_unexpected = right == NULL and _is_given_data(left) and gap.level == Origin.PARAM
        equal, different = split_zero(state, gap, not is_unexpected)
        return (equal, different) if op == "==" else (different, equal)
    return split(state, {">=": gap, ">": gap - 1, "<=": -gap, "<": -gap - 1}[op])


def _is_given_data(value: Value) -> bool:
    """It points into a string or a counted buffer of the caller's."""
    obj = value.obj if isinstance(value, Ptr) else None
    return obj is not None and not obj.age and (obj.sizing == Sizing.STRING or obj.is_counted)


def split(state: State, fact: Lin) -> Sides:
    """On `fact >= 0`."""
    if not fact[0]:
        return (state, None) if fact[1] >= 0 else (None, state)
    facts, place = state.facts, state.stack.place
    holds = facts.proves(fact)
    if holds or facts.refutes(fact):
        facts.record(Kind.GUARD, fact if holds else -fact - 1, place)
        return (state, None) if holds else (None, state)
    sides: list[State | None] = []
    level = _testing(state, fact)
    for side, guard in ((state.copy(), fact), (state, -fact - 1)):
        try:
            side.facts.assume(guard, Kind.GUARD, place)
            sides.append(side)
        except Infeasible:
            sides.append(None)
    decide(sides, level)
    return sides[0], sides[1]


def split_zero(state: State, value: Lin, expected: bool = True) -> Sides:
    """On `value == 0`. Where 0 is not `expected`, as for a string, the other way is no choice."""
    if not value[0]:
        return (None, state) if value[1] else (state, None)
    facts, place, first = state.facts, state.stack.place, value[0][0][0]
    if first.character and first.character.reading and _seeks_a_nul(value):
        first.character.reading.holder.textual = first.character.is_sought = True
        state.journal.searched.append(first.character.reading.holder)
    if facts.nonzero(value) or value.const % value.stride:
        return None, state
    if facts.equal(value, ZERO):
        return state, None
    level = _testing(state, value)
    zero = state.copy()
    try:
        zero.facts.assume_zero(value, Kind.GUARD, place)
    except Infeasible:
        facts.assume_nonzero(value, place)
        return None, state
    try:
        facts.assume_nonzero(value, place)
    except Infeasible:
        return zero, None
    if not expected or first.role == Role.ALLOCATION:
        zero.mark(FAILED if expected else level)
    else:
        decide((zero, state), level)
    return zero, state


def note_test(side: State, before: Step | None) -> None:
    """`before` is the end of its path as it came to the branch."""
    step = side.facts.path
    while step is not None and step is not before:
        if step.kind == Kind.GUARD:
            side.journal.tests.append(Test(side.stack.frame.calls, step))
        step = step.before


def _seeks_a_nul(tested: Lin) -> bool:
    """A test of some bits of a raw byte does not make text of it."""
    symbol, character = tested[0][0][0], tested[0][0][0].character
    is_whole = character.reading.holder.plain or character.tables[symbol] in (SIGNED, UNSIGNED)
    return is_whole and not tested[1] and len(tested[0]) == 1


def _testing(state: State, tested: Lin) -> Origin:
    """The origin of a choice. A test of an opaque value is a lost test of its sources."""
    level = max([s.level for s, _ in tested[0] if s.role != Role.STATUS], default=Origin.INPUT)
    for symbol, _ in tested[0]:
        if symbol in state.lost:
            level = Origin.LOST
        if symbol.tallies:
            state.lost = state.lost.union(symbol.tallies)
        if symbol.deps and (hidden := _hidden(symbol, 4)):
            state.lost = state.lost.union(hidden)
    return level


def _hidden(symbol: Sym, depth: int) -> list[Sym]:
    """The symbols that it depends on in a way that is not modelled."""
    if symbol.role in (Role.OPAQUE, Role.GIVEN, Role.ROUNDED):
        return sources(symbol.deps, depth)
    return [s for dep in symbol.deps for s in _hidden(dep, depth - 1)] if depth else []


def described_by(state: State, value: Value) -> tuple[Sym, ...]:
    """The symbols that unknown code could test if it were given the value."""
    if isinstance(value, Lin):
        return value.symbols
    assert isinstance(value, Ptr)
    found = [*value.offset.symbols, *value.valid.symbols]
    if value.obj is not None and not value.obj.constant:
        content = state.content(value.obj)
        found += [symbol for segment in content.segments for symbol in segment.hi.symbols]
        for cell in content.cells.values():
            found += cell.value.symbols if isinstance(cell.value, Lin) else ()
    return tuple(found)


def compare_floats(state: State, test: Compare, left: Value, right: Value) -> Sides:
    """`x != x` looks for a NaN, and an ordinal cannot tell the values of a wide type apart."""
    gap = difference(state, left, right, True)
    is_self = left == right and isinstance(left, Lin) and bool(left.terms)
    if not is_self and test.left.type.size <= reals.DOUBLE:
        reals.narrow(state.facts, gap)
        return compare(state, test.op, left, right)
    state.lost = state.lost.union(sources(gap.symbols))
    sides = state, state.copy()
    decide(sides, Origin.LOST)
    return sides


def select(
    state: State, value: Lin, cases: list[tuple[int, int, int]]
) -> list[tuple[int | None, State]]:
    """The targets of a switch, with None for the default. The cases are sorted ranges."""
    facts, place = state.facts, state.stack.place
    least, most = facts.interval(value)
    cases = [case for case in cases if case[0] <= most and case[1] >= least]
    if least == most:
        return [(cases[0][2] if cases else None, state)]
    sides: list[tuple[int | None, State]] = []
    level = _testing(state, value)
    for lo, hi, target in cases:
        if lo == hi and facts.nonzero(value - lo):
            continue
        side = state.copy()
        with suppress(Infeasible):
            side.facts.restrict(value - lo, Kind.GUARD, place)
            side.facts.restrict(-value + hi, Kind.GUARD, place)
            sides.append((target, side))
    with suppress(Infeasible):
        for lo, hi, _ in cases:
            if hi - lo < 4:
                for point in range(lo, hi + 1):
                    facts.assume_nonzero(value - point, place)
            else:
                facts.exclude(value, lo, hi, place)
        sides.append((None, state))
    decide([side for _, side in sides], level)
    return sides
