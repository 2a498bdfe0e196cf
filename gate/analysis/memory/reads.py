"""Reads. A value comes from a cell, a table, the segments or the fill, and is kept as a cell."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.memory import dangling, elements, inputs, tables
from gate.analysis.memory.addresses import reinterpreted
from gate.analysis.memory.cells import apart, cell_apart, origin_within, put, settled
from gate.analysis.memory.integers import fit, type_range
from gate.analysis.memory.state import State
from gate.analysis.run.journal import Touch
from gate.analysis.values import NULL, Cell, Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains import segments
from gate.domains.characters import ANY, NUL, Character, Reading
from gate.domains.linear import ZERO, Lin, Origin, Role, Sym, constant
from gate.domains.segments import Profile
from gate.ir.nodes import BYTES, Type


def load(
    state: State, obj: Obj, offset: Lin, kind: Type, textual: bool, name: str
) -> list[tuple[State, Value]]:
    content = state.content(obj)
    cell = content.cells.get(offset)
    if cell is not None and cell.size == kind.size:
        return [(state, _read_as(state, cell, kind))]
    facts, end = state.facts, offset + kind.size
    covered = False
    for at, cell in content.cells.items():
        moving = at[0] != offset[0]
        if (cell.written or moving) and not cell_apart(facts, at, cell.size, offset, end):
            if moving and cell.size == kind.size and facts.equal(at, offset):
                return [(state, _read_as(state, cell, kind))]
            covered |= cell.written
    if covered and kind.kind == "pointer":
        state.dangling = dangling.left_in(state, obj)
    table = content.fill.table
    searched = textual and table and table.texts and not any(s.character for s in offset.symbols)
    outcomes = table and not (covered or searched) and tables.look_up(state, table, offset, kind)
    if outcomes:
        return list(outcomes)
    if textual:
        value: Value = _character(state, obj, offset, kind, name)
    else:
        value = _scalar(state, obj, offset, kind, covered, name)
    if isinstance(value, Ptr) and value.obj and obj.count is None:
        value.obj.loaded_at = value.obj.loaded_at or state.fresh.symbols.now()
        _note_loaded(obj, content, value.obj, value.valid)
        if kind.target in BYTES and value.obj.kind == Storage.OUTSIDE:
            value.obj.may_be_in = tuple([each for each in obj.once_held if each is not value.obj])
        if value.obj.unset is None and _may_be_blank(obj, content):
            value.obj.unset = Origin.LOST
    other = content.cells.get(offset)  # of another size, as in a union
    if (isinstance(value, Ptr) or value.terms) and not (other and other.written):
        put(state, obj, offset, Cell(kind.size, kind, value, False, textual))
    return [(state, value)]


def _note_loaded(holder: Obj, content: Content, held: Obj, valid: Lin) -> None:
    """What the function itself has stored, and lost track of, is not trusted as an input is.

    It may also be any pointer that a cell of that memory still holds.
    """
    flag = valid.symbol
    is_own = holder.kind in (Storage.STACK, Storage.HEAP) and held.unset != Origin.CONST
    if not (is_own and flag and flag.origin == Origin.LOST) or held.sizing == Sizing.EXACT:
        return
    flag.role, held.is_untracked = Role.NONE, True
    others = (cell.value.obj for cell in content.cells.values() if isinstance(cell.value, Ptr))
    blocks = [each for each in others if each and each.kind == Storage.HEAP]
    held.aliases = held.aliases or tuple(blocks[: limits.ALIASES])


def _may_be_blank(holder: Obj, content: Content) -> bool:
    """It is the function's own memory, and which parts of it were written is not known."""
    stood_for = holder.aliases if holder.kind == Storage.MERGED else (holder,)
    is_own = any(each.kind in (Storage.STACK, Storage.HEAP) for each in stood_for)
    is_blurred = content.fill.origin == Origin.LOST and not content.fill.table
    return holder.is_partly_set or (is_own and is_blurred)


def _read_as(state: State, cell: Cell, kind: Type) -> Value:
    """The bits of a floating value say nothing of an integer, nor the reverse."""
    if (cell.kind.kind == "float") != (kind.kind == "float"):
        return inputs.arbitrary(state.fresh, kind, Origin.LOST)
    return reinterpreted(state, cell.value, kind)


