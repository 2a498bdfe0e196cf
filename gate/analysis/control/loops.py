"""Loops. A short one over constants is unrolled. For any other, an invariant is found.

One that takes too long is hurried: its head forgets all that the loop may change, and so does each
loop inside it. One more pass then covers every run, so the time stays in proportion to the code.
"""

from __future__ import annotations

from contextlib import suppress

from gate.analysis import limits
from gate.analysis.control import flags, string_lists, tried
from gate.analysis.control.body import Body, Pending
from gate.analysis.control.flow import Loop
from gate.analysis.control.unrolling import unroll
from gate.analysis.joins import elements, texts
from gate.analysis.joins.guesses import Guesses, Pass, strengthened
from gate.analysis.joins.merge import reduce
from gate.analysis.joins.shape import Shape
from gate.analysis.memory import cells
from gate.analysis.memory.state import State, decide
from gate.analysis.run.budget import OverBudget, TooLong
from gate.analysis.run.decisions import level_of, still_open
from gate.analysis.run.obligation import Fault
from gate.analysis.values import Sizing
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin, Origin, Role, Sym, of, unwrapped
from gate.domains.path import Iteration, Kind, history


def solve(body: Body, loop: Loop, states: list[State]) -> None:
    """Run the loop from these states, and send on those that leave it."""
    if not states:
        return
    journal = states[0].journal
    depth, journal.has_looped = len(journal.open_loops), True
    body.prune(loop.head, states)
    if body.budget.careful and all(isinstance(element, int) for element in loop.body):
        states = unroll(body, loop, states)
    if states and states[0].answers.is_trial:
        states = tried.first_passes(body, loop, states)
    for state in reduce(states, 2 if body.budget.width > 3 else 1):
        cells.collect(state)
        with suppress(Infeasible):
            body.leave(_Fixpoint(body, loop, state).solve())
        del journal.open_loops[depth:]
    while journal.postponed and not (depth or body.stack.frame.calls):
        journal.postponed.pop(0)()


