"""What a revision holds, of any kind: regular files, symbolic links and submodules."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterator
from enum import Enum
from functools import cached_property

from gate.changes import folders
from gate.changes.repository import Repository
from gate.errors import GateError

_LINK, _SUBMODULE = "120000", "160000"  # git's modes
_MAX_LINKS = 8


class Stage(Enum):
    COMMIT = "a commit"
    INDEX = "the staged changes"
    WORKTREE = "the working tree"


class Listing:
    def __init__(self, repo: Repository, stage: Stage, commit: str = "") -> None:
        self.repo, self.stage, self.commit = repo, stage, commit

    @cached_property
    def untracked(self) -> list[str]:
        if self.stage is not Stage.WORKTREE:
            return []
        return self.repo.records("ls-files", "--others", "--exclude-standard")

    @cached_property
    def _entries(self) -> dict[str, tuple[str, str | None]]:
        """Each path's mode and blob id. What differs on the disk has no id."""
        entries: dict[str, tuple[str, str | None]] = dict(self._recorded())
        if self.stage is not Stage.WORKTREE:
            return entries
        edited = self.repo.records("diff-files", "--name-only", "--ignore-submodules")
        for path in edited + self.untracked:
            entries.pop(path, None)
            if path.endswith("/"):  # a repository of its own
                entries[path[:-1]] = _SUBMODULE, None
            elif (self.repo.root / path).is_symlink():
                entries[path] = _LINK, None
            elif folders.is_regular(self.repo.root, path):
                entries[path] = "", None
        return entries

    def _recorded(self) -> Iterator[tuple[str, tuple[str, str]]]:
        if self.stage is Stage.COMMIT:
            records, column = self.repo.records("ls-tree", "-r", self.commit), 2
        else:
            records, column = self.repo.records("ls-files", "--stage"), 1
        for record in records:
            details, _, path = record.partition("\t")
            yield path, (details[:6], details.split(" ")[column])

    @cached_property
    def files(self) -> dict[str, str | None]:
        """The blob id of each regular file."""
        entries = self._entries.items()
        return {path: blob for path, (mode, blob) in entries if mode not in (_LINK, _SUBMODULE)}

    @cached_property
    def links(self) -> list[str]:
        return [path for path, (mode, _) in self._entries.items() if mode == _LINK]

    @cached_property
    def submodules(self) -> list[str]:
        return [path for path, (mode, _) in self._entries.items() if mode == _SUBMODULE]

    def target(self, link: str) -> str | None:
        """The regular file of this revision that a link leads to."""
        try:
            found = self._followed(link)
        except GateError:
            return None
        return found if found in self.files else None

    def read_file(self, path: str) -> bytes | None:
        """Any file, or None. Symbolic links are followed inside the repository."""
        path = self._followed(path)
        if self.stage is Stage.WORKTREE and folders.is_regular(self.repo.root, path):
            return folders.read(self.repo.root, path)  # even one that git ignores
        blob = self.files.get(path)
        return self.repo.blob(blob, path) if blob else None

    def _followed(self, path: str) -> str:
        for _ in range(_MAX_LINKS):
            written = self._link_text(path)
            if written is None:
                return path
            target = posixpath.normpath(posixpath.join(posixpath.dirname(path), written))
            if target.split("/")[0] in ("", "..", ".git"):
                raise GateError(f"{path} is a symbolic link that leaves the repository; remove it")
            path = target
        raise GateError(f"{path} is part of a loop of symbolic links")

    def _link_text(self, path: str) -> str | None:
        if self.stage is Stage.WORKTREE and (self.repo.root / path).is_symlink():
            return os.readlink(self.repo.root / path)
        mode, blob = self._entries.get(path, ("", None))
        return os.fsdecode(self.repo.blob(blob, path)) if mode == _LINK and blob else None
