"""The checks on pointers. After one fails, the analysis goes on as if it had passed."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis.log import NEVER, Demand, Fault, failed, passed
from gate.analysis.state import State
from gate.analysis.values import Obj, Ptr, Window
from gate.domains.inequalities import THOROUGH, Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin


class Use(NamedTuple):
    """How the program names an operand, and which library function uses it."""

    subject: str
    actor: str = ""


def not_null(state: State, pointer: Ptr, use: Use) -> Obj:
    """A pointer from outside is trusted unless the code has found it to be NULL."""
    valid, facts = pointer.valid, state.facts
    if pointer.obj is not None and pointer.obj.kind == "outside" and not pointer.obj.age:
        state.run.trusted.add((pointer.obj, use.actor))
    if pointer.obj is not None and valid == ONE:
        passed(state, "null-dereference")
        return pointer.obj
    fact = valid - 1
    symbol = valid.symbol
    if facts.proves(fact) or (symbol and symbol.role == "given" and facts.range(symbol)[1]):
        passed(state, "null-dereference")
    else:
        failed(state, Demand("null-dereference", "null", fact, *use, pointer))
    if pointer.obj is None:
        raise Infeasible
    facts.restrict(fact, "checked")
    return pointer.obj


def alive(state: State, pointer: Ptr, use: Use, rule: str = "use-after-free") -> None:
    obj = pointer.obj
    if obj is None:
        return
    live = state.content(obj).live
    if live == ONE and obj.kind in ("stack", "global", "literal"):
        return
    if state.facts.proves(live - 1):
        passed(state, rule)
    else:
        failed(state, Demand(rule, "freed", live - 1, *use, pointer))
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
    obj = not_null(state, pointer, use)
    alive(state, pointer, use)
    rule = "out-of-bounds-write" if write else "out-of-bounds-read"
    facts, offset = state.facts, pointer.offset
    window = enclosing(pointer, size)
    safe = True
    bounds: list[tuple[Window | None, Lin, Lin, Lin, Lin]] = []
    while window is not None:
        bounds.append((window, window.start, Lin((), window.size), offset, size))
        offset, size, window = window.start, Lin((), window.size), window.parent
    room = state.content(obj).size
    exact = obj.sizing in ("exact", "string")
    if room is not None:
        if bounds and not facts.proves(room - offset - size):
            offset, size = bounds[0][3:]  # a block may be too short for the last array in it
        bounds.append((None, ZERO, room, offset, size))
    for window, start, room, at, length in bounds:
        sides: tuple[tuple[Fault, Lin], ...] = (
            ("below", at - start), ("above", start + room - at - length),
        )  # fmt: skip
        for fault, fact in sides:
            if facts.proves(fact, THOROUGH) or facts.proves(-length):
                continue
            shown = Ptr(obj, at, ONE, window)
            origin = Origin.CONST if exact or window else Origin.PARAM
            failed(state, Demand(rule, fault, fact, *use, shown, length, room, origin))
            safe = False
            if window or obj.sizing == "exact":
                go_on(state, fact, fact.level)
            elif obj.textual and exact and not write:
                go_on(state, fact, fact.origin)
            elif not (exact and write):
                go_on(state, fact, Origin.PARAM)
    if safe and not (exact and state.content(obj).size is not None):
        within = not offset.terms and not size.terms
        within = within and offset.const >= 0 and offset.const + size.const <= obj.trusted
        if not (within or facts.proves(-size) or ((field or pointer.window) and not offset.terms)):
            origin = max(obj.initial.fill.origin, Origin.PARAM)
            failed(state, Demand(rule, "unsized", NEVER, *use, pointer, size, None, origin))
            safe = False
    if safe:
        passed(state, rule)
    return obj


def go_on(state: State, fact: Lin, origin: Origin) -> None:
    """One fault gives one finding. What callers decide only limits later evidence."""
    if state.facts.refutes(fact):
        return
    if origin <= Origin.TEXT:
        state.facts.assume(fact, "checked")
    else:
        state.facts.record("trusted", fact)


def formed(state: State, pointer: Ptr, use: Use) -> None:
    """Arithmetic must stay inside the object, or just past it."""
    obj = pointer.obj
    room = state.content(obj).size if obj and obj.sizing == "exact" else None
    if room is None:
        return
    rule = "invalid-pointer-arithmetic"
    sides: tuple[tuple[Fault, Lin], ...] = (
        ("below", pointer.offset), ("above", room - pointer.offset),
    )  # fmt: skip
    for fault, fact in sides:
        if not state.facts.proves(fact, THOROUGH):
            failed(
                state, Demand(rule, fault, fact, *use, pointer._replace(window=None), ZERO, room)
            )
            return
    passed(state, rule)


def distinct(one: Obj, other: Obj) -> bool:
    """Whether two objects are certainly not the same block."""
    if one is other or "merged" in (one.kind, other.kind):
        return False
    if other.kind == "outside":
        one, other = other, one
    if one.kind == "outside":
        return other.kind in ("stack", "heap") and one.age < other.age
    placed = "global" == one.kind == other.kind and not (one.sizing or other.sizing)
    return not (placed or one.kind == other.kind == "literal")


def related(state: State, left: Ptr, right: Ptr, use: Use) -> None:
    """Only pointers into one object can be subtracted."""
    rule = "invalid-pointer-arithmetic"
    if left.obj is None or right.obj is None:
        return
    if left.obj is right.obj:
        passed(state, rule)
        return
    origin = Origin.CONST if distinct(left.obj, right.obj) else Origin.PARAM
    failed(
        state, Demand(rule, "unrelated", NEVER, *use, left, origin=origin, detail=right.obj.name)
    )


def disjoint(state: State, one: Ptr, size: Lin, other: Ptr, length: Lin, use: Use) -> None:
    rule, facts = "overlapping-copy", state.facts
    same = one.obj is other.obj
    if not one.obj or not other.obj or not (same or _may_be_one(one.obj, other.obj)):
        passed(state, rule)
        return
    gaps = [other.offset - one.offset - size, one.offset - other.offset - length]
    windows = one.window and other.window and one.window.start != other.window.start
    if windows or any(facts.proves(fact) for fact in (*gaps, -size, -length)):
        passed(state, rule)
        return
    ahead = facts.at_most(one.offset, other.offset)
    ordered = ahead or facts.at_most(other.offset, one.offset)
    origin = Origin.CONST if same and ordered else Origin.LOST
    failed(state, Demand(rule, "overlap", gaps[not ahead], *use, one, size, origin=origin))


def _may_be_one(one: Obj, other: Obj) -> bool:
    return one in other.aliases or other in one.aliases
