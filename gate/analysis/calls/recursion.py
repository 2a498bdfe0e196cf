"""Recursion goes to a fixpoint: a call is taken once more, with arguments for every deeper one."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis.calls.callee import Prepared
from gate.analysis.joins.merge import merge
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.run.stack import Frame
from gate.analysis.values import Ptr, Storage, Value
from gate.domains.linear import Lin, Origin, Role, unwrapped
from gate.ir.nodes import Type


def as_one(batch: Sequence[Prepared]) -> Prepared:
    for state, args in batch:
        state.registers.update(enumerate(args))
    state = (merge([state for state, _ in batch]) or [batch[0][0]])[0]
    return state, [state.registers.pop(index) for index in range(len(batch[0][1]))]


def generalised(
    state: State, earlier: Sequence[Value], args: Sequence[Value], kinds: Sequence[Type]
) -> list[Value]:
    """A number that the call changes may be any that lies further in the same direction."""
    general = list(args)
    for index, (kind, old, new) in enumerate(zip(kinds, earlier, args, strict=False)):
        if isinstance(old, Lin) and isinstance(new, Lin) and old != new:
            lo, hi = type_range(kind)
            least, most = state.facts.interval(unwrapped(new) - old)
            lo = max(lo, state.facts.minimum(new)) if least >= 0 else lo
            hi = min(hi, state.facts.maximum(new)) if most <= 0 else hi
            general[index] = value = state.fresh.unknown(lo, hi, new.origin, "", Role.COUNTER)
            value.symbols[0].control = Origin.UNKNOWN
    if general != list(args):
        _lose_cursors(state, earlier, args)
    return general


def _lose_cursors(state: State, earlier: Sequence[Value], args: Sequence[Value]) -> None:
    """A number that was widened may be what kept a moving pointer inside its buffer."""
    pairs = zip(earlier, args, strict=False)
    moved = [new.obj for old, new in pairs if isinstance(new, Ptr) and new.obj and old != new]
    sizes = (state.content(obj).size for obj in moved)
    state.lost = state.lost.union(*[size.symbols for size in sizes if size])


def widened(
    state: State, earlier: Sequence[Sequence[Value]], args: list[Value], kinds: Sequence[Type]
) -> list[Value] | None:
    """For a function whose needs are already being decided. None if those calls cover this one."""
    if not earlier:
        return args
    if all(_within(state, old, new) for old, new in zip(earlier[-1], args, strict=False)):
        return None
    return generalised(state, earlier[-1], args, kinds)


def covered(frame: Frame, batch: Sequence[Prepared]) -> bool:
    """Whether the frame that is being analysed already stands for these calls."""
    return all(
        _within(state, old, new)
        for state, args in batch
        for old, new in zip(frame.arguments, args, strict=False)
    ) and (frame.general or not frame.calls)


def _within(state: State, old: Value, new: Value) -> bool:
    if isinstance(old, Ptr) and isinstance(new, Ptr):
        trusted = [
            p.obj is not None and p.obj.kind == Storage.OUTSIDE and not p.obj.is_sized
            for p in (old, new)
        ]
        return (old.obj, old.offset) == (new.obj, new.offset) or all(trusted)
    if not isinstance(old, Lin) or not isinstance(new, Lin):
        return False
    symbol = old.symbol
    if old == new or symbol is None or symbol.role != Role.COUNTER:
        return old == new
    return state.facts.proves(new - symbol.lo) and state.facts.proves(-new + symbol.hi)
