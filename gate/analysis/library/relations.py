"""Relations between strings: which text is a copy of which, and so equals it or lies within it."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import limits
from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.semantics import strings
from gate.analysis.values import Copied, Ptr
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin

Text = tuple[Ptr, Lin]  # where it starts, and its size in bytes


def note_copy(state: State, target: Ptr, source: Ptr, size: Lin) -> None:
    if target.obj and source.obj and target.obj is not source.obj and not source.obj.constant:
        copy = Copied(target.obj, target.offset, source.obj, source.offset, size)
        state.copies = (*state.copies[1 - limits.COPIES :], copy)


def _copies_of(state: State, text: Text, inside: Ptr) -> Iterator[Lin]:
    """The offsets in that object at which the whole text stands."""
    facts, (start, size) = state.facts, text
    if start.obj is inside.obj:
        yield start.offset
    for copy in state.copies:
        for here, at, there, to in (copy[:4], (*copy[2:4], *copy[:2])):
            covers = here is start.obj and there is inside.obj and facts.at_most(at, start.offset)
            if covers and facts.at_most(start.offset + size, at + copy.size):
                yield start.offset - at + to


def assume_contains(state: State, whole: Text, part: Text, unit: int, truth: bool) -> None:
    """Raises Infeasible if the opposite is known."""
    facts, (start, size) = state.facts, whole
    end = start.offset + size
    wanted = _known(state, part, unit)
    if truth:
        held = _known(state, whole, unit)
        if wanted is not None and held is not None and not _occurs(wanted, held):
            raise Infeasible
        return
    for at in _copies_of(state, part, start):
        if facts.at_most(start.offset, at) and facts.at_most(at + part[1], end):
            raise Infeasible
    for run in cells.settled(state, start.obj) if start.obj and wanted else ():
        inside = facts.at_most(start.offset, run.lo) and facts.at_most(run.hi, end)
        if run.text and run.unit == unit and inside and wanted:
            sure = max(facts.minimum(run.hi - run.lo), 0) // unit
            if _occurs(wanted, run.text[:sure]):
                raise Infeasible


def assume_order(state: State, result: Lin, one: Text, other: Text, unit: int) -> None:
    """The result has the sign that strcmp gives."""
    facts = state.facts
    a, b = _known(state, one, unit), _known(state, other, unit)
    if a is not None and b is not None and (unit == 1 or max((*a, *b), default=0) < 128):
        sign = (a > b) - (a < b)
        if sign:
            facts.restrict(result * sign - 1)
        else:
            facts.assume_zero(result)
    elif facts.equal(one[1], other[1]) and any(
        facts.equal(at, other[0].offset) for at in _copies_of(state, one, other[0])
    ):
        facts.assume_zero(result)


def _known(state: State, text: Text, unit: int) -> tuple[int, ...] | None:
    length = text[1].divided(unit)
    return None if length is None else strings.text(state, text[0], length, unit)


def _occurs(part: tuple[int, ...], whole: tuple[int, ...]) -> bool:
    return any(whole[at : at + len(part)] == part for at in range(len(whole) - len(part) + 1))
