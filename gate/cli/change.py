"""Judges a change. The head's config and baseline serve both sides."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from gate.cli import review
from gate.cli.project import Project, with_progress
from gate.cli.triage import Coverage, Sifted, capped, fail_on, lowest_shown, sift, verdict
from gate.findings.baseline import Entry
from gate.findings.compare import mark_new
from gate.findings.finding import Finding, Location, Outcome, Step
from gate.findings.identity import position
from gate.findings.ignores import without_ignored
from gate.reports.report import Report

if TYPE_CHECKING:
    from gate.changes.ranges import Range
    from gate.changes.repository import Repository
    from gate.engine.api import Settings


def judge(args: Namespace, repo: Repository, span: Range) -> Report:
    head = Project(args, repo.root, repo, span.head)
    base = Project(args, repo.root, repo, span.base) if span.base else None
    head.validate()
    added = review.added_entries(head, base, span) if base else head.baseline
    waivers = tuple(review.waivers(head, base, span, added)) if base else ()
    if not (span.touches_c or args.complete):
        return Report(Outcome(), fail_on=fail_on(head), waivers=waivers)
    return _analyse(head, base, span, set(added))._replace(waivers=waivers)


def _analyse(head: Project, base: Project | None, span: Range, added: Collection[Entry]) -> Report:
    settings = head.settings(notes=lowest_shown(head) == "note")
    sifted = _compared(head, base, span, settings)
    complete = head.args.complete
    if complete and base:
        sifted = _completed(head, settings, sifted)
    coverage = Coverage(head, settings, sifted.outcome, whole=complete or base is None)
    report = verdict(head, sifted, coverage, added)
    if complete:
        return report
    return report._replace(outcome=report.outcome._replace(findings=tuple(report.current)))


def _compared(head: Project, base: Project | None, span: Range, settings: Settings) -> Sifted:
    from gate.engine.api import check

    contracts = base.contracts(head.config.contracts) if base else None
    with with_progress(settings) as watched:
        outcome, before = check(span, watched, contracts)
    sifted = sift(head, outcome)
    if base is None:
        return sifted.with_findings(mark_new(sifted.outcome.findings, ()))
    older, _ = without_ignored(capped(head, before), base.source)
    findings = mark_new(
        sifted.outcome.findings, older, lambda at: at.line in span.changed_lines(at.path)
    )
    return sifted.with_findings(
        f._replace(steps=(*f.steps, *_change(f, head, span))) if f.state == "new" else f
        for f in findings
    )


def _completed(head: Project, settings: Settings, change: Sifted) -> Sifted:
    """The whole head, in which only what the change brought is new."""
    from gate.engine.api import scan

    with with_progress(settings) as watched:
        whole = sift(head, scan(head.tree, None, watched))
    findings = {position(f): f._replace(state="unchanged") for f in whole.outcome.findings}
    findings |= {position(f): f for f in change.outcome.findings}
    reasons = {(path, name): why for path, name, why in change.outcome.analysed}
    analysed = tuple((p, name, reasons.get((p, name), "")) for p, name, _ in whole.outcome.analysed)
    whole = whole._replace(outcome=whole.outcome._replace(analysed=analysed))
    return whole.with_findings(findings.values())


def _change(finding: Finding, head: Project, span: Range) -> Iterator[Step]:
    """The changed line nearest to the finding's trace, which a host needs to tie it to the diff."""
    places = [finding.location, *(step.location for step in finding.steps)]
    near = [
        (abs(line - at.line), order, at.path, line)
        for order, at in enumerate(places)
        for line in span.changed_lines(at.path)
    ]
    elsewhere = (
        (0, 0, path, min(span.changed_lines(path)))
        for path in sorted(span.changed_paths, key=lambda path: (not path.endswith(".h"), path))
        if path in head.tree.paths() and span.changed_lines(path)
    )
    if found := min(near) if near else next(elsewhere, None):
        path, line = found[2:]
        lines = head.source(path).split("\n")
        line = min(max(line, 1), len(lines))
        text = lines[line - 1]
        column = len(text) - len(text.lstrip()) + 1
        at = Location(path, line, column, max(len(text), column) + 1, text)
        yield Step("change", at, "", "nearest change")
