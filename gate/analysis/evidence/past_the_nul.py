"""Evidence that a read passes the NUL of some valid string.

while (*s) { if (*s == '%') s++; s++; }     a scan that can step over it
if (strlen(s) >= 2) return s[3];            a test that asks for too little
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence.margins import (
    comes_in_blocks,
    overshoot,
    tests_in_passes,
)
from gate.analysis.evidence.suspicion import (
    ENTRY_ERROR,
    ENTRY_WARNING,
    ERROR,
    PARAM,
    TEXT,
    UNKNOWN,
    Suspicion,
    Verdict,
)
from gate.analysis.run.obligation import Rule
from gate.analysis.values import Obj, Sizing, Storage
from gate.domains.characters import NUL
from gate.domains.linear import ZERO, Lin, Role, constant, of, unwrapped
from gate.domains.path import Kind


def rank(suspicion: Suspicion) -> Verdict | None:
    obligation, pointer = suspicion.obligation, suspicion.obligation.pointer
    assert pointer is not None and pointer.obj is not None
    obj, offset = pointer.obj, pointer.offset
    if obligation.rule != Rule.OUT_OF_BOUNDS_READ or not (obj.plain or obj.textual):
        return None
    if obj.has_other_end or obj.is_a_list or _goes_to_the_next_string(suspicion):
        return None
    known = obligation.content.segments if obligation.content else ()
    if not any(segment.mask == NUL for segment in known):  # the tests for it then told nothing
        return None
    if suspicion.depends.level(control=False) <= TEXT and _matched_the_nul(
        suspicion, offset - obj.unit
    ):
        return ERROR
    if _walks_a_table(suspicion):
        return None
    if _jumps_by_its_own_bytes(suspicion, obj):
        return ENTRY_WARNING if suspicion.level <= TEXT and not obj.internal else None
    if _scans_too_far(suspicion, obj) or _longer_than_tested(suspicion):
        return ERROR
    if _skips_too_much(suspicion) or _longer_than_measured(suspicion):
        return ERROR
    if _looks_too_far_ahead(suspicion):
        return ENTRY_ERROR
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
    loops = [loop for loop in loops if obj.kind != Storage.OUTSIDE or obj.age < loop.start]
    looks = any(obj in loop.searched and loop.first.keys() & offset.symbols for loop in loops)
    stepped = looks and first != suspicion.fact and suspicion.facts.proves(first)
    if comes_in_blocks(suspicion) and not obligation.actor:
        return ENTRY_WARNING if suspicion.level <= TEXT else None
    is_rewritten = obj in suspicion.journal.written()
    if stepped and not is_rewritten and _is_the_string_alone(suspicion):
        return ERROR
    driven = any(TEXT in (s.control, s.origin) for s in offset.symbols)
    driven |= bool(suspicion.depends.pinned) and obj.textual
    if not driven or suspicion.level > TEXT:
        return None
    if stepped and not _is_matched_with_an_argument(suspicion):
        return ERROR
    return ENTRY_WARNING if obj.internal else ENTRY_ERROR


def _is_matched_with_an_argument(suspicion: Suspicion) -> bool:
    """A pass compares a character with one that the callers choose, and may never make the NUL."""
    tests = (test.symbols for test in tests_in_passes(suspicion) if len(test.terms) == 2)
    return any(
        all(symbol.character for symbol in pair) and Role.ARGUMENT in [s.role for s in pair]
        for pair in tests
    )


def ends_with_its_string(suspicion: Suspicion) -> bool:
    """As a copy from strdup does."""
    obligation = suspicion.obligation
    if suspicion.sizing != Sizing.EXACT or obligation.rule != Rule.OUT_OF_BOUNDS_READ:
        return False
    known = obligation.content.segments if obligation.content else ()
    return any(s.mask == NUL and s.lo.terms and s.lo + 1 == obligation.room for s in known)


def _goes_to_the_next_string(suspicion: Suspicion) -> bool:
    """On every run it starts a string at `s + strlen(s) + 1`."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    assert obligation.pointer and obj
    is_behind_the_nul = obligation.pointer.offset == obligation.room and bool(obligation.actor)
    is_a_search = obligation.amount == constant(obj.unit) and suspicion.sizing == Sizing.STRING
    return is_behind_the_nul and is_a_search and not suspicion.apart and not suspicion.is_tried


def _jumps_by_its_own_bytes(suspicion: Suspicion, obj: Obj) -> bool:
    """As in `p += *p + 1`: they are lengths, so it is no string."""
    moved = (dep for symbol in suspicion.fact.symbols if symbol.first for dep in symbol.deps)
    characters = (symbol.character for symbol in (*suspicion.fact.symbols, *moved))
    return any(each and each.reading and each.reading.holder is obj for each in characters)


def _walks_a_table(suspicion: Suspicion) -> bool:
    """A loop with a fixed count goes on after it has found a 0, so that is a value like others."""
    tests = [test for test in tests_in_passes(suspicion) if len(test.terms) == 1]
    cursors = [symbol for symbol in suspicion.fact.symbols if symbol.role == Role.COUNTER]
    is_counted = any(test.symbols[0] in cursors and test.terms[0][1] < 0 for test in tests)
    zeros = (test for test in tests if test.symbols[0].character and not test.const)
    return is_counted and any(-test in tests for test in zeros)


