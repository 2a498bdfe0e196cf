"""Pairs the accesses of a function in the base and the head, and compares what bounds each."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter

from gate.analysis.interface import Alarm, Bounds, Guarded, Result
from gate.engine.lost.refusals import lost_refusal
from gate.engine.lost.terminators import lost_terminators
from gate.engine.session import Session
from gate.engine.trace import Tracer
from gate.findings.finding import Finding, Step
from gate.ir import nodes as ir
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key

_SIDES = ("ABOVE", "BELOW", "UNTERMINATED")


class LostBounds:
    def __init__(self, session: Session, base: Codebase, head: Codebase) -> None:
        self._base, self._head, self._results = base, head, session.results
        self._tracer = Tracer(head)

    def may_be_in(self, key: Key) -> bool:
        """Most edits that only add code take no bound away, and cost no analysis of the base."""
        before, after = self._function(self._base, key), self._function(self._head, key)
        if before is None or after is None:
            return False
        is_cut = _statements(before) - _statements(after) or _tests(before) - _tests(after)
        return bool(is_cut or _bypassed(before, after))

    def before(self, key: Key) -> tuple[Bounds, ...]:
        return self._results[self._base].bounds(self._base.linker.variants(key)[0])

    def after(self, key: Key) -> Result:
        return self._results[self._head].of(self._head.linker.variants(key)[0])

    def findings(self, key: Key, before: Sequence[Bounds], result: Result) -> list[Finding]:
        """One for each thing that was lost, at the first access that it leaves without a bound."""
        body = self._head.linker.variants(key)[0]
        earlier, function = self._function(self._base, key), self._function(self._head, key)
        if earlier is None or function is None:
            return []
        removed = set(_tests(earlier) - _tests(function)) | _bypassed(earlier, function)
        lost = _by_loss(before, result, removed) or [list(lost_refusal(earlier, function, result))]
        groups = [[each for each in group if not self._is_kept_above(body, each)] for group in lost]
        groups += [[alarm] for alarm in lost_terminators(earlier, function)]
        return [self._warning(body, alarms) for alarms in groups if alarms]

    def _warning(self, body: Body, alarms: Sequence[Alarm]) -> Finding:
        first, *rest = (self._tracer.finding(body, alarm, "warning") for alarm in alarms)
        others = {each.location.line: each.location for each in rest}
        others.pop(first.location.line, None)
        steps = [Step("guard", at, body.name, "this lost its bound too") for at in others.values()]
        return first._replace(steps=(*first.steps, *steps), evidence="lost-proof")

    def _is_kept_above(self, body: Body, alarm: Alarm) -> bool:
        """Whether each caller now has a new test, or proves the access for what it passes."""
        usage = self._head.usage
        if alarm.level_if_called is not None or usage.role(body.key) != "called":
            return False
        return all(self._keeps(caller, body, alarm) for caller in usage.callers(body.key))

    def _keeps(self, caller: Key, callee: Body, alarm: Alarm) -> bool:
        before, after = self._function(self._base, caller), self._function(self._head, caller)
        if after and (before is None or _tests(after) - _tests(before)):
            return True
        result = self.after(caller)
        there = [each for each in result.bounds if each.access == alarm.access and each.calls]
        return bool(there) and not any(each.faults for each in there)

    def _function(self, code: Codebase, key: Key) -> ir.Function | None:
        functions = map(code.linker.lower, code.linker.variants(key)[:1])
        return next((each for each in functions if isinstance(each, ir.Function)), None)


def _tests(function: ir.Function) -> Counter[str]:
    ends = (block.end for block in function.blocks)
    return Counter(function.sites[end.site].code for end in ends if isinstance(end, ir.Branch))


def _bypassed(before: ir.Function, after: ir.Function) -> set[str]:
    """The old tests that a new one stands directly before, as in `is_strict && n > 16`."""
    old, blocks = _tests(before), after.blocks
    branches = (block.end for block in blocks if isinstance(block.end, ir.Branch))
    added = (branch for branch in branches if after.sites[branch.site].code not in old)
    behind = (blocks[target] for branch in added for target in (branch.then, branch.otherwise))
    return {
        after.sites[end.site].code
        for instructions, end in behind
        if isinstance(end, ir.Branch) and all(isinstance(i, ir.Load) for i in instructions)
    }.intersection(old)


def _statements(function: ir.Function) -> Counter[object]:
    steps = (step for block in function.blocks for step in block.instructions)
    sizes = [(step.name, step.size) for step in steps if isinstance(step, ir.Declare)]
    return Counter([*(site.code for site in function.sites), *sizes])


def _by_loss(before: Sequence[Bounds], result: Result, removed: set[str]) -> list[list[Alarm]]:
    """The alarms of the accesses that lost something, with the first one to each buffer."""
    alarms = {(alarm.rule, alarm.calls, alarm.access): alarm for alarm in result.alarms}
    groups: dict[str, dict[str, Alarm]] = defaultdict(dict)
    pairs = sorted(_pairs(before, result.bounds), key=lambda pair: (*pair[1].calls, pair[1].access))
    for old, new in pairs:
        alarm, loss = alarms.get(new[:3]), _loss(old, new, removed)
        if alarm and loss:
            reworded = alarm._replace(message=f"{alarm.message}; before this change {loss}")
            groups[loss].setdefault(new.subject, reworded)
    return [list(group.values()) for group in groups.values()]


def _pairs(before: Iterable[Bounds], after: Iterable[Bounds]) -> Iterator[tuple[Bounds, Bounds]]:
    """By their order among those with the same code, the same function and buffer, or buffer."""
    old, new = (sorted(side, key=lambda b: (*b.calls, b.access)) for side in (before, after))
    for trait in (attrgetter("rule", name) for name in ("code", "subject", "buffer")):
        earlier, later = _grouped(old, trait), _grouped(new, trait)
        matched = {key for key, group in later.items() if len(group) == len(earlier[key])}
        for key in sorted(matched):
            yield from zip(earlier[key], later[key], strict=True)
        old, new = ([each for each in side if trait(each) not in matched] for side in (old, new))


def _grouped(
    accesses: Iterable[Bounds], trait: Callable[[Bounds], tuple[str, str]]
) -> dict[tuple[str, str], list[Bounds]]:
    groups = defaultdict(list)
    for access in accesses:
        groups[trait(access)].append(access)
    return groups


def _loss(old: Bounds, new: Bounds, removed: set[str]) -> str:
    """In words; nothing if the access is as safe as it was."""
    gone = [guard for guard in old.guards if guard.code in removed and guard not in new.guards]
    if any(side in new.faults and side not in old.faults for side in _SIDES):
        return f"`{gone[0].code}` limited it" if gone else "it stayed within its bound"
    is_open = any(side in new.faults for side in _SIDES)
    lost = [guard for guard in gone if _is_lost(guard, old, new)] if is_open else []
    if lost:
        return f"`{lost[0].code}` limited it"
    has_shrunk = old.room and new.room and old.room[0] == new.room[0] and old.room > new.room
    return "the buffer was larger" if is_open and has_shrunk and old.guards == new.guards else ""


def _is_lost(guard: Guarded, old: Bounds, new: Bounds) -> bool:
    """No test took its place, or one of the same form that lets more through."""
    added = [each for each in new.guards if each not in old.guards]
    return all(each.factors == guard.factors and each.slack > guard.slack for each in added)
