"""Merges the characters of objects: what holds on every side, and one string for each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from gate.analysis import limits
from gate.analysis.memory.state import State
from gate.analysis.semantics import strings
from gate.analysis.values import Fill, Obj
from gate.domains import segments
from gate.domains.characters import ANY, NUL
from gate.domains.linear import Lin, Origin, constant
from gate.domains.segments import NOTHING, Segment, Segments

Side = tuple[State, Obj]


Start = tuple[Lin, list[Lin]]  # where a string starts once merged, and on each side


Spread = Callable[[Sequence[Lin]], Lin]


def merge_text(
    sides: Sequence[Side], spread: Spread, dropped: bool, cursors: Sequence[Start]
) -> tuple[Segments, Fill]:
    """The segments that hold on all sides, and a fill for all that they leave out."""
    contents = [state.content(obj) for state, obj in sides]
    lists = [content.segments for content in contents]
    kept = [s for s in lists[0] if all(s in known for known in lists[1:])]
    rest = [s for s in {s: None for known in lists for s in known} if s not in kept]
    if rest:
        for segment in rest[: 2 * segments.MAX_SEGMENTS]:
            pairs = zip(sides, lists, strict=True)
            if all(segments.holds(state.facts, known, segment) for (state, _), known in pairs):
                kept.append(segment)
        rest = [s for s in rest if s not in kept]
    made: list[Segment] = []
    told: list[Segment] = []
    if rest:
        made, told = _strings(sides, lists, rest, spread, cursors)
        made += _stretched(lists, rest, spread)
    fills = [content.fill for content in contents]
    fill = fills[0]
    if rest or dropped or any(other is not fill for other in fills):
        origin = max([other.origin for other in fills])
        for segment in rest:
            origin = max(origin, segment.origin if segment.free | NUL == ANY else Origin.LOST)
        bare = not dropped and all(other.bare for other in fills)
        bare = bare and not may_terminate([s for s in rest if s not in told])
        fill = sides[0][0].fresh.fill(Origin.LOST if dropped else origin, bare)
    return segments.added(tuple(kept), made)[0], fill


def may_terminate(known: Iterable[Segment]) -> bool:
    """Whether the program may have put a NUL in one of them. Input need not hold one."""
    return any(s.mask & NUL and not (s.free & NUL and s.origin == Origin.INPUT) for s in known)


def _strings(
    sides: Sequence[Side],
    lists: Sequence[Segments],
    rest: Sequence[Segment],
    spread: Spread,
    cursors: Sequence[Start],
) -> tuple[list[Segment], list[Segment]]:
    """For each string of the object, one run and one terminator. Also what they stand for."""
    made, told = [], []
    unit = segments.unit_of(rest)
    anchors = sides[0][1].anchors
    starts = {s.lo.const for s in rest if not s.lo.terms}
    fixed = [constant(a) for a in anchors if a in starts or not a][: limits.ANCHORS]
    for start, own in (*[(at, [at] * len(sides)) for at in fixed], *cursors[:2]):
        found = [
            strings.outline(state.facts, known, at, unit)
            for (state, _), known, at in zip(sides, lists, own, strict=True)
        ]
        if start not in fixed and not all(each.exact for each in found):
            continue
        seen = NOTHING
        for each in found:
            seen = seen.union(each.profile)
        if seen.mask:
            made.append(Segment(start, spread([each.end for each in found]), *seen, unit))
            made += _common_start(sides, lists, start, unit)
        if any(each.nuls.lo != each.nuls.hi for each in found):
            lo = spread([each.nuls.lo for each in found])
            hi = lo + unit
            if not all(each.terminated for each in found):
                widths = [
                    constant(unit) if each.terminated else each.nuls.hi - each.nuls.lo
                    for each in found
                ]
                hi = lo + spread(widths)
            elif all(each.nuls.hi == found[0].nuls.hi for each in found):
                made.append(segments.zeros(lo, found[0].nuls.hi))
            made.append(segments.zeros(lo, hi))
            told += [s for s in rest if s.mask == NUL and any(s.lo == e.nuls.lo for e in found)]
            if len(fixed) == 1:  # what follows a certain terminator decides nothing
                open_ = [known for known, e in zip(lists, found, strict=True) if not e.terminated]
                told += [s for s in rest if open_ and not any(s in known for known in open_)]
    return made, told


def _common_start(
    sides: Sequence[Side], lists: Sequence[Segments], start: Lin, unit: int
) -> list[Segment]:
    """The text that the string starts with on all sides."""
    texts = [next((s for s in known if s.lo == start and s.text), None) for known in lists]
    shared: tuple[int, ...] | None = None
    for (state, _), segment in zip(sides, texts, strict=True):
        if segment is None or segment.text is None or segment.unit != unit:
            return []
        text = segment.text[: max(state.facts.minimum(segment.hi - start) // unit, 0)]
        same = next(
            (i for i, (a, b) in enumerate(zip(text, shared or text, strict=False)) if a != b), None
        )
        shared = text[: min(len(text), len(text if shared is None else shared))][:same]
    return segments.literal(start, shared, unit) if shared else []


def _stretched(lists: Sequence[Segments], rest: Sequence[Segment], spread: Spread) -> list[Segment]:
    """Segments that all sides have, but for one of their bounds."""
    made = []
    for segment in [s for s in lists[0] if s in rest and s.text is None][:3]:
        alike = [[s for s in known if s[2:] == segment[2:]] for known in lists]
        ends = [next((s.hi for s in own if s.lo == segment.lo), None) for own in alike]
        starts = [next((s.lo for s in own if s.hi == segment.hi), None) for own in alike]
        if None not in ends and segment.mask == ANY:
            made.append(segment._replace(hi=spread([end for end in ends if end])))
        elif None not in starts:
            made.append(segment._replace(lo=spread([start for start in starts if start])))
    return made