def _scans_too_far(suspicion: Suspicion, obj: Obj) -> bool:
    """A loop that looks for the NUL reads a little beyond the characters that it has tested."""
    obligation, symbols = suspicion.obligation, suspicion.depends.symbols
    lengths = [symbol for symbol in symbols if symbol.role == Role.LENGTH]
    if not obligation.is_scanned or len(lengths) != 1 or obligation.amount.terms:
        return False
    if (obj in suspicion.journal.walked_over and not obj.plain) or _counts_past_a_nul(suspicion):
        return False
    is_alone = all(s.role in (Role.LENGTH, Role.POSITION) or s.character for s in symbols)
    is_understood = suspicion.level <= max(lengths[0].origin, TEXT) <= UNKNOWN
    has_started = suspicion.facts.minimum(of(lengths[0])) > 0
    return is_alone and is_understood and has_started and overshoot(suspicion) <= limits.OVERSHOOT


def _counts_past_a_nul(suspicion: Suspicion) -> bool:
    """It has a count from its caller, and has gone on after it found a NUL."""
    tests = [step.value for step in suspicion.depends.steps if step.kind == Kind.GUARD]
    is_counted = any(symbol.role == Role.ARGUMENT for test in tests for symbol in test.symbols)
    zeros = (test for test in tests if test.symbol and test.symbol.character)
    return is_counted and any(-test in tests for test in zeros)


def _longer_than_tested(suspicion: Suspicion) -> bool:
    """It tests the string's length for being enough, and reads a little more than that."""
    fact, guards = suspicion.fact, suspicion.depends.guards
    if [symbol.role for symbol in fact.symbols] != [Role.LENGTH]:
        return False
    if not suspicion.level <= max(fact.origin, TEXT) <= UNKNOWN:
        return False
    function = suspicion.obligation.place.function
    tests = [guard.value for guard in guards if guard.place.function == function]
    is_tested = any(unwrapped(test).terms == fact.terms and test.const < -1 for test in tests)
    return is_tested and overshoot(suspicion) <= limits.OVERSHOOT


def _longer_than_measured(suspicion: Suspicion) -> bool:
    """A block is read by the string's own length, from a little after where that was measured."""
    obligation, gap = suspicion.obligation, unwrapped(suspicion.fact)
    assert obligation.pointer and obligation.room
    lengths = set(obligation.room.symbols).intersection(obligation.amount.symbols)
    has_moved = obligation.pointer.offset != ZERO
    is_by_a_little = not gap.terms and -limits.OVERSHOOT <= gap.const < 0
    return bool(lengths) and has_moved and is_by_a_little and suspicion.path <= TEXT


def _skips_too_much(suspicion: Suspicion) -> bool:
    """It has matched a word, and starts a string a little further on than the word is long."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    assert obligation.pointer and obligation.room and obj
    offset = obligation.pointer.offset
    is_plain = all(s.role in (Role.LENGTH, Role.POSITION) for s in suspicion.fact.symbols)
    if not is_plain or obligation.amount.terms or obligation.passes or obj.internal:
        return False
    if suspicion.level > UNKNOWN or suspicion.partial or obligation.calls:
        return False
    matched = suspicion.facts.minimum(obligation.room - offset) + offset.const - obj.unit
    is_a_little_further = matched < offset.const <= matched + limits.OVERSHOOT
    return bool(obligation.actor) and matched > obj.unit and is_a_little_further


def _looks_too_far_ahead(suspicion: Suspicion) -> bool:
    """It has tested how the string starts, so it trusts no format, and reads well beyond that."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    assert obligation.pointer and obligation.room and obj
    offset = obligation.pointer.offset
    is_moving = bool(offset.terms or obligation.passes)
    if is_moving or obj.internal or suspicion.level > TEXT or obligation.calls:
        return False
    shortest = suspicion.facts.minimum(obligation.room) - obj.unit
    return 0 < shortest < offset.const <= shortest + limits.OVERSHOOT


def _is_the_string_alone(suspicion: Suspicion) -> bool:
    """Nothing else goes into the failure. Where the string came from is then no excuse."""
    roles = (Role.COUNTER, Role.POSITION, Role.MERGED, Role.CHOICE, Role.LENGTH)
    depends = suspicion.depends
    is_own = all(symbol.role in roles or symbol.character for symbol in depends.symbols)
    lengths = [symbol for symbol in depends.symbols if symbol.role == Role.LENGTH]
    levels = [s.origin if s.role == Role.COUNTER else s.level for s in depends.symbols]
    is_understood = suspicion.obligation.lost.isdisjoint(depends.symbols)
    tests = list(tests_in_passes(suspicion))
    tested = (symbol for test in tests for symbol in test.symbols)
    has_mode = any(symbol.origin == PARAM and symbol.role != Role.GIVEN for symbol in tested)
    bounding = (test for test in tests if not depends.symbols.keys().isdisjoint(test.symbols))
    has_bound = any(s.role not in roles and not s.character for t in bounding for s in t.symbols)
    is_alone = is_own and is_understood and len(lengths) == 1 and not (has_mode or has_bound)
    return is_alone and max(*levels, suspicion.path) <= lengths[0].origin <= UNKNOWN


def _matched_the_nul(suspicion: Suspicion, before: Lin) -> bool:
    """The character before was found in a small set, as by strchr, which holds the NUL as well."""
    cell = suspicion.obligation.content.cells.get(before) if suspicion.obligation.content else None
    if cell is None or not isinstance(cell.value, Lin) or suspicion.obligation.actor:
        return False
    if not any(symbol.character and symbol.character.listed for symbol in cell.value.symbols):
        return False
    mask = suspicion.facts.mask(cell.value, cell.size)
    return bool(mask & NUL) and 1 < mask.bit_count() <= 64
