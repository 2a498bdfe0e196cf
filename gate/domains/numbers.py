"""Inequalities, with the exact path by which each came to be known."""

from __future__ import annotations

from typing import Any

from gate.domains.inequalities import Inequalities, Infeasible
from gate.domains.linear import HUGE, Lin, Role, Sym, Symbols, constant, of
from gate.domains.path import Kind, Step


class Numbers(Inequalities):
    __slots__ = ("path", "symbols")

    def __init__(self, symbols: Symbols, like: Numbers | None = None) -> None:
        super().__init__(like)
        self.symbols = symbols
        self.path: Step | None = like.path if like else None

    def record(self, kind: Kind, value: Any, place: Any = None) -> None:
        self.path = Step(self.path, kind, value, place)

    def assume(self, fact: Lin, kind: Kind = Kind.FACT, place: Any = None) -> None:
        """Take `fact >= 0` as true. Raises Infeasible if the intervals contradict it."""
        if not fact[0]:
            if fact[1] < 0:
                raise Infeasible
            return
        self.path = Step(self.path, kind, fact, place)
        self._follow(self.add(fact))

    def restrict(self, fact: Lin, kind: Kind = Kind.FACT, place: Any = None) -> None:
        """Like `assume`, but looks harder for a contradiction."""
        if self.refutes(fact):
            raise Infeasible
        self.assume(fact, kind, place)

    def assume_between(self, value: Lin, lo: int, hi: int) -> None:
        least, most = self.interval(value)
        if lo > least:
            self.assume(value - lo)
        if hi < most:
            self.assume(-value + hi)

    def contradictory(self) -> bool:
        """Whether some inequality is refuted by the others."""
        return any(self.refutes(Lin(terms, const)) for terms, const in self.rows.items())

    def simplify(self, value: Lin) -> Lin:
        """Replace the symbols that have one value left, wrap-arounds that cannot occur too."""
        for symbol, _ in value[0]:
            lo, hi = self.bounds.get(symbol) or (symbol.lo, symbol.hi)
            if lo != hi and not symbol.definition:
                continue
            if lo != hi and symbol.role == Role.WRAP:
                _, inner, least, most = symbol.definition
                if self.proves(inner - least) and self.proves(-inner + most):
                    lo = hi = 0
            if lo != hi and symbol.definition[0] == "min":
                _, a, b = symbol.definition
                if self.at_most(a, b) or self.at_most(b, a):
                    value = value.substitute({symbol: a if self.at_most(a, b) else b})
            elif lo == hi:
                value = value.substitute({symbol: constant(lo)})
        return value

    def least(self, a: Lin, b: Lin) -> Lin:
        """`min(a, b)`, without splitting the state."""
        if self.at_most(a, b):
            return a
        if self.at_most(b, a):
            return b
        result = of(self.symbols.defined(("min", a, b), -HUGE, HUGE))
        self.assume(result - min(self.minimum(a), self.minimum(b)))
        for one, other in ((a, b), (b, a)):
            gap = self.minimum(other - one)
            self.assume(one - result)
            if gap > -4096:
                self.assume(result - one - gap)
        return result

    def greatest(self, a: Lin, b: Lin) -> Lin:
        return -self.least(-a, -b)

    def _follow(self, shrunk: list[Sym]) -> None:
        """The intervals of these symbols have shrunk. Numbers alone have nothing to add."""
