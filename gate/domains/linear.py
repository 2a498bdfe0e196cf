"""Linear expressions over immutable symbols.

Every number of the analysed program is such an expression, so `a + b + 1 - (a + b)` is 1 by
cancellation alone. A symbol never changes its value: an assignment makes a new expression.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum, IntEnum, auto
from itertools import count
from math import gcd
from operator import itemgetter
from typing import Any, NamedTuple

HUGE = 1 << 130  # beyond every machine integer


class Origin(IntEnum):
    """Who chooses a value. The later the origin, the less a failure that needs it shows."""

    CONST = 0
    INPUT = 1  # arguments, the environment, files, sockets
    TEXT = 2  # a string that the caller passes: any valid one may come
    PARAM = 3
    UNKNOWN = 4  # code or memory that is not modelled
    LOST = 5  # a fact about it may have been dropped


class Role(Enum):
    """What a symbol stands for, where that bears on its origin or on evidence."""

    NONE = auto()
    ARGUMENT = auto()  # a number that is a parameter
    LENGTH = auto()  # of a string
    EXTENT = auto()  # the length of a counted buffer
    WIDTH = auto()  # of a printed number
    SIZE = auto()  # of a block that a loop replaces
    PRINTED = auto()  # the result of snprintf
    WRAP = auto()  # how often a sum wrapped around
    ROUNDED = auto()  # a floating operation on one value, which keeps or reverses its order
    OPAQUE = auto()  # the result of an operation that is not modelled
    CHOICE = auto()  # which of two merged paths was taken
    MERGED = auto()  # a value that differs between merged paths
    COUNTER = auto()  # a value that a loop changes
    GIVEN = auto()  # whether a pointer from outside is NULL
    ALLOCATION = auto()  # whether an allocation succeeded
    LOCAL = auto()  # a contract's local, whose meaning is not yet known
    POSITION = auto()  # where a search stopped
    STATUS = auto()  # what the system returned


class Sym(int):
    """An unknown integer in `[lo, hi]`. Its value as an `int` is its order of creation."""

    lo: int
    hi: int
    origin: Origin
    name: str
    age: int  # when its value was fixed, which is before its creation for a lazily read input
    control: Origin = Origin.CONST  # of the decisions that chose between its values
    role: Role = Role.NONE
    deps: tuple[Sym, ...] = ()  # what it was computed from
    definition: tuple[Any, ...] = ()  # an operator and operands, for the exact solver
    character: Any = None  # a `characters.Character`, if it is one or is computed from one
    first: Any = None  # for a loop's symbol, its value on entry
    assumed = False  # a loop's symbol that is bounded only because a failed check was assumed
    tallies: tuple[Sym, ...] | None = None  # a loop's uneven count: the lengths of what it read
    internal = False  # a string's length, or a floating value, that no outside caller chooses
    is_whole_length = False  # of a string as it came from outside, and not of a part or a copy
    is_foreign = False  # such a length, of text from unknown code that a trial takes for any
    is_capacity = False  # of a buffer that the caller gives to be filled
    is_result = False  # of a call that was not followed
    is_data = False  # read from a counted buffer
    read_from: Any = None  # the object whose raw bytes it was read from
    numeral: tuple[Sym, ...] = ()  # a number that was read from text: those of the text's length
    within: Any = None  # a position in a counted buffer: the count that its readers keep it under
    measured: Any = None  # a string's length: the object in which it was first measured
    filled: Any = None  # a call's result: the buffer and the size that the call was given
    holder: Any = None  # the object whose address it is
    place: Any = None  # where it came from

    @property
    def level(self) -> Origin:
        return self.origin if self.origin > self.control else self.control

    def __repr__(self) -> str:
        return self.name or f"t{int(self)}"


Terms = tuple[tuple[Sym, int], ...]
_new, _WRAP = tuple.__new__, Role.WRAP
_SYMBOL, _COEFFICIENT = itemgetter(0), itemgetter(1)


class Lin(NamedTuple):
    """`sum(coefficient * symbol) + const`, with the symbols in order. As a fact, it is `>= 0`."""

    terms: Terms
    const: int

    def __add__(self, other: Lin | int) -> Lin:  # type: ignore[override]
        if isinstance(other, int):
            return _new(Lin, (self[0], self[1] + other))
        terms = combined(self[0], other[0], 1) if other[0] else self[0]
        return _new(Lin, (terms, self[1] + other[1]))

    def __sub__(self, other: Lin | int) -> Lin:
        if isinstance(other, int):
            return _new(Lin, (self[0], self[1] - other))
        terms = combined(self[0], other[0], -1) if other[0] else self[0]
        return _new(Lin, (terms, self[1] - other[1]))

    def __mul__(self, factor: int) -> Lin:  # type: ignore[override]
        if factor == 1:
            return self
        if factor == 0:
            return ZERO
        return _new(Lin, (tuple([(s, c * factor) for s, c in self[0]]), self[1] * factor))

    def times(self, factor: int) -> Lin:
        """For a factor of any size. mypyc takes `*` for a tuple's, which wants a machine word."""
        return self * factor

    def __neg__(self) -> Lin:
        return _new(Lin, (negated(self[0]), -self[1]))

    @property
    def symbols(self) -> tuple[Sym, ...]:
        return tuple(map(_SYMBOL, self[0]))

    @property
    def symbol(self) -> Sym | None:
        """The symbol, if the expression is nothing else."""
        terms = self[0]
        return terms[0][0] if len(terms) == 1 and terms[0][1] == 1 and not self[1] else None

    @property
    def level(self) -> Origin:
        return max([s.level for s, _ in self[0]], default=Origin.CONST)

    @property
    def origin(self) -> Origin:
        return max([s.origin for s, _ in self[0]], default=Origin.CONST)

    @property
    def stride(self) -> int:
        return gcd(*map(_COEFFICIENT, self[0]))

    def divided(self, divisor: int) -> Lin | None:
        """The exact quotient, if every part is a multiple of the divisor."""
        if self[1] % divisor or self.stride % divisor:
            return None
        return Lin(tuple([(s, c // divisor) for s, c in self[0]]), self[1] // divisor)

    def reduced(self) -> Lin:
        """The same fact about integers, with coprime coefficients."""
        if not self[0] or self[0][0][1] in (1, -1) or (step := self.stride) == 1:
            return self
        return Lin(tuple([(s, c // step) for s, c in self[0]]), self[1] // step)

    def substitute(self, values: Mapping[Sym, Lin]) -> Lin:
        total: dict[Sym, int] = {}
        const, changed = self[1], False
        for symbol, coefficient in self[0]:
            value = values.get(symbol)
            if value is None:
                total[symbol] = total.get(symbol, 0) + coefficient
                continue
            const, changed = const + value[1] * coefficient, True
            for inner, times in value[0]:
                total[inner] = total.get(inner, 0) + times * coefficient
        return _new(Lin, (_ordered(total), const)) if changed else self

    def __repr__(self) -> str:
        parts = [
            (c < 0, repr(s) if abs(c) == 1 else f"{abs(c)} * {s!r}")
            for s, c in sorted(self.terms, key=lambda term: term[1] < 0)
        ]
        if self.const or not parts:
            first = self.const > 0 and all(negative for negative, _ in parts)
            parts.insert(0 if first else len(parts), (self.const < 0, str(abs(self.const))))
        text = "".join(f" {'-' if negative else '+'} {part}" for negative, part in parts)
        return text[3:] if text[1] == "+" else "-" + text[3:]


def negated(terms: Terms) -> Terms:
    if len(terms) == 1:
        return ((terms[0][0], -terms[0][1]),)
    return tuple([(s, -c) for s, c in terms])


def combined(left: Terms, right: Terms, sign: int) -> Terms:
    """`left + sign * right`. Symbols seldom interleave, and then nothing needs sorting."""
    if sign == -1:
        if left == right:
            return ()
        right = negated(right)
    if not left or right[0][0] > left[-1][0]:
        return left + right
    if right[-1][0] < left[0][0]:
        return right + left
    total = dict(left)
    for symbol, coefficient in right:
        total[symbol] = total.get(symbol, 0) + coefficient
    return _ordered(total)


def _ordered(total: dict[Sym, int]) -> Terms:
    if 0 in total.values():
        return tuple(sorted(filter(_COEFFICIENT, total.items()), key=_SYMBOL))
    return tuple(sorted(total.items(), key=_SYMBOL))


ZERO = Lin((), 0)
ONE = Lin((), 1)


def constant(value: int) -> Lin:
    return _new(Lin, ((), value))


def summed(coefficients: dict[Sym, int], const: int) -> Lin:
    return _new(Lin, (_ordered(coefficients), const))


def of(symbol: Sym) -> Lin:
    return _new(Lin, (((symbol, 1),), 0))


class Symbols:
    """Makes the symbols of one analysis."""

    def __init__(self) -> None:
        self._numbers = count(1)
        self._defined: dict[tuple[Any, ...], Sym] = {}

    def now(self) -> int:
        """A time that is later than every symbol made so far."""
        return next(self._numbers)

    def fresh(
        self, lo: int, hi: int, origin: Origin, name: str = "", role: Role = Role.NONE
    ) -> Sym:
        symbol = Sym(next(self._numbers))
        symbol.lo, symbol.hi, symbol.origin, symbol.name = lo, hi, origin, name
        symbol.age, symbol.role = int(symbol), role
        return symbol

    def derived(self, lo: int, hi: int, operands: Iterable[Lin], role: Role = Role.NONE) -> Sym:
        """A symbol that the operands decide."""
        symbol = self.fresh(lo, hi, Origin.CONST, role=role)
        symbol.deps = tuple([s for operand in operands for s, _ in operand.terms])
        for dep in symbol.deps:
            symbol.origin = max(symbol.origin, dep.origin)
            symbol.control = max(symbol.control, dep.control)
        return symbol

    def defined(self, definition: tuple[Any, ...], lo: int, hi: int, role: Role = Role.NONE) -> Sym:
        """The one symbol for an operator applied to operands."""
        symbol = self._defined.get(definition)
        if symbol is None:
            symbol = self.derived(lo, hi, [x for x in definition if isinstance(x, Lin)], role)
            symbol.definition = definition
            symbol.age = max([dep.age for dep in symbol.deps], default=0)
            self._defined[definition] = symbol
        elif symbol.role != Role.WIDTH:  # a loop's symbols learn their origin late
            for dep in symbol.deps:
                symbol.origin = max(symbol.origin, dep.origin)
                symbol.control = max(symbol.control, dep.control)
        return symbol


def unwrapped(value: Lin, modulus: int = 1) -> Lin:
    """The value without the wraps that are multiples of the modulus."""
    kept = [term for term in value[0] if term[0].role is not _WRAP or term[1] % modulus]
    return value if len(kept) == len(value[0]) else Lin(tuple(kept), value[1])


def sources(symbols: tuple[Sym, ...], depth: int = 4) -> list[Sym]:
    """These, and what they were computed from, each once."""
    found = dict.fromkeys(symbols)
    newest = list(found)
    for _ in range(depth):
        newest = list({dep: None for symbol in newest for dep in symbol.deps if dep not in found})
        if not newest:
            break
        found.update(dict.fromkeys(newest))
    return list(found)
