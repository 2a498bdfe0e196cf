"""Lets one worker make a result, while the others that need it wait for the cache to have it.

A claim is a lock on one byte of an empty file, so it ends with its process. A process holds one
of a file at most, and takes those of two files in a fixed order. So no two can wait for each other.
Whatever goes wrong here only costs time.
"""

from __future__ import annotations

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress


class Claims:
    def __init__(self) -> None:
        self._file: int | None = None

    @property
    def are_shared(self) -> bool:
        return self._file is not None

    @contextmanager
    def shared(self) -> Iterator[None]:
        """Among the processes that are forked meanwhile."""
        with ExitStack() as exits:
            with suppress(OSError):
                self._file = exits.enter_context(tempfile.TemporaryFile()).fileno()
            try:
                yield
            finally:
                self._file = None

    def take(self, key: str) -> None:
        """Waits until no other process has it."""
        self.drop()
        if self._file is not None:
            import fcntl  # a system that can fork has it

            with suppress(OSError):
                fcntl.lockf(self._file, fcntl.LOCK_EX, 1, zlib.crc32(key.encode()))

    def drop(self) -> None:
        if self._file is not None:
            import fcntl

            with suppress(OSError):
                fcntl.lockf(self._file, fcntl.LOCK_UN)
