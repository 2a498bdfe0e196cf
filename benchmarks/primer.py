"""Shows what a change to strgate does to its findings on real projects."""

from __future__ import annotations

import sys
import tempfile
from argparse import Namespace
from collections import Counter
from pathlib import Path

from benchmarks.clones import Clone, each_row
from benchmarks.tools import BenchmarkError, Figures, Run, strgate

ROOT = Path(__file__).parent.parent


def primer(args: Namespace) -> Figures:
    """The findings that differ between two revisions of strgate, on whole repositories."""
    figures: Counter[str] = Counter(added=0, removed=0)
    with tempfile.TemporaryDirectory() as scratch:
        commands = [_command(getattr(args, side), Path(scratch, side)) for side in ("old", "new")]
        for row, clone in each_row(args.repos, args.clones, args.only):
            clone.switch(row["head"])
            old, new = (strgate(clone.path, "scan", "--no-cache", command=c) for c in commands)
            print(f"{row['repo']}: {_summary(old)} -> {_summary(new)}", flush=True)
            before, after = ({report[:3]: report for report in run.reports} for run in (old, new))
            for key in sorted(before.keys() ^ after.keys(), key=lambda key: key[::-1]):
                sign, report = ("+", after[key]) if key in after else ("-", before[key])
                figures["added" if key in after else "removed"] += 1
                print(f"{sign} {report.place}: {report.level}: {report.message} [{report.rule}]")
    return dict(figures)


def _command(revision: str | None, folder: Path) -> list[str]:
    """Both revisions run with this environment's dependencies."""
    if revision is not None:
        Clone(ROOT).git("clone", "--quiet", "--shared", "--no-checkout", ".", folder)
        Clone(folder).switch(Clone(ROOT).git("rev-parse", f"{revision}^{{commit}}"))
    start = (
        "import runpy, sys; sys.path[0] = sys.argv.pop(1); runpy.run_module('gate', {}, '__main__')"
    )
    return [sys.executable, "-c", start, str(ROOT if revision is None else folder)]


def _summary(run: Run) -> str:
    if run.failed:
        raise BenchmarkError(f"the scan failed: {run.process.err.strip()}")
    counts = run.counts
    return (
        f"{counts['checksProved']}/{counts['checks']} proved, "
        f"{counts['functionsSkipped']} skipped, {run.process.seconds:.0f} s"
    )
