"""What the front end needs to know about one revision: its files and how to compile them."""

from collections.abc import Collection
from typing import NamedTuple, Protocol

MAX_FILE_BYTES = 32 << 20


class Tree(Protocol):
    """The C files of a commit, the index or a folder. Paths are relative and use `/`."""

    def paths(self) -> Collection[str]:
        """Every file that may hold C: sources, headers, and what else they could include."""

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
    target: tuple[str, ...] = ()  # such as -m32; the compiler gets only those of a fixed list
    from_build: tuple[str, ...] = ()  # the macros that only a compilation database set

    @property
    def macros(self) -> dict[str, str | None]:
        """Each macro's text, or None where it is undefined."""
        found: dict[str, str | None] = {}
        for define in self.defines:
            head, equals, text = define.partition("=")
            found[head.partition("(")[0]] = text if equals else "1"
        return found | dict.fromkeys(self.undefines)

    @property
    def fixed_macros(self) -> dict[str, str | None]:
        """Those that the user set, which no derived configuration changes."""
        return {name: text for name, text in self.macros.items() if name not in self.from_build}
