"""Values that come from outside the analysed code: parameters, their memory, unknown results."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.limits import MAX_STRING
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.run.fresh import Fresh
from gate.analysis.values import Content, Fill, Obj, Ptr, Sizing, Storage, Value
from gate.domains.characters import ANY, NONZERO, Character
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, of
from gate.domains.segments import Segment, zeros
from gate.ir.nodes import Function, Type

_TEXT = ("char", "wide", "byte")


def number(
    fresh: Fresh, lo: int, hi: int, origin: Origin, name: str, age: int, role: Role = Role.NONE
) -> Lin:
    symbol = fresh.symbols.fresh(lo, hi, origin, name, role)
    symbol.age, symbol.place = age, fresh.place
    if hi - lo == 255 and lo in (0, -128):
        Character(symbol, 1, None, ANY)
    return of(symbol)


def text_content(
    fresh: Fresh, name: str, origin: Origin, unit: int, age: int, is_rewritten: bool = False
) -> Content:
    """Any valid string, in a block that ends with it. One that was rewritten may keep a bound."""
    is_foreign = fresh.is_trial and origin == Origin.UNKNOWN and not is_rewritten
    origin = Origin.TEXT if origin == Origin.PARAM or is_foreign else origin
    length = number(
        fresh, 0, MAX_STRING, origin, f"strlen({name})" if name else "", age, Role.LENGTH
    )
    length.symbols[0].is_whole_length, length.symbols[0].is_foreign = True, is_foreign
    end = length * unit
    known = (Segment(ZERO, end, NONZERO, NONZERO, origin, unit), zeros(end, end + unit))
    return Content(end + unit, Fill(max(origin, Origin.PARAM), age), segments=known)


def outside(fresh: Fresh, kind: Type, origin: Origin, name: str, age: int) -> Obj:
    """What a pointer of that type points to. Characters are taken to be a string."""
    if kind.target in _TEXT:
        unit = max(kind.target_size, 1)
        obj = Obj(
            Storage.OUTSIDE, name, text_content(fresh, name, origin, unit, age), age, fresh.place
        )
        obj.sizing = Sizing.EXACT if origin == Origin.INPUT else Sizing.STRING
        obj.stable, obj.unit, obj.plain = True, unit, kind.target != "byte"
    else:
        obj = Obj(Storage.OUTSIDE, name, Content(None, Fill(origin, age)), age, fresh.place)
        obj.sizing, obj.trusted = Sizing.UNKNOWN, kind.target_size
    return obj


def arbitrary(fresh: Fresh, kind: Type, origin: Origin, name: str = "", age: int = -1) -> Value:
    """Any value of the type."""
    age = fresh.symbols.now() if age < 0 else age
    if kind.kind == "float":
        name = ""  # a message would show its ordinal
    if kind.kind != "pointer":
        return number(fresh, *type_range(kind), origin, name, age)
    origin = max(origin, Origin.PARAM)
    valid = number(fresh, 0, 1, origin, "", age, Role.GIVEN)
    return Ptr(outside(fresh, kind, origin, name, age), ZERO, valid)


def unset(fresh: Fresh, kind: Type, origin: Origin, name: str = "", age: int = -1) -> Value:
    """What a variable holds that was never set, or if `origin` is LOST, that may not have been."""
    value = arbitrary(fresh, kind, Origin.LOST, name, age)
    if isinstance(value, Ptr) and value.obj:
        value.obj.unset = origin
    return value


def read(fresh: Fresh, fill: Fill, offset: Lin, kind: Type, name: str) -> Value:
    """The value in untouched memory: the same each time."""
    key = read_key(offset, kind)
    if key not in fill.read:
        age = max([fill.age, *[symbol.age for symbol in offset.symbols]])
        make = arbitrary if fill.origin else unset
        fill.read[key] = make(fresh, kind, fill.origin, name, age)
    return fill.read[key]


def read_key(offset: Lin, kind: Type) -> tuple[Lin, int, str]:
    return offset, kind.size, kind.kind if kind.kind in ("pointer", "float") else "int"


def enter(state: State, function: Function) -> None:
    """Give the parameters of the analysed function their values."""
    params = function.signature.params
    values = [arbitrary(state.fresh, p.type, Origin.PARAM, p.name, 0) for p in params]
    for value in values:
        if isinstance(value, Lin):
            value.symbols[0].role = Role.ARGUMENT
    if state.stack.is_main and len(params) >= 2 and params[1].type.target == "text":
        count = values[0] = number(
            state.fresh, 1, limits.MAX_ARGUMENTS, Origin.INPUT, params[0].name, 0
        )
        content = Content((count + 1) * state.answers.platform.pointer, Fill(Origin.INPUT, 0))
        vector = Obj(Storage.OUTSIDE, params[1].name, content, 0, state.stack.place)
        vector.count, vector.stable = count, True
        values[1] = Ptr(vector)
    for value in values:
        if isinstance(value, Ptr) and value.obj:
            value.obj.is_parameter = True
            value.obj.stable |= state.answers.is_trial
    state.stack.frame.arguments = values
    state.registers.update({p.name: value for p, value in zip(params, values, strict=True)})


def argument(state: State, vector: Obj, offset: Lin, kind: Type, name: str) -> Ptr:
    """An element of `argv`: a string before the count, and NULL at it."""
    facts, fill = state.facts, state.content(vector).fill
    index = offset.divided(kind.size)
    assert vector.count is not None
    key = (offset, kind.size, "pointer")
    if key not in fill.read:
        age = max([fill.age, *[symbol.age for symbol in offset.symbols]])
        name = f"{vector.name}[{index!r}]" if index and not index.terms else name
        text = outside(
            state.fresh, kind._replace(target="char", target_size=1), Origin.INPUT, name, age
        )
        text.plain = text.textual = True
        fill.read[key] = Ptr(text, ZERO, number(state.fresh, 0, 1, Origin.INPUT, "", age))
    pointer = fill.read[key]
    assert isinstance(pointer, Ptr)
    if index is None or index == ZERO or facts.proves(vector.count - index - 1):
        return pointer._replace(valid=ONE)
    if facts.proves(vector.count - index):
        facts.assume(vector.count - index - pointer.valid)
    facts.assume(pointer.valid * (limits.MAX_ARGUMENTS + 1) - vector.count + index)
    return pointer
