"""What holds on some of the paths that reach a point."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gate.analysis.interface import Program
from gate.analysis.run.answers import Answers, Purpose
from gate.analysis.run.budget import Budget
from gate.analysis.run.decisions import Decision, Decisions
from gate.analysis.run.fresh import Fresh
from gate.analysis.run.journal import Journal
from gate.analysis.run.obligation import Call, Fault, Obligation, Premise, Proved, Rule, Usage
from gate.analysis.run.stack import CallStack
from gate.analysis.values import (
    Content,
    Copied,
    Dangling,
    Obj,
    Ptr,
    Recalled,
    Terminator,
    Value,
    Vetted,
)
from gate.domains.facts import Facts
from gate.domains.linear import ZERO, Lin, Origin, Sym
from gate.ir.nodes import Function

_NONE: frozenset[Any] = frozenset()


class State:
    """The first five attributes belong to the analysis, and all of its states share them."""

    __slots__ = (  # noqa: RUF023
        "answers", "budget", "fresh", "journal", "stack",
        "callers", "copies", "dangling", "decisions", "epoch", "facts", "lost", "memory",
        "recalled", "registers", "terminators", "vetted",
    )  # fmt: skip

    def __init__(
        self, stack: CallStack, answers: Answers, budget: Budget, fresh: Fresh, journal: Journal,
        facts: Facts,
    ) -> None:  # fmt: skip
        self.stack, self.answers, self.budget = stack, answers, budget
        self.fresh, self.journal, self.facts = fresh, journal, facts
        self.registers: dict[str | int, Value] = {}
        self.callers: tuple[dict[str | int, Value], ...] = ()
        self.memory: dict[Obj, Content] = {}
        self.copies: tuple[Copied, ...] = ()
        self.terminators: tuple[Terminator, ...] = ()
        self.dangling: frozenset[Dangling] = _NONE  # in memory that was forgotten
        self.vetted: frozenset[Vetted] = _NONE
        self.recalled: tuple[Recalled, ...] = ()
        self.epoch = 0  # when unknown code last ran
        self.decisions: Decisions = _NONE
        self.lost: frozenset[Sym] = _NONE  # tested in a way that was not understood

    def copy(self) -> State:
        facts = self.facts.copy()
        other = State(self.stack, self.answers, self.budget, self.fresh, self.journal, facts)
        other.registers = self.registers.copy()
        other.callers, other.memory, other.epoch = self.callers, self.memory.copy(), self.epoch
        other.decisions, other.lost, other.copies = self.decisions, self.lost, self.copies
        other.terminators, other.dangling = self.terminators, self.dangling
        other.vetted, other.recalled = self.vetted, self.recalled
        return other

    def content(self, obj: Obj) -> Content:
        return self.memory.get(obj) or obj.at(self.epoch)

    def update(self, obj: Obj, **changes: Any) -> None:
        self.memory[obj] = self.content(obj)._replace(**changes)

    def forget_terminators(self, obj: Obj) -> None:
        if self.terminators:
            self.terminators = tuple([each for each in self.terminators if each.obj is not obj])

    def mark(self, level: int) -> Decision:
        """Note a failure or a doubt."""
        decision = Decision(self.fresh.symbols.now(), level)
        self.decisions |= {decision}
        return decision

    def passed(self, rule: Rule) -> None:
        stack, journal = self.stack, self.journal
        proved = Proved(rule, stack.frame.calls, stack.place, self.decisions, journal.passes)
        journal.checks.append(proved)

    def owe(self, obligation: Obligation) -> None:
        self.journal.checks.append(self._here(obligation))

    def rely_on(
        self, usage: Usage | Call, pointer: Ptr | None = None, size: Lin = ZERO, *use: str
    ) -> None:
        """Record a premise. `use` is the operand as written, and the library function."""
        if self.stack.is_main:
            return
        args = usage.args if isinstance(usage, Call) else ()
        given = {a.obj: self.content(a.obj) for a in args if isinstance(a, Ptr) and a.obj}
        written = frozenset(self.journal.written().intersection(given) if given else ())
        subject, actor = use or ("", "")
        at = Obligation(
            Rule.CONTRACT_VIOLATION, Fault.CONTRACT, ZERO, subject, actor, pointer, size
        )
        self.journal.checks.append(Premise(usage, self._here(at), given, written))

    def _here(self, obligation: Obligation) -> Obligation:
        """With all that is known at this point."""
        frame = self.stack.frame
        obj = obligation.pointer.obj if obligation.pointer else None
        return obligation._replace(
            calls=frame.calls,
            place=self.stack.place,
            since=frame.since,
            facts=self.facts.copy(),
            decisions=self.decisions,
            lost=self.lost,
            content=self.content(obj) if obj else None,
            passes=self.journal.passes,
            left_out=self.journal.left_out,
            is_scanned=self.journal.is_scanning(obj),
            spare=frame.told.get(obj) if obj else None,
        )


def first_state(function: Function, program: Program, purpose: Purpose = Purpose.PROOF) -> State:
    """Of a new analysis."""
    stack, answers = CallStack(function), Answers(program, function, purpose)
    budget, fresh = Budget(stack), Fresh(stack, answers.is_trial)
    facts = Facts(fresh.symbols)
    facts.effort = budget.effort
    return State(stack, answers, budget, fresh, Journal(), facts)


def decide(states: Sequence[State | None], level: int) -> None:
    """Note that data of that origin chose between these states."""
    ways = [state for state in states if state is not None]
    if level > Origin.INPUT and len(ways) > 1:
        time = ways[0].fresh.symbols.now()
        for way, state in enumerate(ways):
            state.decisions |= {Decision(time, level, way, len(ways))}
