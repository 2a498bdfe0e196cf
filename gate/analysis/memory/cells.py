"""What objects hold, and writes to them. Scalars are cells, and characters segments as well."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from gate.analysis import limits
from gate.analysis.memory import dangling, tables
from gate.analysis.memory.state import State
from gate.analysis.run.journal import Touch
from gate.analysis.values import Cell, Content, Copied, Obj, Ptr, Storage, Value
from gate.domains import segments
from gate.domains.characters import ANY, NUL, mask_of
from gate.domains.facts import Facts
from gate.domains.linear import Lin, Origin, constant
from gate.domains.segments import Profile, Segment, Segments
from gate.ir.nodes import BYTES, Type

_NAMELESS = (Storage.HEAP, Storage.MERGED, Storage.ARGUMENTS)  # only a pointer leads to these


def apart(facts: Facts, lo: Lin, hi: Lin, start: Lin, end: Lin) -> bool:
    return facts.at_most(hi, start) or facts.at_most(end, lo)


def cell_apart(facts: Facts, at: Lin, size: int, lo: Lin, hi: Lin) -> bool:
    if at[0] == lo[0] == hi[0]:
        return hi[1] <= at[1] or at[1] + size <= lo[1]
    if apart(facts, lo, hi, at, at + size):
        return True
    stride, length = (at - lo).stride, hi - lo
    if length.terms or stride < 2:
        return False
    return length.const <= (at.const - lo.const) % stride <= stride - size


def profile_of(facts: Facts, value: Lin, unit: int) -> Profile:
    """What a stored number may be as a character, and how much of that its origin chooses."""
    mask = facts.mask(value, unit)
    if not value.terms or mask.bit_count() == 1:
        return Profile(mask, 0, Origin.CONST)
    character = value.terms[0][0].character
    if character and len(value.terms) == 1 and value.symbol:
        return Profile(mask, mask & character.free, value.origin)
    return Profile(mask, mask if value.origin else 0, value.level)


def settled(state: State, obj: Obj) -> Segments:
    """The object's segments, with what is by now known of its single characters."""
    content = state.content(obj)
    known = content.segments
    for at, cell in content.cells.items():
        if cell.textual and isinstance(cell.value, Lin):
            known = _with_character(state.facts, known, at, cell, cell.value)
    if known is not content.segments:
        _set_segments(state, obj, content, known, ())
    return state.content(obj).segments


def _with_character(facts: Facts, known: Segments, at: Lin, cell: Cell, value: Lin) -> Segments:
    seen = profile_of(facts, value, cell.size)
    end = at + cell.size
    if not cell.written:
        character = value.terms[0][0].character if value.terms else None
        if character and seen.mask | character.first == seen.mask:
            return known
    segment = segments.spanning(at, end, seen, cell.size)
    if segment in known:
        return known
    same = [s for s in known if s.lo == at and s.hi == end]
    if any(not s.mask & ~seen.mask for s in same):
        return known
    return (*[s for s in known if s not in same or seen.mask & ~s.mask], segment)


def _set_segments(
    state: State, obj: Obj, content: Content, known: Segments, new: Iterable[Segment]
) -> None:
    new = tuple(new)
    if len(known) + len(new) > segments.MAX_SEGMENTS // 2:
        known = tuple([s for s in known if not state.facts.at_most(s.hi, s.lo)])
    result, dropped = segments.added(known, new)
    fill = state.fresh.fill(Origin.LOST) if dropped else content.fill
    state.memory[obj] = content._replace(segments=result, fill=fill)


def describe(state: State, obj: Obj, new: Iterable[Segment]) -> None:
    """Add to what is known of the object's characters."""
    content = state.content(obj)
    _set_segments(state, obj, content, content.segments, new)


def origin_within(state: State, content: Content, lo: Lin, hi: Lin) -> Origin:
    """Who chose the bytes of a range that nothing describes as a whole."""
    facts = state.facts
    origin = content.fill.origin
    for segment in content.segments:
        if not apart(facts, lo, hi, segment.lo, segment.hi):
            excluded = (ANY ^ (segment.free | NUL)).bit_count()
            was_searched = excluded == 1 and segment.origin == origin == Origin.TEXT  # in vain
            whole = not excluded or was_searched or segment.mask == NUL
            origin = max(origin, segment.origin if whole else Origin.LOST)
    return origin or Origin.LOST


def put(state: State, obj: Obj, offset: Lin, cell: Cell) -> None:
    content = state.content(obj)
    cells = {**content.cells, offset: cell}
    state.memory[obj] = content._replace(cells=cells)
    if len(cells) > limits.MOVING_CELLS:
        moving = [at for at, c in cells.items() if at.terms or c.textual]
        if len(moving) > limits.MOVING_CELLS:
            drop_cells(state, obj, moving[:1])
        elif len(cells) > limits.CELLS:
            drop_cells(state, obj, [next(iter(cells))])


