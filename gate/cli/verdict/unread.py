"""Files that may hold code and that no analysis can read. Reports name each one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from gate.changes.kinds import is_c, why_not_c
from gate.changes.listing import Listing
from gate.cli.project import Project
from gate.errors import GateError
from gate.findings.finding import Outcome, Skipped

_LFS_POINTER = b"version https://git-lfs.github.com/spec/"


def with_unread(
    outcome: Outcome, paths: Iterable[str], project: Project, policy: Project
) -> Outcome:
    """`paths` are what the run is about, and `policy` says which are excluded."""
    analysed = {path for path, _, _ in outcome.analysed}
    found = (*_unread(project, sorted(set(paths) - analysed)), *outcome.unread)
    kept = {file.path: file for file in found if not policy.is_excluded(file.path)}
    return outcome._replace(unread=tuple(kept.values()))


def _unread(project: Project, paths: Iterable[str]) -> Iterator[Skipped]:
    listing = project.listing
    for path in paths:
        reason = _in_git(listing, path) if listing else _on_disk(project, path)
        if reason or (reason := _as_pointer(project, path)):
            yield Skipped(path, 1, "", reason)


def _in_git(listing: Listing, path: str) -> str:
    if path in listing.submodules:
        return "it is a submodule"
    if path in listing.links and is_c(path) and listing.target(path) is None:
        return "it is a symbolic link to no file of the repository"
    is_deleted = path not in listing.files and path not in listing.links
    return "" if is_deleted else why_not_c(path)


def _on_disk(project: Project, path: str) -> str:
    if is_c(path) and (project.root / path).is_symlink():
        return "it is a symbolic link"
    return why_not_c(path)


def _as_pointer(project: Project, path: str) -> str:
    if not is_c(path) or path not in project.tree.paths():
        return ""
    try:
        is_pointer = project.tree.read(path).startswith(_LFS_POINTER)
    except GateError as error:
        return str(error)
    return "git holds only its Git LFS pointer" if is_pointer else ""
