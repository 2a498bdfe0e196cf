"""Evidence `own-bound`: the code sets a bound, and the access fails within it.

The bound is a guard, a size that the code works out, or a capacity that it states. Or the code
tests for the failing value, but too late or to no effect. Where the value comes from is no excuse.

    if (i > 8) return; b[i] = 0;        the guard admits 8
    p = malloc(n); p[n] = 0;            the size leaves no room
    while (*p != c && p < end) p++;     the test comes after the read
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from gate.analysis import limits
from gate.analysis.evidence.margins import (
    comes_in_blocks,
    element,
    fixed_end,
    may_have_a_spare_nul,
    overshoot,
    size_is_tested,
)
from gate.analysis.evidence.suspicion import (
    ENTRY_ERROR,
    ERROR,
    PARAM,
    TEXT,
    UNKNOWN,
    WARNING,
    Suspicion,
    Verdict,
)
from gate.analysis.run.decisions import DOUBT, level_of
from gate.analysis.run.obligation import Fault, Rule
from gate.analysis.values import Grounds, Sizing
from gate.domains.linear import ZERO, Lin, Origin, Role, Sym, unwrapped
from gate.domains.path import Kind, Step, history

_TESTS = (Kind.GUARD, Kind.NONZERO)


def rank(suspicion: Suspicion) -> Verdict | None:
    if suspicion.obligation.fault != Fault.ABOVE or suspicion.sizing == Sizing.STRING:
        return None
    if _guard_admits(suspicion) or _size_falls_short(suspicion) or _overstated(suspicion):
        return ERROR
    if _miscounted(suspicion) or _beyond_the_declared(suspicion):
        return ERROR
    if _unchecked_print(suspicion):
        return ENTRY_ERROR if suspicion.data <= PARAM else WARNING
    is_write = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    if suspicion.has_own_size:
        is_admitted = _counts_bytes(suspicion) or _sized_by_its_count(suspicion)
        return ERROR if is_admitted or (is_write and _pass_admits(suspicion)) else None
    if is_write:  # a caller may give a capacity that leaves out the NUL
        is_admitted = suspicion.sizing == Sizing.CAPACITY and _pass_admits(suspicion)
        return ENTRY_ERROR if is_admitted and not comes_in_blocks(suspicion) else None
    if comes_in_blocks(suspicion):
        return None
    return ERROR if _guard_forces(suspicion) or _read_before_the_test(suspicion) else None


# A guard


def _guard_admits(suspicion: Suspicion) -> bool:
    """The program tests the value against the buffer's size, and is out by a little."""
    obligation, depends = suspicion.obligation, suspicion.depends
    if not depends.guards or not 0 < overshoot(suspicion) <= _margin(suspicion):
        return False
    if depends.level(control=False) > UNKNOWN and not _is_tested_directly(suspicion):
        return False
    if suspicion.has_own_size:
        room = obligation.room
        return (
            room is not None
            and (bool(room.terms) or overshoot(suspicion) < room.const)
            and _tested(suspicion)
            and not _below_own_count(suspicion)
        )
    write = obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    obj = obligation.pointer.obj if obligation.pointer else None
    if comes_in_blocks(suspicion):
        return False
    if suspicion.certain or not (_compared_with_size(suspicion) and size_is_tested(suspicion)):
        return False
    if end := fixed_end(suspicion):
        asks_for_none = overshoot(suspicion) >= end
        if asks_for_none or (obj and obj.grounds == Grounds.GUESSED):
            return False
    if (
        suspicion.sizing == Sizing.LENGTH
        and obj
        and (write or (may_have_a_spare_nul(obj) and overshoot(suspicion) <= obj.unit))
    ):
        return False
    return not (suspicion.sizing == Sizing.END and write and overshoot(suspicion) == 1)


def _counts_bytes(suspicion: Suspicion) -> bool:
    """`i < sizeof table`, where the elements are wider than a byte."""
    room, width = suspicion.obligation.room, suspicion.fact.stride
    if room is None or room.terms or width < 2 or not suspicion.depends.guards:
        return False
    elements = (room.const + overshoot(suspicion)) // width
    return elements in (room.const, room.const + 1) and _is_tested_directly(suspicion)


