"""The evidence that an access leaves its buffer. Each principle is tried in turn.

b[8] = 0;             `always`: it fails on every run that gets there
b[getchar()] = 0;     `input`: data alone chooses a value that fails
"""

from __future__ import annotations

from itertools import islice

from gate.analysis import limits
from gate.analysis.evidence import any_length, plausible
from gate.analysis.evidence.margins import (
    fixed_strides,
    last_of_empty,
    overshoot,
    starts_over_in_turns,
)
from gate.analysis.evidence.own_bounds import rank as own_bounds
from gate.analysis.evidence.suspicion import (
    ERROR,
    INPUT,
    TEXT,
    UNKNOWN,
    WARNING,
    Suspicion,
    Verdict,
)
from gate.analysis.run.obligation import Fault, Rule
from gate.analysis.values import Grounds, Obj, Sizing, Storage
from gate.domains.characters import NUL
from gate.domains.linear import Lin, Role, Sym, of, sources, unwrapped
from gate.domains.path import Kind, history


def rank(suspicion: Suspicion) -> Verdict | None:
    fails = suspicion.always() or suspicion.level <= INPUT
    if suspicion.obligation.rule == Rule.INVALID_POINTER_ARITHMETIC:
        return WARNING if fails else None
    if _follows_text(suspicion) or _may_stop_at_a_sentinel(suspicion):
        return None
    if _is_fenced(suspicion) or _is_an_index(suspicion) or _is_a_second_walk(suspicion):
        return None
    if not suspicion.certain and starts_over_in_turns(suspicion):
        return None
    is_before = suspicion.obligation.fault == Fault.BELOW and last_of_empty(suspicion)
    if fails and suspicion.has_own_size:
        return ERROR
    if is_before and (fails or max(suspicion.fact.level, suspicion.path) <= INPUT):
        return ERROR
    if suspicion.has_own_size and _counted_data_chooses(suspicion):
        return WARNING if _is_from_own_data(suspicion) else ERROR._replace(evidence="input")
    if suspicion.sizing == Sizing.EXACT and _is_decoded(suspicion):
        return WARNING if _is_a_received_field(suspicion) else ERROR._replace(evidence="input")
    if verdict := own_bounds.rank(suspicion):
        return verdict._replace(evidence="own-bound")
    if verdict := any_length.rank(suspicion):
        return verdict._replace(evidence="any-length")
    return plausible.rank(suspicion)


def _counted_data_chooses(suspicion: Suspicion) -> bool:
    """The contents of a counted buffer, such as a length byte, or how far a scan of them gets."""
    depends, obj = suspicion.depends, suspicion.buffer
    is_scanned = obj is not None and obj.is_counted and depends.has(Role.COUNTER)
    has_data = is_scanned or any(symbol.is_data for symbol in sources(tuple(depends.symbols), 2))
    is_chosen = suspicion.level <= TEXT or (depends.data_alone(TEXT) and suspicion.path <= TEXT)
    return has_data and is_chosen


def _is_decoded(suspicion: Suspicion) -> bool:
    """A number that the function takes from raw bytes, and uses with no test, is data."""
    depends, room = suspicion.depends, suspicion.obligation.room
    if room is None or room.terms or suspicion.level > UNKNOWN or depends.guards:
        return False
    numbers = unwrapped(suspicion.fact).symbols
    return bool(numbers) and all(_is_raw(number, suspicion) for number in numbers)


def _is_raw(symbol: Sym, suspicion: Suspicion) -> bool:
    """Not if other code has been asked about the buffer.

    Signed bytes are small numbers, and those that the function also writes are its own state.
    """
    if symbol.definition[:2] == ("opaque", "swapped"):
        return True
    reading = symbol.character.reading if symbol.character else None
    holder: Obj | None = symbol.read_from or (reading.holder if reading else None)
    if holder is None or (symbol.character and symbol.character.root.lo < 0):
        return False
    if holder.kind != Storage.OUTSIDE:
        return symbol.read_from is not None
    size = holder.initial.size
    if size is not None and not suspicion.obligation.lost.isdisjoint(size.symbols):
        return False
    if holder in suspicion.journal.written():
        return False
    return not (holder.plain or holder.internal or holder.trusted)


