"""`strgate check`. A change with no C is answered before the analysis is even imported."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from pathlib import Path

from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.cli.console import notify
from gate.cli.files import BASELINE, CONFIG, DATABASES
from gate.cli.languages import with_cpp_named
from gate.cli.output import publish
from gate.errors import GateError
from gate.findings.finding import Outcome
from gate.reports.report import Report


def run(args: Namespace) -> int:
    return int(gate(args).blocked)


def gate(args: Namespace) -> Report:
    """Judge the change and write its reports."""
    started = time.time()
    repo = Repository.discover(Path.cwd())
    if repo is None:
        raise GateError("not in a git repository; `strgate scan` needs none")
    span = choose_range(repo, args.base, args.head, args.staged, os.environ)
    notify(f"checking {span.description}")
    custom = args.complete or args.config or args.baseline
    edited = span.changed_paths & {CONFIG, BASELINE, *DATABASES}
    # A link's target can change under any name.
    linked = any((repo.root / name).is_symlink() for name in (CONFIG, BASELINE))
    if custom or span.touches_c or edited or linked:
        from gate.cli.change import judge

        report = judge(args, repo, span)
    else:
        report = Report(Outcome())
    report = with_cpp_named(report._replace(range=span.description), span.changed_paths)
    return publish(report, args, repo.root, started)
