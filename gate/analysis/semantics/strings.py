"""Strings in memory: where they end, and what they hold."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from gate.analysis import limits
from gate.analysis.limits import MAX_STRING
from gate.analysis.memory import cells
from gate.analysis.memory.havoc import is_raw
from gate.analysis.memory.state import State, decide
from gate.analysis.run.obligation import NEVER, Fault, Obligation, Rule, Usage
from gate.analysis.semantics import checks, terminators
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Content, Obj, Ptr, Sizing, Storage
from gate.domains import segments
from gate.domains.characters import ANY, ASCII, NONZERO, NUL
from gate.domains.facts import Facts
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Lin, Origin, Role, constant, of
from gate.domains.path import Kind
from gate.domains.segments import Profile, Segment, Segments


class Outline(NamedTuple):
    """A run without NUL, and the run of NULs that comes first after it."""

    end: Lin
    profile: Profile
    nuls: Segment  # empty, at `end`, if none is known
    terminated: bool  # `nuls` is certainly not empty

    @property
    def exact(self) -> bool:
        return self.terminated and self.nuls.lo == self.end


def outline(
    facts: Facts, known: Segments, start: Lin, unit: int, bound: Lin | None = None
) -> Outline:
    """What is known of the string at `start`. A terminator counts only before `bound`."""
    end, seen = segments.reach(facts, known, start, unit, allowed=NONZERO)
    after, _ = segments.reach(facts, known, end, 1, allowed=NUL)
    adjacent = segments.zeros(end, after)
    if facts.at_most(end + unit, after) and (bound is None or facts.at_most(end + unit, bound)):
        return Outline(end, seen, adjacent, True)
    runs = segments.terminators(facts, known, end, unit)
    if not runs and unit == 1:  # a NUL after the start cannot be inside the run
        nuls = [s for s in known if s.mask == NUL and facts.at_most(s.lo + 1, s.hi)]
        runs = [s for s in nuls if facts.at_most(start, s.lo)]
    sure = [
        run for run in runs
        if facts.at_most(run.lo + unit, run.hi)
        and (bound is None or facts.at_most(run.lo + unit, bound))
    ]  # fmt: skip
    if sure:
        first = sure[0]
        for run in sure[1:]:
            first = run if facts.at_most(run.lo, first.lo) else first
        return Outline(end, seen, first, True)
    if after == end:
        adjacent = next((r for r in runs if not (bound and facts.at_most(bound, r.lo))), adjacent)
    return Outline(end, seen, adjacent, False)


def measure(
    state: State, pointer: Ptr, unit: int, use: Use | None, limit: Lin | None = None
) -> Lin:
    """The length of a string, or `limit` if that is less. With a `use` it is checked as well."""
    facts, start = state.facts, pointer.offset
    if limit is not None and facts.proves(-limit):
        return ZERO
    obj = pointer.obj
    if use is not None:
        first = ONE if limit is None else facts.least(limit, ONE)
        if obj and unit == 1 and first == ONE:
            terminators.check_read(state, obj, start, use)
        is_raw = obj is not None and obj.is_counted and not (obj.plain or obj.is_text)
        if is_raw and limit is not None and not limit.terms:  # it need hold no NUL to stop at
            first = limit
        obj = checks.access(state, pointer, first * unit, False, use)
        if limit is None and not obj.textual and obj.sizing == Sizing.STRING:
            _start_inside(state, obj, start + unit)
    if obj is None:
        return state.fresh.unknown(0, MAX_STRING, Origin.LOST)
    if use is not None and limit is None and _is_as_given(state, obj):
        state.rely_on(Usage.STRING, pointer, ZERO, *use)
    if limit is None:
        obj.textual = True
        obj.is_text |= use is not None
        is_a_field = not obj.plain and not obj.is_sought and not start.terms and start.const > 0
        state.journal.searched += [] if is_a_field and obj.sizing == Sizing.STRING else [obj]
    else:
        obj.is_prefixed = True
    known = cells.settled(state, obj)
    if unit == 1 and limit is None and _starts_wide(facts, known, start):
        return state.fresh.unknown(0, 1, Origin.CONST, role=Role.LENGTH)
    bound = _bound(state, pointer, obj)
    found = outline(facts, known, start, unit, bound if pointer.window or obj.is_sized else None)
    if found.terminated:
        length = _between(state, obj, found, found.nuls.lo, unit, pointer, use)
    elif limit is not None and facts.at_most(start + limit * unit, found.end):
        length = limit
    elif limit is not None and bound is not None and facts.at_most(start + limit * unit, bound):
        return _prefix(state, obj, found, start, limit, unit, use)
    else:
        return _unterminated(state, obj, pointer, found, bound, unit, use, limit)
    if use is not None:
        state.passed(Rule.UNTERMINATED_STRING)
    _name(length, obj, use)
    return length if limit is None else facts.least(length, limit)


def _start_inside(state: State, text: Obj, end: Lin) -> None:
    """That was just checked. It ties the length of a string's tail to that of the whole."""
    size = state.content(text).size
    if size is not None and not state.facts.proves(size - end):
        checks.go_on(state, size - end, (size - end).origin)


