"""The checks on pointers. After one fails, the analysis goes on as if it had passed."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis.memory import dangling
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule, Usage
from gate.analysis.values import Obj, Ptr, Sizing, Storage, Window
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, constant, unwrapped
from gate.domains.path import Kind


class Use(NamedTuple):
    """How the program names an operand, and which library function uses it."""

    subject: str
    actor: str = ""


def not_null(state: State, pointer: Ptr, use: Use) -> Obj:
    """A pointer from outside is trusted unless the code has found it to be NULL."""
    valid, facts = pointer.valid, state.facts
    if pointer.obj is not None and valid == ONE:
        state.passed(Rule.NULL_DEREFERENCE)
        return pointer.obj
    fact = valid - 1
    symbol = valid.symbol
    is_untested = bool(symbol and symbol.role == Role.GIVEN and facts.range(symbol)[1])
    if facts.proves(fact) or (is_untested and not (pointer.obj and pointer.obj.is_doubted)):
        state.passed(Rule.NULL_DEREFERENCE)
    else:
        origin = Origin.LOST if is_untested else Origin.CONST
        state.owe(Obligation(Rule.NULL_DEREFERENCE, Fault.NULL, fact, *use, pointer, origin=origin))
    if pointer.obj is None:
        raise Infeasible
    facts.restrict(fact, Kind.CHECKED)
    return pointer.obj


def alive(state: State, pointer: Ptr, use: Use, rule: Rule = Rule.USE_AFTER_FREE) -> None:
    obj = pointer.obj
    if obj is None:
        return
    live = state.content(obj).live
    if live == ONE and obj.kind in (Storage.STACK, Storage.GLOBAL, Storage.LITERAL):
        return
    if state.dangling and dangling.may_be_one(state, obj):
        state.owe(Obligation(rule, Fault.FREED, NEVER, *use, pointer, origin=Origin.LOST))
    elif live == ONE or state.facts.proves(live - 1):
        state.passed(rule)
    else:
        state.owe(Obligation(rule, Fault.FREED, live - 1, *use, pointer))
        state.update(obj, live=ONE)


def enclosing(pointer: Ptr, size: Lin) -> Window | None:
    """The innermost array that bounds an access. A block of whole rows may span them."""
    window = pointer.window
    while window and window.name.endswith("]") and not size.terms and size.const > window.size:
        if size.const % window.size or pointer.offset != window.start:
            break
        window = window.parent
    return window


def access(
    state: State, pointer: Ptr, size: Lin, write: bool, use: Use, field: bool = False
) -> Obj:
    """Check a read or write of `size` bytes. A `field` is as valid as the struct's pointer."""
    if pointer.obj is not None and pointer.obj.kind == Storage.OUTSIDE and not pointer.obj.age:
        _rely_on(state, pointer, pointer.obj, size, write, use)
    obj = not_null(state, pointer, use)
    alive(state, pointer, use)
    rule = Rule.OUT_OF_BOUNDS_WRITE if write else Rule.OUT_OF_BOUNDS_READ
    facts, offset = state.facts, pointer.offset
    window = enclosing(pointer, size)
    if use.actor and size.terms and not (window or obj.sizing == Sizing.EXACT):
        _not_negative(state, pointer, size, write, use)
    safe = not write or writable(state, pointer, size, use)
    bounds: list[tuple[Window | None, Lin, Lin, Lin, Lin]] = []
    while window is not None:
        bounds.append((window, window.start, Lin((), window.size), offset, size))
        offset, size, window = window.start, Lin((), window.size), window.parent
    room = state.content(obj).size
    exact = obj.sizing in (Sizing.EXACT, Sizing.STRING)
    if room is not None:
        if bounds and not facts.proves(room - offset - size):
            offset, size = bounds[0][3:]  # a block may be too short for the last array in it
        bounds.append((None, ZERO, room, offset, size))
    for window, start, room, at, length in bounds:
        if use.actor and length.terms and not room.terms:
            state.journal.arrays.setdefault(state.stack.place, set()).add(room.const)
        sides: tuple[tuple[Fault, Lin], ...] = (
            (Fault.BELOW, at - start), (Fault.ABOVE, start + room - at - length),
        )  # fmt: skip
        for fault, fact in sides:
            if facts.proves(fact, THOROUGH) or facts.proves(-length):
                continue
            shown = Ptr(obj, at, ONE, window)
            is_firm = obj.is_counted or obj.sizing == Sizing.ASKED
            origin = Origin.CONST if exact or window or is_firm else Origin.PARAM
            state.owe(Obligation(rule, fault, fact, *use, shown, length, room, origin))
            safe = False
            if window or obj.sizing == Sizing.EXACT:
                go_on(state, fact, fact.level)
            elif obj.textual and exact and not write:
                go_on(state, fact, fact.origin)
            elif not (exact and write):
                go_on(state, fact, Origin.PARAM)
    if safe and obj.is_untracked:
        state.owe(Obligation(rule, Fault.UNSIZED, NEVER, *use, pointer, size, None, Origin.LOST))
        safe = False
    if safe and not (exact and state.content(obj).size is not None):
        within = not offset.terms and not size.terms
        within = within and offset.const >= 0 and offset.const + size.const <= obj.trusted
        if not (within or facts.proves(-size) or ((field or pointer.window) and not offset.terms)):
            origin = max(obj.initial.fill.origin, Origin.PARAM)
            state.owe(Obligation(rule, Fault.UNSIZED, NEVER, *use, pointer, size, None, origin))
            safe = False
    if safe:
        state.passed(rule)
    return obj


