"""A character that a loop carries in a variable, as in `c = *s; while (c) c = *++s;`.

Where the variable always holds what is at a cursor, the head reads it there again. Testing it
then tells where the cursor is.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gate.analysis.joins.shape import Shape
from gate.analysis.memory import reads
from gate.analysis.memory.state import State
from gate.analysis.values import Obj, Value
from gate.domains.characters import SIGNED, UNSIGNED, Reading
from gate.domains.linear import Lin, Sym, unwrapped
from gate.ir.nodes import Type


class Lookahead(NamedTuple):
    register: str
    obj: Obj
    at: Lin  # in the symbols of the head
    signed: bool

    def holds(self, state: State, values: Mapping[Sym, Lin]) -> bool:
        """The variable is the character that the state still has at that place."""
        read = _read(state.registers.get(self.register))
        if read is None or read[0].holder is not self.obj or read[1] != self.signed:
            return False
        cell = state.content(self.obj).cells.get(read[0].offset)
        now = cell and not cell.written and _read(cell.value)
        there = state.facts.equal(read[0].offset, unwrapped(self.at.substitute(values)))
        return bool(now and now[0] is read[0] and there)

    def assume(self, state: State) -> None:
        state.fresh.shared = {}
        kind = Type("int", 1, self.signed)
        outcomes = reads.load(state, self.obj, self.at, kind, True, self.register)
        if len(outcomes) == 1:
            state.registers[self.register] = outcomes[0][1]


def _read(value: Value | None) -> tuple[Reading, bool] | None:
    """Where it was read, and whether as a signed character."""
    symbol = value.symbol if isinstance(value, Lin) else None
    character = symbol.character if symbol else None
    if character is None or character.reading is None or character.unit != 1:
        return None
    table = character.tables[symbol]
    return (character.reading, table is SIGNED) if table in (SIGNED, UNSIGNED) else None


def guess(shape: Shape, back: State) -> Iterator[Lookahead]:
    """The place of the next character, moved back by one pass, if that holds on entry."""
    values = shape.values(back)
    for slot in shape.slots.values():
        read = _read(slot.read(back))
        if read is None or not isinstance(slot.where, str):
            continue
        offset = read[0].offset
        step = unwrapped(offset.substitute(values)) - offset
        if all(symbol in values or symbol.age < shape.start for symbol in offset.symbols):
            carried = Lookahead(slot.where, read[0].holder, offset - step.const, read[1])
            if carried.holds(shape.entry, shape.values(shape.entry)):
                yield carried
