"""The runs of a loop that a trial follows: its first passes, or any number of steady ones.

while (more()) {
    if (n > cap) cap *= 2, v = realloc(v, cap);     a pass that does this is left out,
    v[n++] = next();                                and the others show that `n` reaches `cap`
}
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.control.body import Body
from gate.analysis.control.flow import Loop
from gate.analysis.joins.merge import reduce
from gate.analysis.joins.shape import Shape
from gate.analysis.joins.slots import Slot
from gate.analysis.memory import elements
from gate.analysis.memory.state import State
from gate.analysis.run.decisions import level_of
from gate.analysis.values import Obj, Ptr, Sizing
from gate.domains.linear import Lin, Origin


def first_passes(body: Body, loop: Loop, states: list[State]) -> list[State]:
    """Gives the states that must go on to an invariant: to fill an array, or to get past it."""
    journal, has_left = states[0].journal, False
    if _fills_an_array(body, loop, states[0]):
        return _in_each_mode(body, loop, states)
    outer, earlier, left_out = journal.passes, journal.left_out, journal.left_out
    if not outer:
        journal.searches_before = len(journal.searched)
    try:
        for number in range(limits.INNER_PASSES if outer else limits.TRIAL_PASSES):
            journal.passes, journal.left_out = (*outer, number), earlier
            states, leaving = body.iterate(loop, states)
            body.leave(leaving)
            has_left |= bool(leaving)
            states = reduce(states, limits.TRIAL_WIDTH)
            searched = set(journal.searched[journal.searches_before :]) if not outer else set()
            journal.walked_over |= {obj for obj in searched if _may_be_empty(obj, states)}
            left_out |= journal.left_out
            if has_left and not body.budget.thorough:  # the code after it needs steps too
                break
    finally:
        journal.passes, journal.left_out = outer, left_out
    if not has_left:
        return states
    journal.left_out = left_out.union(*[state.decisions for state in states])
    return []


def _may_be_empty(text: Obj, states: list[State]) -> bool:
    length = elements.measure_of(Ptr(text))
    return length is not None and any(state.facts.minimum(length) == 0 for state in states)


def _in_each_mode(body: Body, loop: Loop, states: list[State]) -> list[State]:
    """A steady pass changes no flag, such as one for quoting. So one pass may set it first."""
    modes = body.plan.modes(loop)
    if not modes:
        return states
    body.stack.frame.bounds |= modes
    states, leaving = body.iterate(loop, states)
    body.leave(leaving)
    return states


def _fills_an_array(body: Body, loop: Loop, state: State) -> bool:
    """An access in it, and in no loop inside it, can fail only after many passes."""
    blocks = [loop.head, *[each for each in loop.body if isinstance(each, int)]]
    function, place = body.plan.function, body.stack.place
    steps = (step for block in blocks for step in function.blocks[block].instructions)
    sites = (place._replace(site=getattr(step, "site", 0)) for step in steps)
    return not state.journal.long_runs.isdisjoint(sites)


def steady(shape: Shape, backs: list[State]) -> list[State]:
    """Those that only move each size and offset along, and that data selects, if there are any."""
    slots, before = list(shape.slots.values()), shape.entry.decisions
    backs = [back for back in backs if all(_moves_along(slot, back) for slot in slots)] or backs
    return [back for back in backs if level_of(back.decisions - before) <= Origin.TEXT] or backs


def _moves_along(slot: Slot, back: State) -> bool:
    before, after = slot.head, slot.read(back)
    if isinstance(before, Ptr) and isinstance(after, Ptr):
        is_array = before.obj is not None and before.obj.sizing == Sizing.EXACT
        return not is_array or after.obj is before.obj
    if isinstance(before, Lin) and isinstance(after, Lin) and slot.where in back.stack.frame.bounds:
        return before.terms[0] in after.terms
    return True