class _Fixpoint:
    def __init__(self, body: Body, loop: Loop, entry: State) -> None:
        self.body, self.loop = body, loop
        self.budget, self.stack, self.journal = entry.budget, entry.stack, entry.journal
        types = body.plan.types
        assigned = body.plan.assigned(loop) & body.plan.live[loop.head]
        self.shape = Shape(entry, {n: types[n] for n in types if n in assigned})
        key = ("shape", self.stack.frame.calls, loop.head)
        if key in entry.answers.memo and not self.budget.thorough:
            self.shape.resume(entry.answers.memo[key])
        entry.answers.memo[key] = self.shape
        self.marks = len(self.journal.checks), len(self.journal.touched)
        self.postponed = len(self.journal.postponed)
        self.outermost = not (
            self.journal.open_loops or self.stack.frame.calls or self.budget.retrying
        )
        self.journal.open_loops.append(len(self.journal.checks))
        self.searches = len(self.journal.searched)
        self.passes = 0
        self.record = Iteration(self.shape.start)
        self.deadline = self.budget.steps + limits.LOOP_STEPS

    def solve(self) -> Pending:
        if self.budget.is_hurrying:
            return self._hurry()
        if (leaving := self._search()) is not None:
            return leaving
        self.budget.hurried.append(self.body.plan.site_in(self.loop))
        self.budget.is_hurrying = True
        try:
            return self._hurry()
        finally:
            self.budget.is_hurrying = False

    def _hurry(self) -> Pending:
        self.shape.forget_all()
        while self._grow(done := self._pass(None)):
            continue
        self.shape.distrust()
        self._keep_record(done)
        return self._leaving(done, [])

    def _is_overdue(self) -> bool:
        """A callee has a deadline of its own, which is far nearer."""
        is_late = self.budget.steps > self.deadline or self.passes >= limits.PATIENT_PASSES
        return is_late and not self.stack.frame.calls

    def _search(self) -> Pending | None:
        """For an invariant. None if that takes too long."""
        shape = self.shape
        guesses = None
        while not self._is_overdue():
            symbols = shape.readers().keys()
            done = self._pass(guesses)
            grew = self._grow(done)
            if not shape.readers().keys() <= symbols:  # this pass says nothing of the new ones
                guesses = None
                continue
            self._rank(done, checked=False)
            if not done.backs and not grew:
                return self._finish(done, None, [])
            guesses = Guesses(shape)
            guesses.guess(done, self.budget.careful)
            guesses.guess_contents(done, self.budget.careful)
            settled = not (grew or done.needs or guesses.lookahead or any(guesses.claims.values()))
            if settled or not self.budget.thorough:
                self._check_afterwards(guesses, done)
            if settled:
                return self._finish(done, guesses, guesses.facts())
            leaving = self._check(guesses)
            if leaving is not None:
                return leaving
            guesses = None
        return None

    def _pass(self, guesses: Guesses | None) -> Pass:
        self.passes += 1
        if self.passes > limits.LOOP_PASSES:
            raise TooLong if self.stack.frame.calls else OverBudget
        del self.journal.checks[self.marks[0] :], self.journal.touched[self.marks[1] :]
        del self.journal.postponed[self.postponed :]
        head = self.shape.head()
        del self.journal.touched[self.marks[1] :]
        head.facts.record(Kind.LOOP, self.record)
        start = head.facts.path
        if guesses is not None:
            guesses.assume(head)
        backs, leaving = self.body.iterate(self.loop, [head.copy()])
        backs = flags.going_on(self.body, self.loop, self.shape, backs, leaving)
        needs = [
            obligation.fact
            for obligation in self.journal.obligations(self.marks[0])
            if obligation.fault in (Fault.ABOVE, Fault.BELOW, Fault.UNTERMINATED)
        ]
        backs = tried.steady(self.shape, backs) if head.answers.is_trial else backs
        backs = reduce(backs, max(self.budget.width, 3))
        return Pass(head, start, backs, leaving, needs, self.journal.touched[self.marks[1] :])

    def _grow(self, done: Pass) -> bool:
        written = {(obj, lo) for obj, lo, _, write in done.touched if write}
        return self.shape.grow(done.head, done.backs, written)

    def _check_afterwards(self, guesses: Guesses, done: Pass) -> None:
        """Check the numbers without running the body again: the symbols are the same."""
        claims, guesses.claims = guesses.claims, {}
        held = False
        while not held:
            backs = []
            for back in done.backs:
                with suppress(Infeasible):
                    backs.append(strengthened(back, guesses.facts()))
                    backs[-1].facts.revisit_characters(self.shape.start)
            held = guesses.check(backs)
        if backs:
            guesses.tighten(backs)
        guesses.claims = claims

    def _check(self, guesses: Guesses) -> dict[int, list[State]] | None:
        """Run the body until all that is left holds. None if the shape changed, or time is up."""
        tightened = False
        rounds = 0
        while not (rounds and self._is_overdue()):
            symbols = self.shape.readers().keys()
            done = self._pass(guesses)
            grew = self._grow(done)
            if self.shape.readers().keys() != symbols:
                return None
            if not self.shape.rewritten.keys() <= guesses.claims.keys():
                guesses.guess_contents(done, self.budget.careful)
            self._rank(done, checked=not self.budget.thorough)
            if not guesses.check(done.backs) or grew:
                rounds += 1
                if rounds == limits.CHECKING_PASSES or (rounds > 1 and not self.budget.careful):
                    guesses.ladders, guesses.claims = {}, {obj: [] for obj in guesses.claims}
                    guesses.lookahead = []
                continue
            bounds = guesses.tighten(done.backs) if done.backs else []
            if tightened or not (bounds and done.needs and self.budget.thorough):
                self._mind_terminators(guesses)
                return self._finish(done, guesses, bounds)
            tightened = True
        return None

    def _mind_terminators(self, guesses: Guesses) -> None:
        """A NUL that was there on entry may still be, though no claim says so."""
        for obj in self.shape.rewritten:
            known = self.shape.entry.content(obj).segments
            if texts.may_terminate([s for s in known if s not in guesses.claims.get(obj, ())]):
                self.shape.base.content(obj).fill.bare = False

    def _rank(self, done: Pass, checked: bool) -> None:
        """Give each symbol the origin of what it is computed from and of what drives the loop.

        A pass without an invariant reads outside what is known, so its origins do not count.
        """
        shape = self.shape
        own = [back.decisions - done.head.decisions for back in done.backs if checked]
        needed = still_open(frozenset().union(*own))  # not those whose every way goes round
        always = min([level_of(each & needed) for each in own], default=Origin.CONST)
        numbers = [s.head.symbol for s in shape.slots.values() if isinstance(s.head, Lin)]
        later = [shape.values(back) for back in done.backs]
        for symbol, first in shape.values(shape.entry).items():
            values = [side[symbol] for side in later]
            control = always
            if own and any(value != values[0] for value in values):
                control = max(map(level_of, own))
            if symbol in numbers and (_is_flag(of(symbol), values) or _is_folded(symbol, values)):
                control = Origin.LOST
            sources = (first, *values) if checked else (first,)
            deps = [s for value in sources for s in value.symbols if s is not symbol]
            symbol.origin = max([symbol.origin, *[dep.origin for dep in deps]])
            control = max([control, symbol.control, *[dep.control for dep in deps]])
            symbol.control = Origin(min(control, Origin.LOST))
            symbol.deps, symbol.first = tuple(dict.fromkeys(deps))[:6], first

    def _finish(self, done: Pass, guesses: Guesses | None, facts: list[Lin]) -> Pending:
        """Finding the invariant may have used up the steps. The pass that counts gets new ones."""
        self._rank(done, checked=True)
        self._keep_record(done)
        starved = self.passes > 1 and not self.budget.thorough
        if (
            self.outermost
            and starved
            and not self.budget.is_rough
            and self.budget.steps < limits.RETRY_STEPS
            and _has_buffer(done.head)
        ):
            self.journal.open_loops.pop()
            self.budget.refresh()
            self.budget.retrying = True
            try:
                done = self._pass(guesses)
            finally:
                self.budget.retrying = False
        return self._leaving(done, facts)

    def _keep_record(self, done: Pass) -> None:
        shape, record = self.shape, self.record
        record.first = shape.values(shape.entry)
        record.searched = set(self.journal.searched[self.searches :])
        needed = [symbol for need in done.needs for symbol in need.symbols]
        needed += [dep for each in needed if each.definition for dep in each.deps]
        if any(symbol in record.first for symbol in needed):
            for symbol in record.first:
                symbol.assumed = True
        for back in done.backs:
            values = shape.values(back)
            steps = {s: unwrapped(value) - of(s) for s, value in values.items()}
            moves = {s: (back.facts.minimum(x), back.facts.maximum(x)) for s, x in steps.items()}
            record.passes.append((back.facts.path, values, moves))
        string_lists.mark(shape, done.backs, self.journal.obligations(self.marks[0]))
        read = {obj: None for obj, _, _, write in done.touched if not write}
        lengths = [
            s for obj in read for part in shape.entry.content(obj).segments for s in part.hi.symbols
        ]
        for symbol in record.first:
            if len({move for _, _, moves in record.passes for move in moves[symbol]}) > 1:
                symbol.tallies = tuple(lengths)

    def _leaving(self, done: Pass, facts: list[Lin]) -> Pending:
        record = self.record
        leaving: dict[int, list[State]] = {}
        values = [self.shape.values(back) for back in done.backs]
        vetted = list(elements.vetted(done.backs, done.start, values))
        for block, states in done.leaving.items():
            for state in states:
                if vetted and block in self.body.plan.edges[self.loop.head]:
                    state.vetted = state.vetted.union(vetted)
                with suppress(Infeasible):
                    for fact in facts:
                        state.facts.assume(fact, Kind.INVARIANT)
                    leaving.setdefault(block, []).append(state)
        ways = [state for states in leaving.values() for state in states]
        guards = [
            s
            for way in ways[1:]
            for s in history(way.facts.path, done.start)
            if s.kind == Kind.GUARD
        ]
        tested = [s for guard in guards for s in guard.value.symbols if s in record.first]
        decide(ways, max([symbol.level for symbol in tested], default=Origin.CONST))
        return leaving


def _has_buffer(state: State) -> bool:
    """Whether there is anything that a closer look could find a fault in."""
    sizes = [content.size for obj, content in state.memory.items() if obj.sizing == Sizing.EXACT]
    own = any(size and (size.terms or size.const > 8) for size in sizes)
    return own or any(obj.sizing == Sizing.STRING for obj in state.journal.searched)


def _is_flag(symbol: Lin, values: list[Lin]) -> bool:
    """It is only ever set to constants, so it stands for something that happened."""
    return all(
        v == symbol or all(s.role == Role.CHOICE for s in v.symbols) for v in values
    ) and any(v != symbol for v in values)


def _is_folded(symbol: Sym, values: list[Lin]) -> bool:
    """It is divided or mixed with itself, so a count of passes does not say what it becomes."""
    computed = [s for value in values for s in unwrapped(value).symbols if s.definition]
    return any(symbol in s.deps and s.definition[0] not in ("min", "%", "mod") for s in computed)
