"""What was worked out of a function's IR, for the other analyses that meet the same function."""

from __future__ import annotations

from typing import Generic, TypeVar

from gate.analysis import limits
from gate.ir.nodes import Function

T = TypeVar("T")


class Recent(Generic[T]):
    """By identity, since hashing the IR would cost as much. Holding it keeps that unique."""

    def __init__(self) -> None:
        self._kept: dict[int, tuple[Function, T]] = {}

    def get(self, function: Function) -> T | None:
        kept = self._kept.get(id(function))
        return kept[1] if kept else None

    def keep(self, function: Function, value: T) -> T:
        if len(self._kept) >= limits.RECENT_FUNCTIONS:
            del self._kept[next(iter(self._kept))]
        self._kept[id(function)] = function, value
        return value
