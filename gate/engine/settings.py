"""What the command line decides about a run."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from gate.sources import Flags


class Settings(NamedTuple):
    flags_for: Callable[[str], Flags] = lambda path: Flags()
    contracts: tuple[tuple[str, str], ...] = ()  # the path and text of each configured file
    exclude: Callable[[str], bool] = lambda path: False  # read, but not analysed
    notes: bool = False
    jobs: int = 1
    cache_dir: Path | None = None
    shard: tuple[int, int] | None = None  # part K, from 1, of N
    allowance: int | None = None  # tokens of functions that may be analysed, for optional work
    progress: Callable[[int, int], None] | None = None  # told how many tasks of how many are done

    def is_in_shard(self, path: str) -> bool:
        part, parts = self.shard or (1, 1)
        return zlib.crc32(ascii(path).encode()) % parts == part - 1