def keep(state: State, obj: Obj, offset: Lin, kind: Type, value: Value) -> None:
    """Hold on to a value that is known to be there, whatever becomes of the fill."""
    if offset not in state.content(obj).cells:
        put(state, obj, offset, Cell(kind.size, kind, value, False))


def drop_cells(state: State, obj: Obj, offsets: Sequence[Lin]) -> None:
    """Forget the exact values, keeping what the segments can say of them."""
    if any(state.content(obj).cells[at].textual for at in offsets):
        settled(state, obj)
    content = state.content(obj)
    cells, fill = dict(content.cells), content.fill
    gone = [cells.pop(at) for at in offsets]
    if any(
        cell.written and (not cell.textual or fill.table or fill.read or fill.blocks)
        for cell in gone
    ):
        exact = all(cell.textual for cell in gone)
        fill = state.fresh.fill(fill.origin if exact else Origin.LOST, fill.bare and exact)
    state.memory[obj] = content._replace(cells=cells, fill=fill)
    for cell in gone:
        escape(state, cell.value)


def escape(state: State, value: Value) -> None:
    """Unknown code may from now on reach what the value points to."""
    obj = value.obj if isinstance(value, Ptr) else None
    if obj is not None and obj.kind == Storage.OUTSIDE:
        state.journal.handed.add(obj)
    if (
        obj is None
        or obj.kind not in (Storage.STACK, Storage.HEAP, Storage.MERGED)
        or state.content(obj).escaped
    ):
        return
    state.update(obj, escaped=True)
    for cell in state.content(obj).cells.values():
        escape(state, cell.value)
    for alias in obj.aliases:
        if alias in state.memory:
            escape(state, Ptr(alias))


def _clear(state: State, obj: Obj, target: Ptr, size: Lin, written: Profile | None) -> None:
    """Forget what the range held. A write into an array is taken to stay inside it."""
    facts, content, window = state.facts, state.content(obj), target.window
    lo, hi = target.offset, target.offset + size
    while window and window.parent:
        window = window.parent
    bounds = (window.start, window.start + window.size) if window and not window.start[0] else None
    if bounds and facts.at_most(bounds[1] + 1, hi):
        bounds = None
    hit = [
        at for at, cell in content.cells.items()
        if not (bounds and cell_apart(facts, at, cell.size, *bounds))
        and not cell_apart(facts, at, cell.size, lo, hi)
    ]  # fmt: skip
    partly = [
        at for at in hit
        if not (facts.at_most(lo, at) and facts.at_most(at + content.cells[at].size, hi))
    ]  # fmt: skip
    if partly:
        drop_cells(state, obj, partly)
        content = state.content(obj)
    if hit or content.segments:
        cells = {at: cell for at, cell in content.cells.items() if at not in hit}
        far = [s for s in content.segments if bounds and apart(facts, s.lo, s.hi, *bounds)]
        near = tuple([s for s in content.segments if s not in far])
        known = (*far, *segments.without(facts, near, lo, hi, written))
        state.memory[obj] = content = content._replace(cells=cells, segments=known)
        if len(known) > segments.MAX_SEGMENTS:
            _set_segments(state, obj, content, known, ())


def _clear_all(state: State, target: Ptr, size: Lin, written: Profile | None = None) -> Obj:
    obj = target.obj
    assert obj is not None
    state.journal.touched.append(Touch(obj, target.offset, target.offset + size, True))
    note_write(state, obj)
    _clear(state, obj, target, size, written)
    end = target.offset + size
    if not all(state.facts.at_most(end, each.at) for each in state.terminators if each.obj is obj):
        state.forget_terminators(obj)
    if state.copies:
        state.copies = tuple([c for c in state.copies if _outlives(state, c, target, size)])
    for alias in obj.aliases:
        if not alias.constant and (
            alias in state.memory or alias.kind in (Storage.OUTSIDE, Storage.GLOBAL)
        ):
            _clear(state, alias, target, size, None)
            state.update(alias, fill=state.fresh.fill(Origin.LOST))
    blur_former_targets(state, obj)
    return obj


def note_held(holder: Obj, content: Content) -> None:
    """The function's own memory is about to be forgotten, and may well keep its pointers."""
    if holder.kind in (Storage.STACK, Storage.HEAP):
        pointers = (cell for cell in content.cells.values() if cell.kind.target in BYTES)
        held = (cell.value.obj for cell in pointers if isinstance(cell.value, Ptr))
        buffers = [obj for obj in held if obj and not obj.constant]
        holder.once_held = tuple(dict.fromkeys([*holder.once_held, *buffers]))


def blur_former_targets(state: State, written: Obj) -> None:
    """A write through a pointer that was read from such memory may go anywhere in those."""
    for obj in written.may_be_in:
        if obj in state.memory or obj.kind in (Storage.OUTSIDE, Storage.GLOBAL):
            state.forget_terminators(obj)
            state.update(obj, cells={}, segments=(), fill=state.fresh.fill(Origin.LOST))


