"""The files of a commit, the index, the working tree or a plain folder.

A tree's *own* files are those that are C by their name. Any other can be read too, since C may
include it. Headers that git does not hold (a built `config.h`, those of a submodule) are *borrowed*
from the disk and laid over every revision alike. They are not part of the program.
"""

from __future__ import annotations

import os
import posixpath
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from pathlib import Path

from gate.changes import folders
from gate.changes.kinds import HEADER_SUFFIXES, is_c, may_be_included
from gate.changes.listing import Listing, Stage
from gate.changes.repository import Repository

_SEARCH_LIMIT = 2000  # entries looked at for headers, in a folder that nobody asked about

Blobs = Mapping[str, str | None]  # by path; a file with no blob id is read from the disk


class Snapshot:
    """A fixed set of files."""

    def __init__(
        self,
        root: Path,
        repo: Repository | None,
        own: Blobs,
        others: Blobs | None = None,
        borrowed: Iterable[str] = (),
        links: Mapping[str, str] | None = None,
    ) -> None:
        self._root, self._repo = root, repo
        self.own: Collection[str] = own.keys()
        self.others: Collection[str] = (others or {}).keys()
        self.links = links or {}  # the file that each symbolic link stands for
        self._blobs = {**dict.fromkeys(borrowed), **(others or {}), **own}
        self._loaded: dict[str, bytes] = {}  # so that an edit during the run is not half seen
        self._digests: dict[str, str] = {}

    def paths(self) -> Collection[str]:
        return self._blobs.keys()

    def with_contents(self, files: Mapping[str, bytes]) -> Snapshot:
        """The same paths, of which these hold something else."""
        other = copy(self)
        other._blobs, other._loaded = self._blobs | dict.fromkeys(files), {**self._loaded, **files}
        other._digests = {path: each for path, each in self._digests.items() if path not in files}
        return other

    def read(self, path: str) -> bytes:
        if self._repo and (blob := self._blobs.get(path)):
            return self._repo.blob(blob, path)
        if path not in self._loaded:
            self._loaded[path] = folders.read(self._root, self.links.get(path, path))
        return self._loaded[path]

    def digest(self, path: str) -> str:
        if known := self._blobs.get(path) or self._digests.get(path):
            return known
        hash_name = self._repo.hash_name if self._repo else "sha1"
        return self._digests.setdefault(path, folders.blob_id(self.read(path), hash_name))


class Revision(Listing):
    """A commit, the index, or the working tree with its untracked files."""

    def tree(self) -> Snapshot:
        return self._tree

    @cached_property
    def _tree(self) -> Snapshot:
        files = self.files
        own = {path: blob for path, blob in files.items() if is_c(path)}
        others = {p: blob for p, blob in files.items() if p not in own and may_be_included(p)}
        links = {path: self.target(path) for path in filter(is_c, self.links)}
        followed = {path: target for path, target in links.items() if target}
        for path, target in followed.items():
            (own if _needs_own_analysis(path, target) else others)[path] = files[target]
        return Snapshot(self.repo.root, self.repo, own, others, self._borrowed(own), followed)

    def _borrowed(self, own: Collection[str]) -> Iterator[str]:
        """One named like a tracked header is left out: it is likely an installed copy."""
        root, taken = self.repo.root, {path.rpartition("/")[2] for path in own}
        for entry in self.repo.ignored + [f"{path}/" for path in self.submodules]:
            found: Iterable[str] = [entry]
            if entry.endswith("/") and not posixpath.basename(entry[:-1]).startswith("."):
                found = folders.walk(root, entry[:-1], _SEARCH_LIMIT)
            for path in found:
                wanted = path.endswith(HEADER_SUFFIXES) and posixpath.basename(path) not in taken
                if wanted and folders.is_regular(root, path):
                    yield path


def _needs_own_analysis(link: str, target: str) -> bool:
    """Not if its target is analysed as the same thing: a source, or a header of that name."""
    both_sources = link.endswith(".c") and target.endswith(".c")
    return not both_sources and posixpath.basename(link) != posixpath.basename(target)


class FolderTree(Snapshot):
    """The files on disk. Any of them can be read; the folder is listed only on demand."""

    def __init__(self, root: Path) -> None:
        super().__init__(root, Repository.discover(root) if (root / ".git").exists() else None, {})
        self.revision = Revision(self._repo, Stage.WORKTREE) if self._repo else None

    def paths(self) -> Collection[str]:
        return _OnDisk(self)

    def holds(self, path: str) -> bool:
        return folders.is_regular(self._root, path)

    def read(self, path: str) -> bytes:
        """Only git has what a sparse checkout leaves out."""
        return super().read(path) if self.holds(path) else self.whole.read(path)

    def tracks(self, paths: Iterable[str]) -> bool:
        return self._repo is not None and all(path in self.whole.own for path in paths)

    @cached_property
    def whole(self) -> Snapshot:
        """All of it, as `check` sees the working tree if this is a repository."""
        if self.revision:
            return self.revision.tree()
        found = list(folders.walk(self._root, wanted=may_be_included))
        others = dict.fromkeys(path for path in found if not is_c(path))
        return Snapshot(self._root, None, dict.fromkeys(filter(is_c, found)), others)

    def nearest(self) -> Iterator[str]:
        """Finds the first file without listing the rest."""
        return iter(self.whole.paths()) if self._repo else folders.walk(self._root)

    def around(self, names: Sequence[str], include_dirs: Iterable[str]) -> Snapshot:
        """The named files and folders, with what they may include borrowed from nearby."""
        own: dict[str, str | None] = {}
        for name in names:
            own |= dict.fromkeys([name] if self.holds(name) else self._under(name))
        if self._repo:
            links = self.whole.links
            on_disk = (p for p in self.whole.paths() if self.holds(links.get(p, p)))
            return Snapshot(self._root, self._repo, own, borrowed=on_disk, links=links)
        starts = {"", *map(posixpath.dirname, own)}
        starts |= {folder for folder in include_dirs if folder != "." and not os.path.isabs(folder)}
        starts |= set(map(posixpath.dirname, starts))
        near = (
            path
            for start in starts
            for path in folders.walk(self._root, start, _SEARCH_LIMIT, may_be_included)
        )
        return Snapshot(self._root, None, own, borrowed=sorted(near))

    def _under(self, folder: str) -> Iterable[str]:
        """A folder that git ignores is still read when it is named."""
        if not self._repo:
            return folders.walk(self._root, folder)
        known = (path for path in self.whole.own if path.startswith(f"{folder}/"))
        on_disk = [path for path in known if self.holds(self.whole.links.get(path, path))]
        return on_disk or folders.walk(self._root, folder)


class _OnDisk(Collection[str]):
    def __init__(self, tree: FolderTree) -> None:
        self._tree = tree

    def __contains__(self, path: object) -> bool:
        if not isinstance(path, str):
            return False
        in_git = self._tree.revision is not None
        return self._tree.holds(path) or (in_git and path in self._tree.whole.paths())

    def __bool__(self) -> bool:
        return any(self._tree.nearest())

    def __iter__(self) -> Iterator[str]:
        return iter(self._tree.whole.paths())

    def __len__(self) -> int:
        return len(self._tree.whole.paths())
