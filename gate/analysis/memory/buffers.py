"""Gives a buffer from outside the size that its extent says.

A buffer that is only read becomes *counted*: its length and its bytes are data, which may be
anything. After unknown code has run they are unknown instead, since earlier tests of them are lost.
"""

from __future__ import annotations

from collections.abc import Container

from gate.analysis.extents.extent import DECLARED, Extent, Slot
from gate.analysis.limits import MAX_OBJECT
from gate.analysis.memory import inputs, reads
from gate.analysis.memory.state import State
from gate.analysis.places import Place
from gate.analysis.values import Belief, Content, Fill, Grounds, Obj, Ptr, Sizing, Storage, Value
from gate.domains.linear import ZERO, Lin, Origin, Role, constant
from gate.domains.path import Kind
from gate.ir.nodes import BYTES, Function, Member


def bound_parameters(state: State, function: Function) -> None:
    """On entry, once the parameters have their values."""
    values = state.stack.frame.arguments

    def fill_of(slot: Slot) -> Fill:
        holder = values[int(slot.holder)]
        assert isinstance(holder, Ptr) and holder.obj is not None
        return holder.obj.initial.fill

    def value_of(slot: Slot) -> Value:
        if slot.offset is None:
            return values[int(slot.holder)]
        return inputs.read(state.fresh, fill_of(slot), ZERO, slot.type, slot.name)

    for extent in () if state.stack.is_main else state.answers.extents(function).of_inputs:
        if extent.pointer.is_field:
            continue
        bound = _tie(state, function, extent, value_of(extent.pointer), value_of(extent.bound))
        if extent.bound.offset is None:
            values[int(extent.bound.holder)] = state.registers[extent.bound.name] = bound
        else:
            fill_of(extent.bound).read[inputs.read_key(ZERO, extent.bound.type)] = bound
        if extent.cursor and isinstance(bound, Lin):
            _follow(value_of(extent.cursor), bound - 1)
    for position, value in enumerate(values):
        mark_string(state, position, value)


def mark_string(state: State, holder: int | str, value: Value) -> None:
    """Bytes are text if the function looks for their NUL, even before it has done so."""
    obj = value.obj if isinstance(value, Ptr) else None
    if obj is not None and obj.sizing == Sizing.STRING and not obj.plain:
        obj.is_sought |= holder in state.answers.extents(state.stack.frame.function).strings


def bound_arrays(state: State, function: Function) -> None:
    """The parameters that are declared with a length. A constant string is taken to fit it."""
    params = function.signature.params
    given = dict(zip(params, state.stack.frame.arguments, strict=True))
    declared = (args for name, args in function.signature.attributes if name == "elements")
    lengths = {name: int(length) for name, length in declared}
    for param, value in given.items():
        length, obj = lengths.get(param.name, 0), value.obj if isinstance(value, Ptr) else None
        if obj is None or length < 2 or not param.type.target_size:
            continue
        size = constant(length * param.type.target_size)
        if obj.plain and param.type.target_const and obj.initial.size:
            state.facts.record(Kind.TRUSTED, size - obj.initial.size)
            continue
        words = f"`{param.name}` has room for {length} elements, {DECLARED}"
        obj.sizing, obj.belief = Sizing.CAPACITY, Belief(words, state.stack.place, Grounds.DECLARED)
        obj.initial = Content(size, Fill(Origin.PARAM, obj.age))


def bound_fields(state: State, holder: Obj, offset: Lin, member: Member) -> None:
    """Before either field of an extent is first read from a struct that came from outside."""
    fill = state.content(holder).fill
    if not Origin.PARAM <= fill.origin <= Origin.UNKNOWN or not member.field:
        return
    start, stem = offset - member.offset, member.name.removesuffix(member.field.rpartition(".")[2])
    for frame in state.stack.frames:
        for extent in () if frame.is_stand_in else state.answers.extents(frame.function).of_inputs:
            slots = extent.pointer, extent.bound
            if extent.pointer.is_inline or member.field not in (slot.holder for slot in slots):
                continue
            if start + (extent.pointer.offset or 0) in _own_fields(state, holder):
                continue
            keys = [inputs.read_key(start + (slot.offset or 0), slot.type) for slot in slots]
            is_late = keys[0] in fill.read or (extent.sizing == Sizing.END and keys[1] in fill.read)
            if not is_late:
                pointer, bound = (
                    inputs.read(state.fresh, fill, key[0], slot.type, stem + slot.name)
                    for key, slot in zip(keys, slots, strict=True)
                )
                fill.read[keys[1]] = _tie(state, frame.function, extent, pointer, bound)
                if slot := extent.cursor:
                    at, name = start + (slot.offset or 0), stem + slot.name
                    _follow(inputs.read(state.fresh, fill, at, slot.type, name), bound)
            return


