"""Chooses at most one bound for each pointer, and one pointer for each bound.

A declaration wins, then the use that is made most often. With neither, the types may still show
it: raw bytes that are followed by a size.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gate.analysis.extents.extent import DECLARED, Extent, Extents, Slot
from gate.analysis.extents.roots import Root, Roots
from gate.analysis.extents.uses import Callees, Link, Uses
from gate.analysis.interface import Program
from gate.analysis.recent import Recent
from gate.analysis.values import Grounds, Sizing
from gate.contracts.syntax import Contract
from gate.ir import nodes as ir

_RAW = ("void", "byte")
_BESIDE = 2  # uses that standing next to each other is worth
_DECLARING = {"access": True, "counted_by": True, "sized_by": False, "ended_by": False}  # elements?
_BY_TYPES = "going by their types"


class _Worked(NamedTuple):
    """Extents, and all that was asked about callees on the way to them."""

    extents: Extents
    contracts: dict[str, Contract | None]
    shown: dict[str, Iterable[Extent]]

    def holds(self, callees: Callees) -> bool:
        is_same = all(callees.contract(name) == was for name, was in self.contracts.items())
        return is_same and all(callees.extents(name) == was for name, was in self.shown.items())


_WITH_CALLEES: Recent[_Worked] = Recent()
_ALONE: Recent[_Worked] = Recent()


def extents_of(function: ir.Function, program: Program) -> Extents:
    """The callees in its own unit count too, for what they themselves show."""

    def shown_by(name: str) -> list[Extent]:
        is_near = program.is_local(name, function.unit)
        callee = program.function(name, function.unit) if is_near else None
        alone = Callees(contract_of, lambda _: ())
        found = _recalled(_ALONE, callee, alone).of_inputs if callee else ()
        return [each for each in found if each.is_of_parameters and each.is_shown]

    def contract_of(name: str) -> Contract | None:
        return program.contract(name, function.unit)

    return _recalled(_WITH_CALLEES, function, Callees(contract_of, shown_by))


def _recalled(recent: Recent[_Worked], function: ir.Function, callees: Callees) -> Extents:
    """The questions are asked again, since a result is kept with the answers that it rests on."""
    old = recent.get(function)
    if old and old.holds(callees):
        return old.extents
    contracts: dict[str, Contract | None] = {}
    shown: dict[str, Iterable[Extent]] = {}
    recording = Callees(
        lambda name: contracts.setdefault(name, callees.contract(name)),
        lambda name: shown.setdefault(name, callees.extents(name)),
    )
    return recent.keep(function, _Worked(_extents(function, recording), contracts, shown)).extents


def _extents(function: ir.Function, callees: Callees) -> Extents:
    roots = Roots(function)
    if not any(_is_buffer(root.slot.type) for root in _inputs(roots)):
        return Extents()
    uses = Uses(roots, callees)
    chooser = _Chooser(function, roots, uses)
    strings = frozenset(
        root.slot.holder for root in uses.strings if root.slot.offset is None or root.slot.is_field
    )
    return Extents(tuple(chooser.extents()), frozenset(uses.ends), strings, tuple(chooser.limits()))


def _inputs(roots: Roots) -> list[Root]:
    params = map(roots.parameter, range(len(roots.params)))
    return list(
        dict.fromkeys([*params, *(root for root, _ in roots.loaded()), *roots.open_arrays()])
    )


def _is_buffer(kind: ir.Type) -> bool:
    """A vector of strings is left out, since its NULL lies just past its count."""
    return kind.kind == "pointer" and kind.target not in ("function", "text")


class _Chooser:
    def __init__(self, function: ir.Function, roots: Roots, uses: Uses) -> None:
        self._function, self._roots, self._uses = function, roots, uses
        self._size = ir.Type("int", function.platform.pointer)
        self._beside = dict(self._neighbours())

    def extents(self) -> Iterator[Extent]:
        declared = list(self._declared())
        yield from declared
        taken = {slot.holder for each in declared for slot in (each.pointer, each.bound)}
        links = [link for link in self._uses.links if self._is_possible(link)]
        votes = Counter((link.pointer.slot, link.bound.slot) for link in links)
        in_elements = {link.pointer.slot for link in self._uses.links if link.unit > 1}
        guesses = [link for link in self._by_types() if self._is_possible(link)]
        guesses = [one for one in guesses if one.unit > 1 or one.pointer.slot not in in_elements]

        def weight(link: Link) -> int:
            is_beside = self._beside.get(link.pointer) == link.bound
            return votes[link.pointer.slot, link.bound.slot] + _BESIDE * is_beside

        for link in (*sorted(links, key=weight, reverse=True), *guesses):
            holders = {link.pointer.slot.holder, link.bound.slot.holder}
            if taken.isdisjoint(holders):
                taken |= holders
                yield self._extent(link)

    def limits(self) -> Iterator[Extent]:
        links = (link for link in self._uses.links if self._is_string(link.pointer))
        for link in {link.pointer: link for link in links}.values():
            if link.bound.slot.type.kind == "int" and self._beside.get(link.pointer) == link.bound:
                yield self._extent(link)

    def _is_string(self, pointer: Root) -> bool:
        """It is only read, and the function looks for its NUL."""
        is_text = pointer.slot.type.target in ("char", "wide")
        return is_text and pointer in self._uses.strings and pointer not in self._uses.written

    def _declared(self) -> Iterator[Extent]:
        for pointer, bound, unit in (*self._declared_parameters(), *self._declared_fields()):
            if pointer.slot.type.kind == "pointer" and bound.slot.type.kind in ("int", "pointer"):
                yield self._extent(Link(pointer, bound, unit, DECLARED, 0))

    def _declared_parameters(self) -> Iterator[tuple[Root, Root, int]]:
        params = self._roots.params
        positions = {param.name: position for position, param in enumerate(params)}
        positions |= {str(position + 1): position for position in range(len(params))}
        for name, args in self._function.signature.attributes:
            named = [self._roots.parameter(positions[arg]) for arg in args if arg in positions]
            if name in _DECLARING and len(named) == 2:
                yield named[0], named[1], _unit(named[0].slot) if _DECLARING[name] else 1

    def _declared_fields(self) -> Iterator[tuple[Root, Root, int]]:
        for root, load in dict(self._roots.loaded()).items():
            if isinstance(load.address, ir.Member) and load.address.counter:
                field, unit = load.address.counter
                yield root, _beside(root, field), unit

    def _neighbours(self) -> Iterator[tuple[Root, Root]]:
        """Each pointer with what is declared after it, or with its struct's only other field."""
        inputs = _inputs(self._roots)
        by_position = {r.slot.holder: r for r in inputs if not r.slot.is_field}
        for position, root in by_position.items():
            if isinstance(position, int) and position + 1 in by_position:
                yield root, by_position[position + 1]
        for root, load in self._roots.loaded():
            after = [field for field in load.fields if field.offset == root.slot.type.size]
            later = after or (list(load.fields[1:]) if len(load.fields) == 2 else [])
            if later and root.slot.is_field:
                yield root, _beside(root, later[0])

    def _by_types(self) -> Iterator[Link]:
        for pointer, bound in self._beside.items():
            kind, other = pointer.slot.type, bound.slot.type
            is_text = kind.target not in _RAW
            if any(pointer in starts for starts in self._uses.ends.values()):
                continue
            if kind.target not in ir.BYTES:
                continue
            if pointer in self._uses.measured and other != self._size:
                continue
            if is_text and kind.target_const and not self._is_measured_text(pointer, bound):
                continue
            is_end = other.kind == "pointer" and bound not in self._uses.read | self._uses.written
            is_end = is_end and other.target == kind.target == "byte" and pointer.slot.offset == 0
            is_count = other.kind == "int" and other.size > 1 and kind.target != "void"
            if other == self._size or (is_end and not pointer.slot.is_field) or is_count:
                yield Link(pointer, bound, _unit(pointer.slot), _BY_TYPES, 0)

    def _is_measured_text(self, pointer: Root, bound: Root) -> bool:
        """The function itself reads the characters and tests the size, and hands on neither."""
        uses = self._uses
        is_own = uses.passed.isdisjoint((pointer, bound)) and bound.slot.type == self._size
        is_unrelated = any(link.bound == bound for link in uses.links)
        return is_own and pointer in uses.read and bound in uses.tested and not is_unrelated

    def _is_possible(self, link: Link) -> bool:
        pointer, bound, uses = link.pointer, link.bound, self._uses
        kind, other = pointer.slot.type, bound.slot.type
        if not _is_buffer(kind) or pointer.slot.is_field != bound.slot.is_field:
            return False
        if other.kind == "pointer":
            is_cursor = pointer in uses.read | uses.written or pointer in self._roots.assigned
            is_output = pointer in uses.written and pointer not in uses.read
            used = uses.read | (uses.written - uses.capped if is_output else uses.written)
            is_mark = bound not in used and bound not in self._roots.assigned
            is_mark = is_mark and bound not in uses.bases
            return is_cursor and is_mark and other.target == kind.target in ir.BYTES
        if self._is_string(pointer):
            return False
        if pointer.slot.is_field and kind.target == "void" and link.unit > 1:
            return False  # each struct of the type may hold other elements
        if link.is_inclusive and (other != self._size or self._beside.get(pointer) != bound):
            return False
        return other.kind == "int" and (pointer, bound) not in uses.offsets | uses.filled

    def _extent(self, link: Link) -> Extent:
        pointer, bound, uses = link.pointer.slot, link.bound.slot, self._uses
        is_typed = link.reason == _BY_TYPES
        is_filled = link.pointer in uses.written
        sizing = Sizing.LENGTH
        if bound.type.kind == "pointer":
            sizing = Sizing.END
        elif is_filled and not (is_typed and pointer.is_field):
            sizing = Sizing.CAPACITY
        grounds = Grounds.DECLARED if link.reason == DECLARED else Grounds.USED
        if is_typed:
            suffice = not is_filled and self._types_suffice(link)
            grounds = Grounds.TYPED if suffice else Grounds.GUESSED
        is_variant = pointer.type.target == "void" and link.pointer in uses.wide
        is_read = link.bound in _inputs(self._roots) and not is_variant
        is_accessed = grounds == Grounds.DECLARED or link.pointer in uses.read | uses.written
        position = uses.positions.get(link.pointer, link.bound)
        cursor = position.slot if position != link.bound and sizing == Sizing.LENGTH else None
        return Extent(
            pointer, bound, sizing, link.unit, grounds, is_read, is_accessed, link.reason,
            link.site, cursor,
        )  # fmt: skip

    def _types_suffice(self, link: Link) -> bool:
        """Bytes that are only read, with a size or an end, or with a number that is tested."""
        kind, other = link.pointer.slot.type, link.bound.slot.type
        is_read_only = kind.target_const or link.pointer in self._uses.read
        is_tested = link.bound in self._uses.tested
        if link.pointer in self._uses.wide and kind.target == "void" and not is_tested:
            return False  # it stands for a struct, and the number may be about anything
        is_tested = is_tested and link.bound not in self._uses.tallies | self._uses.subscripts
        is_size = other == self._size or other.kind == "pointer" or is_tested
        is_kept_text = link.pointer.slot.is_field and self._is_measured_text(*link[:2])
        return (
            (kind.target in _RAW or kind.target_const or is_kept_text) and is_read_only and is_size
        )


def _beside(root: Root, field: ir.Field) -> Root:
    """Another field of the same struct."""
    name, offset, kind = field
    holder = f"{str(root.slot.holder).rpartition('.')[0]}.{name}"
    return Root(root.base, Slot(holder, (root.slot.offset or 0) + offset, kind, name))


def _unit(pointer: Slot) -> int:
    return max(pointer.type.target_size, 1)
