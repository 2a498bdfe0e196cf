"""Reverts of commits that call themselves fixes of buffer faults. Nobody has labelled them."""

from __future__ import annotations

import random
import re
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from pathlib import PurePosixPath

from benchmarks.clones import Clone, each_row
from benchmarks.histories import revert
from benchmarks.tools import Figures, shares

_MOST_LINES = 30  # of C that are added or deleted; a larger commit does more than fix a fault
_FAULTS = (
    r"(?:buffer|heap|stack|array)[ -](?:based )?(?:buffer[ -])?(?:over|under)-?(?:flow|run|read)",
    r"out[ -]of[ -]bound",
    r"\boob\b",
    r"over-?read",
    r"(?:read|writ)\w* (?:past|beyond)",
    r"(?:nul+|zero)[ -]termina",
)
_NAMES_A_FAULT = re.compile("|".join(_FAULTS), re.IGNORECASE)


def harvest(args: Namespace) -> Figures:
    """Small fixes, found by their subjects: each revert should be blocked in a file it edits."""
    rows = []
    for row, clone in each_row(args.projects, args.clones, args.only):
        for fix, names in islice(small_fixes(clone, row["head"], args.seed), args.count):
            run = revert(clone, fix)
            there = [each for each in run.reports if any(name in names for name, _ in each.lines)]
            is_caught = run.blocked and any(each.level == "error" for each in there)
            rows.append({"caught": is_caught, "noticed": bool(there), "failed": run.failed})
    return {"fixes": len(rows), **shares(rows)}


def small_fixes(clone: Clone, head: str, seed: int) -> Iterator[tuple[str, set[str]]]:
    """In a random order, each with the names of the C files that it edits."""
    log = clone.git("log", "--no-merges", "--min-parents=1", "--format=%H %s", head)
    entries = (line.partition(" ") for line in log.splitlines())
    commits = [commit for commit, _, subject in entries if _NAMES_A_FAULT.search(subject)]
    random.Random(seed).shuffle(commits)
    for commit in commits:
        changes = clone.git("diff", "--numstat", f"{commit}^", commit, "--", "*.c", "*.h")
        files = re.findall(r"^(\d+)\t(\d+)\t(.*)", changes, re.MULTILINE)
        if 0 < sum(int(added) + int(deleted) for added, deleted, _ in files) <= _MOST_LINES:
            yield commit, {PurePosixPath(path).name for _, _, path in files}
