"""The working tree's findings, set against the baseline, for the commands that act on them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from gate.changes.ranges import Range, choose_range
from gate.cli import console
from gate.cli.project import Project, with_progress
from gate.cli.verdict.triage import Coverage, Sifted, sift
from gate.engine.api import check, scan
from gate.errors import GateError
from gate.findings.baseline import Entry, match_baseline
from gate.findings.finding import Finding
from gate.findings.pairing import Pairing
from gate.reports.report import skip_message


class Matched(NamedTuple):
    pairing: Pairing[Entry]
    coverage: Coverage
    sifted: Sifted


def match(
    project: Project, entries: Sequence[Entry], notes: bool, span: Range | None = None
) -> Matched:
    """All the findings, or those that a change reaches."""
    settings = project.settings(notes or any(entry.level == "note" for entry in entries))
    with with_progress(settings) as watched:
        if span:
            outcome, _ = check(span, watched, settings.contracts)
        else:
            outcome = scan(project.tree, None, watched)
    sifted = sift(project, outcome)
    outcome = sifted.outcome
    gaps = (*outcome.skipped, *outcome.unread)
    skips = (f"{skip.path}:{skip.line}: {skip_message(skip)}" for skip in gaps)
    for notice in () if span else (*outcome.notices, *skips):
        console.notify(notice)
    coverage = Coverage(project, project, settings, outcome, whole=span is None)
    return Matched(match_baseline(outcome.findings, entries, coverage.is_gone), coverage, sifted)


def find(
    project: Project, entries: Sequence[Entry], ids: Collection[str]
) -> tuple[Pairing[Entry], list[Finding]]:
    """An id usually comes from a check of this branch, which is far quicker than a scan."""
    for span in chain(_branch_changes(project), [None]):
        pairing = match(project, entries, notes=span is None, span=span).pairing
        found = {f.id: f for f in (*pairing.findings, *(f for f, _ in pairing.pairs))}
        if not (missing := [name for name in ids if name not in found]):
            return pairing, [found[name] for name in ids]
    raise GateError(
        f"no finding in the working tree has the id {', '.join(missing)}; check out the "
        "revision that was reported, and give the same -I, -D and -U"
    )


def _branch_changes(project: Project) -> Iterator[Range]:
    """What the branch adds to its target, then to its upstream, then to the default branch."""
    if (repo := project.repo) is None:
        return
    for base in None, "@{upstream}", "origin/HEAD":
        with suppress(GateError):
            if (span := choose_range(repo, base, None, False, {})).base:
                yield span
