"""SARIF 2.1.0, as GitHub code scanning and GitLab read it.

The hosts ignore `suppressions`, so suppressed findings are left out. GitHub's own fingerprint is
left for its upload step to compute, which warns about any other value. A log with no results
lists no rules, so that a clean run need not load their pages or sarif-om.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from gate import __version__
from gate.findings.finding import Location
from gate.reports.escape import inert_json
from gate.reports.report import Report, skip_message
from gate.reports.sarif_parts import message, physical_location

SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)

MAX_NOTIFICATIONS = 1500
MAX_NOTICES = 100
_MAX_NOTIFICATION = 400


def render(report: Report) -> str:
    outcome = report.outcome
    results: list[Any] = []
    rules: list[Any] = []
    encode = None
    if outcome.findings:
        from gate.reports import sarif_results

        results, rules = list(sarif_results.results(outcome.findings)), sarif_results.rules()
        encode = sarif_results.properties
    notifications = list(_notifications(report, len(outcome.findings) - len(results)))
    driver = {"name": "strgate", "version": __version__, "semanticVersion": __version__}
    run = {
        "tool": {"driver": {**driver, "rules": rules}},
        "columnKind": "utf16CodeUnits",
        "results": results,
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": notifications}],
        "properties": {
            "functionsAnalysed": len(outcome.analysed),
            "functionsSkipped": len(outcome.skipped),
            "checks": outcome.checks,
            "checksProved": outcome.proved,
        },
    }
    log = {"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}
    return inert_json(json.dumps(log, default=encode, separators=(",", ":"))) + "\n"


def _notification(level: str, text: str, at: Location | None = None) -> dict[str, object]:
    places = {"locations": [{"physicalLocation": physical_location(at)}]} if at else {}
    return {"level": level, "message": {"text": message(text, _MAX_NOTIFICATION)}, **places}


def _notifications(report: Report, dropped: int) -> Iterator[dict[str, object]]:
    skips = report.not_analysed
    if dropped:
        yield _notification("warning", f"{dropped} findings are left out to fit the hosts' limits")
    for skip in skips[:MAX_NOTIFICATIONS]:
        yield _notification("warning", skip_message(skip), Location(skip.path, skip.line, 1, 2, ""))
    if (more := len(skips) - MAX_NOTIFICATIONS) > 0:
        yield _notification("warning", f"{more} more functions or files were not analysed")
    for waiver in report.waivers[:MAX_NOTIFICATIONS]:
        text = f"{waiver.path}: {waiver.sentence}"
        yield _notification("warning", text, Location(waiver.path, waiver.line, 1, 2, ""))
    if (more := len(report.waivers) - MAX_NOTIFICATIONS) > 0:
        yield _notification("warning", f"This change adds or relies on {more} more waivers")
    for notice in report.outcome.notices[:MAX_NOTICES]:
        yield _notification("note", notice)
