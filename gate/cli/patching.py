"""Gives the errors of a report their patches, where that does not keep the verdict waiting."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

from gate.cli.project import Project
from gate.findings.finding import Patch
from gate.reports.formats import SHOWING_PATCHES
from gate.reports.report import Report

# Tokens of functions that one run may analyse for patches: some seconds. `fix` has no limit.
_ALLOWANCE = 12_000


def with_patches(
    report: Report, code: Project, policy: Project, paths: Sequence[str] | None = None
) -> Report:
    errors = [finding for finding in report.current if finding.level == "error"]
    if not errors or not _shows_patches(code.args):
        return report
    from gate.engine.api import editor
    from gate.engine.session import AllowanceSpent
    from gate.patches.proof import Patcher

    patches: dict[str, Patch | None] = {}
    settings = policy.settings(notes=True)._replace(allowance=_ALLOWANCE)
    with suppress(AllowanceSpent), editor(code.tree, paths, settings) as edited:
        patcher = Patcher(edited)
        for finding in errors:
            patches[finding.id] = patcher.patch(finding)
    findings = tuple(f._replace(patch=patches.get(f.id)) for f in report.outcome.findings)
    return report._replace(outcome=report.outcome._replace(findings=findings))


def _shows_patches(args: Namespace) -> bool:
    return not SHOWING_PATCHES.isdisjoint([args.format, *(name for name, _ in args.report)])
