"""The number that a string spells."""

from __future__ import annotations

import re

from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.analysis.semantics import strings
from gate.analysis.values import Ptr
from gate.domains import segments
from gate.domains.characters import BLANKS, DIGITS, mask_of
from gate.domains.linear import Lin, Origin, Role

_MINUS = mask_of(b"-")
_OF_A_REAL = DIGITS | mask_of(b"-.e")
_DECIMAL = re.compile(r"\s*[-+]?\d{1,30}", re.ASCII)


def spell(state: State, number: Lin, source: Ptr, length: Lin, unit: int, radix: Lin) -> None:
    """Bound the number by the string's length and characters, as far as it fits its type."""
    facts, symbol = state.facts, number.symbol
    if symbol is None or source.obj is None:
        return
    seen = strings.contents(state, source, length, unit)
    origin = max(seen.origin, length.origin)
    symbol.origin = origin or Origin.LOST
    symbol.role, symbol.numeral = Role.NONE, length.symbols
    if state.lost.intersection(length.symbols):
        symbol.origin = Origin.LOST
    base = radix.const if not radix.terms and 2 <= radix.const <= 36 else 36 if radix.terms else 16
    text = strings.text(state, source, length, unit)
    if text is not None and base == 10:
        match = _DECIMAL.match("".join([chr(value & 255) for value in text]))
        lo = hi = int(match[0]) if match else 0
    else:
        longest = min(facts.maximum(length), 64)
        first = segments.profile(
            facts, cells.settled(state, source.obj), source.offset, source.offset + unit, unit
        )
        signed = seen.mask & _MINUS and (first is None or first.mask & (_MINUS | BLANKS))
        lo, hi = 1 - base ** max(longest - 1, 0) if signed else 0, base**longest - 1
        if seen.mask and not seen.mask & ~DIGITS and base == 10 and longest == 1:
            hi = seen.mask.bit_length() - 1 - ord("0")
    if symbol.lo <= lo and hi <= symbol.hi:
        facts.assume_between(number, lo, hi)
    elif lo >= 0 and symbol.hi >= 1 << 62:  # the long forms saturate
        facts.assume(number)


def spell_real(state: State, number: Lin, source: Ptr, length: Lin, unit: int) -> None:
    """A floating number is as free as its text, if nothing limits that."""
    seen, symbol = strings.contents(state, source, length, unit), number.symbol
    is_any_text = not _OF_A_REAL & ~seen.free and state.facts.maximum(length) >= len("-1e308")
    if symbol is not None and is_any_text and state.lost.isdisjoint(length.symbols):
        symbol.origin, symbol.role = max(seen.origin, length.origin), Role.NONE
