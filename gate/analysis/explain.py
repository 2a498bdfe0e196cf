"""A function's summary, and the states of its analysis, as text."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import limits, sizes
from gate.analysis.describe import contents, facts_of, outcome
from gate.analysis.extents.inference import extents_of
from gate.analysis.function import execute, summary_of
from gate.analysis.interface import Program
from gate.analysis.joins.merge import reduce
from gate.analysis.memory.state import State, first_state
from gate.analysis.run.budget import OverBudget
from gate.analysis.summaries import wording
from gate.analysis.values import Value
from gate.ir.nodes import Function


def describe(function: Function, program: Program) -> str:
    """All that callers know of the function."""
    name, unit = function.name, function.unit
    params = [param.name for param in function.signature.params]
    summary = summary_of(function, program)
    lines = list(wording.lines(summary)) if summary else ["too long to summarise"]
    lines.append(wording.effects_line(program.effects(name, unit), params))
    extents = extents_of(function, program)
    lines += [f"extent: {extent}" for extent in extents.of_inputs]
    if sizes.is_small(program.weight(name, unit) or 0):
        lines += _by_its_body(function, program)
    return "\n  ".join([f"{name}({', '.join(params)})", *lines])


def _by_its_body(function: Function, program: Program) -> Iterator[str]:
    try:
        returned = reduce(execute(first_state(function, program)), limits.SHOWN_CASES)
    except OverBudget:
        return
    yield "It is short, so a caller with a buffer or data runs its body, which tells more:"
    for number, state in enumerate(returned, 1):
        yield from [f"  way {number}:"] * (len(returned) > 1)
        indent = "    " if len(returned) > 1 else "  "
        yield from [indent + line for line in outcome(state)] or [f"{indent}returns"]


def dump_states(function: Function, program: Program) -> str:
    """The states at the start of each block, in the last pass that reached it."""
    seen: dict[int, list[State]] = {}

    def observe(block: int, states: list[State]) -> None:
        seen[block] = [state.copy() for state in states]

    execute(first_state(function, program), observe)
    lines = []
    for block, states in sorted(seen.items()):
        for state in states:
            lines.append(f"block {block}:")
            registers: dict[str | int, Value] = state.registers
            lines += [f"  {name} = {value!r}" for name, value in registers.items()]
            lines += [f"  {line}" for obj in list(state.memory) for line in contents(state, obj)]
            lines += [f"  {fact}" for fact in facts_of(state)]
    return "\n".join(lines)


def dump_obligations(function: Function, program: Program) -> str:
    """What the semantics raised, before any of it is judged."""
    first = first_state(function, program)
    execute(first)
    return "\n".join(map(str, first.journal.obligations()))
