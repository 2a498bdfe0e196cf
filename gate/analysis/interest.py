"""Which calls are worth following. The steps go to those that are given a buffer or input."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import reach
from gate.analysis.state import Run, State
from gate.analysis.values import Obj, Ptr, Value
from gate.domains.characters import NUL
from gate.domains.linear import Lin, Origin
from gate.ir import nodes as ir

# The steps that one call may take before it is given up, by what the callee is given.
MAIN_STEPS = 2500  # anything, in a small `main`, where all of memory is known
BUFFER_STEPS = 1200  # a buffer whose size is known, or input
STRING_STEPS = 160  # a string from the caller or a new block; or it may return a buffer
PLAIN_STEPS = 40  # nothing of the kind
CALLS = 3  # so many calls of a kind may take all their steps, and then more as the function goes on
TOKENS_PER_STEP = 3
WRAPPER_WEIGHT = 200
TINY_SITES = 4
SMALL_MAIN = 150  # sites
_BYTES = ("char", "void", "byte", "wide")


def _is_data(state: State, value: Value, depth: int = 2) -> bool:
    if isinstance(value, Lin):
        return value.origin == Origin.INPUT
    obj = value.obj
    if obj is None or obj.constant:
        return False
    if value.window:
        return True
    if obj.sizing != "exact":
        return False
    size = state.content(obj).size
    pointed_to = depth < 2 and size is not None and (bool(size.terms) or size.const > 8)
    return pointed_to or (depth > 0 and _holds_data(state, obj, depth - 1))


def _holds_data(state: State, obj: Obj, depth: int) -> bool:
    content = state.content(obj)
    if obj.plain or any(segment.mask != NUL for segment in content.segments):
        return True
    return any(_is_data(state, cell.value, depth) for cell in content.cells.values())


def budget(state: State, args: Sequence[Value], site: ir.Call, printing: bool) -> int:
    """A function that is `printing`, as a log does, matters only if it is given a buffer."""
    small_main = state.run.is_main and len(state.run.frames[0].function.sites) <= SMALL_MAIN
    strings = site.dest is not None and site.dest.type.target in _BYTES
    for value, expr in zip(args, site.args, strict=True):
        obj = value.obj if isinstance(value, Ptr) else None
        array = obj and obj.sizing == "exact" and not obj.constant and _is_array(state, obj, expr)
        if array or _is_data(state, value):
            return MAIN_STEPS if small_main else BUFFER_STEPS
        strings |= isinstance(value, Lin) and any(symbol.character for symbol in value.symbols)
        strings |= obj is not None and obj.sizing != "" and obj.kind not in ("literal", "global")
    if printing and not any(isinstance(v, Ptr) and v.obj and v.obj.kind == "stack" for v in args):
        return BUFFER_STEPS if small_main else 0
    if small_main:
        return MAIN_STEPS
    if any(obj.kind == "global" and _holds_data(state, obj, 1) for obj in state.memory):
        return BUFFER_STEPS
    tiny = _forwards(state.run, args)
    return 2 * STRING_STEPS if tiny else STRING_STEPS if strings else PLAIN_STEPS


def _is_array(state: State, obj: Obj, expr: ir.Expr) -> bool:
    size = state.content(obj).size
    return size is not None and (bool(size.terms) or size.const > expr.type.target_size)


def worth_a_unit(run: Run, args: Sequence[Value], site: ir.Call, weight: int, steps: int) -> bool:
    """Whether to read another file for it: it gets a buffer, is forwarded to, or may allocate."""
    allocates = site.dest is not None and site.dest.type.target in ("char", "void", "wide")
    sized = any(isinstance(value, Lin) or not value.obj or value.obj.plain for value in args)
    given = steps >= BUFFER_STEPS or _forwards(run, args)
    return given or (allocates and sized and weight <= WRAPPER_WEIGHT)


def _forwards(run: Run, args: Sequence[Value]) -> bool:
    """The analysed function does little but pass its strings or constants on."""
    sites = len(run.frames[0].function.sites)
    return sites <= TINY_SITES and all(
        isinstance(v, Lin) or not v.obj or v.obj.sizing or 0 < v.obj.trusted <= reach.SMALL_STRUCT
        for v in args
    )


def deadline(run: Run, name: str, weight: int, steps: int) -> int | None:
    """By when the call must be done, if it is to be followed. Its caller keeps a third in hand."""
    steps *= run.scale
    if run.frame.calls:
        steps = min(steps, (run.frame.deadline - run.steps) * 2 // 3)
    elif run.lent >= CALLS * steps + STRING_STEPS:
        return None
    if (
        weight > min(steps * TOKENS_PER_STEP, reach.MAX_WEIGHT)
        or run.given_up.get(name, 0) >= steps
    ):
        return None
    return run.steps + steps


def may_enter(run: Run, callee: ir.Function, weight: int) -> bool:
    chain = [(frame.function, frame.weight) for frame in run.frames[1:]]
    return reach.may_follow([*chain, (callee, weight)])
