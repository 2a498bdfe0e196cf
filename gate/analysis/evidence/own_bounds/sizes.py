"""A size that the code works out or states, and that leaves too little room.

p = malloc(n); p[n] = 0;     there is none for the NUL
if (len + n > cap) p = realloc(p, cap *= 2);     nor for every `n`
"""

from __future__ import annotations

from gate.analysis.evidence.margins import (
    driving,
    element,
    fixed_end,
    least_with_room,
    margin,
    overshoot,
)
from gate.analysis.evidence.past_the_nul import ends_with_its_string
from gate.analysis.evidence.suspicion import (
    PARAM,
    TEXT,
    UNKNOWN,
    Suspicion,
)
from gate.analysis.run.obligation import Fault, Proved, Rule
from gate.analysis.values import Filled, Grounds, Sizing
from gate.domains.characters import NUL
from gate.domains.linear import ONE, ZERO, Origin, Role, Sym, of, sources, unwrapped
from gate.domains.path import Kind


def size_falls_short(suspicion: Suspicion) -> bool:
    """The block was sized from the very values that overflow it."""
    room = suspicion.obligation.room
    if room is None or not room.terms or not suspicion.has_own_size:
        return False
    gap = unwrapped(suspicion.fact)
    is_every_run = not suspicion.partial or (suspicion.is_tried and not suspicion.apart)
    if not gap.terms and gap.const < 0 and is_every_run:
        return True
    is_cut = suspicion.sizing == Sizing.ASKED and not gap.terms
    if _outgrows(suspicion) or _is_short_on_every_run(suspicion) or is_counted_short(suspicion):
        return True
    is_read = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_READ
    if is_read and (fixed_end(suspicion) or _steps_through_a_copy(suspicion)):
        return False  # it is a copy, and is read as its source may be
    level = max(suspicion.fact.level, suspicion.path) if is_cut else suspicion.level
    return level <= TEXT and any(s.role == Role.LENGTH for s in room.symbols)


def _steps_through_a_copy(suspicion: Suspicion) -> bool:
    return ends_with_its_string(suspicion) and suspicion.obligation.amount == ONE


def _outgrows(suspicion: Suspicion) -> bool:
    """The access grows faster than the size does, with numbers that nothing limits."""
    gap, room = unwrapped(suspicion.fact), unwrapped(suspicion.obligation.room or ZERO)
    rising = {symbol for symbol, times in room.terms if times > 0}
    is_faster = bool(gap.terms) and all(times < 0 and s in rising for s, times in gap.terms)
    is_plain = all(symbol.role in (Role.NONE, Role.ARGUMENT, Role.LENGTH) for symbol in gap.symbols)
    is_free = not (suspicion.depends.guards or suspicion.partial) and suspicion.data < Origin.LOST
    return is_faster and is_plain and is_free


def _is_short_on_every_run(suspicion: Suspicion) -> bool:
    """A count of elements is where the access starts, or is taken as the size in bytes."""
    obj, room = suspicion.buffer, suspicion.obligation.room or ZERO
    if obj is None or not obj.age or element(suspicion) == 1 or suspicion.obligation.calls:
        return False
    choices = [decision for decision in suspicion.apart if decision.level > TEXT and decision.ways]
    is_in_bytes = unwrapped(room).stride < element(suspicion)
    allowed = 1 if is_in_bytes else 0  # the test that finds the array full
    if len(choices) > allowed or suspicion.level > UNKNOWN:
        return False
    return least_with_room(suspicion, -unwrapped(suspicion.fact)) > 0


def is_counted_short(suspicion: Suspicion) -> bool:
    """In a trial, a second loop writes the very strings that a first one measured, and more."""
    room = suspicion.obligation.room or ZERO
    is_measured = bool(room.terms) and all(s.role == Role.LENGTH for s in room.symbols)
    is_exact = suspicion.is_tried and not suspicion.fact.terms and suspicion.path <= PARAM
    return is_measured and is_exact and suspicion.has_own_size


