"""The exact condition of the paths that reach a point, as a graph shared between states.

The inequalities forget at merges; this does not. It is only read to judge a check that failed.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from typing import Any

from gate.domains.linear import Lin, Sym


class Kind(Enum):
    """Down to TRUSTED, a step holds a `Lin` that is not negative."""

    GUARD = auto()  # the program tested it
    FACT = auto()  # true by a definition or a contract
    CHECKED = auto()  # an earlier check demanded it
    INVARIANT = auto()  # true at the head of a loop
    TRUSTED = auto()  # the code takes it that its callers make it so
    EQUAL = auto()  # a `Lin` that is 0
    NONZERO = auto()  # a `Lin` that is not
    AMONG = auto()  # a character and a set
    DOUBT = auto()  # after it the program may have stopped
    EITHER = auto()  # the alternatives of a merge
    LOOP = auto()  # an `Iteration`


class Step:
    __slots__ = ("before", "kind", "place", "value")

    def __init__(self, before: Step | None, kind: Kind, value: Any, place: Any = None) -> None:
        self.before, self.kind, self.value, self.place = before, kind, value, place


class Iteration:
    """How a loop's symbols start, and each way in which one pass changes them."""

    def __init__(self, start: int) -> None:
        self.start = start  # symbols of this age or more belong to one pass
        self.searched: set[Any] = set()  # the objects in which a pass looks for the NUL
        self.first: dict[Sym, Lin] = {}
        self.passes: list[tuple[Step | None, dict[Sym, Lin], dict[Sym, tuple[int, int]]]] = []


def history(last: Step | None, stop: Step | None = None) -> Iterator[Step]:
    """Every step that leads to `last` after `stop`, once each and the nearest first."""
    queue = [last]
    seen = {None, stop}
    for step in queue:
        while step is not None and step not in seen:
            seen.add(step)
            yield step
            if step.kind == Kind.EITHER:
                queue += step.value
            step = step.before