def _is_tested_directly(suspicion: Suspicion) -> bool:
    """The nearest guard is on the very offset, so what was lost of that before does not matter."""
    fact, guard = unwrapped(suspicion.fact), unwrapped(suspicion.depends.guards[0].value)
    is_same = any(fact.terms == (guard * times).terms for times in (1, fact.stride))
    is_understood = suspicion.obligation.lost.isdisjoint(fact.symbols)
    return is_same and is_understood and suspicion.has_own_size


def _margin(suspicion: Suspicion) -> int:
    """In bytes: a few, or one element."""
    room = suspicion.obligation.room
    return max(limits.OVERSHOOT, element(suspicion), room.stride if room else 0)


def _below_own_count(suspicion: Suspicion) -> bool:
    """As in `i < v->len` before `v->data[i]`, where the writers of `len` may keep it in bounds."""
    pointer, content, facts = (
        suspicion.obligation.pointer,
        suspicion.obligation.content,
        suspicion.facts,
    )
    if pointer is None or pointer.window is None or content is None or suspicion.obligation.actor:
        return False
    unit, window = element(suspicion), pointer.window
    end = pointer.offset - window.start + unit
    counts = [cell.value * unit for cell in content.cells.values() if isinstance(cell.value, Lin)]
    return any(
        count.origin >= PARAM
        and facts.at_most(end, count)
        and facts.maximum(unwrapped(count)) > 2 * window.size + limits.OVERSHOOT
        for count in counts
    )


def _compared_with_size(suspicion: Suspicion) -> bool:
    """One test, or what a loop keeps true by it, is all but the condition that is needed."""
    fact, margin = unwrapped(suspicion.fact), _margin(suspicion)
    for step in suspicion.depends.steps[: 4 * limits.NEAR_GUARD]:
        if step.kind in (Kind.GUARD, Kind.INVARIANT):
            for times in {1, 2, 4, fact.stride}:
                rest = fact - unwrapped(step.value) * times
                if len(rest.terms) <= len(fact.terms) and rest.terms != fact.terms:
                    least, most = suspicion.facts.minimum(rest), suspicion.facts.maximum(rest)
                    if -margin <= least < 0 and most <= 0 and most - least < times:
                        return True
    return False


