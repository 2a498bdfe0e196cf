"""Whether `check` finds what a scan of the head has and a scan of the base lacks."""

from __future__ import annotations

import os
import random
import re
import tempfile
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from benchmarks.clones import Clone, each_row
from benchmarks.tools import Figures
from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.engine.api import Settings, check, scan
from gate.findings.compare import mark_new
from gate.findings.finding import Finding

_OTHER = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "+": "-", "-": "+", "&": "|"}
# Group 1 is replaced. Each pattern is tried on the indented lines that are no comment.
_EDITS = (
    (re.compile(r"(?<![\w.'\\%])([1-9]\d*|0)(?![\w.'])"), lambda old: str(int(old) * 2 + 1)),
    (re.compile(r"(?<=[\w)\]] )(<=?|>=?|==|[-+&])(?= [\w(])"), _OTHER.__getitem__),
    (re.compile(r"\bif (\()"), lambda old: "(0 && "),
)
_STATEMENT = re.compile(r"^[ \t]+(?![ \t]|/?\*|//).*[;{)]$", re.MULTILINE)


def exactness(args: Namespace) -> Figures:
    """Real commits, and real functions with a changed constant, operator or guard."""
    changes = with_findings = different = 0
    for row, clone in each_row(args.repos, args.clones, args.only):
        with tempfile.TemporaryDirectory() as cache:
            judge = _Judge(clone, Settings(cache_dir=Path(cache), jobs=os.cpu_count() or 1))
            commits = args.count // 5
            edits = _edits(clone, row, args.count - commits, random.Random(args.seed))
            for label in _commits(clone, row["head"], commits, edits):
                checked, scanned = judge.last_commit()
                changes += 1
                with_findings += bool(scanned)
                different += checked != scanned
                for side, found in (("check", checked - scanned), ("scans", scanned - checked)):
                    for finding in found:
                        print(row["repo"], label, f"only in {side}:", *finding, flush=True)
    return {"changes": changes, "with_findings": with_findings, "different": different}


def _commits(clone: Clone, head: str, count: int, then: Iterator[str]) -> Iterator[str]:
    """Checks out each change in turn, and names it."""
    newest = ("--no-merges", "--reverse", f"--max-count={count}", head)
    for commit in clone.git("rev-list", *newest, "--", "*.c", "*.h").split():
        clone.switch(commit)
        yield commit[:10]
    yield from then


def _edits(clone: Clone, row: dict[str, str], count: int, chance: random.Random) -> Iterator[str]:
    clone.switch(row["head"])
    paths = sorted(clone.path.glob(row["sources"]))
    texts = {path: path.read_bytes().decode("latin-1") for path in paths}
    lines = [(path, line.span()) for path in paths for line in _STATEMENT.finditer(texts[path])]
    spots = [
        [(path, found) for path, span in lines for found in pattern.finditer(texts[path], *span)]
        for pattern, _ in _EDITS
    ]
    for number in range(count):
        kind = number % len(_EDITS)
        path, found = chance.choice(spots[kind])
        before, after = texts[path][: found.start(1)], texts[path][found.end(1) :]
        new = _EDITS[kind][1](found[1])
        clone.switch(row["head"])
        path.write_bytes((before + new + after).encode("latin-1"))
        clone.commit()
        yield f"{path.name}:{len(before.splitlines())} `{found[1]}` to `{new}`"


class _Judge:
    def __init__(self, clone: Clone, settings: Settings) -> None:
        self._clone, self._settings = clone, settings
        repository = Repository.discover(clone.path)
        assert repository is not None
        self._repository = repository
        self._scanned = lru_cache(4)(self._scan)

    def last_commit(self) -> tuple[Counter[tuple[str, ...]], Counter[tuple[str, ...]]]:
        """What is new by a check, and by two scans."""
        base, head = self._clone.git("rev-parse", "HEAD^", "HEAD").split()
        before = self._scanned(base)
        span = choose_range(self._repository, base, head, False, {})
        outcome, older = check(span, self._settings, ())
        return _new(outcome.findings, older), _new(self._scanned(head), before)

    def _scan(self, commit: str) -> Sequence[Finding]:
        span = choose_range(self._repository, f"{commit}^", commit, False, {})
        return scan(span.head.tree(), None, self._settings).findings


def _new(head: Sequence[Finding], base: Sequence[Finding]) -> Counter[tuple[str, ...]]:
    """Twins are interchangeable, so findings are counted by what pairs them."""
    found = (finding for finding in mark_new(head, base) if finding.state == "new")
    found = (finding for finding in found if finding.evidence != "lost-proof")
    return Counter((f.rule, f.level, "".join(f.access_code.split())) for f in found)
