"""An extent, as plain data."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis.values import Grounds, Sizing
from gate.ir.nodes import Type

DECLARED = "as declared"


class Slot(NamedTuple):
    """A parameter, what a parameter points to, or a field of any struct of one type."""

    holder: int | str  # a parameter's position, or a field as `ir.Member` names it
    offset: int | None  # in the struct; for a parameter 0 if it is pointed to, else None
    type: Type
    name: str  # for messages
    is_inline: bool = False  # a trailing array, and no pointer

    @property
    def is_field(self) -> bool:
        return isinstance(self.holder, str)


class Extent(NamedTuple):
    pointer: Slot
    bound: Slot  # a count, or with `Sizing.END` a pointer
    sizing: Sizing
    unit: int  # bytes in what it counts
    grounds: Grounds
    is_read: bool  # the function reads the bound itself, and takes the buffer for one thing only
    is_accessed: bool  # it does not leave each access to other code, which may test it
    reason: str
    site: int  # that shows it
    cursor: Slot | None = None  # a third input, which says how far the buffer has been read

    @property
    def is_believed(self) -> bool:
        return self.grounds != Grounds.GUESSED

    @property
    def is_shown(self) -> bool:
        """By more than the types."""
        return self.grounds in (Grounds.DECLARED, Grounds.USED)

    @property
    def is_of_parameters(self) -> bool:
        return self.pointer.offset is None and self.bound.offset is None

    def __str__(self) -> str:
        pointer, bound = self.pointer.name, self.bound.name
        things = "bytes" if self.unit == 1 else "elements"
        claim = {
            Sizing.END: f"`{pointer}` ends at `{bound}`",
            Sizing.CAPACITY: f"`{pointer}` has room for `{bound}` {things}",
            Sizing.LENGTH: f"`{pointer}` holds `{bound}` {things}",
        }[self.sizing]
        return f"{claim}, {self.reason}"


class Extents(NamedTuple):
    """All that one function shows."""

    of_inputs: tuple[Extent, ...] = ()
    ends: frozenset[str] = frozenset()  # registers that it sets to where a buffer ends
    strings: frozenset[int | str] = frozenset()  # parameters and fields whose NUL it looks for
    limits: tuple[Extent, ...] = ()  # how far it reads strings, which may end sooner

    @property
    def of_parameters(self) -> list[Extent]:
        """Those that a caller can set against the arrays that it passes."""
        return [each for each in (*self.of_inputs, *self.limits) if each.is_of_parameters]
