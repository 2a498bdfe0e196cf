"""A function's inferred contract, and the states of its analysis, as text."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import limits
from gate.analysis.describe import contents, facts_of, outcome
from gate.analysis.evidence import messages
from gate.analysis.evidence.alarms import Alarms
from gate.analysis.function import execute
from gate.analysis.interface import Program
from gate.analysis.joins.merge import reduce
from gate.analysis.memory.state import State
from gate.analysis.run.budget import OverBudget
from gate.analysis.run.journal import Journal
from gate.analysis.run.obligation import Fault, Obligation
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Storage, Value
from gate.domains.linear import unwrapped
from gate.ir.nodes import Function


def describe(function: Function, program: Program) -> str:
    """What the function needs of its callers, and what each kind of return gives them."""
    first = State(function, program)
    try:
        returned = reduce(execute(first), limits.SHOWN_CASES)
    except OverBudget:
        return f"{function.name}: too large to analyse"
    params = ", ".join(param.name for param in function.signature.params)
    lines = [f"{function.name}({params})"]
    lines += [
        f"  requires: {need}"
        for need in dict.fromkeys(_requirements(first.journal, first.stack, program))
    ]
    for number, state in enumerate(returned, 1):
        indent = "    " if len(returned) > 1 else "  "
        lines += [f"  case {number}:"] * (len(returned) > 1)
        lines += [indent + line for line in outcome(state)] or [f"{indent}returns"]
    return "\n".join(lines if returned else [*lines, "  does not return"])


def _requirements(journal: Journal, stack: CallStack, program: Program) -> Iterator[str]:
    judge = Alarms(journal, stack, program)
    judge.alarms()
    for key, entries in judge.checks.items():
        obligation = next((entry for entry in entries if isinstance(entry, Obligation)), None)
        if obligation is None or key not in judge.open:
            continue
        site = stack.written(obligation.place)
        pointer, name = obligation.pointer, messages.buffer_name(obligation)
        needed = messages.condition(unwrapped(obligation.fact))
        if (
            pointer
            and pointer.obj
            and obligation.fault in (Fault.ABOVE, Fault.UNSIZED)
            and not pointer.window
        ):
            end = pointer.offset + obligation.amount
            if pointer.obj.kind == Storage.OUTSIDE and all(symbol.name for symbol in end.symbols):
                needed = f"{name} has at least {end!r} byte(s)"
        yield f"{needed or f'no {obligation.rule}'}, for `{site.code}` on line {site.line}"


def dump_states(function: Function, program: Program) -> str:
    """The states at the start of each block, in the last pass that reached it."""
    seen: dict[int, list[State]] = {}

    def observe(block: int, states: list[State]) -> None:
        seen[block] = [state.copy() for state in states]

    execute(State(function, program), observe)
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
    first = State(function, program)
    execute(first)
    return "\n".join(map(str, first.journal.obligations()))
