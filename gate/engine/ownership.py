"""Decides which alarms of a function are its findings, and at what level.

An entry point answers for all of its alarms. Any other function leaves to its callers those that
depend on them, unless no caller can look inside it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gate.analysis.interface import Alarm, Result
from gate.analysis.places import Place
from gate.engine.gaps import unreached_within
from gate.engine.session import Session
from gate.engine.trace import Tracer
from gate.findings.finding import RANK, Finding, Gap, Level, Skipped
from gate.frontend.preprocessor.configurations import is_speculative
from gate.ir.nodes import Function
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key


class Verdict(NamedTuple):
    """For one function, or for several added up."""

    findings: tuple[Finding, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    analysed: tuple[Key, ...] = ()
    checks: int = 0
    proved: int = 0
    missing: tuple[str, ...] = ()  # headers
    hurried: tuple[Skipped, ...] = ()  # loops that were analysed coarsely


def total(verdicts: Iterable[Verdict]) -> Verdict:
    parts = list(verdicts)
    return Verdict(
        findings=tuple(finding for part in parts for finding in part.findings),
        skipped=tuple(sorted({skip for part in parts for skip in part.skipped})),
        analysed=tuple(sorted({key for part in parts for key in part.analysed})),
        checks=sum(part.checks for part in parts),
        proved=sum(part.proved for part in parts),
        missing=tuple(sorted({name for part in parts for name in part.missing})),
        hurried=tuple(sorted({loop for part in parts for loop in part.hurried})),
    )


class Ownership:
    def __init__(self, code: Codebase, session: Session) -> None:
        self.code = code
        self._results, self._tracer = session.results[code], Tracer(code)
        self._lowest = RANK["note" if session.settings.notes else "warning"]

    def verdict(self, key: Key) -> Verdict:
        linker = self.code.linker
        bodies = linker.variants(key)
        if not bodies:
            return Verdict()
        results = [self._results.of(body) for body in bodies]
        skips = [
            Skipped(key.path, linker.lines(body).start, key.name, result.skipped)
            for body, result in zip(bodies, results, strict=True)
            if result.skipped
        ]
        return Verdict(
            findings=_distinct(finding for body in bodies for finding in self._findings(body)),
            skipped=tuple(skips[:1] or unreached_within(self.code, bodies)),
            analysed=(key,) if len(skips) < len(bodies) else (),
            checks=sum(result.checks + len(result.unfollowed) for result in results),
            proved=sum(result.proved for result in results),
            missing=self.code.units.contents(bodies[0].unit, ()).missing,
            hurried=tuple(loop for body in bodies for loop in self._hurried(body)),
        )

    def _hurried(self, body: Body) -> Iterator[Skipped]:
        function = self.code.linker.lower(body)
        if isinstance(function, Function):
            for site in self._results.of(body).hurried:
                yield Skipped(body.path, function.sites[site].line, body.name, "")

    def dormant(self, key: Key) -> tuple[Finding, ...]:
        """The findings that it would gain by losing its callers."""
        found = (
            self._tracer.finding(body, alarm, alarm.level)._replace(orphaned=True)
            for body in self.code.linker.variants(key)
            for alarm in self._alarms(body)
            if _rank(alarm.level_if_called) < RANK[alarm.level]
            and self.code.usage.role(key) == "called"
        )
        return _distinct(found)

    def left_to_callers(self, body: Body) -> list[Alarm]:
        """Its own such alarms, and those of the functions that it hands its inputs on to."""
        left: list[Alarm] = []
        ways: dict[Body, tuple[Place, ...]] = {body: ()}
        queue = [body]
        for each in queue:
            own = [alarm for alarm in self._alarms(each) if alarm.level_if_called is None]
            forwarded = self._results.of(each).forwarded
            if not (own or forwarded) or not self._has_deciding_callers(each):
                continue
            left += [alarm._replace(calls=(*ways[each], *alarm.calls)) for alarm in own]
            for calls, name in forwarded:
                callee = self._callee(each, calls, name)
                if callee is not None and callee not in ways:
                    ways[callee] = (*ways[each], *calls)
                    queue.append(callee)
        return left

    def _has_deciding_callers(self, body: Body) -> bool:
        return not self._is_closed(body) and self.code.usage.role(body.key) == "called"

    def _callee(self, root: Body, calls: tuple[Place, ...], name: str) -> Body | None:
        callee = self.code.view(root).body(name, calls[-1].unit)
        return callee if callee and callee.path in self.code.search.files else None

    def _alarms(self, body: Body) -> list[Alarm]:
        return [a for a in self._results.of(body).alarms if RANK[a.level] >= self._lowest]

    def _findings(self, body: Body) -> Iterator[Finding]:
        for alarm in self._alarms(body):
            level = usual = self._level_if_called(body, alarm)
            if _rank(usual) < RANK[alarm.level] and self.code.usage.role(body.key) != "called":
                level = alarm.level
            if level == "error" and is_speculative(body.configuration):
                level = usual = "warning"
            if level and RANK[level] >= self._lowest and not self._is_owned(body, alarm, level):
                yield self._tracer.finding(body, alarm, level)._replace(entry_only=level != usual)
        if self._lowest == RANK["note"]:
            yield from self._unfollowed(body, self._results.of(body))

    def _level_if_called(self, body: Body, alarm: Alarm) -> Level | None:
        if alarm.level_if_called is not None:
            return alarm.level_if_called
        if self._is_closed(body) or self._is_variant_only(body, alarm):
            return "warning" if alarm.level == "error" else alarm.level
        return "note" if self._lowest == RANK["note"] and self._is_cut_off(body) else None

    def _is_closed(self, body: Body) -> bool:
        """Callers decide nothing for one that has a contract, or is too long to summarise."""
        return (
            self._results.of(body).is_too_long
            or self.code.user_contract(body.name, body.unit, body.configuration) is not None
        )

    def _is_variant_only(self, body: Body, alarm: Alarm) -> bool:
        """Callers see a function in its first configuration."""
        first = self.code.linker.variants(body.key)[0]
        if body == first:
            return False
        seen = (self._tracer.finding(first, a, a.level) for a in self._results.of(first).alarms)
        return _identity(self._tracer.finding(body, alarm, alarm.level)) not in map(_identity, seen)

    def _is_cut_off(self, body: Body) -> bool:
        """Its only callers are ones that it calls itself."""
        result = self._results.of(body)
        reached = {name for _, name in (*result.followed, *result.unfollowed)} - {body.name}
        return bool(reached) and all(c.name in reached for c in self.code.usage.callers(body.key))

    def _is_owned(self, root: Body, alarm: Alarm, level: Level) -> bool:
        """Whether a callee on the way reports it, whatever its callers do."""
        if alarm.stands_for_more:
            return False
        if self._is_told_where_it_is_made(root, alarm):
            return True
        chain = (*alarm.calls, alarm.access)
        for place in reversed(chain[1:]):
            callee = self.code.view(root).body(place.function, place.unit)
            if callee is None or callee.path not in self.code.search.files:
                continue
            for own in self._results.of(callee).alarms:
                same = (own.rule, own.access) == (alarm.rule, alarm.access)
                by_this_way = (*own.calls, own.access)[0] == place
                if same and by_this_way and _rank(own.level_if_called) >= RANK[level]:
                    return True
        return False

    def _is_told_where_it_is_made(self, root: Body, alarm: Alarm) -> bool:
        """An allocation that its own function uses unchecked is one finding, there."""
        made = [remark.place for remark in alarm.remarks if remark.role == "buffer"]
        if alarm.rule != "null-dereference" or alarm.level != "warning" or not made:
            return False
        maker = self.code.view(root).body(made[0].function, made[0].unit)
        if maker is None or maker.key == root.key or maker.path not in self.code.search.files:
            return False
        return any(
            (own.rule, own.level_if_called) == (alarm.rule, "warning")
            and made[0] in (remark.place for remark in own.remarks)
            for own in self._results.of(maker).alarms
        )

    def _unfollowed(self, root: Body, result: Result) -> Iterator[Finding]:
        for calls, name in result.unfollowed:
            callee = self._callee(root, calls, name)
            is_forwarded = (calls, name) in result.forwarded and self._has_deciding_callers(root)
            if callee is None or is_forwarded:
                continue
            for alarm in {a.rule: a for a in reversed(self.left_to_callers(callee))}.values():
                if not self._is_settled(root, calls, name, alarm):
                    yield self._tracer.finding(root, _not_followed(calls, name, alarm), "note")

    def _is_settled(self, root: Body, calls: tuple[Place, ...], name: str, left: Alarm) -> bool:
        """Whether a function on the way follows the call itself, and needs nothing of callers."""
        for index, place in enumerate(calls[1:], 1):
            between = self.code.view(root).body(place.function, place.unit)
            if between is None or between.path not in self.code.search.files:
                continue
            own, way = self._results.of(between), calls[index:]
            stopped = any(chain == way[: len(chain)] for chain, _ in own.unfollowed)
            deferred = any(
                a.level_if_called is None and a.access == left.access for a in own.alarms
            )
            if not (own.skipped or stopped or deferred) and any(n == name for _, n in own.followed):
                return True
        return False


def _not_followed(calls: tuple[Place, ...], name: str, left: Alarm) -> Alarm:
    return left._replace(
        calls=(*calls, *left.calls),
        message=f"`{name}` leaves a check to its callers, and this call was not followed into it",
        capacity=None,
        remarks=(),
        witness="",
        fix="",
        gap=Gap("call-not-followed", f"what {name} needs", f"write a contract for {name}"),
    )


def _rank(level: Level | None) -> int:
    return RANK[level] if level else -1


def _identity(finding: Finding) -> tuple[object, ...]:
    access = [step.location for step in finding.steps if step.role == "access"][-1:]
    return finding.rule, finding.location, finding.code, finding.access_code, *access


def _distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """One for each access and call, however many paths and configurations lead to it."""
    worst: dict[tuple[object, ...], Finding] = {}
    for finding in sorted(findings, key=lambda f: (-RANK[f.level], f.entry_only)):
        worst.setdefault(_identity(finding), finding)
    return tuple(worst.values())
