"""Strings that a function builds and gives away with no NUL, in its own block or in its caller's.

    char *copy = malloc(strlen(s) + 1);
    memcpy(copy, s, strlen(s));
    return copy;                          whoever gets it will look for the NUL

    if (n >= size) n = size - 1;
    memcpy(out, s, n);                    and so will the caller, for whose NUL it has made room

Such an obligation is only evidence. Where there is none, it leaves no note.
"""

from __future__ import annotations

from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.semantics import strings
from gate.analysis.values import Obj, Ptr, Sizing, Storage, Value
from gate.domains.characters import NUL
from gate.domains.linear import ONE, ZERO, Lin, Role, sources, unwrapped


def note(state: State, value: Value, target: str) -> None:
    """A pointer to that kind of target is returned, or stored where callers can read it."""
    obj = value.obj if isinstance(value, Ptr) and value.offset == ZERO else None
    if obj is not None and target == "char" and not state.stack.frame.calls:
        for each in (obj, *obj.aliases):
            each.given_at = state.stack.site


def note_fill(state: State, start: Ptr, size: Lin) -> None:
    """A library function writes so many bytes there."""
    obj = start.obj
    is_for_text = obj and obj.is_parameter and obj.plain and obj.sizing == Sizing.CAPACITY
    if obj and is_for_text and start.offset == ZERO and not state.stack.frame.calls:
        obj.filled_at = {**obj.filled_at, size: state.stack.site}


def check(state: State) -> None:
    """As the analysed function returns."""
    site = state.stack.site
    for obj in list(state.memory):
        if obj.given_at and _is_for_text(state, obj):
            state.stack.site = obj.given_at
            _require(state, obj, strings.nul_in(state, obj))
        elif obj.filled_at:
            _check_the_callers(state, obj)
    state.stack.site = site


def _require(state: State, obj: Obj, fact: Lin | None) -> None:
    if fact is None or any(symbol.role == Role.CHOICE for symbol in fact.symbols):
        state.passed(Rule.LEFT_OPEN)
        return
    room, result = state.content(obj).size, _result(state)
    state.owe(Obligation(Rule.LEFT_OPEN, Fault.LEFT_OPEN, fact, "", "", Ptr(obj), result, room))


def _result(state: State) -> Lin:
    result = state.registers.get("return", ZERO)
    return result if isinstance(result, Lin) else result.valid


def _check_the_callers(state: State, obj: Obj) -> None:
    known, room = cells.settled(state, obj), state.content(obj).size or ZERO
    if any(each.mask == NUL and unwrapped(room - each.lo) == ONE for each in known):
        state.journal.cut.add((obj, _result(state)))
    for end in [each.hi for each in known if each.hi in obj.filled_at][:1]:
        state.stack.site = obj.filled_at[end]
        _require(state, obj, _nul_in_the_callers(state, obj))


def _is_for_text(state: State, obj: Obj) -> bool:
    """Its size was worked out from the length of a string, and something was written to it."""
    content = state.content(obj)
    if obj.kind != Storage.HEAP or obj.sizing != Sizing.EXACT or content.size is None:
        return False
    is_measured = any(symbol.role == Role.LENGTH for symbol in sources(content.size.symbols, 1))
    is_written = content.live == ONE and bool(cells.settled(state, obj))
    return is_measured and is_written and not _is_given_with_its_size(state, content.size)


def _is_given_with_its_size(state: State, size: Lin) -> bool:
    stored = (value for _, _, value in state.journal.stored_at)
    return any(isinstance(value, Lin) and unwrapped(value) == unwrapped(size) for value in stored)


def _nul_in_the_callers(state: State, obj: Obj) -> Lin | None:
    """A fact that holds if it has one. None if that is sure. One from before does not count."""
    content = state.content(obj)
    known, room = content.segments, content.size or ZERO
    nuls = [segment for segment in known if segment.mask == NUL]
    if any(state.facts.at_most(nul.lo + 1, nul.hi) for nul in nuls):
        return None
    is_padded = len(known) == 2 and nuls == [known[1]] and unwrapped(known[1].hi) == room
    return room - known[0].hi - obj.unit if is_padded else NEVER
