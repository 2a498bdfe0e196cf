"""The evidence that an access leaves its buffer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from gate.analysis.arithmetic import unwrapped
from gate.analysis.case import (
    ENTRY_ERROR,
    ENTRY_WARNING,
    ERROR,
    INPUT,
    PARAM,
    TEXT,
    UNKNOWN,
    WARNING,
    Case,
    Verdict,
)
from gate.analysis.decisions import DOUBT
from gate.domains.characters import NUL
from gate.domains.linear import ZERO, Lin, Origin
from gate.domains.path import Step, history

OVERSHOOT = 8  # bytes; a guard that lets more through is a guard against something else
NEAR_GUARD = 16  # steps of a path


def rank(case: Case) -> Verdict | None:
    fails = case.always() or case.level <= INPUT
    if case.demand.rule == "invalid-pointer-arithmetic":
        return WARNING if fails else None
    if _follows_text(case):
        return None
    if fails and case.sizing == "exact":
        return ERROR
    if case.demand.fault == "below":
        plausible = case.level <= TEXT and (case.sizing == "exact" or case.cone.has("length"))
        if _last_of_empty(case):
            return ERROR if fails else WARNING
        return ENTRY_WARNING if plausible else None
    if case.sizing == "string":
        return _past_the_nul(case)
    if _guard_admits(case) or (case.failure.oversold and case.demand.rule == "out-of-bounds-write"):
        return ERROR
    if case.sizing == "exact" and (_sum_forgets(case) or _whole_size_at_offset(case)):
        return ERROR
    if _unchecked_print(case):
        return ENTRY_ERROR if case.data <= PARAM else WARNING
    if case.sizing != "exact":
        if _guard_forces(case) or _read_before_the_test(case):
            return ERROR
        return WARNING if _after_a_full_write(case) else None
    if case.level <= TEXT:
        return ENTRY_ERROR if _copies_text(case) else ENTRY_WARNING
    if case.failure.ranged and case.data <= UNKNOWN and overshoot(case) <= _element(case):
        return ENTRY_WARNING  # the guard of a writer admits it
    if case.certain and case.level <= PARAM and not case.failure.since:
        return ENTRY_WARNING
    return WARNING if _unknown_string(case) or _block_from_text(case) else None


def _copies_text(case: Case) -> bool:
    """The length of a string or a number decides how many characters are written."""
    demand, cone = case.demand, case.cone
    wide = [s.unit for s in case.failure.content.segments] if case.failure.content else []
    if any(symbol.internal for symbol in cone.symbols):
        return False
    characters = bool(demand.actor) or demand.amount.const in (1, *wide)
    return characters and (cone.has("length") or cone.has("width") or cone.has("counter"))


def overshoot(case: Case) -> int:
    """By how many bytes it can fail, if no value wraps around."""
    return -case.facts.minimum(unwrapped(case.fact))


def _element(case: Case) -> int:
    amount = case.demand.amount
    return amount.const if not amount.terms and not case.demand.actor else 1


def _guard_admits(case: Case) -> bool:
    """The program tests the value against the buffer's size, and is out by a little."""
    demand, cone = case.demand, case.cone
    if demand.fault != "above" or not cone.guards or cone.level(control=False) > UNKNOWN:
        return False
    if not 0 < overshoot(case) <= max(OVERSHOOT, _element(case)):
        return False
    if case.sizing == "exact":
        room = demand.room
        return (
            room is not None
            and (bool(room.terms) or overshoot(case) < room.const)
            and _tested(case)
            and not _below_own_count(case)
        )
    write = demand.rule == "out-of-bounds-write"
    obj = demand.pointer.obj if demand.pointer else None
    if case.certain or not (_compared_with_size(case) and _size_is_tested(case)):
        return False
    if (end := _fixed_end(case)) and overshoot(case) >= end:  # no test asks for any of the buffer
        return False
    if case.sizing == "length" and obj and (write or (obj.plain and overshoot(case) <= obj.unit)):
        return False
    return not (case.sizing == "end" and write and overshoot(case) == 1)


def _fixed_end(case: Case) -> int:
    """The offset at which the access ends, if that is a constant; else 0."""
    pointer = case.demand.pointer
    end = pointer.offset + case.demand.amount if pointer else ZERO
    return 0 if end.terms else end.const


def _below_own_count(case: Case) -> bool:
    """As in `i < v->len` before `v->data[i]`, where the writers of `len` may keep it in bounds."""
    pointer, content, facts = case.demand.pointer, case.failure.content, case.facts
    if pointer is None or pointer.window is None or content is None or case.demand.actor:
        return False
    unit, window = _element(case), pointer.window
    end = pointer.offset - window.start + unit
    counts = [cell.value * unit for cell in content.cells.values() if isinstance(cell.value, Lin)]
    return any(
        count.origin >= PARAM
        and facts.at_most(end, count)
        and facts.maximum(unwrapped(count)) > 2 * window.size + OVERSHOOT
        for count in counts
    )


