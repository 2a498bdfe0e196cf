"""Machine integers as linear expressions.

A result that may wrap is `exact + 2**bits * k`, with a symbol `k` for the number of wraps. It
stays linear, and a later guard that rules the wrap out sets `k` to 0.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from gate.analysis import reals
from gate.analysis.memory.state import State
from gate.domains.characters import ANY, SIGNED, UNSIGNED, Character, members
from gate.domains.facts import Facts
from gate.domains.linear import HUGE, Lin, Origin, Role, constant, of, unwrapped
from gate.ir.nodes import Type


@cache
def type_range(kind: Type) -> tuple[int, int]:
    if kind.kind == "bool":
        return 0, 1
    if kind.kind == "float":
        return -reals.limit(kind.size), reals.limit(kind.size)
    if kind.kind == "opaque":
        return -(1 << 63), (1 << 64) - 1
    bits = 8 * min(max(kind.size, 1), 16)
    return (-(1 << bits - 1), (1 << bits - 1) - 1) if kind.signed else (0, (1 << bits) - 1)


def opaque(state: State, lo: int, hi: int, *operands: Lin) -> Lin:
    """The result of an operation that is not modelled."""
    symbol = state.fresh.symbols.defined(("opaque", lo, hi, state.stack.place, *operands), lo, hi)
    symbol.role, symbol.origin = Role.OPAQUE, Origin.LOST
    return of(symbol)


def fit(state: State, value: Lin, kind: Type, cast: bool = True) -> Lin:
    """Convert an exact value to an integer type."""
    lo, hi = type_range(kind)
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
    wraps = facts.symbols.defined(("wrap", value, lo, hi), -HUGE, HUGE, Role.WRAP)
    wraps.place = wraps.place or state.stack.place
    facts.assume_between(of(wraps), first, last)
    result = value + of(wraps).times(modulus)
    facts.assume_between(result, lo, hi)
    return result


def _stays_below(value: Lin, kind: Type, cast: bool) -> bool:
    """Sums and products of sizes are taken not to wrap upwards, unless data is a part of them."""
    if cast or kind.size < 4:
        return False
    chosen = (s for s, _ in value[0] if s.origin == Origin.INPUT or s.is_data)
    return all(symbol.role == Role.COUNTER for symbol in chosen)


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
