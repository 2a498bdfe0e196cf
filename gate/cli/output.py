"""Writes one report in every format that was asked for."""

from __future__ import annotations

import time
from argparse import Namespace
from pathlib import Path

from gate.cli import console
from gate.cli.files import write_file
from gate.reports.formats import render
from gate.reports.report import Report


def publish(report: Report, args: Namespace, root: Path, started: float) -> Report:
    report = report._replace(started=started, seconds=time.time() - started)
    if report.outcome.findings:
        report = report._replace(program=console.program())
    for notice in report.outcome.notices:
        console.notify(notice)
    if args.format == "text" and console.wants_colour():
        from gate.reports.text import lines

        console.write_styled(lines(report))
    else:
        console.write(render(args.format, report))
    for name, file in args.report:
        write_file(root, Path(file), render(name, report))
    return report
