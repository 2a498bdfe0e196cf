"""Guesses at what holds at the head of a loop, and drops those that a pass breaks (Houdini)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from gate.analysis import limits
from gate.analysis.joins import lookahead
from gate.analysis.joins.shape import Shape
from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.run.journal import Touch
from gate.analysis.semantics import strings
from gate.analysis.values import Obj, Ptr
from gate.domains import segments
from gate.domains.characters import ANY, NUL
from gate.domains.inequalities import QUICK
from gate.domains.linear import HUGE, Lin, Origin, Sym, Terms, of, unwrapped
from gate.domains.path import Kind, Step, history
from gate.domains.segments import NOTHING, Profile, Segment

Values = dict[Sym, Lin]


class Pass(NamedTuple):
    """One run of a loop's body."""

    head: State
    start: Step | None  # the head's path
    backs: list[State]
    leaving: dict[int, list[State]]
    needs: list[Lin]  # the checks that failed
    touched: list[Touch]


class Guesses:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.first = shape.values(shape.entry)
        self.ladders: dict[Terms, list[int]] = {}  # for each form, its constants, strongest first
        self.lookahead: list[lookahead.Lookahead] = []
        self._broken: dict[Terms, int] = {}
        self.forms: dict[Terms, None] = {}
        self.claims: dict[Obj, list[Segment]] = {}
        self.growing: dict[Segment, int] = {}  # how often a claim's characters may still widen

    def facts(self) -> list[Lin]:
        return [Lin(terms, ladder[0]) for terms, ladder in self.ladders.items()]

    def assume(self, state: State) -> None:
        for fact in sorted(self.facts(), key=lambda fact: len(fact.terms)):
            state.facts.assume(fact, Kind.INVARIANT)
        for obj, claims in self.claims.items():
            cells.describe(state, obj, claims)
        for each in self.lookahead:
            each.assume(state)

    # Guessing

    def guess(self, done: Pass, carefully: bool) -> None:
        moves = [self._moves(back) for back in done.backs]
        for symbol in self.first:
            own = [move[symbol] for move in moves]
            moved = of(symbol) - self.first[symbol]
            self.forms.update({of(symbol).terms: None, (-of(symbol)).terms: None})
            if not any(hi < 0 or -limits.SMALL_MOVE < lo < 0 for lo, hi in own):
                self._offer(moved)
            if not any(lo > 0 or 0 < hi < limits.SMALL_MOVE for lo, hi in own):
                self._offer(-moved)
            self._offer(of(symbol), 1)
        reach = max(
            [abs(x) for m in moves for pair in m.values() for x in pair if abs(x) < 65] + [1]
        )
        for fact in self._tested(done):
            for form in self._over_head(fact):
                self._offer(form, 1, 2, reach, reach + 1)
        for fact in (*self._blocks(), *self._ratios(moves)) if carefully else ():
            self._offer(fact)

    def _moves(self, back: State) -> dict[Sym, tuple[int, int]]:
        moves = {}
        for symbol, value in self.shape.values(back).items():
            step = unwrapped(value) - of(symbol)
            moves[symbol] = back.facts.minimum(step), back.facts.maximum(step)
        return moves

    def _tested(self, done: Pass) -> Iterator[Lin]:
        """The checks that failed, the ends of what the cursors are in, and the guards."""
        yield from done.needs
        cursors = [s.head for s in self.shape.slots.values() if isinstance(s.head, Ptr)]
        places = [(p.obj, p.offset) for p in cursors if p.obj]
        places += [(obj, lo) for obj, lo, _, _ in done.touched]
        for obj, at in dict.fromkeys(places):
            if any(symbol in self.first for symbol in at.symbols):
                content = (
                    self.shape.entry.content(obj)
                    if obj in self.shape.rewritten
                    else done.head.content(obj)
                )
                facts, known = self.shape.entry.facts, content.segments
                here = strings.outline(
                    facts, known, at.substitute(self.first), segments.unit_of(known)
                )
                ends = [here.end, here.nuls.lo, *[s.hi for s in known if not s.mask & NUL][-1:]]
                ends = list(dict.fromkeys(ends))
                yield at
                yield from [at - s.lo for s in known if s.lo.terms and _is_mark(s)]
                yield from [end - at for end in (*ends, content.size) if end is not None]
                if content.size is not None:
                    yield from [content.size - end - 1 for end in ends]
        for back in done.backs:
            for step in history(back.facts.path, done.start):
                if step.kind in (Kind.GUARD, Kind.NONZERO):
                    yield step.value
                if step.kind == Kind.NONZERO:
                    yield -step.value

    def _over_head(self, fact: Lin) -> Iterator[Lin]:
        """The fact without the symbols of one pass, and with inner loops at their start."""
        fact, is_old = unwrapped(fact), self.shape.is_old
        inner = {
            s: s.first for s in fact.symbols if s.first and not (s in self.first or is_old(of(s)))
        }
        terms = [t for t in fact.substitute(inner).terms if t[0] in self.first or is_old(of(t[0]))]
        if any(symbol in self.first for symbol, _ in terms):
            yield Lin(tuple(terms), fact.const)

    def _blocks(self) -> Iterator[Lin]:
        """A block that the loop replaces is as large as some count, and NULL only while it is 0."""
        slots = self.shape.slots.values()
        counts = [s.head for s in slots if isinstance(s.head, Lin)][: limits.PAIRED_COUNTERS]
        for slot in slots:
            if isinstance(slot.head, Ptr) and slot.content and (size := slot.content.size):
                valid, grown = slot.head.valid, size - size.const
                yield from (
                    grown - valid,
                    valid.times(self.shape.entry.facts.interval(grown)[1]) - grown,
                )
                yield from [
                    size - s.hi - (valid - 1).times(s.hi.const) for s in slot.content.segments
                ]
                yield from [size - count * max(slot.kind.target_size, 1) for count in counts]

    def _ratios(self, moves: Sequence[dict[Sym, tuple[int, int]]]) -> Iterator[Lin]:
        movers = [s for s in self.first if s.hi > 1 and any(m[s] != (0, 0) for m in moves)]
        for x, y in combinations(movers[: limits.PAIRED_COUNTERS], 2):
            dx, dy = of(x) - self.first[x], of(y) - self.first[y]
            pairs = [(a, b) for m in moves for a in m[x] for b in m[y] if 0 < abs(a * b) < 65]
            for a, b in dict.fromkeys([*pairs, (1, 1), (1, -1)]):
                for sign in (1, -1):
                    most = [
                        max(sign * b * p for p in m[x]) + max(-sign * a * q for q in m[y])
                        for m in moves
                    ]
                    if min(most) >= 0:
                        yield (dx * b - dy * a) * sign
            yield of(x) - of(y)
            yield of(y) - of(x)

    def _offer(self, fact: Lin, *slack: int) -> None:
        """Take the fact, and these weaker forms of it, as far as they hold on entry."""
        if not fact.terms or len(self.ladders) >= limits.GUESSES:
            return
        facts = self.shape.entry.facts
        least = facts.minimum(fact.substitute(self.first), 0)
        terms = fact.reduced().terms
        self.forms[terms] = None
        floor = facts.interval(Lin(terms, 0))[0]
        ladder = {(fact + extra).reduced().const for extra in (0, *slack) if least + extra >= 0}
        ladder = {const for const in ladder if floor + const < 0}
        if ladder:
            self.ladders[terms] = sorted(ladder.union(self.ladders.get(terms, ())))

    def guess_contents(self, done: Pass, carefully: bool) -> None:
        """What was there stays, or stays ahead of a cursor; what a cursor passed is all alike."""
        shape, entry = self.shape, self.shape.entry
        self.lookahead = (
            list(lookahead.guess(shape, done.backs[0])) if carefully and done.backs else []
        )
        cursors: dict[tuple[Obj, Lin], bool] = {}
        for obj, lo, _, write in done.touched if carefully else ():
            own = any(s in self.first for s in lo.symbols) and obj.age < shape.start
            if own and next(self._over_head(lo), None) == lo and not obj.constant:
                cursors[obj, lo] = cursors.get((obj, lo), False) or write
        for obj in shape.rewritten:
            after = [back.content(obj).segments for back in done.backs]
            self.claims[obj] = [
                s
                for s in entry.content(obj).segments
                if carefully or all(s in own for own in after)
            ]
        firsts: dict[tuple[Obj, Terms], Lin] = {}
        for obj, at in cursors:
            firsts[obj, at.terms] = min(at, firsts.get((obj, at.terms), at))
        for (obj, _), at in firsts.items():
            claims, begin = self.claims.setdefault(obj, []), at.substitute(self.first)
            steps = [unwrapped(at.substitute(shape.values(back))) - at for back in done.backs]
            forward = not any(b.facts.refutes(s) for b, s in zip(done.backs, steps, strict=True))
            unit = segments.unit_of([s for back in done.backs for s in cells.settled(back, obj)])
            if not forward:
                at, begin = at + unit, begin + unit
            for old in entry.content(obj).segments if obj in shape.rewritten else ():
                lo, hi = (at, old.hi) if forward else (old.lo, at)
                claims.append(Segment(lo, hi, *old[2:6]))
                claims.append(old.clipped(old.lo, begin) if forward else old.clipped(begin, old.hi))
            seen = self._passed(obj, at, steps, done, unit)
            if seen and seen.mask and (obj in shape.rewritten or self._narrower(obj, seen, unit)):
                lo, hi = (begin, at) if forward else (at, begin)
                claim = Segment(lo, hi, *seen, unit)
                claims.append(claim)
                self.growing[claim] = 2
        for obj, claims in self.claims.items():
            known = entry.content(obj).segments
            claims[:] = [
                claim for claim in dict.fromkeys(claims)
                if claim.lo != claim.hi
                and segments.holds(entry.facts, known, _substituted(claim, self.first))
            ]  # fmt: skip

    def _passed(
        self, obj: Obj, at: Lin, steps: Sequence[Lin], done: Pass, unit: int
    ) -> Profile | None:
        seen = NOTHING
        for back, step in zip(done.backs, steps, strict=True):
            lo, hi = (at + step, at) if back.facts.refutes(step) else (at, at + step)
            own = segments.profile(back.facts, cells.settled(back, obj), lo, hi, unit)
            if own is None:
                return None
            seen = seen.union(own)
        if seen.origin == Origin.LOST:  # with no invariant yet, it was read outside what is known
            known = self.shape.entry.content(obj).segments
            return seen._replace(origin=max([s.origin for s in known], default=seen.origin))
        return seen

    def _narrower(self, obj: Obj, seen: Profile, unit: int) -> bool:
        """Whether the loop tests more of the characters that it reads than was known."""
        known = self.shape.entry.content(obj).segments
        return seen.mask != ANY and not any(s.mask_for(unit) == seen.mask for s in known)

    # Checking

    def check(self, backs: Sequence[State]) -> bool:
        """Drop or weaken what the states break. True if all held."""
        held = True
        for back in backs:
            values = {s: back.facts.simplify(v) for s, v in self.shape.values(back).items()}
            for terms, ladder in list(self.ladders.items()):
                form = Lin(terms, 0).substitute(values)
                if not back.facts.proves(form + ladder[0], 4 * QUICK):
                    held, least = False, back.facts.minimum(form) if ladder[1:] else -HUGE
                    ladder[:] = [const for const in ladder[1:] if least + const >= 0]
                    self._broken[terms] = tries = self._broken.get(terms, 0) + 1
                    if not ladder or tries >= (
                        limits.WEAKENINGS if len(terms) == 1 else limits.WEAKENINGS // 2
                    ):
                        del self.ladders[terms]
            still = [each for each in self.lookahead if each.holds(back, values)]
            held, self.lookahead = held and still == self.lookahead, still
            for obj, claims in self.claims.items():
                kept = [self._survivor(back, obj, claim, values) for claim in claims]
                held &= kept == claims
                claims[:] = [claim for claim in kept if claim]
        return held

    def _survivor(self, back: State, obj: Obj, claim: Segment, values: Values) -> Segment | None:
        known, wanted = cells.settled(back, obj), _substituted(claim, values)
        if segments.holds(back.facts, known, wanted):
            return claim
        tries = self.growing.pop(claim, 0)
        seen = tries and segments.profile(back.facts, known, wanted.lo, wanted.hi, claim.unit)
        if not seen:
            return None
        wider = Segment(claim.lo, claim.hi, *seen.union(Profile(*claim[2:5])), claim.unit)
        self.growing[wider] = tries - 1
        return wider if wider != claim else None

    def tighten(self, backs: Sequence[State]) -> list[Lin]:
        """Bounds that hold on entry and after every pass, and were not guessed."""
        sides = [(self.shape.entry, self.first), *[(b, self.shape.values(b)) for b in backs]]
        head = backs[0].facts
        found = []
        for terms in self.forms:
            form, least = Lin(terms, 0), HUGE
            ladder = self.ladders.get(terms)
            floor = -ladder[0] if ladder else max(_widest(form), -1 << 30)
            for state, values in reversed(sides):
                least = min(least, state.facts.minimum(form.substitute(values), least))
                if least <= floor:
                    break
            if floor < least < HUGE and (
                len(terms) == 1 or abs(least) < limits.SMALL_MOVE or not head.proves(form - least)
            ):
                self.ladders[terms] = [-least, *(ladder or ())]
                found.append(form - least)
        return found


def _is_mark(segment: Segment) -> bool:
    """One character that a search has found, at which a scan backwards may stop."""
    return not segment.mask & NUL and segment.hi == segment.lo + segment.unit


def _widest(form: Lin) -> int:
    return sum([c * (s.lo if c > 0 else s.hi) for s, c in form.terms])


def _substituted(claim: Segment, values: Values) -> Segment:
    return claim._replace(lo=claim.lo.substitute(values), hi=claim.hi.substitute(values))


def strengthened(state: State, facts: Iterable[Lin]) -> State:
    """A copy of a state that came from the head, with facts about the head added afterwards."""
    state = state.copy()
    for fact in facts:
        state.facts.assume(fact)
    return state
