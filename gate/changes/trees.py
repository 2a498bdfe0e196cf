"""The C files of a commit, the index, the working tree or a plain folder.

Headers that git does not hold (a built `config.h`, those of a submodule) are *borrowed* from the
disk and laid over every revision alike. They can be included, and are not part of the program.
"""

from __future__ import annotations

import os
import posixpath
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Literal

from gate.changes import folders
from gate.changes.folders import HEADER_SUFFIXES, is_c
from gate.changes.repository import Repository

_LINK, _SUBMODULE = "120000", "160000"
_SEARCH_LIMIT = 2000  # entries looked at for headers, in a folder that nobody asked about


class Snapshot:
    """A fixed set of files. One with a blob id is read from git, any other from the disk."""

    def __init__(
        self,
        root: Path,
        repo: Repository | None,
        own: dict[str, str | None],
        borrowed: Iterable[str] = (),
    ) -> None:
        self._root, self._repo = root, repo
        self.own: Collection[str] = own.keys()
        self._blobs = dict.fromkeys(borrowed) | own
        self._loaded: dict[str, bytes] = {}  # so that an edit during the run is not half seen
        self._digests: dict[str, str] = {}

    def paths(self) -> Collection[str]:
        return self._blobs.keys()

    def read(self, path: str) -> bytes:
        if self._repo and (blob := self._blobs.get(path)):
            return self._repo.blob(blob, path)
        if path not in self._loaded:
            self._loaded[path] = folders.read(self._root, path)
        return self._loaded[path]

    def digest(self, path: str) -> str:
        if known := self._blobs.get(path) or self._digests.get(path):
            return known
        hash_name = self._repo.hash_name if self._repo else "sha1"
        return self._digests.setdefault(path, folders.blob_id(self.read(path), hash_name))


class Revision:
    """A commit, the index, or the working tree with its untracked files."""

    def __init__(
        self, repo: Repository, kind: Literal["commit", "index", "worktree"], commit: str = ""
    ) -> None:
        self.repo, self.kind, self.commit = repo, kind, commit

    def tree(self) -> Snapshot:
        return self._tree

    @cached_property
    def untracked(self) -> list[str]:
        if self.kind != "worktree":
            return []
        return self.repo.records("ls-files", "--others", "--exclude-standard")

    def entry(self, path: str) -> tuple[bytes, bool] | None:
        """The content of any one file, and whether it is a symbolic link."""
        root = self.repo.root
        if self.kind == "worktree":
            if (root / path).is_symlink():
                return os.fsencode(os.readlink(root / path)), True
            return (folders.read(root, path), False) if folders.is_regular(root, path) else None
        for mode, blob, name in self._listing(path):
            if name == path and mode != _SUBMODULE:
                return self.repo.blob(blob, path), mode == _LINK
        return None

    def _listing(self, *paths: str) -> Iterator[tuple[str, str, str]]:
        if self.kind == "commit":
            records, column = self.repo.records("ls-tree", "-r", self.commit, "--", *paths), 2
        else:
            records, column = self.repo.records("ls-files", "--stage", "--", *paths), 1
        for record in records:
            details, _, path = record.partition("\t")
            yield details[:6], details.split(" ")[column], path

    @cached_property
    def _tree(self) -> Snapshot:
        own: dict[str, str | None] = {}
        submodules = []
        for mode, blob, path in self._listing():
            if mode == _SUBMODULE:
                submodules.append(path + "/")
            elif mode != _LINK and is_c(path):
                own[path] = blob
        if self.kind == "worktree":
            edited = self.repo.records("diff-files", "--name-only", "--ignore-submodules")
            for path in filter(is_c, edited + self.untracked):
                own.pop(path, None)
                if folders.is_regular(self.repo.root, path):
                    own[path] = None
        return Snapshot(self.repo.root, self.repo, own, self._borrowed(own, submodules))

    def _borrowed(self, own: Collection[str], submodules: list[str]) -> Iterator[str]:
        """One named like a tracked header is left out: it is likely an installed copy."""
        root, taken = self.repo.root, {path.rpartition("/")[2] for path in own}
        for entry in self.repo.ignored + submodules:
            found: Iterable[str] = [entry]
            if entry.endswith("/") and not posixpath.basename(entry[:-1]).startswith("."):
                found = folders.walk(root, entry[:-1], _SEARCH_LIMIT)
            for path in found:
                wanted = path.endswith(HEADER_SUFFIXES) and posixpath.basename(path) not in taken
                if wanted and folders.is_regular(root, path):
                    yield path


class FolderTree(Snapshot):
    """The files on disk. Any of them can be read; the folder is listed only on demand."""

    def __init__(self, root: Path) -> None:
        super().__init__(root, Repository.discover(root) if (root / ".git").exists() else None, {})

    def paths(self) -> Collection[str]:
        return _OnDisk(self)

    def holds(self, path: str) -> bool:
        return folders.is_regular(self._root, path)

    def tracks(self, paths: Iterable[str]) -> bool:
        return self._repo is not None and all(path in self.whole.own for path in paths)

    @cached_property
    def whole(self) -> Snapshot:
        """All of it, as `check` sees the working tree if this is a repository."""
        if self._repo:
            return Revision(self._repo, "worktree").tree()
        return Snapshot(self._root, None, dict.fromkeys(folders.walk(self._root)))

    def nearest(self) -> Iterator[str]:
        """Finds the first file without listing the rest."""
        return iter(self.whole.paths()) if self._repo else folders.walk(self._root)

    def around(self, names: Sequence[str], include_dirs: Iterable[str]) -> Snapshot:
        """The named files and folders, with what they may include borrowed from nearby."""
        own: dict[str, str | None] = {}
        for name in names:
            own |= dict.fromkeys([name] if self.holds(name) else self._under(name))
        if self._repo:
            return Snapshot(self._root, self._repo, own, filter(self.holds, self.whole.paths()))
        starts = {"", *map(posixpath.dirname, own)}
        starts |= {folder for folder in include_dirs if folder != "." and folder[:1] != "/"}
        starts |= set(map(posixpath.dirname, starts))
        near = (path for start in starts for path in folders.walk(self._root, start, _SEARCH_LIMIT))
        return Snapshot(self._root, None, own, sorted(near))

    def _under(self, folder: str) -> Iterable[str]:
        """A folder that git ignores is still read when it is named."""
        known = [p for p in self.whole.own if p.startswith(f"{folder}/")] if self._repo else []
        return list(filter(self.holds, known)) or folders.walk(self._root, folder)


class _OnDisk(Collection[str]):
    def __init__(self, tree: FolderTree) -> None:
        self._tree = tree

    def __contains__(self, path: object) -> bool:
        return isinstance(path, str) and self._tree.holds(path)

    def __bool__(self) -> bool:
        return any(self._tree.nearest())

    def __iter__(self) -> Iterator[str]:
        return iter(self._tree.whole.paths())

    def __len__(self) -> int:
        return len(self._tree.whole.paths())