def _is_a_received_field(suspicion: Suspicion) -> bool:
    """A call that fills a whole number or struct may fetch one of the program's own."""
    fields = (s for s in unwrapped(suspicion.fact).symbols if s.read_from and not s.character)
    return any(field.read_from.kind != Storage.OUTSIDE for field in fields)


def _is_from_own_data(suspicion: Suspicion) -> bool:
    """It was read from a buffer that the program keeps for itself, and may have filled itself."""
    characters = (symbol.character for symbol in sources(tuple(suspicion.depends.symbols), 2))
    return any(each and each.reading and each.reading.holder.internal for each in characters)


def _may_stop_at_a_sentinel(suspicion: Suspicion) -> bool:
    """A loop with no count reads each row of a table or a literal, and so stops at its final 0."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if obligation.rule != Rule.OUT_OF_BOUNDS_READ or content is None or suspicion.buffer is None:
        return False
    if suspicion.depends.guards or {s.role for s in suspicion.fact.symbols} != {Role.COUNTER}:
        return False
    if not fixed_strides(suspicion):
        return False
    is_written_out = suspicion.buffer.kind == Storage.LITERAL or content.fill.table is not None
    return is_written_out and any(s.mask == NUL and s.hi == content.size for s in content.segments)


def _is_a_second_walk(suspicion: Suspicion) -> bool:
    """A loop has tested the buffer's lengths against its count, and another starts over."""
    obj, room = suspicion.buffer, suspicion.obligation.room
    cursors = [symbol for symbol in suspicion.fact.symbols if symbol.first is not None]
    if obj is None or not obj.is_counted or room is None or not cursors:
        return False
    used = set(sources(suspicion.fact.symbols)).union(*[s.first.symbols for s in cursors])
    for step in suspicion.depends.steps:
        if step.kind == Kind.LOOP and used.isdisjoint(step.value.first):
            passed = (each for last, _, _ in step.value.passes for each in history(last, step))
            tests = [sources(each.value.symbols) for each in passed if each.kind == Kind.GUARD]
            is_earlier = step.value.start < min(cursor.age for cursor in cursors)
            if is_earlier and any(_tests_a_length(test, obj) for test in tests):
                return True
    return False


def _tests_a_length(tested: list[Sym], obj: Obj) -> bool:
    readings = (symbol.character.reading for symbol in tested if symbol.character)
    is_of_its_bytes = any(each and each.holder is obj for each in readings)
    return is_of_its_bytes and any(s.role in (Role.EXTENT, Role.COUNTER) for s in tested)


def _is_an_index(suspicion: Suspicion) -> bool:
    """The types suggest that a number is the count, but it is divided to give the offset."""
    obj, room, pointer = suspicion.buffer, suspicion.obligation.room, suspicion.obligation.pointer
    if obj is None or obj.grounds != Grounds.TYPED or room is None or pointer is None:
        return False
    parts = tuple([s for s in pointer.offset.symbols if s.definition and s.role != Role.WRAP])
    is_divided = all(part.definition[0] in ("floor", "/", ">>") for part in parts)
    return is_divided and not set(room.symbols).isdisjoint(sources(parts))


def _is_fenced(suspicion: Suspicion) -> bool:
    """The function has kept the access below some other pointer, which is then the buffer's end."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    if obj is None or obj.address is None or obligation.pointer is None:
        return False
    if suspicion.has_own_size or obligation.fault != Fault.ABOVE:
        return False
    end = of(obj.address) + obligation.pointer.offset + obligation.amount
    steps = islice(history(suspicion.facts.path), limits.PATH_STEPS)
    for test in (_in_addresses(step.value) for step in steps if step.kind == Kind.GUARD):
        fences = [s for s, times in test.terms if s.holder and times == 1]
        if fences and suspicion.facts.proves(unwrapped(of(fences[0]) - end - test)):
            return True
    return False


def _in_addresses(test: Lin) -> Lin:
    """As if none of its pointers were NULL."""
    numbers = (symbol for symbol in test.symbols if symbol.definition[:1] == ("address",))
    return unwrapped(test.substitute({s: s.definition[1] + s.definition[2] for s in numbers}))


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
