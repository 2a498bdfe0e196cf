"""When a block's life ends, and who may still point to it.

{ char name[8]; p = name; }  puts(p);     the block ends, and `name` with it
char name[8]; *out = name; return;        the function ends, and its caller has the address
"""

from __future__ import annotations

from gate.analysis.memory import cells, inputs
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Dangling, Obj, Ptr, Storage, Value
from gate.domains.linear import ONE, ZERO, Origin
from gate.ir.nodes import Type


def free(state: State, obj: Obj) -> None:
    """One that no allocation made lives on. That release is a fault of its own, or never runs."""
    if obj.kind in (Storage.STACK, Storage.LITERAL, Storage.GLOBAL):
        return
    state.update(obj, live=ZERO, freed_at=state.stack.place)
    state.journal.has_freed = True
    is_node = obj.kind == Storage.OUTSIDE and obj.trusted > 0 and obj.loaded_at > 0
    obj.is_unlinked |= is_node and max(state.journal.relinked_at, state.epoch) > obj.loaded_at
    _doubt_aliases(state, obj)


def may_free(state: State, obj: Obj) -> None:
    if state.content(obj).live == ONE:
        state.update(obj, live=state.fresh.unknown(0, 1, Origin.LOST))


def check_made(state: State, obj: Obj, use: Use, origin: Origin) -> None:
    """A callee releases it, if data of that origin so decides. Only an allocation can be."""
    rule = Rule.INVALID_FREE
    if obj.unset is not None:
        state.owe(
            Obligation(rule, Fault.UNSET, NEVER, *use, Ptr(obj), origin=max(origin, obj.unset))
        )
    elif obj.kind in (Storage.STACK, Storage.LITERAL, Storage.GLOBAL):
        state.owe(
            Obligation(rule, Fault.FOREIGN, NEVER, *use, Ptr(obj), origin=origin, detail="Memory")
        )
    else:
        state.passed(rule)


def dangle(state: State, size: int, given: list[Value]) -> None:
    """A callee has freed some block that it found through its arguments, and left the pointer."""
    state.dangling |= {Dangling(size, None)}
    reached = [value.obj for value in given if isinstance(value, Ptr) and value.obj]
    for holder in reached:
        for cell in state.content(holder).cells.values():
            obj = cell.value.obj if isinstance(cell.value, Ptr) else None
            if obj is not None and obj not in reached:
                reached.append(obj)
                if obj.kind == Storage.HEAP and size in (0, cell.kind.target_size):
                    may_free(state, obj)


def retire(state: State, obj: Obj) -> None:
    state.memory.pop(obj, None)
    _doubt_aliases(state, obj)


def _doubt_aliases(state: State, obj: Obj) -> None:
    for alias in obj.aliases:
        exists = alias in state.memory or alias.kind == Storage.OUTSIDE
        if exists and alias.kind != Storage.STACK and state.content(alias).live == ONE:
            live = state.fresh.unknown(0, 1, Origin.LOST)
            state.update(alias, live=live, freed_at=state.content(obj).freed_at)


def note_link(state: State, value: Value) -> None:
    """A value is stored in memory from outside, and may take a node out of its list."""
    if isinstance(value, Ptr) and (value.obj is None or not value.obj.is_sized):
        state.journal.relinked_at = state.fresh.symbols.now()


def read_anew(state: State, source: Ptr, kind: Type, value: Value) -> Value:
    """A node's neighbours reach its list's head by other pointers, which count as other objects.

    So a head that still seems to hold a freed node may have been changed through those.
    """
    obj = value.obj if isinstance(value, Ptr) else None
    if obj is None or not obj.is_unlinked or source.obj is None or state.content(obj).live == ONE:
        return value
    cell = state.content(source.obj).cells.get(source.offset)
    if source.obj.kind not in (Storage.OUTSIDE, Storage.GLOBAL) or (cell and cell.written):
        return value
    other = state.fresh.once(
        (obj, "anew"), lambda: inputs.arbitrary(state.fresh, kind, Origin.LOST)
    )
    if isinstance(other, Ptr) and other.obj:
        other.obj.loaded_at = state.fresh.symbols.now()
    state.dangling |= {Dangling(obj.trusted, None)}
    cells.store(state, source, kind, other, False)
    return other
