"""Formulas about every character of a range, as segments."""

from __future__ import annotations

from gate.analysis.library import relations
from gate.analysis.library.scope import Scope
from gate.analysis.limits import MAX_STRING
from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.semantics import strings
from gate.analysis.values import Obj, Ptr
from gate.contracts import syntax as c
from gate.domains import segments
from gate.domains.characters import ANY, NONZERO, NUL, mask_between, mask_of
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin, Origin, Role
from gate.domains.segments import Profile, Segment


def characters_of(scope: Scope, term: c.Term) -> tuple[int, bool]:
    """The characters that a string may hold, and whether it holds them all."""
    pointer, unit = scope.pointer(term)
    length = scope.length(term, None, False)
    text = strings.text(scope.state, pointer, length, unit)
    if text is not None and (unit == 1 or all(value < 128 for value in text)):
        return mask_of(text, unit), True
    return strings.contents(scope.state, pointer, length, unit).mask, False


def trace_locals(scope: Scope, element: c.Element) -> None:
    at, _, _ = scope.location(element)
    _trace(scope, at, at.offset)


def _trace(scope: Scope, at: Ptr, *bounds: Lin) -> None:
    """A position that is found by searching a string has the origin of the string.

    The character that is looked for decides it too.
    """
    if at.obj is None:
        return
    state = scope.state
    content = scope.before.get(at.obj) or state.content(at.obj)
    start = at.window.start if at.window else Lin((), 0)
    stop = start + (at.window.size if at.window else MAX_STRING)
    near = [s for s in content.segments if not cells.apart(state.facts, start, stop, s.lo, s.hi)]
    origin = max(
        [max(s.origin, s.hi.origin) for s in near], default=content.fill.origin or Origin.LOST
    )
    scope.level = max(scope.level, origin)
    given = (scope.names[name].value for name, kind in scope.contract.params if kind.base == "int")
    sought = [value.level for value in given if isinstance(value, Lin)]
    for symbol in [s for bound in bounds for s in bound.symbols if s.role == Role.LOCAL]:
        symbol.origin, symbol.role = origin, Role.POSITION
        symbol.control = max(scope.level, Origin.INPUT, *sought)


def for_all(scope: Scope, formula: c.Quantified, truth: bool) -> None:
    """Understands a test of `p[k + i]` against a value, a set, or another such element."""
    facts, body = scope.state.facts, formula.body
    low, high = scope.number(formula.low), scope.number(formula.high)
    count = facts.simplify(high - low)
    while isinstance(body, c.Not):
        body, truth = body.operand, not truth
    if isinstance(body, c.And) and truth:
        for part in body.operands:
            for_all(scope, formula._replace(body=part), True)
    if facts.proves(-count) or not isinstance(body, (c.Relation, c.InSet, c.InString)):
        return
    element = body.left if isinstance(body, c.Relation) else body.term
    at = _start(scope, formula, element, low)
    if at is None or at.obj is None or not isinstance(element, c.Element):
        return
    unit = scope.evaluate(element.base).unit
    if isinstance(body, c.Relation) and isinstance(body.right, c.Element):
        other = _start(scope, formula, body.right, low)
        if other and other.obj and (body.op == "==") == truth and body.op in ("==", "!="):
            if element.primed:
                _copy(scope, at, other, count * unit)
            else:
                _trace(scope, at, at.offset, count)
                _equal(scope.state, at, other, count * unit, unit)
        return
    allowed = _allowed(scope, body, truth, unit)
    if element.primed:
        _assigned(scope, at.obj, at.offset, count * unit, allowed, unit)
        return
    _trace(scope, at, at.offset, count)
    if allowed.mask != ANY:
        narrow(scope.state, at.obj, at.offset, at.offset + count * unit, allowed.mask, unit)
    elif isinstance(body, c.Relation) and body.op == "!=" and truth:
        _differs_from_all(scope, at, count, unit, scope.number(body.right))


def _start(scope: Scope, formula: c.Quantified, element: c.Term, low: Lin) -> Ptr | None:
    """Where the range starts, if the element moves one place with the bound variable."""
    if not isinstance(element, c.Element):
        return None
    places = []
    for index in (low + 1, low):
        scope.names[formula.variable] = scope.typed(index, c.CType("long long", True))
        places.append(scope.location(element))
    (second, _, _), (first, _, kind) = places
    if second.offset - first.offset != Lin((), kind.size) or kind.kind != "int":
        return None
    return first._replace(offset=scope.state.facts.simplify(first.offset))


