"""`strgate scan`."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from gate.changes.kinds import is_c
from gate.cli.output import publish
from gate.cli.patching import with_patches
from gate.cli.project import Project, with_progress
from gate.cli.verdict.triage import Coverage, lowest_shown, sift, verdict
from gate.cli.verdict.unread import with_unread
from gate.engine.api import scan
from gate.errors import GateError


def run(args: Namespace) -> int:
    started = time.time()
    project = Project.on_disk(args, args.paths)
    paths = project.locate(args.paths)
    project.validate()
    files = set(_files(project, paths or ["."]))
    settings = project.settings(notes=lowest_shown(project) == "note")
    with with_progress(settings) as watched:
        outcome = scan(project.tree, paths, watched)
    if not (outcome.analysed or outcome.skipped or any(map(is_c, files))):
        raise GateError(f"found no C files in {', '.join(args.paths) or project.root}")
    outcome = with_unread(outcome, filter(settings.is_in_shard, files), project, project)
    coverage = Coverage(project, project, settings, outcome, paths is None and not args.shard)
    report = verdict(project, sift(project, outcome), coverage)
    report = with_patches(report, project, project, paths)
    report = report._replace(waivers=(), source=project.source)
    return int(publish(report, args, project.root, started).blocked)


def _files(project: Project, paths: list[str]) -> Iterator[str]:
    """What was asked for, in any language."""
    folders = [path for path in paths if (project.root / path).is_dir()]
    yield from set(paths).difference(folders)
    if project.repo and folders:
        yield from project.repo.records("ls-files", "-co", "--exclude-standard", "--", *folders)
        return
    for start in folders:
        for folder, below, names in os.walk(project.root / start):
            below[:] = [name for name in below if not name.startswith(".")]
            yield from (Path(folder, name).relative_to(project.root).as_posix() for name in names)