def _follows_text(case: Case) -> bool:
    """It reads the character after one that was not NUL, in what may well be a string."""
    demand, content = case.demand, case.failure.content
    if demand.rule != "out-of-bounds-read" or case.sizing != "exact" or demand.actor:
        return False
    cell = content.cells.get(demand.pointer.offset - 1) if content and demand.pointer else None
    if cell is None or not cell.textual or not isinstance(cell.value, Lin):
        return False
    unknown = cell.value.origin > INPUT and not case.facts.mask(cell.value) & NUL
    return unknown and not case.certain and overshoot(case) == 1


def _compared_with_size(case: Case) -> bool:
    """One test, or what a loop keeps true by it, is all but the condition that is needed."""
    fact = unwrapped(case.fact)
    for step in case.cone.steps[:64]:
        if step.kind in ("guard", "invariant"):
            for times in (1, 2, 4):
                rest = fact - unwrapped(step.value) * times
                if len(rest.terms) <= len(fact.terms) and rest.terms != fact.terms:
                    least, most = case.facts.minimum(rest), case.facts.maximum(rest)
                    if -OVERSHOOT <= least < 0 and most <= 0 and most - least < times:
                        return True
    return False


def _size_is_tested(case: Case) -> bool:
    """An invariant may name the size merely because the cursor is small."""
    size = set(case.demand.room.symbols) if case.demand.room else set()
    loops = [step for step in case.cone.steps if step.kind == "loop"]
    passes = [history(path, loop) for loop in loops for path, _, _ in loop.value.passes]
    steps = chain(case.cone.steps, *passes)
    tests = (step.value for step in steps if step.kind in ("guard", "nonzero"))
    return any(not size.isdisjoint(test.symbols) for test in tests)


