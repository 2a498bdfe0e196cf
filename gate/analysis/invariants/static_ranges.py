"""The range that a static integer keeps, from the functions that write it.

Each writer is run once, alone and with the variable unknown. A range holds if it takes in the
initial value, and if every store stays inside it whenever every read does.
"""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis import limits
from gate.analysis.control.interpreter import interpret
from gate.analysis.interface import Program
from gate.analysis.memory import inputs, statics
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import first_state
from gate.analysis.run.budget import OverBudget
from gate.analysis.run.obligation import Fault
from gate.domains.facts import Facts
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin, Sym, of
from gate.ir import nodes as ir

Store = tuple[Facts, Lin, list[Sym]]  # what is known there, the value, and the variable's reads


def kept_range(
    variable: ir.Variable, kind: ir.Type, writers: Sequence[tuple[ir.Function, Program]]
) -> tuple[int, int] | None:
    """None where the type's own range is all that is known."""
    assert variable.image is not None
    first = statics.Table(variable.image, kind.size, variable.unit).number(0, kind.size)
    widest = type_range(kind)
    if first is None or not widest[0] <= first <= widest[1]:
        return None
    try:
        stores = [store for writer in writers for store in _stores(variable, *writer)]
    except OverBudget:
        return None
    points = {first, *widest}
    for facts, value, _ in stores:
        points |= {facts.minimum(value), facts.maximum(value)}
        points |= {-gap.const for gap in facts.distinct if gap.terms == value.terms}
    lows = sorted([point for point in points if widest[0] <= point <= first])
    highs = sorted([point for point in points if first <= point <= widest[1]], reverse=True)
    while True:
        found = [_stored(store, lows[-1], highs[-1]) for store in stores]
        if lows[1:] and any(least < lows[-1] for least, _ in found):
            lows.pop()
        elif highs[1:] and any(most > highs[-1] for _, most in found):
            highs.pop()
        else:
            return None if (lows[-1], highs[-1]) == widest else (lows[-1], highs[-1])


def _stores(variable: ir.Variable, function: ir.Function, program: Program) -> list[Store]:
    state = first_state(function, program)
    journal = state.journal
    journal.watched, state.stack.frame.deadline = variable.name, limits.WRITER_STEPS
    journal.is_alone = True
    inputs.enter(state, function)
    interpret([state])
    reads = [symbol for symbol, (name, _) in journal.statics.items() if name == variable.name]
    stores = [each for each in journal.obligations() if each.fault == Fault.STORED]
    return [(store.facts, store.amount, reads) for store in stores]


def _stored(store: Store, lo: int, hi: int) -> tuple[int, int]:
    """The least and the greatest value, if all reads are in the range."""
    facts, value, reads = store[0].copy(), store[1], store[2]
    try:
        for symbol in reads:
            facts.assume_between(of(symbol), lo, hi)
    except Infeasible:
        return lo, hi
    value = facts.simplify(value)
    return facts.minimum(value), facts.maximum(value)
