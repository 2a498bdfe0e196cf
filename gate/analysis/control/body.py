"""Carries a set of states through the blocks of a function."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gate.analysis import limits
from gate.analysis.calls import dispatch
from gate.analysis.calls.bodies import Interpret
from gate.analysis.control.flow import Loop, plan_of
from gate.analysis.joins.merge import reduce
from gate.analysis.memory.state import State
from gate.analysis.semantics import conditions, fields, handover, instructions, outlived
from gate.analysis.semantics.expressions import evaluate, number
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin
from gate.ir import nodes as ir

RETURNED = -1  # the block that follows a return; the result is in the register "return"
Pending = dict[int, list[State]]
Observer = Callable[[int, list[State]], None]
SolveLoop = Callable[["Body", Loop, list[State]], None]


class Body:
    def __init__(
        self, first: State, solve_loop: SolveLoop, interpret: Interpret, observer: Observer | None
    ) -> None:
        """The body of the function on top of the stack. Its loops and callees are handed on."""
        self.budget, self.stack, self.fresh = first.budget, first.stack, first.fresh
        self._journal, self._wanted = first.journal, first.stack.frame.wanted
        self._solve_loop, self._interpret, self.observer = solve_loop, interpret, observer
        self.plan = plan_of(first.answers, self.stack.frame.function)
        if first.answers.is_trial:
            self.stack.frame.bounds = self.plan.flows.bounds | {"return"}
        self.pending: Pending = {}  # the states that wait at each block

    def sequence(self, order: Sequence[int | Loop]) -> None:
        for element in order:
            if isinstance(element, int):
                if element in self.pending:
                    self.block(element, self.take(element))
                continue
            if not element.blocks.isdisjoint(self.pending):
                self.sequence(element.body)  # jumps into the middle of the loop
                if element.head in self.pending:
                    self._solve_loop(self, element, self.take(element.head))

    def take(self, block: int) -> list[State]:
        states = self.pending.pop(block, [])
        if len(states) == 1:
            return states
        self.prune(block, states)
        code = self.plan.function.blocks[block]
        passing = len(code.instructions) < 2 and not isinstance(code.end, ir.Switch)
        return reduce(states, self.budget.width + 2 * passing)

    def prune(self, block: int, states: list[State]) -> None:
        live = self.plan.live[block]
        for state in states:
            state.registers = {k: v for k, v in state.registers.items() if k in live}

    def iterate(self, loop: Loop, states: list[State]) -> tuple[list[State], Pending]:
        """One pass through a loop: the states that come back to its head, and those that leave."""
        outer, self.pending = self.pending, {}
        self.block(loop.head, states)
        self.sequence(loop.body)
        again = self.pending.pop(loop.head, [])
        self.prune(loop.head, again)
        leaving, self.pending = self.pending, outer
        return again, leaving

    def send(self, block: int, *states: State | None) -> None:
        for state in states:
            if state is not None:
                self.pending.setdefault(block, []).append(state)

    def leave(self, leaving: Pending) -> None:
        for block, states in leaving.items():
            self.send(block, *states)

    def block(self, index: int, states: list[State]) -> None:
        if self._wanted is not None and index not in self._wanted:
            return
        if self.observer:
            self.observer(index, states)
        self.budget.progress(index, len(self.plan.function.blocks[index].instructions) + 1)
        states = self.straight(index, states)
        end = self.plan.function.blocks[index].end
        if isinstance(end, ir.Jump):
            self.send(end.target, *states)
        elif isinstance(end, ir.Stop):
            self._journal.has_stopped = True
        else:
            for state in self._begin(end, states):
                try:
                    self._finish(index, end, state)
                except Infeasible:
                    continue

    def straight(self, index: int, states: list[State]) -> list[State]:
        """Run the instructions of a block."""
        for position, instruction in enumerate(self.plan.function.blocks[index].instructions):
            states = self._begin(instruction, states)
            if isinstance(instruction, ir.Call):
                uses = self.plan.uses(index, position)
                states = dispatch.call(states, instruction, uses, self._interpret)
                states = reduce(states, max(self.budget.width, 3)) if len(states) > 3 else states
                continue
            execute, after = instructions.EXECUTORS[type(instruction)], []
            for state in states:
                try:
                    after += execute(state, instruction)
                except Infeasible:
                    continue
            states = after
        return states

    def _begin(self, node: ir.Instruction | ir.End, states: list[State]) -> list[State]:
        """Count the step, and split the states on the comparisons that it uses as numbers."""
        self.budget.spend(len(states))
        self.stack.site, self.fresh.shared = getattr(node, "site", self.stack.site), {}
        for comparison in self.plan.compares.get(id(node), ()):
            for state in states:
                state.registers.pop(id(comparison), None)
            if len(states) > min(limits.SPLIT_STATES, 2 * self.budget.width):
                continue
            split = []
            for state in states:
                for side, value in zip(self._test(state, comparison), (ONE, ZERO), strict=True):
                    if side is not None:
                        side.registers[id(comparison)] = value
                        split.append(side)
            states = split
        return states

    def _test(self, state: State, test: ir.Compare) -> conditions.Sides:
        try:
            left, right = evaluate(state, test.left), evaluate(state, test.right)
            if test.left.type.kind == "float":
                return conditions.compare_floats(state, test, left, right)
            return conditions.compare(state, test.op, left, right)
        except Infeasible:
            return None, None

    def _finish(self, block: int, end: ir.Branch | ir.Switch | ir.Return, state: State) -> None:
        if block in self.plan.questions and not self.stack.frame.calls:
            self._journal.branches.add(self.stack.place)
        if isinstance(end, ir.Branch):
            before = state.facts.path
            then, otherwise = self._test(state, end.condition)
            if then and otherwise and block in self.plan.questions:
                conditions.note_test(then, before)
                conditions.note_test(otherwise, before)
            self.send(end.then, then)
            self.send(end.otherwise, otherwise)
        elif isinstance(end, ir.Switch):
            self._switch(end, state, number(state, end.value))
        else:
            state.registers = {"return": evaluate(state, end.value)} if end.value else {}
            if not self.stack.frame.calls:
                if end.value:
                    handover.note(state, state.registers["return"], end.value.type.target)
                handover.check(state)
                outlived.check_return(state)
                fields.check(state)
            self.send(RETURNED, state)

    def _switch(self, end: ir.Switch, state: State, value: Lin) -> None:
        cases: list[tuple[int, int, int]] = []
        for lo, hi, target in sorted(end.cases):
            if cases and cases[-1][1:] == (lo - 1, target):
                lo = cases.pop()[0]
            cases.append((lo, hi, target))
        for chosen, side in conditions.select(state, state.facts.simplify(value), cases):
            self.send(end.default if chosen is None else chosen, side)
