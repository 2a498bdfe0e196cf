"""Sets of characters, as 256-bit masks.

For wide characters the bits below 128 are exact, and the rest stand together for all others.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from gate.domains.linear import Lin, Sym

NUL = 1
ANY = (1 << 256) - 1
NONZERO = ANY ^ NUL
ASCII = (1 << 128) - 1
HIGH = ANY ^ ASCII
UNSIGNED = tuple(range(256))
SIGNED = (*range(128), *range(-128, 0))


def mask_of(values: Iterable[int], unit: int = 1) -> int:
    mask = 0
    for value in set(values):
        mask |= 1 << (value & 255) if unit == 1 or 0 <= value < 128 else HIGH
    return mask


def mask_between(lo: int, hi: int, unit: int = 1) -> int:
    """The characters whose values, signed or not, may lie in the interval."""
    if hi < lo:
        return 0
    if unit > 1:
        inside = mask_between(max(lo, 0), min(hi, 127))
        return inside | HIGH if lo < 0 or hi > 127 else inside
    if hi - lo >= 255:
        return ANY
    span = ((1 << hi - lo + 1) - 1) << (lo & 255)
    return (span | span >> 256) & ANY


DIGITS = mask_between(ord("0"), ord("9"))
BLANKS = mask_of(b" \t\n\v\f\r")


@lru_cache(maxsize=4096)
def members(mask: int) -> tuple[int, ...]:
    return tuple(i for i in range(256) if mask >> i & 1)


@lru_cache(maxsize=1024)
def image(mask: int, table: tuple[int, ...], factor: int, shift: int, unit: int) -> int:
    """What `factor * table[c] + shift` may be as a character, for the `c` of a set."""
    return mask_of([factor * table[i] + shift for i in members(mask)], unit)


def runs(values: Iterable[int]) -> list[tuple[int, int]]:
    """The values as inclusive ranges."""
    found: list[tuple[int, int]] = []
    for value in sorted(set(values)):
        if found and found[-1][1] == value - 1:
            found[-1] = (found[-1][0], value)
        else:
            found.append((value, value))
    return found


def describe(mask: int) -> str:
    """A set in the notation of a regular expression."""
    if mask in (ANY, NONZERO):
        return "any" if mask == ANY else "not NUL"
    negated = mask.bit_count() > 128

    def show(value: int) -> str:
        return chr(value) if 32 <= value < 127 and chr(value) not in "\\]^-" else f"\\x{value:02x}"

    parts = [
        show(lo) if lo == hi else f"{show(lo)}-{show(hi)}"
        for lo, hi in runs(members(mask ^ ANY if negated else mask))
    ]
    return f"[{'^' if negated else ''}{''.join(parts)}]"


class Reading(NamedTuple):
    """Where a character was read, and the segments that described that memory then."""

    holder: Any
    offset: Lin
    segments: tuple[Any, ...]


class Character:
    """One unknown character. Each of its symbols is a function of it, given as a table.

    So a test of `table[(unsigned char)c] & 4` narrows `c`, and through it a string's length.
    """

    __slots__ = (
        "first",
        "free",
        "is_sought",
        "listed",
        "reading",
        "root",
        "symbols",
        "tables",
        "unit",
    )

    def __init__(self, root: Sym, unit: int, reading: Reading | None, free: int) -> None:
        self.root, self.unit, self.reading = root, unit, reading
        self.free = free  # the values that its origin may choose
        self.is_sought = False  # the program tests it for being NUL
        self.listed = False  # it was found among the characters of a constant string
        self.first = ANY  # the values that it could have when it was read
        self.tables: dict[Sym, tuple[int, ...]] = {}
        self.symbols: dict[tuple[int, ...], Sym] = {}
        self.attach(root, SIGNED if root.lo < 0 else UNSIGNED)

    def attach(self, symbol: Sym, table: tuple[int, ...]) -> None:
        symbol.character = self
        self.tables[symbol] = table
        self.symbols[table] = symbol

    def mask_where(self, symbol: Sym, lo: int, hi: int) -> int:
        """The characters for which the symbol lies in the interval."""
        if self.unit > 1:
            return mask_between(lo, hi, self.unit)
        table = self.tables[symbol]
        if table is SIGNED:
            return mask_between(max(lo, -128), min(hi, 127))
        if table is UNSIGNED:
            return mask_between(max(lo, 0), min(hi, 255))
        return sum([1 << i for i, value in enumerate(table) if lo <= value <= hi])

    def interval(self, symbol: Sym, mask: int) -> tuple[int, int]:
        """The symbol's least and greatest value over a set that is not empty."""
        table = self.tables[symbol]
        if self.unit > 1 and mask & HIGH:
            return symbol.lo, symbol.hi
        if table is UNSIGNED or (table is SIGNED and not mask & HIGH):
            return _lowest(mask), mask.bit_length() - 1
        if table is SIGNED:
            low = mask & ASCII
            top = low.bit_length() - 1 if low else mask.bit_length() - 257
            return _lowest(mask & HIGH) - 256, top
        values = [table[i] for i in members(mask)]
        return min(values), max(values)


def _lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1
