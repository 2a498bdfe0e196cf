"""A bounded store of plain data, in one SQLite file.

Keys are made from content, never from a location, so the folder can be moved. A transaction
makes each write whole or absent. Whatever goes wrong here only costs time.
"""

from __future__ import annotations

import hashlib
import os
import sqlite3
import sys
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from gate.resources import RULES

FILE_NAME = "cache.sqlite"
MAX_BYTES = 256 << 20
_MAX_PENDING_BYTES = 4 << 20
_BUSY_SECONDS = 10
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def fingerprint(*parts: object) -> str:
    """Of values whose `repr` says all about them."""
    return hashlib.blake2b(ascii(parts).encode(), digest_size=16).hexdigest()


def text_fingerprint(text: str) -> str:
    """Quicker for a long one."""
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:32]


@cache
def _tool() -> bytes:
    """The code itself, so that no release or edit can meet another's results."""
    digest = hashlib.blake2b(sys.version.encode(), digest_size=16)
    package = os.path.dirname(os.path.dirname(__file__))
    for path in (*_sources(package), *_sources(str(RULES))):
        with open(path, "rb", buffering=0) as file:
            digest.update(file.read())
    return digest.digest()


def _sources(folder: str) -> Iterator[str]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.endswith((".py", ".h")):
            yield entry.path
        elif entry.is_dir() and entry.name != "__pycache__":
            yield from _sources(entry.path)


class Cache:
    def __init__(self, folder: Path | None, limit: int = MAX_BYTES) -> None:
        self._path = folder / FILE_NAME if folder else None
        self._limit = limit
        self._connection: sqlite3.Connection | None = None
        self._pending: dict[bytes, bytes] = {}
        self._pending_bytes = 0
        self.trouble = ""  # why it was given up

    @property
    def enabled(self) -> bool:
        return self._path is not None

    def move_to(self, folder: Path) -> None:
        self.close()
        self._path = folder / FILE_NAME

    def get(self, key: str) -> bytes | None:
        if self._path is None:
            return None
        row_key = _row_key(key)
        packed = self._packed(row_key)
        try:
            data = zlib.decompress(packed) if packed else b""
        except (zlib.error, TypeError):
            return None
        return data[len(row_key) :] if data.startswith(row_key) else None

    def has(self, key: str) -> bool:
        return self._packed(_row_key(key)) is not None

    def _packed(self, row_key: bytes) -> bytes | None:
        if self._path is None or row_key in self._pending:
            return self._pending.get(row_key)
        query = "SELECT value FROM entries WHERE key = ?"
        try:
            row = self._connect(self._path).execute(query, (row_key,)).fetchone()
        except (sqlite3.Error, OSError) as error:
            self._recover(error)
            return None
        return row[0] if row else None

    def put(self, key: str, data: bytes) -> None:
        if self._path is not None:
            row_key = _row_key(key)
            self._pending[row_key] = packed = zlib.compress(row_key + data, 1)
            self._pending_bytes += len(packed)
            if self._pending_bytes > _MAX_PENDING_BYTES:
                self.flush()

    def flush(self) -> None:
        pending, self._pending, self._pending_bytes = self._pending, {}, 0
        if self._path is None or not pending:
            return
        try:
            with self._connect(self._path) as connection:
                connection.executemany("REPLACE INTO entries VALUES (?, ?)", pending.items())
                self._evict(connection)
        except (sqlite3.Error, OSError) as error:
            self._recover(error)

    def close(self) -> None:
        """Also before a fork: a connection must not cross one."""
        self.flush()
        self._disconnect()

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _connect(self, path: Path) -> sqlite3.Connection:
        if self._connection is None:
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_symlink():
                raise OSError(f"{path} is a symbolic link")
            self._connection = connection = sqlite3.connect(path, timeout=_BUSY_SECONDS)
            connection.execute("PRAGMA synchronous = OFF")
            connection.execute("CREATE TABLE IF NOT EXISTS entries (key BLOB UNIQUE, value BLOB)")
        return self._connection

    def _evict(self, connection: sqlite3.Connection) -> None:
        """The oldest quarter goes, and later entries take its pages."""

        def used() -> int:
            names = ("page_count", "freelist_count", "page_size")
            pages, free, size = (connection.execute(f"PRAGMA {n}").fetchone()[0] for n in names)
            return int((pages - free) * size)

        oldest = "SELECT rowid FROM entries ORDER BY 1 LIMIT (SELECT count(*) / 4 + 1 FROM entries)"
        while used() > self._limit:
            if not connection.execute(f"DELETE FROM entries WHERE rowid IN ({oldest})").rowcount:
                return

    def _recover(self, error: Exception) -> None:
        """A damaged file is removed, for the next run to rebuild."""
        self._disconnect()
        if self._path and getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
            with suppress(OSError):
                os.unlink(self._path)
        self._path, self.trouble = None, str(error)


def _row_key(key: str) -> bytes:
    return hashlib.blake2b(key.encode(), digest_size=16, key=_tool()).digest()
