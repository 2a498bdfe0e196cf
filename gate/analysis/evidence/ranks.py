"""Ranks a check that was not proved. `docs/analysis.md` gives the rules in words."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.evidence import overruns
from gate.analysis.evidence.margins import least_with_room, overshoot, size_is_tested
from gate.analysis.evidence.own_bounds import left_open
from gate.analysis.evidence.own_bounds.branches import one_test_leads_to_it, skips_the_only_write
from gate.analysis.evidence.own_bounds.guards import guard_admits
from gate.analysis.evidence.own_bounds.late import steps_over_the_nul
from gate.analysis.evidence.own_bounds.sizes import (
    is_scaled_twice,
    leaves_room_for_a_nul,
    limit_leaves_no_room,
)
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
from gate.analysis.run.decisions import DOUBT, FAILED, level_of
from gate.analysis.run.obligation import NEVER, Fault
from gate.analysis.values import Sizing
from gate.domains.characters import NUL
from gate.domains.linear import ONE, ZERO, Origin, Role, sources


def rank(suspicion: Suspicion) -> Verdict:
    if suspicion.path == DOUBT or _is_measured_instead(suspicion) or _is_of_one_target(suspicion):
        return suspicion.unproved()
    verdict = _RANKS.get(suspicion.obligation.fault, _plain)(suspicion)
    return verdict or suspicion.unproved()


def _is_of_one_target(suspicion: Suspicion) -> bool:
    """A callee calls through a field that holds several functions. Its caller may know which."""
    return not suspicion.journal.dispatched.isdisjoint(suspicion.obligation.calls[1:])


def _is_measured_instead(suspicion: Suspicion) -> bool:
    """As in `if (n < 0) n = strlen(s)`: a count that no buffer has says that this is a string."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    is_search = obligation.fault == Fault.UNTERMINATED or obligation.amount == ONE
    if not (obj and obj.is_counted and obligation.actor and is_search and obligation.room):
        return False
    least, most = suspicion.facts.interval(obligation.room)
    return most <= 0 or least > limits.MAX_STRING


def _plain(suspicion: Suspicion) -> Verdict | None:
    if suspicion.always() or suspicion.level <= INPUT:
        return ERROR
    return None


def _unsized(suspicion: Suspicion) -> Verdict | None:
    return ERROR._replace(evidence="own-bound") if is_scaled_twice(suspicion) else None


def _zero(suspicion: Suspicion) -> Verdict | None:
    chosen = suspicion.certain and suspicion.level <= PARAM and not suspicion.obligation.since
    return _plain(suspicion) or (ENTRY_WARNING if chosen else None)


def _unterminated(suspicion: Suspicion) -> Verdict | None:
    content, obj = suspicion.obligation.content, suspicion.buffer
    if obj is not None and obj.is_counted and not suspicion.has_own_size:
        return _counted_as_string(suspicion)
    if _is_declared_open(suspicion):
        is_compared = suspicion.obligation.actor.endswith("cmp")  # the other text may end first
        return WARNING if is_compared else ERROR._replace(evidence="any-length")
    if leaves_room_for_a_nul(suspicion):
        return ERROR._replace(evidence="own-bound")
    if limit_leaves_no_room(suspicion):
        return ERROR._replace(evidence="own-bound")
    if _raw_input(suspicion) and _may_be_full(suspicion) and suspicion.path <= INPUT:
        return ERROR._replace(evidence="input")
    if suspicion.obligation.origin > INPUT or suspicion.refused:
        return WARNING if _raw_input(suspicion) else None
    if content is not None and not content.segments and suspicion.apart:
        is_own = skips_the_only_write(suspicion)  # it is written on other paths
        return ERROR._replace(evidence="own-bound") if is_own else WARNING
    if suspicion.level <= INPUT or suspicion.always() or _input_fills(suspicion):
        return ERROR
    if suspicion.level <= TEXT:
        return ENTRY_ERROR
    plausible = (
        suspicion.level <= UNKNOWN
        and suspicion.depends.has(Role.LENGTH)
        and suspicion.data != PARAM
    )
    return WARNING if plausible else None


def _is_declared_open(suspicion: Suspicion) -> bool:
    """It is a `nonstring` field, and nothing here has put a NUL there or looked for one."""
    obligation, pointer = suspicion.obligation, suspicion.obligation.pointer
    if pointer is None or pointer.window is None or not pointer.window.is_nonstring:
        return False
    return obligation.fact == NEVER and obligation.origin <= UNKNOWN and suspicion.path <= TEXT


