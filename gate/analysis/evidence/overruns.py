"""The evidence that an access leaves its buffer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from gate.analysis.evidence.suspicion import (
    ENTRY_ERROR,
    ENTRY_WARNING,
    ERROR,
    INPUT,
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
from gate.domains.linear import ZERO, Lin, Origin, Role, unwrapped
from gate.domains.path import Kind, Step, history

OVERSHOOT = 8  # bytes; a guard that lets more through is a guard against something else
NEAR_GUARD = 16  # steps of a path


def rank(suspicion: Suspicion) -> Verdict | None:
    fails = suspicion.always() or suspicion.level <= INPUT
    if suspicion.obligation.rule == Rule.INVALID_POINTER_ARITHMETIC:
        return WARNING if fails else None
    if _follows_text(suspicion):
        return None
    if fails and suspicion.sizing == Sizing.EXACT:
        return ERROR
    if suspicion.obligation.fault == Fault.BELOW:
        plausible = suspicion.level <= TEXT and (
            suspicion.sizing == Sizing.EXACT or suspicion.depends.has(Role.LENGTH)
        )
        if _last_of_empty(suspicion):
            return ERROR if fails else WARNING
        return ENTRY_WARNING if plausible else None
    if suspicion.sizing == Sizing.STRING:
        return _past_the_nul(suspicion)
    if _guard_admits(suspicion) or (
        suspicion.obligation.oversold and suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    ):
        return ERROR
    if suspicion.sizing == Sizing.EXACT and (
        _sum_forgets(suspicion) or _whole_size_at_offset(suspicion)
    ):
        return ERROR
    if _unchecked_print(suspicion):
        return ENTRY_ERROR if suspicion.data <= PARAM else WARNING
    if suspicion.sizing != Sizing.EXACT:
        if _guard_forces(suspicion) or _read_before_the_test(suspicion):
            return ERROR
        return WARNING if _after_a_full_write(suspicion) else None
    if suspicion.level <= TEXT:
        return ENTRY_ERROR if _copies_text(suspicion) else ENTRY_WARNING
    if (
        suspicion.obligation.ranged
        and suspicion.data <= UNKNOWN
        and overshoot(suspicion) <= _element(suspicion)
    ):
        return ENTRY_WARNING  # the guard of a writer admits it
    if suspicion.certain and suspicion.level <= PARAM and not suspicion.obligation.since:
        return ENTRY_WARNING
    return WARNING if _unknown_string(suspicion) or _block_from_text(suspicion) else None


def _copies_text(suspicion: Suspicion) -> bool:
    """The length of a string or a number decides how many characters are written."""
    obligation, depends = suspicion.obligation, suspicion.depends
    wide = (
        [s.unit for s in suspicion.obligation.content.segments]
        if suspicion.obligation.content
        else []
    )
    if any(symbol.internal for symbol in depends.symbols):
        return False
    characters = bool(obligation.actor) or obligation.amount.const in (1, *wide)
    return characters and (
        depends.has(Role.LENGTH) or depends.has(Role.WIDTH) or depends.has(Role.COUNTER)
    )


def overshoot(suspicion: Suspicion) -> int:
    """By how many bytes it can fail, if no value wraps around."""
    return -suspicion.facts.minimum(unwrapped(suspicion.fact))


def _element(suspicion: Suspicion) -> int:
    amount = suspicion.obligation.amount
    return amount.const if not amount.terms and not suspicion.obligation.actor else 1


def _guard_admits(suspicion: Suspicion) -> bool:
    """The program tests the value against the buffer's size, and is out by a little."""
    obligation, depends = suspicion.obligation, suspicion.depends
    if (
        obligation.fault != Fault.ABOVE
        or not depends.guards
        or depends.level(control=False) > UNKNOWN
    ):
        return False
    if not 0 < overshoot(suspicion) <= max(OVERSHOOT, _element(suspicion)):
        return False
    if suspicion.sizing == Sizing.EXACT:
        room = obligation.room
        return (
            room is not None
            and (bool(room.terms) or overshoot(suspicion) < room.const)
            and _tested(suspicion)
            and not _below_own_count(suspicion)
        )
    write = obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    obj = obligation.pointer.obj if obligation.pointer else None
    if suspicion.certain or not (_compared_with_size(suspicion) and _size_is_tested(suspicion)):
        return False
    if (end := _fixed_end(suspicion)) and overshoot(
        suspicion
    ) >= end:  # no test asks for any of the buffer
        return False
    if (
        suspicion.sizing == Sizing.LENGTH
        and obj
        and (write or (obj.plain and overshoot(suspicion) <= obj.unit))
    ):
        return False
    return not (suspicion.sizing == Sizing.END and write and overshoot(suspicion) == 1)


def _fixed_end(suspicion: Suspicion) -> int:
    """The offset at which the access ends, if that is a constant; else 0."""
    pointer = suspicion.obligation.pointer
    end = pointer.offset + suspicion.obligation.amount if pointer else ZERO
    return 0 if end.terms else end.const


