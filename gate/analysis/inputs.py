"""Values that come from outside the analysed code: parameters, their memory, unknown results."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import pairs
from gate.analysis.arithmetic import limits
from gate.analysis.state import Run, State
from gate.analysis.values import MAX_OBJECT, MAX_STRING, Content, Fill, Obj, Ptr, Sizing, Value
from gate.domains.characters import ANY, NONZERO, Character
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, of
from gate.domains.segments import Segment, zeros
from gate.ir.nodes import Field, Function, Type

MAX_ARGUMENTS = 1 << 20
_TEXT = ("char", "wide", "byte")


def number(run: Run, lo: int, hi: int, origin: Origin, name: str, age: int, role: Role = "") -> Lin:
    symbol = run.symbols.fresh(lo, hi, origin, name, role)
    symbol.age, symbol.place = age, run.place
    if hi - lo == 255 and lo in (0, -128):
        Character(symbol, 1, None, ANY)
    return of(symbol)


def text_content(run: Run, name: str, origin: Origin, unit: int, age: int) -> Content:
    """Any valid string, in a block that ends with it."""
    origin = Origin.TEXT if origin == Origin.PARAM else origin
    length = number(run, 0, MAX_STRING, origin, f"strlen({name})" if name else "", age, "length")
    end = length * unit
    known = (Segment(ZERO, end, NONZERO, NONZERO, origin, unit), zeros(end, end + unit))
    return Content(end + unit, Fill(max(origin, Origin.PARAM), age), segments=known)


def outside(run: Run, kind: Type, origin: Origin, name: str, age: int) -> Obj:
    """What a pointer of that type points to. Characters are taken to be a string."""
    if kind.target in _TEXT:
        unit = max(kind.target_size, 1)
        obj = Obj("outside", name, text_content(run, name, origin, unit, age), age, run.place)
        obj.sizing = "exact" if origin == Origin.INPUT else "string"
        obj.stable, obj.unit, obj.plain = True, unit, kind.target != "byte"
    else:
        obj = Obj("outside", name, Content(None, Fill(origin, age)), age, run.place)
        obj.sizing, obj.trusted = "", kind.target_size
    return obj


def _guessed(obj: Obj, sizing: Sizing, size: Lin) -> None:
    obj.sizing, obj.stable = sizing, False
    obj.initial = Content(size, obj.initial.fill)


def arbitrary(run: Run, kind: Type, origin: Origin, name: str = "", age: int = -1) -> Value:
    """Any value of the type."""
    age = run.symbols.now() if age < 0 else age
    if kind.kind != "pointer":
        return number(run, *limits(kind), origin, name, age)
    origin = max(origin, Origin.PARAM)
    valid = number(run, 0, 1, origin, "", age, "given")
    return Ptr(outside(run, kind, origin, name, age), ZERO, valid)


def read(
    run: Run, fill: Fill, offset: Lin, kind: Type, name: str, fields: Sequence[Field] = ()
) -> Value:
    """The value in untouched memory: the same each time."""
    key = (offset, kind.size, kind.kind == "pointer")
    if key in fill.read:
        return fill.read[key]
    age = max([fill.age, *[symbol.age for symbol in offset.symbols]])
    origin = fill.origin or Origin.LOST
    value = fill.read[key] = arbitrary(run, kind, origin, name, age)
    if isinstance(value, Ptr) and fields:
        stem = name.removesuffix(fields[0].name)
        pair = pairs.for_field(fields)
        if pair is not None:
            sizing, other = pair
            seen = [f._replace(offset=f.offset - other.offset) for f in (other, *fields)]
            near = [seen[0], *[f for f in seen[1:] if f.offset]] if sizing == "cursor" else ()
            partner = read(run, fill, offset + other.offset, other.type, stem + other.name, near)
            value = fill.read[key] = _paired(run, value, kind, sizing, partner, name)
    return value


def _paired(run: Run, pointer: Ptr, kind: Type, role: pairs.Role, partner: Value, name: str) -> Ptr:
    obj = pointer.obj
    assert obj is not None
    if role == "cursor":
        start = partner.obj if isinstance(partner, Ptr) else None
        if start is None or start.sizing not in ("", "string"):
            return pointer
        label = f"{name} - {start.name}"
        count = number(run, -MAX_OBJECT, MAX_OBJECT, obj.initial.fill.origin, label, obj.age)
        _guessed(start, "end", count * max(kind.target_size, 1))
        return Ptr(start, count * max(kind.target_size, 1), pointer.valid)
    if role != "end" and isinstance(partner, Lin):
        _guessed(obj, role, partner * max(kind.target_size, 1))
    return pointer


def enter(state: State, function: Function) -> None:
    """Give the parameters of the analysed function their values."""
    run, params = state.run, function.signature.params
    values = [arbitrary(run, p.type, Origin.PARAM, p.name, 0) for p in params]
    for index, value in enumerate(values):
        if isinstance(value, Lin):
            value.symbols[0].role = "argument"
        elif pair := pairs.for_parameter(params, index):
            role, other = pair
            kind, name = params[index].type, params[index].name
            values[index] = _paired(run, value, kind, role, values[other], name)
    if run.is_main and len(params) >= 2 and params[1].type.target == "text":
        count = values[0] = number(run, 1, MAX_ARGUMENTS, Origin.INPUT, params[0].name, 0)
        content = Content((count + 1) * run.platform.pointer, Fill(Origin.INPUT, 0))
        vector = Obj("outside", params[1].name, content, 0, run.place)
        vector.count, vector.stable = count, True
        values[1] = Ptr(vector)
    run.frame.arguments = values
    state.registers.update({p.name: value for p, value in zip(params, values, strict=True)})


def argument(state: State, vector: Obj, offset: Lin, kind: Type, name: str) -> Ptr:
    """An element of `argv`: a string before the count, and NULL at it."""
    run, facts, fill = state.run, state.facts, state.content(vector).fill
    index = offset.divided(kind.size)
    assert vector.count is not None
    key = (offset, kind.size, True)
    if key not in fill.read:
        age = max([fill.age, *[symbol.age for symbol in offset.symbols]])
        name = f"{vector.name}[{index!r}]" if index and not index.terms else name
        text = outside(run, kind._replace(target="char", target_size=1), Origin.INPUT, name, age)
        text.plain = text.textual = True
        fill.read[key] = Ptr(text, ZERO, number(run, 0, 1, Origin.INPUT, "", age))
    pointer = fill.read[key]
    assert isinstance(pointer, Ptr)
    if index is None or index == ZERO or facts.proves(vector.count - index - 1):
        return pointer._replace(valid=ONE)
    if facts.proves(vector.count - index):
        facts.assume(vector.count - index - pointer.valid)
    facts.assume(pointer.valid * (MAX_ARGUMENTS + 1) - vector.count + index)
    return pointer