def _counted_as_string(suspicion: Suspicion) -> Verdict | None:
    """Raw bytes whose length the function uses are given to what looks for a NUL."""
    obligation = suspicion.obligation
    length = obligation.room or ZERO
    known = obligation.content.segments if obligation.content else ()
    is_vouched_for = any(s.mask == NUL for s in known) or obligation.lost & set(length.symbols)
    is_excused = suspicion.apart or (suspicion.partial and not size_is_tested(suspicion))
    is_data = length.origin == TEXT and not (is_excused or is_vouched_for)
    if not is_data or suspicion.buffer is None or suspicion.buffer.plain:
        return None
    is_own = suspicion.buffer.is_measured and not (obligation.calls or suspicion.buffer.internal)
    return ERROR._replace(evidence="any-length") if is_own else ENTRY_WARNING


def _past_the_nul(suspicion: Suspicion) -> Verdict | None:
    is_lost = suspicion.is_tried and suspicion.level >= Origin.LOST
    is_shown = not is_lost and steps_over_the_nul(suspicion)
    return ERROR._replace(evidence="own-bound") if is_shown else None


def _left_open(suspicion: Suspicion) -> Verdict | None:
    if suspicion.sizing == Sizing.CAPACITY:
        verdict = left_open.rank(suspicion)
        return verdict and verdict._replace(evidence="own-bound")
    is_shown = suspicion.data <= TEXT and suspicion.path < Origin.LOST
    return ERROR._replace(evidence="own-bound") if is_shown else None


def _underflow(suspicion: Suspicion) -> Verdict | None:
    """A function that tests the length has taken on to make it enough."""
    if suspicion.always() or suspicion.level <= INPUT:
        return ERROR
    if suspicion.level > TEXT or any(symbol.internal for symbol in suspicion.depends.symbols):
        return None
    lengths = (symbol for symbol in suspicion.fact.symbols if symbol.role == Role.LENGTH)
    is_tested = any(suspicion.facts.range(length)[0] > 0 for length in lengths)
    is_own = bool(suspicion.depends.guards) or (is_tested and not suspicion.obligation.calls)
    return ERROR._replace(evidence="own-bound") if is_own else ENTRY_ERROR


def _overstated(suspicion: Suspicion) -> Verdict | None:
    is_shown = suspicion.certain and suspicion.data < Origin.LOST
    return ERROR._replace(evidence="own-bound") if is_shown else None


def _beyond_a_limit(suspicion: Suspicion) -> Verdict | None:
    """A constant far beyond it may be a mark, which readers are never given."""
    is_near = 0 < overshoot(suspicion) <= limits.OVERSHOOT and suspicion.data < Origin.LOST
    if not suspicion.fact.terms:
        return ERROR if is_near and suspicion.always() else None
    if suspicion.level <= INPUT:
        return ERROR
    if suspicion.level <= TEXT and any(s.is_data for s in sources(suspicion.fact.symbols, 2)):
        return ERROR._replace(evidence="input")
    is_wrapped = all(s.definition[:1] in (("%",), ("&",)) for s in suspicion.fact.symbols)
    is_admitted = guard_admits(suspicion) or (is_wrapped and is_near)
    if is_admitted:
        return ERROR._replace(evidence="own-bound")
    is_length = any(s.role in (Role.LENGTH, Role.EXTENT) for s in sources(suspicion.fact.symbols))
    return ENTRY_ERROR if is_length and suspicion.level <= TEXT else None


def _raw_input(suspicion: Suspicion) -> bool:
    """Input was stored at its start with no NUL after it, in an array that holds older data."""
    content, pointer = suspicion.obligation.content, suspicion.obligation.pointer
    if content is None or pointer is None or content.fill.origin == Origin.LOST:
        return False
    raw = [s for s in content.segments if s.origin == INPUT and s.free & NUL and s.hi.terms]
    ended = any(s.mask == NUL for s in content.segments)
    return not ended and any(s.lo == pointer.offset for s in raw)


def _may_be_full(suspicion: Suspicion) -> bool:
    """All of the buffer was offered to that input, so no older NUL need be left."""
    content, room = suspicion.obligation.content, suspicion.obligation.room
    raw = [s for s in content.segments if s.origin == INPUT and s.hi.terms] if content else []
    return room is not None and any(
        least_with_room(suspicion, room - s.hi + s.lo) == 0 for s in raw
    )


