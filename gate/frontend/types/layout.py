"""Lays out structs and unions as the System V ABIs do, with GCC's `packed` and `aligned`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gate.frontend.types.ctype import Array, CType, Layout, Member, Struct

_NAMING_FIELDS = 3  # of a struct with no tag; a field that is added after them renames nothing


class Declared(NamedTuple):
    name: str
    type: CType
    bits: int | None = None
    aligned: int = 0
    packed: bool = False
    bound: tuple[str, str] | None = None
    is_nonstring: bool = False


class Rules(NamedTuple):
    union: bool
    packed: bool
    aligned: int
    pack: int  # of `#pragma pack`, or 0
    unnamed_bits_align: bool  # on Arm, a bit-field with no name aligns its struct too


def lay_out(tag: str, fields: Sequence[Declared], rules: Rules) -> Layout:
    members = []
    end, alignment = 0, max(rules.aligned, 1)  # `end` is in bits
    for field in fields:
        wanted = _alignment(field, rules)
        start = 0 if rules.union else end
        if field.bits is None:
            start = _round_up(start, 8 * wanted)
            last = rules.union or field is fields[-1]
            member = Member(
                field.name,
                field.type,
                start // 8,
                bound=field.bound,
                is_nonstring=field.is_nonstring,
            )
            members.append(member._replace(open_ended=_is_open(field, last)))
        else:
            start = _bit_position(field, start, rules)
            storage = _round_up(start + field.bits, 8) // 8 - start // 8
            if field.name:
                members.append(Member(field.name, field.type, start // 8, field.bits, storage))
        if field.bits is None or field.name or rules.unnamed_bits_align:
            alignment = max(alignment, wanted)
        end = max(end, start + (8 * field.type.size if field.bits is None else field.bits))
    size = _round_up(end, 8 * alignment) // 8
    exact = all(_is_exact(field.type) for field in fields)
    names = [field.name for field in fields if field.name]
    record = tag or "{" + ",".join(names[:_NAMING_FIELDS]) + "}"
    members = [member._replace(field=f"{record}.{member.name}") for member in members]
    return Layout(tuple(members), _by_name(members), size, alignment, exact)


def _alignment(field: Declared, rules: Rules) -> int:
    packed = (rules.packed or field.packed) and not (rules.pack and field.bits)
    wanted = max(1 if packed else field.type.alignment, field.aligned)
    return min(wanted, rules.pack or wanted)


def _bit_position(field: Declared, start: int, rules: Rules) -> int:
    unit = 8 * field.type.alignment
    if not field.bits:
        return _round_up(start, unit)
    if field.aligned:
        start = _round_up(start, 8 * min(field.aligned, rules.pack or field.aligned))
    straddles = start % unit + field.bits > 8 * field.type.size
    tight = rules.packed or field.packed or rules.pack
    return _round_up(start, unit) if straddles and not tight else start


def _is_open(field: Declared, last: bool) -> bool:
    array = field.type
    return isinstance(array, Array) and (not array.length or (last and array.length == 1))


def _is_exact(ctype: CType) -> bool:
    if isinstance(ctype, Array) and ctype.length is None and ctype.count is None:
        return ctype.element.exact
    return ctype.exact


def _by_name(members: Sequence[Member]) -> dict[str, Member]:
    found = {}
    for member in members:
        if member.name:
            found[member.name] = member
        elif isinstance(member.type, Struct) and (inner := member.type.record.layout):
            for name, field in inner.by_name.items():
                found[name] = field._replace(offset=member.offset + field.offset)
    return found


def _round_up(value: int, multiple: int) -> int:
    return -(-value // multiple) * multiple