def _below_own_count(suspicion: Suspicion) -> bool:
    """As in `i < v->len` before `v->data[i]`, where the writers of `len` may keep it in bounds."""
    pointer, content, facts = (
        suspicion.obligation.pointer,
        suspicion.obligation.content,
        suspicion.facts,
    )
    if pointer is None or pointer.window is None or content is None or suspicion.obligation.actor:
        return False
    unit, window = _element(suspicion), pointer.window
    end = pointer.offset - window.start + unit
    counts = [cell.value * unit for cell in content.cells.values() if isinstance(cell.value, Lin)]
    return any(
        count.origin >= PARAM
        and facts.at_most(end, count)
        and facts.maximum(unwrapped(count)) > 2 * window.size + OVERSHOOT
        for count in counts
    )


def _follows_text(suspicion: Suspicion) -> bool:
    """It reads the character after one that was not NUL, in what may well be a string."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or suspicion.sizing != Sizing.EXACT
        or obligation.actor
    ):
        return False
    cell = (
        content.cells.get(obligation.pointer.offset - 1) if content and obligation.pointer else None
    )
    if cell is None or not cell.textual or not isinstance(cell.value, Lin):
        return False
    unknown = cell.value.origin > INPUT and not suspicion.facts.mask(cell.value) & NUL
    return unknown and not suspicion.certain and overshoot(suspicion) == 1


def _compared_with_size(suspicion: Suspicion) -> bool:
    """One test, or what a loop keeps true by it, is all but the condition that is needed."""
    fact = unwrapped(suspicion.fact)
    for step in suspicion.depends.steps[:64]:
        if step.kind in (Kind.GUARD, Kind.INVARIANT):
            for times in (1, 2, 4):
                rest = fact - unwrapped(step.value) * times
                if len(rest.terms) <= len(fact.terms) and rest.terms != fact.terms:
                    least, most = suspicion.facts.minimum(rest), suspicion.facts.maximum(rest)
                    if -OVERSHOOT <= least < 0 and most <= 0 and most - least < times:
                        return True
    return False


def _size_is_tested(suspicion: Suspicion) -> bool:
    """An invariant may name the size merely because the cursor is small."""
    size = set(suspicion.obligation.room.symbols) if suspicion.obligation.room else set()
    loops = [step for step in suspicion.depends.steps if step.kind == Kind.LOOP]
    passes = [history(path, loop) for loop in loops for path, _, _ in loop.value.passes]
    steps = chain(suspicion.depends.steps, *passes)
    tests = (step.value for step in steps if step.kind in (Kind.GUARD, Kind.NONZERO))
    return any(not size.isdisjoint(test.symbols) for test in tests)


def _tested(suspicion: Suspicion) -> bool:
    """A guard is what bounds it, rather than the assumption that an earlier pass did not fail."""
    tests = [guard for guard in suspicion.depends.guards if guard.kind == Kind.GUARD]
    if _fixed_end(suspicion):  # what an allocator tests of a size is not about this access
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
                return suspicion.facts.minimum(rest) >= -max(OVERSHOOT, _element(suspicion))
    return False


def _guard_forces(suspicion: Suspicion) -> bool:
    """The program has just found the cursor to be at the end of the data, and reads there."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    obj = obligation.pointer.obj if obligation.pointer else None
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or obj is None
        or obj.plain
        or len(fact.terms) < 2
    ):
        return False
    if suspicion.facts.nonzero(fact + 1):
        return False
    sums = [
        need + unwrapped(step.value)
        for need, last in _before_merges(fact, suspicion)
        for step in islice(history(last), NEAR_GUARD)
        if step.kind == Kind.GUARD
    ]
    return suspicion.path != DOUBT and any(not s.terms and -OVERSHOOT <= s.const < 0 for s in sums)


