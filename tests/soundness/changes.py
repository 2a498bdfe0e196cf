"""Runs the engine's `check` on two folders, with no repository."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from gate.changes.trees import FolderTree
from gate.engine.api import Settings, check
from gate.findings.finding import Outcome
from tests.soundness.programs import write_tree


class _Revision(NamedTuple):
    folder: Path

    def tree(self):
        return FolderTree(self.folder).whole


class _Range(NamedTuple):
    """What the engine reads of a `Range`."""

    base: _Revision
    head: _Revision
    changed_paths: frozenset[str]


def check_change(bases, heads):
    """The head's findings, notes included, for one change from all the bases to all the heads."""
    old, new = ({file for program in side for file in program.files} for side in (bases, heads))
    if old == new:
        return Outcome()
    with tempfile.TemporaryDirectory() as name:
        base, head = _Revision(Path(name, "base")), _Revision(Path(name, "head"))
        write_tree(base.folder, bases)
        write_tree(head.folder, heads)
        span = _Range(base, head, frozenset(path for path, _ in old ^ new))
        return check(span, Settings(notes=True), None)[0]
