"""Functions that do not return, though no attribute says so."""

from __future__ import annotations

from gate.contracts.syntax import Condition, Contract, Truth
from gate.ir import nodes as ir


def ends_the_path(contract: Contract) -> bool:
    return any(
        isinstance(s, Condition) and s.kind == "ensures" and s.formula == Truth(False)
        for s in (*contract.before, *contract.after)
    )


def may_return(function: ir.Function, stopper: str) -> bool:
    """Whether some path reaches a return without calling that function."""
    queue = [0]
    for index in queue:
        instructions, end = function.blocks[index]
        targets = (step.target for step in instructions if isinstance(step, ir.Call))
        if any(isinstance(t, ir.FunctionRef) and t.name == stopper for t in targets):
            continue
        if isinstance(end, ir.Return):
            return True
        queue += [block for block in ir.successors(end) if block not in queue]
    return False
