"""Runs the function on top of the stack."""

from __future__ import annotations

from gate.analysis.control import loops
from gate.analysis.control.body import RETURNED, Body, Observer
from gate.analysis.memory.state import State


def interpret(states: list[State], observer: Observer | None = None) -> list[State]:
    """The states in which it returns."""
    if not states:
        return []
    body = Body(states[0], loops.solve, interpret, observer)
    body.pending[0] = states
    body.sequence(body.plan.order)
    return body.pending.get(RETURNED, [])
