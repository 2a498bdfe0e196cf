"""Pointers to freed blocks that are left in memory which a loop or a call goes on to forget.

    for (i = 0; i < n; i++) free(a[i]);     `a` is left with such pointers,
    puts(a[0]);                             so one that is read from memory later is not proved

A state remembers only what they point to, by its size, and where they were read. The same read
in a later pass is taken to give another element.
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis.memory.state import State
from gate.analysis.values import Dangling, Obj, Ptr, Storage
from gate.domains.linear import ONE


def left_in(state: State, holder: Obj | None = None) -> frozenset[Dangling]:
    """Those at places that may be forgotten, or all of those in one object."""
    if not state.journal.has_freed:
        return state.dangling
    return state.dangling.union(_found(state, holder))


def _found(state: State, only: Obj | None) -> Iterator[Dangling]:
    memory = state.memory
    interval = state.facts.interval
    if only is not None and only not in memory:
        return
    for holder in memory if only is None else [only]:
        is_fleeting = only is not None or holder.kind == Storage.MERGED
        for at, cell in memory[holder].cells.items():
            obj = cell.value.obj if isinstance(cell.value, Ptr) else None
            held = memory.get(obj) if obj else None
            if obj is None or held is None or not held.freed_at or interval(held.live)[1]:
                continue
            if not interval(memory[holder].live)[1]:
                break
            is_link = cell.kind.target == "other" and cell.kind.target_size == holder.trusted
            if at.terms or is_fleeting or is_link:
                yield Dangling(cell.kind.target_size, obj.place if obj.loaded_at else None)


def may_be_one(state: State, obj: Obj) -> bool:
    """It came from memory that was forgotten, and is of a kind that was left there."""
    is_from_memory = obj.kind == Storage.MERGED or (
        obj.kind == Storage.OUTSIDE and obj.loaded_at > 0
    )
    if not is_from_memory or state.content(obj).live != ONE:
        return False
    size = obj.trusted or obj.unit
    others = (each for each in state.dangling if not (obj.loaded_at and each.read_at == obj.place))
    return any(each.size in (0, size) for each in others)
