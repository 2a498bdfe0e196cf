"""The numbers of merged states.

Values that differ get a new symbol, and facts about it are guessed from each side and kept if
all sides imply them. Two sides whose values differ by constants share one 0-or-1 symbol, which
also keeps what was known on only one of them: so a flag still stands for an earlier check.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.analysis import limits
from gate.analysis.memory.state import State
from gate.analysis.run.decisions import level_of
from gate.domains.facts import Facts
from gate.domains.linear import HUGE, ZERO, Lin, Origin, Role, Sym, Terms, of
from gate.domains.path import Kind, Step


class MergedNumbers:
    def __init__(self, states: Sequence[State]) -> None:
        self.sides = [state.facts for state in states]
        self.fresh = states[0].fresh
        common = states[0].decisions.intersection(*[s.decisions for s in states[1:]])
        level = max([level_of(state.decisions - common) for state in states])
        self.control = Origin(min(max(level, Origin.INPUT), Origin.LOST))
        self.choice: Sym | None = None
        self.values: list[dict[Sym, Lin]] = [{} for _ in states]
        self._sums: list[Lin] = []  # of a common part and a new symbol
        self._by_gaps: dict[tuple[Lin, ...], Lin] = {}

    def merge(self, values: Sequence[Lin]) -> Lin:
        """A value that is `values[i]` on side i."""
        first = values[0]
        if all(value == first for value in values):
            return first
        gaps = tuple([value - first for value in values[1:]])
        if gaps in self._by_gaps:
            return first + self._by_gaps[gaps]
        if (mirrored := tuple([-gap for gap in gaps])) in self._by_gaps:
            return first - self._by_gaps[mirrored]
        if len(gaps) == 1 and not gaps[0].terms:
            return first + of(self._choose()).times(gaps[0].const)
        simple = [side.simplify(value) for side, value in zip(self.sides, values, strict=True)]
        for value in dict.fromkeys(values):
            if all(s.simplify(value) == own for s, own in zip(self.sides, simple, strict=True)):
                return value
        result = self._fresh(values, all(not gap.terms for gap in gaps))
        self._by_gaps[gaps] = result - first
        if len(result.terms) > 1:
            self._sums += [result, -result]
        return result

    def _choose(self) -> Sym:
        if self.choice is None:
            self.choice = self.fresh.symbols.fresh(0, 1, Origin.CONST, role=Role.CHOICE)
            self.choice.control = self.control
        return self.choice

    def _fresh(self, values: Sequence[Lin], constant_gaps: bool) -> Lin:
        base = Lin(values[0].terms, 0) if constant_gaps else ZERO
        parts = [value - base for value in values]
        stride = Lin(tuple([t for p in parts for t in (*p.terms, (0, p.const))]), 0).stride  # type: ignore[misc]
        stride = stride if stride in (2, 4, 8, 16) else 1
        parts = [part.divided(stride) or part for part in parts]
        lo = min([side.minimum(part) for side, part in zip(self.sides, parts, strict=True)])
        hi = max([side.maximum(part) for side, part in zip(self.sides, parts, strict=True)])
        symbol = self.fresh.symbols.derived(min(lo, hi), max(lo, hi), parts, Role.MERGED)
        symbol.control = max(symbol.control, self.control)
        symbol.place = next((s.place for s in symbol.deps if s.place), None)
        for known, part in zip(self.values, parts, strict=True):
            known[symbol] = part
        return base + of(symbol) * stride

    def facts(self, wanted: Sequence[Lin]) -> Facts:
        """What holds on all sides. `wanted` are more expressions that are worth a bound."""
        sides = self.sides
        facts = sides[0].copy()
        facts.join(sides[1:])
        ends = []
        for index, (side, values) in enumerate(zip(sides, self.values, strict=True)):
            step = side.path
            chosen = {self.choice: Lin((), index)} if self.choice else {}
            for symbol, value in {**values, **chosen}.items():
                step = Step(step, Kind.EQUAL, of(symbol) - value)
            ends.append(step)
        facts.path = Step(None, Kind.EITHER, ends)
        if self.choice:
            for index, values in enumerate(self.values):
                values[self.choice] = Lin((), index)
        for terms in self._first_candidates(wanted):
            self._bound(facts, Lin(terms, 0))
        if self.choice:
            self._keep_conditional(facts, self.choice)
        for symbol in self.values[0]:
            own = [(side, values[symbol]) for side, values in zip(sides, self.values, strict=True)]
            if symbol.lo < 0 < symbol.hi and all(side.nonzero(value) for side, value in own):
                facts.add_nonzero(of(symbol))
        return facts

    def _first_candidates(self, wanted: Sequence[Lin]) -> dict[Terms, None]:
        found: dict[Terms, None] = {}
        for value in self._candidates(wanted):
            if len(value.terms) > 1:
                found[value.reduced().terms] = None
            if len(found) == limits.MERGE_CANDIDATES:
                break
        return found

    def _candidates(self, wanted: Sequence[Lin]) -> Iterator[Lin]:
        made = self.values[0]
        if not made:
            return
        yield from (v for v in (*self._sums, *wanted) if any(s in made for s, _ in v.terms))
        symbols = [symbol for symbol in made if symbol.role == Role.MERGED]
        for symbol in symbols:
            for side, values in zip(self.sides, self.values, strict=True):
                if values[symbol].terms:
                    yield from _restated(side, symbol, values[symbol])
        for position, symbol in enumerate(symbols[:4]):
            for other in symbols[:position]:
                yield from (of(symbol) - of(other), of(other) - of(symbol))

    def _bound(self, facts: Facts, value: Lin) -> None:
        floor = max(facts.interval(value)[0], -limits.FAR_BOUND)
        least = HUGE
        for side, values in zip(self.sides, self.values, strict=True):
            least = min(least, side.minimum(value.substitute(values), least))
            if least <= floor:
                return
        if least < HUGE:
            facts.add(value - least)

    def _keep_conditional(self, facts: Facts, choice: Sym) -> None:
        """A fact of one side holds on both if it is relaxed enough on the other."""
        for index, (side, values) in enumerate(zip(self.sides, self.values, strict=True)):
            elsewhere = of(choice) if index == 0 else -of(choice) + 1
            own = [
                Lin(terms, const) for terms, const in side.rows.items() if terms not in facts.rows
            ]
            for symbol, (lo, hi) in side.bounds.items():
                if facts.range(symbol) != (lo, hi):
                    own += [of(symbol) - lo, -of(symbol) + hi]
            for symbol, value in values.items():
                if symbol is not choice:
                    own += [of(symbol) - side.minimum(value), -of(symbol) + side.maximum(value)]
            kept = 0
            for fact in reversed(own):
                least = facts.interval(fact)[0]
                if -(1 << 66) < least < 0:
                    facts.add(fact - elsewhere.times(least))
                    kept += 1
                if kept == limits.CONDITIONAL_FACTS:
                    break


def _restated(side: Facts, symbol: Sym, value: Lin) -> Iterator[Lin]:
    """What one side knows of a value, said of the symbol that takes its place."""
    gap, index = of(symbol) - value, side.index()
    yield from (-gap, gap)
    for inner, coefficient in value.terms[:3]:
        for own, row in (*index.get(inner, ())[:3], *index.get(-inner, ())[:3]):
            if not own % coefficient:
                yield Lin(*row) + gap.times(own // coefficient)