def stated(state: State, start: Ptr, size: Lin, write: bool, use: Use) -> None:
    """A callee is told that it may read or write so many bytes. This is only evidence."""
    rule, fact = Rule.STATED_WRITE if write else Rule.STATED_READ, spare(state, start, size)
    if fact is None or state.facts.proves(fact, THOROUGH) or state.facts.proves(-size):
        state.passed(rule)
        return
    window = enclosing(start, size)
    room = constant(window.size) if window else fact + start.offset + size
    shown = start._replace(valid=ONE, window=window)
    state.owe(Obligation(rule, Fault.ABOVE, fact, *use, shown, size, room))


def spare(state: State, start: Ptr, size: Lin) -> Lin | None:
    """What is left of the buffer after so many bytes. None if its size is not known."""
    assert start.obj is not None
    window = enclosing(start, size)
    end = window.start + window.size if window else state.content(start.obj).size
    return None if end is None else end - start.offset - size


def writable(
    state: State, pointer: Ptr, size: Lin, use: Use, origin: Origin = Origin.CONST
) -> bool:
    """Check that it is no string literal. `origin` is of what decides whether it is written."""
    obj = pointer.obj
    if obj is None or not (obj.kind == Storage.LITERAL or obj.may_be_literal):
        return True
    origin = origin if obj.constant else Origin.LOST
    rule, fact = Rule.OUT_OF_BOUNDS_WRITE, -size if size.terms else NEVER
    state.owe(Obligation(rule, Fault.READ_ONLY, fact, *use, pointer, size, origin=origin))
    return False


def _not_negative(state: State, pointer: Ptr, size: Lin, write: bool, use: Use) -> None:
    """`n - 2` for an `n` of 1 is too much for any buffer, so its size need not be known."""
    rule, meant = Rule.NEGATIVE_WRITE if write else Rule.NEGATIVE_READ, unwrapped(size, 1 << 64)
    if meant == size or state.facts.proves(meant):
        state.passed(rule)
    else:
        state.owe(Obligation(rule, Fault.UNDERFLOW, meant, *use, pointer, meant))


