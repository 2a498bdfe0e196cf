"""Speed as ratios, each between two runs made side by side on one machine."""

from __future__ import annotations

import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from benchmarks import generated
from benchmarks.clones import Clone, each_row
from benchmarks.tools import STRGATE, BenchmarkError, Figures, Process, execute, peer, strgate

Commits = tuple[Mapping[str, str], ...]

_STARTS = 21
_REPEATS = 3
_SWITCH_CASES = 100
_CHECK = ("check", "--base=HEAD^", "--head=HEAD")


def _run(folder: Path, *args: str) -> Process:
    run = strgate(folder, *args)
    if run.failed or ("--strict" in args and run.counts["functionsSkipped"]):
        raise BenchmarkError(f"strgate {args[0]} did not do all its work: {run.process.err}")
    return run.process


@contextmanager
def _repository(*commits: Mapping[str, str]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        clone = Clone(Path(scratch))
        clone.git("init", "--quiet")
        for files in commits:
            for name, text in files.items():
                (clone.path / name).write_text(text, "utf-8")
            clone.git("add", ".")
            clone.commit()
        yield clone.path


def startup(args: Namespace) -> Figures:
    """A check of a commit with no C, against starting Python with nothing to do."""
    with _repository(generated.program(1), {"notes.txt": "no C\n"}) as folder:
        commands = ([sys.executable, "-c", "pass"], [*STRGATE, *_CHECK])
        rounds = [[execute(command, folder) for command in commands] for _ in range(_STARTS)]
    if any(process.status for pair in rounds for process in pair):
        raise BenchmarkError(f"strgate check failed: {rounds[0][1].err}")
    bare, check = (median(p.seconds for p in side) for side in zip(*rounds, strict=True))
    return {"check_s": check, "vs_python": check / bare}


def scan(args: Namespace) -> Figures:
    """Whole scans: on one core, on two, repeated, and by a peer."""
    figures: Figures = {}
    for row, clone in each_row(args.repos, args.clones, args.only):
        clone.switch(row["head"])
        files = sorted(str(p.relative_to(clone.path)) for p in clone.path.glob(row["sources"]))
        name, theirs = row["repo"].partition("/")[2], 0.0
        if args.peer:
            runs = {file: peer(args.peer, clone.path, [file]) for file in files}
            files = [file for file in files if not runs[file].failed]
            theirs = sum(runs[file].process.seconds for file in files)
        if not files:
            print(f"{name}: the peer reads none of its files")
            continue
        one = _run(clone.path, "scan", *files, "--jobs=1")
        again = _run(clone.path, "scan", *files, "--jobs=1")
        two = _run(clone.path, "scan", *files, "--jobs=2", "--cache-dir=.git/empty")
        found = {
            "files": len(files),
            "cold_s": one.seconds,
            "two_cores": one.seconds / two.seconds,
            "repeated": again.seconds / one.seconds,
            "peak_mb": max(one.megabytes, two.megabytes),
        }
        found |= {"vs_peer": one.seconds / theirs} if theirs else {}
        figures |= {f"{name}.{key}": value for key, value in found.items()}
    return figures


def slow(args: Namespace) -> Figures:
    """Cold checks of small commits that reach much code, and of an edit to a very long loop."""
    runs = {}
    for row, clone in each_row(args.slow, args.clones, args.only):
        clone.switch(row["head"])
        runs[row["repo"].partition("/")[2]] = _run(clone.path, *_CHECK, "--no-cache")
    versions = ({"run.c": generated.main_loop(_SWITCH_CASES, size)} for size in (64, 48))
    with _repository(*versions) as folder:
        runs["main_loop"] = _run(folder, *_CHECK, "--no-cache", "--strict")
    seconds = {f"{name}_s": process.seconds for name, process in runs.items()}
    return seconds | {"peak_mb": max(process.megabytes for process in runs.values())}


def growth(args: Namespace) -> Figures:
    """What ten times as much generated code costs: around a change, in a scan, in a function."""
    edit = {"part0.c": generated.program(1)["part0.c"].replace("[64]", "[48]")}
    trials: dict[str, tuple[tuple[str, ...], list[Commits]]] = {
        "repository": (_CHECK, [(generated.program(files), edit) for files in (30, 300)]),
        "scan": (("scan",), [(generated.program(files),) for files in (10, 100)]),
        "function": (
            ("scan",),
            [({"long.c": generated.function("f", n)},) for n in (30, 300)],
        ),
    }
    figures = {}
    for name, (command, sizes) in trials.items():
        small, large = (_quickest(commits, *command) for commits in sizes)
        figures[f"{name}.time"] = large.seconds / small.seconds
        figures[f"{name}.memory"] = large.megabytes / small.megabytes
    return figures


def _quickest(commits: Commits, *command: str) -> Process:
    with _repository(*commits) as folder:
        runs = [
            _run(folder, *command, "--no-cache", "--jobs=1", "--strict") for _ in range(_REPEATS)
        ]
    return min(runs, key=lambda process: process.seconds)
