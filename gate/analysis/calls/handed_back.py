"""A call that gives back raw bytes and one size gives a counted buffer.

    const uint8_t *p = peek(c, &n);     `p` is taken to hold `n` bytes,
    load(c, &data, &size);              and `data` to hold `size`

Like any extent this proves nothing. It is not made of text, which has a NUL, nor of what may be a
piece of a buffer that the call is given, since there is more behind that.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gate.analysis.extents.roots import nodes
from gate.analysis.memory import buffers, reads
from gate.analysis.memory.state import State
from gate.analysis.values import NULL, Belief, Grounds, Ptr, Storage, Value
from gate.domains.linear import ZERO, Lin, Origin
from gate.ir import nodes as ir


class Outputs(NamedTuple):
    """The variables that a call fills in. None stands for its result."""

    buffer: ir.Local | None
    size: ir.Local | None


def outputs(state: State, site: ir.Call, args: Sequence[Value]) -> Outputs | None:
    """Before the call."""
    if not any(type(ir.uncast(arg)) is ir.Local for arg in site.args):
        return None
    if any(arg.type.target in ("byte", "void") for arg in site.args):
        return None
    variables = _variables(state)
    given = {ir.uncast(arg): value for arg, value in zip(site.args, args, strict=True)}
    kinds: dict[ir.Local | None, ir.Type] = {
        arg: variables[arg.name]
        for arg in given
        if isinstance(arg, ir.Local) and arg.name in variables
    }
    counts = [each for each, kind in kinds.items() if _is_count(kind)]
    if site.dest is not None:
        kinds[None] = site.dest.type
    if not counts and site.dest is not None and _is_size(state, site.dest.type):
        counts = [None]
    raw = [each for each, kind in kinds.items() if kind.target in ("byte", "void")]
    if len(raw) != 1 or len(counts) != 1 or _takes_bytes_for_structs(state):
        return None
    return Outputs(raw[0], counts[0]) if raw[0] is None or _is_blank(state, given[raw[0]]) else None


def count(state: State, outputs: Outputs, result: Value | None, since: int) -> None:
    """After the call, which was made at the time `since`."""
    buffer, size = (_value(state, each) if each else result for each in outputs)
    obj = buffer.obj if isinstance(buffer, Ptr) and buffer.offset == ZERO else None
    if obj is None or obj.kind != Storage.OUTSIDE or obj.age < since or obj in state.memory:
        return
    if obj.belief or obj.plain or not isinstance(size, Lin) or size.origin != Origin.UNKNOWN:
        return
    words = f"`{state.stack.written().code}` is taken to give a buffer and its length"
    buffers.count_result(state, obj, size, Belief(words, state.stack.place, Grounds.TYPED))


def _variables(state: State) -> dict[str, ir.Type]:
    """The scalars that are kept in memory, and that the function reads."""
    function = state.stack.frame.function
    key = "variables", function.unit, function.name
    if key not in state.answers.memo:
        steps = (step for block in function.blocks for step in block.instructions)
        loads = (step for step in steps if isinstance(step, ir.Load))
        state.answers.memo[key] = {
            load.address.name: load.dest.type
            for load in loads
            if isinstance(load.address, ir.Local)
        }
    variables: dict[str, ir.Type] = state.answers.memo[key]
    return variables


def _takes_bytes_for_structs(state: State) -> bool:
    """Then they are likely to be whole records, which the program itself has put there."""
    blocks = state.stack.frame.function.blocks
    steps = (step for block in blocks for step in block.instructions)
    casts = (node for step in steps for node in nodes(step) if isinstance(node, ir.Cast))
    return any((c.operand.type.target, c.type.target) == ("byte", "other") for c in casts)


def _is_count(kind: ir.Type) -> bool:
    return kind.kind == "int" and kind.size > 1


def _is_size(state: State, kind: ir.Type) -> bool:
    return kind.kind == "int" and kind.size == state.answers.platform.pointer


def _is_blank(state: State, variable: Value) -> bool:
    """It is no cursor that the call moves on."""
    if not isinstance(variable, Ptr) or variable.obj is None:
        return False
    content = state.content(variable.obj)
    held = content.cells.get(ZERO)
    return held.value == NULL if held else content.fill.origin == Origin.CONST


def _value(state: State, variable: ir.Local) -> Value | None:
    obj, kind = state.stack.frame.locals.get(variable.name), _variables(state)[variable.name]
    name = variable.name.partition("#")[0]
    return reads.load(state, obj, ZERO, kind, False, name)[0][1] if obj in state.memory else None
