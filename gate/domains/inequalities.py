"""A conjunction of intervals, linear inequalities and disequalities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from gate.domains.elimination import Bounds, Index, Row, lower_bound
from gate.domains.linear import HUGE, Lin, Sym, Terms, combined, negated

QUICK = 16  # steps of elimination for a query
THOROUGH = 200
MAX_INEQUALITIES = 48
MAX_PROPAGATIONS = 24


class Infeasible(Exception):
    """No run gets here."""


class Inequalities:
    __slots__ = ("_index", "_least", "_proved", "bounds", "distinct", "effort", "rows")

    def __init__(self, like: Inequalities | None = None) -> None:
        """It starts with what `like` knows."""
        self.bounds: Bounds = like.bounds.copy() if like else {}
        self.rows: dict[Terms, int] = like.rows.copy() if like else {}
        self.distinct: frozenset[Lin] = like.distinct if like else frozenset()
        self._index: Index | None = like._index if like else None
        self._least: dict[Terms, int] = like._least if like else {}
        self._proved: dict[tuple[Row, int], bool] = like._proved if like else {}
        self.effort: list[int] = like.effort if like else [0]  # steps of elimination, of all copies

    def range(self, symbol: Sym) -> tuple[int, int]:
        return self.bounds.get(symbol) or (symbol.lo, symbol.hi)

    def interval(self, value: Row) -> tuple[int, int]:
        """Bounds from each symbol's own: quick, and blind to relations."""
        least = most = value[1]
        bounds = self.bounds
        for symbol, coefficient in value[0]:
            lo, hi = bounds.get(symbol) or (symbol.lo, symbol.hi)
            if coefficient > 0:
                least += coefficient * lo
                most += coefficient * hi
            else:
                least += coefficient * hi
                most += coefficient * lo
        return least, most

    def _reach(self, terms: Terms, const: int) -> tuple[int, int]:
        """The least value by the intervals, and the most to which the inequalities could raise it.

        Most queries end here, since no inequality bounds their symbols on the side that matters.
        """
        least, spare = const, 0
        bounds, index = self.bounds, self._index or self.index()
        for symbol, coefficient in terms:
            lo, hi = bounds.get(symbol) or (symbol.lo, symbol.hi)
            if coefficient > 0:
                least += coefficient * lo
                if symbol in index:
                    spare += coefficient * (hi - lo)
            else:
                least += coefficient * hi
                if -symbol in index:
                    spare -= coefficient * (hi - lo)
        return least, least + spare

    def minimum(self, value: Lin, goal: int = HUGE) -> int:
        """A lower bound: the best that can be found, or any that reaches `goal`."""
        terms, const = value
        if not terms:
            return const
        least, best = self._reach(terms, const)
        if least >= goal or least == best:
            return least
        if terms not in self._least:
            found = self._search(terms, least - const, goal - const, QUICK)
            if found + const >= goal:
                return found + const
            self._least[terms] = found
        return self._least[terms] + const

    def _search(self, terms: Terms, floor: int, goal: int, budget: int) -> int:
        if terms in self.rows:
            floor = max(floor, -self.rows[terms])
            if floor >= goal:
                return floor
        floor, steps = lower_bound(terms, self.index(), self.bounds, floor, goal, budget)
        self.effort[0] += steps
        return floor

    def maximum(self, value: Lin) -> int:
        return -self.minimum(-value)

    def proves(self, fact: Row, budget: int = QUICK) -> bool:
        """Whether `fact >= 0`."""
        terms, const = fact
        if not terms:
            return const >= 0
        least, best = self._reach(terms, const)
        if least >= 0 or best < 0:
            return least >= 0
        known = self._proved.get((fact, budget))
        if known is None:
            if abs(terms[0][1]) > 1:
                terms, const = Lin(terms, const).reduced()
            known = self._search(terms, -const - 1, -const, budget) >= -const
            self._proved[fact, budget] = known
        return known

    def refutes(self, fact: Lin) -> bool:
        return self.proves((negated(fact[0]), -fact[1] - 1))

    def at_most(self, left: Lin, right: Lin) -> bool:
        if left[0] == right[0]:
            return left[1] <= right[1]
        terms = combined(right[0], left[0], -1) if left[0] else right[0]
        return self.proves((terms, right[1] - left[1]))

    def equal(self, left: Lin, right: Lin) -> bool:
        if left[0] == right[0]:
            return left[1] == right[1]
        return self.proves(right - left) and self.proves(left - right)

    def nonzero(self, value: Lin) -> bool:
        if not value[0]:
            return value[1] != 0
        return _signless(value) in self.distinct or self.proves(value - 1) or self.refutes(value)

    def index(self) -> Index:
        if self._index is None:
            index: Index = {}
            for row in reversed(self.rows.items()):
                for symbol, coefficient in row[0]:
                    key = symbol if coefficient > 0 else -symbol
                    if key in index:
                        index[key].append((coefficient, row))
                    else:
                        index[key] = [(coefficient, row)]
            self._index = index
        return self._index

    def add(self, fact: Lin) -> list[Sym]:
        """Take `fact >= 0` as true. Gives the symbols whose intervals shrank."""
        least, most = self.interval(fact)
        if most < 0:
            raise Infeasible
        if least >= 0 and not self.distinct:
            return []
        fact = fact.reduced()
        while self.distinct and _signless(fact) in self.distinct:
            fact -= 1
        terms, const = fact
        if len(terms) > 1:
            if self.rows.get(terms, HUGE) <= const or self.interval(fact)[0] >= 0:
                return []
            self._insert(fact)
        self._least, self._proved = {}, {}
        return self._propagate(fact)

    def _insert(self, fact: Lin) -> None:
        rows, index = self.rows, self._index
        replaces = rows.pop(fact[0], None) is not None
        rows[fact[0]] = fact[1]
        if len(rows) > MAX_INEQUALITIES:
            self._make_room()
        elif index is not None:
            self._index = index = index.copy()
            for symbol, coefficient in fact[0]:
                key = symbol if coefficient > 0 else -symbol
                older = index.get(key, [])
                if replaces:
                    older = [each for each in older if each[1][0] != fact[0]]
                index[key] = [(coefficient, fact), *older]
            return
        self._index = None

    def _make_room(self) -> None:
        """Drop what the intervals imply by now, then the oldest of the longest."""
        rows = {t: c for t, c in self.rows.items() if self.interval((t, c))[0] < 0}
        older = sorted(list(rows)[: MAX_INEQUALITIES // 2], key=len, reverse=True)
        for terms in older[: max(len(rows) - MAX_INEQUALITIES * 5 // 6, 0)]:
            del rows[terms]
        self.rows = rows

    def add_nonzero(self, value: Lin) -> list[Sym]:
        if self.proves(value):
            return self.add(value - 1)
        if self.proves(-value):
            return self.add(-value - 1)
        self.distinct |= {_signless(value)}
        return []

    def _propagate(self, first: Lin) -> list[Sym]:
        shrunk: list[Sym] = []
        queue: list[Row] = [first]
        for fact in queue:
            spare = self.interval(fact)[1]
            if spare < 0:
                raise Infeasible
            for symbol, coefficient in fact[0]:
                lo, hi = self.bounds.get(symbol) or (symbol.lo, symbol.hi)
                room = spare // abs(coefficient)
                if room >= hi - lo:
                    continue
                self.bounds[symbol] = (hi - room, hi) if coefficient > 0 else (lo, lo + room)
                shrunk.append(symbol)
                if self.rows and len(queue) < MAX_PROPAGATIONS:
                    queue += [
                        f for _, f in self.index().get(-symbol if coefficient > 0 else symbol, ())
                    ]
        return shrunk

    def join(self, others: list[Self]) -> None:
        """Keep what the others imply too."""
        sides: list[Inequalities] = [Inequalities(self), *others]
        for other in others:
            self._widen(other.bounds)
        rows: dict[Terms, int] = {}
        for terms in {terms: None for side in sides for terms in side.rows}:
            const = _weakest(terms, sides)
            if const is not None and self.interval((terms, const))[0] < 0:
                rows[terms] = const
        self.rows, self._index, self._least, self._proved = rows, None, {}, {}
        self.distinct = self.distinct.intersection(*[other.distinct for other in others])

    def _widen(self, theirs: Bounds) -> None:
        """Most intervals date from before the paths parted, and are the very same."""
        own = self.bounds
        for symbol in [symbol for symbol, span in own.items() if theirs.get(symbol) is not span]:
            (lo, hi), (low, high) = own[symbol], theirs.get(symbol) or (symbol.lo, symbol.hi)
            lo, hi = min(lo, low), max(hi, high)
            if lo > symbol.lo or hi < symbol.hi:
                own[symbol] = (lo, hi)
            else:
                del own[symbol]


def _weakest(terms: Terms, sides: Sequence[Inequalities]) -> int | None:
    """The constant with which an inequality of some sides holds on all, if one is near."""
    const = max([side.rows.get(terms, -HUGE) for side in sides])
    for side in sides:
        if terms not in side.rows:
            least = side.minimum(Lin(terms, const), 0)
            if least < -8:
                return None
            const -= min(least, 0)
    return const


def _signless(value: Lin) -> Lin:
    return -value if value[0] and value[0][0][1] < 0 else value
