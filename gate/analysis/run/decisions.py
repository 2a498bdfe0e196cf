"""The choices that led to a state, and whose data made them.

A failure on a path that unknown data selects is no evidence. A choice stops counting once all of
its ways have been merged again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from gate.analysis import limits
from gate.domains.linear import Origin

# A decision has the origin of its data as its level, or one of these.
FAILED = 6  # the system refused something, such as memory
DOUBT = 7  # the program may have stopped before it got here


class Decision(NamedTuple):
    time: int
    level: int
    way: int = 0
    ways: int = 0


Decisions = frozenset[Decision]


def still_open(decisions: Collection[Decision]) -> Decisions:
    taken: dict[int, int] = {}
    for time, _, _, _ in decisions:
        taken[time] = taken.get(time, 0) + 1
    return frozenset([d for d in decisions if taken[d.time] != d.ways])


def level_of(decisions: Collection[Decision]) -> int:
    """The least trustworthy origin among the open ones."""
    levels = {decision.level for decision in still_open(decisions)} if decisions else set()
    if FAILED in levels:
        levels = levels - {FAILED} | {Origin.PARAM}
    return max(levels, default=Origin.CONST)


def least_trusted(levels: Iterable[int]) -> int:
    """A refusal says less than unknown data does, and a doubt is as good as lost."""
    known = {min(level, Origin.LOST) if level == DOUBT else level for level in levels}
    worst = max(known - {FAILED}, default=Origin.CONST)
    return int(FAILED if FAILED in known and worst <= Origin.PARAM else worst)


def merged(sides: Sequence[Decisions]) -> Decisions:
    """A failure or a doubt is kept only if no side is free of them."""
    everything = sides[0].union(*sides[1:])
    common = sides[0].intersection(*sides[1:])
    if not all(any(not d.ways for d in side - common) for side in sides):
        everything = common.union([d for d in everything if d.ways])
    if len(everything) > limits.DECISIONS:
        return frozenset(sorted(still_open(everything))[-limits.DECISIONS // 2 :])
    return everything