def grown_regardless(suspicion: Suspicion) -> bool:
    """A block is found too small for a length, and is made larger without regard to that length."""
    obligation, obj, room = suspicion.obligation, suspicion.buffer, suspicion.obligation.room
    if obj is None or room is None or not obj.age or obligation.rule != Rule.OUT_OF_BOUNDS_WRITE:
        return False
    if obj.sizing not in (Sizing.EXACT, Sizing.ASKED) or suspicion.data > UNKNOWN:
        return False
    length, sizes = unwrapped(obligation.amount - obligation.amount.const).symbol, unwrapped(room)
    if length is None or length.role not in (Role.LENGTH, Role.EXTENT) or length.level > TEXT:
        return False
    if length in sources(sizes.symbols) or any(s.role == Role.COUNTER for s in sizes.symbols):
        return False
    tests = (step.value for step in suspicion.depends.steps if step.kind == Kind.GUARD)
    about = [dict(test.terms) for test in tests if length in test.symbols]
    is_too_small = any(not test.keys().isdisjoint(sources(sizes.symbols)) for test in about)
    return is_too_small and all(test[length] > 0 for test in about)


def leaves_room_for_a_nul(suspicion: Suspicion) -> bool:
    """A blank buffer gets so many bytes that just one is left over, and nothing is stored there."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if content is None or obligation.room is None or obligation.pointer is None:
        return False
    if not content.fill.bare or obligation.pointer.window or content.cells or suspicion.apart:
        return False
    facts, ends = suspicion.facts, [unwrapped(segment.hi) for segment in content.segments]
    counts = (end for end in ends if end.symbol and all(facts.at_most(e, end) for e in ends))
    count = next(counts, None)
    if count is None or not obligation.lost.isdisjoint(count.symbols):
        return False
    is_understood = max(obligation.origin, count.level) <= UNKNOWN
    return is_understood and facts.minimum(unwrapped(obligation.room - count)) == 1


def limit_leaves_no_room(suspicion: Suspicion) -> bool:
    """Counted text is cut to the very size of an array, which has a NUL only if it is short."""
    obligation, room = suspicion.obligation, suspicion.obligation.room
    if obligation.origin != TEXT or suspicion.level > TEXT or not suspicion.has_own_size:
        return False
    if room is None or room.terms or obligation.content is None or obligation.calls:
        return False
    last = [segment for segment in obligation.content.segments if segment.hi == room]
    if suspicion.fact.terms:
        return any(segment.mask == NUL for segment in last) and overshoot(suspicion) == 1
    entries = suspicion.journal.by_check()[obligation.rule, obligation.calls, obligation.place]
    return bool(last) and any(isinstance(entry, Proved) for entry in entries)


def sized_by_its_count(suspicion: Suspicion) -> bool:
    """`malloc(n)` for `n` wide elements: one number sets both the size and the loop's bound."""
    room, depends = unwrapped(suspicion.obligation.room or ZERO), suspicion.depends
    others = {s for s in depends.symbols if s.role not in (Role.COUNTER, Role.WRAP)}
    if len(room.terms) != 1 or others != set(room.symbols) or not depends.guards:
        return False
    test, fact = unwrapped(depends.guards[0].value), unwrapped(suspicion.fact)
    is_bound = len(test.terms) == 2 and set(test.symbols) == set(fact.symbols)
    is_wider = room.terms[0][1] < element(suspicion) and test.stride == 1
    return is_bound and is_wider and depends.level(control=False) <= UNKNOWN


def is_scaled_twice(suspicion: Suspicion) -> bool:
    """`p + n * sizeof *p`: the offset is worked out in bytes, and then counts elements."""
    pointer = suspicion.obligation.pointer
    return pointer is not None and (pointer.obj, pointer.offset) in suspicion.journal.scaled_twice


def beyond_the_declared(suspicion: Suspicion) -> bool:
    """A declared size leaves no doubt whether it counts the NUL, or a sentinel."""
    obj = suspicion.buffer
    if obj is None or obj.grounds != Grounds.DECLARED or suspicion.has_own_size:
        return False
    if not suspicion.obligation.lost.isdisjoint(suspicion.depends.symbols):
        return False
    if any(symbol.assumed for symbol in suspicion.fact.symbols) and not suspicion.depends.guards:
        return any(symbol.origin == Origin.INPUT for symbol in driving(suspicion))
    is_by_a_little = 0 < overshoot(suspicion) <= margin(suspicion) and not fixed_end(suspicion)
    return suspicion.certain or is_by_a_little or suspicion.fact.level == Origin.INPUT


