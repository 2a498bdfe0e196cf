"""Turns the log of an analysis into alarms: one for each fault, at the level of its evidence."""

from __future__ import annotations

from gate.analysis import messages, solver
from gate.analysis.case import ERROR, WARNING, Case, Verdict
from gate.analysis.conditions import sources
from gate.analysis.cone import Cone
from gate.analysis.decisions import DOUBT, Decisions
from gate.analysis.evidence import rank
from gate.analysis.interface import Alarm, Place
from gate.analysis.log import Entry, Failure
from gate.analysis.overruns import OVERSHOOT, overshoot
from gate.analysis.state import Run
from gate.analysis.values import Obj
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import Origin, Sym, of
from gate.findings.finding import RANK

MAX_QUERIES = 24
MAX_CASES = 6
_BOUNDS = ("out-of-bounds-write", "out-of-bounds-read", "unterminated-string")
Key = tuple[str, tuple[Place, ...], Place]


def _weight(verdict: Verdict) -> tuple[int, int]:
    return RANK[verdict.level], RANK[verdict.if_called] if verdict.if_called else -1


def _differs(failure: Failure, failures: list[tuple[Failure, Decisions]]) -> bool:
    """Whether some path fails only in another way, or merely may fail where this one must."""
    same = [(other, own) for other, own in failures if other.demand.fault == failure.demand.fault]
    if {own for _, own in same} != {own for _, own in failures}:
        return True
    if failure.demand.origin <= Origin.INPUT < max(other.demand.origin for other, _ in same):
        return True
    return failure.certain and not all(other.certain for other, _ in same)


class Judge:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.queries = 0
        self.checks: dict[Key, list[Entry]] = {}
        for entry in run.log:
            self.checks.setdefault(entry[:3], []).append(entry)
        self.open: set[Key] = set()
        self.left: list[Case] = []  # to the callers
        self._written = {obj for obj, _, _, write in run.touched if write}
        self._overwritten: set[Obj | None] = set()

    def alarms(self) -> list[Alarm]:
        judged = []
        for key, entries in self.checks.items():
            if any(entry.failure for entry in entries) and (best := self._best(entries)):
                self.open.add(key)
                judged.append((key, *best))
        return [self._alarm(*each) for each in _without_echoes(judged)]

    def _best(self, entries: list[Entry]) -> tuple[Case, Verdict, dict[Sym, int]] | None:
        """The failure with the most evidence that z3 does not rule out."""
        shared = entries[0].decisions.intersection(*[entry.decisions for entry in entries])
        failures = [(e.failure, e.decisions) for e in entries if e.failure]
        if self.run.statics:
            narrowed = [(self._within_ranges(failure), own) for failure, own in failures]
            failures = [(failure, own) for failure, own in narrowed if failure]
        ranked = []
        calls = entries[0].calls
        unseen = any(calls[: depth + 1] in self.run.passed_over for depth in range(len(calls)))
        if all(failure.demand.fault == "unsized" for failure, _ in failures):
            del failures[1:]
        for failure, decisions in failures[:MAX_CASES]:
            partial = len(failures) < len(entries) or _differs(failure, failures)
            doubts = any(decision.level == DOUBT for decision in decisions - shared)
            doubts = doubts and any(other.demand.fact.terms for other, _ in failures)
            apart = decisions if unseen else decisions - shared if partial or doubts else None
            case = Case(failure, apart, decisions)
            ranked.append((case, self._rank(case)))
            looped = any(s.first and s.level > Origin.INPUT for s in case.cone.symbols)
            if looped and ranked[-1][1].level != "error":
                early = Case(failure, apart, decisions, first_pass=True)
                if early.level <= Origin.TEXT:
                    ranked.append((early, self._rank(early)))
        self.left += [case for case, verdict in ranked if verdict.if_called is None]
        best = None
        for case, verdict in sorted(ranked, key=lambda r: _weight(r[1]), reverse=True):
            if best and _weight(best[1]) >= _weight(verdict):
                break
            confirmed = self._confirm(case, verdict, shared)
            if confirmed and (best is None or _weight(confirmed[0]) > _weight(best[1])):
                best = (case, *confirmed)
        if best is None and len(failures) > MAX_CASES:
            return ranked[0][0], ranked[0][0].unproved(), {}
        return best

    def _within_ranges(self, failure: Failure) -> Failure | None:
        """With the ranges that statics keep. None if they prove the check."""
        demand, statics = failure.demand, self.run.statics
        if demand.fault not in ("above", "below") or demand.origin > Origin.INPUT:
            return failure
        needed = Cone(failure, demand.fact, False).symbols
        facts, ranged = failure.facts.copy(), False
        try:
            for symbol in sources(tuple(needed), 2):
                kept = symbol in statics and self.run.program.kept_range(*statics[symbol])
                if kept and symbol.lo <= kept[0] and kept[1] <= symbol.hi:
                    facts.assume_between(of(symbol), *kept)
                    ranged = True
        except Infeasible:
            return None
        if ranged and facts.proves(demand.fact, THOROUGH):
            return None
        return failure._replace(facts=facts, ranged=ranged)

    def _rank(self, case: Case) -> Verdict:
        demand = case.demand
        obj = demand.pointer.obj if demand.pointer else None
        if case.sizing == "string" and demand.fault == "above":
            if demand.rule == "out-of-bounds-write":
                self._overwritten.add(obj)
            if obj in self._overwritten:  # it is a buffer to be filled, not a string
                return case.unproved()
        verdict = rank(case)
        if demand.fault == "overflow" and verdict == WARNING:
            own = set(demand.amount.symbols)
            if own and any(own.issubset(size.symbols) for size in self.run.sizes):
                return ERROR
        return verdict

    def _confirm(
        self, case: Case, verdict: Verdict, shared: Decisions
    ) -> tuple[Verdict, dict[Sym, int]] | None:
        if verdict.level == "note":
            return None if case.cone.pinned else (verdict, {})
        demand, fact = case.demand, case.demand.fact
        if (not fact.terms and case.facts.path is None) or case.cone.has("allocation"):
            return verdict, {}
        answer = solver.Answer("unknown", {})
        if self.queries < MAX_QUERIES:
            self.queries += 1
            amounts = [demand.amount, fact, *([demand.room] if demand.room else [])]
            if demand.pointer:
                window = demand.pointer.window
                amounts += [demand.pointer.offset, *([window.start] if window else [])]
            wanted = [*messages.named(case), *[s for amount in amounts for s in amount.symbols]]
            pinned = list(case.cone.pinned)
            answer = solver.solve(
                solver.Question(case.failure, wanted, case.needed(), pinned, shared, self._written)
            )
        if answer.outcome == "impossible" or (case.cone.pinned and answer.outcome != "possible"):
            return None
        if answer.outcome == "doubtful" and (fact.terms or case.partial):
            return case.unproved(), {}
        if answer.outcome == "unknown" and not case.certain:
            demoted = Verdict("warning", verdict.if_called and "warning")
            return (
                demoted
                if verdict.level == "error" and case.level <= Origin.TEXT
                else case.unproved(),
                {},
            )
        return verdict, answer.values

    def _alarm(self, key: Key, case: Case, verdict: Verdict, model: dict[Sym, int]) -> Alarm:
        rule, calls, place = key
        shown, room = verdict.level != "note", case.demand.room
        return Alarm(
            rule, calls, place, verdict.level, verdict.if_called,
            messages.message(case, self.run.written(place).code, model, shown),
            room.const if room is not None and not room.terms else None,
            tuple(messages.remarks(self.run, case)) if shown else (),
            messages.witness(case, model), messages.fix(case) if shown else "",
        )  # fmt: skip


