"""One HTML file that needs no network.

All text goes through `_text`. The page's policy allows only its own style and script, by their
hashes, so markup in a source could run nothing even if it got through.
"""

from __future__ import annotations

import base64
import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from html import escape
from pathlib import Path

from gate import __version__
from gate.findings.finding import Finding, Location
from gate.findings.rules import rule
from gate.reports.escape import clipped, plain
from gate.reports.picture import picture
from gate.reports.report import (
    Report,
    accept_command,
    details,
    fix_command,
    patch_lines,
    skip_message,
    worst_first,
)

Lines = Callable[[str], list[str]]  # of a file

_CONTEXT = 3  # lines around each step
_WIDTH = 400
_ROWS = {"@": "place", "-": "removed", "+": "added"}


def render(report: Report) -> str:
    style, script = (
        (Path(__file__).parent / n).read_text("utf-8") for n in ("page.css", "page.js")
    )
    policy = f"default-src 'none'; style-src '{_hash(style)}'; script-src '{_hash(script)}'"
    verdict = "blocked" if report.blocked else "passed"
    findings = worst_first(report.outcome.findings)
    lines = cache(lambda path: report.source(path).split("\n"))
    checked = f" Checked {_text(report.range)}." if report.range else ""
    parts = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>strgate: {verdict}</title>\n<style>{style}</style>",
        f'<h1 class="{verdict}">strgate: {verdict}</h1>',
        f"<p><strong>{report.headline()}</strong> {report.coverage()}.{checked}</p>",
        *(_filters(findings) if findings else ()),
        *(part for finding in findings for part in _finding(finding, lines)),
        *_list(
            "Not analysed", (f"{s.path}:{s.line}: {skip_message(s)}" for s in report.not_analysed)
        ),
        *_list("Waivers, for review", (f"{w.path}:{w.line}: {w.sentence}" for w in report.waivers)),
        *_list("About this run", report.outcome.notices),
        f"<footer>strgate {__version__}</footer>\n<script>{script}</script>\n</html>",
    ]
    return "\n".join(parts) + "\n"


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _text(text: str) -> str:
    """Characters beyond ASCII become references, so the page survives any terminal's encoding."""
    return escape(plain(text)).encode("ascii", "xmlcharrefreplace").decode()


def _prose(text: str) -> str:
    parts = re.split("`([^`]+)`", text)
    return "".join(f"<code>{_text(t)}</code>" if n % 2 else _text(t) for n, t in enumerate(parts))


def _facets(finding: Finding) -> dict[str, str]:
    return {"level": finding.level, "rule": finding.rule, "file": finding.location.path}


def _filters(findings: list[Finding]) -> Iterator[str]:
    yield '<form id="filters">'
    for facet in _facets(findings[0]):
        counts = Counter(_facets(finding)[facet] for finding in findings)
        yield f'<label>{facet} <select name="{facet}"><option value="">all</option>'
        for value in counts if facet == "level" else sorted(counts):
            yield f'<option value="{_text(value)}">{_text(value)} ({counts[value]})</option>'
        yield "</select></label>"
    yield '<output id="shown"></output></form>'


def _finding(finding: Finding, lines: Lines) -> Iterator[str]:
    at, page = finding.location, rule(finding.rule)
    facets = " ".join(f'data-{name}="{_text(value)}"' for name, value in _facets(finding).items())
    named = f'<abbr title="{_text(page.summary)}">{page.id}</abbr>'
    older = " (not new)" if finding.state == "unchanged" else ""
    yield f'<article id="{finding.id}" {facets}>'
    yield f'<h2><span class="level">{finding.level}</span> {_prose(finding.message)}</h2>'
    yield (
        f'<p class="place"><a href="#{finding.id}">{_text(at.path)}:{at.line}:{at.column}</a> in '
        f"{_text(finding.function)}: {named}{older}</p>"
    )
    for path in dict.fromkeys(place.path for place in _places(finding)):
        yield from _source(finding, path, lines(path))
    if drawn := picture(finding):
        yield '<pre class="picture">' + "\n".join(map(_text, drawn)) + "</pre>"
    yield from _trace(finding)
    yield "<dl>"
    yield from (f"<dt>{label}</dt><dd>{_prose(text)}</dd>" for label, text in details(finding))
    yield from _patch(finding)
    yield f"<dt>accept</dt><dd><code>{_text(accept_command(finding))}</code></dd></dl></article>"


def _places(finding: Finding) -> list[Location]:
    return [finding.location, *(step.location for step in finding.steps)]


def _source(finding: Finding, path: str, lines: list[str]) -> Iterator[str]:
    cited = {at.line: at for at in reversed(_places(finding)) if at.path == path}
    near = {n for line in cited for n in range(line - _CONTEXT, line + _CONTEXT + 1)}
    shown = sorted(cited.keys() | near.intersection(range(1, len(lines) + 1)))
    yield f'<table class="source"><caption>{_text(path)}</caption>'
    for number in shown:
        is_after_a_gap = number != shown[0] and number - 1 not in near
        code = _marked(cited[number]) if number in cited else _code(lines[number - 1])
        kind = "cited" * (number in cited) + " gap" * is_after_a_gap
        yield f'<tr class="{kind}"><th>{number}</th><td>{code}</td></tr>'
    yield "</table>"


def _code(text: str) -> str:
    return _text(clipped(text.replace("\t", "    "), _WIDTH))


def _marked(at: Location) -> str:
    start, end = at.column - 1, at.end_column - 1
    before, span, after = at.text[:start][-_WIDTH:], at.text[start:end], at.text[end:]
    return f"{_code(before)}<mark>{_code(span)}</mark>{_code(after)}"


def _trace(finding: Finding) -> Iterator[str]:
    yield '<ol class="trace">'
    for step in finding.steps if finding.steps[1:] else ():
        place = f"{_text(step.location.path)}:{step.location.line}"
        yield f"<li><b>{step.role}</b> {place} {_prose(step.message)}</li>"
    yield "</ol>"


def _patch(finding: Finding) -> Iterator[str]:
    if finding.patch is None:
        return
    rows = (
        f'<span class="{_ROWS[mark]}">{mark} {_code(text)}</span>'
        for mark, text in patch_lines(finding.patch)
    )
    yield f"<dt>patch</dt><dd>{_prose(finding.patch.summary)}"
    yield '<pre class="patch">' + "\n".join(rows) + "</pre></dd>"
    yield f"<dt>apply</dt><dd><code>{_text(fix_command(finding))}</code></dd>"


def _list(title: str, texts: Iterable[str]) -> list[str]:
    items = [f"<li>{_prose(text)}</li>" for text in texts]
    return [f"<section><h2>{title}</h2><ul>", *items, "</ul></section>"] if items else []
