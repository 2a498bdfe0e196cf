"""What an array of characters holds, as segments with symbolic bounds.

A segment says that every character in `[lo, hi)` is one of a set. It may be empty, and segments
may overlap: a list of them is a conjunction. NULs are segments like any other, so a string is
segments without NUL followed by one of NULs, what lies after it is kept, and "is it terminated"
is the linear question whether that segment is empty. No operation depends on a string's length,
except where a segment holds literal text. After Olliaro's M-String domain.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from gate.domains.characters import ANY, NONZERO, NUL, mask_of
from gate.domains.linear import Lin, Origin, constant
from gate.domains.numbers import Numbers

MAX_SEGMENTS = 14


class Segment(NamedTuple):
    lo: Lin  # in bytes
    hi: Lin
    mask: int
    free: int  # the part of `mask` that `origin` may choose; the program wrote the rest
    origin: Origin
    unit: int = 1  # bytes in a character; 1 for NULs
    text: tuple[int, ...] | None = None  # the characters, where they are known

    def mask_for(self, unit: int) -> int:
        """What it says of characters of that size."""
        if unit > self.unit and self.lo[0] == self.hi[0] and (self.hi[1] - self.lo[1]) % unit:
            return NONZERO if not self.mask & NUL else ANY  # it covers a part of one
        if unit == self.unit or self.mask == NUL:
            return self.mask
        return NONZERO if self.unit == 1 and not self.mask & NUL else ANY

    def clipped(self, lo: Lin, hi: Lin) -> Segment:
        """A part of it. Known text survives where the part's start is known."""
        skipped = lo.const - self.lo.const
        if self.text is None or lo.terms != self.lo.terms or skipped % self.unit or skipped < 0:
            return Segment(lo, hi, self.mask, self.free, self.origin, self.unit)
        text = self.text[skipped // self.unit :]
        if hi.terms == self.lo.terms:
            text = text[: max(hi.const - self.lo.const, 0) // self.unit]
        mask = mask_of(text, self.unit) or self.mask
        return Segment(lo, hi, mask, self.free & mask, self.origin, self.unit, text)

    def shifted(self, distance: Lin) -> Segment:
        return Segment(self.lo + distance, self.hi + distance, *self[2:])


Segments = tuple[Segment, ...]


class Profile(NamedTuple):
    """What a range may hold, taken together."""

    mask: int
    free: int
    origin: Origin

    def union(self, other: Profile) -> Profile:
        return Profile(
            self.mask | other.mask, self.free | other.free, max(self.origin, other.origin)
        )


NOTHING = Profile(0, 0, Origin.CONST)


def zeros(lo: Lin, hi: Lin) -> Segment:
    return Segment(lo, hi, NUL, 0, Origin.CONST)


def spanning(lo: Lin, hi: Lin, profile: Profile, unit: int = 1) -> Segment:
    return zeros(lo, hi) if profile.mask == NUL else Segment(lo, hi, *profile, unit)


def literal(start: Lin, text: Sequence[int], unit: int = 1) -> list[Segment]:
    """Segments for known characters, cut at the NULs unless there are many."""
    parts = [tuple(run) for _, run in groupby(text, key=bool)]
    if len(parts) > MAX_SEGMENTS - 2:
        parts = [tuple(text)] if text[-1] else [tuple(text[: -len(parts[-1])]), parts[-1]]
    found = []
    for part in parts:
        end = start + len(part) * unit
        mask = mask_of(part, unit)
        found.append(
            zeros(start, end)
            if mask == NUL
            else Segment(start, end, mask, 0, Origin.CONST, unit, part)
        )
        start = end
    return found


def unit_of(known: Iterable[Segment]) -> int:
    """The size of the characters that were stored."""
    return max([segment.unit for segment in known], default=1)


def _profile(segment: Segment, unit: int) -> Profile:
    mask = segment.mask_for(unit)
    free = segment.free if mask == segment.mask or not segment.free else mask
    return Profile(mask, free, segment.origin)


def reach(
    facts: Numbers, known: Iterable[Segment], start: Lin, unit: int, end: Lin | None = None,
    allowed: int = ANY,
) -> tuple[Lin, Profile]:  # fmt: skip
    """How far from `start`, up to `end`, all is known to be `allowed`, and what lies there."""
    usable = [s for s in known if not s.mask_for(unit) & ~allowed]
    usable.sort(key=lambda s: (s.free.bit_count(), s.mask.bit_count()))
    seen = NOTHING
    while True:
        for segment in usable:
            if segment.hi == start or not facts.at_most(segment.lo, start):
                continue
            wider = seen.mask and segment.free & ~seen.free
            if wider and facts.at_most(segment.hi, start):
                continue
            if end is not None and facts.at_most(end, segment.hi):
                return end, seen.union(_profile(segment.clipped(start, end), unit))
            if facts.at_most(start, segment.hi):
                seen = seen.union(_profile(segment.clipped(start, segment.hi), unit))
                start = segment.hi
                usable.remove(segment)
                break
        else:
            return start, seen


def profile(facts: Numbers, known: Segments, lo: Lin, hi: Lin, unit: int = 1) -> Profile | None:
    """What `[lo, hi)` may hold, or None if the segments do not cover it."""
    if facts.at_most(hi, lo):
        return NOTHING
    end, seen = reach(facts, known, lo, unit, hi)
    if end is not hi and not facts.at_most(hi, end):
        return None
    mask, free = seen.mask, seen.free
    for segment in known:
        own = _profile(segment, unit)
        tighter = mask & ~own.mask or free & ~own.free
        if tighter and facts.at_most(segment.lo, lo) and facts.at_most(hi, segment.hi):
            mask, free = mask & own.mask, free & own.free
    return Profile(mask, free & mask, seen.origin)


def holds(facts: Numbers, known: Segments, claim: Segment) -> bool:
    """Whether the segments imply the claim."""
    if claim in known or facts.at_most(claim.hi, claim.lo):
        return True
    if claim.text is not None:
        return text_at(facts, known, claim.lo, claim.hi, claim.unit) == claim.text
    end, seen = reach(facts, known, claim.lo, claim.unit, claim.hi, claim.mask)
    fits = not seen.free & ~claim.free and (not seen.free or seen.origin <= claim.origin)
    return fits and facts.at_most(claim.hi, end)


def text_at(
    facts: Numbers, known: Segments, lo: Lin, hi: Lin, unit: int = 1
) -> tuple[int, ...] | None:
    """The characters of the range, if all are known."""
    size = facts.simplify(hi - lo)
    if size.terms:
        return None
    wanted = size.const // unit
    found: tuple[int, ...] = ()
    while len(found) < wanted:
        more = _text_from(facts, known, lo + len(found) * unit, unit, wanted - len(found))
        if not more:
            return None
        found += more
    return found


def _text_from(facts: Numbers, known: Segments, at: Lin, unit: int, most: int) -> tuple[int, ...]:
    for segment in known:
        single = segment.mask.bit_count() == 1 and (segment.unit == unit or segment.mask == NUL)
        if not single and (segment.text is None or segment.unit != unit):
            continue
        start = facts.simplify(at - segment.lo)
        if start.terms or start.const < 0:
            continue
        count = min(most, facts.interval(segment.hi - at)[0] // unit, 4096)
        if count > 0 and single:
            return (segment.mask.bit_length() - 1,) * count
        if count > 0 and segment.text is not None:
            return segment.text[start.const // unit :][:count]
    return ()


def terminators(facts: Numbers, known: Segments, start: Lin, unit: int) -> list[Segment]:
    """The runs of NULs that may end a string that has none before `start`."""
    found: list[Segment] = []
    unordered = []
    for segment in known:
        if segment.mask != NUL or facts.at_most(segment.hi, start):
            continue
        if facts.at_most(start, segment.lo):
            found.append(segment)
        elif facts.at_most(segment.lo, start):
            found.insert(0, zeros(start, segment.hi))
        else:
            unordered.append(segment)
    for segment in unordered:
        if facts.at_most(start + unit, segment.hi):
            return [*found, zeros(facts.greatest(start, segment.lo), segment.hi)]
    return found


def without(
    facts: Numbers, known: Segments, lo: Lin, hi: Lin, written: Profile | None = None
) -> Segments:
    """The segments that remain once `[lo, hi)` is overwritten, with `written` if that is known."""
    kept = []
    for segment in known:
        if (
            facts.at_most(segment.hi, lo)
            or facts.at_most(hi, segment.lo)
            or (written and segment.text is None and _absorbs(segment, written))
        ):
            kept.append(segment)
        elif lo[0] == hi[0] and (hi[1] - lo[1]) % segment.unit:  # a part of a wide character
            kept.append(Segment(segment.lo, segment.hi, ANY, ANY, Origin.LOST, segment.unit))
        else:
            if not facts.at_most(lo, segment.lo):
                kept.append(segment.clipped(segment.lo, facts.least(lo, segment.hi)))
            if not facts.at_most(segment.hi, hi):
                kept.append(segment.clipped(facts.greatest(hi, segment.lo), segment.hi))
    return tuple(kept)


def _absorbs(segment: Segment, written: Profile) -> bool:
    """Whether the segment stays true after such a write, and loses nothing of note by it."""
    same = segment.mask == written.mask and segment.mask.bit_count() == 1
    return same and segment.unit == 1


def within(facts: Numbers, known: Segments, lo: Lin, hi: Lin) -> list[Segment]:
    """The parts of the segments inside `[lo, hi)`."""
    return [
        segment.clipped(facts.greatest(lo, segment.lo), facts.least(hi, segment.hi))
        for segment in known
        if not (facts.at_most(segment.hi, lo) or facts.at_most(hi, segment.lo))
    ]


def added(known: Segments, new: Iterable[Segment]) -> tuple[Segments, bool]:
    """The conjunction, with equal neighbours merged, and whether the cap dropped any."""
    result = list(known)
    for segment in new:
        if segment in result or (segment.lo.terms == segment.hi.terms and segment.hi <= segment.lo):
            continue
        result = [old for old in result if not _supersedes(segment, old)]
        for old in result:
            if old.hi == segment.lo and (joined := _adjoined(old, segment)):
                result.remove(old)
                segment = joined
                break
        result.append(segment)
    spare = len(result) - MAX_SEGMENTS
    if spare > 0:
        narrowest = sorted(result, key=lambda s: (s.mask == NUL, s.mask.bit_count() > 250))
        result = [s for s in result if s not in narrowest[:spare]]
    return tuple(result), spare > 0


def _supersedes(new: Segment, old: Segment) -> bool:
    same = new.lo == old.lo and new.hi == old.hi and new.unit == old.unit and old.text is None
    return same and not new.mask & ~old.mask and not new.free & ~old.free


def _adjoined(left: Segment, right: Segment) -> Segment | None:
    """One segment for two neighbours of constant size, where that loses nothing."""
    sizes = left.hi - left.lo, right.hi - right.lo
    if sizes[0].terms or sizes[1].terms or left.unit != right.unit:
        return None
    if left.text is not None and right.text is not None:
        text = left.text + right.text
        return left._replace(hi=right.hi, mask=left.mask | right.mask, text=text)
    return left._replace(hi=right.hi) if left[2:] == right[2:] else None


def relate(facts: Numbers, known: Segments, lo: Lin, hi: Lin, mask: int, unit: int) -> None:
    """`[lo, hi)` holds only `mask`, so it cannot meet a segment that holds none of it."""
    filled = facts.at_most(lo + unit, hi)
    for _ in range(2):
        before = facts.path
        for segment in known:
            if not segment.mask_for(unit) & mask:
                _keep_apart(facts, segment.lo, segment.hi, lo, hi, filled)
            elif segment.text is not None and segment.unit == unit and segment.mask & ~mask:
                _avoid_text(facts, segment, lo, hi, mask, filled)
        if facts.path is before or len(known) < 3:
            return


def _keep_apart(facts: Numbers, start: Lin, end: Lin, lo: Lin, hi: Lin, filled: bool) -> None:
    if facts.at_most(end, lo) or facts.at_most(hi, start):
        return
    if filled and facts.at_most(start, lo):
        facts.restrict(lo - end)
    elif filled and facts.at_most(hi, end):
        facts.restrict(start - hi)
    elif facts.at_most(start + 1, end):
        if facts.at_most(lo, start):
            facts.restrict(start - hi)
        elif facts.at_most(end, hi):
            facts.restrict(lo - end)
        elif facts.at_most(start, lo) and facts.at_most(lo + 1, end):
            facts.restrict(lo - hi)
    elif facts.at_most(lo, start) and facts.at_most(end, hi):
        facts.restrict(start - end)


def _avoid_text(
    facts: Numbers, segment: Segment, lo: Lin, hi: Lin, mask: int, filled: bool
) -> None:
    """Keep the range away from the runs of known characters that are not in the mask."""
    assert segment.text is not None
    unit = segment.unit
    barred = []
    at = 0
    size = facts.minimum(segment.hi - segment.lo) // unit
    for fits, run in groupby(
        segment.text[: max(size, 0)], key=lambda c: mask_of([c], unit) & mask > 0
    ):
        length = len(tuple(run)) * unit
        if not fits:
            barred.append((segment.lo + at, segment.lo + constant(at + length)))
        at += length
    for start, end in (*barred[:32], *reversed(barred[-32:])):
        _keep_apart(facts, start, end, lo, hi, filled)
