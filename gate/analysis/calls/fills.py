"""A call that is given a buffer and a size, and gives a number, may say how much it has filled.

    n = receive(c, buf, sizeof buf);     if `n` is used as an offset in `buf`, it may be that size

This is only noted for the evidence. Nothing is assumed of the number.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from gate.analysis.calls.callee import Prepared
from gate.analysis.values import Filled, Ptr, Value
from gate.domains.linear import Lin, Origin, unwrapped
from gate.ir import nodes as ir


def note(site: ir.Call, batch: Sequence[Prepared], result: Value, since: int) -> None:
    """The innermost call that made the number counts."""
    count = unwrapped(result).symbol if isinstance(result, Lin) else None
    if count is None or count < since or count.filled or count.level < Origin.UNKNOWN:
        return
    state, args = batch[0]
    if any(others != args for _, others in batch):  # their states share the number
        return
    signature = state.stack.frame.function.callees.get(ir.function_named(site.target))
    is_declared = not ir.function_named(site.target) or bool(signature and signature.params)
    for (expr, buffer), (_, size) in pairwise(zip(site.args, args, strict=True)):
        is_writable = expr.type.target in ir.BYTES and not expr.type.target_const
        if is_writable and isinstance(buffer, Ptr) and buffer.obj and isinstance(size, Lin):
            count.filled = Filled(buffer.obj, size, is_declared and expr.type.target != "char")
            return
