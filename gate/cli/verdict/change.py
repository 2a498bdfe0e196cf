"""Judges a change. One config and one baseline, the policy's, serve both sides."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from gate.changes.kinds import is_c
from gate.cli.patching import with_patches
from gate.cli.project import Project, with_progress
from gate.cli.verdict import review
from gate.cli.verdict.triage import Coverage, Sifted, capped, fail_on, lowest_shown, sift, verdict
from gate.cli.verdict.unread import with_unread
from gate.findings.baseline import Entry
from gate.findings.compare import mark_new
from gate.findings.finding import Finding, Location, Outcome, Step
from gate.findings.identity import position
from gate.findings.ignores import IgnoresIn, ignores_in, kept_from_base, without_ignored
from gate.reports.report import Report

if TYPE_CHECKING:
    from gate.changes.ranges import Range
    from gate.changes.repository import Repository
    from gate.engine.api import Settings


class Change(NamedTuple):
    span: Range
    head: Project
    base: Project | None
    policy: Project  # one of the two: whose config, contracts, baseline and ignores apply

    @property
    def ignores(self) -> IgnoresIn:
        if self.policy is self.head:
            return ignores_in(self.head.source)
        return kept_from_base(self.head.comments, self.policy.comments, self.span.changed_paths)


def judge(args: Namespace, repo: Repository, span: Range) -> Report:
    head = Project(args, repo.root, repo, span.head)
    base = Project(args, repo.root, repo, span.base, forgiving=True) if span.base else None
    change = Change(span, head, base, base if base and args.policy == "base" else head)
    head.validate()
    added = review.added_entries(head, base, span) if base else head.baseline
    touches_code = span.touches_c or head.includes_any(span.changed_paths)
    if touches_code or args.complete:
        report = _analyse(change, set(added) if change.policy is head else ())
    else:
        report = Report(Outcome(), fail_on=fail_on(change.policy), strict=args.strict)
    edits = tuple(review.edits(head, base, span, added)) if base else ()
    outcome = with_unread(report.outcome, span.changed_paths, head, change.policy)
    outcome = outcome._replace(notices=(*outcome.notices, *_policy_notice(change, bool(edits))))
    return report._replace(outcome=outcome, waivers=(*edits, *report.waivers))


def _policy_notice(change: Change, edits_policy: bool) -> Iterator[str]:
    if change.head.args.policy == "base" and change.base is None:
        yield "there is no base, so the head's config, contracts, baseline and ignores apply"
    elif change.policy is change.base and edits_policy:
        yield "under --policy base, the waivers that this change adds apply only once it is merged"


def _analyse(change: Change, added: Collection[Entry]) -> Report:
    head, policy = change.head, change.policy
    settings = policy.settings(notes=lowest_shown(policy) == "note")
    sifted = _compared(change, settings)
    complete = head.args.complete
    if complete and change.base:
        sifted = _completed(change, settings, sifted)
    coverage = Coverage(head, policy, settings, sifted.outcome, complete or change.base is None)
    report = verdict(policy, sifted, coverage, added)
    if change.base is None:  # nothing is known to be new
        report = report._replace(waivers=())
    report = with_patches(report, head, policy)._replace(source=head.source)
    if complete:
        return report
    return report._replace(outcome=report.outcome._replace(findings=tuple(report.current)))


def _compared(change: Change, settings: Settings) -> Sifted:
    from gate.engine.api import check

    span, head, base, policy = change
    contracts = base.contracts(policy.config.contracts) if base else None
    with with_progress(settings) as watched:
        outcome, before = check(span, watched, contracts, policy is base)
    sifted = sift(policy, outcome, change.ignores)
    if base is None:
        return sifted.with_findings(mark_new(sifted.outcome.findings, ()))

    def is_changed(at: Location) -> bool:
        return at.line in span.changed_lines(at.path)

    older = without_ignored(capped(policy, before), ignores_in(base.source)).kept
    findings = mark_new(sifted.outcome.findings, older, is_changed)
    unwaived = mark_new(outcome.findings, [f for f in before if _counts(policy, f)], is_changed)
    new = {position(f) for f in unwaived if f.state == "new" and not f.orphaned}
    sifted = sifted._replace(waived=tuple(w for w in sifted.waived if position(w.finding) in new))
    return sifted.with_findings(
        f._replace(steps=(*f.steps, *_nearest_change(f, head, span))) if f.state == "new" else f
        for f in findings
    )


def _counts(policy: Project, finding: Finding) -> bool:
    return not policy.is_excluded(finding.location.path)


def _completed(change: Change, settings: Settings, compared: Sifted) -> Sifted:
    """The whole head, in which only what the change brought is new."""
    from gate.engine.api import scan

    contracts_from = change.policy.tree if change.policy is change.base else None
    with with_progress(settings) as watched:
        scanned = scan(change.head.tree, None, watched, contracts_from)
    whole = sift(change.policy, scanned, change.ignores)
    findings = {position(f): f._replace(state="unchanged") for f in whole.outcome.findings}
    findings |= {position(f): f for f in compared.outcome.findings}
    reasons = {(path, name): why for path, name, why in compared.outcome.analysed}
    analysed = tuple((p, name, reasons.get((p, name), "")) for p, name, _ in whole.outcome.analysed)
    whole = whole._replace(outcome=whole.outcome._replace(analysed=analysed))
    return whole._replace(waived=compared.waived).with_findings(findings.values())


def _nearest_change(finding: Finding, head: Project, span: Range) -> Iterator[Step]:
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
        if is_c(path) and span.changed_lines(path)
    )
    if found := min(near) if near else next(elsewhere, None):
        path, line = found[2:]
        lines = head.source(path).split("\n")
        line = min(max(line, 1), len(lines))
        text = lines[line - 1]
        column = len(text) - len(text.lstrip()) + 1
        at = Location(path, line, column, max(len(text), column) + 1, text)
        yield Step("change", at, "", "nearest change")
