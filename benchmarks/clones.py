"""Scratch copies of the clones that the user supplies, which are never written to."""

from __future__ import annotations

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.tools import BenchmarkError, execute

_SETTINGS = ("user.name=benchmark", "user.email=benchmark@example.invalid", "commit.gpgsign=false")
_GIT = ("git", *(word for setting in _SETTINGS for word in ("-c", setting)))


class Clone:
    def __init__(self, path: Path) -> None:
        self.path = path

    def git(self, *args: str | Path) -> str:
        done = execute([*_GIT, *args], self.path)
        if done.status:
            raise BenchmarkError(f"git {args[0]} failed: {done.err.strip()}")
        return done.out.strip()

    def switch(self, revision: str) -> None:
        """A partial clone may lack large files, and git then complains but does the rest."""
        commit = self.git("rev-parse", f"{revision}^{{commit}}")
        execute([*_GIT, "checkout", "--quiet", "--force", commit], self.path)
        if self.git("rev-parse", "HEAD") != commit:
            raise BenchmarkError(f"cannot check out {revision}")

    def commit(self) -> None:
        self.git("commit", "--quiet", "--all", "--no-verify", "--message=change")


def each_row(table: Path, clones: Path, only: str) -> Iterator[tuple[dict[str, str], Clone]]:
    """The rows of a table whose `repo` is OWNER/NAME, each with a copy that is then removed."""
    with table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        if only and row["repo"].partition("/")[2] not in only.split(","):
            continue
        given = clones.absolute() / row["repo"].replace("/", "+")
        source = next((path for path in (given / "repo", given) if path.is_dir()), None)
        if source is None:
            raise BenchmarkError(f"clone {row['repo']} to {given}")
        with tempfile.TemporaryDirectory() as scratch:
            copy = Clone(Path(scratch))
            copy.git("clone", "--quiet", "--shared", "--no-checkout", source, ".")
            yield row, copy
