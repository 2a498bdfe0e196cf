"""`ntohs` and its like. Whoever can choose any argument can choose any result.

length = ntohs(header->length);     as much data as the field is
"""

from __future__ import annotations

import re

from gate.analysis.memory.integers import type_range
from gate.analysis.memory.state import State
from gate.analysis.values import Value
from gate.domains.linear import Lin, Origin, of
from gate.ir.nodes import Call

_SWAP = re.compile(r"(?:ntoh|hton)[sl]|(?:hto[bl]e|__(?:builtin_bswap|bswap_))\d+|[bl]e\d+toh")


def is_swap(name: str) -> bool:
    return bool(_SWAP.fullmatch(name))


def swapped(state: State, args: list[Value], site: Call) -> Value | None:
    """The same argument gives the same result. What was tested of it says nothing of that."""
    value = args[0] if args else None
    if not isinstance(value, Lin) or site.dest is None:
        return None
    lo, hi = type_range(site.dest.type)
    symbol = state.fresh.symbols.defined(("opaque", "swapped", lo, hi, value), lo, hi)
    is_free = state.facts.interval(value) == (lo, hi) and state.lost.isdisjoint(value.symbols)
    if not is_free:
        symbol.origin = max(symbol.origin, Origin.UNKNOWN)
    return of(symbol)
