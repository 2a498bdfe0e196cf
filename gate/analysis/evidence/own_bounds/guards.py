"""A guard that lets a little too much through.

if (i > 8) return; b[i] = 0;     it admits 8
if (n > 2) last = s + n - 4;     and this one 3
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence.margins import (
    comes_in_blocks,
    element,
    fixed_end,
    is_made_again,
    margin,
    may_have_a_spare_nul,
    needs_a_wrap_below_zero,
    overshoot,
    size_is_tested,
)
from gate.analysis.evidence.suspicion import (
    PARAM,
    TEXT,
    UNKNOWN,
    Suspicion,
)
from gate.analysis.run.obligation import Rule
from gate.analysis.values import Grounds, Sizing
from gate.domains.linear import Lin, Origin, Role, sources, unwrapped
from gate.domains.path import Kind, Step


def guard_admits(suspicion: Suspicion) -> bool:
    """The program tests the value against the buffer's size, and is out by a little."""
    obligation, depends = suspicion.obligation, suspicion.depends
    if not depends.guards or not 0 < overshoot(suspicion) <= margin(suspicion):
        return False
    if depends.level(control=False) > UNKNOWN and not is_tested_directly(suspicion):
        return False
    is_a_distance = any(symbol.holder for symbol in suspicion.fact.symbols)
    if _is_superseded(suspicion) or (is_a_distance and not _limits_a_distance(suspicion)):
        return False
    if not suspicion.has_own_size:
        return _passes_its_extent(suspicion)
    room = obligation.room
    if room is None or (not room.terms and overshoot(suspicion) >= room.const):
        return False
    if _is_untested(suspicion, room) or _is_limited_for_the_destination(suspicion, room):
        return False
    return _tested(suspicion) and not _below_own_count(suspicion)


def _limits_a_distance(suspicion: Suspicion) -> bool:
    """Two pointers that are not known to be related give an offset, which is tested."""
    room, obj = suspicion.obligation.room, suspicion.buffer
    is_of_others = all(symbol.holder is not obj for symbol in suspicion.fact.symbols)
    return is_of_others and room is not None and not room.terms and is_tested_directly(suspicion)


def _is_limited_for_the_destination(suspicion: Suspicion, room: Lin) -> bool:
    """A copy's length is tested against a larger array that it goes to. Its source may be full."""
    obligation = suspicion.obligation
    sizes = suspicion.journal.arrays.get(obligation.place, ())
    is_read = obligation.rule == Rule.OUT_OF_BOUNDS_READ and not room.terms
    return is_read and suspicion.data > TEXT and any(size > room.const for size in sizes)


def _is_untested(suspicion: Suspicion, room: Lin) -> bool:
    """The callers choose the size, and no guard is about that."""
    given = {s for s in room.symbols if s.role == Role.ARGUMENT and s in suspicion.fact.symbols}
    tested = (guard.value.symbols for guard in suspicion.depends.guards)
    return bool(given) and all(map(given.isdisjoint, tested))


def _is_superseded(suspicion: Suspicion) -> bool:
    """In a trial, the test is long past or indirect, or was made again on a bound read anew."""
    depends, function = suspicion.depends, suspicion.obligation.place.function
    guard = next((each for each in depends.guards if each.place.function == function), None)
    if guard is None or not suspicion.is_tried:
        return False
    later = depends.steps[: depends.steps.index(guard)]
    tests = [step.place for step in later if step.kind == Kind.GUARD]
    is_far = (
        bool(fixed_end(suspicion)) and suspicion.has_own_size and len(tests) > limits.NEAR_GUARD
    )
    is_unrelated = set(sources(guard.value.symbols)).isdisjoint(sources(suspicion.fact.symbols))
    is_beside = is_unrelated or _is_before_the_loop(suspicion, guard)
    return is_far or is_made_again(suspicion, guard) or (is_beside and suspicion.has_own_size)


def _is_before_the_loop(suspicion: Suspicion, guard: Step) -> bool:
    """A test of a block's size, made once or always alike, says nothing of a loop's passes."""
    room = suspicion.obligation.room
    is_by_the_passes = any(suspicion.obligation.passes) and bool(fixed_end(suspicion))
    steps = (step for step in suspicion.depends.steps if step.place == guard.place)
    tests = {step.value for step in steps if step.kind == guard.kind}
    return is_by_the_passes and bool(room and room.terms) and len(tests) == 1


def _looks_ahead_in_records(suspicion: Suspicion) -> bool:
    """The program has filled an array of wider elements itself, and knows which come in pairs."""
    room, pointer = suspicion.obligation.room, suspicion.obligation.pointer
    if room is None or pointer is None or pointer.obj is None or pointer.obj.is_counted:
        return False
    return 1 < unwrapped(room).stride <= pointer.offset.const