def _scalar(state: State, obj: Obj, offset: Lin, kind: Type, covered: bool, name: str) -> Value:
    facts, content = state.facts, state.content(obj)
    end = offset + kind.size
    near = [s for s in content.segments if not apart(facts, offset, end, s.lo, s.hi)]
    if not near and not covered:
        if obj.count is not None and kind.kind == "pointer":
            return inputs.argument(state, obj, offset, kind, name)
        fill, key = content.fill, inputs.read_key(offset, kind)
        is_new = fill.blocks and key not in fill.read
        if block := elements.block_at(state, fill, offset, kind, name) if is_new else None:
            fill.read[key] = block
        value = inputs.read(state.fresh, fill, offset, kind, name)
        _note_holder(state, obj, value, kind)
        return reinterpreted(state, value, kind)
    seen = segments.profile(facts, tuple(near), offset, end) or _read_in_parts(state, obj, end)
    if seen and seen.mask == NUL:
        return NULL if kind.kind == "pointer" else ZERO
    origin = Origin.LOST if covered else origin_within(state, content, offset, end)
    if seen and seen.free == ANY and not covered:
        origin = seen.origin
    value = state.fresh.once(
        (obj, offset, kind, origin), lambda: inputs.arbitrary(state.fresh, kind, origin, name)
    )
    if isinstance(value, Lin):
        value.symbols[0].is_data = origin == Origin.TEXT
        _note_bytes(state, obj, value.symbols[0])
    return value


def _read_in_parts(state: State, obj: Obj, end: Lin) -> Profile | None:
    """Input has filled it up to there, though which read gave a certain byte is not known."""
    known = state.content(obj).segments
    is_input = len(known) > 1 and all(s.free == ANY and s.origin == Origin.INPUT for s in known)
    return segments.profile(state.facts, known, ZERO, end) if is_input else None


def _note_bytes(state: State, obj: Obj, number: Sym) -> None:
    """It is read from raw bytes: a caller's, a copy of those, or what a call has received."""
    sources = (copy.source for copy in state.copies if copy.target is obj)
    holder = next(sources, obj)
    is_given = holder.kind == Storage.OUTSIDE and holder.sizing == Sizing.STRING
    is_received = number.origin == Origin.UNKNOWN and obj.received is state.content(obj).fill
    number.read_from = holder if is_given else obj if is_received else None


def _note_holder(state: State, obj: Obj, value: Value, kind: Type) -> None:
    """What an input is read from says who chose it."""
    if isinstance(value, Lin):
        value.symbols[0].is_data = obj.is_counted
        _note_bytes(state, obj, value.symbols[0])
        value.symbols[0].internal |= kind.kind == "float" and (
            obj.internal or obj.kind == Storage.GLOBAL
        )
        if obj.source and state.content(obj).size == constant(kind.size):
            state.journal.statics[value.symbols[0]] = obj.source
    elif held := value.obj:
        held.stable |= state.answers.is_trial and obj.stable and obj.kind == Storage.OUTSIDE
        obj.reader |= held.sizing in (Sizing.LENGTH, Sizing.END)
        is_struct = obj.trusted > kind.size
        private = state.stack.frames[0].function.static and is_struct
        held.internal = obj.internal or obj.kind == Storage.GLOBAL or private
        is_kept = held.internal or (held.belief is not None and is_struct)
        for symbol in held.initial.size.symbols if held.initial.size and is_kept else ():
            symbol.internal = True


def _character(state: State, obj: Obj, offset: Lin, kind: Type, name: str) -> Lin:
    facts, unit = state.facts, kind.size
    known, end = settled(state, obj), offset + unit
    state.journal.touched.append(Touch(obj, offset, end, False))
    if text := segments.text_at(facts, known, offset, end, unit):
        return fit(state, constant(text[0]), kind)
    seen = segments.profile(facts, known, offset, end, unit) or _read_in_parts(state, obj, end)
    if seen is None:
        origin = origin_within(state, state.content(obj), offset, end)
        seen = Profile(ANY, ANY, origin)
        if obj.sizing == Sizing.STRING and any(
            s.mask == NUL and s.lo.terms == s.hi.terms for s in known
        ):
            seen = Profile(ANY, ANY ^ NUL, max([s.origin for s in known], default=origin))
    if seen.mask.bit_count() == 1:
        return fit(state, constant(seen.mask.bit_length() - 1), kind)

    def make() -> Lin:
        origin = Origin.TEXT if seen.origin == Origin.PARAM and obj.plain else seen.origin
        is_string = obj.plain or obj.textual or obj.is_sought
        if origin == Origin.TEXT and obj.sizing == Sizing.STRING and not is_string:
            origin = Origin.PARAM  # bytes that nothing treats as a string
        value = state.fresh.unknown(*type_range(kind), origin, name)
        symbol = value.symbols[0]
        Character(symbol, unit, Reading(obj, offset, known), seen.free).first = seen.mask
        symbol.is_data = obj.is_counted
        _note_bytes(state, obj, symbol)
        if not origin:
            symbol.control = max(offset.level, Origin.INPUT)
        return value

    value = state.fresh.once((obj, offset, known, seen, kind), make)
    facts.narrow(value.symbols[0].character, seen.mask)
    return value