def _own_fields(state: State, holder: Obj) -> Container[Lin]:
    """Those of a local that the function has set, before other code could have changed them."""
    return state.journal.fields.get(holder, ()) if holder.kind == Storage.STACK else ()


def _follow(cursor: Value, most: Value) -> None:
    """Data decides how far a counted buffer has been read, and its readers stay inside it."""
    if isinstance(cursor, Lin) and isinstance(most, Lin) and most.origin == Origin.TEXT:
        cursor.symbols[0].origin = Origin.TEXT
        cursor.symbols[0].within = most


def bound_array(state: State, array: Ptr, member: Member) -> None:
    """A struct from outside ends with as many elements as its declared counter says by now."""
    obj, counter = array.obj, member.counter
    if obj is None or counter is None or array.offset != constant(member.offset):
        return
    if obj.kind != Storage.OUTSIDE or obj.sizing not in (Sizing.UNKNOWN, Sizing.CAPACITY):
        return
    (name, offset, kind), unit = counter
    stem = member.name.removesuffix(member.field.rpartition(".")[2])
    count = reads.load(state, obj, array.offset + offset, kind, False, stem + name)[0][1]
    if isinstance(count, Lin):
        words = f"`{member.name}` has room for `{stem}{name}` elements, {DECLARED}"
        obj.sizing, obj.belief = Sizing.CAPACITY, Belief(words, state.stack.place, Grounds.DECLARED)
        state.update(obj, size=array.offset + count * unit)


def count_result(state: State, obj: Obj, size: Lin, belief: Belief) -> None:
    """For a new buffer from other code. A trial takes it for any, as it does such code's text."""
    origin = Origin.TEXT if state.answers.is_trial else Origin.UNKNOWN
    if size.symbol is not None and state.answers.is_trial:
        size.symbol.origin, size.symbol.role, size.symbol.internal = origin, Role.EXTENT, True
    obj.sizing, obj.belief, obj.is_counted = Sizing.LENGTH, belief, True
    obj.stable = obj.internal = True
    obj.initial = Content(size, Fill(origin, obj.age))


def mark_end(state: State, register: str, end: Ptr) -> None:
    """The function has worked out a pointer. If its cursors stop there, so does the buffer."""
    obj, function = end.obj, state.stack.frame.function
    if obj is None or obj.kind != Storage.OUTSIDE or state.journal.open_loops:
        return
    is_raw = obj.sizing == Sizing.STRING and not (obj.plain or obj.textual)
    if (is_raw or not obj.is_sized) and register in state.answers.extents(function).ends:
        words = f"the buffer ends at `{register.partition('#')[0]}`, since cursors stop there"
        obj.sizing, obj.belief = Sizing.END, Belief(words, state.stack.place)
        obj.initial = Content(end.offset, obj.initial.fill)
        state.update(obj, size=end.offset, segments=())


def _is_foreign(obj: Obj) -> bool:
    """A trial has taken it for any text, though it comes from unknown code."""
    size = obj.initial.size
    return size is not None and any(symbol.is_foreign for symbol in size.symbols)


def _tie(state: State, function: Function, extent: Extent, pointer: Value, bound: Value) -> Value:
    """Gives the value that the bound has from now on."""
    obj = pointer.obj if isinstance(pointer, Ptr) else None
    if obj is None or obj.belief or isinstance(bound, Ptr) != (extent.sizing == Sizing.END):
        return bound
    origin = obj.initial.fill.origin
    count = bound
    if isinstance(count, Ptr):
        name = f"{count.obj!r} - {obj!r}"
        count = inputs.number(state.fresh, -MAX_OBJECT, MAX_OBJECT, origin, name, obj.age)
    size = count * extent.unit
    is_data = extent.sizing != Sizing.CAPACITY and extent.pointer.type.target in BYTES
    obj.is_counted = extent.is_believed and is_data
    state.journal.has_counted_fields |= obj.is_counted and extent.pointer.is_field
    obj.is_measured = obj.is_counted and extent.is_read
    if obj.is_counted and origin == Origin.PARAM:
        origin = count.symbols[0].origin = Origin.TEXT
        count.symbols[0].role = Role.EXTENT
        count.symbols[0].internal |= _is_foreign(obj)
    if extent.sizing == Sizing.CAPACITY:
        count.symbols[0].is_capacity = True
    place = Place(function.unit, function.name, extent.site)
    obj.sizing, obj.belief = extent.sizing, Belief(str(extent), place, extent.grounds)
    obj.stable = (obj.is_counted or obj.plain) and not extent.pointer.is_field
    obj.initial = Content(size, Fill(origin, obj.age))
    return bound._replace(obj=obj, offset=size) if isinstance(bound, Ptr) else bound
