"""Finds the compilation database."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path

from gate.changes.repository import Repository
from gate.cli import console
from gate.cli.files import DATABASES, MEGABYTE, inside, read_file
from gate.cli.flags import CompileCommands
from gate.errors import GateError
from gate.frontend.text import decode

MAX_DATABASE_BYTES = 256 * MEGABYTE

Stored = Callable[[Path, int], bytes | None]  # a file as the revision has it, up to a size


def find_database(
    root: Path, repo: Repository | None, given: str | None, stored: Stored
) -> CompileCommands | None:
    """A product of the build is read from the disk, and a committed one from the revision."""
    for path in [Path(given).absolute()] if given else [root / name for name in DATABASES]:
        name = inside(root, path) or str(path)
        # People link an out-of-tree build's database into the root; a stranger must commit it.
        is_committed = path.exists() and (repo is None or repo.is_tracked(name.split("/")[0]))
        trusted = bool(given) or not is_committed
        if trusted:
            path = Path(os.path.realpath(path))
        if not trusted and repo and repo.is_tracked(name):
            data = stored(path, MAX_DATABASE_BYTES)
        else:
            data = read_file(root, path, MAX_DATABASE_BYTES)
        if data is not None:
            if not data.strip():
                console.notify(f"{name} is empty, so it gives no flags")
            return CompileCommands(decode(data), path, root, trusted)
    if given:
        raise GateError(f"{given}: no such file")
    return None
