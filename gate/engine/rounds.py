"""Judges the picked functions, in rounds for as long as the climb picks more.

An edited function is up to three tasks that share no work, so each can have a core: its findings
in the head, its side in the base, and what callers see of it in the head.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from enum import Flag, auto
from typing import NamedTuple

from gate.analysis.interface import Bounds, Result
from gate.engine.climb import Climb
from gate.engine.lost.bounds import LostBounds
from gate.engine.outlook import Seen, has_summary, outlook, seen
from gate.engine.ownership import Ownership, Verdict, total
from gate.engine.pool import run_tasks
from gate.engine.session import Session
from gate.engine.variants import analyse_ahead
from gate.engine.whole import POOL_FROM_WEIGHT, heaviest_first, weight_of
from gate.findings.identity import key_of
from gate.program.codebase import Codebase
from gate.program.linker import Key


class _Part(Flag):
    FINDINGS = auto()
    BASE = auto()
    OUTLOOK = auto()
    ALL = FINDINGS | BASE | OUTLOOK


class _Judged(NamedTuple):
    """A task leaves the parts that are not its own as None."""

    now: Verdict | None = None
    before: Verdict | None = None  # only if the head has findings
    result: Result | None = None  # in the head, if the edit may have lost a bound
    bounds: tuple[Bounds, ...] | None = None  # in the base, likewise
    seen_before: Seen | None = None
    seen_now: Seen | None = None

    def updated(self, other: _Judged) -> _Judged:
        given = {name: part for name, part in other._asdict().items() if part is not None}
        return self._replace(**given)


class Rounds:
    def __init__(
        self, session: Session, old: Ownership, new: Ownership, climb: Climb, altered: Iterable[Key]
    ) -> None:
        self._session, self._old, self._new, self._climb = session, old, new, climb
        self._lost = LostBounds(session, old.code, new.code)
        self._loosened = {k for k in altered if self._is_reported(k) and self._lost.may_be_in(k)}
        self._used: set[Key] = set()  # in both revisions, and named by other code
        self._judged: dict[Key, _Judged] = {}

    def run(self) -> tuple[Verdict, Verdict]:
        """The head's verdict and the base's."""
        climb, judged = self._climb, self._judged
        compared: set[Key] = set()
        while keys := (climb.picked.keys() - judged) | (
            climb.picked.keys() & climb.edited - compared
        ):
            compared |= climb.edited & keys
            self._round(keys)
            climb.resume({k: outlook(j.seen_before, j.seen_now) for k, j in judged.items()})
        now = total(self._with_losses(key, each) for key, each in judged.items())
        return now, total(each.before for each in judged.values() if each.before)

    def _round(self, keys: Collection[Key]) -> None:
        session, base, head = self._session, self._old.code, self._new.code
        self._used |= {k for k in keys if self._climb.users.exist(k) and base.linker.variants(k)}
        session.spend(sum(weight_of(head, key) for key in keys))
        analyse_ahead(session, self._old, self._new, keys)
        tasks = self._tasks(heaviest_first(head, keys))
        weight = sum(weight_of(head, key) for key, _ in tasks)
        answers = run_tasks(session, self._judge, tasks, large=weight >= POOL_FROM_WEIGHT)
        for (key, _), answer in zip(tasks, answers, strict=True):
            self._judged[key] = self._judged.get(key, _Judged()).updated(answer)

    def _tasks(self, keys: list[Key]) -> list[tuple[Key, _Part]]:
        """An outlook comes last, since the run for the findings often gives it too."""
        compared = self._used & self._climb.edited
        tasks = []
        for key in keys:
            if key in compared or key in self._loosened:
                tasks += [(key, _Part.FINDINGS), (key, _Part.BASE)]
            else:
                tasks.append((key, _Part.ALL))
        split = (key for key, part in tasks if part == _Part.BASE and key in self._used)
        return [*tasks, *[(key, _Part.OUTLOOK) for key in split]]

    def _judge(self, task: tuple[Key, _Part]) -> _Judged:
        (key, parts), judged = task, _Judged()
        base, head = self._old.code, self._new.code
        if key in self._used and has_summary(head, key):
            self._session.results[head].wanted.add(key)
            self._session.results[base].wanted.add(key)
        if _Part.FINDINGS in parts and self._is_reported(key):
            now = self._new.verdict(key)
            before = self._old.verdict(key) if now.findings else None
            result = self._lost.after(key) if key in self._loosened else None
            judged = _Judged(now, before, result)
        if _Part.BASE in parts:
            bounds = self._lost.before(key) if key in self._loosened else None
            judged = judged._replace(bounds=bounds, seen_before=self._seen(base, key))
        if _Part.OUTLOOK in parts:
            judged = judged._replace(seen_now=self._seen(head, key))
        return judged

    def _is_reported(self, key: Key) -> bool:
        return not self._session.settings.exclude(key.path)

    def _seen(self, code: Codebase, key: Key) -> Seen | None:
        return seen(code, key, key in self._climb.edited) if key in self._used else None

    def _with_losses(self, key: Key, judged: _Judged) -> Verdict:
        """A loss takes the place of a note, and gives way to any finding with evidence of its own.

        After a new error, the function's losses follow from it, and are left out.
        """
        now, before = judged.now or Verdict(), judged.before or Verdict()
        is_blocked = any(level == "error" for _, _, level, _ in prints(now) - prints(before))
        if is_blocked or not judged.bounds or judged.result is None:
            return now
        shown = {(f.location, f.rule) for f in now.findings if f.level != "note"}
        found = self._lost.findings(key, judged.bounds, judged.result)
        losses = {(f.location, f.rule): f for f in found if (f.location, f.rule) not in shown}
        rest = [f for f in now.findings if (f.location, f.rule) not in losses]
        return now._replace(findings=(*rest, *losses.values()))


def prints(verdict: Verdict) -> Counter[tuple[object, str, str, int | None]]:
    own = (finding for finding in verdict.findings if finding.evidence != "lost-proof")
    return Counter((key_of(f), f.access_code, f.level, f.capacity) for f in own)
