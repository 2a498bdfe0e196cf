"""Which two revisions `check` compares.

The command line decides first, then pre-commit, then the CI service, then the branch. Where no
base can be had there is none, and everything counts as new: an empty diff is never assumed.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property

from gate.changes.folders import is_c
from gate.changes.history import History
from gate.changes.repository import Repository
from gate.changes.trees import Revision

_HUNK = rb"(?m)^@@ -\S+ \+(\d+)(?:,(\d+))? @@"
_USUAL_BRANCHES = ("origin/HEAD", "origin/main", "origin/master", "main", "master", "trunk")


class Range:
    def __init__(self, head: Revision, base: str | None, why: str) -> None:
        self.head = head
        self.base = Revision(head.repo, "commit", base) if base else None
        name = {"index": "the staged changes", "worktree": "the working tree"}.get(head.kind)
        name = name or head.commit[:10]
        compared = f"{name} against {base[:10]}" if base else f"all of {name}"
        self.description = f"{compared} ({why})"
        self._lines: dict[str, frozenset[int]] = {}

    @cached_property
    def changed_paths(self) -> frozenset[str]:
        """Of any kind. A rename is two paths."""
        if self.base is None:
            return frozenset(self.head.tree().own)
        command, *revisions = self._diff(self.base)
        paths = self.head.repo.records(command, "--name-only", "--ignore-submodules", *revisions)
        changed = frozenset(paths + self.head.untracked)
        if self.head.kind == "worktree":  # git also lists files that were only touched
            return changed - {path for path in filter(is_c, changed) if self._is_same(path)}
        return changed

    def _is_same(self, path: str) -> bool:
        trees = [revision.tree() for revision in (self.base, self.head) if revision]
        return len({tree.digest(path) if path in tree.own else None for tree in trees}) == 1

    @property
    def touches_c(self) -> bool:
        return any(map(is_c, self.changed_paths))

    def changed_lines(self, path: str) -> frozenset[int]:
        """Lines of the head. A deletion counts as the line before it."""
        if path not in self._lines:
            self._lines[path] = self._find_lines(path)
        return self._lines[path]

    def _find_lines(self, path: str) -> frozenset[int]:
        if path not in self.changed_paths or path not in self.head.tree().own:
            return frozenset()
        if self.base is None or path in self.head.untracked:
            return frozenset(range(1, self.head.tree().read(path).count(b"\n") + 2))
        options = ("-p", "-U0", "--text", "--no-ext-diff", "--no-textconv")
        patch = self.head.repo.git(*self._diff(self.base), *options, "--", path)
        hunks = [(max(int(at), 1), max(int(n or 1), 1)) for at, n in re.findall(_HUNK, patch)]
        return frozenset(line for at, count in hunks for line in range(at, at + count))

    def _diff(self, base: Revision) -> list[str]:
        if self.head.kind == "commit":
            return ["diff-tree", "-r", "--no-renames", base.commit, self.head.commit]
        cached = ["--cached"] if self.head.kind == "index" else []
        return ["diff-index", "--no-renames", *cached, base.commit]


def choose_range(
    repo: Repository, base: str | None, head: str | None, staged: bool, environ: Mapping[str, str]
) -> Range:
    in_ci = any(environ.get(name) == "true" for name in ("GITHUB_ACTIONS", "GITLAB_CI"))
    history = History(repo, may_fetch=in_ci)
    if base is not None or head is not None or staged:
        return _given(history, base, head, staged)
    if environ.get("PRE_COMMIT"):
        return _from_pre_commit(history, environ)
    if in_ci:
        from gate.changes.services import from_service

        tip, start, why = from_service(history, environ)
        return Range(Revision(repo, "commit", tip), start, why)
    return _given(history, None, None, False)


def _given(history: History, base: str | None, head: str | None, staged: bool) -> Range:
    repo = history.repo
    if head is not None:
        revision = Revision(repo, "commit", history.require(head))
    else:
        revision = Revision(repo, "index" if staged else "worktree")
    tip = revision.commit or repo.commit("HEAD")
    if base is not None:
        other = history.require(base)
        return Range(revision, history.fork_point(other, tip or other), f"merge base with {base}")
    if tip is None:
        return Range(revision, None, "there is no commit yet")
    if staged:
        return Range(revision, tip, "HEAD")
    branch = f"{head or ''}@{{upstream}}"
    upstream = repo.ask("rev-parse", "--verify", "-q", "--abbrev-ref", "--end-of-options", branch)
    for name in filter(None, (upstream, *_USUAL_BRANCHES)):
        if other_tip := repo.commit(name):
            return Range(revision, history.fork_point(other_tip, tip), f"merge base with {name}")
    if head is not None:
        return Range(revision, None, "no upstream or default branch; give --base")
    return Range(revision, tip, "HEAD, as there is no upstream or default branch")


def _from_pre_commit(history: History, environ: Mapping[str, str]) -> Range:
    repo = history.repo
    start, end = environ.get("PRE_COMMIT_FROM_REF"), environ.get("PRE_COMMIT_TO_REF")
    if start and end:
        tip = history.require(end)
        base = history.fork_point(history.require(start), tip)
        return Range(Revision(repo, "commit", tip), base, "from pre-commit")
    if branch := environ.get("PRE_COMMIT_LOCAL_BRANCH"):
        pushed = Revision(repo, "commit", history.require(branch))
        return Range(pushed, None, "the push starts at a root commit")
    if environ.get("GIT_INDEX_FILE"):  # `git commit` sets it; `pre-commit run` does not
        return _given(history, None, None, staged=True)
    return Range(Revision(repo, "worktree"), None, "pre-commit gave no range")
