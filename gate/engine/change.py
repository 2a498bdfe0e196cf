"""Judges a change: the head where it can differ, and the base only where the head has findings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator

from gate.engine.affected import Affected
from gate.engine.altered import Comparison
from gate.engine.gaps import undefined
from gate.engine.judge import Judge, Verdict, total
from gate.engine.session import Session
from gate.engine.suspects import Suspects
from gate.engine.whole import for_functions, outcome
from gate.findings.finding import Finding, Outcome, Skipped
from gate.findings.identity import key_of
from gate.program.codebase import Codebase
from gate.program.linker import Key


def judge_change(
    session: Session, base: Codebase, head: Codebase, changed_paths: Collection[str]
) -> tuple[Outcome, tuple[Finding, ...]]:
    old, new = Judge(base, session), Judge(head, session)
    suspects = Suspects(base.search, head.search, changed_paths)
    affected = Affected(base, head, suspects, Comparison(base, head, suspects).functions(session))
    if session.settings.notes:
        affected.add_notes(old, new)

    def both(key: Key) -> tuple[Verdict, Verdict]:
        now = new.verdict(key)
        return now, old.verdict(key) if now.findings else Verdict()

    pairs = for_functions(session, head, affected.picked, both)
    now, before = total(pair[0] for pair in pairs), total(pair[1] for pair in pairs)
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
    return outcome(session, now, reasons), (*before.findings, *dormant)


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
