"""The exact condition of the paths that reach a point, as a graph shared between states.

The inequalities forget at merges; this does not. It is only read to judge a check that failed.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

# guard: the program tested it. fact: true by a definition or a contract. checked: an earlier
# check demanded it. These three hold a `Lin` that is not negative; `nonzero` holds one that is
# not 0, `among` a symbol and ranges, `doubt` a token, and `either` the alternatives of a merge.
Kind = Literal["guard", "fact", "checked", "nonzero", "among", "doubt", "either"]


class Step:
    __slots__ = ("before", "kind", "place", "value")

    def __init__(self, before: Step | None, kind: Kind, value: Any, place: Any = None) -> None:
        self.before, self.kind, self.value, self.place = before, kind, value, place


def history(last: Step | None, stop: Step | None = None) -> Iterator[Step]:
    """Every step that leads to `last` after `stop`, once each and the nearest first."""
    queue = [last]
    seen = {None, stop}
    for step in queue:
        while step is not None and step not in seen:
            seen.add(step)
            yield step
            if step.kind == "either":
                queue += step.value
            step = step.before
