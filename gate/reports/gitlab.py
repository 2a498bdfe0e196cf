"""GitLab's own two reports: Code Quality, which every tier shows, and SAST."""

from __future__ import annotations

import hashlib
import json
import time
from typing import Any

from gate import __version__
from gate.findings.finding import Finding, Skipped
from gate.findings.identity import portable
from gate.findings.rules import rule
from gate.reports.escape import clipped, inert_json, markdown, plain
from gate.reports.report import Report, sentences, skip_message, worst_first

SAST_SCHEMA_VERSION = "15.0.7"  # older servers refuse a newer minor version

_QUALITY = {"error": "critical", "warning": "major", "note": "info"}
_SEVERITY = {"error": "High", "warning": "Medium", "note": "Low"}
_TOOL = {"id": "strgate", "name": "strgate", "version": __version__, "vendor": {"name": "strgate"}}


def render_code_quality(report: Report) -> str:
    issues = [
        _issue(f.rule, f.id, _QUALITY[f.level], " ".join(sentences(f)), *f.location[:2])
        for f in worst_first(report.outcome.findings)
    ]
    issues += [
        _issue("skipped", _skip_id(skip), "info", skip_message(skip), skip.path, skip.line)
        for skip in report.not_analysed
    ]
    issues += [
        _issue("waiver", _hashed(w.path, w.line, w.what), "minor", w.sentence, w.path, w.line)
        for w in report.waivers
    ]
    return _dumps(issues)


def _issue(check: str, key: str, severity: str, text: str, path: str, line: int) -> dict[str, Any]:
    return {
        "description": plain(text),
        "check_name": check,
        "fingerprint": key,
        "severity": severity,
        "location": {"path": portable(path), "lines": {"begin": max(line, 1)}},
    }


def _skip_id(skip: Skipped) -> str:
    return _hashed(skip.path, skip.function or skip.line)


def _hashed(*parts: object) -> str:
    return hashlib.sha256(portable("\0".join(map(str, parts))).encode()).hexdigest()[:12]


def render_sast(report: Report) -> str:
    told = [f"{skip.path}:{skip.line}: {skip_message(skip)}" for skip in report.not_analysed]
    told += [f"{waiver.path}:{waiver.line}: {waiver.sentence}" for waiver in report.waivers]
    messages = [{"level": "warn", "value": plain(text)} for text in told]
    messages += [{"level": "info", "value": plain(text)} for text in report.outcome.notices]
    document = {
        "version": SAST_SCHEMA_VERSION,
        "vulnerabilities": list(map(_vulnerability, worst_first(report.outcome.findings))),
        "scan": {
            "analyzer": _TOOL,
            "scanner": _TOOL,
            "type": "sast",
            "status": "success",
            "start_time": _time(report.started),
            "end_time": _time(report.started + report.seconds),
            "messages": messages,
        },
    }
    return _dumps(document)


def _vulnerability(finding: Finding) -> dict[str, Any]:
    page, at = rule(finding.rule), finding.location
    cwes = [
        {
            "type": "cwe",
            "name": f"CWE-{number}",
            "value": str(number),
            "url": f"https://cwe.mitre.org/data/definitions/{number}.html",
        }
        for number in page.cwes
    ]
    return {
        "id": finding.id,
        "category": "sast",
        "name": clipped(plain(finding.message), 255),
        "description": markdown(clipped(" ".join(sentences(finding)), 4000)),
        "solution": markdown(clipped(finding.fix or " ".join(page.fix.split()), 2000)),
        "severity": _SEVERITY[finding.level],
        "identifiers": [{"type": "strgate_rule", "name": page.id, "value": page.id}, *cwes],
        "location": {
            "file": portable(at.path),
            "start_line": at.line,
            "end_line": at.line,
            "method": plain(finding.function),
        },
    }


def _time(seconds: float) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(seconds))


def _dumps(document: object) -> str:
    """A path must stay exact, and a CI runner that sees this in its log must find no command."""
    return inert_json(json.dumps(document, indent=1)) + "\n"
