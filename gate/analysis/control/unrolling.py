"""Runs a short loop over constants pass by pass, which needs no invariant.

for (i = 0; i <= 4; i++)      the head says that the loop may get to 4,
    if (try(table[i])) break;   so what the earlier passes decided is no excuse there
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from gate.analysis import limits
from gate.analysis.control.body import Body
from gate.analysis.control.flow import Loop
from gate.analysis.joins.merge import reduce
from gate.analysis.memory.state import State, decide
from gate.analysis.run.decisions import Decisions, level_of
from gate.analysis.semantics.expressions import evaluate
from gate.analysis.values import Ptr, Value
from gate.domains.inequalities import Infeasible
from gate.ir import nodes as ir


def unroll(body: Body, loop: Loop, states: list[State]) -> list[State]:
    """Gives the states that are still at its head."""
    limit = body.budget.steps + limits.UNROLLING_STEPS
    digits = any(map(_drops_a_digit, body.plan.instructions(loop)))
    is_short = digits or _takes_arguments(body, loop)
    is_counted = _is_counted(body, loop) and not digits
    on_entry = states[0].decisions.intersection(*[state.decisions for state in states])
    withheld: Decisions = frozenset()
    for _ in range(limits.UNROLLED_PASSES):
        if not states or body.budget.steps > limit:
            break
        if not (is_short or (body.budget.thorough and _is_concrete(body, loop, states))):
            break
        states, leaving = body.iterate(loop, states)
        _restore(chain(*leaving.values()), withheld)
        body.leave(leaving)
        states = reduce(states, 2)
        if is_counted and states:
            withheld |= _withhold(states, on_entry)
    _restore(states, withheld)
    return states


def _withhold(states: list[State], on_entry: Decisions) -> Decisions:
    """Gives what the states have all decided since. What sets them apart becomes one decision."""
    shared = states[0].decisions.intersection(*[state.decisions for state in states])
    level = max(level_of(state.decisions - shared) for state in states)
    for state in states:
        state.decisions = shared & on_entry
    decide(states, level)
    return shared - on_entry


def _is_counted(body: Body, loop: Loop) -> bool:
    """Its head sets a bound, and so says that it may get there, whatever its passes decide."""
    instructions, end = body.plan.function.blocks[loop.head]
    return not instructions and isinstance(end, ir.Branch) and end.condition.op not in ("==", "!=")


def _restore(states: Iterable[State], withheld: Decisions) -> None:
    for state in states:
        state.decisions |= withheld


def _drops_a_digit(instruction: ir.Instruction) -> bool:
    """`n /= 10` and the like, which end a loop within the width of the type."""
    if not isinstance(instruction, ir.Assign):
        return False
    value = instruction.value
    value = value.operand if isinstance(value, ir.Cast) else value
    if not isinstance(value, ir.Binary) or not isinstance(value.right, ir.Const):
        return False
    least = {"/": 8, ">>": 3}.get(value.op)
    return value.left == instruction.dest and least is not None and value.right.value >= least


def _takes_arguments(body: Body, loop: Loop) -> bool:
    """It takes pointers from a call's variable arguments, which are few, and reads no format."""
    function = body.plan.function
    if not (body.stack.frame.calls and function.signature.variadic):
        return False
    values = (step.value for step in body.plan.instructions(loop) if isinstance(step, ir.Assign))
    taken = [value.type.kind for value in values if isinstance(value, ir.Argument)]
    return set(taken) == {"pointer"}


def _is_concrete(body: Body, loop: Loop, states: list[State]) -> bool:
    """Whether the head tests constants: a small count, or a place in known text or a table."""
    block = body.plan.function.blocks[loop.head]
    if not isinstance(block.end, ir.Branch) or any(
        isinstance(i, ir.Call) for i in block.instructions
    ):
        return False
    test, mark = block.end.condition, len(states[0].journal.checks)
    reads = any(isinstance(instruction, ir.Load) for instruction in block.instructions)
    try:
        for state in body.straight(loop.head, [state.copy() for state in states]):
            left, right = (_known(state, evaluate(state, e)) for e in (test.left, test.right))
            if left is None or right is None:
                return False
            ordered = test.op not in ("==", "!=")
            if (ordered or not reads) and abs(left - right) > limits.UNROLLED_COUNT:
                return False
    except Infeasible:
        return False
    finally:
        del states[0].journal.checks[mark:]
    return True


def _known(state: State, value: Value) -> int | None:
    if isinstance(value, Ptr):
        if value.obj is None:
            return 0
        content = state.content(value.obj)
        if not (content.fill.table or any(s.text for s in content.segments)):
            return None
        return 1 if not state.facts.simplify(value.offset).terms else None
    value = state.facts.simplify(value)
    return None if value.terms else value.const