def note_write(state: State, obj: Obj) -> None:
    if obj.kind == Storage.STACK:
        obj.written_at |= {(*state.stack.frame.calls, state.stack.place)[0]}


def _outlives(state: State, copy: Copied, target: Ptr, size: Lin) -> bool:
    """Whether a write leaves both sides of the copy alone."""
    assert target.obj is not None
    lo, hi = target.offset, target.offset + size
    return all(
        apart(state.facts, lo, hi, at, at + copy.size)
        if obj is target.obj
        else not (obj.aliases and target.obj.aliases)
        for obj, at in ((copy.target, copy.to), (copy.source, copy.start))
    )


def overwrite(state: State, target: Ptr, size: Lin, written: Profile | None = None) -> None:
    """Start a write of a range. The caller describes it, and `cover` marks what is left."""
    obj = _clear_all(state, target, size, written)
    fill = state.content(obj).fill
    if fill.table or fill.blocks:
        state.update(obj, fill=state.fresh.fill(fill.origin, fill.bare))


def store(state: State, target: Ptr, kind: Type, value: Value, textual: bool) -> None:
    size, obj = kind.size, target.obj
    assert obj is not None
    if textual and isinstance(value, Lin):
        value = state.facts.simplify(value)
        if not value.terms:
            written = Profile(mask_of([value.const], size), 0, Origin.CONST)
            overwrite(state, target, constant(size), written)
            text = [value.const % (1 << 8 * size)]
            padded = _with_padding(state, obj, target.offset, size) if text == [0] else []
            describe(state, obj, [*segments.literal(target.offset, text, size), *padded])
            return
    _clear_all(state, target, constant(size))
    put(state, obj, target.offset, Cell(size, kind, value, True, textual))
    if obj.kind in (Storage.OUTSIDE, Storage.GLOBAL) or state.content(obj).escaped:
        escape(state, value)


def _with_padding(state: State, obj: Obj, at: Lin, size: int) -> list[Segment]:
    """A NUL at the end of padding that may be empty, as after strncpy, makes one run with it."""
    runs = [s for s in state.content(obj).segments if s.mask == NUL and s.hi == at + size]
    unordered = [s for s in runs if not state.facts.at_most(s.lo, at)]
    return [segments.zeros(state.facts.least(at, s.lo), s.hi) for s in unordered[:1]]


def cover(state: State, obj: Obj, lo: Lin, hi: Lin, origin: Origin) -> None:
    """Mark whatever of a written range has no description as arbitrary bytes of that origin."""
    content = state.content(obj)
    if not origin and not content.fill.origin:
        return
    reached, _ = segments.reach(state.facts, content.segments, lo, 1, hi)
    if not state.facts.at_most(hi, reached):
        describe(state, obj, [Segment(reached, hi, ANY, ANY, origin or Origin.LOST)])


def transfer(state: State, obj: Obj, to: Lin, source: Content, start: Lin, size: Lin) -> None:
    """The range at `to`, just overwritten, holds what `source` had at `start`."""
    facts, shift, end = state.facts, to - start, start + size
    describe(
        state, obj, [s.shifted(shift) for s in segments.within(facts, source.segments, start, end)]
    )
    origin = source.fill.origin
    for at, cell in {**_initial_cells(state, source), **source.cells}.items():
        if facts.at_most(start, at) and facts.at_most(at + cell.size, end):
            if not cell.textual:
                put(state, obj, at + shift, cell._replace(written=True))
                if obj.kind != Storage.STACK:
                    escape(state, cell.value)
        elif cell.written and not cell.textual and not apart(facts, start, end, at, at + cell.size):
            origin = Origin.LOST
    cover(state, obj, to, to + size, origin)


def _initial_cells(state: State, content: Content) -> dict[Lin, Cell]:
    """What a short initialiser stored, where nothing has been written since."""
    written = [(at, cell.size) for at, cell in content.cells.items() if cell.written]
    return {
        at: Cell(kind.size, kind, value, False)
        for at, kind, value in tables.items(state, content.fill.table)
        if all(cell_apart(state.facts, *cell, at, at + kind.size) for cell in written)
    }


def collect(state: State) -> None:
    """Forget the blocks that nothing points to any more, so that merges stay cheap."""
    loose = {obj for obj in state.memory if obj.kind in _NAMELESS}
    if len(loose) < 3:
        return
    state.dangling = dangling.left_in(state)
    values = [
        value for registers in (*state.callers, state.registers) for value in registers.values()
    ]
    values += [each.result for each in state.recalled if each.result is not None]
    for obj, content in state.memory.items():
        if obj not in loose:
            values += [cell.value for cell in content.cells.values()]
    for value in values:
        if isinstance(value, Ptr) and value.obj in loose:
            loose.remove(value.obj)
            values += [cell.value for cell in state.memory[value.obj].cells.values()]
    for obj in loose:
        if obj.resource != "Descriptor" and obj.address is None:
            del state.memory[obj]
