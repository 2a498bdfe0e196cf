"""SARIF 2.1.0, as GitHub code scanning and GitLab read it.

The hosts ignore `suppressions`, so suppressed findings are left out. GitHub's own fingerprint is
left for its upload step to compute, which warns about any other value.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from functools import cache
from typing import Any
from urllib.parse import quote

import sarif_om as om

from gate import __version__
from gate.findings.finding import Finding, Location, Step
from gate.findings.rules import Rule, rule, rule_ids
from gate.reports.escape import clipped, plain, unlinked
from gate.reports.report import Report, sentences, skip_message, worst_first

SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)

# The lower of the two hosts' limits. GitLab takes 10 MB and messages of 2,048 characters.
MAX_RESULTS = 5000
MAX_RESULT_BYTES = 8_000_000
MAX_NOTIFICATIONS = 1500
MAX_FLOW_STEPS = 1000
MAX_RELATED = 100
MAX_NOTICES = 100
_MAX_PROSE, _MAX_LINKS, _MAX_NOTIFICATION = 1600, 10, 400

_RANKS = {"error": 80.0, "warning": 50.0, "note": 20.0}  # GitLab: high, medium, low


def render(report: Report) -> str:
    outcome = report.outcome
    results = list(_results(report))
    notifications = list(_notifications(report, len(outcome.findings) - len(results)))
    driver = om.ToolComponent(
        name="strgate",
        version=__version__,
        semantic_version=__version__,
        rules=[_rule(rule(rule_id)) for rule_id in rule_ids()],
    )
    run = om.Run(
        tool=om.Tool(driver=driver),
        column_kind="utf16CodeUnits",
        results=results,
        invocations=[
            om.Invocation(execution_successful=True, tool_execution_notifications=notifications)
        ],
        properties={
            "functionsAnalysed": len(outcome.analysed),
            "functionsSkipped": len(outcome.skipped),
            "checks": outcome.checks,
            "checksProved": outcome.proved,
        },
    )
    return _dumps(om.SarifLog(schema_uri=SCHEMA, version="2.1.0", runs=[run])) + "\n"


def _dumps(node: object) -> str:
    return json.dumps(node, default=_properties, separators=(",", ":"))


def _properties(node: Any) -> dict[str, Any]:
    """sarif-om has no serialiser. Defaults are left out, but not a level: the rule's would win."""
    return {
        name: value
        for attribute, name, default in _fields(node.__class__)
        if (value := getattr(node, attribute)) != default or name == "level"
    }


@cache
def _fields(kind: Any) -> list[tuple[str, str, object]]:
    def default(value: Any) -> object:
        return value.factory() if hasattr(value, "factory") else value

    return [
        (field.name, field.metadata["schema_property_name"], default(field.default))
        for field in kind.__attrs_attrs__
    ]


def _rule(page: Rule) -> Any:
    tags = [tag for n in page.cwes for tag in (f"external/cwe/cwe-{n}", f"cwe-{n}")]
    text = om.MultiformatMessageString
    return om.ReportingDescriptor(
        id=page.id,
        name=page.id.title().replace("-", ""),
        short_description=text(text=page.summary),
        full_description=text(text=" ".join(page.description.split("\n\n")[0].split())),
        help=text(text=page.page(), markdown=page.page()),
        default_configuration=om.ReportingConfiguration(level="error"),
        properties={
            "tags": ["security", *tags],
            "precision": "high",
            "security-severity": page.security_severity,
        },
    )


def _results(report: Report) -> Iterator[Any]:
    size = 0
    for finding in worst_first(report.outcome.findings)[:MAX_RESULTS]:
        result = _result(finding)
        size += len(_dumps(result))
        if size > MAX_RESULT_BYTES:
            return
        yield result


def _result(finding: Finding) -> Any:
    steps = _ends(list(dict.fromkeys(finding.steps)), MAX_RELATED)
    trace = _ends([step for step in finding.steps if step.role != "change"], MAX_FLOW_STEPS)
    primary = _location(finding.location)
    primary.logical_locations = [om.LogicalLocation(name=plain(finding.function), kind="function")]
    flow = [om.ThreadFlowLocation(location=_step(step)) for step in trace]
    return om.Result(
        rule_id=finding.rule,
        rule_index=rule_ids().index(finding.rule),
        level=finding.level,
        rank=_RANKS[finding.level],
        message=om.Message(text=_text(" ".join(sentences(finding)), _MAX_PROSE) + _links(steps)),
        locations=[primary],
        related_locations=[_step(step, number) for number, step in enumerate(steps, 1)] or None,
        code_flows=[om.CodeFlow(thread_flows=[om.ThreadFlow(locations=flow)])] if flow else None,
        partial_fingerprints={"strgate/v1": finding.id},
        baseline_state=finding.state or None,
    )


def _ends(steps: list[Step], limit: int) -> list[Step]:
    """A trace starts at the source and the buffer, and ends at the access."""
    return steps if len(steps) <= limit else steps[: limit // 2] + steps[-limit // 2 :]


def _links(steps: list[Step]) -> str:
    """GitHub shows a related location only if the message links it."""
    numbered = list(enumerate(steps, 1))
    if len(numbered) > _MAX_LINKS:
        numbered = list({step.role: (number, step) for number, step in numbered}.values())
    links = ", ".join(f"[{step.role}]({number})" for number, step in numbered)
    return f" See the {links}." if links else ""


def _text(text: str, limit: int = 300) -> str:
    """In a message, braces mark placeholders unless they are doubled."""
    while len(escaped := unlinked(text).replace("{", "{{").replace("}", "}}")) > limit:
        text = clipped(text, len(text) * limit // len(escaped))
    return escaped


def _step(step: Step, number: int = -1) -> Any:
    location = _location(step.location)
    location.id = number
    location.message = om.Message(text=_text(step.message or step.role))
    return location


def _location(at: Location) -> Any:
    line, start = max(at.line, 1), _utf16_column(at.text, at.column)
    end = max(_utf16_column(at.text, at.end_column), start + 1)
    return om.Location(
        physical_location=om.PhysicalLocation(
            artifact_location=om.ArtifactLocation(uri=quote(os.fsencode(at.path))),
            region=om.Region(start_line=line, start_column=start, end_line=line, end_column=end),
        )
    )


def _utf16_column(text: str, column: int) -> int:
    column = max(column, 1)
    return column + sum(ord(character) > 0xFFFF for character in text[: column - 1])


def _notifications(report: Report, dropped: int) -> Iterator[Any]:
    def notification(level: str, text: str, at: Location | None = None) -> Any:
        message = om.Message(text=_text(text, _MAX_NOTIFICATION))
        return om.Notification(level=level, message=message, locations=at and [_location(at)])

    skips = report.not_analysed
    if dropped:
        yield notification("warning", f"{dropped} findings are left out to fit the hosts' limits")
    for skip in skips[:MAX_NOTIFICATIONS]:
        yield notification("warning", skip_message(skip), Location(skip.path, skip.line, 1, 2, ""))
    if (more := len(skips) - MAX_NOTIFICATIONS) > 0:
        yield notification("warning", f"{more} more functions or files were not analysed")
    for waiver in report.waivers[:MAX_NOTIFICATIONS]:
        text = f"{waiver.path}: {waiver.sentence}"
        yield notification("warning", text, Location(waiver.path, waiver.line, 1, 2, ""))
    if (more := len(report.waivers) - MAX_NOTIFICATIONS) > 0:
        yield notification("warning", f"This change adds or relies on {more} more waivers")
    for notice in report.outcome.notices[:MAX_NOTICES]:
        yield notification("note", notice)
