"""`strgate scan`."""

from __future__ import annotations

import time
from argparse import Namespace

from gate.cli.output import publish
from gate.cli.project import Project, with_progress
from gate.cli.triage import Coverage, lowest_shown, sift, verdict
from gate.engine.api import scan
from gate.errors import GateError


def run(args: Namespace) -> int:
    started = time.time()
    project = Project.on_disk(args, args.paths)
    paths = project.locate(args.paths)
    project.validate()
    settings = project.settings(notes=lowest_shown(project) == "note")
    with with_progress(settings) as watched:
        outcome = scan(project.tree, paths, watched)
    if not project.tree.paths():
        raise GateError(f"found no C files in {project.root}")
    coverage = Coverage(project, settings, outcome, whole=paths is None and not args.shard)
    report = verdict(project, sift(project, outcome), coverage)
    return int(publish(report, args, project.root, started).blocked)
