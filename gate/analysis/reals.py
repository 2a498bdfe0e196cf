"""Intervals through floating-point arithmetic. A floating value is held as its ordinal.

    if (x >= 0 && x <= 100) bar[(int)(x / 10)]++;     x in [0, 100], so the index is in [0, 10]

Rounding keeps order, so an operation on the ends of an interval gives the ends of the result.
With one variable those ends can be reached, and the result keeps that variable's origin.
Values are taken to be finite.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from gate.domains.facts import Facts
from gate.domains.linear import Lin, Origin, Role, constant, of
from gate.ir import floats

DOUBLE = 8  # bytes; a wider type is not followed
_FAR = 1 << 128  # beyond every integer type


def _whole(function: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: float(function(x)) if math.isfinite(x) else x


def _half_away(x: float) -> int:
    whole = math.trunc(x)
    return whole + (x - whole >= 0.5) - (x - whole <= -0.5)


FUNCTIONS: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "fmin": min, "fmax": max, "fabs": abs, "sqrt": lambda x: math.sqrt(max(x, 0)),
    "floor": _whole(math.floor), "ceil": _whole(math.ceil), "trunc": _whole(math.trunc),
    "round": _whole(_half_away), "rint": _whole(round), "nearbyint": _whole(round),
    "convert": float,
}  # fmt: skip


class Operation(NamedTuple):
    """The sizes are those of floating types, in bytes, and 0 for an integer."""

    name: str
    operand_size: int
    result_size: int


def limit(size: int) -> int:
    """The greatest ordinal of a type. It stands for infinity, so that tests for that stay open."""
    return floats.ordinal(floats.greatest(size)) + 1


def ends(facts: Facts, value: Lin, size: int = DOUBLE) -> tuple[float, float]:
    narrow(facts, value)
    return _ends(facts, value, size)


def _ends(facts: Facts, value: Lin, size: int) -> tuple[float, float]:
    lo, hi = facts.minimum(value), facts.maximum(value)
    if not size:
        return float(lo), float(hi)
    most = floats.greatest(size)
    low, high = (min(max(floats.real(end), -most), most) for end in (lo, hi))
    return -floats.at_most(-low, size), floats.at_most(high, size)


def result(facts: Facts, operation: Operation, *operands: Lin) -> Lin:
    for operand in operands:
        narrow(facts, operand)
    lo, hi = _bounds(facts, operation, operands)
    if lo == hi:
        return constant(lo)
    top = limit(operation.result_size) if operation.result_size else _FAR
    symbol = facts.symbols.defined(("opaque", operation, *operands), -top, top, Role.ROUNDED)
    if sum(len(operand.terms) for operand in operands) != 1 or _is_too_wide(operation):
        symbol.role, symbol.origin = Role.OPAQUE, Origin.LOST
    facts.assume_between(of(symbol), lo, hi)
    return of(symbol)


def narrow(facts: Facts, value: Lin) -> None:
    """Work its floating operations out again, since their operands may have been tested."""
    for symbol, _ in value.terms:
        if symbol.role == Role.ROUNDED:
            _, operation, *operands = symbol.definition
            result(facts, operation, *operands)


def _is_too_wide(operation: Operation) -> bool:
    return max(operation.operand_size, operation.result_size) > DOUBLE


def _bounds(facts: Facts, operation: Operation, operands: tuple[Lin, ...]) -> tuple[int, int]:
    name, operand_size, size = operation
    top = limit(size) if size else _FAR
    ranges = [_ends(facts, operand, operand_size) for operand in operands]
    has_zero = ranges[-1][0] <= 0 <= ranges[-1][1]
    if _is_too_wide(operation) or (name == "/" and has_zero):
        return -top, top
    results = [FUNCTIONS[name](*corner) for corner in product(*ranges)]
    if name == "fabs" and has_zero:
        results.append(0.0)
    steps = [floats.ordinal(floats.rounded(x, size)) if size else int(x) for x in results]
    return min(max(min(steps), -top), top), max(min(max(steps), top), -top)