def _allowed(
    scope: Scope, body: c.Relation | c.InSet | c.InString, truth: bool, unit: int
) -> Profile:
    if isinstance(body, c.InSet):
        mask, exact = 0, unit == 1 or all(0 <= lo <= hi < 128 for lo, hi in body.ranges)
        for lo, hi in body.ranges:
            mask |= mask_between(lo, hi, unit)
    elif isinstance(body, c.InString):
        mask, exact = characters_of(scope, body.string)
    elif body.op in ("==", "!="):
        seen = cells.profile_of(scope.state.facts, scope.number(body.right), unit)
        if (body.op == "==") == truth:
            return seen
        mask, exact, truth = seen.mask, seen.mask.bit_count() == 1, False
    else:
        return Profile(ANY, ANY, Origin.UNKNOWN)
    mask = mask if truth else ANY ^ mask if exact else ANY
    return Profile(mask, mask, Origin.UNKNOWN)


def _assigned(scope: Scope, obj: Obj, start: Lin, size: Lin, seen: Profile, unit: int) -> None:
    if seen.origin == Origin.UNKNOWN and obj in scope.inputs:
        seen = seen._replace(origin=Origin.INPUT)
        for symbol in size.symbols:  # so is how much of it there is
            if symbol.origin == Origin.UNKNOWN and symbol.age > scope.start:
                symbol.origin, symbol.role = Origin.INPUT, Role.NONE
    cells.describe(scope.state, obj, [segments.spanning(start, start + size, seen, unit)])


def _copy(scope: Scope, target: Ptr, source: Ptr, size: Lin) -> None:
    assert target.obj is not None and source.obj is not None
    state = scope.state
    if source.obj not in scope.before:
        cells.settled(state, source.obj)
    before = scope.before.get(source.obj) or state.content(source.obj)
    cells.transfer(state, target.obj, target.offset, before, source.offset, size)
    relations.note_copy(state, target, source, size)
    if any(
        o is target.obj and (lo, hi) == (target.offset, lo + size) for o, lo, hi in scope.assigned
    ):
        scope.memo[target.obj, target.offset] = None  # described in full


def narrow(state: State, obj: Obj, lo: Lin, hi: Lin, mask: int, unit: int) -> None:
    """Take it as true that the range holds only these characters."""
    facts, known = state.facts, cells.settled(state, obj)
    segments.relate(facts, known, lo, hi, mask, unit)
    lo, hi = facts.simplify(lo), facts.simplify(hi)
    if obj.constant or facts.at_most(hi, lo):
        return
    seen = segments.profile(facts, known, lo, hi, unit)
    if seen is None:
        seen = Profile(ANY, ANY, cells.origin_within(state, state.content(obj), lo, hi))
    if not seen.mask & mask:
        facts.restrict(lo - hi)
    elif seen.mask & ~mask:
        cells.describe(
            state, obj, [Segment(lo, hi, seen.mask & mask, seen.free & mask, seen.origin, unit)]
        )


def _equal(state: State, one: Ptr, other: Ptr, size: Lin, unit: int) -> None:
    facts = state.facts
    sides = [(p.obj, p.offset) for p in (one, other) if p.obj is not None]
    size = facts.simplify(size)
    if size.terms and facts.minimum(size) == facts.maximum(size):
        size = Lin((), facts.minimum(size))
    known = [cells.settled(state, obj) for obj, _ in sides]
    texts = [
        segments.text_at(facts, k, at, at + size, unit)
        for k, (_, at) in zip(known, sides, strict=True)
    ]
    if None not in texts:
        if texts[0] != texts[1]:
            raise Infeasible
        return
    for (obj, at), text, own, (_, start), theirs in zip(
        sides, texts[::-1], known, sides[::-1], known[::-1], strict=True
    ):
        if text is not None:
            for part in segments.literal(at, text, unit):
                segments.relate(
                    facts,
                    own,
                    part.lo,
                    part.lo + unit,
                    mask_of((part.text or (0,))[:1], unit),
                    unit,
                )
                segments.relate(facts, own, part.lo, part.hi, part.mask, unit)
                cells.describe(state, obj, [part] if not obj.constant else [])
        elif (
            texts == [None, None]
            and (seen := segments.profile(facts, theirs, start, start + size, unit))
            and seen.mask not in (ANY, NONZERO, NUL)
        ):
            narrow(state, obj, at, at + size, seen.mask, unit)


def _differs_from_all(scope: Scope, at: Ptr, count: Lin, unit: int, value: Lin) -> None:
    """A character that is not constant is none of those of a known text."""
    text, symbol = strings.text(scope.state, at, count, unit), value.symbol
    if text and symbol and symbol.character and unit == 1:
        scope.level = max(scope.level, symbol.level)
        table, barred = symbol.character.tables[symbol], set(text)
        scope.state.facts.narrow(
            symbol.character, sum([1 << i for i in range(256) if table[i] & 255 not in barred])
        )
