"""Strings that a function builds and gives away, with room for a NUL and no NUL.

    char *copy = malloc(strlen(s) + 1);
    memcpy(copy, s, strlen(s));
    return copy;                          whoever gets it will look for the NUL

Such an obligation is only evidence. Where there is none, it leaves no note.
"""

from __future__ import annotations

from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.analysis.semantics import strings
from gate.analysis.values import Obj, Ptr, Sizing, Storage, Value
from gate.domains.linear import ONE, ZERO, Role, sources


def note(state: State, value: Value, target: str) -> None:
    """A pointer to that kind of target is returned, or stored where callers can read it."""
    obj = value.obj if isinstance(value, Ptr) and value.offset == ZERO else None
    if obj is not None and target == "char" and not state.stack.frame.calls:
        for each in (obj, *obj.aliases):
            each.given_at = state.stack.site


def check(state: State) -> None:
    """As the analysed function returns."""
    site = state.stack.site
    for obj in [each for each in state.memory if each.given_at and _is_for_text(state, each)]:
        state.stack.site = obj.given_at
        fact = strings.nul_in(state, obj)
        if fact and not any(symbol.role == Role.CHOICE for symbol in fact.symbols):
            state.owe(Obligation(Rule.LEFT_OPEN, Fault.LEFT_OPEN, fact, pointer=Ptr(obj)))
        else:
            state.passed(Rule.LEFT_OPEN)
    state.stack.site = site


def _is_for_text(state: State, obj: Obj) -> bool:
    """Its size was worked out from the length of a string, and something was written to it."""
    content = state.content(obj)
    if obj.kind != Storage.HEAP or obj.sizing != Sizing.EXACT or content.size is None:
        return False
    is_measured = any(symbol.role == Role.LENGTH for symbol in sources(content.size.symbols, 1))
    return is_measured and content.live == ONE and bool(cells.settled(state, obj))
