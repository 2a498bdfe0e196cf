"""Judges a change: the head where it can differ, and the base only where the head has findings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from gate.analysis.interface import Bounds
from gate.engine.affected import Affected
from gate.engine.altered import Comparison
from gate.engine.climb import Climb
from gate.engine.gaps import undefined
from gate.engine.lost.bounds import LostBounds
from gate.engine.outlook import Seen, has_summary, outlook, seen
from gate.engine.ownership import Ownership, Verdict, total
from gate.engine.pool import preprocess_at_once, run_tasks
from gate.engine.session import Session
from gate.engine.suspects import Suspects
from gate.engine.variants import analyse_ahead
from gate.engine.whole import POOL_FROM_WEIGHT, for_functions, heaviest_first, outcome, weight_of
from gate.findings.finding import Finding, Outcome, Skipped
from gate.findings.identity import key_of
from gate.program.codebase import Codebase
from gate.program.linker import Key
from gate.program.search import is_source


class _Task(NamedTuple):
    key: Key
    is_head: bool
    is_base: bool


class _Judged(NamedTuple):
    now: Verdict
    before: Verdict
    seen: dict[bool, Seen | None]  # by whether it is in the head
    bounds: tuple[Bounds, ...]  # in the base, if the edit may have lost one


def judge_change(
    session: Session, base: Codebase, head: Codebase, changed_paths: Collection[str]
) -> tuple[Outcome, tuple[Finding, ...]]:
    def prepare(paths: Iterable[str]) -> None:
        preprocess_at_once([(head, p) for p in paths if is_source(p)], session.settings.jobs)

    old, new = Ownership(base, session), Ownership(head, session)
    suspects = Suspects(base.search, head.search, changed_paths)
    altered = Comparison(base, head, suspects).functions(session)
    climb = Climb(base, head, prepare)
    affected = Affected(base, head, suspects, altered, climb)
    if session.settings.notes:
        affected.add_notes(old, new)
    now, before = _judge_picked(session, old, new, climb, [each.key for each in altered])
    reasons = dict(affected.picked)
    left_over = {access for _, access, _, _ in _prints(now) - _prints(before)}
    if any(_may_have_moved(base, head, access) for access in left_over):
        covered = affected.no_longer_entry_points()
        reasons |= dict.fromkeys(covered, "is no longer an entry point")
        now = total([now, *for_functions(session, head, covered, new.verdict)])
        others = {*affected.picked, *affected.removed, *covered}.difference(before.analysed)
        before = total([before, *for_functions(session, base, others, old.verdict)])
    orphans = {finding.function for finding in now.findings if finding.entry_only}
    dormant = [
        finding
        for key in sorted(affected.picked)
        if key.name in orphans and head.usage.role(key) == "uncalled"
        for finding in old.dormant(key)
    ]
    now = total([now, Verdict(skipped=tuple(_gaps(head, suspects)))])
    found = outcome(session, now, reasons)
    return found, (*before.findings, *dormant)


def _judge_picked(
    session: Session, old: Ownership, new: Ownership, climb: Climb, altered: Iterable[Key]
) -> tuple[Verdict, Verdict]:
    """The head's verdict and the base's, in rounds for as long as the climb goes on."""

    def judge(task: _Task) -> _Judged:
        key = task.key
        if key in called and has_summary(new.code, key):
            session.results[new.code].wanted.add(key)
            session.results[old.code].wanted.add(key)
        is_reported = task.is_head and not session.settings.exclude(key.path)
        now = new.verdict(key) if is_reported else Verdict()
        before = old.verdict(key) if now.findings else Verdict()
        bounds = lost.bounds(old.code, key) if task.is_base and key in loosened else ()
        sides = [new.code] * task.is_head + [old.code] * task.is_base if key in called else []
        found = {code is new.code: seen(code, key, key in climb.edited) for code in sides}
        return _Judged(now, before, found, bounds)

    lost = LostBounds(session, old.code, new.code)
    loosened = {k for k in altered if not session.settings.exclude(k.path) and lost.may_be_in(k)}
    judged: dict[Key, _Judged] = {}
    compared: set[Key] = set()
    while keys := (climb.picked.keys() - judged) | (climb.picked.keys() & climb.edited) - compared:
        compared |= climb.edited & keys
        called = {key for key in keys if climb.users.exist(key) and old.code.linker.variants(key)}
        session.spend(sum(weight_of(new.code, key) for key in keys))
        analyse_ahead(session, old, new, keys)
        tasks = _tasks(new.code, keys, (called & climb.edited) | loosened)
        weight = sum(weight_of(new.code, task.key) for task in tasks)
        answers = run_tasks(session, judge, tasks, large=weight >= POOL_FROM_WEIGHT)
        for task, answer in zip(tasks, answers, strict=True):
            if task.is_head:
                judged[task.key] = answer
            else:
                head = judged[task.key]
                judged[task.key] = head._replace(seen=head.seen | answer.seen, bounds=answer.bounds)
        climb.resume({k: outlook(j.seen.get(False), j.seen.get(True)) for k, j in judged.items()})
    now = [_with_losses(j, lost, key) for key, j in judged.items()]
    return total(now), total(j.before for j in judged.values())


def _with_losses(judged: _Judged, lost: LostBounds, key: Key) -> Verdict:
    """A loss takes the place of a note, and gives way to any finding with evidence of its own.

    After a new error, the function's losses follow from it, and are left out.
    """
    now = judged.now
    is_blocked = any(level == "error" for _, _, level, _ in _prints(now) - _prints(judged.before))
    if is_blocked or not judged.bounds:
        return now
    shown = {(f.location, f.rule) for f in now.findings if f.level != "note"}
    found = lost.findings(key, judged.bounds)
    losses = {(f.location, f.rule): f for f in found if (f.location, f.rule) not in shown}
    rest = [f for f in now.findings if (f.location, f.rule) not in losses]
    return now._replace(findings=(*rest, *losses.values()))


def _tasks(head: Codebase, keys: Iterable[Key], edited: Collection[Key]) -> list[_Task]:
    """An edited function's two sides share no work, so each can have a core."""
    tasks = []
    for key in heaviest_first(head, keys):
        is_split = key in edited
        tasks += [_Task(key, True, not is_split), *[_Task(key, False, True)] * is_split]
    return tasks


def _prints(verdict: Verdict) -> Counter[tuple[object, str, str, int | None]]:
    own = (finding for finding in verdict.findings if finding.evidence != "lost-proof")
    return Counter((key_of(f), f.access_code, f.level, f.capacity) for f in own)


def _may_have_moved(base: Codebase, head: Codebase, access: str) -> bool:
    """Not if it is written in the head, and nowhere in the base."""
    return base.search.has_code(access) or not head.search.has_code(access)


def _gaps(head: Codebase, suspects: Suspects) -> Iterator[Skipped]:
    for path in sorted({*suspects.edited, *suspects.dropped, *suspects.reached}):
        items = suspects.edited[path] | suspects.reached[path]
        if path in head.search.files and (items or suspects.dropped[path]):
            yield from undefined(head, path, items)
