"""Which two revisions `check` compares.

The command line decides first, then pre-commit, then the CI service, then the branch. Where no
base can be had there is none, and everything counts as new: an empty diff is never assumed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from gate.changes import folders
from gate.changes.branches import merge_target
from gate.changes.history import History
from gate.changes.kinds import is_c
from gate.changes.listing import Stage
from gate.changes.repository import Repository
from gate.changes.trees import Revision
from gate.errors import GateError

_HUNK = rb"(?m)^@@ -\S+ \+(\d+)(?:,(\d+))? @@"
_OTHER_LINE_ENDS = rb"\r(?!\n)|\0"  # a lone CR, or UTF-16: git counts other lines than an editor


class Range:
    def __init__(self, head: Revision, base: str | None, why: str) -> None:
        self.head = head
        self.base = Revision(head.repo, Stage.COMMIT, base) if base else None
        name = head.commit[:10] or head.stage.value
        compared = f"{name} against {base[:10]}" if base else f"all of {name}"
        self.description = f"{compared} ({why})"
        self._lines: dict[str, frozenset[int]] = {}

    @cached_property
    def changed_paths(self) -> frozenset[str]:
        """Of any kind. A rename is two paths, and a link to C changes with its target."""
        head = self.head
        if self.base is None:
            return frozenset((*head.files, *head.links, *head.submodules))
        command, *revisions = self._diff(self.base)
        paths = head.repo.records(command, "--name-only", "--ignore-submodules=dirty", *revisions)
        changed = {path.removesuffix("/") for path in paths + head.untracked}
        links = {path for path in head.links if is_c(path) and head.target(path) in changed}
        if head.stage is Stage.WORKTREE:  # git also lists files that were only touched
            changed -= {path for path in changed if self._is_same(path)}
        return frozenset(changed | links)

    def _is_same(self, path: str) -> bool:
        before = self.base.files.get(path) if self.base else None
        if before is None or path not in self.head.files:
            return False
        try:
            data = self.head.read_file(path) or b""
        except GateError:
            return False
        return before == folders.blob_id(data, self.head.repo.hash_name)

    @property
    def touches_c(self) -> bool:
        return any(map(is_c, self.changed_paths))

    def changed_lines(self, path: str) -> frozenset[int]:
        """Lines of the head. A deletion counts as the line before it."""
        if path not in self._lines:
            hunks = ((max(first, 1), max(count, 1)) for first, count in self._hunks(path))
            self._lines[path] = frozenset(n for at, count in hunks for n in range(at, at + count))
        return self._lines[path]

    def _hunks(self, path: str) -> Iterator[tuple[int, int]]:
        """The first line and the length of each."""
        tree = self.head.tree()
        if path not in self.changed_paths or path not in tree.paths():
            return
        data = tree.read(path)
        is_unusual = path in tree.links or re.search(_OTHER_LINE_ENDS, data)
        if self.base is None or path in self.head.untracked or is_unusual:
            old = self.base.tree() if self.base else None
            yield from _compared(old.read(path) if old and path in old.paths() else b"", data)
            return
        options = ("-p", "-U0", "--text", "--no-ext-diff", "--no-textconv")
        patch = self.head.repo.git(*self._diff(self.base), *options, "--", path)
        yield from ((int(first), int(count or 1)) for first, count in re.findall(_HUNK, patch))

    def _diff(self, base: Revision) -> list[str]:
        if self.head.stage is Stage.COMMIT:
            return ["diff-tree", "-r", "--no-renames", base.commit, self.head.commit]
        cached = ["--cached"] if self.head.stage is Stage.INDEX else []
        return ["diff-index", "--no-renames", *cached, base.commit]


def _compared(before: bytes, after: bytes) -> Iterator[tuple[int, int]]:
    """Without its zero bytes, UTF-16 has the line ends of ASCII."""
    from difflib import SequenceMatcher

    old, new = (data.replace(b"\0", b"").splitlines() for data in (before, after))
    for edit, _, _, start, end in SequenceMatcher(None, old, new).get_opcodes():
        if edit != "equal":
            yield (start + 1 if end > start else start), end - start


def choose_range(
    repo: Repository, base: str | None, head: str | None, staged: bool, environ: Mapping[str, str]
) -> Range:
    in_ci = any(environ.get(name) == "true" for name in ("GITHUB_ACTIONS", "GITLAB_CI"))
    history = History(repo, may_fetch=in_ci)
    if base is not None and in_ci and not staged:
        return _given_in_ci(history, base, head, environ)
    if base is not None or head is not None or staged:
        return _given(history, base, head, staged)
    if environ.get("PRE_COMMIT"):
        return _from_pre_commit(history, environ)
    if in_ci:
        return _from_service(history, environ)
    return _given(history, None, None, False)


def _from_service(history: History, environ: Mapping[str, str]) -> Range:
    from gate.changes.services import from_service

    tip, start, why = from_service(history, environ)
    return Range(Revision(history.repo, Stage.COMMIT, tip), start, why)


def _given_in_ci(
    history: History, base: str, head: str | None, environ: Mapping[str, str]
) -> Range:
    """The checkout may be the base itself, and the job must not pass by comparing the two."""
    from gate.changes.services import proposed_head

    proposed = proposed_head(history, environ)
    span = _given(history, base, head or proposed, False)
    if span.changed_paths:
        return span
    if head is None:
        usual = _from_service(history, environ)
        return usual if usual.base else span
    if proposed and proposed != span.head.commit:
        raise GateError(
            f"`--head {head}` is the target and not the pull request, so nothing would be checked; "
            "leave --head out"
        )
    return span


def _given(history: History, base: str | None, head: str | None, staged: bool) -> Range:
    repo = history.repo
    if head is not None:
        revision = Revision(repo, Stage.COMMIT, history.require(head))
    else:
        revision = Revision(repo, Stage.INDEX if staged else Stage.WORKTREE)
    tip = revision.commit or repo.commit("HEAD")
    if base is not None:
        other = history.require(base)
        return Range(revision, history.fork_point(other, tip or other), f"merge base with {base}")
    if tip is None:
        return Range(revision, None, "there is no commit yet")
    if staged:
        return Range(revision, tip, "HEAD")
    if target := merge_target(repo, head):
        fork = history.fork_point(history.require(target), tip)
        return Range(revision, fork, f"merge base with {target}")
    if head is not None:
        return Range(revision, None, "no upstream or default branch; give --base")
    return Range(revision, tip, "HEAD, as there is no upstream or default branch")


def _from_pre_commit(history: History, environ: Mapping[str, str]) -> Range:
    repo = history.repo
    start, end = environ.get("PRE_COMMIT_FROM_REF"), environ.get("PRE_COMMIT_TO_REF")
    if start and end:
        tip = history.require(end)
        base = history.fork_point(history.require(start), tip)
        return Range(Revision(repo, Stage.COMMIT, tip), base, "from pre-commit")
    if branch := environ.get("PRE_COMMIT_LOCAL_BRANCH"):
        pushed = Revision(repo, Stage.COMMIT, history.require(branch))
        return Range(pushed, None, "the push starts at a root commit")
    if environ.get("GIT_INDEX_FILE"):  # `git commit` sets it; `pre-commit run` does not
        return _given(history, None, None, staged=True)
    return Range(Revision(repo, Stage.WORKTREE), None, "pre-commit gave no range")