def _name(length: Lin, obj: Obj, use: Use | None) -> None:
    """A copy has its source's length, and must not name it: it is the source that needs a bound."""
    if (symbol := length.symbol) is None:
        return
    symbol.measured = symbol.measured or obj
    if symbol.measured is obj and use and use.subject:
        symbol.name = symbol.name or f"strlen({use.subject})"


def _is_as_given(state: State, obj: Obj) -> bool:
    """It is an input, and where its string ends is still the caller's doing."""
    content, given = state.content(obj), obj.initial.segments
    if obj.kind != Storage.OUTSIDE or obj.age or content.fill is not obj.initial.fill:
        return False
    if given:
        return content.segments[: len(given)] == given
    return not any(segment.mask == NUL for segment in content.segments)


def _starts_wide(facts: Facts, known: Segments, start: Lin) -> bool:
    """Read as bytes, a wide ASCII character has a NUL first or second."""
    wide = [s for s in known if s.unit > 1 and s.lo == start and s.mask <= ASCII]
    return any(facts.at_most(start + s.unit, s.hi) for s in wide)


def _bound(state: State, pointer: Ptr, obj: Obj) -> Lin | None:
    """Where the array ends. A guessed size counts once the program has written up to it."""
    if pointer.window:
        return pointer.window.start + pointer.window.size
    content = state.content(obj)
    if obj.sizing not in (Sizing.CAPACITY, Sizing.LENGTH) or content.size is None:
        return content.size if obj.sizing == Sizing.EXACT else None
    is_cleared = any(s.hi == content.size and s.mask == NUL for s in content.segments)
    raw = (s for s in content.segments if s.lo == ZERO and is_raw(s) and s.hi.terms)
    may_be_full = any(state.facts.minimum(content.size - s.hi) == 0 for s in raw)
    return content.size if is_cleared or (may_be_full and obj.sizing == Sizing.CAPACITY) else None


def _elements(facts: Facts, size: Lin, unit: int) -> Lin:
    exact = size.divided(unit)
    if exact is not None:
        return exact
    count = of(facts.symbols.defined(("floor", size, unit), -(1 << 64), 1 << 64))
    facts.assume_between(size - count * unit, 0, unit - 1)
    return count


def _between(
    state: State, obj: Obj, found: Outline, last: Lin | None, unit: int, pointer: Ptr,
    use: Use | None, origin: Origin | None = None,
) -> Lin:  # fmt: skip
    """The first NUL lies somewhere from the end of the known run to `last`."""
    facts, content, end = state.facts, state.content(obj), found.end
    if last is None or not facts.at_most(last, end):
        seen = _unknown_part(state, obj, content, end, last, unit, origin)
        name = f"strlen({use.subject})" if use and end == pointer.offset else ""
        is_in_an_array = last is not None and not last.terms and obj.kind != Storage.HEAP
        is_foreign = state.answers.is_trial and seen.origin == Origin.UNKNOWN and is_in_an_array
        seen = seen._replace(origin=Origin.TEXT) if is_foreign else seen
        more = state.fresh.once(
            ("length", obj, end, seen.origin),
            lambda: state.fresh.unknown(0, MAX_STRING, seen.origin, name, Role.LENGTH),
        )
        more.symbols[0].is_whole_length, more.symbols[0].is_foreign = True, is_foreign
        position = end + more * unit
        if last is not None:
            facts.assume(last - position)
        segments.relate(facts, content.segments, end, position, NONZERO, unit)
        segments.relate(facts, content.segments, position, position + unit, NUL, unit)
        run = Segment(end, position, seen.mask & NONZERO, seen.free & NONZERO, seen.origin, unit)
        cells.describe(state, obj, [run, segments.zeros(position, position + unit)])
        end = position
    return _elements(facts, end - pointer.offset, unit)


