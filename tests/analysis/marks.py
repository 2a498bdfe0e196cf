"""Scans C files whose comments say what must be reported."""

import json
from pathlib import Path
from typing import NamedTuple

from tests.support import strgate


class Reported(NamedTuple):
    level: str
    rule: str
    line: int  # of the primary location
    cited: frozenset  # file name and line of every location
    text: str


def _places(node):
    if isinstance(node, dict):
        if "artifactLocation" in node and "region" in node:
            yield Path(node["artifactLocation"]["uri"]).name, node["region"]["startLine"]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from _places(child)


def scan(path, *options):
    """The findings of every level. Nothing may be skipped."""
    quiet = ("--format", "sarif", "--show", "note", "--no-cache", "--no-baseline", "--jobs", "1")
    run = json.loads(strgate(path.parent, "scan", path.name, *quiet, *options).out)["runs"][0]
    assert run["properties"]["functionsSkipped"] == 0
    return [
        Reported(
            result["level"],
            result["ruleId"],
            result["locations"][0]["physicalLocation"]["region"]["startLine"],
            frozenset(_places(result)),
            result["message"]["text"],
        )
        for result in run["results"]
    ]
