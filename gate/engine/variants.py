"""Gives each configuration of a long function a core of its own.

A task is otherwise a whole function, so one with four configurations would leave the other cores
idle. Workers hand their results back, and the function's own task then finds them made.
"""

from __future__ import annotations

from collections.abc import Iterable

from gate.engine.ownership import Ownership
from gate.engine.pool import run_tasks
from gate.engine.results import Version
from gate.engine.session import Session
from gate.engine.whole import weight_of
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key

_FROM_WEIGHT = 3000  # tokens, in all its configurations; less does not repay two more pools


def analyse_ahead(session: Session, old: Ownership, new: Ownership, keys: Iterable[Key]) -> None:
    """The base's are needed only where the head has a finding."""
    long = [key for key in sorted(keys) if _is_long(session, new.code, key)]
    _side_by_side(session, new.code, long)
    _side_by_side(session, old.code, [key for key in long if new.verdict(key).findings])


def _is_long(session: Session, code: Codebase, key: Key) -> bool:
    if session.settings.jobs == 1 or session.settings.exclude(key.path):
        return False
    return len(code.linker.variants(key)) > 1 and weight_of(code, key) >= _FROM_WEIGHT


def _side_by_side(session: Session, code: Codebase, keys: list[Key]) -> None:
    def analyse(body: Body) -> list[tuple[str, Version]]:
        made: list[tuple[str, Version]] = []
        session.known.made = made
        session.results[code].of(body)
        session.known.made = None
        return made

    bodies = [body for key in keys for body in code.linker.variants(key)]
    for made in run_tasks(session, analyse, bodies, large=True):
        for key, version in made:
            session.known.add(key, version)
