"""Merges states where paths meet, keeping apart the few that differ most."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import combinations

from gate.analysis import limits
from gate.analysis.joins import aliases, texts
from gate.analysis.joins.merged_numbers import MergedNumbers
from gate.analysis.memory import cells, dangling, reads
from gate.analysis.memory.state import State
from gate.analysis.run import decisions
from gate.analysis.values import (
    NULL,
    Cell,
    Content,
    Fill,
    Obj,
    Ptr,
    Recalled,
    Storage,
    Value,
    Window,
)
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role

Registers = dict[str | int, Value]


def reduce(states: list[State], width: int) -> list[State]:
    """At most `width` states that cover the given ones. A trial has its own width, and no cover."""
    if len(states) <= min(width, 1 if width < limits.FULL_WIDTH else 3):
        return states
    if states[0].answers.is_trial:
        return _some_of(states)
    groups: dict[Hashable, list[State]] = {}
    for state in states:
        cells.collect(state)
        groups.setdefault(_signature(state), []).append(state)
    if len(states) <= width:
        return [state for group in groups.values() for state in _merge_twins(group)]
    kinds = list(groups.items())
    while len(kinds) > max(width, 2):
        if len(kinds) > limits.COMPARED_KINDS:
            first, second = len(kinds) - 2, len(kinds) - 1
        else:
            pairs = combinations(range(len(kinds)), 2)
            first, second = min(pairs, key=lambda p: _distance(kinds[p[0]][0], kinds[p[1]][0]))
        kinds[first][1].extend(kinds.pop(second)[1])
    result = [state for _, group in kinds for state in merge(group)]
    return result if len(result) <= width else merge(result)


def _some_of(states: list[State]) -> list[State]:
    """Only those whose cursors agree are merged. The ones that data alone selects are kept."""
    groups: dict[Hashable, list[State]] = {}
    for state in states:
        cells.collect(state)
        groups.setdefault(_cursors(state), []).append(state)
    parts = (part for group in groups.values() for part in _by_doubt(group))
    ranked = sorted(parts, key=_least_doubt)
    kept, others = ranked[: limits.TRIAL_WIDTH], ranked[limits.TRIAL_WIDTH :]
    journal = states[0].journal
    journal.left_out = journal.left_out.union(*[s.decisions for group in others for s in group])
    return [state for group in kept for state in merge(group)]


def _by_doubt(group: list[State]) -> list[list[State]]:
    """A state that data alone selects is not merged with those that would cast doubt on it."""
    common = group[0].decisions.intersection(*[state.decisions for state in group])
    if decisions.level_of(decisions.merged([s.decisions for s in group]) - common) <= Origin.TEXT:
        return [group]
    clear = [s for s in group if decisions.level_of(s.decisions - common) <= Origin.TEXT]
    return [part for part in (clear, [s for s in group if s not in clear]) if part]


def _cursors(state: State) -> Hashable:
    bounds = state.stack.frame.bounds
    named = [(k, v) for k, v in state.registers.items() if isinstance(v, Ptr) or k in bounds]
    stored = [
        (obj, at, cell.value)
        for obj, content in state.memory.items()
        for at, cell in content.cells.items()
        if cell.written and (isinstance(cell.value, Ptr) or cell.size > 2)
    ]
    filled = [
        (obj, part.hi)
        for obj, content in state.memory.items()
        for part in (content.segments if obj.kind == Storage.STACK else ())
        if part.origin == Origin.INPUT and part.hi.terms
    ]
    return frozenset([*named, *stored, *filled])


def _least_doubt(group: list[State]) -> tuple[int, int]:
    open_ones = decisions.still_open(decisions.merged([state.decisions for state in group]))
    doubtful = [decision for decision in open_ones if decision.level > Origin.TEXT]
    return min(len(state.lost) for state in group), len(doubtful)


def _merge_twins(group: list[State]) -> list[State]:
    first = group[0]
    same = all(s.registers == first.registers and s.callers == first.callers for s in group[1:])
    if same and all(_written(s) == _written(first) for s in group[1:]):
        return merge(group)
    return group


def _written(state: State) -> list[tuple[Obj, Content]]:
    """The function's own memory, and the text that it leaves in its caller's."""
    own = (Storage.STACK, Storage.HEAP)
    return [item for item in state.memory.items() if item[0].kind in own or item[0].filled_at]


def _signature(state: State) -> frozenset[tuple[Hashable, Hashable]]:
    """What is worth keeping apart: which objects, NULL or not, flags and return codes."""
    interval = state.facts.interval
    parts: list[tuple[Hashable, Hashable]] = []
    for name, value in state.registers.items():
        if isinstance(value, Ptr):
            null = value.obj is None or not interval(value.valid)[1]
            parts.append((name, None if null else value.obj))
        elif not value[0] and abs(value[1]) <= limits.SMALL_CONSTANT:
            parts.append((name, value[1]))
    parts += [(obj, None) for obj, content in state.memory.items() if content.live == ZERO]
    return frozenset(parts)


def _distance(one: Hashable, other: Hashable) -> int:
    assert isinstance(one, frozenset) and isinstance(other, frozenset)
    return sum([1 if isinstance(value, int) and value > 0 else 2 for _, value in one ^ other])


def merge(states: Sequence[State]) -> list[State]:
    """One state that covers them all, or none if that shows them all to be impossible."""
    if len(states) == 1:
        return [states[0]]
    states[0].budget.spend(3 * len(states))
    states[0].fresh.shared = {}
    try:
        return [_Merger(states).result()]
    except Infeasible:
        possible = [state for state in states if not state.facts.contradictory()]
        if len(possible) == len(states):
            return list(states)
        return merge(possible) if possible else []


def _unchanged(states: Sequence[State]) -> dict[Obj, Content]:
    """Most of memory dates from before the paths parted."""
    same = states[0].memory
    for memory in (state.memory for state in states[1:]):
        same = {obj: content for obj, content in same.items() if memory.get(obj) is content}
    return same


def _recalled(states: Sequence[State]) -> tuple[Recalled, ...]:
    calls = {each[:2]: each for state in states for each in state.recalled}.values()
    kept = [c if all(c in s.recalled for s in states) else c._replace(result=None) for c in calls]
    return tuple(kept[-limits.RECALLED_CALLS :])


def _name_after(value: Value, register: str) -> None:
    symbol = value.symbol if isinstance(value, Lin) else None
    is_variable = register[0].isalpha() and register != "return"
    if symbol and symbol.role == Role.MERGED and is_variable:
        symbol.name = symbol.name or register.partition("#")[0]


class _Merger:
    def __init__(self, states: Sequence[State]) -> None:
        self.states, self.fresh = states, states[0].fresh
        self.numbers = MergedNumbers(states)
        self.wanted: list[Lin] = []
        self.memory: dict[Obj, Content] = {}
        self.stand_ins: dict[tuple[Obj | None, ...], Obj] = {}
        self.pointers: list[Ptr] = []
        self.cursors: dict[Obj, list[tuple[Lin, list[Lin]]]] = {}  # merged offset, and each side's
        self.depth = 0

    def result(self) -> State:
        states = self.states
        merged = states[0].copy()
        merged.registers = self.registers([state.registers for state in states])
        merged.callers = tuple(map(self.registers, zip(*[s.callers for s in states], strict=True)))
        unchanged = _unchanged(states)
        for obj in {obj: None for state in states for obj in state.memory}:
            if obj in unchanged and states[0].memory[obj] is unchanged[obj]:
                self.memory[obj] = unchanged[obj]
                continue
            known = obj.kind in (Storage.OUTSIDE, Storage.GLOBAL)
            holders = [obj if known or obj in state.memory else None for state in states]
            self.memory[obj] = self.content(holders)
        merged.memory = self.memory
        if any(state.epoch != merged.epoch for state in states):
            merged.epoch = self.fresh.symbols.now()
        for pointer in self.pointers:
            assert pointer.obj is not None
            content = merged.content(pointer.obj)
            ends = [content.size, *[s.hi for s in content.segments[:2]]]
            self.wanted += [end - pointer.offset for end in ends if end and end.terms]
        merged.facts = self.numbers.facts(self.wanted)
        merged.decisions = decisions.merged([state.decisions for state in states])
        merged.copies = tuple([c for c in merged.copies if all(c in s.copies for s in states)])
        shared = [t for t in merged.terminators if all(t in s.terminators for s in states)]
        merged.terminators = tuple(shared)
        merged.dangling = merged.dangling.union(*map(dangling.left_in, states))
        merged.vetted = merged.vetted.union(*[state.vetted for state in states])
        merged.recalled = _recalled(states)
        merged.lost = merged.lost.union(*[state.lost for state in states])
        return merged

    def registers(self, sides: Sequence[Registers]) -> Registers:
        first = sides[0]
        if all(side is first for side in sides):
            return first
        merged = {}
        for name in {name: None for side in sides for name in side}:
            values = [side.get(name) for side in sides]
            present = next(value for value in values if value is not None)
            merged[name] = self.value([present if v is None else v for v in values])
            if None in values:
                self._note_unset(merged[name])
            _name_after(merged[name], str(name))
        return merged

    def _note_unset(self, value: Value) -> None:
        """It stands for what some side never set."""
        if isinstance(value, Ptr) and value.obj is not None and not value.obj.constant:
            value.obj.unset = value.obj.unset or Origin.LOST

    def value(self, values: Sequence[Value]) -> Value:
        first = values[0]
        if all(value == first for value in values):
            if isinstance(first, Ptr) and first.obj and first.offset[0]:
                self.cursors.setdefault(first.obj, []).append(
                    (first.offset, [first.offset] * len(values))
                )
            return first
        numbers = [value for value in values if isinstance(value, Lin)]
        if len(numbers) == len(values):
            return self.numbers.merge(numbers)
        pointers = [value for value in values if isinstance(value, Ptr)]
        if numbers:
            for state, value in zip(self.states, values, strict=True):
                cells.escape(state, value)
            return self.fresh.unknown(0, 1 << 64, Origin.LOST)
        return self.pointer(pointers)

    def pointer(self, pointers: Sequence[Ptr]) -> Ptr:
        pointers = [
            p if p.obj and state.facts.interval(p.valid)[1] else p._replace(obj=None)
            for state, p in zip(self.states, pointers, strict=True)
        ]
        real = [p for p in pointers if p.obj is not None]
        if not real:
            return NULL
        obj = real[0].obj
        if any(p.obj is not obj for p in real):
            obj = self.stand_in(tuple([p.obj for p in pointers]))
        window = real[0].window
        start = window.start if window else ZERO
        rest = real[0].offset if all(p.offset == real[0].offset for p in real) else start
        rest = start if rest.terms else rest
        offset = self.numbers.merge([p.offset if p.obj else rest for p in pointers])
        result = Ptr(obj, offset, self.validity(pointers), self.window(pointers, real))
        if offset.terms:
            self.pointers.append(result)
            if obj is not None and all(p.obj is obj for p in pointers):
                self.cursors.setdefault(obj, []).append((offset, [p.offset for p in pointers]))
        return result

    def validity(self, pointers: Sequence[Ptr]) -> Lin:
        valid = [p.valid for p in pointers]
        if all(v == valid[0] for v in valid):
            return valid[0]
        given = [v for v in valid if v.symbol and v.symbols[0].role == Role.GIVEN]
        if given and all(p.obj and (p.valid in given or p.valid == ONE) for p in pointers):
            known = all(s.facts.proves(v - 1) for s, v in zip(self.states, valid, strict=True))
            return ONE if known else self.fresh.unknown(0, 1, Origin.UNKNOWN, role=Role.GIVEN)
        return self.numbers.merge(
            [s.facts.simplify(v) for s, v in zip(self.states, valid, strict=True)]
        )

    def window(self, pointers: Sequence[Ptr], real: Sequence[Ptr]) -> Window | None:
        first = real[0].window
        if first is None or all(p.window == first for p in real):
            return first
        if any(p.window is None or p.window.size != first.size for p in real):
            return None
        start = self.numbers.merge([(p.window or first).start for p in pointers])
        return Window(start, first.size, first.name, None)

    def stand_in(self, objects: tuple[Obj | None, ...]) -> Obj:
        """One object that stands for a different one on each side."""
        if objects not in self.stand_ins:
            obj = self.stand_ins[objects] = aliases.standing_for(self.fresh, objects)
            self.depth += 1
            content = self.content(objects)
            self.depth -= 1
            self.memory[obj] = aliases.adapted(obj, content)
        return self.stand_ins[objects]

    def content(self, objects: Sequence[Obj | None]) -> Content:
        """None stands where the object does not exist, so that anything may be said of it."""
        sides = [(s, obj) for s, obj in zip(self.states, objects, strict=True) if obj is not None]
        contents = [state.content(obj) for state, obj in sides]
        first = contents[0]
        if all(content is first or content == first for content in contents):
            return first

        def spread(values: Sequence[Lin]) -> Lin:
            own = iter(values)
            return self.numbers.merge([next(own) if obj else values[0] for obj in objects])

        for state, obj in sides:
            cells.settled(state, obj)
        merged, dropped = self.cells(objects, sides)
        contents = [state.content(obj) for state, obj in sides]
        sizes = [content.size for content in contents if content.size is not None]
        size = spread(sizes) if len(sizes) == len(contents) else None
        whole = all(obj is sides[0][1] for obj in objects)
        cursors = self.cursors.get(sides[0][1], []) if whole else []
        known, fill = texts.merge_text(sides, spread, dropped, cursors)
        if size is not None:
            self.wanted += [size - s.hi for s in known if s not in first.segments]
        live = spread([content.live for content in contents])
        escaped = any(content.escaped for content in contents)
        freed_at = next((content.freed_at for content in contents if content.freed_at), None)
        exposed = tuple({window: None for content in contents for window in content.exposed})
        return Content(size, fill, merged, known, live, escaped, freed_at, exposed)

    def cells(
        self, objects: Sequence[Obj | None], sides: Sequence[tuple[State, Obj]]
    ) -> tuple[dict[Lin, Cell], bool]:
        """The cells, and whether one that the fill does not describe was dropped."""
        tables = [state.content(obj).cells for state, obj in sides]
        fills: set[Fill] = {state.content(obj).fill for state, obj in sides}
        merged, dropped = {}, False
        for at, cell in {at: c for table in tables for at, c in table.items()}.items():
            found = [table.get(at) for table in tables]
            if all(other == cell for other in found):
                merged[at] = cell
                continue
            written = any(other and other.written for other in found)
            if cell.textual or not (written or (len(fills) > 1 and None not in found)):
                continue
            values = self._values(sides, at, cell, found)
            if values is None:
                dropped |= written
                for (state, _), other in zip(sides, found, strict=True):
                    cells.escape(state, other.value if other else ZERO)
                continue
            own = iter(values)
            value = self.value([next(own) if obj else values[0] for obj in objects])
            merged[at] = cell._replace(value=value, written=True)
        return merged, dropped

    def _values(
        self, sides: Sequence[tuple[State, Obj]], at: Lin, cell: Cell, found: Sequence[Cell | None]
    ) -> list[Value] | None:
        """The cell's value on each side, unless some side knows nothing of it."""
        if self.depth >= limits.MERGED_POINTER_DEPTH or any(
            c and c.size != cell.size for c in found
        ):
            return None
        if None in found and at.terms:
            return None
        values = []
        for (state, obj), other in zip(sides, found, strict=True):
            content = state.content(obj)
            untouched = other is None and not content.segments and not content.fill.table
            if untouched and content.fill.origin >= Origin.UNKNOWN:
                return None
            if untouched and not content.fill.origin:
                self._note_unset(cell.value)
                values.append(cell.value)
            else:
                values.append(reads.load(state, obj, at, cell.kind, False, "")[0][1])
        return values