def _unknown_part(
    state: State, obj: Obj, content: Content, lo: Lin, hi: Lin | None, unit: int,
    origin: Origin | None,
) -> Profile:  # fmt: skip
    seen = hi and segments.profile(state.facts, content.segments, lo, hi, unit)
    if not seen or not seen.mask & NONZERO:
        whose = cells.origin_within(state, content, lo, hi or lo + MAX_STRING)
        seen = Profile(ANY, ANY, whose)
    whose = origin or seen.origin or (Origin.INPUT if obj.constant else Origin.LOST)
    return seen._replace(origin=Origin.TEXT if whose == Origin.PARAM else whose)


def _prefix(
    state: State, obj: Obj, found: Outline, start: Lin, limit: Lin, unit: int, use: Use | None
) -> Lin:
    """A field that need not be terminated: it ends at its first NUL or at the limit."""
    facts, end = state.facts, start + limit * unit
    if use is not None:
        state.passed(Rule.UNTERMINATED_STRING)
    if found.nuls.lo == found.end and facts.at_most(end, found.nuls.hi):
        return facts.least(_elements(facts, found.end - start, unit), limit)
    seen = _unknown_part(state, obj, state.content(obj), start, end, unit, None)
    key = ("prefix", obj, start, limit, state.content(obj).fill, state.stack.place)
    length = state.fresh.once(
        key, lambda: state.fresh.unknown(0, MAX_STRING, seen.origin, "", Role.LENGTH)
    )
    facts.assume(limit - length)
    facts.assume(length - facts.least(_elements(facts, found.end - start, unit), limit))
    run = Segment(
        start, start + length * unit, seen.mask & NONZERO, seen.free & NONZERO, seen.origin, unit
    )
    cells.describe(state, obj, [run])
    return length


def _unterminated(
    state: State, obj: Obj, pointer: Ptr, found: Outline, bound: Lin | None, unit: int,
    use: Use | None, limit: Lin | None,
) -> Lin:  # fmt: skip
    facts, content = state.facts, state.content(obj)
    stop = bound or pointer.offset + MAX_STRING
    origin = _who_ends(state, content, found, stop)
    outside = bound is None and obj.kind in (Storage.OUTSIDE, Storage.MERGED, Storage.GLOBAL)
    is_trusted = outside and origin >= Origin.TEXT and not (obj.is_counted and limit is None)
    if obj.is_parameter and obj.belief and content.fill is not obj.initial.fill:
        is_trusted = False  # other code has filled it, and its caller has put no NUL there
    if use is not None and is_trusted and found.nuls.lo == found.nuls.hi:
        state.passed(Rule.UNTERMINATED_STRING)
    elif use is not None:
        fact = found.nuls.hi - found.nuls.lo - unit
        if found.nuls.lo == found.nuls.hi:
            fact = NEVER
        elif bound is not None and facts.proves(fact):
            fact = bound - found.nuls.lo - unit
        if fact == NEVER and limit is not None and bound is not None:
            fact = bound - pointer.offset - limit * unit
        room = constant(pointer.window.size) if pointer.window else content.size
        state.owe(
            Obligation(
                Rule.UNTERMINATED_STRING,
                Fault.UNTERMINATED,
                fact,
                *use,
                pointer,
                ZERO,
                room,
                origin,
            )
        )
        if not origin:
            checks.go_on(state, fact, fact.level)
    trusted = Origin.TEXT <= origin <= Origin.UNKNOWN and found.nuls.lo == found.nuls.hi
    last = None if bound is None or not facts.at_most(found.end + unit, bound) else bound - unit
    if not origin and found.nuls.lo == found.end != found.nuls.hi:
        last = found.end
        cells.describe(state, obj, [segments.zeros(last, last + unit)])
    whose = None if trusted else Origin.LOST
    length = _between(state, obj, found, last, unit, pointer, use, whose)
    end = content.size if trusted and obj.sizing == Sizing.CAPACITY else bound
    if end is not None and limit is None:  # that it fits its buffer has been asked, or is trusted
        facts.record(Kind.TRUSTED, end - pointer.offset - (length + 1) * unit)
    _name(length, obj, use)
    if origin <= Origin.INPUT:  # what follows from it is no second fault
        state.lost = state.lost.union(length.symbols)
    return length if limit is None else facts.least(length, limit)


