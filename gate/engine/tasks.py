"""The parts of the work on one function of a change. Any process can do any of them."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from gate.analysis.interface import Bounds, Result
from gate.engine.lost.bounds import LostBounds
from gate.engine.outlook import Seen, seen
from gate.engine.ownership import Ownership, Verdict
from gate.engine.session import Session
from gate.program.linker import Key


class Part(Enum):
    VERDICT = auto()
    VARIANT = auto()  # one configuration, whose result the verdict then finds in the cache
    RESULT = auto()  # in the head, where the edit may have lost a bound
    BOUNDS = auto()  # in the base, likewise
    SUMMARY = auto()  # as callers see it
    TRAITS = auto()  # all else that they see
    BOTH = auto()


class Task(NamedTuple):
    part: Part
    key: Key
    in_base: bool = False
    variant: int = 0


Answer = Verdict | Result | tuple[Bounds, ...] | Seen | None


class Worker:
    def __init__(self, session: Session, old: Ownership, new: Ownership, lost: LostBounds) -> None:
        self._results, self._old, self._new, self._lost = session.results, old, new, lost

    def run(self, bundle: tuple[Task, ...]) -> list[Answer]:
        """The tasks of a bundle share work: the run for a verdict often gives the summary too."""
        for task in bundle:
            if task.part in (Part.SUMMARY, Part.BOTH):
                self._results[self._judge(task).code].wanted.add(task.key)
        return [self._answer(task) for task in bundle]

    def _judge(self, task: Task) -> Ownership:
        return self._old if task.in_base else self._new

    def _answer(self, task: Task) -> Answer:
        judge, key = self._judge(task), task.key
        match task.part:
            case Part.VERDICT:
                return judge.verdict(key)
            case Part.VARIANT:
                self._results[judge.code].of(judge.code.linker.variants(key)[task.variant])
                return None
            case Part.RESULT:
                return self._lost.after(key)
            case Part.BOUNDS:
                return self._lost.before(key)
            case Part.SUMMARY | Part.TRAITS | Part.BOTH:
                return seen(judge.code, key, task.part != Part.SUMMARY, task.part != Part.TRAITS)
