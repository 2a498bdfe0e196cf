"""One line for each finding, as a compiler writes them, for an editor's list of errors.

Code that was not analysed and waivers follow in the same shape, so that no output means no news.
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.reports.escape import plain_lines
from gate.reports.report import Report, skip_message


def render(report: Report) -> str:
    return plain_lines(_lines(report))


def _lines(report: Report) -> Iterator[str]:
    for finding in report.outcome.findings:
        at, text = finding.location, finding.message
        yield f"{at.path}:{at.line}:{at.column}: {finding.level}: {text} [{finding.rule}]"
    level = "error" if report.strict else "note"
    for skip in report.not_analysed:
        yield f"{skip.path}:{max(skip.line, 1)}:1: {level}: {skip_message(skip)} [not-analysed]"
    for waiver in report.waivers:
        yield f"{waiver.path}:{max(waiver.line, 1)}:1: note: {waiver.sentence} [waiver]"
