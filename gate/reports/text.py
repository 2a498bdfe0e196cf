"""The report for a terminal, as lines of styled pieces. The CLI applies the styles with rich."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from unicodedata import combining, east_asian_width

from gate.findings.finding import Finding, Location
from gate.reports.escape import clipped, plain
from gate.reports.picture import picture
from gate.reports.report import (
    Report,
    accept_command,
    details,
    fix_command,
    patch_lines,
    skip_message,
)

Line = Sequence[tuple[str, str]]  # text and style

_COLOURS = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}
_MARKS = {"@": "dim", "-": "red", "+": "green"}
_WIDTH = 160
_LISTED_FUNCTIONS = 10


def render(report: Report) -> str:
    return "".join("".join(text for text, _ in line) + "\n" for line in lines(report))


def lines(report: Report) -> Iterator[Line]:
    for finding in report.outcome.findings:
        yield from _finding(finding, report.program)
        yield ()
    for section in (_skipped(report), _waivers(report), _analysed(report)):
        if body := list(section):
            yield from body
            yield ()
    verdict = "bold red" if report.blocked else "bold green"
    yield (report.headline(), verdict), (f" {report.coverage()} ({report.seconds:.1f} s)", "")


def _finding(finding: Finding, program: str) -> Iterator[Line]:
    at, colour = finding.location, _COLOURS[finding.level]
    yield (
        (f"{plain(at.path)}:{at.line}:{at.column}: ", "bold"),
        (f"{finding.level}: ", colour),
        (plain(finding.message), "bold"),
        (f" [{finding.rule}]" + (" (not new)" if finding.state == "unchanged" else ""), "dim"),
    )
    yield from _excerpt(finding, colour)
    for row in picture(finding):
        yield ((f"  {plain(row)}", ""),)
    yield from (_labelled(*detail) for detail in details(finding))
    if finding.patch:
        yield _labelled("patch", finding.patch.summary)
        for mark, text in patch_lines(finding.patch):
            shown = clipped(plain(f"    {mark} {text.expandtabs(4)}"), _WIDTH)
            yield ((shown, _MARKS[mark]),)
        yield _labelled("apply", fix_command(finding, program))
    yield _labelled("accept", accept_command(finding, program))


def _labelled(label: str, text: str) -> Line:
    return (f"  {label}: ", "bold"), (plain(text), "")


def _excerpt(finding: Finding, colour: str) -> Iterator[Line]:
    """Each line that a step names, once: the finding's own file first, each file in order."""
    primary = finding.location
    marked = {
        (s.location.path, s.location.line): s.location for s in finding.steps if s.role == "access"
    }
    marked[primary.path, primary.line] = primary
    places = {(s.location.path, s.location.line): s.location for s in finding.steps} | marked
    paths = list(dict.fromkeys([primary.path, *(path for path, _ in places)]))
    gutter = max(5, *(len(str(line)) for _, line in places))
    blank = (" " * gutter + " | ", "dim")
    shown = primary.path
    for place in sorted(places, key=lambda place: (paths.index(place[0]), place[1])):
        path, line = place
        if path != shown:
            shown = path
            yield ((f"  in {plain(path)}:", "dim"),)
        text, indent, width = _source(places[place])
        yield (f"{line:{gutter}} | ", "dim"), (text, "")
        if place in marked:
            yield blank, (" " * indent + "^" * width, colour)
        here = (s for s in finding.steps if (s.location.path, s.location.line) == place)
        for message in dict.fromkeys(step.message for step in here):
            if message and message != finding.message:
                yield blank, (" " * indent + plain(message), "cyan")


def _source(at: Location) -> tuple[str, int, int]:
    """The line as shown, and the cells before and under its span. A long line is cut."""
    before, inside, after = (
        plain(part.replace("\t", "    "))
        for part in (
            at.text[: at.column - 1][-_WIDTH:],
            at.text[at.column - 1 : at.end_column - 1][: _WIDTH + 1],
            at.text[at.end_column - 1 :][:_WIDTH],
        )
    )
    if len(before) > _WIDTH // 2:
        before = "..." + before[-_WIDTH // 2 :]
    text = clipped(plain(before + inside + after).rstrip(), _WIDTH)
    return text, _cells(before), max(1, _cells(inside[: _WIDTH - len(before)]))


def _cells(text: str) -> int:
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def _skipped(report: Report) -> Iterator[Line]:
    for skipped in report.not_analysed:
        place = f"{plain(skipped.path)}:{max(skipped.line, 1)}: "
        yield (place, "bold"), ("skipped: ", "bold magenta"), (plain(skip_message(skipped)), "")


def _waivers(report: Report) -> Iterator[Line]:
    if report.waivers:
        yield (("For review, the waivers that this change adds or relies on:", "bold"),)
    for waiver in report.waivers:
        reason = f": {waiver.reason}" if waiver.reason else ""
        yield ((f"  {plain(f'{waiver.path}:{waiver.line}: {waiver.what}{reason}')}", ""),)


def _analysed(report: Report) -> Iterator[Line]:
    picked = [item for item in report.outcome.analysed if item[2] and report.range is not None]
    for path, function, why in picked[:_LISTED_FUNCTIONS]:
        yield ((plain(f"analysed {function} ({path}): {why}"), "dim"),)
    if (more := len(picked) - _LISTED_FUNCTIONS) > 0:
        yield ((f"analysed {more} more, which --format markdown lists", "dim"),)
