"""Floating values at a call. A contract speaks of whole numbers, and libc's rounding is exact."""

from __future__ import annotations

import math
import re

from gate.analysis import reals
from gate.analysis.memory.integers import opaque, type_range
from gate.analysis.memory.state import State
from gate.analysis.semantics import arithmetic
from gate.analysis.values import Value
from gate.domains.linear import HUGE, Lin, Origin, constant
from gate.ir import floats
from gate.ir.nodes import Call, Type

_FUNCTION = re.compile(r"l{0,2}(round|rint|floor|ceil|trunc|nearbyint|fabs|sqrt|fmin|fmax)f?")
_PLAIN = 1 << 53  # a double holds every whole number up to it


def is_exact(name: str, site: Call) -> bool:
    match = _FUNCTION.fullmatch(name)
    count = 2 if match and match[1] in ("fmin", "fmax") else 1
    return bool(match and site.dest) and [arg.type.kind for arg in site.args] == ["float"] * count


def exact(state: State, name: str, args: list[Value], site: Call) -> Value:
    match, kind = _FUNCTION.fullmatch(name), site.args[0].type
    assert match and site.dest
    operands = [arg for arg in args if isinstance(arg, Lin)]
    value = reals.result(state.facts, reals.Operation(match[1], kind.size, kind.size), *operands)
    return arithmetic.converted(state, value, kind, site.dest.type)


def as_whole(state: State, value: Lin) -> Lin:
    """An argument, as a contract sees it. A constant is rounded away from 0."""
    low, high = (min(max(end, -HUGE), HUGE) for end in reals.ends(state.facts, value))
    if low == high:
        return constant(math.floor(low) if low < 0 else math.ceil(high))
    return opaque(state, math.floor(low), math.ceil(high), value)


def from_whole(state: State, value: Lin, kind: Type) -> Lin:
    """A result that a contract has described. It is less than 1 from that number."""
    lo, hi = state.facts.interval(value)
    if lo == hi:
        return constant(floats.ordinal(floats.rounded(lo, kind.size)))
    if max(-lo, hi) > _PLAIN:
        is_free = value.symbol is not None and (lo, hi) == type_range(kind)
        return value if is_free else state.fresh.unknown(*type_range(kind), Origin.LOST)
    return opaque(state, floats.ordinal(lo - 1) + 1, floats.ordinal(hi + 1) - 1, value)