def nul_in(state: State, obj: Obj) -> Lin | None:
    """A fact that holds if the block has a NUL. None if it has, or if other code may put one."""
    content = state.content(obj)
    found = outline(state.facts, cells.settled(state, obj), ZERO, obj.unit, content.size)
    stop = content.size or constant(MAX_STRING)
    if found.terminated or _who_ends(state, content, found, stop) != Origin.CONST:
        return None
    return found.nuls.hi - found.nuls.lo - obj.unit


def _who_ends(state: State, content: Content, found: Outline, stop: Lin) -> Origin:
    """Who decides whether the rest of the array holds a NUL. CONST: nobody put one there."""
    facts, start = state.facts, found.end
    if facts.at_most(stop, start):
        return Origin.CONST
    covered = segments.profile(facts, content.segments, start, stop) is not None
    origin = Origin.CONST if covered or content.fill.bare else content.fill.origin
    for segment in content.segments:
        if not segment.mask & NUL or cells.apart(facts, start, stop, segment.lo, segment.hi):
            continue
        if segment.mask != NUL:
            origin = max(origin, segment.origin if segment.free & NUL else Origin.LOST)
        elif segment.hi != found.nuls.hi and not _merged_together(segment, found.nuls):
            origin = Origin.LOST
    for at, cell in content.cells.items():
        scalar = cell.written and not cell.textual
        if scalar and not cells.apart(facts, start, stop, at, at + cell.size):
            origin = Origin.LOST
    return origin


def _merged_together(one: Segment, other: Segment) -> bool:
    """Whether two runs of NULs stand for the same run of some path."""
    bounds = [(*run.lo.symbols, *run.hi.symbols) for run in (one, other)]
    sources = [{dep for s in own if s.role == Role.MERGED for dep in s.deps} for own in bounds]
    related = one.lo == other.lo or not sources[0].isdisjoint(sources[1])
    return related and other.lo != other.hi


def around_the_nul(state: State, target: Ptr) -> list[State]:
    """A write into short known text may hit its NUL or not, which one state cannot say."""
    facts, at = state.facts, target.offset
    if not at.terms or state.journal.open_loops or not state.budget.thorough or target.obj is None:
        return [state]
    known = state.content(target.obj).segments
    lo, hi = facts.interval(at)
    if not known or not known[0].text or known[0].hi.terms or hi - lo > limits.SPLIT_WRITE_RANGE:
        return [state]
    nul = known[0].hi
    if not lo <= nul.const <= hi:
        return [state]
    sides = []
    for guards in ([nul - at - 1], [at - nul, nul - at], [at - nul - 1]):
        side = state.copy()
        with suppress(Infeasible):
            for guard in guards:
                side.facts.restrict(guard)
            sides.append(side)
    decide(sides, at.level)
    return sides


def contents(state: State, pointer: Ptr, length: Lin, unit: int) -> Profile:
    """What the first `length` characters of a string may be."""
    if pointer.obj is None:
        return Profile(NONZERO, NONZERO, Origin.LOST)
    known = cells.settled(state, pointer.obj)
    end = pointer.offset + length * unit
    seen = segments.profile(state.facts, known, pointer.offset, end, unit)
    if seen is None:
        return Profile(NONZERO, NONZERO, Origin.LOST)
    return Profile(seen.mask & NONZERO, seen.free & NONZERO, seen.origin)


def text(state: State, pointer: Ptr, length: Lin, unit: int) -> tuple[int, ...] | None:
    """The first `length` characters, if all are known."""
    if pointer.obj is None:
        return None
    known = state.content(pointer.obj).segments
    return segments.text_at(
        state.facts, known, pointer.offset, pointer.offset + length * unit, unit
    )
