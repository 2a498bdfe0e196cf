"""Machine integers as linear expressions.

A result that may wrap is `exact + 2**bits * k`, with a symbol `k` for the number of wraps. It
stays linear, and a later guard that rules the wrap out sets `k` to 0.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from gate.analysis.log import Demand, failed, passed
from gate.analysis.state import State
from gate.domains.characters import ANY, SIGNED, UNSIGNED, Character, members
from gate.domains.facts import Facts
from gate.domains.linear import HUGE, ZERO, Lin, Origin, constant, of
from gate.ir.nodes import Type

FLOAT_MAX = HUGE >> 2  # stands for the greatest floating-point value


@cache
def limits(kind: Type) -> tuple[int, int]:
    if kind.kind == "bool":
        return 0, 1
    if kind.kind == "float":
        return -FLOAT_MAX, FLOAT_MAX
    if kind.kind == "opaque":
        return -(1 << 63), (1 << 64) - 1
    bits = 8 * min(max(kind.size, 1), 16)
    return (-(1 << bits - 1), (1 << bits - 1) - 1) if kind.signed else (0, (1 << bits) - 1)


def unwrapped(value: Lin, modulus: int = 1) -> Lin:
    """The value without the wraps that are multiples of the modulus."""
    if not any(s.role == "wrap" for s, _ in value[0]):
        return value
    return Lin(tuple([t for t in value[0] if t[0].role != "wrap" or t[1] % modulus]), value[1])


def opaque(state: State, lo: int, hi: int, *operands: Lin) -> Lin:
    """The result of an operation that is not modelled."""
    symbol = state.run.symbols.defined(("opaque", lo, hi, state.run.place, *operands), lo, hi)
    symbol.role, symbol.origin = "opaque", Origin.LOST
    return of(symbol)


def fit(state: State, value: Lin, kind: Type, cast: bool = True) -> Lin:
    """Convert an exact value to an integer type."""
    lo, hi = limits(kind)
    modulus = hi - lo + 1
    if not value[0]:
        return value if lo <= value[1] <= hi else constant((value[1] - lo) % modulus + lo)
    facts = state.facts
    least, most = facts.interval(value)
    if (lo <= least and most <= hi) or kind.kind == "opaque":
        return value
    if kind.size == 1 and (table := tabulate(facts, value, lambda x: (x - lo) % modulus + lo)):
        return table
    value = unwrapped(value, modulus)
    if abs(value[1]) > modulus // 2 and not cast:
        value = Lin(value[0], (value[1] + modulus // 2) % modulus - modulus // 2)
    least, most = facts.minimum(value, lo), -facts.minimum(-value, -hi)
    if most > hi and _stays_below(value, kind, cast):
        most = max(hi, least)
    first, last = -((most - lo) // modulus), -((least - lo) // modulus)
    if first >= last:
        return value + last * modulus
    if kind.size == 1 or (not cast and last - first > 2 and len(value[0]) > 2):
        symbol = facts.symbols.defined(("mod", value, lo, hi), lo, hi)
        if kind.size == 1 and symbol.character is None:
            Character(symbol, 1, None, ANY)
        return of(symbol)
    wraps = facts.symbols.defined(("wrap", value, lo, hi), -HUGE, HUGE, "wrap")
    wraps.place = wraps.place or state.run.place
    facts.assume_between(of(wraps), first, last)
    result = value + of(wraps) * modulus
    facts.assume_between(result, lo, hi)
    return result


def _stays_below(value: Lin, kind: Type, cast: bool) -> bool:
    """Sums and products of sizes are taken not to wrap upwards, unless input is a part of them."""
    if cast or kind.size < 4:
        return False
    return not any(s.origin == Origin.INPUT and s.role != "counter" for s, _ in value[0])


def tabulate(facts: Facts, value: Lin, function: Callable[[int], int]) -> Lin | None:
    """A function of a single character, exactly."""
    if len(value[0]) != 1:
        return None
    (symbol, coefficient), const = value[0][0], value[1]
    character = symbol.character
    if character is None or character.unit != 1:
        return None
    table = tuple([function(coefficient * x + const) for x in character.tables[symbol]])
    table = SIGNED if table == SIGNED else UNSIGNED if table == UNSIGNED else table
    possible = members(facts.masks.get(character, ANY))
    own = character.tables[symbol]
    if all(table[i] == table[possible[0]] for i in possible):
        return constant(table[possible[0]])
    shift: int = table[possible[0]] - own[possible[0]]
    if all(table[i] == own[i] + shift for i in possible):
        return of(symbol) + shift
    result = character.symbols.get(table)
    if result is None:
        definition = ("table", of(character.root), table)
        result = facts.symbols.defined(definition, min(table), max(table))
        result.name = character.root.name if table in (SIGNED, UNSIGNED) else ""
        character.attach(result, table)
    facts.bound(character)
    return of(result)


def _truncated(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


_EXACT: dict[str, Callable[[int, int], int]] = {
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
        return _floating(state, op, a, b)
    if op in "+-*":
        return _ring(state, op, a, b, kind)
    a, b = facts.simplify(a), facts.simplify(b)
    if op == "<<":
        return fit(state, product(facts, a, _power(state, b)), kind, cast=False)
    if op in "/%" and not _check_divisor(state, b):
        return opaque(state, *limits(kind), a, b)
    if not b[0]:
        if not a[0]:
            return constant(_EXACT[op](a[1], b[1]))
        if table := tabulate(facts, a, lambda x: _EXACT[op](x, b[1])):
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
    lo, hi = limits(kind)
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
        passed(state, "integer-overflow")
        return exact
    open_sides = [fact for fact in (-exact + hi, exact - lo) if not facts.proves(fact)]
    for fact in open_sides:
        detail = f"{(hi + 1).bit_length()}-bit"
        failed(state, Demand("integer-overflow", "overflow", fact, amount=exact, detail=detail))
    if not open_sides:
        passed(state, "integer-overflow")
    elif most < lo or least > hi:
        return opaque(state, lo, hi, exact)
    elif len(exact[0]) == 1:
        facts.assume(open_sides[0], "checked")
        facts.assume(open_sides[-1], "checked")
    return exact


def _check_divisor(state: State, divisor: Lin) -> bool:
    """Whether the division can succeed."""
    facts = state.facts
    if divisor[0] or not divisor[1]:
        if facts.nonzero(divisor):
            passed(state, "division-by-zero")
            return True
        failed(state, Demand("division-by-zero", "zero", divisor))
        if facts.equal(divisor, ZERO):
            return False
        facts.assume_nonzero(divisor)
    return True


def _floating(state: State, op: str, a: Lin, b: Lin) -> Lin:
    """Only a bound on the magnitude is kept."""
    sizes = [max(map(abs, state.facts.interval(x))) for x in (a, b)]
    if op == "/":
        most = sizes[0] if not b[0] and abs(b[1]) > 1 else FLOAT_MAX
    else:
        most = min(sizes[0] * sizes[1] if op == "*" else sum(sizes), FLOAT_MAX)
    return opaque(state, -most, most, a, b)


def product(facts: Facts, a: Lin, b: Lin) -> Lin:
    if a[0] and b[0]:
        a, b = facts.simplify(a), facts.simplify(b)
    if not a[0] or not b[0]:
        return a * b[1] if not b[0] else b * a[1]
    if len(a[0]) == len(b[0]) == 1 and (a.symbol is None or b.symbol is None):
        (x, c), (y, d) = a[0][0], b[0][0]
        cross = product(facts, of(x), of(y)) * (c * d)
        return cross + of(x) * (c * b[1]) + of(y) * (d * a[1]) + a[1] * b[1]
    a, b = sorted((a, b))
    result = of(facts.symbols.defined(("*", a, b), -HUGE, HUGE))
    ranges = [(facts.minimum(x), facts.maximum(x)) for x in (a, b)]
    corners = [x * y for x in ranges[0] for y in ranges[1]]
    facts.assume_between(result, min(corners), max(corners))
    (a_lo, a_hi), (b_lo, b_hi) = ranges
    if a_lo >= 0 and b_lo >= 0:
        for factor, low, high in ((a, b_lo, b_hi), (b, a_lo, a_hi)):
            if low:
                facts.assume(result - factor * low)
            if high < 1 << 16:
                facts.assume(factor * high - result)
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
                        facts.assume((of(symbol) - result) * sign - common * min(gap, 1))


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
    facts.assume_between(a - result * divisor, 0, divisor - 1)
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
        facts.assume_between(a - result * b[1], 1 - b[1], b[1] - 1)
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
            facts.assume_zero(a - _floor(facts, a, b[1]) * b[1] - result)
    return result


def _below(state: State, result: Lin, *bounds: Lin) -> Lin:
    for bound in bounds:
        if bound[0] and state.facts.proves(bound):
            state.facts.assume(bound - result)
    return result


def _bitwise(state: State, op: str, a: Lin, b: Lin, kind: Type) -> Lin:
    """If one operand is constant, it is `b`."""
    facts = state.facts
    lo, hi = limits(kind)
    (a_lo, a_hi), (b_lo, b_hi) = facts.interval(a), facts.interval(b)
    if op == "&":
        if not b[0] and b[1] >= 0 and not b[1] & b[1] + 1:
            if a_lo >= 0 and a_hi <= b[1]:
                return a
            low = _defined(facts, ("mod", unwrapped(a, b[1] + 1), 0, b[1]), 0, b[1])
            return _below(state, low, a) if a_hi <= 1 << 40 else low
        cleared = (~b[1] if kind.signed else hi - b[1]) + 1
        if not b[0] and 0 < cleared <= 1 << 16 and not cleared & cleared - 1:
            return _floor(facts, a, cleared) * cleared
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
            symbol.role = "opaque"
        elif b[0] or a.level <= Origin.TEXT:
            symbol.role, symbol.origin = "opaque", Origin.LOST
        else:
            symbol.origin = max(symbol.origin, Origin.UNKNOWN)
    return result