def overstated(suspicion: Suspicion) -> bool:
    """A callee is told of more room than there is."""
    obligation = suspicion.obligation
    if (obligation.spare or 0) < 0 and obligation.rule == Rule.OUT_OF_BOUNDS_WRITE:
        return True
    return _is_stated(suspicion) and _whole_size_at_offset(suspicion)


def _is_stated(suspicion: Suspicion) -> bool:
    """The size is its own, or is a capacity that it goes by and that certainly falls short."""
    obj, is_write = suspicion.buffer, suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    is_shown = obj is not None and obj.grounds in (Grounds.DECLARED, Grounds.USED)
    is_capacity = is_shown and suspicion.sizing == Sizing.CAPACITY and is_write
    return suspicion.has_own_size or (is_capacity and suspicion.certain)


def miscounted(suspicion: Suspicion) -> bool:
    """A callee is told the array's very size, and its loop counts that off, out by a little."""
    obligation, symbols = suspicion.obligation, suspicion.fact.symbols
    if obligation.spare != 0 or not suspicion.has_own_size or not symbols:
        return False
    if obligation.rule == Rule.OUT_OF_BOUNDS_READ and _only_scans(suspicion):
        return False
    is_counted = all(symbol.role == Role.COUNTER for symbol in symbols)
    is_counted = is_counted and not suspicion.depends.has(Role.OPAQUE)
    is_counted = is_counted and obligation.lost.isdisjoint(symbols) and suspicion.path < Origin.LOST
    return is_counted and 0 < overshoot(suspicion) <= element(suspicion)


def _only_scans(suspicion: Suspicion) -> bool:
    """No test bounds its cursor, and its loop has no count, which starts above what a flag does."""
    depends, cursors = suspicion.depends, suspicion.fact.symbols
    loops = (step.value for step in depends.steps if step.kind == Kind.LOOP)
    own = (loop for loop in loops if not loop.first.keys().isdisjoint(cursors))
    starts = (start for loop in own for start in loop.first.values())
    return not depends.guards and all(start in (ZERO, ONE) for start in starts)


def _whole_size_at_offset(suspicion: Suspicion) -> bool:
    """A library function is told that all of the buffer is free, from somewhere inside it."""
    room, amount = suspicion.obligation.room, suspicion.obligation.amount
    if room is None or suspicion.buffer is None or not suspicion.obligation.actor:
        return False
    if (amount - room).terms:
        return False
    is_whole = -1 <= (amount - room).const <= 0 and (bool(amount.terms) or amount.const > 1)
    is_one_element = not room.terms and suspicion.fact.stride >= room.const
    is_worked_out = bool(room.terms) or suspicion.buffer.resource == "Memory"  # by a trial's passes
    if is_one_element or (is_worked_out and suspicion.is_tried):
        return False
    # A size that was worked out may have been so from the offset, before unknown code ran.
    return is_whole and suspicion.depends.level(control=False) <= (PARAM if room.terms else UNKNOWN)


def ends_a_full_buffer(suspicion: Suspicion) -> Filled | None:
    """A callee may fill all that is left of the buffer, and a byte is stored after what it did."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    counts = [s for s, times in fact.terms if times == -1 and s.filled]
    if len(counts) != 1 or obligation.actor or obligation.amount != ONE:
        return None
    count: Sym = counts[0]
    filled: Filled = count.filled
    if filled.buffer is not suspicion.buffer or count in obligation.lost:
        return None
    is_limited = any(
        dict(guard.value.terms).get(count, 0) < 0 for guard in suspicion.depends.guards
    )
    if is_limited or suspicion.facts.nonzero(of(count) - filled.size):
        return None
    return filled if fact.substitute({count: unwrapped(filled.size)}) == -ONE else None


def unchecked_print(suspicion: Suspicion) -> bool:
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
