"""Reads from initialised arrays, at any index."""

from __future__ import annotations

from collections.abc import Iterator

from gate.analysis import limits
from gate.analysis.memory import inputs, integers
from gate.analysis.memory.state import State, decide
from gate.analysis.memory.statics import Table
from gate.analysis.values import NULL, Content, Fill, Obj, Ptr, Storage, Value
from gate.domains.characters import NONZERO
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, constant, of
from gate.domains.segments import Segment, zeros
from gate.ir.nodes import Type


def look_up(state: State, table: Table, offset: Lin, kind: Type) -> list[tuple[State, Value]]:
    """The outcomes of the read, or none if the table cannot tell."""
    facts = state.facts
    stride = offset.stride or 1
    first = max(facts.minimum(offset), 0)
    first += (offset.const - first) % stride
    last = min(facts.maximum(offset), table.size - kind.size)
    if not 0 <= (last - first) // stride < limits.TABLE_ROWS:
        return []
    places = range(first, last + 1, stride)
    key = (table, places, kind)
    if key not in state.answers.memo:
        state.answers.memo[key] = [_item(state, table, at, kind) for at in places]
    found = state.answers.memo[key]
    if None in found:
        return []
    if all(value == found[0] for value in found):
        return [(state, found[0])]
    if isinstance(found[0], Lin):
        by_place = dict(zip(places, found, strict=True))
        exact = integers.tabulate(facts, offset, lambda at: by_place.get(at, found[0]).const)
        if exact is not None:
            return [(state, exact)]
    groups = [(0, len(found))]
    if (
        len(found) <= min(limits.TABLE_ROWS_APART, 2 * state.budget.width)
        and kind.kind == "pointer"
    ):
        groups = [(i, i + 1) for i in range(len(found))]
    elif found[-1] in (ZERO, NULL) and found.count(found[-1]) == 1:
        groups = [(0, len(found) - 1), (len(found) - 1, len(found))]
    outcomes = []
    for start, end in groups:
        own = state.copy() if len(groups) > 1 else state
        try:
            if start:
                own.facts.restrict(offset - places[start])
            if end < len(found):
                own.facts.restrict(-offset + places[end - 1])
        except Infeasible:
            continue
        outcomes.append((own, _any_of(own, found[start:end], offset, kind)))
    decide([own for own, _ in outcomes], offset.level)
    return outcomes


def items(state: State, table: Table | None) -> Iterator[tuple[Lin, Type, Value]]:
    """Each pointer and number of a short table, other than its characters."""
    if table is not None and len(table.items) <= limits.TABLE_ITEMS:
        for at, item in table.items.items():
            if item.type.size > 1 and (value := _item(state, table, at, item.type)) is not None:
                yield constant(at), item.type, value


def _item(state: State, table: Table, at: int, kind: Type) -> Value | None:
    if kind.kind == "pointer":
        return table.pointer(state.answers, at)
    value = table.number(at, kind.size)
    return None if value is None else integers.fit(state, constant(value), kind)


def _any_of(state: State, values: list[Value], offset: Lin, kind: Type) -> Value:
    """One value that stands for several. Which row it is from is lost."""
    if len(values) == 1:
        return values[0]
    if kind.kind != "pointer":
        numbers = [value.const for value in values if isinstance(value, Lin)]
        result = integers.opaque(state, min(numbers), max(numbers), offset)
        if 0 not in numbers:
            state.facts.add_nonzero(result)
        return result
    key = ("row", tuple(values), offset)
    if key not in state.answers.memo:
        state.answers.memo[key] = _any_pointer(
            state, [v for v in values if isinstance(v, Ptr)], offset, kind
        )
    return state.answers.memo[key]  # type: ignore[no-any-return]


def _any_pointer(state: State, pointers: list[Ptr], offset: Lin, kind: Type) -> Ptr:
    objects = [p.obj for p in pointers if p.obj is not None]
    valid = ONE if len(objects) == len(pointers) else state.fresh.unknown(0, 1, Origin.LOST)
    age = max([symbol.age for symbol in offset.symbols], default=0)
    if all(o.kind == Storage.LITERAL for o in objects) and all(p.offset == ZERO for p in pointers):
        unit = objects[0].unit
        sizes = [o.initial.size.const // unit - 1 for o in objects if o.initial.size]
        mask = 0
        for segment in [s for o in objects for s in o.initial.segments]:
            mask |= segment.mask
        length = state.fresh.symbols.derived(min(sizes), max(sizes), [offset], Role.LENGTH)
        length.age, length.control = age, max(offset.level, Origin.INPUT)
        end = of(length) * unit
        known = (Segment(ZERO, end, mask & NONZERO, 0, Origin.CONST, unit), zeros(end, end + unit))
        if all(len(o.initial.segments) <= 2 for o in objects):
            obj = Obj(
                Storage.LITERAL, "", Content(end + unit, Fill(Origin.LOST, age), {}, known), age
            )
            obj.stable = obj.constant = True
            obj.unit = unit
            return Ptr(obj, ZERO, valid)
    obj = inputs.outside(state.fresh, kind, Origin.LOST, "", age)
    if all(o.kind == Storage.FUNCTION for o in objects):
        obj.targets = tuple({target: None for o in objects for target in o.targets})
    return Ptr(obj, ZERO, valid)