def _tested(case: Case) -> bool:
    """A guard is what bounds it, rather than the assumption that an earlier pass did not fail."""
    tests = [guard for guard in case.cone.guards if guard.kind == "guard"]
    if _fixed_end(case):  # what an allocator tests of a size is not about this access
        tests = [test for test in tests if test.place.function == case.failure.function]
    guards = [test.value for test in tests]
    assumed = [(s, c) for s, c in unwrapped(case.fact).terms if s.assumed]
    if not assumed:
        return bool(guards)
    symbol, coefficient = assumed[0]
    for guard in guards:
        own = dict(guard.terms).get(symbol, 0)
        if own * coefficient > 0 and not coefficient % own and -guard not in guards:
            rest = unwrapped(case.fact - guard * (coefficient // own))
            if not any(s.assumed for s in rest.symbols):
                return case.facts.minimum(rest) >= -max(OVERSHOOT, _element(case))
    return False


def _guard_forces(case: Case) -> bool:
    """The program has just found the cursor to be at the end of the data, and reads there."""
    demand, fact = case.demand, unwrapped(case.fact)
    obj = demand.pointer.obj if demand.pointer else None
    if demand.rule != "out-of-bounds-read" or obj is None or obj.plain or len(fact.terms) < 2:
        return False
    if case.facts.nonzero(fact + 1):
        return False
    sums = [
        need + unwrapped(step.value)
        for need, last in _before_merges(fact, case)
        for step in islice(history(last), NEAR_GUARD)
        if step.kind == "guard"
    ]
    return case.path != DOUBT and any(not s.terms and -OVERSHOOT <= s.const < 0 for s in sums)


def _read_before_the_test(case: Case) -> bool:
    """As in `while (*p != c && p < end) p++`: a pass lets the cursor reach the end, to be read."""
    demand, fact = case.demand, unwrapped(case.fact)
    obj = demand.pointer.obj if demand.pointer else None
    if demand.rule != "out-of-bounds-read" or obj is None or (obj.plain and obj.sizing != "end"):
        return False
    steps = case.cone.steps[:NEAR_GUARD]
    loop = next((step for step in steps if step.kind == "loop"), None)
    if loop is None or case.cone.guards or case.cone.level(control=False) > UNKNOWN:
        return False
    for path, values, _ in loop.value.passes:
        need = unwrapped(fact.substitute(values))
        guards = [s.value for s in islice(history(path, loop), 4 * NEAR_GUARD) if s.kind == "guard"]
        gaps = [gap.const for guard in guards if not (gap := need - unwrapped(guard)).terms]
        if need != fact and gaps and -OVERSHOOT <= max(gaps) < 0:
            return True
    return False


def _before_merges(fact: Lin, case: Case) -> Iterator[tuple[Lin, Step | None]]:
    """The fact and its path, here and on each side of a merge that gave it a symbol."""
    yield fact, case.facts.path
    merged = {symbol: times for symbol, times in fact.terms if symbol.role == "merged"}
    for step in case.cone.steps[: 4 * NEAR_GUARD] if merged else ():
        for symbol, sign in step.value.terms if step.kind == "equal" else ():
            if symbol in merged and sign == 1:
                yield unwrapped(fact - step.value * merged[symbol]), step


def _after_a_full_write(case: Case) -> bool:
    """As in `strncpy(out, s, size); out[size] = 0`, where `size` may or may not count the NUL."""
    demand, content = case.demand, case.failure.content
    if demand.rule != "out-of-bounds-write" or content is None or case.fact != Lin((), -1):
        return False
    return any(s.hi == demand.room and s.mask == NUL for s in content.segments)


def _whole_size_at_offset(case: Case) -> bool:
    """A library function is told that all of the buffer is free, from somewhere inside it."""
    demand = case.demand
    whole = demand.room is not None and not (demand.amount - demand.room).terms
    near = whole and demand.room is not None and -1 <= (demand.amount - demand.room).const <= 0
    near = near and (bool(demand.amount.terms) or demand.amount.const > 1)
    return near and bool(demand.actor) and case.cone.level(control=False) <= UNKNOWN


def _last_of_empty(case: Case) -> bool:
    """`s[strlen(s) - 1]`, where nothing says that the string is not empty."""
    known = case.failure.content.segments if case.failure.content else ()
    ends = [
        symbol
        for part in known
        if part.lo == ZERO and not part.mask & NUL
        for symbol in part.hi.symbols
    ]
    lengths = len(case.fact.terms) == 1 and all(
        s.role == "length" or s in ends for s in case.fact.symbols
    )
    return lengths and case.level <= UNKNOWN and case.fact.const == -case.fact.terms[0][1]


def _sum_forgets(case: Case) -> bool:
    """The block was sized from the very strings that overflow it."""
    room = case.demand.room
    sized = room is not None and any(symbol.role == "length" for symbol in room.symbols)
    return sized and case.level <= TEXT


def _unchecked_print(case: Case) -> bool:
    """The result of snprintf, which may exceed the buffer, is used as an offset or a size."""
    printed = [s for s in case.cone.symbols if s.role == "printed"]
    pointer = case.demand.pointer
    if not printed or case.demand.fault != "above" or pointer is None:
        return False
    direct = [s for s in printed if s in pointer.offset.symbols or s in case.demand.amount.symbols]
    limited = any(s in printed and c < 0 for g in case.cone.guards for s, c in g.value.terms)
    return bool(direct) and not limited and case.data < Origin.LOST and case.path <= UNKNOWN


def _unknown_string(case: Case) -> bool:
    """A string from unknown code, or input that was cut up, is copied into a fixed array."""
    room, cone = case.demand.room, case.cone
    if room is None or room.terms or not case.demand.actor or case.path == DOUBT:
        return False
    if case.level <= UNKNOWN:
        return all(s.role in ("length", "width") or s.level <= TEXT for s in cone.symbols)
    untested = case.failure.lost.isdisjoint(cone.symbols) and overshoot(case) > room.const // 2
    amount = case.demand.amount
    measured = all(s.role in ("length", "position", "merged") for s in amount.symbols)
    write = case.demand.rule == "out-of-bounds-write"
    return write and untested and measured and bool(amount.terms) and cone.has("length")


def _block_from_text(case: Case) -> bool:
    """A fixed number of bytes is read from wherever a scan stopped, past the string's own end."""
    demand, content = case.demand, case.failure.content
    if demand.rule != "out-of-bounds-read" or not demand.actor or demand.amount.terms:
        return False
    if content is None or demand.pointer is None or demand.amount.const <= OVERSHOOT:
        return False
    at = demand.pointer.offset
    ends = [s.lo for s in content.segments if s.mask == NUL and case.facts.at_most(at, s.lo)]
    short = any(not case.facts.proves(end - at - 1) for end in ends)
    return short and case.cone.has("counter") and not case.cone.pinned


def _past_the_nul(case: Case) -> Verdict | None:
    demand, pointer = case.demand, case.demand.pointer
    assert pointer is not None and pointer.obj is not None
    obj, offset = pointer.obj, pointer.offset
    if demand.rule != "out-of-bounds-read" or not (obj.plain or obj.textual):
        return None
    if case.cone.level(control=False) <= TEXT and _matched_the_nul(case, offset - obj.unit):
        return ERROR
    cursor = any(s.role in ("counter", "position", "merged", "length") for s in offset.symbols)
    if not cursor or (demand.actor and demand.amount.terms) or case.facts.maximum(offset) < 1 << 16:
        return None
    first = case.fact.substitute({s: s.first for s in case.fact.symbols if s.first})
    loops = [step.value for step in case.cone.steps if step.kind == "loop"]
    looks = any(obj in loop.searched and loop.first.keys() & offset.symbols for loop in loops)
    stepped = looks and first != case.fact and case.facts.proves(first)
    driven = any(TEXT in (s.control, s.origin) for s in offset.symbols)
    driven |= bool(case.cone.pinned) and obj.textual
    if not driven or case.level > TEXT:
        return None
    return ERROR if stepped else ENTRY_WARNING if obj.internal else ENTRY_ERROR


def _matched_the_nul(case: Case, before: Lin) -> bool:
    """The character before was found in a small set, as by strchr, which holds the NUL as well."""
    cell = case.failure.content.cells.get(before) if case.failure.content else None
    if cell is None or not isinstance(cell.value, Lin) or case.demand.actor:
        return False
    if not any(symbol.character and symbol.character.listed for symbol in cell.value.symbols):
        return False
    mask = case.facts.mask(cell.value, cell.size)
    return bool(mask & NUL) and 1 < mask.bit_count() <= 64
