"""A flag that ends a loop is a `break`. The pass that sets it needs no place in the invariant.

while (!done) { if (n == 8) done = 1; else b[n++] = c; }     the loop is left with `n == 8`
"""

from __future__ import annotations

from gate.analysis.control.body import Body, Pending
from gate.analysis.control.flow import Loop
from gate.analysis.joins.shape import Shape
from gate.analysis.memory.state import State
from gate.domains.linear import Lin


def going_on(
    body: Body, loop: Loop, shape: Shape, backs: list[State], leaving: Pending
) -> list[State]:
    """The states that go round again. Those that a flag stops are added to `leaving`."""
    flags = body.plan.flags(loop) & shape.slots.keys()
    kept = []
    for back in backs:
        is_flagged = any(_is_newly_set(name, shape.entry, back) for name in flags)
        if not (is_flagged and _leaves(body, loop, back, leaving)):
            kept.append(back)
    return kept


def _is_newly_set(name: str, entry: State, back: State) -> bool:
    before, after = entry.registers.get(name), back.registers.get(name)
    if not isinstance(before, Lin) or not isinstance(after, Lin):
        return False
    return not (before.terms or after.terms) and before != after


def _leaves(body: Body, loop: Loop, back: State, leaving: Pending) -> bool:
    journal = back.journal
    checks, touched = len(journal.checks), len(journal.touched)
    again, left = body.iterate(loop, [back.copy()])
    if again:
        del journal.checks[checks:], journal.touched[touched:]
        return False
    for block, states in left.items():
        leaving.setdefault(block, []).extend(states)
    return True