def _read_before_the_test(suspicion: Suspicion) -> bool:
    """As in `while (*p != c && p < end) p++`: a pass lets the cursor reach the end, to be read."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    obj = obligation.pointer.obj if obligation.pointer else None
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or obj is None
        or (obj.plain and obj.sizing != Sizing.END)
    ):
        return False
    steps = suspicion.depends.steps[:NEAR_GUARD]
    loop = next((step for step in steps if step.kind == Kind.LOOP), None)
    if loop is None or suspicion.depends.guards or suspicion.depends.level(control=False) > UNKNOWN:
        return False
    for path, values, _ in loop.value.passes:
        need = unwrapped(fact.substitute(values))
        guards = [
            s.value for s in islice(history(path, loop), 4 * NEAR_GUARD) if s.kind == Kind.GUARD
        ]
        gaps = [gap.const for guard in guards if not (gap := need - unwrapped(guard)).terms]
        if need != fact and gaps and -OVERSHOOT <= max(gaps) < 0:
            return True
    return False


def _before_merges(fact: Lin, suspicion: Suspicion) -> Iterator[tuple[Lin, Step | None]]:
    """The fact and its path, here and on each side of a merge that gave it a symbol."""
    yield fact, suspicion.facts.path
    merged = {symbol: times for symbol, times in fact.terms if symbol.role == Role.MERGED}
    for step in suspicion.depends.steps[: 4 * NEAR_GUARD] if merged else ():
        for symbol, sign in step.value.terms if step.kind == Kind.EQUAL else ():
            if symbol in merged and sign == 1:
                yield unwrapped(fact - step.value * merged[symbol]), step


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


def _whole_size_at_offset(suspicion: Suspicion) -> bool:
    """A library function is told that all of the buffer is free, from somewhere inside it."""
    obligation = suspicion.obligation
    whole = obligation.room is not None and not (obligation.amount - obligation.room).terms
    near = (
        whole
        and obligation.room is not None
        and -1 <= (obligation.amount - obligation.room).const <= 0
    )
    near = near and (bool(obligation.amount.terms) or obligation.amount.const > 1)
    return near and bool(obligation.actor) and suspicion.depends.level(control=False) <= UNKNOWN


def _last_of_empty(suspicion: Suspicion) -> bool:
    """`s[strlen(s) - 1]`, where nothing says that the string is not empty."""
    known = suspicion.obligation.content.segments if suspicion.obligation.content else ()
    ends = [
        symbol
        for part in known
        if part.lo == ZERO and not part.mask & NUL
        for symbol in part.hi.symbols
    ]
    lengths = len(suspicion.fact.terms) == 1 and all(
        s.role == Role.LENGTH or s in ends for s in suspicion.fact.symbols
    )
    return (
        lengths
        and suspicion.level <= UNKNOWN
        and suspicion.fact.const == -suspicion.fact.terms[0][1]
    )


def _sum_forgets(suspicion: Suspicion) -> bool:
    """The block was sized from the very strings that overflow it."""
    room = suspicion.obligation.room
    sized = room is not None and any(symbol.role == Role.LENGTH for symbol in room.symbols)
    return sized and suspicion.level <= TEXT


def _unchecked_print(suspicion: Suspicion) -> bool:
    """The result of snprintf, which may exceed the buffer, is used as an offset or a size."""
    printed = [s for s in suspicion.depends.symbols if s.role == Role.PRINTED]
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


def _block_from_text(suspicion: Suspicion) -> bool:
    """A fixed number of bytes is read from wherever a scan stopped, past the string's own end."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or not obligation.actor
        or obligation.amount.terms
    ):
        return False
    if content is None or obligation.pointer is None or obligation.amount.const <= OVERSHOOT:
        return False
    at = obligation.pointer.offset
    ends = [s.lo for s in content.segments if s.mask == NUL and suspicion.facts.at_most(at, s.lo)]
    short = any(not suspicion.facts.proves(end - at - 1) for end in ends)
    return short and suspicion.depends.has(Role.COUNTER) and not suspicion.depends.pinned


def _past_the_nul(suspicion: Suspicion) -> Verdict | None:
    obligation, pointer = suspicion.obligation, suspicion.obligation.pointer
    assert pointer is not None and pointer.obj is not None
    obj, offset = pointer.obj, pointer.offset
    if obligation.rule != Rule.OUT_OF_BOUNDS_READ or not (obj.plain or obj.textual):
        return None
    if suspicion.depends.level(control=False) <= TEXT and _matched_the_nul(
        suspicion, offset - obj.unit
    ):
        return ERROR
    cursor = any(
        s.role in (Role.COUNTER, Role.POSITION, Role.MERGED, Role.LENGTH) for s in offset.symbols
    )
    if (
        not cursor
        or (obligation.actor and obligation.amount.terms)
        or suspicion.facts.maximum(offset) < 1 << 16
    ):
        return None
    first = suspicion.fact.substitute({s: s.first for s in suspicion.fact.symbols if s.first})
    loops = [step.value for step in suspicion.depends.steps if step.kind == Kind.LOOP]
    looks = any(obj in loop.searched and loop.first.keys() & offset.symbols for loop in loops)
    stepped = looks and first != suspicion.fact and suspicion.facts.proves(first)
    driven = any(TEXT in (s.control, s.origin) for s in offset.symbols)
    driven |= bool(suspicion.depends.pinned) and obj.textual
    if not driven or suspicion.level > TEXT:
        return None
    return ERROR if stepped else ENTRY_WARNING if obj.internal else ENTRY_ERROR


def _matched_the_nul(suspicion: Suspicion, before: Lin) -> bool:
    """The character before was found in a small set, as by strchr, which holds the NUL as well."""
    cell = suspicion.obligation.content.cells.get(before) if suspicion.obligation.content else None
    if cell is None or not isinstance(cell.value, Lin) or suspicion.obligation.actor:
        return False
    if not any(symbol.character and symbol.character.listed for symbol in cell.value.symbols):
        return False
    mask = suspicion.facts.mask(cell.value, cell.size)
    return bool(mask & NUL) and 1 < mask.bit_count() <= 64
