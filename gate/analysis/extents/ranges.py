"""Which arguments a contract takes as a buffer and its size, and which as a string."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from gate.contracts import syntax as c

_CONTRACTS_KEPT = 512


class Range(NamedTuple):
    pointer: int
    factors: tuple[int, ...]  # the positions whose product is the size
    is_write: bool
    is_exact: bool  # it is also the size of what is read, and so an amount rather than a limit
    is_wide: bool


@lru_cache(_CONTRACTS_KEPT)
def ranges_of(contract: c.Contract) -> list[Range]:
    positions: dict[c.Term, int] = {c.Name(name): n for n, (name, _) in enumerate(contract.params)}
    found = {}
    for test in _required(contract):
        if test.predicate in ("readable", "valid_range") and test.args[0] in positions:
            factors = tuple(positions.get(each, -1) for each in _factors(test.args[1]))
            if -1 not in factors:
                found[positions[test.args[0]], test.predicate == "valid_range"] = factors
    read = [factors for (_, is_write), factors in found.items() if not is_write]
    return [
        Range(at, factors, is_write, factors in read, contract.params[at][1].base == "wchar")
        for (at, is_write), factors in found.items()
    ]


@lru_cache(_CONTRACTS_KEPT)
def positions_of(contract: c.Contract, predicate: str) -> list[int]:
    """Of the parameters that it requires to be that."""
    wanted = [test.args[0] for test in _required(contract) if test.predicate == predicate]
    return [n for n, (name, _) in enumerate(contract.params) if c.Name(name) in wanted]


def _factors(size: c.Term) -> list[c.Term]:
    return [size.left, size.right] if isinstance(size, c.Arithmetic) and size.op == "*" else [size]


def _required(contract: c.Contract) -> Iterator[c.Test]:
    statements = [*contract.before, *(s for case in contract.cases for s in case.statements)]
    formulas = [
        s.formula for s in statements if isinstance(s, c.Condition) and s.kind == "requires"
    ]
    for formula in formulas:
        if isinstance(formula, c.And | c.Or):
            formulas += formula.operands
        elif isinstance(formula, c.Test):
            yield formula
