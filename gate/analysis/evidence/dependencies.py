"""What a failure depends on: the symbols that must take certain values, and the guards on them."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import islice

from gate.analysis import limits
from gate.analysis.run.obligation import Obligation
from gate.domains.linear import Lin, Origin, Role, Sym, sources
from gate.domains.path import Kind, Step, history

_BOTH = (True, False)
_TESTS = (Kind.GUARD, Kind.NONZERO)
_TWO_SIDED = (Kind.EQUAL, Kind.NONZERO)
_LIMITING = (Kind.GUARD, Kind.FACT, Kind.CHECKED, *_TWO_SIDED)
_TRAILS_KEPT = 8  # the failures of one access share their paths


def _stands_for_its_operands(symbol: Sym) -> bool:
    """They are needed whenever it is, so its own origin adds nothing."""
    return bool(symbol.definition) and symbol.role not in (Role.OPAQUE, Role.ROUNDED)


@lru_cache(_TRAILS_KEPT)
def _trail(last: Step | None, length: int) -> tuple[list[Step], dict[Sym, list[tuple[Step, int]]]]:
    """The nearest steps, and for each symbol those that limit it, with its coefficient."""
    steps = list(islice(history(last), length))
    about = defaultdict(list)
    for step in steps:
        if step.kind in _LIMITING:
            for symbol, coefficient in step.value[0]:
                about[symbol].append((step, coefficient))
    return steps, about


class Dependencies:
    """To fail, a check needs some symbols high and others low. A fact that holds one of them
    back can be met by moving its other symbols, so those are needed in turn."""

    def __init__(self, obligation: Obligation, fact: Lin, driver: Origin = Origin.LOST) -> None:
        """A loop that data less trusted than `driver` drives is taken not to have gone round."""
        self.obligation, self._driver = obligation, driver
        self.pinned: dict[Sym, None] = {}
        length = limits.PATH_STEPS if fact.terms else limits.NEAR_STEPS
        self.steps, self._about = _trail(obligation.facts.path, length)
        self.symbols: dict[Sym, None] = {}
        self.guards: list[Step] = []  # the program's own tests among those facts, nearest first
        self._is_entangled = False
        two_sided = obligation.needs_nonzero
        self._spread([(s, up) for s, c in fact.terms for up in (_BOTH if two_sided else (c < 0,))])
        self.guards.sort(key=self.steps.index)

    def _spread(self, wanted: list[tuple[Sym, bool]]) -> None:
        seen = set(wanted)
        facts = self.obligation.facts
        for symbol, up in wanted:
            if up and symbol.is_capacity and symbol not in self.obligation.fact.symbols:
                continue  # it is no excuse that some other buffer may be too small
            lo, hi = facts.range(symbol)
            fixed = lo == hi and symbol.role in (Role.WRAP, Role.CHOICE)
            more = []
            if symbol.first is not None and symbol.level > self._driver:
                self.pinned[symbol] = None
                more += [(s, way) for s in symbol.first.symbols for way in _BOTH]
            elif not fixed:
                self.symbols[symbol] = None
            for step, own in () if fixed else self._about.get(symbol, ()):
                if (own < 0) != up and step.kind not in _TWO_SIDED:
                    continue
                if step.kind in _TESTS and step.place and step not in self.guards:
                    self.guards.append(step)
                sign = -1 if step.kind == Kind.EQUAL and (own > 0) == up else 1
                for other, coefficient in step.value.terms:
                    if other is not symbol:
                        ways = _BOTH if step.kind == Kind.NONZERO else (coefficient * sign > 0,)
                        more += [(other, way) for way in ways]
            if symbol.role == Role.ROUNDED:
                self._follow_rounding(symbol)
            elif symbol.definition and symbol.role not in (Role.WIDTH, Role.OPAQUE) and not fixed:
                more += [(dep, way) for dep in symbol.deps for way in _BOTH]
            for key in more:
                if key not in seen:
                    seen.add(key)
                    wanted.append(key)

    def _follow_rounding(self, rounded: Sym) -> None:
        """It reaches its ends only if nothing but tests against constants bears on its source."""
        chain = set(sources((rounded,), limits.ROUNDINGS))
        tests = [step for step in self.steps if step.kind in _TESTS]
        about = [s for s in tests if not chain.isdisjoint(sources(s.value.symbols))]
        own = [s for s in about if len(s.value.terms) == 1 and s.value.symbols[0] in chain]
        self.guards += [step for step in own if step.place and step not in self.guards]
        is_plain = all(s.role in (Role.NONE, Role.ARGUMENT, Role.ROUNDED) for s in chain)
        others = chain.intersection(self.obligation.fact.symbols) - {rounded}
        self._is_entangled |= len(own) < len(about) or not is_plain or bool(others)

    def level(self, control: bool = True) -> Origin:
        """The least trustworthy origin among them, or also among the decisions behind them."""
        if self._is_entangled or not self.obligation.lost.isdisjoint(self.symbols):
            return Origin.LOST
        if any(s.role == Role.OPAQUE and not s.origin for s in self.symbols):
            return Origin.LOST  # no data goes into it, so nothing can choose it from its range
        own = [s for s in self.symbols if not (self.pinned and _stands_for_its_operands(s))]
        levels = [s.level if control else s.origin for s in own]
        return max(levels, default=Origin.CONST)

    def has(self, role: Role) -> bool:
        return any(symbol.role == role for symbol in self.symbols)

    def data_alone(self, origin: Origin) -> bool:
        """Such data chooses the failing values, whatever chose between the branches they took.

        A counter that only limits them, as what is left of a buffer does, may as well not move.
        """
        if self.level(control=False) != origin or self.pinned:
            return False
        own = sources(self.obligation.fact.symbols)
        has_data = any(s.origin == origin and s.first is None for s in self.obligation.fact.symbols)
        counters = (s for s in self.symbols if s.role in (Role.COUNTER, Role.SIZE))
        loops = [symbol for symbol in counters if symbol in own or not has_data]
        return all(symbol.control <= origin for symbol in loops)
