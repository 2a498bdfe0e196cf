"""All that one state knows about numbers: inequalities, character sets and the path."""

from __future__ import annotations

from typing import Any, Self

from gate.domains import characters, segments
from gate.domains.characters import ANY, ASCII, NONZERO, Character
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Lin, Sym, Symbols, of
from gate.domains.numbers import Numbers
from gate.domains.path import Kind, Step


class Facts(Numbers):
    __slots__ = ("masks",)

    def __init__(self, symbols: Symbols, like: Facts | None = None) -> None:
        super().__init__(symbols, like)
        self.masks: dict[Character, int] = like.masks.copy() if like else {}

    def copy(self) -> Facts:
        return Facts(self.symbols, self)

    def assume_zero(self, value: Lin, kind: Kind = Kind.FACT, place: Any = None) -> None:
        if self.nonzero(value):
            raise Infeasible
        self.assume(value, kind, place)
        self.assume(-value, kind, place)
        if len(value.terms) == 2 and not value.const:
            (a, c), (b, d) = value.terms
            if c == -d and a.character and b.character:
                self._share(a, b)
                self._share(b, a)

    def assume_nonzero(self, value: Lin, place: Any = None, kind: Kind = Kind.GUARD) -> None:
        if not value[0]:
            if not value[1]:
                raise Infeasible
            return
        if self.proves(value):
            self.restrict(value - 1, kind, place)
        elif self.proves(-value):
            self.restrict(-value - 1, kind, place)
        else:
            self.record(Kind.NONZERO, value, place)
            self._follow(self.add_nonzero(value))
        symbol, coefficient = value[0][0]
        character = symbol.character
        if character and len(value[0]) == 1 and not value[1] % coefficient:
            point = -value[1] // coefficient
            if character.unit == 1 or 0 <= point < 128:
                self.narrow(character, ~character.mask_where(symbol, point, point))

    def exclude(
        self, value: Lin, lo: int, hi: int, place: Any = None, kind: Kind = Kind.GUARD
    ) -> None:
        """Take it as true that the value lies outside an interval."""
        symbol = value.symbol
        if self.proves(value - lo):
            self.restrict(value - hi - 1, kind, place)
        elif self.proves(-value + hi):
            self.restrict(-value + lo - 1, kind, place)
        else:
            sides = [Step(self.path, kind, f, place) for f in (value - hi - 1, -value + lo - 1)]
            self.path = Step(None, Kind.EITHER, sides)
            if symbol and symbol.character and symbol.character.unit == 1:
                self.narrow(symbol.character, ~symbol.character.mask_where(symbol, lo, hi))

    # Characters

    def mask(self, value: Lin, unit: int = 1) -> int:
        """The characters that the value may be, once stored in `unit` bytes."""
        least, most = self.interval(value)
        mask = characters.mask_between(least, most, unit)
        if len(value[0]) != 1:
            return mask
        symbol, coefficient = value[0][0]
        character = symbol.character
        if character is None:
            fits = least > -256 and most < 256
            return mask & NONZERO if (fits or unit > 1) and self.nonzero(value) else mask
        known = self.masks.get(character, ANY)
        if symbol is character.root and value.symbol and unit == character.unit:
            return mask & known
        if character.unit > 1:
            return mask
        return mask & characters.image(known, character.tables[symbol], coefficient, value[1], unit)

    def narrow(self, character: Character, allowed: int) -> None:
        """Take it as true that the character is one of a set."""
        before = self.masks.get(character, ANY)
        mask = before & allowed
        if mask == before:
            return
        if not mask:
            raise Infeasible
        self.masks[character] = mask
        self.bound(character)
        root = character.root
        if character.unit == 1 and mask != self._hull(character):
            self.record(Kind.AMONG, (root, mask))
        self._locate(character, mask, before & character.first)

    def _locate(self, character: Character, mask: int, before: int = ANY) -> None:
        """What it is tells where it was read."""
        reading = character.reading
        if reading is not None and mask != before:
            end = reading.offset + character.unit
            known = tuple([s for s in reading.segments if s.mask_for(character.unit) & before])
            segments.relate(self, known, reading.offset, end, mask, character.unit)

    def revisit_characters(self, since: int) -> None:
        """Use facts that were added after characters were read and tested."""
        for character, mask in list(self.masks.items()):
            if character.root >= since:
                self._locate(character, mask)

    def bound(self, character: Character) -> None:
        """Give each symbol of the character the interval that its set allows."""
        mask = self.masks.get(character, ANY)
        for symbol in character.tables:
            self.assume_between(of(symbol), *character.interval(symbol, mask))
        signed = character.symbols.get(characters.SIGNED)
        unsigned = character.symbols.get(characters.UNSIGNED)
        if signed and unsigned and mask <= ASCII:
            self.add(of(signed) - of(unsigned))
            self.add(of(unsigned) - of(signed))

    def _hull(self, character: Character) -> int:
        return character.mask_where(character.root, *self.range(character.root))

    def _follow(self, shrunk: list[Sym]) -> None:
        for symbol in shrunk:
            if symbol.character is not None:
                allowed = symbol.character.mask_where(symbol, *self.range(symbol))
                self.narrow(symbol.character, allowed)

    def _share(self, source: Sym, target: Sym) -> None:
        """The two are equal, so the target is one of the source's values."""
        mask = self.masks.get(source.character, ANY)
        target.character.listed |= not source.character.free
        if source is source.character.root and target is target.character.root:
            self.narrow(target.character, mask)
        elif source.character.unit == target.character.unit == 1:
            table = source.character.tables[source]
            values = {table[i] for i in characters.members(mask)}
            own = target.character.tables[target]
            self.narrow(target.character, sum([1 << i for i in range(256) if own[i] in values]))

    def join(self, others: list[Self]) -> None:
        super().join(others)
        masks = {}
        for character, mask in self.masks.items():
            for other in others:
                mask |= other.masks.get(character, ANY)
            if mask != ANY:
                masks[character] = mask
        self.masks = masks
