"""The results of a SARIF log, and the rules that they refer to."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import sarif_om as om

from gate.findings.finding import Edit, Finding, Patch, Step
from gate.findings.rules import Rule, rule, rule_ids
from gate.frontend.text import readable
from gate.reports.escape import plain
from gate.reports.report import sentences, worst_first
from gate.reports.sarif_parts import artifact_location, message, physical_location

# The lower of the two hosts' limits. GitLab takes 10 MB and messages of 2,048 characters.
MAX_RESULTS = 5000
MAX_RESULT_BYTES = 8_000_000
MAX_FLOW_STEPS = 1000
MAX_RELATED = 100
_MAX_PROSE, _MAX_LINKS = 1600, 10

_RANKS = {"error": 80.0, "warning": 50.0, "note": 20.0}  # GitLab: high, medium, low


def properties(node: Any) -> dict[str, Any]:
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


def rules() -> list[Any]:
    return [_rule(rule(rule_id)) for rule_id in rule_ids()]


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


def results(findings: Sequence[Finding]) -> Iterator[Any]:
    """As many as the hosts take, the worst first."""
    size = 0
    for finding in worst_first(findings)[:MAX_RESULTS]:
        result = _result(finding)
        size += len(json.dumps(result, default=properties, separators=(",", ":")))
        if size > MAX_RESULT_BYTES:
            return
        yield result


def _result(finding: Finding) -> Any:
    steps = _ends(list(dict.fromkeys(finding.steps)), MAX_RELATED)
    trace = _ends([step for step in finding.steps if step.role != "change"], MAX_FLOW_STEPS)
    primary = om.Location(physical_location=physical_location(finding.location))
    primary.logical_locations = [om.LogicalLocation(name=plain(finding.function), kind="function")]
    flow = [om.ThreadFlowLocation(location=_step(step)) for step in trace]
    return om.Result(
        rule_id=finding.rule,
        rule_index=rule_ids().index(finding.rule),
        level=finding.level,
        rank=_RANKS[finding.level],
        message=om.Message(text=message(" ".join(sentences(finding)), _MAX_PROSE) + _links(steps)),
        locations=[primary],
        related_locations=[_step(step, number) for number, step in enumerate(steps, 1)] or None,
        code_flows=[om.CodeFlow(thread_flows=[om.ThreadFlow(locations=flow)])] if flow else None,
        partial_fingerprints={"strgate/v1": finding.id},
        properties=_properties(finding) or None,
        fixes=[_fix(finding.patch)] if finding.patch else None,
        baseline_state=finding.state or None,
    )


def _properties(finding: Finding) -> dict[str, str]:
    """A note that has no gap was lowered by the config, and keeps its evidence."""
    found = {"evidence": str(finding.evidence)} if finding.evidence else {}
    if finding.level == "note":
        found["cause"] = finding.gap.cause if finding.gap else "lowered"
    return found


def _fix(patch: Patch) -> Any:
    changes = [
        om.ArtifactChange(
            artifact_location=artifact_location(path),
            replacements=[_replacement(edit) for edit in patch.edits if edit.path == path],
        )
        for path in dict.fromkeys(edit.path for edit in patch.edits)
    ]
    return om.Fix(description=om.Message(text=message(patch.summary)), artifact_changes=changes)


def _replacement(edit: Edit) -> Any:
    """Whole lines with their ends. The last line of a file may have none."""
    end = {"endLine": edit.line + len(edit.old), "endColumn": 1}
    if edit.old and not edit.old[-1].endswith("\n"):
        end = {"endLine": edit.line + len(edit.old) - 1}
    return om.Replacement(
        deleted_region={"startLine": edit.line, "startColumn": 1, **end},
        inserted_content=om.ArtifactContent(text=readable("".join(edit.new))),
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


def _step(step: Step, number: int = -1) -> Any:
    return om.Location(
        id=number,
        physical_location=physical_location(step.location),
        message=om.Message(text=message(step.message or step.role)),
    )
