"""What the front end needs to know about one revision: its files and how to compile them."""

from collections.abc import Collection
from typing import NamedTuple, Protocol

MAX_FILE_BYTES = 32 << 20


class Tree(Protocol):
    """The C files of a commit, the index or a folder. Paths are relative and use `/`."""

    def paths(self) -> Collection[str]:
        """Every regular file that may hold C: sources, headers and included fragments."""

    def read(self, path: str) -> bytes:
        """A file past `MAX_FILE_BYTES` is cut off one byte later."""

    def digest(self, path: str) -> str:
        """Equal for equal content, in any tree of the same repository."""


class Flags(NamedTuple):
    """All that a repository may choose about preprocessing."""

    include_dirs: tuple[str, ...] = ()  # relative: in the tree; absolute: outside it
    defines: tuple[str, ...] = ()  # NAME or NAME=VALUE
    undefines: tuple[str, ...] = ()
    std: str | None = None
