"""A function's inferred contract, and the states of its analysis, as text."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import messages
from gate.analysis.arithmetic import unwrapped
from gate.analysis.interface import Program
from gate.analysis.judge import Judge
from gate.analysis.merge import reduce
from gate.analysis.outcomes import contents, facts_of, outcome
from gate.analysis.run import execute
from gate.analysis.state import OverBudget, Run, State
from gate.analysis.values import Value
from gate.ir.nodes import Function

MAX_CASES = 4


def describe(function: Function, program: Program) -> str:
    """What the function needs of its callers, and what each kind of return gives them."""
    run = Run(function, program)
    try:
        returned = reduce(execute(run), MAX_CASES)
    except OverBudget:
        return f"{function.name}: too large to analyse"
    params = ", ".join(param.name for param in function.signature.params)
    lines = [f"{function.name}({params})"]
    lines += [f"  requires: {need}" for need in dict.fromkeys(_requirements(run))]
    for number, state in enumerate(returned, 1):
        indent = "    " if len(returned) > 1 else "  "
        lines += [f"  case {number}:"] * (len(returned) > 1)
        lines += [indent + line for line in outcome(state)] or [f"{indent}returns"]
    return "\n".join(lines if returned else [*lines, "  does not return"])


def _requirements(run: Run) -> Iterator[str]:
    judge = Judge(run)
    judge.alarms()
    for key, entries in judge.checks.items():
        failure = next((entry.failure for entry in entries if entry.failure), None)
        if failure is None or key not in judge.open:
            continue
        demand, site = failure.demand, run.written(key[2])
        pointer, name = demand.pointer, messages.buffer_name(demand)
        needed = messages.condition(unwrapped(demand.fact))
        if pointer and pointer.obj and demand.fault in ("above", "unsized") and not pointer.window:
            end = pointer.offset + demand.amount
            if pointer.obj.kind == "outside" and all(symbol.name for symbol in end.symbols):
                needed = f"{name} has at least {end!r} byte(s)"
        yield f"{needed or f'no {demand.rule}'}, for `{site.code}` on line {site.line}"


def dump_states(function: Function, program: Program) -> str:
    """The states at the start of each block, in the last pass that reached it."""
    seen: dict[int, list[State]] = {}

    def observe(block: int, states: list[State]) -> None:
        seen[block] = [state.copy() for state in states]

    execute(Run(function, program), observe)
    lines = []
    for block, states in sorted(seen.items()):
        for state in states:
            lines.append(f"block {block}:")
            registers: dict[str | int, Value] = state.registers
            lines += [f"  {name} = {value!r}" for name, value in registers.items()]
            lines += [f"  {line}" for obj in list(state.memory) for line in contents(state, obj)]
            lines += [f"  {fact}" for fact in facts_of(state)]
    return "\n".join(lines)
