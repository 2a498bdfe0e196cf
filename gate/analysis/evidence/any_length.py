"""Evidence `any-length`: some valid string or counted buffer makes the access fail.

    strcpy(name, s);                a string may be longer than any array
    while (*p != ',') p++;          it may lack the comma, and so may a counted buffer

A function answers for every string and length if it is an entry point, or if it tests them itself.
Otherwise its callers may know more, and they decide.
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence import past_the_nul
from gate.analysis.evidence.margins import (
    comes_in_blocks,
    driving,
    fixed_end,
    is_examined,
    is_made_again,
    last_of_empty,
    may_have_a_spare_nul,
    overshoot,
    size_is_tested,
    tests_in_passes,
)
from gate.analysis.evidence.suspicion import (
    ENTRY_ERROR,
    ENTRY_WARNING,
    ERROR,
    OPEN_ERROR,
    TEXT,
    UNKNOWN,
    Suspicion,
    Verdict,
)
from gate.analysis.run.obligation import Fault, Rule
from gate.analysis.values import Grounds, Sizing
from gate.domains.characters import NUL
from gate.domains.linear import ONE, Lin, Role, sources, unwrapped
from gate.domains.path import Kind


def rank(suspicion: Suspicion) -> Verdict | None:
    obligation, obj = suspicion.obligation, suspicion.buffer
    if _character_chooses(suspicion):
        return ENTRY_ERROR
    if verdict := _numeral_chooses(suspicion):
        return verdict
    if obligation.fault == Fault.BELOW:
        return _before_the_start(suspicion)
    if suspicion.sizing == Sizing.STRING:
        return past_the_nul.rank(suspicion)
    if past_the_nul.ends_with_its_string(suspicion) and (verdict := past_the_nul.rank(suspicion)):
        return verdict
    if suspicion.has_own_size and (_block_from_text(suspicion) or _collects_results(suspicion)):
        return ERROR
    if suspicion.has_own_size:
        return _too_long(suspicion) if suspicion.level <= TEXT else None
    return _past_the_count(suspicion) if obj is not None and obj.is_counted else None


def _character_chooses(suspicion: Suspicion) -> bool:
    """A table is indexed by a character of a caller's string, which may be any."""
    characters = [symbol.character for symbol in suspicion.fact.symbols]
    if not suspicion.has_own_size or suspicion.level != TEXT or len(characters) != 1:
        return False
    reading = characters[0].reading if characters[0] else None
    return bool(reading and reading.holder.plain and not reading.holder.internal)


def _numeral_chooses(suspicion: Suspicion) -> Verdict | None:
    """An offset or a size is a number that a string spells. A test shows that it is not known."""
    symbols = unwrapped(suspicion.fact).symbols
    if not suspicion.has_own_size or suspicion.level != TEXT or len(symbols) != 1:
        return None
    if not any(each.internal for each in symbols[0].numeral):
        return ENTRY_ERROR if symbols[0].numeral else None
    tests = (step.value for step in suspicion.depends.steps if step.kind == Kind.GUARD)
    is_tested = any(test.symbols == symbols and abs(test.const) > 1 for test in tests)
    return ERROR if is_tested else None


def _before_the_start(suspicion: Suspicion) -> Verdict | None:
    """`s[length - 1]`. A minimum length is for the callers to keep, unless it is tested here."""
    obj, room, pointer = suspicion.buffer, suspicion.obligation.room, suspicion.obligation.pointer
    if last_of_empty(suspicion) and suspicion.level <= TEXT:
        if _trims_all_of_it(suspicion):
            return ERROR
        return None if any(symbol.internal for symbol in suspicion.fact.symbols) else OPEN_ERROR
    if obj is None or not obj.is_counted or room is None or pointer is None or pointer.window:
        return None
    offset = unwrapped(pointer.offset)
    if suspicion.level > TEXT or (obj.plain and obj.grounds == Grounds.TYPED):
        return None
    if [symbol.role for symbol in offset.symbols] == [Role.POSITION]:
        return ENTRY_ERROR  # a search may stop at the first byte
    if _data_goes_back(suspicion, offset - room):
        return ERROR
    if (offset - room).terms:
        return None
    return ERROR if suspicion.facts.minimum(room) > 0 else ENTRY_ERROR


def _trims_all_of_it(suspicion: Suspicion) -> bool:
    """A loop goes back over text that no caller decides for, and was tested for being empty."""
    is_in_a_loop = any(suspicion.obligation.passes) or suspicion.depends.has(Role.COUNTER)
    is_kept = any(symbol.internal for symbol in driving(suspicion))
    room = suspicion.obligation.room
    is_its_own = room is not None and not set(room.symbols).isdisjoint(suspicion.fact.symbols)
    return is_in_a_loop and is_kept and is_its_own and size_is_tested(suspicion)


def _data_goes_back(suspicion: Suspicion, distance: Lin) -> bool:
    """A byte of the buffer says how far back from its end to go. The count has another test."""
    is_data = bool(distance.terms) and all(symbol.is_data for symbol in distance.symbols)
    return is_data and size_is_tested(suspicion)


