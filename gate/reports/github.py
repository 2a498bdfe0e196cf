"""Workflow commands, which GitHub Actions shows as annotations.

A step shows only ten of each level, so those that block come first.
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.findings.identity import portable
from gate.reports.escape import plain
from gate.reports.report import Report, accept_command, sentences, skip_message, worst_first

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}


def render(report: Report) -> str:
    return "".join(line + "\n" for line in _lines(report))


def notice(text: str) -> str:
    return _command("notice", [text], title="strgate") + "\n"


def _lines(report: Report) -> Iterator[str]:
    for finding in sorted(worst_first(report.current), key=lambda f: not report.blocks(f)):
        at = finding.location
        yield _command(
            _COMMANDS[finding.level],
            [*sentences(finding), f"Accept: {accept_command(finding)}"],
            file=at.path,
            line=at.line,
            col=at.column,
            endColumn=at.end_column,
            title=f"strgate: {finding.rule}",
        )
    for skip in report.not_analysed:
        name, line = "error" if report.strict else "warning", max(skip.line, 1)
        yield _command(
            name, [skip_message(skip)], file=skip.path, line=line, title="strgate: skipped"
        )
    for waiver in report.waivers:
        text = [f"This change {waiver.what}", waiver.reason]
        yield _command("notice", text, file=waiver.path, line=waiver.line, title="strgate: review")
    yield f"{report.headline()} {report.coverage()}"


def _command(name: str, message: list[str], **properties: str | int) -> str:
    settings = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    return f"::{name} {settings}::" + "%0A".join(_data(line) for line in message if line)


def _data(text: str) -> str:
    return plain(text).replace("%", "%25")


def _property(text: str) -> str:
    text = portable(text)
    for character in "%\r\n:,":
        text = text.replace(character, f"%{ord(character):02X}")
    return plain(text)
