"""C files on disk. A symbolic link is never followed, so nothing outside the root is read."""

from __future__ import annotations

import os
import stat
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path

from gate.changes.kinds import is_c
from gate.errors import GateError
from gate.sources import MAX_FILE_BYTES


def is_regular(root: Path, path: str) -> bool:
    full = os.path.join(root, path.replace("/", os.sep))
    try:
        regular = stat.S_ISREG(os.lstat(full).st_mode)
    except (OSError, ValueError):
        return False
    return regular and not os.path.isabs(path) and os.path.realpath(full) == full


def read(root: Path, path: str) -> bytes:
    try:
        with (root / path).open("rb") as file:
            return file.read(min(os.fstat(file.fileno()).st_size, MAX_FILE_BYTES) + 1)
    except OSError as error:
        raise GateError(f"cannot read {path}: {error.strerror}") from None


def walk(
    root: Path, folder: str = "", limit: int | None = None, wanted: Callable[[str], bool] = is_c
) -> Iterator[str]:
    """Files, nearest first, leaving out hidden folders. Opens no folder after `limit` entries."""
    folders, seen = deque([folder]), 0
    while folders and (limit is None or seen < limit):
        folder = folders.popleft()
        try:
            entries = sorted(os.scandir(root / folder), key=lambda entry: entry.name)
        except OSError as error:
            if limit is not None:  # a search for headers that may help, not for code to check
                continue
            raise GateError(f"cannot list {folder or root}: {error.strerror}") from None
        seen += len(entries)
        for entry in entries:
            path = f"{folder}/{entry.name}" if folder else entry.name
            if entry.is_dir(follow_symlinks=False):
                if not entry.name.startswith("."):
                    folders.append(path)
            elif wanted(path) and entry.is_file(follow_symlinks=False):
                yield path


def blob_id(data: bytes, hash_name: str = "sha1") -> str:
    """The name that git gives this content."""
    import hashlib

    return hashlib.new(hash_name, b"blob %d\0%b" % (len(data), data)).hexdigest()
