"""A recursive call is entered once more, with arguments that stand for every deeper call."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis.joins.merge import merge
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.run.stack import Frame
from gate.analysis.values import Ptr, Storage, Value
from gate.domains.linear import Lin, Origin, Role, unwrapped

Prepared = tuple[State, list[Value]]


def as_one(batch: Sequence[Prepared]) -> Prepared:
    for state, args in batch:
        state.registers.update(enumerate(args))
    state = (merge([state for state, _ in batch]) or [batch[0][0]])[0]
    return state, [state.registers.pop(index) for index in range(len(batch[0][1]))]


def generalised(state: State, frame: Frame, args: Sequence[Value]) -> list[Value]:
    """A number that the call changes may be any that lies further in the same direction."""
    general = list(args)
    params = frame.function.signature.params
    for index, (param, old, new) in enumerate(zip(params, frame.arguments, args, strict=False)):
        if isinstance(old, Lin) and isinstance(new, Lin) and old != new:
            lo, hi = type_range(param.type)
            least, most = state.facts.interval(unwrapped(new) - old)
            lo = max(lo, state.facts.minimum(new)) if least >= 0 else lo
            hi = min(hi, state.facts.maximum(new)) if most <= 0 else hi
            general[index] = value = state.fresh.unknown(
                lo, hi, new.origin, param.name, Role.COUNTER
            )
            value.symbols[0].control = Origin.UNKNOWN
    return general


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
