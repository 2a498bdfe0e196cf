"""`strgate fix`: the only code that writes to a user's sources."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping, Sequence

from gate.cli import console, worktree
from gate.cli.files import check_writable, read_file, write_bytes
from gate.cli.project import Project
from gate.engine.api import editor
from gate.errors import GateError
from gate.findings.finding import Edit, Finding
from gate.patches.edits import Read, applied, clash, diff
from gate.patches.proof import Patcher
from gate.reports.report import count
from gate.sources import MAX_FILE_BYTES


def run(args: Namespace) -> int:
    project = Project.on_disk(args)
    project.validate()
    if not (findings := _wanted(project, args.ids)):
        console.notify("there is no error to fix")
        return 0
    with editor(project.tree, None, project.settings(notes=True)) as code:
        edits = _together(Patcher(code), findings)
        if not edits:
            return 1
        if args.apply:
            _write(project, applied(edits, code.read), code.read)
        else:
            console.write_exactly(diff(edits, code.read))
    return 0


def _wanted(project: Project, ids: Sequence[str]) -> list[Finding]:
    if ids:
        return worktree.find(project, project.baseline, dict.fromkeys(ids))[1]
    unaccepted = worktree.match(project, project.baseline, notes=False).pairing.findings
    return sorted((f for f in unaccepted if f.level == "error"), key=lambda f: f.location)


def _together(patcher: Patcher, findings: Sequence[Finding]) -> list[Edit]:
    """Each patch was proved alone, so it joins the others only if they are still proved with it."""
    edits: list[Edit] = []
    mended: list[Finding] = []
    for finding in findings:
        patch, place = patcher.patch(finding), f"{finding.location.path}:{finding.location.line}"
        if patch is None:
            console.notify(f"{place}: no patch was proved for: {finding.message}")
            continue
        joined = [*edits, *(edit for edit in patch.edits if edit not in edits)]
        if edits and patcher.mends(edits, [finding]):
            console.notify(f"{place}: an earlier patch mends this too")
        elif not edits or _fit(patcher, joined, [*mended, finding]):
            console.notify(f"{place}: {patch.summary}")
            edits, mended = joined, [*mended, finding]
        else:
            console.notify(f"{place}: its patch meets another; run this again after that one")
    return edits


def _fit(patcher: Patcher, edits: Sequence[Edit], findings: Sequence[Finding]) -> bool:
    is_apart = not any(clash(one, other) for one in edits for other in edits)
    return is_apart and patcher.mends(edits, findings)


def _write(project: Project, files: Mapping[str, bytes], analysed: Read) -> None:
    """None is written unless all can be."""
    for name in files:
        check_writable(project.root, project.root / name)
        if read_file(project.root, project.root / name, MAX_FILE_BYTES) != analysed(name):
            raise GateError(f"{name} changed during the analysis; run the command again")
    for name, data in files.items():
        write_bytes(project.root, project.root / name, data)
    console.notify(f"patched {count(len(files), 'file')}; review the change with `git diff`")
