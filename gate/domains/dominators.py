"""Which steps every run to a point has taken, and which only some have."""

from __future__ import annotations

from collections.abc import Iterator

from gate.domains.path import Kind, Step


class Dominators:
    """Of the graph that the paths of one analysis share."""

    def __init__(self) -> None:
        self._above: dict[Step, Step | None] = {}
        self._depth: dict[Step | None, int] = {None: 0}

    def chain(self, last: Step | None) -> Iterator[Step]:
        """The steps that lie on all paths to `last`, nearest first."""
        self._settle(last)
        while last is not None:
            yield last
            last = self._above[last]

    def _settle(self, last: Step | None) -> None:
        pending = [last]
        while pending:
            step = pending[-1]
            if step is None or step in self._depth:
                pending.pop()
                continue
            before = step.value if step.kind == Kind.EITHER else [step.before]
            if missing := [each for each in before if each not in self._depth]:
                pending += missing
                continue
            above = before[0]
            for other in before[1:]:
                above = self._common(above, other)
            self._above[step], self._depth[step] = above, self._depth[above] + 1

    def _common(self, one: Step | None, other: Step | None) -> Step | None:
        while one is not other:
            if self._depth[one] < self._depth[other]:
                one, other = other, one
            assert one is not None
            one = self._above[one]
        return one
