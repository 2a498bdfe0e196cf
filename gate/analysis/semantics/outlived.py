"""A local's address that is left behind when the analysed function returns.

char name[8]; *out = name; return;     its caller has the address
"""

from __future__ import annotations

from gate.analysis.memory.state import State
from gate.analysis.run.journal import Lent
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.values import Dangling, Obj, Ptr, Storage, Value
from gate.domains.linear import ZERO, Origin


def note_store(state: State, target: Ptr, value: Value, is_field: bool) -> None:
    """A value is stored in memory that outlives the analysed function."""
    if target.obj is not None and _locals_of(state, value):
        calls = state.stack.frame.calls
        is_result = target.obj.is_parameter and target.offset == ZERO and not is_field
        site = calls[0].site if calls else state.stack.site
        state.journal.lent[target.obj, target.offset] = Lent(site, is_result)


def check_return(state: State) -> None:
    """As the analysed function returns. After `main`, nothing is left to use an address."""
    if state.stack.is_main:
        return
    result = state.registers.get("return", ZERO)
    if isinstance(result, Ptr):
        _check_left(state, result, "returned")
    site = state.stack.site
    for (holder, offset), lent in state.journal.lent.items():
        state.stack.site = lent.site
        cell = state.content(holder).cells.get(offset)
        if state.content(holder).live == ZERO:
            continue
        if cell and cell.written:
            _check_left(state, cell.value, "returned" if lent.is_result else "kept")
        elif state.epoch:
            state.owe(_outlived(None, Origin.LOST, "kept"))
            state.dangling |= {Dangling(0, None)}
    state.stack.site = site


def _check_left(state: State, value: Value, how: str) -> None:
    if not isinstance(value, Ptr) or not _locals_of(state, value):
        if state.stack.frame.locals:
            state.passed(Rule.USE_AFTER_FREE)
        return
    is_merged = value.obj is not None and value.obj.kind == Storage.MERGED
    state.owe(_outlived(value, Origin.LOST if is_merged else Origin.CONST, how))
    state.dangling |= {Dangling(0, None)}


def _outlived(pointer: Ptr | None, origin: Origin, how: str) -> Obligation:
    rule = Rule.USE_AFTER_FREE
    return Obligation(rule, Fault.OUTLIVED, NEVER, pointer=pointer, origin=origin, detail=how)


def _locals_of(state: State, value: Value) -> list[Obj]:
    """The variables, and blocks from `alloca`, that it may point to."""
    if not isinstance(value, Ptr) or value.obj is None or state.facts.proves(-value.valid):
        return []
    objects = value.obj.aliases if value.obj.kind == Storage.MERGED else (value.obj,)
    alive = [obj for frame in state.stack.frames for obj in frame.locals.values()]
    return [obj for obj in objects if obj in alive or obj.resource == "Stack"]
