"""Which calls are worth following. The steps go to those that are given a buffer or input."""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import reach
from gate.analysis.state import Run, State
from gate.analysis.values import Obj, Ptr, Value
from gate.domains.characters import NUL
from gate.domains.linear import Lin, Origin
from gate.ir import nodes as ir

# A call is followed until all callees together have taken this many steps. It is given:
BUFFER_STEPS = 1200  # a buffer whose size is known, or input
WRAPPER_STEPS = 400  # anything, if it is small and may return a buffer
STRING_STEPS = 200  # a string from the caller, or a new block
PLAIN_STEPS = 80  # nothing of the kind
TINY_WEIGHT = 40  # tokens; such a callee may go a little beyond
PLAIN_WEIGHT = 160
_BYTES = ("char", "void", "byte", "wide")


def _is_data(state: State, value: Value, depth: int = 2) -> bool:
    if isinstance(value, Lin):
        return value.origin == Origin.INPUT
    obj = value.obj
    if obj is None or obj.constant:
        return False
    if value.window:
        return True
    return obj.sizing == "exact" and depth > 0 and _holds_data(state, obj, depth - 1)


def _holds_data(state: State, obj: Obj, depth: int) -> bool:
    content = state.content(obj)
    if obj.plain or any(segment.mask != NUL for segment in content.segments):
        return True
    return any(_is_data(state, cell.value, depth) for cell in content.cells.values())


def budget(state: State, args: Sequence[Value], site: ir.Call, weight: int) -> int:
    if state.run.is_main:
        return BUFFER_STEPS
    strings = False
    for value, expr in zip(args, site.args, strict=True):
        obj = value.obj if isinstance(value, Ptr) else None
        array = obj and obj.sizing == "exact" and not obj.constant and _is_array(state, obj, expr)
        if array or _is_data(state, value):
            return BUFFER_STEPS
        strings |= (
            obj is not None and obj.sizing != "" and obj.kind in ("outside", "merged", "heap")
        )
    if any(obj.kind == "global" and _holds_data(state, obj, 1) for obj in state.memory):
        return BUFFER_STEPS
    if site.dest and site.dest.type.target in _BYTES and weight <= PLAIN_WEIGHT:
        return WRAPPER_STEPS
    if strings:
        return STRING_STEPS
    return PLAIN_STEPS if weight <= PLAIN_WEIGHT else 0


def _is_array(state: State, obj: Obj, expr: ir.Expr) -> bool:
    size = state.content(obj).size
    return size is not None and (bool(size.terms) or size.const > expr.type.target_size)


def chosen(run: Run, name: str, unit: str, weight: int, allowed: int) -> ir.Function | None:
    """The callee, if it is to be followed."""
    if weight > reach.BUFFER_WEIGHT or run.lent >= allowed + PLAIN_STEPS * (weight <= TINY_WEIGHT):
        return None
    callee = run.program.function(name, unit)
    return callee if callee is not None and may_enter(run, callee, weight) else None


def may_enter(run: Run, callee: ir.Function, weight: int) -> bool:
    chain = [(frame.function, frame.weight) for frame in run.frames[1:]]
    return reach.may_follow([*chain, (callee, weight)])
