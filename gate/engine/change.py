"""Judges a change: the head where it can differ, and the base only where the head has findings."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from gate.engine.affected import Affected, pick_altered
from gate.engine.altered import Comparison
from gate.engine.climb import Climb
from gate.engine.gaps import undefined
from gate.engine.ownership import Ownership, Verdict, total
from gate.engine.pool import preprocess_at_once
from gate.engine.schedule import Schedule, prints
from gate.engine.session import Session
from gate.engine.suspects import Suspects
from gate.engine.whole import for_functions, outcome
from gate.findings.finding import Finding, Outcome, Skipped
from gate.program.codebase import Codebase
from gate.program.linker import varies
from gate.program.mentions import Mention
from gate.program.search import is_source


def judge_change(
    session: Session, base: Codebase, head: Codebase, changed_paths: Collection[str]
) -> tuple[Outcome, tuple[Finding, ...]]:
    def prepare(mentions: list[Mention]) -> None:
        paths = dict.fromkeys(mention.path for mention in mentions if is_source(mention.path))
        varying = {mention.path for mention in mentions if varies(mention.item)}
        preprocess_at_once([(head, path) for path in paths], session.settings.jobs, varying)

    old, new = Ownership(base, session), Ownership(head, session)
    suspects = Suspects(base.search, head.search, changed_paths)
    altered = Comparison(base, head, suspects).functions(session)
    climb = Climb(base, head, prepare)
    pick_altered(altered, climb)
    with Schedule(session, old, new, climb, [each.key for each in altered]) as schedule:
        schedule.start_picked()
        affected = Affected(base, head, suspects, altered, climb)
        if session.settings.notes:
            affected.add_notes(old, new, schedule.start_picked)
        now, before = schedule.finish()
    reasons = dict(affected.picked)
    left_over = {access for _, access, _, _ in prints(now) - prints(before)}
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


def _may_have_moved(base: Codebase, head: Codebase, access: str) -> bool:
    """Not if it is written in the head, and nowhere in the base."""
    return base.search.has_code(access) or not head.search.has_code(access)


def _gaps(head: Codebase, suspects: Suspects) -> Iterator[Skipped]:
    for path in sorted({*suspects.edited, *suspects.dropped, *suspects.reached}):
        items = suspects.edited[path] | suspects.reached[path]
        if path in head.search.files and (items or suspects.dropped[path]):
            yield from undefined(head, path, items)
