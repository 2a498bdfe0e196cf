"""What a printf format prints: the length and the characters of each piece."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gate.analysis import limits, reals
from gate.analysis.library import taint
from gate.analysis.limits import MAX_STRING
from gate.analysis.memory import cells
from gate.analysis.memory.integers import fit, type_range
from gate.analysis.memory.state import State
from gate.analysis.semantics import checks, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.semantics.expressions import as_pointer
from gate.analysis.values import Obj, Ptr, Value
from gate.domains import segments
from gate.domains.characters import DIGITS, NONZERO, mask_of
from gate.domains.linear import ZERO, Lin, Origin, Role, constant, of
from gate.domains.segments import NOTHING, Profile, Segment
from gate.ir.nodes import Platform, Type

_CONVERSION = re.compile(
    r"%(?P<position>\d+\$)?(?P<flags>[-+ #0'I]*)(?P<width>\*|\d*)(?:\.(?P<precision>\*|\d*))?"
    r"(?P<size>hh|ll|[hlqLjzZt]?)(?P<letter>.?)",
    re.DOTALL,
)
_BASES = {"d": 10, "i": 10, "u": 10, "o": 8, "x": 16, "X": 16, "b": 2, "B": 2}
_LETTERS = {"x": mask_of(b"abcdefx"), "X": mask_of(b"ABCDEFX")}
_FLOATING = DIGITS | mask_of(b"+-.,abcdefinpxABCDEFINPX")
_BLANK = mask_of(b" ")
_WIDEST_WHOLE = 4933  # digits before the point of a long double


class Piece(NamedTuple):
    length: Lin  # in characters
    profile: Profile
    parts: tuple[Segment, ...] = ()  # from offset 0, where more than the profile is known


Argument = tuple[Value, str]


def total(pieces: Sequence[Piece]) -> Lin:
    return sum([piece.length for piece in pieces], ZERO)


def integer_type(size: str, signed: bool, platform: Platform) -> Type:
    sizes = {"hh": 1, "h": 2, "": platform.int, "l": platform.long}
    return Type("int", sizes.get(size, platform.pointer if size in "zZt" else 8), signed)


def render(
    state: State, format_: Ptr, length: Lin, unit: int, args: Sequence[Argument] | None,
    use: Use | None,
) -> list[Piece]:  # fmt: skip
    """With a `use`, the format and the strings that it reads are checked."""
    text = strings.text(state, format_, length, unit)
    if use is not None:
        taint.check(state, format_, length, unit, taint.FORMAT, use)
    if text is None:
        seen = strings.contents(state, format_, length, unit)
        if not seen.mask & taint.FORMAT:
            return [Piece(length, seen)]
        is_given = seen.origin == Origin.TEXT
        return [_of_a_callers_format(state, format_) if is_given else _anything(state)]
    source = "".join([chr(min(value, 0x10FFFF)) for value in text])
    printer = _Printer(state, unit, None if re.search(r"%\d+\$", source) else args, use)
    pieces, at = [], 0
    for match in _CONVERSION.finditer(source):
        pieces += [_literal(text[at : match.start()], unit), printer.convert(match)]
        at = match.end()
    return [piece for piece in (*pieces, _literal(text[at:], unit)) if piece.length != ZERO]


def argument_kinds(text: Sequence[int]) -> list[str]:
    """What a format takes: a `number`, a whole `string`, or another `pointer`. Empty if unsure."""
    kinds = []
    for match in _CONVERSION.finditer("".join([chr(value & 255) for value in text])):
        letter = match["letter"]
        if not letter or letter not in "%diuoxXcfeEgGsp":
            return []
        kinds += ["number"] * [match["width"], match["precision"]].count("*")
        whole = letter == "s" and match["precision"] is None and not match["size"]
        kinds += ["string" if whole else "pointer" if letter in "sp" else "number"] * (
            letter != "%"
        )
    return kinds


def _literal(text: Sequence[int], unit: int) -> Piece:
    seen = Profile(mask_of(text, unit), 0, Origin.CONST)
    return Piece(constant(len(text)), seen, tuple(segments.literal(ZERO, text, unit)))


def _anything(state: State) -> Piece:
    length = state.fresh.unknown(0, MAX_STRING, Origin.LOST, role=Role.LENGTH)
    return Piece(length, Profile(NONZERO, NONZERO, Origin.LOST))


def _of_a_callers_format(state: State, format_: Ptr) -> Piece:
    """It may print any amount, unless a static function's callers rule that out.

    A second print may be tied to the first, as when that has measured the output.
    """
    piece, place = _anything(state), state.stack.place
    if state.journal.formats.setdefault(format_.obj, place) == place:
        length, is_trial = piece.length.symbols[0], state.answers.is_trial
        length.origin = Origin.TEXT if is_trial else Origin.UNKNOWN
        length.is_whole_length = True
        length.is_foreign = is_trial and not state.stack.root.static
    return piece


def digits(value: int, base: int) -> int:
    count = 1
    while abs(value) >= base**count:
        count += 1
    return count


def _fixed_width(number: float, fraction: int, flags: str) -> int:
    """Of `%f`. Past a few decimals, no rounding reaches the whole part that does not at those."""
    whole = len(f"{abs(number):.{min(fraction, 20)}f}".partition(".")[0])
    has_sign = number < 0 or "+" in flags or " " in flags
    return has_sign + whole + whole * ("'" in flags) + (fraction > 0 or "#" in flags) + fraction


class _Printer:
    def __init__(
        self, state: State, unit: int, args: Sequence[Argument] | None, use: Use | None
    ) -> None:
        self.state, self.facts, self.unit, self.use = state, state.facts, unit, use
        self.args: Iterator[Argument] = iter(args or ())

    def _number(self, kind: Type) -> Lin:
        value, _ = next(self.args, (None, ""))
        if value is None or isinstance(value, Ptr):
            value = self.state.fresh.unknown(*type_range(kind), Origin.LOST)
        return value if kind.kind == "float" else self.facts.simplify(fit(self.state, value, kind))

    def _count(self, written: str | None) -> Lin | None:
        if written == "*":
            return self._number(Type("int", self.state.answers.platform.int, True))
        return None if written is None else constant(int(written[:9] or 0))

    def convert(self, match: re.Match[str]) -> Piece:
        facts, letter = self.facts, match["letter"]
        width, precision = self._count(match["width"]) or ZERO, self._count(match["precision"])
        if precision is not None and not facts.proves(precision):
            if not facts.refutes(precision) and letter == "s":
                precision = facts.greatest(precision, ZERO)
            else:
                precision = None
        if letter == "%":
            return _literal(b"%", self.unit)
        if letter in ("s", "S"):
            piece = self._string(match["size"] == "l" or letter == "S", precision)
        elif letter and letter in _BASES:
            piece = self._integer(match, precision)
        elif letter and letter in "fFeEgGaA":
            piece = self._floating(match, precision)
        else:
            piece = self._other(match)
        width = width if facts.proves(width) else facts.greatest(width, -width)
        if facts.at_most(width, piece.length):
            return piece
        pad = DIGITS if "0" in match["flags"] and letter in _BASES else _BLANK
        seen = piece.profile._replace(mask=piece.profile.mask | pad)
        return Piece(facts.greatest(width, piece.length), seen)

    def _string(self, wide: bool, precision: Lin | None) -> Piece:
        state = self.state
        value, written = next(self.args, (None, ""))
        unit = state.answers.platform.wchar if wide else 1
        if value is None:
            piece = _anything(state)
            return piece._replace(length=self.facts.least(piece.length, precision or piece.length))
        pointer = as_pointer(state, value, Type("pointer", 8, False, "char", 1))
        use = self.use and Use(written, self.use.actor)
        length = strings.measure(state, pointer, unit, use, precision)
        seen = strings.contents(state, pointer, length, unit)
        if unit != self.unit:
            bytes_ = state.fresh.symbols.derived(0, MAX_STRING, [length])
            bytes_.control = Origin.LOST
            self.facts.assume((precision or length * (4 if wide else 1)) - of(bytes_))
            return Piece(of(bytes_), seen._replace(mask=NONZERO))
        text = strings.text(state, pointer, length, unit)
        return Piece(length, seen) if text is None else _literal(text, unit)

    def _width(self, lo: int, hi: int, value: Lin, definition: tuple[object, ...] = ()) -> Lin:
        """Any number may be passed as a parameter, as any string may."""
        if lo == hi:
            return constant(lo)
        symbol = self.state.fresh.symbols.defined(
            ("width", value, lo, hi, *definition), lo, hi, Role.WIDTH
        )
        roots = [root for s in value.symbols for root in (s.deps if s.role == Role.WRAP else (s,))]
        if roots and all(root.role in (Role.ARGUMENT, Role.EXTENT) for root in roots):
            symbol.origin = Origin.TEXT
        return of(symbol)

    def _integer(self, match: re.Match[str], precision: Lin | None) -> Piece:
        letter, flags, facts = match["letter"], match["flags"], self.facts
        base, signed = _BASES[letter], letter in "di"
        value = self._number(integer_type(match["size"], signed, self.state.answers.platform))
        if not value.terms and base == 10 and not flags and precision is None:
            return _literal(str(value.const).encode(), self.unit)
        lo, hi = facts.minimum(value), facts.maximum(value)
        least = facts.interval(precision or ZERO)
        signs = signed and ("+" in flags or " " in flags)
        prefix = 2 * ("#" in flags and base != 10)

        def width(number: int, shortest: int) -> int:
            return max(digits(number, base), shortest) + (number < 0 or signs) + prefix

        nearest = min(max(lo, 0), hi)
        shortest = (
            0 if precision and not least[0] and not nearest else width(nearest, least[0]) - prefix
        )
        longest = max(width(lo, least[1]), width(hi, least[1]))
        longest += longest // 3 * 3 * ("'" in flags)
        plain = (base,) if not signs and not prefix and precision is None else ()
        mask = DIGITS | _LETTERS.get(letter, 0) | mask_of(b"-" * (lo < 0) + b"+ " * signs)
        seen = Profile(mask, mask if value.origin else 0, min(value.origin, Origin.INPUT))
        return Piece(self._width(shortest, longest, value, plain), seen)

    def _floating(self, match: re.Match[str], precision: Lin | None) -> Piece:
        value = self._number(Type("float", reals.DOUBLE, True))
        fraction = self.facts.interval(precision)[1] if precision else 6
        letter, is_wide = match["letter"].lower(), match["size"] == "L"
        if letter == "f" and not is_wide:
            ends = reals.ends(self.facts, value)
            longest = max(_fixed_width(end, fraction, match["flags"]) for end in ends)
        elif letter == "f":
            longest = _WIDEST_WHOLE + fraction + 2
        else:
            longest = max(fraction, 13 * (letter == "a")) + 11
        length = self._width(1, longest, value)
        for symbol in length.symbols:
            is_shown = letter == "f" and self._may_be_widest(value)
            symbol.origin = min(symbol.origin, Origin.INPUT) if is_shown else Origin.LOST
        seen = Profile(_FLOATING, 0, Origin.CONST)
        if letter not in "fe" or (precision and not self.facts.proves(precision - 1)):
            return Piece(length, seen)
        point = self.state.fresh.unknown(0, longest, Origin.CONST, role=Role.POSITION)
        self.facts.assume(length - point - 1)
        at, unit = point * self.unit, self.unit
        mark = Segment(at, at + unit, _FLOATING & ~DIGITS, 0, Origin.CONST, unit)  # or of `inf`
        return Piece(length, seen, (Segment(ZERO, length * unit, *seen, unit), mark))

    def _may_be_widest(self, value: Lin) -> bool:
        """It is printed as it was stored, and the code limits it on both sides or not at all."""
        number = value.symbol
        if not number or number.deps or number.role not in (Role.ARGUMENT, Role.NONE):
            return False
        lo, hi = self.facts.range(number)
        is_related = any(symbol is number for terms in self.facts.rows for symbol, _ in terms)
        is_understood = number not in self.state.lost and not (is_related or number.internal)
        return is_understood and (lo == number.lo) == (hi == number.hi)

    def _other(self, match: re.Match[str]) -> Piece:
        state, letter = self.state, match["letter"]
        if letter == "c" and not match["size"]:
            value = self._number(Type("int", 1, False))
            return Piece(constant(1), cells.profile_of(self.facts, value, 1))
        if letter in ("p", "c", "C"):
            next(self.args, None)
            longest = 2 + 2 * state.answers.platform.pointer if letter == "p" else 4
            return Piece(
                state.fresh.unknown(1, longest, Origin.LOST), Profile(NONZERO, 0, Origin.CONST)
            )
        if letter == "n":
            target, written = next(self.args, (None, ""))
            kind = integer_type(match["size"], True, state.answers.platform)
            if isinstance(target, Ptr) and self.use:
                checks.access(
                    state, target, constant(kind.size), True, Use(written, self.use.actor)
                )
                cells.store(
                    state, target, kind, state.fresh.unknown(0, MAX_STRING, Origin.LOST), False
                )
            return Piece(ZERO, NOTHING)
        if letter != "m":
            self.args = iter(())
        return _anything(state)


def place(
    state: State, obj: Obj, start: Lin, count: Lin, pieces: Sequence[Piece], unit: int
) -> None:
    """The object holds the first `count` characters of the output at `start`."""
    whole = len(pieces) if count == total(pieces) else 0
    while whole < len(pieces) and state.facts.at_most(total(pieces[: whole + 1]), count):
        whole += 1
    if whole < len(pieces) or whole > limits.PRINTED_PIECES:
        whole = min(whole, limits.PRINTED_PIECES // 2)
        pieces = [*pieces[:whole], _as_one(pieces[whole:], count - total(pieces[:whole]))]
    known: list[Segment] = []
    for piece in pieces:
        end = start + piece.length * unit
        known += [part.shifted(start) for part in piece.parts] or [
            Segment(start, end, *piece.profile, unit)
        ]
        start = end
    cells.describe(state, obj, known)


def _as_one(pieces: Sequence[Piece], length: Lin) -> Piece:
    seen = NOTHING
    for piece in pieces:
        seen = seen.union(piece.profile)
    if any(p.profile.origin == Origin.INPUT and p.profile.free == seen.free for p in pieces):
        seen = seen._replace(origin=Origin.INPUT)
    return Piece(length, seen if seen.mask else Profile(NONZERO, 0, Origin.CONST))