def _counts_down_from_nothing(suspicion: Suspicion) -> bool:
    """It fails only if `do ... while (--n)` starts at 0. A least count is for callers to keep."""
    wraps = [symbol for symbol in suspicion.depends.symbols if symbol.role == Role.WRAP]
    decrements = [wrap for wrap in wraps if (wrap.definition[1] + 1).symbol is not None]
    return needs_a_wrap_below_zero(suspicion, decrements)


def _is_tested_against_the_unknown(suspicion: Suspicion) -> bool:
    """The count is also found to be at least some number from elsewhere, which may be enough."""
    own = set(sources(suspicion.fact.symbols))
    for guard in suspicion.depends.guards:
        test = unwrapped(guard.value)
        least = [symbol for symbol, times in test.terms if times < 0 and symbol not in own]
        if any(symbol.origin >= PARAM for symbol in least) and own.intersection(test.symbols):
            return True
    return False


def _passes_its_extent(suspicion: Suspicion) -> bool:
    """A length may leave out a NUL, and an end may be the place for one."""
    obj, excess = suspicion.buffer, overshoot(suspicion)
    is_write = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    if obj is None or suspicion.certain or comes_in_blocks(suspicion):
        return False
    if not (_compared_with_size(suspicion) and size_is_tested(suspicion)):
        return False
    if _is_tested_against_the_unknown(suspicion):
        return False
    if suspicion.is_tried and _counts_down_from_nothing(suspicion):
        return False
    if _looks_ahead_in_records(suspicion) or (fixed_end(suspicion) and not own_tests(suspicion)):
        return False
    if (end := fixed_end(suspicion)) and (excess >= end or obj.grounds == Grounds.GUESSED):
        return False  # no test asks for any of the buffer
    if suspicion.sizing == Sizing.CAPACITY and suspicion.obligation.calls and not is_write:
        return False  # a callee reads what was put there, and knows where that ends
    if suspicion.sizing == Sizing.LENGTH:
        return not is_write and not (may_have_a_spare_nul(obj) and excess <= obj.unit)
    return not (suspicion.sizing == Sizing.END and is_write and excess == 1)


def minimum_is_too_low(suspicion: Suspicion) -> bool:
    """The function tests the very offset for a least value, and needs a little more.

    A test of a number's sign is one for failure, and does not say that it can be 0.
    """
    obligation, fact, obj = suspicion.obligation, unwrapped(suspicion.fact), suspicion.buffer
    guard = next(iter(suspicion.depends.guards), None)
    if guard is None or obj is None or len(fact.terms) != 1 or suspicion.is_tried:
        return False
    if guard.place.function != obligation.place.function or not _is_on_the_offset(suspicion, guard):
        return False
    if max(suspicion.data, suspicion.path) > UNKNOWN or fact.terms[0][1] < 0:
        return False
    number, shortfall = fact.symbols[0], overshoot(suspicion) // fact.stride
    if number.role in (Role.LENGTH, Role.EXTENT):
        is_its_own = obligation.room is not None and number in obligation.room.symbols
        is_near = guard.value.const < 0 < shortfall <= limits.OVERSHOOT
        return is_near and (is_its_own or suspicion.has_own_size)
    is_bound = guard.value.const < 0 or number.role == Role.COUNTER
    return is_bound and shortfall == 1 and suspicion.has_own_size and guard.kind == Kind.GUARD


def end_is_tested_too_late(suspicion: Suspicion) -> bool:
    """`if (at == size)` stops a cursor at the end, and the access fails a little before that."""
    obligation, obj, fact = suspicion.obligation, suspicion.buffer, unwrapped(suspicion.fact)
    steps = (step for step in suspicion.depends.steps if step.kind in (Kind.GUARD, Kind.NONZERO))
    test = next((step for step in steps if unwrapped(step.value).symbols == fact.symbols), None)
    if obj is None or test is None or test.kind != Kind.NONZERO or suspicion.level > UNKNOWN:
        return False
    if test.place.function != obligation.place.function or suspicion.is_tried:
        return False
    gaps = (fact - unwrapped(test.value) * sign * fact.stride for sign in (1, -1))
    excess = next((-gap.const - fact.stride for gap in gaps if not gap.terms), 0)
    if not 0 < excess <= margin(suspicion) or comes_in_blocks(suspicion) or fixed_end(suspicion):
        return False
    if suspicion.has_own_size:
        return True
    if obligation.rule == Rule.OUT_OF_BOUNDS_WRITE:
        return suspicion.sizing == Sizing.CAPACITY or (
            suspicion.sizing == Sizing.END and excess > 1
        )
    return obj.is_counted and not (may_have_a_spare_nul(obj) and excess <= obj.unit)


