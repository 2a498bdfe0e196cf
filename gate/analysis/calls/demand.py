"""How much a call must know of its callee. Reading and analysing every callee would take minutes.

A call that is given a buffer or data, whose result bounds something, or that frees, needs to know
all: the body if that is small, and else the summary. Any other call runs a body only if it is at
hand and short, and otherwise gets by with effects. The state decides which call is which, but for
the `routine` ones, which the text decides.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gate.analysis import limits, routine, sizes
from gate.analysis.calls.callee import Callee, Prepared
from gate.analysis.memory.state import State
from gate.analysis.values import Obj, Ptr, Sizing, Storage, Value
from gate.domains.characters import NUL
from gate.domains.linear import ZERO, Lin, Origin, constant
from gate.ir import nodes as ir


class Demand(NamedTuple):
    steps: int  # for which the body may be run; 0 if it is not
    wants_summary: bool  # where the body is not run, or does not finish


def of_call(batch: Sequence[Prepared], callee: Callee) -> Demand:
    first = batch[0][0]
    if first.journal.is_alone:
        return Demand(0, False)
    frees = _frees(batch, callee)
    if not frees and _is_routine(first, callee.site):
        return _of_routine_call(batch[0], callee)
    is_needed = frees or any(_is_needed(state, callee, args) for state, args in batch)
    has_summary = frees or callee.signature is None or sizes.has_summary(callee.signature)
    if is_needed or any(_is_all_known(state) for state, _ in batch):
        steps, is_near = limits.CALL_STEPS, frees or _may_leave_the_unit(first, callee)
    else:
        steps = max(_spare_steps(state, callee, args) for state, args in batch)
        is_near = _is_light(batch[0], callee) and _may_leave_the_unit(first, callee)
    is_near = is_near or first.answers.program.is_local(callee.name, callee.unit)
    if callee.signature and sizes.is_only_for_main(callee.signature, callee.weight or 0):
        is_near = frees or (_is_all_known(first) and not first.stack.frame.calls)
    is_short = _is_short(callee, steps)
    may_run = is_near and is_short and _is_affordable(first, callee, steps)
    is_allocator = _may_allocate(batch[0], callee) and any(isinstance(v, Lin) for v in batch[0][1])
    is_crowded_out = is_near and not may_run and _is_short(callee, min(steps, limits.PLAIN_STEPS))
    is_too_deep = is_crowded_out and _has_budget(first, steps) and _is_plain(callee)
    wants_summary = is_needed or is_allocator or is_too_deep
    return Demand(steps if may_run else 0, wants_summary and has_summary)


def _is_routine(state: State, site: ir.Call) -> bool:
    return not state.stack.frame.calls and state.answers.is_routine(site)


def _of_routine_call(first: Prepared, callee: Callee) -> Demand:
    state, args = first
    is_tiny = routine.is_run_in_routine(state.answers.program, callee.name, callee.unit)
    may_run = is_tiny and not _is_log(callee, args) and _has_budget(state, limits.PLAIN_STEPS)
    return Demand(limits.PLAIN_STEPS if may_run else 0, False)


def _is_short(callee: Callee, steps: int) -> bool:
    weight = callee.weight or 0
    return sizes.is_small(weight) and weight <= steps * limits.TOKENS_PER_STEP


def _is_affordable(state: State, callee: Callee, steps: int) -> bool:
    stack = state.stack
    is_shallow = stack.frame.depth + sizes.depth_of(callee.weight or 0) <= limits.BODIES_DEEP
    return _has_budget(state, steps) and (is_shallow or bool(stack.activations(callee.name)))


def _has_budget(state: State, steps: int) -> bool:
    """A function has one for bodies. Past it, summaries and effects say the same, coarsely."""
    spent = state.budget.overspent_in_callees
    return bool(state.stack.frame.calls) or spent < 2 * steps + limits.STRING_STEPS


def _is_plain(callee: Callee) -> bool:
    return callee.signature is None or sizes.is_run_for_needs(callee.signature)


def _may_leave_the_unit(state: State, callee: Callee) -> bool:
    on_state = callee.signature is not None and sizes.works_on_state(callee.signature)
    return not on_state or (state.stack.is_main and not state.stack.frame.calls)


def _frees(batch: Sequence[Prepared], callee: Callee) -> bool:
    """It may free an argument which the caller can still get at."""
    stack, program = batch[0][0].stack, batch[0][0].answers.program
    given = [
        position
        for position, expr in enumerate(callee.site.args)
        if expr.type.kind == "pointer"
        and (stack.frame.calls or _is_kept(expr, callee, stack.root))
        and any(_may_be_freed(args[position]) for _, args in batch)
    ]
    return bool(given) and not set(given).isdisjoint(program.frees(callee.name, callee.unit))


def _is_kept(expr: ir.Expr, callee: Callee, caller: ir.Function) -> bool:
    while isinstance(expr, ir.Cast):
        expr = expr.operand
    if not isinstance(expr, ir.Reg):
        return not isinstance(expr, ir.String | ir.Const)
    was_loaded = expr.name.startswith("%")
    return was_loaded or expr.name in callee.uses.live or expr in caller.signature.params


def _may_be_freed(value: Value) -> bool:
    return isinstance(value, Ptr) and value.obj is not None and not value.obj.constant


def gives_data(state: State, site: ir.Call, args: Sequence[Value]) -> bool:
    if _is_routine(state, site):
        return False
    given = zip(args, site.args, strict=True)
    return any(_is_array(state, value, expr) or _is_data(state, value) for value, expr in given)


def _is_needed(state: State, callee: Callee, args: Sequence[Value]) -> bool:
    frame = state.stack.frame
    if callee.uses.is_bound or (callee.uses.is_returned and frame.is_bound):
        return True
    if gives_data(state, callee.site, args) or any(_holds_blocks(state, arg) for arg in args):
        return True
    if _is_log(callee, args):
        return False
    if _may_write_a_literal(state, callee, args):
        return True
    if not state.stack.summarised and _has_data_in_globals(state):
        is_small = sizes.is_small(callee.weight or 0)
        return is_small or callee.signature is None or not callee.signature.params
    return (
        _moved_cursor(state, args) or _passes_any_text(state, args) or _only_forwards(state, args)
    )


def _may_write_a_literal(state: State, callee: Callee, args: Sequence[Value]) -> bool:
    """Much C leaves out `const`, so one that is written at the call counts only in its unit."""
    params = callee.signature.params if callee.signature else ()
    given = [
        ir.uncast(expr)
        for param, expr, value in zip(params, callee.site.args, args, strict=False)
        if isinstance(value, Ptr) and value.obj and value.obj.kind == Storage.LITERAL
        if param.type.target == "char" and not param.type.target_const
    ]
    is_hidden = any(not isinstance(expr, ir.String) for expr in given)
    return is_hidden or (bool(given) and state.answers.program.is_local(callee.name, callee.unit))


def _holds_blocks(state: State, value: Value) -> bool:
    """It is the caller's own, and leads to blocks that it has allocated, or is a list's head."""
    obj = value.obj if isinstance(value, Ptr) else None
    if obj is None or obj.kind not in (Storage.STACK, Storage.HEAP, Storage.MERGED):
        return False
    content = state.content(obj)
    values = (cell.value for cell in content.cells.values())
    held = [each.obj for each in values if isinstance(each, Ptr) and each.obj]
    if content.size == constant(state.answers.platform.pointer) and obj.kind == Storage.STACK:
        return any(each.resource == "Memory" or (each.trusted and each.age) for each in held)
    return any(
        each.resource == "Memory" for each in ([obj] if obj.kind == Storage.MERGED else held)
    )


def _has_data_in_globals(state: State) -> bool:
    return any(obj.kind == Storage.GLOBAL and _holds_data(state, obj, 1) for obj in state.memory)


def _is_log(callee: Callee, args: Sequence[Value]) -> bool:
    """A log matters only if it is given a buffer."""
    objects = [value.obj for value in args if isinstance(value, Ptr) and value.obj]
    return callee.printed is not None and not any(obj.kind == Storage.STACK for obj in objects)


def _is_all_known(state: State) -> bool:
    """Until unknown code runs, a short `main` knows all of memory, and any call may set some up."""
    is_short = len(state.stack.root.sites) <= limits.SHORT_MAIN
    return state.stack.is_main and is_short and not state.epoch


def _spare_steps(state: State, callee: Callee, args: Sequence[Value]) -> int:
    """For a call that may only tell something about a string, or about nothing."""
    if _is_log(callee, args):
        return 0
    dest = callee.site.dest
    objects = [value.obj for value in args if isinstance(value, Ptr) and value.obj]
    gives_text = dest is not None and dest.type.target in ir.BYTES
    takes_text = any(
        o.is_sized and o.kind not in (Storage.LITERAL, Storage.GLOBAL) for o in objects
    )
    numbers = [value for value in args if isinstance(value, Lin)]
    takes_character = any(symbol.character for value in numbers for symbol in value.symbols)
    return (
        limits.STRING_STEPS if gives_text or takes_text or takes_character else limits.PLAIN_STEPS
    )


def _is_light(first: Prepared, callee: Callee) -> bool:
    """A wrapper that may allocate is worth reading another file for."""
    return _may_allocate(first, callee) and (callee.weight or 0) <= limits.WRAPPER_WEIGHT


def _may_allocate(first: Prepared, callee: Callee) -> bool:
    """It gives a buffer for nothing but numbers and text."""
    result = callee.site.dest
    gives_buffer = result is not None and result.type.target in ("char", "void", "wide")
    return gives_buffer and all(isinstance(v, Lin) or not v.obj or v.obj.plain for v in first[1])


def _only_forwards(state: State, args: Sequence[Value]) -> bool:
    """The analysed function does little but pass its strings or constants on."""
    return len(state.stack.root.sites) <= limits.FORWARDER_SITES and all(
        isinstance(v, Lin)
        or not v.obj
        or v.obj.is_sized
        or 0 < v.obj.trusted <= limits.SMALL_STRUCT
        for v in args
    )


def _passes_any_text(state: State, args: Sequence[Value]) -> bool:
    """A function that nothing calls answers for any string in its parameters."""
    root, objects = state.stack.root, [value.obj for value in args if isinstance(value, Ptr)]
    has_text = any(obj and obj.is_parameter and obj.plain for obj in objects)
    return has_text and not state.answers.program.is_called(root.name, root.unit)


def _is_array(state: State, value: Value, expr: ir.Expr) -> bool:
    if not isinstance(value, Ptr) or value.obj is None or value.obj.constant:
        return False
    size = state.content(value.obj).size if value.obj.sizing == Sizing.EXACT else None
    return bool(value.window or (size and (size.terms or size.const > expr.type.target_size)))


def _is_data(state: State, value: Value, depth: int = 2) -> bool:
    if isinstance(value, Lin):
        return value.origin == Origin.INPUT
    obj = value.obj
    if obj is None or obj.constant:
        return False
    if value.window:
        return True
    if obj.sizing != Sizing.EXACT:
        return False
    size = state.content(obj).size
    pointed_to = depth < 2 and size is not None and (bool(size.terms) or size.const > 8)
    return pointed_to or (depth > 0 and _holds_data(state, obj, depth - 1))


def _holds_data(state: State, obj: Obj, depth: int) -> bool:
    content = state.content(obj)
    if obj.plain or any(s.mask != NUL and s.origin <= Origin.PARAM for s in content.segments):
        return True
    return any(_is_data(state, cell.value, depth) for cell in content.cells.values())


def _moved_cursor(state: State, args: Sequence[Value]) -> bool:
    """A struct with a buffer and its bound is passed on, after a field of it was written."""
    readers = [v.obj for v in args if isinstance(v, Ptr) and v.obj and v.obj.reader]
    return any(cell.written for obj in readers for cell in state.content(obj).cells.values())


def told(state: State, callee: Callee, args: Sequence[Value]) -> dict[Obj, int]:
    """The arrays that come with a size, in this call or on the way to it, and the bytes to spare.

    That is negative for one that certainly lacks the capacity which it is said to have.
    """
    earlier = state.stack.frame.told
    oversold = {obj: spare for obj, spare in earlier.items() if spare < 0}
    return {**earlier, **dict(_with_sizes(state, callee, args)), **oversold}


def _with_sizes(state: State, callee: Callee, args: Sequence[Value]) -> Iterator[tuple[Obj, int]]:
    given = enumerate(zip(args, callee.site.args, strict=True))
    arrays = {at: v for at, (v, e) in given if isinstance(v, Ptr) and _is_array(state, v, e)}
    function = state.answers.program.function(callee.name, callee.unit) if arrays else None
    for extent in state.answers.extents(function).of_parameters if function else ():
        pointer, bound = extent.pointer, extent.bound
        if int(bound.holder) >= len(args) or not extent.is_read:
            continue
        value, size = arrays.get(int(pointer.holder)), args[int(bound.holder)]
        if value is None or value.obj is None or not isinstance(size, Lin):
            continue
        window = value.window
        end = window.start + window.size if window else state.content(value.obj).size
        spare = end - value.offset - size * extent.unit if end else None
        if spare is None or spare.terms:
            continue
        is_size = extent.is_shown or bound.type.size == pointer.type.size
        is_oversold = spare.const < 0 and is_size and not pointer.type.target_const
        if is_oversold or (spare == ZERO and extent.is_believed):
            yield value.obj, spare.const
