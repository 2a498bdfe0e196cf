"""Runs strgate and its peers, and reads what they report."""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from urllib.parse import unquote

Figures = dict[str, float]
Line = tuple[str, int]  # a file's name, without its folder, and a line

STRGATE = shlex.split(os.environ.get("STRGATE", "")) or [sys.executable, "-m", "gate"]
TIMEOUT_SECONDS = 3600

_PEER_OPTIONS = {
    "clang": ("--analyze", "-Xclang", "-analyzer-output=text", "-w"),
    "cppcheck": ("--quiet", "--enable=warning", "--max-configs=1", "--template=gcc"),
}
_PEER_GAVE_UP = re.compile(r"\[(?:syntaxError|unknownMacro|preprocessorError|internal)")
_PEER_WARNING = re.compile(r"^(.+?):(\d+):\d+: warning: .*\[([\w.]+)\]$", re.MULTILINE)
_PEER_PLACE = re.compile(r"^(.+?):(\d+):\d+: (?:warning|note): ", re.MULTILINE)


class BenchmarkError(Exception):
    pass


class Process(NamedTuple):
    status: int
    out: str
    err: str
    seconds: float
    megabytes: float  # the peak of its largest process


class Report(NamedTuple):
    rule: str
    level: str
    place: str
    message: str
    lines: frozenset[Line]  # all that it cites


class Run(NamedTuple):
    process: Process
    failed: bool
    reports: list[Report]
    counts: Mapping[str, int]

    @property
    def blocked(self) -> bool:
        return not self.failed and self.process.status == 1

    def at(self, *levels: str) -> list[Report]:
        return [report for report in self.reports if report.level in levels]


def execute(command: Sequence[str | Path], folder: Path) -> Process:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        started = time.perf_counter()
        child = subprocess.Popen(command, cwd=folder, stdout=out, stderr=err)
        timer = threading.Timer(TIMEOUT_SECONDS, child.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        texts = [stream.read().decode(errors="replace") for stream in (out, err)]
    megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Process(child.returncode, texts[0], texts[1], seconds, megabytes)


def strgate(folder: Path, *args: str | Path, command: Sequence[str] = STRGATE) -> Run:
    process = execute([*command, *args, "--no-baseline", "--format=sarif"], folder)
    try:
        [log] = json.loads(process.out)["runs"]
    except (ValueError, KeyError):
        return Run(process, True, [], {})
    reports = [_report(result) for result in log["results"]]
    return Run(process, process.status not in (0, 1), reports, log["properties"])


def _report(result: dict[str, Any]) -> Report:
    flows = (flow for code in result.get("codeFlows", ()) for flow in code["threadFlows"])
    steps = (step["location"] for flow in flows for step in flow["locations"])
    spots = [
        (unquote(spot["artifactLocation"]["uri"]), spot["region"]["startLine"])
        for location in (*result["locations"], *result.get("relatedLocations", ()), *steps)
        if (spot := location.get("physicalLocation"))
    ]
    lines = frozenset((PurePosixPath(path).name, line) for path, line in spots)
    place = "{}:{}".format(*spots[0])
    return Report(result["ruleId"], result["level"], place, result["message"]["text"], lines)


def peer(command: str, folder: Path, files: Sequence[str]) -> Run:
    """With no build, as strgate has none. `failed` means that it could not read the files."""
    options = _PEER_OPTIONS.get(Path(command).name.partition("-")[0])
    if options is None:
        raise BenchmarkError(f"`{command}` is neither clang nor cppcheck")
    includes = sorted({".", "include", "src", *(str(Path(file).parent) for file in files)})
    process = execute([command, *options, *(f"-I{name}" for name in includes), *files], folder)
    found = list(_PEER_WARNING.finditer(process.err))
    reports = []
    for warning, following in zip_longest(found, found[1:]):
        text = process.err[warning.start() : following.start() if following else None]
        lines = frozenset((Path(path).name, int(line)) for path, line in _PEER_PLACE.findall(text))
        reports.append(Report(warning[3], "error", f"{warning[1]}:{warning[2]}", "", lines))
    return Run(process, bool(process.status or _PEER_GAVE_UP.search(process.err)), reports, {})


def shares(rows: Iterable[Mapping[str, bool]]) -> Figures:
    """For each key, the percentage of the rows with that key in which it is true."""
    columns: dict[str, list[bool]] = {}
    for row in rows:
        for key, value in row.items():
            columns.setdefault(key, []).append(value)
    if not columns:
        raise BenchmarkError("there was nothing to measure")
    return {key: 100 * sum(values) / len(values) for key, values in columns.items()}
