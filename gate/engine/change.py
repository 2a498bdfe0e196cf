"""Judges a change: the head where it can differ, and the base only where the head has findings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from gate.engine.affected import Affected
from gate.engine.altered import Comparison
from gate.engine.climb import Climb, Outlook
from gate.engine.gaps import undefined
from gate.engine.outlook import has_summary, outlook
from gate.engine.ownership import Ownership, Verdict, total
from gate.engine.pool import preprocess_at_once
from gate.engine.session import Session
from gate.engine.suspects import Suspects
from gate.engine.whole import for_functions, outcome
from gate.findings.finding import Finding, Outcome, Skipped
from gate.findings.identity import key_of
from gate.program.codebase import Codebase
from gate.program.linker import Key
from gate.program.search import is_source


class _Judged(NamedTuple):
    key: Key
    now: Verdict
    before: Verdict
    outlook: Outlook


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
    now, before = _judge_picked(session, old, new, climb)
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
    session: Session, old: Ownership, new: Ownership, climb: Climb
) -> tuple[Verdict, Verdict]:
    """The head's verdict and the base's, in rounds for as long as the climb goes on."""

    def judge(key: Key) -> _Judged:
        is_seen = climb.users.exist(key)
        if is_seen and has_summary(new.code, key):
            session.results[new.code].wanted.add(key)
            session.results[old.code].wanted.add(key)
        is_reported = not session.settings.exclude(key.path)
        now = new.verdict(key) if is_reported else Verdict()
        before = old.verdict(key) if now.findings else Verdict()
        seen = outlook(old.code, new.code, key, key in climb.edited) if is_seen else Outlook()
        return _Judged(key, now, before, seen)

    judged: dict[Key, _Judged] = {}
    compared: set[Key] = set()
    while keys := (climb.picked.keys() - judged) | (climb.picked.keys() & climb.edited) - compared:
        compared |= climb.edited & keys
        judged |= {each.key: each for each in for_functions(session, new.code, keys, judge, True)}
        climb.resume({key: each.outlook for key, each in judged.items()})
    return total(j.now for j in judged.values()), total(j.before for j in judged.values())


def _prints(verdict: Verdict) -> Counter[tuple[object, str, str, int | None]]:
    return Counter((key_of(f), f.access_code, f.level, f.capacity) for f in verdict.findings)


def _may_have_moved(base: Codebase, head: Codebase, access: str) -> bool:
    """Not if it is written in the head, and nowhere in the base."""
    return base.search.has_code(access) or not head.search.has_code(access)


def _gaps(head: Codebase, suspects: Suspects) -> Iterator[Skipped]:
    for path in sorted({*suspects.edited, *suspects.dropped, *suspects.reached}):
        items = suspects.edited[path] | suspects.reached[path]
        if path in head.search.files and (items or suspects.dropped[path]):
            yield from undefined(head, path, items)
