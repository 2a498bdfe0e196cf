"""The values and strings that a loop changes, and how to read each from a state."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.semantics import strings
from gate.analysis.values import NULL, Content, Obj, Ptr, Value
from gate.domains.characters import NONZERO
from gate.domains.linear import ZERO, Lin, Sym, of, unwrapped
from gate.domains.segments import Profile, Segment, Segments, zeros
from gate.ir.nodes import Type

Where = str | tuple[Obj, Lin]  # a register, or a cell
Reader = Callable[[State], Lin | None]  # the symbol's value in a state; None if it has none


class Slot:
    def __init__(self, where: Where, kind: Type, entry: Value) -> None:
        self.where, self.kind, self.entry = where, kind, entry
        self.head: Value = entry
        self.readers: dict[Sym, Reader] = {}
        self.content: Content | None = None  # of the object that stands for several
        self.is_filled = False  # each of those ends with its string, so it needs no size of its own
        self.stride = max(kind.target_size, 1)
        self.seen: list[tuple[State, Ptr]] = []

    def reset(self) -> None:
        """Forget the symbols that a pointer was given."""
        self.readers, self.content, self.is_filled = {}, None, False

    def read(self, state: State) -> Value | None:
        if isinstance(self.where, str):
            return state.registers.get(self.where)
        cell = state.content(self.where[0]).cells.get(self.where[1])
        return cell.value if cell and cell.size == self.kind.size else None

    def pointer(self, state: State) -> Ptr:
        value = self.read(state)
        return value if isinstance(value, Ptr) else NULL


class Text:
    """A string that the loop changes and keeps terminated."""

    def __init__(self, obj: Obj, start: Lin, unit: int, length: Sym, seen: Profile) -> None:
        self.obj, self.start, self.unit, self.length, self.seen = obj, start, unit, length, seen

    def read(self, state: State) -> Lin | None:
        found = outline(state, self.obj, self.start, self.unit)
        return (found.end - self.start).divided(self.unit) if found.exact else None

    def segments(self) -> Segments:
        end = self.start + of(self.length) * self.unit
        return Segment(self.start, end, *self.seen, self.unit), zeros(end, end + self.unit)


def outline(state: State, obj: Obj, start: Lin, unit: int) -> strings.Outline:
    return strings.outline(state.facts, cells.settled(state, obj), start, unit)


def profile_in(
    obj: Obj, start: Lin, unit: int, states: Iterable[State], seen: Profile
) -> Profile | None:
    """What the string holds in all the states, if each knows where it ends."""
    for state in states:
        found = outline(state, obj, start, unit)
        if not found.exact or (found.end - start).divided(unit) is None:
            return None
        seen = seen.union(found.profile)
    return seen if seen.mask else seen._replace(mask=NONZERO)


def distance(pointer: Ptr, base: Lin, stride: int) -> Lin | None:
    return (
        ZERO if pointer.obj is None else unwrapped(pointer.offset - base, 1 << 64).divided(stride)
    )


def size_of(state: State, pointer: Ptr) -> Lin | None:
    return ZERO if pointer.obj is None else state.content(pointer.obj).size


def is_filled(state: State, pointer: Ptr, unit: int) -> bool:
    """Whether the last character of its object is the NUL of the string at the start."""
    if pointer.obj is None or (size := size_of(state, pointer)) is None:
        return False
    return state.facts.equal(size, outline(state, pointer.obj, ZERO, unit).end + unit)


def length_of(state: State, pointer: Ptr, unit: int, seen: Profile) -> Lin | None:
    if pointer.obj is None:
        return ZERO
    if profile_in(pointer.obj, ZERO, unit, [state], seen) != seen:
        return None
    return outline(state, pointer.obj, ZERO, unit).end.divided(unit)
