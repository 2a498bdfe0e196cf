"""The record of the checks that an analysis made. They are judged once it has finished."""

from __future__ import annotations

from typing import Literal, NamedTuple

from gate.analysis.decisions import Decisions
from gate.analysis.interface import Place
from gate.analysis.state import State
from gate.analysis.values import Content, Ptr
from gate.domains.facts import Facts
from gate.domains.linear import ZERO, Lin, Origin, Sym

NEVER = Lin((), -1)

# above, below: outside a buffer. unsized: the buffer's size is not known.
# stored: no fault, but a store to the static that is being watched.
Fault = Literal[
    "above", "below", "unsized", "unterminated", "null", "freed", "foreign", "interior",
    "overlap", "unrelated", "overflow", "negative", "wrapped", "zero", "tainted", "contract",
    "stored",
]  # fmt: skip


class Demand(NamedTuple):
    """What an operation needs: `fact >= 0`, or for a divisor `fact != 0`."""

    rule: str
    fault: Fault
    fact: Lin
    subject: str = ""  # the operand, as written
    actor: str = ""  # the library function, if one does it
    pointer: Ptr | None = None
    amount: Lin = ZERO  # bytes accessed, or the result of arithmetic
    room: Lin | None = None  # the size of the buffer
    origin: Origin = Origin.CONST  # of whatever else the outcome depends on
    detail: str = ""


class Failure(NamedTuple):
    demand: Demand
    facts: Facts
    lost: frozenset[Sym]
    content: Content | None
    since: int  # when the call that led here was made; 0 in the analysed function
    oversold: bool  # a caller gave a capacity for the buffer that is more than its size
    function: str  # where the check is
    ranged: bool = False  # the facts hold the range that some static keeps

    @property
    def certain(self) -> bool:
        fact = self.facts.simplify(self.demand.fact)
        zero = self.demand.fault == "zero"
        return self.facts.equal(fact, ZERO) if zero else self.facts.refutes(fact)


class Entry(NamedTuple):
    rule: str
    calls: tuple[Place, ...]
    place: Place
    decisions: Decisions
    failure: Failure | None


def passed(state: State, rule: str) -> None:
    run = state.run
    run.log.append(Entry(rule, run.frame.calls, run.place, state.decisions, None))


def failed(state: State, demand: Demand) -> None:
    run, pointer = state.run, demand.pointer
    content = state.content(pointer.obj) if pointer and pointer.obj else None
    oversold = pointer is not None and pointer.obj in run.frame.oversold
    facts, function = state.facts.copy(), run.frame.function.name
    failure = Failure(demand, facts, state.lost, content, run.frame.since, oversold, function)
    run.log.append(Entry(demand.rule, run.frame.calls, run.place, state.decisions, failure))
