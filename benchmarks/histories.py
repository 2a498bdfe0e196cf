"""Accuracy and speed on the histories of real projects."""

from __future__ import annotations

import random
import re
from argparse import Namespace
from collections import Counter
from pathlib import Path
from statistics import median

from benchmarks.clones import Clone, each_row
from benchmarks.tools import Figures, Line, Run, peer, shares, strgate

_FINAL_RETURN = re.compile(rb"[;}]\n\n?()[ \t]+return\b.*;\n\}\n")
_OVERFLOW = b"\t{ char planted[4]; int at = 4; planted[at] = 0; }\n"


def _gate(clone: Clone, commit: str, *options: str) -> Run:
    clone.switch(commit)
    return strgate(clone.path, "check", "--base=HEAD^", "--head=HEAD", *options)


def revert(clone: Clone, fix: str) -> Run:
    return _gate(clone, clone.git("commit-tree", "-p", fix, "-m", "revert", f"{fix}^^{{tree}}"))


def fixes(args: Namespace) -> Figures:
    """Real fixes: each should pass, and its revert be blocked at the faulty line."""
    rows = []
    for row, clone in each_row(args.fixes, args.clones, args.only):
        fix = row["fix"]
        faulty = {(Path(row["file"]).name, int(line)) for line in row["lines"].split(",")}
        forward = _gate(clone, fix)
        back = revert(clone, fix)
        verdict = {
            "caught": back.blocked and any(report.lines & faulty for report in back.at("error")),
            "noticed": any(report.lines & faulty for report in back.reports),
            "false": forward.blocked,
            "failed": forward.failed or back.failed,
        }
        if args.peer:
            verdict |= _peer_verdict(args.peer, clone, row, faulty)
        rows.append(verdict)
        said = [key for key, holds in verdict.items() if holds]
        print(row["repo"], fix[:10], row["function"], *(said or ["missed"]), flush=True)
    return {"fixes": len(rows), **shares(rows)}


def _peer_verdict(
    command: str, clone: Clone, row: dict[str, str], faulty: set[Line]
) -> dict[str, bool]:
    """It catches one if a warning cites the faulty line, and the fix leaves fewer of that kind."""
    clone.switch(f"{row['fix']}^")
    before = peer(command, clone.path, [row["file"]])
    rules = {report.rule for report in before.reports if report.lines & faulty}
    gone = Counter(report.rule for report in before.reports)
    if rules:
        clone.switch(row["fix"])
        gone -= Counter(report.rule for report in peer(command, clone.path, [row["file"]]).reports)
    return {"peer_read": not before.failed, "peer_caught": not rules.isdisjoint(gone)}


def replay(args: Namespace) -> Figures:
    """Ordinary commits, oldest first: how many are blocked, and how long each takes."""
    runs, ratios = [], []
    for row, clone in each_row(args.repos, args.clones, args.only):
        newest = ("--no-merges", "--reverse", f"--max-count={args.count}", row["head"])
        for commit in clone.git("rev-list", *newest, "--", "*.c", "*.h").split():
            run = _gate(clone, commit, *(["--no-cache"] if args.cold else []))
            runs.append(run)
            errors = [f"{report.place}: {report.message}" for report in run.at("error")]
            for text in [run.process.err.strip()] if run.failed else errors:
                print(row["repo"], commit[:10], text, flush=True)
            edited = clone.git(
                "diff", "--name-only", "--diff-filter=d", "HEAD^", "HEAD", "--", "*.c"
            )
            if args.peer and edited:
                other = peer(args.peer, clone.path, edited.splitlines())
                ratios += [] if other.failed else [run.process.seconds / other.process.seconds]
    verdicts = (
        {"blocked": r.blocked, "warned": bool(r.at("warning")), "failed": r.failed} for r in runs
    )
    figures = {"commits": len(runs), **shares(verdicts)}
    done, skipped = (
        sum(run.counts.get(name, 0) for run in runs)
        for name in ("functionsAnalysed", "functionsSkipped")
    )
    seconds = sorted(run.process.seconds for run in runs)
    figures["analysed"] = 100 * done / max(done + skipped, 1)
    figures |= {"median_s": median(seconds), "p95_s": seconds[len(seconds) * 95 // 100]}
    return figures | ({"timed": len(ratios), "vs_peer": median(ratios)} if ratios else {})


def plant(args: Namespace) -> Figures:
    """An overflow put before the last `return` of real functions: each should be blocked."""
    rows = []
    for row, clone in each_row(args.repos, args.clones, args.only):
        clone.switch(row["head"])
        texts = {path: path.read_bytes() for path in sorted(clone.path.glob(row["sources"]))}
        spots = [(p, found.start(1)) for p in texts for found in _FINAL_RETURN.finditer(texts[p])]
        for path, at in random.Random(args.seed).sample(spots, min(args.count, len(spots))):
            clone.switch(row["head"])
            path.write_bytes(texts[path][:at] + _OVERFLOW + texts[path][at:])
            clone.commit()
            run, line = _gate(clone, "HEAD"), texts[path].count(b"\n", 0, at) + 1
            caught = run.blocked and any((path.name, line) in r.lines for r in run.at("error"))
            rows.append({"caught": caught})
            if not caught:
                print(row["repo"], f"{path.relative_to(clone.path)}:{line} missed", flush=True)
    return {"planted": len(rows), **shares(rows)}
