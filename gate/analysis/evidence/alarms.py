"""Turns the journal into alarms: one for each fault, at the level of its evidence."""

from __future__ import annotations

from gate.analysis import limits, reals
from gate.analysis.evidence import causes, foreign, messages, solver, trials
from gate.analysis.evidence.dependencies import Dependencies
from gate.analysis.evidence.echoes import Judged, with_stated_sizes, without_echoes
from gate.analysis.evidence.margins import is_plain_count
from gate.analysis.evidence.own_bounds.capacity import with_ordinary_room
from gate.analysis.evidence.ranks import rank
from gate.analysis.evidence.solver import Outcome
from gate.analysis.evidence.suspicion import ERROR, WARNING, Suspicion, Verdict
from gate.analysis.interface import Alarm, Program
from gate.analysis.run.decisions import DOUBT, Decisions, still_open
from gate.analysis.run.journal import Journal
from gate.analysis.run.obligation import (
    ONLY_EVIDENCE,
    STATED,
    Fault,
    Key,
    Obligation,
    Proved,
    Rule,
)
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Obj, Sizing
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import Origin, Role, Sym, of, sources
from gate.domains.path import Kind, Step, history


def _differs(obligation: Obligation, failures: list[tuple[Obligation, Decisions]]) -> bool:
    """Whether some path fails only in another way, or merely may fail where this one must."""
    same = [(other, own) for other, own in failures if other.fault == obligation.fault]
    if {own for _, own in same} != {own for _, own in failures}:
        return True
    if obligation.origin <= Origin.INPUT < max(other.origin for other, _ in same):
        return True
    return obligation.certain and not all(other.certain for other, _ in same)


def _all_paths_end_in_it(entries: list[Obligation | Proved]) -> bool:
    """A path that passes goes on to fail, with no choice in between, as in an unrolled loop."""
    failing = {e.decisions for e in entries if isinstance(e, Obligation) and e.certain}
    faults = {e.fault for e in entries if isinstance(e, Obligation)}
    return len(faults) == 1 and all(entry.decisions in failing for entry in entries)


def _deciding(
    apart: Decisions, obligation: Obligation, failures: list[tuple[Obligation, Decisions]]
) -> Decisions:
    """Without the choices whose every way ends in this very failure."""
    alike = [own for other, own in failures if other.fact == obligation.fact]
    return apart & still_open(apart.union(*alike))


def _apart(
    obligation: Obligation, decisions: Decisions, entries: list[Obligation | Proved],
    failures: list[tuple[Obligation, Decisions]],
) -> Decisions | None:  # fmt: skip
    """What sets its path apart from those that pass. None if all paths fail alike."""
    own = decisions - _shared(entries)
    has_doubts = any(decision.level == DOUBT for decision in own)
    if has_doubts and any(other.fact.terms for other, _ in failures):
        return own
    if len(failures) == len(entries) and not _differs(obligation, failures):
        return None
    deciding = _deciding(own, obligation, failures)
    return frozenset() if deciding and _all_paths_end_in_it(entries) else deciding


def _shared(entries: list[Obligation | Proved]) -> Decisions:
    return entries[0].decisions.intersection(*[entry.decisions for entry in entries])


def _may_be_stopped(obligation: Obligation) -> bool:
    """A call that may end the program can guard only what was tested on the way to it."""
    if not any(decision.level == DOUBT for decision in obligation.decisions):
        return False
    needed = set(sources(obligation.fact.symbols))
    if obligation.certain or any(symbol.level > Origin.TEXT for symbol in needed):
        return True
    tests = (
        s.value for s in history(obligation.facts.path) if s.kind in (Kind.GUARD, Kind.NONZERO)
    )
    return any(not needed.isdisjoint(sources(test.symbols)) for test in tests)


def _horizon(suspicion: Suspicion) -> Step | None:
    """That a scan may stop at the NUL is its own belief, however the function got to the scan."""
    characters = [symbol.character.root for symbol in suspicion.fact.symbols if symbol.character]
    if suspicion.obligation.fault != Fault.PAST_THE_NUL or not characters:
        return None
    loops = (step for step in suspicion.depends.steps if step.kind == Kind.LOOP)
    return next((step for step in loops if step.value.start < characters[0]), None)


def _drivers(suspicion: Suspicion) -> list[Origin]:
    """All of its loops may be in their first pass, or all but those that go over a string."""
    levels = {symbol.level for symbol in suspicion.depends.symbols if symbol.first}
    drivers = [Origin.INPUT] if max(levels, default=0) > Origin.INPUT else []
    return (
        [*drivers, Origin.TEXT] if Origin.TEXT in levels and max(levels) > Origin.TEXT else drivers
    )


