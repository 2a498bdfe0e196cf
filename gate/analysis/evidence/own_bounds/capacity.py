"""A function goes by the capacity that it is told, and writes more than that, however large it is.

    if (n >= size) return; memcpy(out, a, n); strcpy(out + n, b);     the test leaves `b` out
    while (*s) { if (*s == '"') *out++ = '\\'; ... }                  each pass writes further
    if (p < end) *p++ = c; else p++; ... *p = 0;                      the cursor counts on past it

Callers can keep a least capacity, so a write at a fixed offset is not among these.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from gate.analysis import limits
from gate.analysis.evidence.margins import fixed_end, is_made_again, overshoot, tests_in_passes
from gate.analysis.evidence.suspicion import ENTRY_ERROR, ERROR, TEXT, UNKNOWN, Suspicion, Verdict
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.values import Grounds, Sizing
from gate.domains.linear import Lin, Role, Sym, sources, unwrapped
from gate.domains.path import Kind, history


def rank(suspicion: Suspicion) -> Verdict | None:
    """Callers may know how long the data is, unless the function tests that on the way."""
    if not is_past_a_capacity(suspicion) or suspicion.level > UNKNOWN or suspicion.certain:
        return None
    if _counts_on(suspicion):
        return ERROR
    tests = list(_tests_of_the_size(suspicion))
    if not (_takes_any_length(suspicion, tests) or _grows_with_each_pass(suspicion)):
        return None
    if any(_is_about_other_data(suspicion, test) for test in tests):
        return None
    if any(len(test.terms) > 1 for test in tests):
        return ERROR
    if suspicion.buffer is None or not suspicion.buffer.is_parameter:
        return None  # its callers may have made room
    is_a_tested_size = bool(tests) and all(s.hi > limits.FAR_BOUND for s in _size(suspicion))
    if suspicion.buffer.grounds == Grounds.GUESSED:
        return ENTRY_ERROR if is_a_tested_size else None
    guards = suspicion.depends.guards
    return ERROR if any(is_made_again(suspicion, guard) for guard in guards) else ENTRY_ERROR


def is_past_a_capacity(suspicion: Suspicion) -> bool:
    """Of a buffer as it was given. A callee may have grown one that is read from memory later."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    is_write = obligation.rule == Rule.OUT_OF_BOUNDS_WRITE and obligation.fault == Fault.ABOVE
    is_told = suspicion.sizing in (Sizing.CAPACITY, Sizing.END) and bool(_size(suspicion))
    return is_write and is_told and obj is not None and not obj.age and not obligation.calls


def with_ordinary_room(suspicion: Suspicion) -> Obligation | None:
    """A write at a cursor must fail with some room in the buffer, and not only with none."""
    obligation = suspicion.obligation
    if suspicion.is_tried or not is_past_a_capacity(suspicion):
        return None
    if fixed_end(suspicion) or obligation.room is None:
        return None
    facts = obligation.facts.copy()
    facts.record(Kind.FACT, obligation.room - limits.SMALLEST_BLOCK)
    return obligation._replace(facts=facts)


def _size(suspicion: Suspicion) -> set[Sym]:
    room = suspicion.obligation.room
    return set(room.symbols) if room else set()


def _counts_on(suspicion: Suspicion) -> bool:
    """A pass finds the cursor at the end and moves it even so. No test follows that pass."""
    fact, steps = unwrapped(suspicion.fact), suspicion.depends.steps
    since = list(takewhile(lambda step: step.kind != Kind.LOOP, steps))
    if len(since) == len(steps) or any(guard in since for guard in suspicion.depends.guards):
        return False
    loop = steps[len(since)]
    for path, values, moves in loop.value.passes:
        has_moved = any(moves[s][0] * times < 0 for s, times in fact.terms if s in moves)
        tests = (step.value for step in history(path, loop) if step.kind == Kind.GUARD)
        sums = [unwrapped(fact.substitute(values) + test) for test in tests]
        is_full = any(not each.terms and each.const < 0 for each in sums)
        if has_moved and is_full:
            return True
    return False


def _takes_any_length(suspicion: Suspicion, tests: list[Lin]) -> bool:
    """What it writes is as long as a caller's string or counted buffer is, or as that says."""
    tested = {symbol for test in tests for symbol in test.symbols}
    data = set(unwrapped(suspicion.fact).symbols) - _size(suspicion)
    lengths = [symbol for symbol in data if _is_a_length(symbol)]
    if not lengths or not data.issubset([*lengths, *tested]):
        return False
    is_partly_tested = not data.isdisjoint(tested)  # so no least capacity is enough
    return overshoot(suspicion) > (limits.OVERSHOOT if is_partly_tested else limits.LONGEST_FIELD)


def _is_a_length(symbol: Sym) -> bool:
    return (symbol.role in (Role.LENGTH, Role.EXTENT) or symbol.is_data) and symbol.origin <= TEXT


def _grows_with_each_pass(suspicion: Suspicion) -> bool:
    """In a trial, each pass can fail with the room that those before it needed."""
    obligation = suspicion.obligation
    if obligation.place not in suspicion.journal.unbounded or not fixed_end(suspicion):
        return False
    ends: dict[int, int] = {}
    for other in suspicion.journal.obligations():
        if other[:2] == obligation[:2] and other.place == obligation.place and other.passes:
            ends[other.passes[-1]] = max(_end(other), ends.get(other.passes[-1], 0))
    before = [end for number, end in sorted(ends.items()) if (number,) < obligation.passes[-1:]]
    is_growing = before == sorted(set(before)) and all(end < _end(obligation) for end in before)
    return bool(before) and is_growing


def _end(obligation: Obligation) -> int:
    assert obligation.pointer is not None
    return (obligation.pointer.offset + obligation.amount).const


def _tests_of_the_size(suspicion: Suspicion) -> Iterator[Lin]:
    """On the way to the write."""
    guards = (step.value for step in suspicion.depends.steps if step.kind == Kind.GUARD)
    for test in map(unwrapped, (*guards, *tests_in_passes(suspicion))):
        if not _size(suspicion).isdisjoint(test.symbols):
            yield test


def _is_about_other_data(suspicion: Suspicion, test: Lin) -> bool:
    """It is some number from elsewhere, which may well be the length that is written."""
    others = set(test.symbols) - _size(suspicion) - set(sources(suspicion.fact.symbols))
    return any(symbol.origin > TEXT for symbol in others) or (
        bool(others) and not suspicion.is_tried
    )
