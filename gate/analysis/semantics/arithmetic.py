"""C's operators on numbers, and the checks for overflow and division by zero."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from gate.analysis import reals
from gate.analysis.memory.integers import fit, opaque, tabulate, type_range
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import Fault, Obligation, Rule
from gate.domains.facts import Facts
from gate.domains.linear import HUGE, ZERO, Lin, Origin, Role, constant, of, unwrapped
from gate.domains.path import Kind
from gate.ir.nodes import Type


def _truncated(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _shifted(value: int, count: int) -> int:
    return value << min(max(count, 0), 127)


EXACT: dict[str, Callable[[int, int], int]] = {
    "/": _truncated,
    "%": lambda a, b: a - b * _truncated(a, b),
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    ">>": lambda a, b: a >> min(max(b, 0), 128),
}


def binary(state: State, op: str, a: Lin, b: Lin, kind: Type) -> Lin:
    facts = state.facts
    if kind.kind == "float":
        return reals.result(facts, reals.Operation(op, kind.size, kind.size), a, b)
    if op in "+-*":
        return _ring(state, op, a, b, kind)
    a, b = facts.simplify(a), facts.simplify(b)
    if op == "<<" and not a[0] and (table := tabulate(facts, b, partial(_shifted, a[1]))):
        return fit(state, table, kind, cast=False)
    if op == "<<":
        return fit(state, product(facts, a, _power(state, b)), kind, cast=False)
    if op in "/%" and not _check_divisor(state, b):
        return opaque(state, *type_range(kind), a, b)
    if not b[0]:
        if not a[0]:
            return constant(EXACT[op](a[1], b[1]))
        if table := tabulate(facts, a, lambda x: EXACT[op](x, b[1])):
            return table
    if op in "/%":
        return divide(facts, a, b) if op == "/" else remainder(facts, a, b)
    if op == ">>":
        if b[0]:
            lo, hi = facts.interval(a)
            return _below(state, opaque(state, min(lo, 0), max(hi, 0), a, b), a)
        return _floor(facts, a, 1 << min(max(b[1], 0), 128))
    return _bitwise(state, op, *((b, a) if not a[0] else (a, b)), kind)


def _ring(state: State, op: str, a: Lin, b: Lin, kind: Type) -> Lin:
    facts = state.facts
    lo, hi = type_range(kind)
    if not kind.signed:
        a, b = unwrapped(a, hi + 1), unwrapped(b, hi + 1)
    exact = a + b if op == "+" else a - b if op == "-" else product(facts, a, b)
    if not kind.signed or kind.kind == "opaque":
        return fit(state, exact, kind, cast=False)
    return checked(state, exact, lo, hi)


def checked(state: State, exact: Lin, lo: int, hi: int) -> Lin:
    """The result of signed arithmetic, which must not overflow."""
    facts = state.facts
    least, most = facts.interval(exact)
    if lo <= least and most <= hi:
        state.passed(Rule.INTEGER_OVERFLOW)
        return exact
    open_sides = [fact for fact in (-exact + hi, exact - lo) if not facts.proves(fact)]
    for fact in open_sides:
        detail = f"{(hi + 1).bit_length()}-bit"
        state.owe(
            Obligation(Rule.INTEGER_OVERFLOW, Fault.OVERFLOW, fact, amount=exact, detail=detail)
        )
    if not open_sides:
        state.passed(Rule.INTEGER_OVERFLOW)
    elif most < lo or least > hi:
        return opaque(state, lo, hi, exact)
    elif len(exact[0]) == 1:
        facts.assume(open_sides[0], Kind.CHECKED)
        facts.assume(open_sides[-1], Kind.CHECKED)
    return exact


def _check_divisor(state: State, divisor: Lin) -> bool:
    """Whether the division can succeed."""
    facts = state.facts
    if divisor[0] or not divisor[1]:
        if facts.nonzero(divisor):
            state.passed(Rule.DIVISION_BY_ZERO)
            return True
        state.owe(Obligation(Rule.DIVISION_BY_ZERO, Fault.ZERO, divisor))
        if facts.equal(divisor, ZERO):
            return False
        facts.assume_nonzero(divisor)
    return True


def converted(state: State, value: Lin, source: Type, kind: Type) -> Lin:
    """To or from a floating type. An integer that cannot hold the value may be any."""
    sizes = [each.size if each.kind == "float" else 0 for each in (source, kind)]
    lo, hi = type_range(kind)
    if "opaque" in (source.kind, kind.kind) or "pointer" in (source.kind, kind.kind):
        return opaque(state, lo, hi, value)
    if 0 < sizes[0] <= sizes[1]:
        return value
    result = reals.result(state.facts, reals.Operation("convert", *sizes), value)
    least, most = state.facts.interval(result)
    if most < lo or hi < least:
        return opaque(state, lo, hi, value)
    if least < lo or hi < most:
        state.facts.assume_between(result, lo, hi)
    return result


def product(facts: Facts, a: Lin, b: Lin) -> Lin:
    if a[0] and b[0]:
        a, b = facts.simplify(a), facts.simplify(b)
    if not a[0] or not b[0]:
        return a.times(b[1]) if not b[0] else b.times(a[1])
    if len(a[0]) == len(b[0]) == 1 and (a.symbol is None or b.symbol is None):
        (x, c), (y, d) = a[0][0], b[0][0]
        cross = product(facts, of(x), of(y)).times(c * d)
        return cross + of(x).times(c * b[1]) + of(y).times(d * a[1]) + a[1] * b[1]
    a, b = sorted((a, b))
    result = of(facts.symbols.defined(("*", a, b), -HUGE, HUGE))
    ranges = [(facts.minimum(x), facts.maximum(x)) for x in (a, b)]
    corners = [x * y for x in ranges[0] for y in ranges[1]]
    facts.assume_between(result, min(corners), max(corners))
    (a_lo, a_hi), (b_lo, b_hi) = ranges
    if a_lo >= 0 and b_lo >= 0:
        for factor, low, high in ((a, b_lo, b_hi), (b, a_lo, a_hi)):
            if low:
                facts.assume(result - factor.times(low))
            if high < 1 << 16:
                facts.assume(factor.times(high) - result)
        _compare_products(facts, result, a, b)
    return result


def _compare_products(facts: Facts, result: Lin, a: Lin, b: Lin) -> None:
    """Relate it to earlier products and quotients with a common factor that is not negative."""
    for symbol in [s for s in facts.bounds if s.definition and s.definition[0] in ("*", "/")]:
        op, x, y = symbol.definition
        for common, own in ((a, b), (b, a)):
            if op == "/" and y == common and facts.at_most(own, of(symbol)) and facts.proves(x):
                facts.assume(x - result)
            elif op == "*" and common in (x, y) and of(symbol) != result:
                other = y if x == common else x
                for sign in (1, -1):
                    gap = facts.minimum((other - own) * sign, 1)
                    if gap >= 0:
                        facts.assume((of(symbol) - result) * sign - common.times(min(gap, 1)))


def _power(state: State, count: Lin) -> Lin:
    lo, hi = (min(max(x, 0), 127) for x in state.facts.interval(count))
    return constant(1 << lo) if lo == hi else opaque(state, 1 << lo, 1 << hi, count)


def _defined(facts: Facts, definition: tuple[Any, ...], lo: int, hi: int) -> Lin:
    if lo == hi:
        return constant(lo)
    result = of(facts.symbols.defined(definition, -HUGE, HUGE))
    facts.assume_between(result, lo, hi)
    return result


def _floor(facts: Facts, a: Lin, divisor: int) -> Lin:
    if (exact := a.divided(divisor)) is not None:
        return exact
    lo, hi = facts.minimum(a) // divisor, facts.maximum(a) // divisor
    result = _defined(facts, ("floor", a, divisor), lo, hi)
    facts.assume_between(a - result.times(divisor), 0, divisor - 1)
    return result


def divide(facts: Facts, a: Lin, b: Lin) -> Lin:
    """C's division, which truncates."""
    if not b[0] and b[1] > 0:
        if (exact := a.divided(b[1])) is not None:
            return exact
        if facts.proves(a):
            return _floor(facts, a, b[1])
        lo, hi = (_truncated(x, b[1]) for x in (facts.minimum(a), facts.maximum(a)))
        result = _defined(facts, ("/", a, b), lo, hi)
        facts.assume_between(a - result.times(b[1]), 1 - b[1], b[1] - 1)
        return result
    most = max(map(abs, facts.interval(a)))
    if not (facts.proves(a) and facts.proves(b)):
        return _defined(facts, ("/", a, b), -most, most)
    lo = facts.minimum(a) // max(facts.maximum(b), 1)
    result = _defined(facts, ("/", a, b), lo, most // max(facts.minimum(b), 1))
    facts.assume(a - result)
    return result


def remainder(facts: Facts, a: Lin, b: Lin) -> Lin:
    positive = facts.proves(a)
    if positive and facts.proves(b - a - 1):
        return a
    most = max(max(map(abs, facts.interval(b))) - 1, 0)
    result = _defined(facts, ("%", a, b), 0 if positive else -most, most)
    if b[0] and facts.proves(b):
        facts.assume(b - result - 1)
    if positive:
        facts.assume(a - result)
        if not b[0] and b[1] > 0 and facts.interval(a)[1] <= 1 << 40:
            facts.assume_zero(a - _floor(facts, a, b[1]).times(b[1]) - result)
    return result


def _below(state: State, result: Lin, *bounds: Lin) -> Lin:
    for bound in bounds:
        if bound[0] and state.facts.proves(bound):
            state.facts.assume(bound - result)
    return result


def _bitwise(state: State, op: str, a: Lin, b: Lin, kind: Type) -> Lin:
    """If one operand is constant, it is `b`."""
    facts = state.facts
    lo, hi = type_range(kind)
    (a_lo, a_hi), (b_lo, b_hi) = facts.interval(a), facts.interval(b)
    if op == "&":
        if not b[0] and b[1] >= 0 and not b[1] & b[1] + 1:
            if a_lo >= 0 and a_hi <= b[1]:
                return a
            low = _defined(facts, ("mod", unwrapped(a, b[1] + 1), 0, b[1]), 0, b[1])
            return _below(state, low, a) if a_hi <= 1 << 40 else low
        cleared = (~b[1] if kind.signed else hi - b[1]) + 1
        if not b[0] and 0 < cleared <= 1 << 16 and not cleared & cleared - 1:
            return _floor(facts, a, cleared).times(cleared)
        tops = [top for bottom, top in ((a_lo, a_hi), (b_lo, b_hi)) if bottom >= 0]
        result = _bits(state, op, a, b, 0 if tops else lo, min(tops, default=hi))
        return _below(state, result, a, b) if b[0] else result
    for high, bottom, top in ((a, b_lo, b_hi), (b, a_lo, a_hi)):
        if bottom >= 0 and high.divided(1 << top.bit_length()) is not None:
            return a + b
    if a_lo < 0 or b_lo < 0:
        return _bits(state, op, a, b, lo, hi)
    top = min((1 << max(a_hi, b_hi).bit_length()) - 1, a_hi + b_hi)
    return _bits(state, op, a, b, max(a_lo, b_lo) if op == "|" else 0, top)


def _bits(state: State, op: str, a: Lin, b: Lin, lo: int, hi: int) -> Lin:
    """A bit operation that only its bounds describe. A test of one flag tells little of a word."""
    result = _defined(state.facts, (op, a, b), lo, hi)
    if symbol := result.symbol:
        if max(a.level, b.level) == Origin.INPUT:
            symbol.role = Role.OPAQUE
        elif b[0] or a.level <= Origin.TEXT:
            symbol.role, symbol.origin = Role.OPAQUE, Origin.LOST
        else:
            symbol.origin = max(symbol.origin, Origin.UNKNOWN)
    return result
