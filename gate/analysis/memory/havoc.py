"""What code that is not analysed may do to memory."""

from __future__ import annotations

from gate.analysis.memory import cells, dangling, inputs
from gate.analysis.memory.state import State
from gate.analysis.values import Content, Obj, Ptr, Sizing, Storage, Value, Window
from gate.domains.characters import ANY, NONZERO
from gate.domains.linear import ONE, Origin, constant
from gate.domains.segments import Segment
from gate.ir.nodes import Type


def is_raw(segment: Segment) -> bool:
    """Input as it came, of a length that it chose if it has no NUL."""
    whole = segment.free == ANY or (segment.free == NONZERO and bool(segment.hi.terms))
    return whole and segment.origin == Origin.INPUT


def run_unknown_code(state: State) -> None:
    """It may write every global, all outside memory, and whatever has escaped."""
    state.epoch, state.copies = state.fresh.once("epoch", state.fresh.symbols.now), ()
    for obj, content in list(state.memory.items()):
        if obj.stable:
            continue
        is_shared = obj.kind in (Storage.OUTSIDE, Storage.GLOBAL)
        if is_shared and content.live == ONE:
            del state.memory[obj]
            state.forget_terminators(obj)
        elif is_shared or content.escaped:
            _forget(state, obj, content)
        else:
            for window in content.exposed:
                _forget_array(state, obj, window)


def _forget_array(state: State, obj: Obj, window: Window) -> None:
    cells.overwrite(state, Ptr(obj, window.start), constant(window.size))
    cells.cover(state, obj, window.start, window.start + window.size, Origin.UNKNOWN)


def return_again(state: State) -> State:
    """After `setjmp`, any code that follows it may have run."""
    run_unknown_code(state)
    for obj, content in list(state.memory.items()):
        if obj.kind in (Storage.STACK, Storage.HEAP, Storage.MERGED) and not obj.constant:
            _forget(state, obj, content)
    return state


def _forget(state: State, obj: Obj, content: Content) -> None:
    state.copies, state.dangling = (), dangling.left_in(state, obj)
    state.forget_terminators(obj)
    cells.note_held(obj, content)
    cells.blur_former_targets(state, obj)
    if obj.sizing == Sizing.STRING and content.size is not None:
        fresh = state.fresh.once(
            ("text", obj),
            lambda: inputs.text_content(
                state.fresh, obj.name, Origin.UNKNOWN, obj.unit, state.fresh.symbols.now(), True
            ),
        )
        state.memory[obj] = content._replace(
            size=fresh.size, fill=fresh.fill, cells={}, segments=fresh.segments
        )
    else:
        fill = state.fresh.once(("fill", obj), lambda: state.fresh.fill(Origin.UNKNOWN))
        state.memory[obj] = content._replace(cells={}, segments=(), fill=fill)


def hand_over(state: State, value: Value, writable: bool = True, keeps: bool = True) -> None:
    """Unknown code gets the pointer: it may write the array or object, and all that it reaches."""
    obj = value.obj if isinstance(value, Ptr) else None
    if obj is None or obj.constant or obj.count is not None:
        return
    assert isinstance(value, Ptr)
    content, window = state.content(obj), value.window
    if writable:
        cells.note_write(state, obj)
    if writable and obj.kind == Storage.OUTSIDE:
        state.journal.handed.add(obj)
    if window is not None:
        if writable:
            _forget_array(state, obj, window)
        if writable and keeps and window not in content.exposed:
            state.update(obj, exposed=(*content.exposed, window))
        return
    inner = [(c.value, c.kind) for c in content.cells.values() if isinstance(c.value, Ptr)]
    if writable:
        for target in (obj, *[a for a in obj.aliases if a in state.memory and not a.constant]):
            _forget(state, target, state.content(target))
        if keeps:
            cells.escape(state, value)
    for pointer, kind in inner:
        private = pointer.obj and pointer.obj.kind in (Storage.STACK, Storage.HEAP, Storage.MERGED)
        is_lent = obj.kind != Storage.OUTSIDE and _is_callers_buffer(pointer, kind)
        if private and pointer.obj and not state.content(pointer.obj).escaped:
            cells.escape(state, pointer)
            hand_over(state, pointer)
        elif is_lent or (state.answers.is_trial and _is_outside_struct(state, pointer)):
            hand_over(state, pointer)


def _is_callers_buffer(pointer: Ptr, kind: Type) -> bool:
    """Unknown code leaves one alone unless it is handed it, be it inside a struct."""
    obj = pointer.obj
    return obj is not None and obj.is_parameter and not (obj.trusted or kind.target_const)


def note_blank(state: State, value: Value) -> None:
    """A callee of the program is about to get it, and may leave a blank variable blank."""
    if isinstance(value, Ptr) and value.obj is not None:
        content = state.content(value.obj)
        is_untouched = not (content.fill.origin or content.segments or content.cells)
        value.obj.is_partly_set |= is_untouched


def _is_outside_struct(state: State, pointer: Ptr) -> bool:
    """One of which something is known. A trial forgets it only where unknown code can reach it."""
    obj = pointer.obj
    is_struct = obj is not None and obj.kind == Storage.OUTSIDE and obj.trusted > 0
    return is_struct and obj in state.memory and bool(state.memory[obj].cells)
