"""What a function needs of a struct's fields, to stay inside the arrays of that struct.

    int peek(struct ring *r) { return r->slots[r->head]; }    `head` is at most 7, with 8 slots

The function is run once, alone. Each writer of the field then answers to that limit.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.analysis import limits
from gate.analysis.control.interpreter import interpret
from gate.analysis.extents.roots import nodes
from gate.analysis.inferred import Limit
from gate.analysis.interface import Program
from gate.analysis.memory import inputs
from gate.analysis.memory.state import State, first_state
from gate.analysis.run.budget import OverBudget
from gate.analysis.run.journal import Read
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.domains.facts import Facts
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import Lin, Sym, of
from gate.domains.path import Kind, history
from gate.ir import nodes as ir


def limits_in(function: ir.Function, program: Program) -> dict[str, Limit]:
    """The least for each field."""
    steps = [step for block in function.blocks for step in block.instructions]
    if not any(isinstance(n, ir.Member) and n.extent for step in steps for n in nodes(step)):
        return {}
    state = first_state(function, program)
    state.journal.is_alone, state.stack.frame.deadline = True, limits.WRITER_STEPS
    inputs.enter(state, function)
    try:
        returned = interpret([state])
    except OverBudget:
        return {}
    found = [
        (read.field, limit)
        for symbol, read in state.journal.reads.items()
        for limit in _limits(state, symbol, read)
        if not _leaves_it_to_callers(returned, symbol, read)
    ]
    return dict(sorted(found, reverse=True))


def _limits(state: State, symbol: Sym, read: Read) -> Iterator[Limit]:
    for access in state.journal.obligations():
        pointer = access.pointer
        if access.fault != Fault.ABOVE or pointer is None or pointer.obj is not read.holder:
            continue
        if pointer.window and (most := _most(access, symbol, pointer.window.size)):
            code = state.stack.written(access.place).code
            words = f"`{code}` in {state.stack.root.name} needs it to be at most {most}"
            yield Limit(most, access.rule == Rule.OUT_OF_BOUNDS_READ, words, access.place)


def _most(access: Obligation, symbol: Sym, size: int) -> int | None:
    """It is a count of the elements or an index, which the function does not bound itself."""
    elements = size // max(access.fact.stride, 1)
    if access.facts.maximum(of(symbol)) < symbol.hi:
        return None
    fitting = (n for n in (elements, elements - 1) if _holds(access.facts, symbol, n, access.fact))
    return next(fitting, None)


def _holds(facts: Facts, symbol: Sym, most: int, fact: Lin) -> bool:
    facts = facts.copy()
    try:
        facts.assume_between(of(symbol), 0, most)
    except Infeasible:
        return False
    return facts.proves(fact, THOROUGH)


def _leaves_it_to_callers(returned: Sequence[State], symbol: Sym, read: Read) -> bool:
    """As `s->items[s->count++] = x` does: it raises the field, and tests nothing."""
    for state in returned:
        cell = state.content(read.holder).cells.get(read.offset)
        if cell is None or not cell.written or not isinstance(cell.value, Lin):
            continue
        tests = (step.value for step in history(state.facts.path) if step.kind == Kind.GUARD)
        is_tested = any(symbol in test.symbols for test in tests)
        is_raised = symbol in cell.value.symbols and not state.facts.at_most(cell.value, of(symbol))
        if is_raised and not is_tested:
            return True
    return False
