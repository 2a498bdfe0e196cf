"""What is known of every element of an array, once a loop has gone over it.

    for (i = 0; i < n; i++) if (strlen(v[i]) > 8) return;     vetted: no later use is convicted
    for (i = 0; i < n; i++) row[i] = malloc(80);              blocks: each one that is read has 80

Which elements the loop got to is not known. So what it vetted limits evidence and proves nothing,
and a block is given only to an element that holds no other pointer.
"""

from __future__ import annotations

from gate.analysis.memory import inputs
from gate.analysis.memory.state import State
from gate.analysis.values import Content, Fill, Obj, Ptr, Sizing, Value
from gate.domains.linear import ZERO, Lin, Origin, Role
from gate.domains.path import Kind
from gate.ir.nodes import Type


def position(offset: Lin, stride: int) -> int | None:
    """Of a place within its element."""
    return None if offset.stride % stride else offset.const % stride


def measure_of(value: Value) -> Lin | None:
    """A number, or the length of the string that a pointer was read with."""
    if isinstance(value, Lin):
        return value
    known = value.obj.initial.segments if value.obj else ()
    length = known[0].hi.symbol if known else None
    return known[0].hi if length and length.role == Role.LENGTH else None


def trust_vetted(state: State, array: Obj, offset: Lin, value: Value) -> None:
    measure = measure_of(value)
    for vetted in sorted(each[1:] for each in state.vetted if each.array is array):
        stride, at, least, most = vetted
        if measure is None or position(offset, stride) != at:
            continue
        if least > most:  # the bound is not a constant
            state.lost = state.lost.union(measure.symbols)
        else:
            state.facts.record(Kind.TRUSTED, measure - least)
            state.facts.record(Kind.TRUSTED, -measure + most)


def block_at(state: State, fill: Fill, offset: Lin, kind: Type, name: str) -> Ptr | None:
    found = (each for (stride, at), each in fill.blocks.items() if position(offset, stride) == at)
    blocks = next(found, None) if kind.kind == "pointer" else None
    if blocks is None:
        return None
    age = max([fill.age, *[symbol.age for symbol in offset.symbols]])
    obj = inputs.outside(state.fresh, kind, Origin.LOST, name, age)
    if blocks.size is not None:
        obj.initial = Content(blocks.size, Fill(Origin.UNKNOWN, age))
        obj.sizing, obj.stable = Sizing.EXACT, False
    origin, role = Origin.LOST, Role.NONE if blocks.may_be_null else Role.GIVEN
    if blocks.may_have_failed:
        origin, role = Origin.PARAM, Role.ALLOCATION
    return Ptr(obj, ZERO, inputs.number(state.fresh, 0, 1, origin, "", age, role))
