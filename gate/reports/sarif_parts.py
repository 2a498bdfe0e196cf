"""Texts and places as SARIF spells them, for results and notifications alike."""

from __future__ import annotations

import os
from urllib.parse import quote

from gate.findings.finding import Location
from gate.reports.escape import clipped, unlinked


def message(text: str, limit: int = 300) -> str:
    """In a message, braces mark placeholders unless they are doubled."""
    while len(escaped := unlinked(text).replace("{", "{{").replace("}", "}}")) > limit:
        text = clipped(text, len(text) * limit // len(escaped))
    return escaped


def artifact_location(path: str) -> dict[str, str]:
    return {"uri": quote(os.fsencode(path))}


def physical_location(at: Location) -> dict[str, object]:
    line, start = max(at.line, 1), _utf16_column(at.text, at.column)
    end = max(_utf16_column(at.text, at.end_column), start + 1)
    return {
        "artifactLocation": artifact_location(at.path),
        "region": {"startLine": line, "startColumn": start, "endLine": line, "endColumn": end},
    }


def _utf16_column(text: str, column: int) -> int:
    column = max(column, 1)
    return column + sum(ord(character) > 0xFFFF for character in text[: column - 1])
