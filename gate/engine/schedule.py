"""Judges the picked functions while the climb picks more.

A function's tasks go to one worker as a bundle, since they share work. A worker that would be idle
takes a later task of some bundle, and the bundle's own worker then finds it in the cache.

The climb hears of functions in the order in which they were picked, whichever is ready first. So
what it picks, and why, does not depend on timing.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from gate.engine.climb import Climb, Doubt
from gate.engine.lost.bounds import LostBounds
from gate.engine.outlook import outlook
from gate.engine.ownership import Ownership, Verdict, total
from gate.engine.pool import Pool
from gate.engine.session import Session
from gate.engine.tasks import Part, Task, Worker
from gate.engine.whole import POOL_FROM_WEIGHT, heaviest_first, weight_of
from gate.findings.identity import key_of
from gate.program.linker import Key


class Schedule(ExitStack):
    def __init__(
        self, session: Session, old: Ownership, new: Ownership, climb: Climb, altered: Iterable[Key]
    ) -> None:
        super().__init__()
        self._session, self._base, self._head, self._climb = session, old.code, new.code, climb
        self._lost = LostBounds(session, old.code, new.code)
        self._loosened = {k for k in altered if self._is_reported(k) and self._lost.may_be_in(k)}
        self._pool = self.enter_context(Pool(session, Worker(session, old, new, self._lost).run))
        self._weight = 0  # of the functions so far
        self._given: set[Task] = set()
        self._answers: dict[Task, Any] = {}
        self._spare: deque[Task] = deque()  # for idle workers
        self._unheard: deque[tuple[Task, Task]] = deque()  # what callers see, before and now

    def start_picked(self) -> None:
        """Workers go on with these while this process does something else."""
        keys = heaviest_first(self._head, self._climb.take_news())
        weight = sum(weight_of(self._head, key) for key in keys)
        self._session.spend(weight)
        self._weight += weight
        self._pool.add([bundle for key in keys for bundle in self._bundles(key) if bundle])
        if self._weight >= POOL_FROM_WEIGHT:
            self._pool.fork(self._session.settings.jobs)

    def finish(self) -> tuple[Verdict, Verdict]:
        """The head's verdict and the base's."""
        self._go_on()
        for bundle, answers in self._pool.answers():
            for task, answer in zip(bundle, answers, strict=True):
                self._answers[task] = answer
                if isinstance(answer, Verdict) and answer.findings and not task.in_base:
                    self._pool.add([self._bundle(Task(Part.VERDICT, task.key, in_base=True))])
            self._go_on()
        keys = sorted(self._climb.picked)
        now = total(self._with_losses(key) for key in keys)
        return now, total(self._verdict(key, in_base=True) for key in keys)

    def _go_on(self) -> None:
        self.start_picked()
        while self._unheard and all(task in self._answers for task in self._unheard[0]):
            before, now = self._unheard.popleft()
            self._climb.hear(now.key, outlook(self._answers[before], self._answers[now]))
            self.start_picked()
        while self._spare and self._pool.has_idle_worker:
            task = self._spare.popleft()
            whole = Task(Part.VERDICT, task.key, task.in_base) if task.variant else task
            if whole not in self._answers:
                self._pool.add([(task,)])

    def _bundles(self, key: Key) -> list[tuple[Task, ...]]:
        """The revisions of an edited function share no work, so each has its own."""
        is_judged = key in self._climb.picked and self._is_reported(key)
        head = [Task(Part.VERDICT, key)] if is_judged else []
        base = []
        if key in self._loosened:
            head.append(Task(Part.RESULT, key))
            base.append(Task(Part.BOUNDS, key, in_base=True))
        doubt = self._climb.doubts[key]
        if part := self._watched(key, doubt):
            now = Task(part, key)
            before = now._replace(in_base=doubt > Doubt.FORWARDS)
            self._unheard.append((before, now))
            head.append(now)
            base.append(before)
        if doubt == Doubt.TRAITS or key in self._loosened:
            return [self._bundle(*head), self._bundle(*base)]
        return [self._bundle(*head, *base)]

    def _bundle(self, *tasks: Task) -> tuple[Task, ...]:
        """Without those that were given out before."""
        new = tuple(dict.fromkeys(task for task in tasks if task not in self._given))
        self._given.update(new)
        for task in (task for task in new if task.part == Part.VERDICT):
            bodies = (self._base if task.in_base else self._head).linker.variants(task.key)
            for index in reversed(range(1, len(bodies))):
                self._spare.append(task._replace(part=Part.VARIANT, variant=index))
        self._spare += (task for task in new[1:] if task.part != Part.RESULT)
        return new

    def _watched(self, key: Key, doubt: Doubt) -> Part | None:
        """What the climb may go on from."""
        demand = self._climb.demand
        if doubt == Doubt.NONE or (doubt == Doubt.FORWARDS and not demand.may_forward(key)):
            return None
        if not (self._climb.users.mentions(key) and self._base.linker.variants(key)):
            return None
        if doubt == Doubt.TRAITS:
            return Part.BOTH if demand.wants_summary(key) else Part.TRAITS
        return Part.SUMMARY if demand.wants_summary(key) else None

    def _is_reported(self, key: Key) -> bool:
        return not self._session.settings.exclude(key.path)

    def _verdict(self, key: Key, in_base: bool = False) -> Verdict:
        return self._answers.get(Task(Part.VERDICT, key, in_base)) or Verdict()

    def _with_losses(self, key: Key) -> Verdict:
        """A loss takes the place of a note, and gives way to any finding with evidence of its own.

        After a new error, the function's losses follow from it, and are left out.
        """
        now, before = self._verdict(key), self._verdict(key, in_base=True)
        bounds = self._answers.get(Task(Part.BOUNDS, key, in_base=True))
        is_blocked = any(level == "error" for _, _, level, _ in prints(now) - prints(before))
        if is_blocked or not bounds:
            return now
        shown = {(f.location, f.rule) for f in now.findings if f.level != "note"}
        found = self._lost.findings(key, bounds, self._answers[Task(Part.RESULT, key)])
        losses = {(f.location, f.rule): f for f in found if (f.location, f.rule) not in shown}
        rest = [f for f in now.findings if (f.location, f.rule) not in losses]
        return now._replace(findings=(*rest, *losses.values()))


def prints(verdict: Verdict) -> Counter[tuple[object, str, str, int | None]]:
    own = (finding for finding in verdict.findings if finding.evidence != "lost-proof")
    return Counter((key_of(f), f.access_code, f.level, f.capacity) for f in own)
