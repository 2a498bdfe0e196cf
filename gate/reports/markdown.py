"""Markdown for a job summary or a review comment. It lists what annotations have no room for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gate.findings.finding import Finding, Patch
from gate.reports.escape import clipped, code_span, markdown, plain
from gate.reports.report import (
    Report,
    accept_command,
    count,
    details,
    fix_command,
    patch_lines,
    skip_message,
    worst_first,
)

# GitHub drops a summary over 1 MiB. Each section has its own share, so none crowds out another.
MAX_SECTION_BYTES = 160_000
_MAX_TEXT = 1000


def render(report: Report, section_bytes: int = MAX_SECTION_BYTES) -> str:
    section = partial(_section, section_bytes)
    outcome = report.outcome
    older = [finding for finding in outcome.findings if finding.state == "unchanged"]
    waivers = (_item(w.path, w.line, f"{w.what}: {w.reason}".strip(": ")) for w in report.waivers)
    skipped = (_item(skip.path, skip.line, skip_message(skip)) for skip in report.not_analysed)
    analysed = (
        f"- {code_span(function)} in {code_span(path)}: {_text(why)}"
        for path, function, why in outcome.analysed
        if why and report.range is not None
    )
    parts = [
        f"## strgate: {'blocked' if report.blocked else 'passed'}",
        f"**{report.headline()}** {report.coverage()}.",
        f"Checked {_text(report.range)}." if report.range else "",
        section("Findings", list(map(_finding, worst_first(report.current)))),
        section("For review: waivers that this change adds or relies on", list(waivers)),
        section("Not analysed", list(skipped)),
        section("About this run", [f"- Note: {_text(notice)}" for notice in outcome.notices]),
        section("Older findings", list(map(_finding, worst_first(older))), folded=True),
        section("Functions analysed", list(analysed), folded=True),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _section(size: int, title: str, items: list[str], folded: bool = False) -> str:
    if not items:
        return ""
    body = "\n".join(_fitting(items, size))
    if folded:
        return f"<details><summary>{title} ({len(items)})</summary>\n\n{body}\n\n</details>"
    return f"### {title}\n\n{body}"


def _fitting(items: list[str], most: int) -> Iterator[str]:
    size = 0
    for index, item in enumerate(items):
        size += len(item.encode()) + 1
        if size > most:
            yield f"- and {count(len(items) - index, 'other')}, left out for size"
            return
        yield item


def _finding(finding: Finding) -> str:
    at = finding.location
    lines = [
        f"- **{finding.level}** {_place(at.path, at.line)}: {_text(finding.message)} "
        f"({code_span(finding.rule)})"
    ]
    for step in finding.steps:
        source = code_span(clipped(step.location.text.strip(), 160))
        remark = f": {_text(step.message)}" if step.message not in ("", finding.message) else ""
        place = _place(step.location.path, step.location.line)
        lines.append(f"  - {step.role}, {place} {source}{remark}")
    lines += [f"  - {label}: {_text(text)}" for label, text in details(finding)]
    if finding.patch:
        lines += [f"  - patch: {_text(finding.patch.summary)}", *_diff(finding.patch)]
        lines += [f"  - apply: {code_span(fix_command(finding))}"]
    return "\n".join([*lines, f"  - accept: {code_span(accept_command(finding))}"])


def _diff(patch: Patch) -> list[str]:
    """Each line starts with its mark, so none can close the fence."""
    rows = (f"{mark} {plain(text.expandtabs(4))}" for mark, text in patch_lines(patch))
    return [f"    {row}" for row in ("```diff", *(clipped(row, _MAX_TEXT) for row in rows), "```")]


def _item(path: str, line: int, text: str) -> str:
    return f"- {_place(path, line)}: {_text(text)}"


def _place(path: str, line: int) -> str:
    return code_span(f"{path}:{max(line, 1)}")


def _text(text: str) -> str:
    return markdown(clipped(text, _MAX_TEXT))