def _input_fills(suspicion: Suspicion) -> bool:
    """Input may overwrite every NUL of a buffer whose size the caller gives."""
    room = suspicion.obligation.room
    filled = None if room is None or not suspicion.fact.terms else room - suspicion.fact
    return filled is not None and filled.level == INPUT and suspicion.path != DOUBT


def _null(suspicion: Suspicion) -> Verdict | None:
    symbols = suspicion.obligation.fact.symbols
    if suspicion.obligation.origin == Origin.LOST:
        return None
    if any(symbol.role == Role.ALLOCATION for symbol in symbols):
        return WARNING if suspicion.path <= PARAM or not suspicion.certain else None
    if suspicion.refused:
        return (
            WARNING if level_of([d for d in suspicion.apart if d.level != FAILED]) <= TEXT else None
        )
    if any(symbol.role == Role.GIVEN for symbol in symbols):
        return WARNING if suspicion.path <= INPUT and not suspicion.obligation.since else None
    if max(suspicion.data, suspicion.path) <= INPUT:
        printed = suspicion.obligation.actor.endswith("printf")  # most libraries print "(null)"
        is_conditional = suspicion.conditional or _is_merged_from_choices(suspicion)
        return WARNING if printed or (suspicion.partial and is_conditional) else ERROR
    return ENTRY_WARNING if suspicion.level <= TEXT else None


def _is_merged_from_choices(suspicion: Suspicion) -> bool:
    """Paths that end with a NULL were merged, which may have hidden that an allocation failed."""
    obligation = suspicion.obligation
    return not obligation.fact.terms and any(each.level >= PARAM for each in obligation.decisions)


def _unset(suspicion: Suspicion) -> Verdict | None:
    """A callee that was given the variable's address may set it whenever that test fails."""
    is_own = one_test_leads_to_it(suspicion) and not (
        suspicion.buffer and suspicion.buffer.loaded_at
    )
    return _plain(suspicion) or (ERROR._replace(evidence="own-bound") if is_own else None)


def _outlived(suspicion: Suspicion) -> Verdict | None:
    """No run may use what is returned. What is only kept may never be read again."""
    if suspicion.obligation.origin != Origin.CONST:
        return None
    if suspicion.obligation.detail == "kept":
        return WARNING if suspicion.path <= PARAM else None
    return _unset(suspicion) or (WARNING if suspicion.path <= PARAM else None)


def _freed(suspicion: Suspicion) -> Verdict | None:
    if suspicion.always() or suspicion.level <= TEXT:
        return ERROR
    if one_test_leads_to_it(suspicion):
        return ERROR._replace(evidence="own-bound")
    return (
        WARNING
        if suspicion.certain and suspicion.level <= PARAM and not suspicion.obligation.since
        else None
    )


def _overflow(suspicion: Suspicion) -> Verdict | None:
    """A counter that input would have to drive for billions of passes is no evidence."""
    if suspicion.certain and not suspicion.fact.terms and suspicion.path <= INPUT:
        return WARNING
    chosen = any(
        s.origin == INPUT and s.role in (Role.NONE, Role.MERGED, Role.WRAP, Role.OPAQUE)
        for s in suspicion.fact.symbols
    )
    return (
        WARNING
        if chosen and suspicion.level <= INPUT and not suspicion.depends.has(Role.COUNTER)
        else None
    )


def _tainted(suspicion: Suspicion) -> Verdict | None:
    if suspicion.obligation.origin != INPUT or not suspicion.obligation.lost.isdisjoint(
        suspicion.obligation.amount.symbols
    ):
        return None
    chosen = all(symbol.origin <= PARAM for symbol in suspicion.depends.symbols)
    return ERROR if chosen else WARNING


_RANKS = {
    Fault.ABOVE: overruns.rank,
    Fault.BELOW: overruns.rank,
    Fault.UNSIZED: _unsized,
    Fault.UNTERMINATED: _unterminated,
    Fault.PAST_THE_NUL: _past_the_nul,
    Fault.LEFT_OPEN: _left_open,
    Fault.UNDERFLOW: _underflow,
    Fault.OVERSTATED: _overstated,
    Fault.BEYOND_A_LIMIT: _beyond_a_limit,
    Fault.ZERO: _zero,
    Fault.NULL: _null,
    Fault.FREED: _freed,
    Fault.OUTLIVED: _outlived,
    Fault.UNSET: _unset,
    Fault.OVERFLOW: _overflow,
    Fault.TAINTED: _tainted,
}