def _stays_open(obligation: Obligation) -> bool:
    """A floating value may have been tested after a number was worked out from it."""
    fact, facts = obligation.fact, obligation.facts
    if not any(symbol.role == Role.ROUNDED for symbol in fact.symbols):
        return True
    try:
        reals.narrow(facts, fact)
    except Infeasible:
        return False
    return not (facts.nonzero(fact) if obligation.needs_nonzero else facts.proves(fact))


def _as_reported(obligation: Obligation) -> Obligation:
    """A size that a callee is told is judged as if so much were read or written."""
    is_stated = obligation.rule in STATED
    return obligation._replace(rule=ONLY_EVIDENCE[obligation.rule]) if is_stated else obligation


def _without_doubts(decisions: Decisions) -> Decisions:
    return frozenset(decision for decision in decisions if decision.level != DOUBT)


class Alarms:
    def __init__(
        self, journal: Journal, stack: CallStack, program: Program, is_trial: bool = False
    ) -> None:
        self.journal, self.stack, self.program = journal, stack, program
        self._is_trial = is_trial
        self.checks = journal.by_check()
        self.open: set[Key] = set()
        self._is_public = not stack.root.static
        self._written = journal.written()
        self._overwritten: set[Obj | None] = set()

    def judged(self) -> list[Judged]:
        judged: list[Judged] = []
        stated: list[Judged] = []
        for key, entries in self.checks.items():
            if any(map(self._counts, entries)) and (best := self._best(entries)):
                if key[0] in ONLY_EVIDENCE and not best[1].is_error:
                    continue
                self.open.add(key)
                found = stated if key[0] in STATED else judged
                found.append(((ONLY_EVIDENCE.get(key[0], key[0]), *key[1:]), *best))
        return without_echoes(with_stated_sizes(judged, stated))

    def _counts(self, entry: Obligation | Proved) -> bool:
        if not isinstance(entry, Obligation):
            return False
        return not self._is_trial or trials.can_show(entry)

    def _best(
        self, entries: list[Obligation | Proved]
    ) -> tuple[Suspicion, Verdict, dict[Sym, int]] | None:
        """The failure with the most evidence that z3 does not rule out."""
        shared = _shared(entries)
        failures = [(_as_reported(e), e.decisions) for e in entries if isinstance(e, Obligation)]
        failures = [(obligation, own) for obligation, own in failures if _stays_open(obligation)]
        if self.journal.statics:
            narrowed = [(self._within_ranges(obligation), own) for obligation, own in failures]
            failures = [(obligation, own) for obligation, own in narrowed if obligation]
        ranked = []
        calls = entries[0].calls
        unseen = any(calls[: depth + 1] in self.journal.passed_over for depth in range(len(calls)))
        if self._is_trial:
            failures = [each for each in failures if self._counts(each[0])]
            failures.sort(key=lambda each: len(each[0].lost))
        if all(obligation.fault == Fault.UNSIZED for obligation, _ in failures):
            del failures[1:]
        for obligation, decisions in failures[: limits.RANKED_PATHS]:
            decisions = decisions if _may_be_stopped(obligation) else _without_doubts(decisions)
            apart = self._apart(obligation, decisions, entries, failures)
            apart = decisions if unseen else apart
            suspicion = Suspicion(obligation, apart, decisions, self._is_public, self.journal)
            suspicion.is_tried = self._is_trial
            ranked.append((suspicion, self._rank(suspicion)))
            for driver in () if ranked[-1][1].is_error else _drivers(suspicion):
                if apart is None:  # the other paths may fail only in a later pass
                    apart = _deciding(decisions - shared, obligation, failures) or None
                early = Suspicion(
                    obligation, apart, decisions, self._is_public, self.journal, driver
                )
                if early.level <= Origin.TEXT:
                    ranked.append((early, self._rank(early)))
        best = None
        for suspicion, verdict in sorted(ranked, key=lambda r: r[1].weight, reverse=True):
            if (best and best[1].weight >= verdict.weight) or (
                self._is_trial and not verdict.is_error
            ):
                break
            confirmed = self._confirm(suspicion, verdict, shared)
            if confirmed and (best is None or confirmed[0].weight > best[1].weight):
                best = (suspicion, *confirmed)
        if best is None and len(failures) > limits.RANKED_PATHS:
            return ranked[0][0], ranked[0][0].unproved(), {}
        return best

    def _apart(
        self, obligation: Obligation, decisions: Decisions, entries: list[Obligation | Proved],
        failures: list[tuple[Obligation, Decisions]],
    ) -> Decisions | None:  # fmt: skip
        if not self._is_trial:
            return _apart(obligation, decisions, entries, failures)
        own = decisions & trials.apart(obligation, entries)
        return _deciding(own, obligation, failures)

    def _within_ranges(self, obligation: Obligation) -> Obligation | None:
        """With the ranges that statics keep. None if they prove the check."""
        statics = self.journal.statics
        if obligation.fault not in (Fault.ABOVE, Fault.BELOW) or obligation.origin > Origin.INPUT:
            return obligation
        needed = Dependencies(obligation, obligation.fact).symbols
        facts, ranged = obligation.facts.copy(), False
        try:
            for symbol in sources(tuple(needed), 2):
                kept = symbol in statics and self.program.kept_range(*statics[symbol])
                if kept and symbol.lo <= kept[0] and kept[1] <= symbol.hi:
                    facts.assume_between(of(symbol), *kept)
                    ranged = True
        except Infeasible:
            return None
        if ranged and facts.proves(obligation.fact, THOROUGH):
            return None
        return obligation._replace(facts=facts, ranged=ranged)

    def _rank(self, suspicion: Suspicion) -> Verdict:
        obligation = suspicion.obligation
        obj = obligation.pointer.obj if obligation.pointer else None
        if suspicion.sizing == Sizing.STRING and obligation.fault == Fault.ABOVE:
            if obligation.rule == Rule.OUT_OF_BOUNDS_WRITE:
                self._overwritten.add(obj)
            if obj in self._overwritten:  # it is a buffer to be filled, not a string
                return suspicion.unproved()
        verdict = rank(suspicion)
        if self._is_trial:
            return foreign.reconsidered(suspicion, verdict)
        if obligation.fault == Fault.OVERFLOW and verdict == WARNING:
            own = set(obligation.amount.symbols)
            if own and any(own.issubset(size.symbols) for size in self.journal.sizes):
                return ERROR
        return verdict

    def _confirm(
        self, suspicion: Suspicion, verdict: Verdict, shared: Decisions
    ) -> tuple[Verdict, dict[Sym, int]] | None:
        if not verdict.is_shown:
            return None if suspicion.depends.pinned else (verdict, {})
        obligation, fact = suspicion.obligation, suspicion.obligation.fact
        if (not fact.terms and suspicion.facts.path is None) or suspicion.depends.has(
            Role.ALLOCATION
        ):
            return verdict, {}
        amounts = [obligation.amount, fact, *([obligation.room] if obligation.room else [])]
        if obligation.pointer:
            window = obligation.pointer.window
            amounts += [obligation.pointer.offset, *([window.start] if window else [])]
        wanted = [
            *messages.named(suspicion),
            *[s for amount in amounts for s in amount.symbols],
        ]
        pinned = list(suspicion.depends.pinned)
        if not _may_be_stopped(obligation):
            shared |= obligation.decisions
        ordinary = with_ordinary_room(suspicion)
        question = solver.Question(
            ordinary or obligation,
            wanted,
            suspicion.needed(),
            pinned,
            shared,
            self._written,
            _horizon(suspicion),
        )
        answer = solver.solve(question)
        if answer.outcome == Outcome.IMPOSSIBLE and ordinary and not pinned:
            return suspicion.unproved(), {}
        if answer.outcome == Outcome.IMPOSSIBLE or (
            suspicion.depends.pinned and answer.outcome != Outcome.POSSIBLE
        ):
            return None
        if verdict.evidence == "own-bound" and is_plain_count(suspicion):
            return verdict, answer.values  # no whole run is needed to show that it can count
        if answer.outcome == Outcome.DOUBTFUL and (fact.terms or suspicion.partial):
            return suspicion.unproved(), {}
        if answer.outcome == Outcome.UNKNOWN and not suspicion.certain:
            demoted = Verdict("warning", verdict.if_called and "warning")
            return (
                demoted
                if verdict.is_error and suspicion.level <= Origin.TEXT
                else suspicion.unproved(),
                {},
            )
        return verdict, answer.values

    def alarm(
        self, key: Key, suspicion: Suspicion, verdict: Verdict, model: dict[Sym, int]
    ) -> Alarm:
        rule, calls, place = key
        shown, room = verdict.is_shown, suspicion.obligation.room
        return Alarm(
            rule=rule.value,
            calls=calls,
            access=place,
            level=verdict.level,
            level_if_called=verdict.if_called,
            message=messages.message(suspicion, self.stack.written(place).code, model, shown),
            capacity=room.const if room is not None and not room.terms else None,
            remarks=tuple(messages.remarks(suspicion)) if shown else (),
            witness=messages.witness(suspicion, model),
            fix=messages.fix(suspicion) if shown else "",
            evidence=verdict.evidence or suspicion.principle(),
            buffer=messages.buffer_name(suspicion.obligation),
            is_array=messages.is_array(suspicion.obligation),
            gap=None if shown else causes.gap(suspicion, self.stack),
            overflow=messages.overflow(suspicion, model) if shown else None,
            stands_for_more=suspicion.stands_for_more,
        )