def counts_bytes(suspicion: Suspicion) -> bool:
    """`i < sizeof table`, where the elements are wider than a byte."""
    room, width = suspicion.obligation.room, suspicion.fact.stride
    if room is None or room.terms or width < 2 or not suspicion.depends.guards:
        return False
    gap = unwrapped(suspicion.fact - suspicion.depends.guards[0].value * width)
    elements = (room.const - gap.const) // width
    return elements in (room.const, room.const + 1) and is_tested_directly(suspicion)


def is_tested_directly(suspicion: Suspicion) -> bool:
    """The nearest guard is on the very offset, so what was lost of that before does not matter."""
    guard = suspicion.depends.guards[0]
    gap = unwrapped(suspicion.fact - guard.value)
    is_same = _is_on_the_offset(suspicion, guard) and (bool(gap.terms) or gap.const < 0)
    symbols = unwrapped(suspicion.fact).symbols
    is_blurred = any(s.role == Role.OPAQUE and s.origin == Origin.LOST for s in symbols)
    is_understood = suspicion.obligation.lost.isdisjoint(symbols) and not is_blurred
    return is_same and is_understood and suspicion.has_own_size


def _is_on_the_offset(suspicion: Suspicion, guard: Step) -> bool:
    fact, tested = unwrapped(suspicion.fact), unwrapped(guard.value)
    return any(fact.terms == (tested * times).terms for times in (1, fact.stride))


def _below_own_count(suspicion: Suspicion) -> bool:
    """As in `i < v->len` before `v->data[i]`, where the writers of `len` may keep it in bounds."""
    pointer, content = suspicion.obligation.pointer, suspicion.obligation.content
    if pointer is None or pointer.window is None or content is None or suspicion.obligation.actor:
        return False
    unit, window = element(suspicion), pointer.window
    end = pointer.offset - window.start + unit
    counts = [cell.value * unit for cell in content.cells.values() if isinstance(cell.value, Lin)]
    return any(
        count.origin >= PARAM
        and suspicion.facts.at_most(end, count)
        and suspicion.facts.maximum(unwrapped(count)) > 2 * window.size + limits.OVERSHOOT
        for count in counts
    )


def _compared_with_size(suspicion: Suspicion) -> bool:
    """One test, or what a loop keeps true by it, is all but the condition that is needed."""
    fact, few = unwrapped(suspicion.fact), margin(suspicion)
    for step in suspicion.depends.steps[: 4 * limits.NEAR_GUARD]:
        if step.kind in (Kind.GUARD, Kind.INVARIANT) and not is_made_again(suspicion, step):
            for times in {1, 2, 4, fact.stride}:
                rest = fact - unwrapped(step.value) * times
                if len(rest.terms) <= len(fact.terms) and rest.terms != fact.terms:
                    least, most = suspicion.facts.minimum(rest), suspicion.facts.maximum(rest)
                    if -few <= least < 0 and most <= 0 and most - least < times:
                        return True
    return False


def own_tests(suspicion: Suspicion) -> list[Lin]:
    """A callee that has returned counts only where it lets the very offset out by just one.

    What an allocator tests of a size is not about an access at a fixed offset.
    """
    obligation = suspicion.obligation
    functions = {place.function for place in (*obligation.calls, obligation.place)}
    tests = [guard for guard in suspicion.depends.guards if guard.kind == Kind.GUARD]
    if fixed_end(suspicion) and suspicion.has_own_size:
        functions = {obligation.place.function}
    is_by_one = not fixed_end(suspicion) and overshoot(suspicion) <= element(suspicion)
    return [
        test.value
        for test in tests
        if test.place.function in functions or (is_by_one and _is_on_the_offset(suspicion, test))
    ]


def _is_bounded_by_a_search(suspicion: Suspicion) -> bool:
    """A loop has gone up to a count, and so that is small only because the loop's reads held."""
    symbols = (symbol for guard in suspicion.depends.guards for symbol in guard.value.symbols)
    counters = [symbol for symbol in symbols if symbol.assumed]
    return bool(counters) and all(len(guard.value.terms) > 1 for guard in suspicion.depends.guards)


def _tested(suspicion: Suspicion) -> bool:
    """A guard is what bounds it, rather than the assumption that an earlier pass did not fail."""
    guards = own_tests(suspicion)
    assumed = [(s, c) for s, c in unwrapped(suspicion.fact).terms if s.assumed]
    if not assumed:
        return bool(guards) and not _is_bounded_by_a_search(suspicion)
    symbol, coefficient = assumed[0]
    for guard in guards:
        own = dict(guard.terms).get(symbol, 0)
        if own * coefficient > 0 and not coefficient % own and -guard not in guards:
            rest = unwrapped(suspicion.fact - guard * (coefficient // own))
            least = suspicion.facts.minimum(rest)
            if not any(s.assumed for s in rest.symbols) and least < 0:  # else it is on another way
                return least >= -margin(suspicion)
    return False
