"""A call that is given a buffer and a size, and gives a number, may say how much it has filled.

    n = receive(c, buf, sizeof buf);     if `n` is used as an offset in `buf`, it may be that size

What it has put there may be any bytes. This is only noted for the evidence: nothing is assumed.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from gate.analysis.calls.callee import Prepared
from gate.analysis.memory.state import State
from gate.analysis.values import Filled, Ptr, Storage, Value
from gate.domains.linear import Lin, Origin, unwrapped
from gate.ir import nodes as ir


def note(state: State, site: ir.Call, batch: Sequence[Prepared], result: Value, since: int) -> None:
    """In a state after the call. The innermost call that made the number counts."""
    args = batch[0][1]
    if not isinstance(result, Lin) or any(others != args for _, others in batch):
        return  # their states share the number
    filled, count = _filled(state, site, args), unwrapped(result).symbol
    if filled is None:
        return
    if filled.is_raw and filled.buffer.kind in (Storage.STACK, Storage.HEAP):
        filled.buffer.received = state.content(filled.buffer).fill
    if count is not None and count >= since and count.level >= Origin.UNKNOWN:
        count.filled = count.filled or filled


def _filled(state: State, site: ir.Call, args: Sequence[Value]) -> Filled | None:
    signature = state.stack.frame.function.callees.get(ir.function_named(site.target))
    is_declared = not ir.function_named(site.target) or bool(signature and signature.params)
    for (expr, buffer), (_, size) in pairwise(zip(site.args, args, strict=True)):
        is_writable = expr.type.target in ir.BYTES and not expr.type.target_const
        if is_writable and isinstance(buffer, Ptr) and buffer.obj and isinstance(size, Lin):
            return Filled(buffer.obj, size, is_declared and expr.type.target != "char")
    return None
