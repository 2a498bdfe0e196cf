"""One concrete run, and abstract descriptions of it that are true by construction."""

import random
from itertools import pairwise

from gate.domains.characters import ANY, NONZERO, NUL, mask_of
from gate.domains.facts import Facts
from gate.domains.linear import Origin, Symbols, constant, of
from gate.domains.segments import Segment, literal, zeros

CELLS = 12
LETTERS = (0, 0, 97, 97, 98, 49, 200)


class World:
    def __init__(self, seed, unit=1):
        self.rng = rng = random.Random(seed)
        self.unit, self.facts = unit, Facts(Symbols())
        names = [self.facts.symbols.fresh(0, CELLS, Origin.INPUT, name) for name in "xyz"]
        self.values = {symbol: rng.randint(0, CELLS) for symbol in names}
        for _ in range(rng.randint(0, 6)):
            gap = self.position() - self.position()
            self.facts.assume(gap - self.value(gap) + rng.choice((0, 0, 1, 3)))
        self.cells = []
        while len(self.cells) < CELLS:
            self.cells += [rng.choice(LETTERS)] * rng.randint(1, 4)
        del self.cells[CELLS:]

    def value(self, expression):
        return expression.const + sum(c * self._symbol(s) for s, c in expression.terms)

    def _symbol(self, symbol):
        if symbol in self.values:
            return self.values[symbol]
        operator, left, right = symbol.definition
        assert operator == "min"
        return min(self.value(left), self.value(right))

    def position(self, index=None):
        """An expression for the offset of that cell, or of any."""
        index = self.rng.randint(0, CELLS) if index is None else index
        if self.rng.random() < 0.4:
            return constant(index * self.unit)
        symbol = min(
            self.rng.sample(list(self.values), 2), key=lambda s: abs(self.values[s] - index)
        )
        return (of(symbol) + index - self.values[symbol]) * self.unit

    def span(self):
        lo, hi = sorted(self.rng.choices(range(CELLS + 1), k=2))
        return self.position(lo), self.position(hi)

    def indexes(self, lo, hi):
        return range(self.value(lo) // self.unit, self.value(hi) // self.unit)

    def read(self, lo, hi):
        return tuple(self.cells[index] for index in self.indexes(lo, hi))

    def segments(self):
        """Neighbours that cover much of the array, and a few that overlap them or are empty."""
        rng = self.rng
        cuts = [
            self.position(i) for i in sorted(rng.choices(range(CELLS + 1), k=rng.randint(2, 6)))
        ]
        spans = [
            *pairwise(cuts),
            *(self.span() for _ in range(rng.randint(0, 2))),
        ]
        spans += [self.span()[::-1]] * (rng.random() < 0.2)
        return tuple(segment for span in spans for segment in self._describe(*span))

    def _describe(self, lo, hi):
        held = self.read(lo, hi)
        if held and self.rng.random() < 0.3:
            return literal(lo, held, self.unit)
        extra = self.rng.choice((0, 0, 0, mask_of(b"b"), NONZERO, ANY))
        mask = mask_of(held, self.unit) | extra or self.rng.choice((NUL, NONZERO))
        return [
            zeros(lo, hi) if mask == NUL else Segment(lo, hi, mask, mask, Origin.INPUT, self.unit)
        ]

    def satisfies(self, segment):
        indexes = self.indexes(segment.lo, segment.hi)
        if indexes and not 0 <= indexes[0] <= indexes[-1] < CELLS:
            return False
        held = self.read(segment.lo, segment.hi)
        if segment.text is not None and segment.text[: len(held)] != held:
            return False
        return not mask_of(held, self.unit) & ~segment.mask

    def is_possible(self):
        """Whether the facts still allow this run."""
        facts = self.facts
        return all(lo <= self._symbol(s) <= hi for s, (lo, hi) in facts.bounds.items()) and all(
            sum(c * self._symbol(s) for s, c in terms) + const >= 0
            for terms, const in facts.rows.items()
        )
