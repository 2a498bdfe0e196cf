"""A floating value as an integer: its *ordinal*, the number of doubles between it and 0.

Ordinals have the order and the sign of their values, so comparisons need nothing more.
"""

from __future__ import annotations

import math
import struct
import sys

_DOUBLE, _SINGLE = struct.Struct("d"), struct.Struct("f")
_DOUBLE_BITS, _SINGLE_BITS = struct.Struct("q"), struct.Struct("i")
_SINGLE_MAX: float = _SINGLE.unpack(_SINGLE_BITS.pack(0x7F7FFFFF))[0]


def ordinal(number: float) -> int:
    steps: int = _DOUBLE_BITS.unpack(_DOUBLE.pack(abs(number)))[0]
    return -steps if number < 0 else steps


INFINITY = ordinal(math.inf)


def real(steps: int) -> float:
    number: float = _DOUBLE.unpack(_DOUBLE_BITS.pack(min(abs(steps), INFINITY)))[0]
    return -number if steps < 0 else number


def greatest(size: int) -> float:
    """The greatest finite value of the type with that many bytes, as far as a double reaches."""
    return _SINGLE_MAX if size <= _SINGLE.size else sys.float_info.max


def rounded(number: float, size: int) -> float:
    """To the nearest value of that type."""
    if size > _SINGLE.size:
        return number
    if abs(number) > _SINGLE_MAX:
        return math.copysign(math.inf, number)
    return float(_SINGLE.unpack(_SINGLE.pack(number))[0])


def at_most(number: float, size: int) -> float:
    """The greatest value of that type which is not above the number."""
    nearest = rounded(number, size)
    if nearest <= number or math.isinf(nearest):
        return nearest
    bits = _SINGLE_BITS.unpack(_SINGLE.pack(abs(nearest)))[0]
    magnitude: float = _SINGLE.unpack(_SINGLE_BITS.pack(bits - 1 if nearest > 0 else bits + 1))[0]
    return magnitude if nearest > 0 else -magnitude
