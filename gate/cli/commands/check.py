"""`strgate check`. A change to prose alone is answered before the analysis is even imported."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from pathlib import Path

from gate.changes.kinds import may_be_included, why_not_c
from gate.changes.ranges import Range, choose_range
from gate.changes.repository import Repository
from gate.cli.console import notify
from gate.cli.files import BASELINE, CONFIG
from gate.cli.output import publish
from gate.findings.finding import Outcome
from gate.reports.report import Report


def run(args: Namespace) -> int:
    return int(gate(args).blocked)


def gate(args: Namespace) -> Report:
    """Judge the change and write its reports."""
    started = time.time()
    repo = Repository.require(Path.cwd())
    span = choose_range(repo, args.base, args.head, args.staged, os.environ)
    notify(f"checking {span.description}")
    if args.complete or args.config or args.baseline or _may_matter(span):
        from gate.cli.verdict.change import judge

        report = judge(args, repo, span)
    else:
        report = Report(Outcome())
    return publish(report._replace(range=span.description), args, repo.root, started)


def _may_matter(span: Range) -> bool:
    changed = span.changed_paths
    has_code = any(may_be_included(path) or why_not_c(path) for path in changed)
    has_settings = not changed.isdisjoint((CONFIG, BASELINE))
    settings_are_linked = CONFIG in span.head.links or BASELINE in span.head.links
    return has_code or has_settings or settings_are_linked