def _rely_on(state: State, pointer: Ptr, obj: Obj, size: Lin, write: bool, use: Use) -> None:
    """An access to an input. Of a struct's fields, only the first use tells a caller anything."""
    if obj.trusted and not (pointer.offset.terms or size.terms):
        is_known = obj in state.journal.trusted and state.facts.interval(pointer.valid)[0]
        if is_known or not obj.is_parameter:
            return
        state.journal.trusted.add(obj)
    usage = Usage.WRITE if write else Usage.READ
    room = state.content(obj).size
    if obj.sizing == Sizing.STRING and room is not None and state.facts.proves(pointer.offset):
        is_within = state.facts.proves(room - pointer.offset - size, THOROUGH)
        usage = Usage.WITHIN_STRING if is_within and obj.textual else usage
    state.rely_on(usage, pointer, size, *use)
    if write and usage == Usage.WITHIN_STRING:
        state.rely_on(Usage.WRITE, Ptr(obj), constant(obj.unit), *use)


def go_on(state: State, fact: Lin, origin: Origin) -> None:
    """One fault gives one finding. What callers decide only limits later evidence."""
    if state.facts.refutes(fact):
        return
    if origin <= Origin.TEXT:
        state.facts.assume(fact, Kind.CHECKED)
    else:
        state.facts.record(Kind.TRUSTED, fact, state.stack.place)


def formed(state: State, pointer: Ptr, use: Use) -> None:
    """Arithmetic must stay inside the object, or just past it."""
    obj = pointer.obj
    room = state.content(obj).size if obj and obj.sizing == Sizing.EXACT else None
    if room is None:
        return
    rule = Rule.INVALID_POINTER_ARITHMETIC
    sides: tuple[tuple[Fault, Lin], ...] = (
        (Fault.BELOW, pointer.offset), (Fault.ABOVE, room - pointer.offset),
    )  # fmt: skip
    for fault, fact in sides:
        if not state.facts.proves(fact, THOROUGH):
            state.owe(
                Obligation(rule, fault, fact, *use, pointer._replace(window=None), ZERO, room)
            )
            return
    state.passed(rule)


def distinct(one: Obj, other: Obj) -> bool:
    """Whether two objects are certainly not the same block."""
    if one is other or Storage.MERGED in (one.kind, other.kind):
        return False
    if other.kind == Storage.OUTSIDE:
        one, other = other, one
    if one.kind == Storage.OUTSIDE:
        return other.kind in (Storage.STACK, Storage.HEAP) and one.age < other.age
    placed = Storage.GLOBAL == one.kind == other.kind and not (one.is_sized or other.is_sized)
    return not (placed or one.kind == other.kind == Storage.LITERAL)


def related(state: State, left: Ptr, right: Ptr, use: Use) -> None:
    """Only pointers into one object can be subtracted."""
    rule = Rule.INVALID_POINTER_ARITHMETIC
    if left.obj is None or right.obj is None:
        return
    if left.obj is right.obj:
        state.passed(rule)
        return
    origin = Origin.CONST if distinct(left.obj, right.obj) else Origin.PARAM
    state.owe(
        Obligation(rule, Fault.UNRELATED, NEVER, *use, left, origin=origin, detail=right.obj.name)
    )


def disjoint(state: State, one: Ptr, size: Lin, other: Ptr, length: Lin, use: Use) -> None:
    rule, facts = Rule.OVERLAPPING_COPY, state.facts
    same = one.obj is other.obj
    if not one.obj or not other.obj or not (same or _may_be_one(one.obj, other.obj)):
        state.passed(rule)
        return
    gaps = [other.offset - one.offset - size, one.offset - other.offset - length]
    windows = one.window and other.window and one.window.start != other.window.start
    if windows or any(facts.proves(fact) for fact in (*gaps, -size, -length)):
        state.passed(rule)
        return
    ahead = facts.at_most(one.offset, other.offset)
    ordered = ahead or facts.at_most(other.offset, one.offset)
    origin = Origin.CONST if same and ordered else Origin.LOST
    state.owe(Obligation(rule, Fault.OVERLAP, gaps[not ahead], *use, one, size, origin=origin))


def _may_be_one(one: Obj, other: Obj) -> bool:
    return one in other.aliases or other in one.aliases