def _tested(suspicion: Suspicion) -> bool:
    """A guard is what bounds it, rather than the assumption that an earlier pass did not fail."""
    tests = [guard for guard in suspicion.depends.guards if guard.kind == Kind.GUARD]
    if fixed_end(suspicion):  # what an allocator tests of a size is not about this access
        tests = [
            test for test in tests if test.place.function == suspicion.obligation.place.function
        ]
    guards = [test.value for test in tests]
    assumed = [(s, c) for s, c in unwrapped(suspicion.fact).terms if s.assumed]
    if not assumed:
        return bool(guards)
    symbol, coefficient = assumed[0]
    for guard in guards:
        own = dict(guard.terms).get(symbol, 0)
        if own * coefficient > 0 and not coefficient % own and -guard not in guards:
            rest = unwrapped(suspicion.fact - guard * (coefficient // own))
            if not any(s.assumed for s in rest.symbols):
                return suspicion.facts.minimum(rest) >= -max(limits.OVERSHOOT, element(suspicion))
    return False


# A size


def _size_falls_short(suspicion: Suspicion) -> bool:
    """The block was sized from the very values that overflow it."""
    room = suspicion.obligation.room
    if room is None or not room.terms or not suspicion.has_own_size:
        return False
    gap = unwrapped(suspicion.fact)
    is_cut = suspicion.sizing == Sizing.ASKED and not gap.terms
    if is_cut and gap.const < 0 and not suspicion.partial:
        return True
    level = max(suspicion.fact.level, suspicion.path) if is_cut else suspicion.level
    return level <= TEXT and any(s.role == Role.LENGTH for s in room.symbols)


def _sized_by_its_count(suspicion: Suspicion) -> bool:
    """`malloc(n)` for `n` wide elements: one number sets both the size and the loop's bound."""
    room, depends = unwrapped(suspicion.obligation.room or ZERO), suspicion.depends
    others = {s for s in depends.symbols if s.role not in (Role.COUNTER, Role.WRAP)}
    if len(room.terms) != 1 or others != set(room.symbols) or not depends.guards:
        return False
    test, fact = unwrapped(depends.guards[0].value), unwrapped(suspicion.fact)
    is_bound = len(test.terms) == 2 and set(test.symbols) == set(fact.symbols)
    is_wider = room.terms[0][1] < element(suspicion) and test.stride == 1
    return is_bound and is_wider and depends.level(control=False) <= UNKNOWN


def _beyond_the_declared(suspicion: Suspicion) -> bool:
    """A declared size leaves no doubt whether it counts the NUL, or a sentinel."""
    obj = suspicion.buffer
    if obj is None or obj.grounds != Grounds.DECLARED or suspicion.has_own_size:
        return False
    if not suspicion.obligation.lost.isdisjoint(suspicion.depends.symbols):
        return False
    is_by_a_little = 0 < overshoot(suspicion) <= _margin(suspicion) and not fixed_end(suspicion)
    return suspicion.certain or is_by_a_little or suspicion.fact.level == Origin.INPUT


def _overstated(suspicion: Suspicion) -> bool:
    """A callee is told of more room than there is."""
    obligation = suspicion.obligation
    if (obligation.spare or 0) < 0 and obligation.rule == Rule.OUT_OF_BOUNDS_WRITE:
        return True
    return suspicion.has_own_size and _whole_size_at_offset(suspicion)


def _miscounted(suspicion: Suspicion) -> bool:
    """A callee is told the array's very size, and its loop counts that off, out by a little."""
    obligation, symbols = suspicion.obligation, suspicion.fact.symbols
    if obligation.spare != 0 or not suspicion.has_own_size or not symbols:
        return False
    is_counted = all(symbol.role == Role.COUNTER for symbol in symbols)
    return is_counted and 0 < overshoot(suspicion) <= element(suspicion)


def _whole_size_at_offset(suspicion: Suspicion) -> bool:
    """A library function is told that all of the buffer is free, from somewhere inside it."""
    room, amount = suspicion.obligation.room, suspicion.obligation.amount
    if room is None or not suspicion.obligation.actor or (amount - room).terms:
        return False
    is_whole = -1 <= (amount - room).const <= 0 and (bool(amount.terms) or amount.const > 1)
    # A size that was worked out may have been so from the offset, before unknown code ran.
    return is_whole and suspicion.depends.level(control=False) <= (PARAM if room.terms else UNKNOWN)


def _unchecked_print(suspicion: Suspicion) -> bool:
    """The result of snprintf, which may exceed the buffer, is used as an offset or a size."""
    printed = [s for s in suspicion.depends.symbols if s.role == Role.PRINTED or _sums_prints(s)]
    pointer = suspicion.obligation.pointer
    if not printed or suspicion.obligation.fault != Fault.ABOVE or pointer is None:
        return False
    direct = [
        s
        for s in printed
        if s in pointer.offset.symbols or s in suspicion.obligation.amount.symbols
    ]
    limited = any(
        s in printed and c < 0 for g in suspicion.depends.guards for s, c in g.value.terms
    )
    return (
        bool(direct) and not limited and suspicion.data < Origin.LOST and suspicion.path <= UNKNOWN
    )


def _sums_prints(symbol: Sym) -> bool:
    """A loop adds up what snprintf would have needed for strings."""
    printed = (each for each in symbol.deps if each.role == Role.PRINTED)
    is_of_strings = any(part.role == Role.LENGTH for each in printed for part in each.deps)
    return symbol.role == Role.COUNTER and is_of_strings


# A test that is in vain


def _guard_forces(suspicion: Suspicion) -> bool:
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


def _read_before_the_test(suspicion: Suspicion) -> bool:
    """As in `while (*p != c && p < end) p++`: a pass lets the cursor reach the end, to be read."""
    obj = suspicion.buffer
    if suspicion.obligation.rule != Rule.OUT_OF_BOUNDS_READ or obj is None:
        return False
    return not (obj.plain and obj.sizing != Sizing.END) and _pass_admits(suspicion)


def _pass_admits(suspicion: Suspicion) -> bool:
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