def _too_long(suspicion: Suspicion) -> Verdict | None:
    """For an array. A public function that tests a length has taken on to limit it."""
    if not (_copies_text(suspicion) or _collects_pieces(suspicion)):
        return None
    if any(symbol.internal for symbol in suspicion.depends.symbols):  # no caller decides
        return ERROR if is_examined(suspicion) else None
    lengths = {symbol for symbol in suspicion.depends.symbols if symbol.role == Role.EXTENT}
    tests = (step.value for step in suspicion.depends.steps if step.kind == Kind.GUARD)
    is_tested = any(len(test.terms) == 1 and test.symbols[0] in lengths for test in tests)
    is_own = suspicion.is_public and not suspicion.obligation.calls
    return ERROR if is_tested and is_own and suspicion.obligation.actor else ENTRY_ERROR


def _copies_text(suspicion: Suspicion) -> bool:
    """The length of a string or a number decides how many characters are written."""
    obligation, depends = suspicion.obligation, suspicion.depends
    wide = (
        [s.unit for s in suspicion.obligation.content.segments]
        if suspicion.obligation.content
        else []
    )
    characters = bool(obligation.actor) or obligation.amount.const in (1, *wide)
    is_unrolled = any(s.role == Role.MERGED and not s.origin for s in suspicion.fact.symbols)
    roles = (Role.LENGTH, Role.EXTENT, Role.WIDTH, Role.COUNTER)
    return characters and (is_unrolled or any(map(depends.has, roles)))


def _collects_pieces(suspicion: Suspicion) -> bool:
    """A fixed array gets an element for each piece of a string, and nothing counts them."""
    obligation, depends = suspicion.obligation, suspicion.depends
    obj = suspicion.buffer
    if obj is None or obj.constant or obligation.room is None or depends.guards:
        return False
    if suspicion.is_tried and obj.resource == "Memory":  # its first passes may have sized that
        return False
    is_counter = [symbol.role for symbol in suspicion.fact.symbols] == [Role.COUNTER]
    driving = sources(tuple([s for test in tests_in_passes(suspicion) for s in test.symbols]))
    holders = [s.character.reading.holder for s in driving if s.character and s.character.reading]
    is_kept = any(each.internal for each in (*driving, *holders))
    return is_counter and not obligation.room.terms and suspicion.level == TEXT and not is_kept


def _collects_results(suspicion: Suspicion) -> bool:
    """An array gets a byte from each call to unknown code, until one of them is a delimiter."""
    obligation, depends = suspicion.obligation, suspicion.depends
    if obligation.rule != Rule.OUT_OF_BOUNDS_WRITE or obligation.amount != ONE or depends.guards:
        return False
    if [s.role for s in suspicion.fact.symbols] != [Role.COUNTER] or suspicion.level > UNKNOWN:
        return False
    tests = list(tests_in_passes(suspicion))
    results = {symbol for test in tests for symbol in sources(test.symbols, 1) if symbol.is_result}
    is_about_results = all(not results.isdisjoint(sources(test.symbols, 1)) for test in tests)
    has_delimiter = any(test.symbol is None and 1 < abs(test.const) < 128 for test in tests)
    return len(results) == 1 and is_about_results and has_delimiter and not obligation.calls


def _block_from_text(suspicion: Suspicion) -> bool:
    """A fixed number of bytes is read from wherever a scan stopped, past the string's own end."""
    obligation, content = suspicion.obligation, suspicion.obligation.content
    if (
        obligation.rule != Rule.OUT_OF_BOUNDS_READ
        or not obligation.actor
        or obligation.amount.terms
    ):
        return False
    if content is None or obligation.pointer is None or obligation.amount.const <= limits.OVERSHOOT:
        return False
    at = obligation.pointer.offset
    ends = [s.lo for s in content.segments if s.mask == NUL and suspicion.facts.at_most(at, s.lo)]
    short = any(not suspicion.facts.proves(end - at - 1) for end in ends)
    return short and suspicion.depends.has(Role.COUNTER) and not suspicion.depends.pinned


def _past_the_count(suspicion: Suspicion) -> Verdict | None:
    """Text may have a NUL behind its count, and a field may have been checked by its writer."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    assert obj is not None and obligation.room is not None
    is_chosen = suspicion.level <= TEXT or suspicion.depends.data_alone(TEXT)
    if obligation.rule != Rule.OUT_OF_BOUNDS_READ or not is_chosen or suspicion.path > TEXT:
        return None
    if any(is_made_again(suspicion, guard) for guard in suspicion.depends.guards[:1]):
        return None  # on a count that was read anew
    if obligation.actor and fixed_end(suspicion) == 1 and obj.is_text:
        return None  # it takes the bytes for a string
    if comes_in_blocks(suspicion):
        return ENTRY_WARNING
    has_minimum = suspicion.facts.minimum(obligation.room) > 0
    if obj.plain and obj.grounds == Grounds.TYPED and not has_minimum:
        return None
    may_be_first = bool(fixed_end(suspicion)) or not size_is_tested(suspicion, on_the_way=True)
    is_untested = not size_is_tested(suspicion) or (may_be_first and not has_minimum)
    is_found = any(symbol.role == Role.POSITION for symbol in suspicion.fact.symbols)
    if is_untested and not is_found:  # a search may stop at the last byte, however many there are
        is_kept = any(symbol.internal for symbol in obligation.room.symbols)
        return None if is_kept else ENTRY_ERROR
    is_block = not obligation.amount.terms and obligation.amount.const > 2 * obj.unit
    is_block |= bool(obligation.amount.terms) and overshoot(suspicion) > limits.OVERSHOOT
    return OPEN_ERROR if may_have_a_spare_nul(obj) and not is_block else ERROR
