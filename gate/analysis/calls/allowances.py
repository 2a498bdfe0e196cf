"""Which calls are worth following. The steps go to those that are given a buffer or input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.analysis.calls import reach
from gate.analysis.calls.recursion import Prepared
from gate.analysis.calls.unknown import Callee
from gate.analysis.memory import pairs
from gate.analysis.memory.state import State
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Obj, Ptr, Sizing, Storage, Value
from gate.domains.characters import NUL
from gate.domains.linear import Lin, Origin
from gate.ir import nodes as ir

# The steps that one call may take before it is given up, by what the callee is given.
SINK_STEPS = 3000  # an array to write to, and no size that fits it
MAIN_STEPS = 1500  # anything, in a small `main`, where all of memory is known
BUFFER_STEPS = 1000  # a buffer whose size is known, or input
CURSOR_STEPS = 400  # a struct whose cursor has moved, if the callee is small
STRING_STEPS = 160  # a string from the caller or a new block; or it may return a buffer
PLAIN_STEPS = 40  # nothing of the kind
CALLS = 2  # so many calls of a kind may take all their steps, and then more as the function goes on
TOKENS_PER_STEP = 3
WRAPPER_WEIGHT = 200
TINY_SITES = 4
SMALL_MAIN = 150  # sites


def deadline(batch: Sequence[Prepared], callee: Callee, depth: int) -> int:
    """By when the call must be done, or 0 not to follow it. `depth` is that of a recursion."""
    first, weight = batch[0][0], callee.weight or 0
    stack, budget, journal, answers = first.stack, first.budget, first.journal, first.answers
    wanted = max(_budget(state, callee, args) for state, args in batch) if depth < 2 else 0
    if journal.watched:
        return 0
    steps = wanted * (1 + depth)
    if journal.open_loops and wanted == SINK_STEPS:  # it would be followed in every pass
        steps = BUFFER_STEPS
    if stack.frame.calls:  # its caller keeps a third in hand
        steps = min(steps, (stack.frame.deadline - budget.steps) * 2 // 3)
    elif budget.overspent_in_callees >= CALLS * steps + STRING_STEPS:
        steps = 0
    parsing = wanted and budget.thorough and any(_moved_cursor(*each) for each in batch)
    if parsing and not stack.frame.calls:
        steps = max(steps, CURSOR_STEPS if weight <= WRAPPER_WEIGHT else PLAIN_STEPS)
    heavy = weight > (reach.MAX_WEIGHT if parsing else steps * TOKENS_PER_STEP)
    if not steps or heavy or (budget.given_up.get(callee.name, 0) >= steps and not parsing):
        budget.cut_short |= wanted >= BUFFER_STEPS and weight <= reach.MAX_WEIGHT
        return 0
    near = _worth_a_unit(stack, callee, batch[0][1], weight, wanted)
    return budget.steps + steps if near or answers.program.is_local(callee.name, callee.unit) else 0


def may_enter(stack: CallStack, callee: ir.Function, weight: int) -> bool:
    chain = [(frame.function, frame.weight) for frame in stack.frames[1:]]
    return reach.may_follow([*chain, (callee, weight)])


def _budget(state: State, callee: Callee, args: Sequence[Value]) -> int:
    site = callee.site
    if any(not fits for _, _, fits in _arrays_to_fill(state, callee, args)):
        return SINK_STEPS
    if state.stack.is_main and len(state.stack.frames[0].function.sites) <= SMALL_MAIN:
        return MAIN_STEPS
    given = zip(args, site.args, strict=True)
    if any(_is_array(state, value, expr) or _is_data(state, value) for value, expr in given):
        return BUFFER_STEPS
    objects = [value.obj for value in args if isinstance(value, Ptr) and value.obj]
    if callee.printed is not None and not any(obj.kind == Storage.STACK for obj in objects):
        return 0  # a log matters only if it is given a buffer
    if any(obj.kind == Storage.GLOBAL and _holds_data(state, obj, 1) for obj in state.memory):
        return BUFFER_STEPS
    if _forwards(state.stack, args):
        return 2 * STRING_STEPS
    strings = (
        (site.dest is not None and site.dest.type.target in ir.BYTES)
        or any(
            obj.is_sized and obj.kind not in (Storage.LITERAL, Storage.GLOBAL) for obj in objects
        )
        or any(s.character for value in args if isinstance(value, Lin) for s in value.symbols)
    )
    return STRING_STEPS if strings else PLAIN_STEPS


def oversold(state: State, callee: Callee, args: Sequence[Value]) -> list[Obj]:
    """The arrays that come with a capacity which they certainly lack."""
    arrays = _arrays_to_fill(state, callee, args)
    return [obj for obj, spare, _ in arrays if spare and not spare.terms and spare.const < 0]


def _arrays_to_fill(
    state: State, callee: Callee, args: Sequence[Value]
) -> Iterator[tuple[Obj, Lin | None, bool]]:
    """Each with the room beyond the size that is passed beside it, and whether that size fits."""
    params = callee.signature.params if callee.signature else ()
    for index, (param, value, expr) in enumerate(zip(params, args, callee.site.args, strict=False)):
        writable = param.type.target in ("char", "byte", "wide") and not param.type.target_const
        if writable and isinstance(value, Ptr) and value.obj and _is_array(state, value, expr):
            window, pair = value.window, pairs.for_parameter(params, index)
            end = window.start + window.size if window else state.content(value.obj).size
            size = args[pair[1]] if pair and pair[1] < len(args) else None
            spare = None
            if end and isinstance(size, Lin):
                spare = end - value.offset - size * param.type.target_size
            yield value.obj, spare, spare is not None and state.facts.proves(spare)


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
    if obj.plain or any(segment.mask != NUL for segment in content.segments):
        return True
    return any(_is_data(state, cell.value, depth) for cell in content.cells.values())


def _moved_cursor(state: State, args: Sequence[Value]) -> bool:
    """A struct with a buffer and its bound is passed on, after a field of it was written.

    The callee's first lines often read there, so they are run even if the rest is too long.
    """
    readers = [v.obj for v in args if isinstance(v, Ptr) and v.obj and v.obj.reader]
    return any(cell.written for obj in readers for cell in state.content(obj).cells.values())


def _worth_a_unit(
    stack: CallStack, callee: Callee, args: Sequence[Value], weight: int, steps: int
) -> bool:
    """Whether to read another file for it: it gets a buffer, is forwarded to, or may allocate."""
    if callee.signature and reach.handles_state(callee.signature) and not stack.is_main:
        return False
    result = callee.site.dest
    allocates = result is not None and result.type.target in ("char", "void", "wide")
    sized = any(isinstance(value, Lin) or not value.obj or value.obj.plain for value in args)
    given = steps >= BUFFER_STEPS or _forwards(stack, args)
    return given or (allocates and sized and weight <= WRAPPER_WEIGHT)


def _forwards(stack: CallStack, args: Sequence[Value]) -> bool:
    """The analysed function does little but pass its strings or constants on."""
    sites = len(stack.frames[0].function.sites)
    return sites <= TINY_SITES and all(
        isinstance(v, Lin) or not v.obj or v.obj.is_sized or 0 < v.obj.trusted <= reach.SMALL_STRUCT
        for v in args
    )
