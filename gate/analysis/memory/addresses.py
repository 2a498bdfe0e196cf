"""Pointers as numbers, and numbers as pointers."""

from __future__ import annotations

from gate.analysis.memory import inputs
from gate.analysis.memory.integers import fit
from gate.analysis.memory.state import State
from gate.analysis.values import NULL, Ptr, Value
from gate.domains.linear import ZERO, Lin, Origin, of
from gate.ir.nodes import Type


def reinterpreted(state: State, value: Value, kind: Type) -> Value:
    """The same bits as another type of that size."""
    if isinstance(value, Ptr):
        return value if kind.kind == "pointer" else address(state, value)
    if kind.kind == "pointer":
        return pointer_from(state, value, kind)
    return value if kind.kind == "float" else fit(state, value, kind)


def as_number(state: State, value: Value) -> Lin:
    return value if isinstance(value, Lin) else address(state, value)


def address(state: State, pointer: Ptr) -> Lin:
    obj = pointer.obj
    if obj is None:
        return pointer.offset
    if obj.address is None:
        top = 1 << 8 * state.answers.platform.pointer - 2
        obj.address = state.fresh.symbols.fresh(4096, top, Origin.UNKNOWN, f"&{obj!r}")
        obj.address.age, obj.address.holder = obj.age, obj
    if state.facts.proves(pointer.valid - 1):
        return of(obj.address) + pointer.offset
    key = ("address", of(obj.address), pointer.offset, pointer.valid)
    return of(state.fresh.symbols.defined(key, 0, obj.address.hi))


def pointer_from(state: State, value: Lin, kind: Type) -> Ptr:
    """An integer as a pointer. A number other than an address points to unknown memory."""
    value = state.facts.simplify(value)
    if value == ZERO:
        return NULL
    for symbol, coefficient in value.terms:
        if symbol.holder is not None and coefficient == 1:
            return Ptr(symbol.holder, value - of(symbol))
    if ("pointer", value) not in state.answers.memo:
        age = max([symbol.age for symbol in value.symbols], default=0)
        pointer = inputs.arbitrary(state.fresh, kind, max(value.origin, Origin.UNKNOWN), "", age)
        assert isinstance(pointer, Ptr)
        state.answers.memo["pointer", value] = pointer if value.terms else Ptr(pointer.obj)
    return state.answers.memo["pointer", value]  # type: ignore[no-any-return]
