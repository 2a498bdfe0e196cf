"""Judges a change: the head where it can differ, and the base only where the head has findings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from gate.engine.affected import Affected
from gate.engine.altered import Comparison
from gate.engine.gaps import undefined
from gate.engine.judge import Judge, Verdict, total
from gate.engine.session import Session
from gate.engine.suspects import Suspects
from gate.engine.whole import judge_functions, outcome
from gate.findings.finding import Finding, Outcome, Skipped
from gate.findings.identity import key_of, squeezed
from gate.program.codebase import Codebase
from gate.program.linker import Key


def judge_change(
    session: Session, base: Codebase, head: Codebase, changed_paths: Collection[str]
) -> tuple[Outcome, tuple[Finding, ...]]:
    settings = session.settings
    old, new = (Judge(code, session.cache, settings.notes) for code in (base, head))
    suspects = Suspects(base.search, head.search, changed_paths)
    affected = Affected(base, head, suspects, Comparison(base, head, suspects).functions(session))
    if settings.notes:
        affected.add_notes(old, new)

    def judged(judge: Judge, keys: Iterable[Key]) -> Verdict:
        return judge_functions(session, judge, {k for k in keys if not settings.exclude(k.path)})

    now = judged(new, affected.picked)
    names = {finding.function for finding in now.findings}
    owners = {key for key in affected.picked if key.name in names}
    before = judged(old, owners)
    reasons = dict(affected.picked)
    if _prints(now) - _prints(before):  # what is left over may have moved here
        covered = affected.no_longer_entry_points()
        reasons |= dict.fromkeys(covered, "is no longer an entry point")
        now = total([now, judged(new, covered)])
        others = {*affected.picked, *affected.removed, *covered} - owners
        before = total([before, judged(old, others)])
    orphans = {finding.function for finding in now.findings if finding.entry_only}
    dormant = [
        finding
        for key in sorted(owners)
        if key.name in orphans and head.usage.role(key) == "uncalled"
        for finding in old.dormant(key)
    ]
    now = total([now, Verdict(skipped=tuple(_gaps(head, suspects)))])
    return outcome(session, now, reasons), (*before.findings, *dormant)


def _prints(verdict: Verdict) -> Counter[tuple[object, ...]]:
    return Counter(
        (key_of(f), squeezed(f.access_code), f.level, f.capacity) for f in verdict.findings
    )


def _gaps(head: Codebase, suspects: Suspects) -> Iterator[Skipped]:
    for path in sorted({*suspects.edited, *suspects.dropped, *suspects.reached}):
        items = suspects.edited[path] | suspects.reached[path]
        if path in head.search.files and (items or suspects.dropped[path]):
            yield from undefined(head, path, items)
