"""The state at the head of a loop: which values change, each with a symbol of its own.

The shape starts from the registers that the loop assigns, and grows until it covers every state
that comes back. What is true of its symbols is left to `guesses`.
"""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.joins import aliases, elements, texts
from gate.analysis.joins.slots import (
    Reader,
    Slot,
    Text,
    Where,
    distance,
    is_filled,
    length_of,
    outline,
    profile_in,
    size_of,
)
from gate.analysis.limits import MAX_OBJECT, MAX_STRING
from gate.analysis.memory import cells, dangling, havoc, inputs, reads
from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.values import Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.characters import NONZERO
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, Sym, constant, of
from gate.domains.segments import NOTHING, Segments, unit_of
from gate.ir.nodes import Type


def _is_refilled(obj: Obj, before: Content, after: Content, written: set[tuple[Obj, Lin]]) -> bool:
    """A merge also gives a new fill to a string that was only read, and has kept its length."""
    is_same_string = obj.sizing == Sizing.STRING and obj.stable and after.size == before.size
    is_written = any(each is obj or each in obj.aliases for each, _ in written)
    return after.fill is not before.fill and (is_written or not is_same_string)


class Shape:
    def __init__(self, entry: State, assigned: dict[str, Type]) -> None:
        self.fresh = entry.fresh
        for obj in list(entry.memory):
            cells.settled(entry, obj)
        self.entry, self.base = entry, entry.copy()
        self.base.copies, self.base.dangling = (), dangling.left_in(entry)
        self.start = self.fresh.symbols.now()
        self.slots: dict[Where, Slot] = {}
        self.texts: dict[tuple[Obj, Lin], Text | None] = {}
        self.rewritten: dict[Obj, None] = {}  # their segments are guessed
        self.dropped: set[tuple[Obj, Lin]] = set()
        self.changed_epoch = False
        self._irregular: set[Obj] = set()  # arrays whose elements are not all alike
        self.base.recalled = tuple([each._replace(result=None) for each in entry.recalled])
        for name, kind in assigned.items():
            if name in entry.registers:
                self._add(Slot(name, kind, entry.registers[name]))
            elif kind.kind == "pointer":
                self.base.registers[name] = inputs.unset(self.fresh, kind, Origin.LOST)

    def resume(self, earlier: Shape) -> None:
        """Start from what the same loop came to before, which saves the passes that found it."""
        if earlier.changed_epoch:
            self._run_unknown_code()
        held = {value.obj for value in self.entry.registers.values() if isinstance(value, Ptr)}
        for where, old in earlier.slots.items():
            if not isinstance(where, str) and not where[1].terms:
                obj = where[0]
                if obj in self.entry.memory or obj.kind == Storage.GLOBAL or obj in held:
                    self._adopt(*where, old.kind, True, ZERO)
            slot = self.slots.get(where)
            if slot and old.content and isinstance(slot.entry, Ptr):
                slot.seen = old.seen[-2:]
                self._point(slot, several=True)

    def forget_all(self) -> None:
        """Take it that the loop changes whatever it can, which saves the passes that would tell."""
        self._run_unknown_code()
        self.texts = dict.fromkeys(self.texts)
        for obj in [obj for obj in self.base.memory if not (obj.constant or obj.stable)]:
            self._rewrite(obj, self.entry, self.base.content(obj))
            self.base.content(obj).fill.bare = False
            self._irregular.add(obj)
            self.texts |= {(obj, constant(start)): None for start in obj.anchors}

    def distrust(self) -> None:
        """No invariant was looked for, so a failure that needs one of the symbols shows nothing."""
        for symbol, first in self.values(self.entry).items():
            symbol.origin = symbol.control = Origin.LOST
            symbol.first = first

    def _run_unknown_code(self) -> None:
        self.changed_epoch, self.fresh.shared = True, {}
        havoc.run_unknown_code(self.base)

    def is_old(self, value: Lin) -> bool:
        return all(symbol.age < self.start for symbol, _ in value[0])

    def _symbol(self, lo: int, hi: int, name: str = "") -> Sym:
        symbol = self.fresh.symbols.fresh(lo, hi, Origin.CONST, name, Role.COUNTER)
        symbol.control = Origin.INPUT
        return symbol

    def _add(self, slot: Slot) -> None:
        self.slots[slot.where] = slot
        if isinstance(slot.entry, Ptr):
            obj = slot.entry.obj
            walks = (
                slot.kind.target == "other" and obj and not obj.is_sized and not slot.entry.window
            )
            self._point(slot, several=bool(walks))
            return
        name = slot.where.partition("#")[0] if isinstance(slot.where, str) else ""
        symbol = self._symbol(*type_range(slot.kind), name if name[:1] != "%" else "")
        symbol.origin = slot.entry.origin
        symbol.control = max([symbol.control, *[s.control for s in slot.entry.symbols]])
        slot.head = of(symbol)
        slot.readers = {symbol: lambda state: _number(slot.read(state))}

    def _point(self, slot: Slot, several: bool) -> None:
        """Give a pointer symbols for all that differs between the values seen so far."""
        assert isinstance(slot.entry, Ptr)
        sides = [(self.entry, slot.entry), *slot.seen]
        real = [(state, p) for state, p in sides if p.obj is not None]
        slot.reset()
        if not real:
            return
        first = real[0][1]
        obj, window, valid = first.obj, first.window, first.valid
        assert obj is not None
        if several or any(p.obj is not obj for _, p in real) or obj.age >= self.start:
            obj, window = self._standing_for(slot, real), None
            for state, pointer in real:
                self._cover_end(slot, pointer, state)
        elif any(p.window != window for _, p in real) or (window and not self.is_old(window.start)):
            window = None
        offset = ZERO
        is_moved = obj.is_sized and any(p.offset != ZERO for _, p in real)
        if is_moved or slot.content is None:
            base = first.offset if slot.content is None and self.is_old(first.offset) else ZERO
            if any((p.offset - base).divided(slot.stride) is None for _, p in real):
                slot.stride = 1
            moved = self._symbol(-MAX_OBJECT, MAX_OBJECT)
            offset, stride = base + of(moved) * slot.stride, slot.stride
            slot.readers[moved] = lambda state: distance(slot.pointer(state), base, stride)
        if several or any(p.valid != valid for _, p in sides):
            trusted = all(p.obj and _is_trusted(p.valid) for _, p in sides)
            flag = self._symbol(0, 1)
            flag.origin = max(
                [Origin.UNKNOWN if several else Origin.CONST, *[p.valid.origin for _, p in sides]]
            )
            flag.role = Role.GIVEN if trusted else flag.role
            slot.readers[flag], valid = lambda state: slot.pointer(state).valid, of(flag)
        slot.head = Ptr(obj, offset, valid, window)

    def _standing_for(self, slot: Slot, real: list[tuple[State, Ptr]]) -> Obj:
        sides = [(state, p.obj) for state, p in real if p.obj is not None]
        obj = aliases.standing_for(self.fresh, [each for _, each in sides])
        contents = [state.content(each) for state, each in sides]
        obj.name = slot.where if isinstance(slot.where, str) else obj.name
        origin = max(Origin.PARAM, *[content.fill.origin for content in contents])
        if any(each.kind not in (Storage.OUTSIDE, Storage.MERGED) for _, each in sides):
            origin = Origin.LOST
        if not obj.is_sized or any(content.size is None for content in contents):
            fresh = inputs.outside(
                self.fresh, slot.kind, max(origin, Origin.UNKNOWN), obj.name, obj.age
            )
            obj.sizing, obj.trusted = Sizing.UNKNOWN, fresh.trusted
            slot.content = aliases.adapted(obj, Content(None, fresh.initial.fill))
            return obj
        known: Segments = ()
        size = None
        outlines = [outline(state, each, ZERO, obj.unit) for state, each in sides]
        if all(found.exact for found in outlines):
            seen = NOTHING
            for found in outlines:
                seen = seen.union(found.profile)
            seen = seen._replace(mask=NONZERO, free=NONZERO if seen.free else 0)
            length = self._symbol(0, MAX_STRING)
            known = Text(obj, ZERO, obj.unit, length, seen).segments()
            slot.readers[length] = lambda state: length_of(
                state, slot.pointer(state), obj.unit, seen
            )
            if all(is_filled(state, pointer, obj.unit) for state, pointer in real):
                size, slot.is_filled = known[-1].hi, True
        if size is None:
            symbol = self._symbol(0, MAX_OBJECT << 24)
            symbol.role, size = Role.SIZE, of(symbol)
            slot.readers[symbol] = lambda state: size_of(state, slot.pointer(state))
        slot.content = aliases.adapted(obj, Content(size, self.fresh.fill(Origin.LOST), {}, known))
        return obj

    def readers(self) -> dict[Sym, Reader]:
        found = {s: reader for slot in self.slots.values() for s, reader in slot.readers.items()}
        return found | {text.length: text.read for text in self.texts.values() if text}

    def values(self, state: State) -> dict[Sym, Lin]:
        """What each symbol is in a state that the shape covers."""
        return {s: reader(state) or ZERO for s, reader in self.readers().items()}

    def head(self) -> State:
        state = self.base.copy()
        for slot in self.slots.values():
            if isinstance(slot.head, Ptr) and slot.head.obj and slot.content:
                state.memory[slot.head.obj] = slot.content
            if isinstance(slot.where, str):
                state.registers[slot.where] = slot.head
            else:
                cells.store(state, Ptr(*slot.where), slot.kind, slot.head, False)
        for text in self.texts.values():
            if text:
                cells.describe(state, text.obj, text.segments())
        return state

    def grow(self, head: State, backs: list[State], written: set[tuple[Obj, Lin]]) -> bool:
        """Cover the states. True if that changed the head."""
        grew = False
        if not self.changed_epoch and any(back.epoch != head.epoch for back in backs):
            self._run_unknown_code()
            grew, head = True, head.copy()
            havoc.run_unknown_code(head)
        slots = list(self.slots.values())
        for back in backs:
            if not (left := dangling.left_in(back)) <= self.base.dangling:
                self.base.dangling, grew = self.base.dangling | left, True
            for slot in slots:
                grew |= slot.where in self.slots and self._cover_slot(slot, back)
            for obj in list(back.memory):
                known = obj.kind in (Storage.OUTSIDE, Storage.GLOBAL) and obj.age < self.start
                if (obj in self.base.memory or known) and back.memory[obj] is not head.content(obj):
                    grew |= self._cover_object(obj, head.content(obj), back, written)
        if self._cover_texts(backs) or grew:
            return True
        return any(self._cover_elements(obj, head, backs) for obj in self.rewritten)

    def _cover_elements(self, obj: Obj, head: State, backs: list[State]) -> bool:
        """An array's blocks are described once all else has settled, until a pass breaks that."""
        fill = self.base.content(obj).fill
        if obj in self._irregular:
            return False
        found = elements.stored(obj, self.entry, head, backs, self.is_old)
        if found == fill.blocks:
            return False
        if not found.keys() >= fill.blocks.keys():
            self._irregular.add(obj)
            found = {}
        other = self.fresh.fill(fill.origin, fill.bare)
        other.blocks = found
        self.base.update(obj, fill=other)
        return True

    def _cover_slot(self, slot: Slot, back: State) -> bool:
        value, head = slot.read(back), slot.head
        if isinstance(head, Ptr) and isinstance(value, Ptr):
            if self._fits(slot, head, value, back):
                return self._cover_end(slot, value, back)
            slot.seen.append((back, value))
            if len(slot.seen) < 8:
                self._point(slot, several=slot.content is not None)
                return True
        elif isinstance(head, Lin) and isinstance(value, Lin):
            return False
        del self.slots[slot.where]
        for each in (slot.entry, value or ZERO):
            cells.escape(self.base, each if _existed(self.base, each) else ZERO)
        if isinstance(slot.where, str):
            self.base.registers[slot.where] = inputs.arbitrary(self.fresh, slot.kind, Origin.LOST)
        else:
            self._drop(*slot.where, back)
        return True

    def _cover_end(self, slot: Slot, value: Ptr, back: State) -> bool:
        """What the slot stands for may have been freed, or have gone out of scope."""
        if slot.content is None or slot.content.live != ONE or value.obj is None:
            return False
        if back.facts.proves(back.content(value.obj).live - value.valid):
            return False
        slot.content = slot.content._replace(live=self.fresh.unknown(0, 1, Origin.LOST))
        return True

    def _fits(self, slot: Slot, head: Ptr, value: Ptr, back: State) -> bool:
        flag = head.valid.symbol
        if flag not in slot.readers:
            if value.valid != head.valid and not back.facts.equal(value.valid, head.valid):
                return False
        elif flag and flag.role == Role.GIVEN and not (value.obj and _is_trusted(value.valid)):
            return False
        if value.obj is None:
            return True
        if head.obj is None or any(reader(back) is None for reader in slot.readers.values()):
            return False
        if slot.content is None:
            return value.obj is head.obj and head.window in (None, value.window)
        if head.obj.is_sized and head.offset == ZERO and value.offset != ZERO:
            return False
        if slot.is_filled and not is_filled(back, value, head.obj.unit):
            return False
        if value.obj.age < self.start:
            aliases.link(head.obj, [value.obj])
        head.obj.may_be_literal |= value.obj.kind == Storage.LITERAL
        return head.obj.sizing in (Sizing.UNKNOWN, Sizing.STRING, value.obj.sizing) and (
            not head.obj.is_sized or value.obj.sizing in (Sizing.EXACT, Sizing.STRING)
        )

    def _cover_object(
        self, obj: Obj, before: Content, back: State, written: set[tuple[Obj, Lin]]
    ) -> bool:
        after, base, grew = back.content(obj), self.base, False
        if after.live != before.live and base.content(obj).live == ONE:
            base.update(obj, live=self.fresh.unknown(0, 1, Origin.LOST), freed_at=after.freed_at)
            grew = True
        exposed = base.content(obj).exposed
        if more := [w for w in after.exposed if w not in exposed and self.is_old(w.start)]:
            base.update(obj, exposed=(*exposed, *more))
            grew, self.changed_epoch = True, False
        is_any_exposed = not all(self.is_old(window.start) for window in after.exposed)
        if (after.escaped or is_any_exposed) and not base.content(obj).escaped:
            base.update(obj, escaped=True)
            grew, self.changed_epoch = True, False
        if after.size != before.size and base.content(obj).size is not None:
            base.update(obj, size=None)
            grew = True
        for at, cell in list(base.content(obj).cells.items()):
            now = after.cells.get(at) if at in before.cells else cell
            if (obj, at) in self.slots or (
                now and now.size == cell.size and now.value == cell.value
            ):
                continue
            if now and now.size == cell.size and not cell.textual:
                self._add(Slot((obj, at), cell.kind, cell.value))
            elif now or cell.written or after.fill is not before.fill or obj in self.rewritten:
                self._drop(obj, at, back)
            else:
                continue
            grew = True
        for at, cell in after.cells.items():
            fixed = self.is_old(at) and not cell.textual and (obj, at) not in self.dropped
            if at in base.content(obj).cells or (obj, at) in self.slots:
                continue
            if fixed and (cell.written or after.fill is not before.fill):
                grew |= self._adopt(obj, at, cell.kind, cell.written, cell.value)
            elif cell.written:
                cells.escape(base, cell.value if _existed(base, cell.value) else ZERO)
                grew |= self._rewrite(obj, back, before)
        moved = any(o is obj and (o, at) not in self.slots for o, at in written)
        changed = after.segments != before.segments
        if (changed and moved) or _is_refilled(obj, before, after, written):
            grew |= self._rewrite(obj, back, before)
        return grew

    def _adopt(self, obj: Obj, at: Lin, kind: Type, written: bool, value: Value) -> bool:
        """Give the entry a cell that the loop uses: a slot, or a value that it leaves alone."""
        self.fresh.shared = {}
        first = reads.load(self.entry, obj, at, kind, False, "")[0][1]
        if written or first == value:
            cells.keep(self.entry, obj, at, kind, first)
            cells.keep(self.base, obj, at, kind, first)
        if written:
            self._add(Slot((obj, at), kind, first))
        return written

    def _drop(self, obj: Obj, at: Lin, back: State) -> None:
        self.dropped.add((obj, at))
        if at in self.base.content(obj).cells:
            cells.drop_cells(self.base, obj, [at])
        self._rewrite(obj, back, self.base.content(obj))

    def _rewrite(self, obj: Obj, back: State, before: Content) -> bool:
        after, grew = back.content(obj), obj not in self.rewritten
        if grew:
            self.rewritten[obj] = None
            self.base.forget_terminators(obj)
            content = self.base.content(obj)
            havocked = after.fill.origin == Origin.UNKNOWN and not after.segments
            fill = self.fresh.fill(Origin.UNKNOWN if havocked else Origin.LOST, content.fill.bare)
            scalars = {at: cell for at, cell in content.cells.items() if not cell.textual}
            self.base.memory[obj] = content._replace(fill=fill, segments=(), cells=scalars)
        fill = self.base.content(obj).fill
        has_own = any(c.written and isinstance(c.value, Ptr) for c in after.cells.values())
        if has_own and fill.origin == Origin.UNKNOWN and obj.kind == Storage.STACK:
            self.base.update(obj, fill=self.fresh.fill(Origin.LOST, fill.bare))
            grew = True
        new = [s for s in cells.settled(back, obj) if s not in before.segments]
        moving = any(c.written and not c.textual and at.terms for at, c in after.cells.items())
        if moving or not after.fill.bare or texts.may_terminate(new):
            self.base.content(obj).fill.bare = False
        return grew

    def _cover_texts(self, backs: list[State]) -> bool:
        grew = False
        for obj in self.rewritten:
            for start in map(constant, obj.anchors[: limits.ANCHORS]):
                if (obj, start) not in self.texts:
                    self.texts[obj, start] = self._text(obj, start, backs)
                    grew |= self.texts[obj, start] is not None
                elif text := self.texts[obj, start]:
                    seen = profile_in(obj, start, text.unit, backs, text.seen)
                    grew |= seen != text.seen
                    self.texts[obj, start] = text if seen else None
                    text.seen = seen or text.seen
        return grew

    def _text(self, obj: Obj, start: Lin, backs: list[State]) -> Text | None:
        unit = unit_of([s for back in backs for s in back.content(obj).segments])
        seen = profile_in(obj, start, unit, [self.entry, *backs], NOTHING)
        first = outline(self.entry, obj, start, unit).end
        if seen is None or all(outline(back, obj, start, unit).end == first for back in backs):
            return None
        name = f"strlen({obj.name})" if start == ZERO and obj.name else ""
        return Text(obj, start, unit, self._symbol(0, MAX_STRING, name), seen)


def _existed(state: State, value: Value) -> bool:
    return isinstance(value, Ptr) and value.obj in state.memory


def _is_trusted(valid: Lin) -> bool:
    return valid == ONE or (valid.symbol is not None and valid.symbols[0].role == Role.GIVEN)


def _number(value: Value | None) -> Lin | None:
    return value if isinstance(value, Lin) else None
