"""What the command line decides about a run."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from gate.changes.repository import Repository
from gate.sources import Flags


class Settings(NamedTuple):
    flags_for: Callable[[str], Flags] = lambda path: Flags()
    contracts: tuple[tuple[str, str], ...] = ()  # the path and text of each configured file
    exclude: Callable[[str], bool] = lambda path: False  # read, but not analysed
    notes: bool = False
    jobs: int = 1
    cache_dir: Path | None = None
    shard: tuple[int, int] | None = None  # part K, from 1, of N
    progress: Callable[[int, int], None] | None = None  # told how many tasks of how many are done


def default_cache_dir(repo: Repository | None) -> Path | None:
    """Inside `.git`, which worktrees share and a commit cannot write to; else the user's."""
    if repo is not None:
        return repo.common_dir / "strgate"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(home, "strgate") if os.path.isabs(home) else None