Judged = tuple[Key, Case, Verdict, dict[Sym, int]]


def _without_echoes(judged: list[Judged]) -> list[Judged]:
    """One fault gives one finding, and one call one note of each rule and one finding a buffer.

    Reads of a buffer that already has a finding are notes, and so are later uses of an unchecked
    result. Of the writes that one guard lets through, the last stands for all, since it needs the
    most room.
    """
    shown = [(k, case) for k, case, v, _ in judged if k[0] in _BOUNDS and v.level != "note"]
    used = {_buffer(case) for _, case in shown}
    last = {_guard(case): key for key, case in shown if key[0] == _BOUNDS[0]}
    faulty = {_side(c): v for k, c, v, _ in judged if k[0] == _BOUNDS[0] and c.certain}
    noted: set[tuple[str, Place]] = set()
    unchecked: set[object] = set()
    through: set[tuple[object, ...]] = set()
    kept: list[Judged] = []
    earlier_writes: dict[object, list[Place]] = {}
    for key, case, verdict, model in judged:
        rule, calls, _ = key
        if rule == "invalid-pointer-arithmetic" and _buffer(case) in used:
            continue
        if verdict.level != "note" and rule in _BOUNDS:
            earlier = faulty.get(_side(case))
            if rule == _BOUNDS[0]:
                echo = _guard(case) is not None and last[_guard(case)] != key
                case.also = earlier_writes.setdefault(_guard(case), [])
                case.also += [key[2]] * echo
            else:
                echo = earlier is not None and _weight(earlier) >= _weight(verdict)
            if echo:
                verdict, model = case.unproved(), {}
            else:
                faulty[_side(case)] = verdict
        if verdict.level == "warning" and case.demand.fault == "null" and _buffer(case)[0]:
            if _buffer(case)[0] in unchecked:
                verdict, model = case.unproved(), {}
            unchecked.add(_buffer(case)[0])
        if verdict.level != "note" and rule in _BOUNDS and calls:
            if (fault := (rule, calls[0], verdict, *_side(case))) in through:
                verdict, model = case.unproved(), {}
            through.add(fault)
        if verdict.level == "note" and calls:
            if (rule, calls[0]) in noted:
                continue
            noted.add((rule, calls[0]))
        kept.append((key, case, verdict, model))
    return kept


def _guard(case: Case) -> tuple[object, ...] | None:
    """The buffer, and the guard that leaves it a few bytes short."""
    near = case.cone.guards and 0 < overshoot(case) <= OVERSHOOT and not case.certain
    return (*_buffer(case), case.cone.guards[0].place, case.level) if near else None


def _side(case: Case) -> tuple[object, ...]:
    return (*_buffer(case), case.demand.fault == "below")


def _buffer(case: Case) -> tuple[object, ...]:
    pointer = case.demand.pointer
    return (pointer.obj, pointer.window and pointer.window.name) if pointer else (None, None)
