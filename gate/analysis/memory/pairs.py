"""Guesses, from names, which parameter or field bounds a pointer. A guess never proves."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from typing import Literal

from gate.ir.nodes import BYTES, Field, Reg, Type

# The partner is the buffer's capacity, the length of its data, its end, or, for a pointer that
# is an end itself, the cursor that runs up to it.
Partner = Literal["capacity", "length", "end", "cursor"]

_CAPACITY = re.compile(r"(.*?)(capacity|cap|size|siz|sz|maxlen|max|alloc|allocated)")
_LENGTH = re.compile(r"(.*?)(length|len|count|nbytes|bytes)|()n")
_END = re.compile(r"(.*?)(end|endp|limit|lim)|()e|()ep")
_CURSOR = re.compile(r".*?(cur|curr|cursor|pos|ptr|next)|p")
_GENERIC = ("", "buf", "buffer", "data", "max", "n")
_NEAR = 24  # bytes between a pointer and a field with a name that could be for any


@cache
def _classify(name: str) -> tuple[Partner | None, str]:
    """What the name says it is, and the rest of the name."""
    plain = name.lower().replace("_", "")
    patterns: list[tuple[Partner, re.Pattern[str]]] = [
        ("capacity", _CAPACITY), ("length", _LENGTH), ("end", _END),
    ]  # fmt: skip
    for role, pattern in patterns:
        if match := pattern.fullmatch(plain):
            return role, match[1] or ""
    return None, plain


def _names(stem: str, pointer: str) -> bool:
    plain = pointer.lower().replace("_", "")
    return bool(stem) and (plain.startswith(stem) or stem == plain)


def _is_end(name: str, kind: Type, cursor: Type) -> bool:
    same = kind.kind == cursor.kind == "pointer" and kind.target == cursor.target
    return same and kind.target in BYTES and _classify(name)[0] == "end"


def _size_role(name: str, kind: Type, pointer: Type) -> tuple[Partner | None, str]:
    role, stem = _classify(name)
    if (
        kind.kind != "int"
        or (name == "n" and pointer.target == "char")
        or role == "end"
        or pointer.target not in BYTES
    ):
        return None, stem
    return ("length" if role and pointer.target_const else role), stem


def for_parameter(params: Sequence[Reg], index: int) -> tuple[Partner, int] | None:
    name, kind = params[index]
    if index and _is_end(name, kind, params[index - 1].type):
        return "cursor", index - 1
    for other, param in enumerate(params):
        role, stem = _size_role(param.name, param.type, kind)
        if role and (_names(stem, name) or (other == index + 1 and stem in _GENERIC)):
            return role, other
    return None


def for_field(fields: Sequence[Field]) -> tuple[Partner, Field] | None:
    """`fields` is the pointer, then its neighbours."""
    own = fields[0]
    pointers = sorted([f for f in fields if f.type.kind == "pointer"], key=lambda f: f.offset)
    if any(_is_end(f.name, f.type, own.type) for f in pointers):
        cursors = [f for f in pointers if f is not own and _is_end(own.name, own.type, f.type)]
        cursors = [f for f in cursors if _CURSOR.fullmatch(f.name.lower())]
        return ("cursor", cursors[0]) if cursors else None
    alone = sum(f.type.target in BYTES for f in pointers) == 1
    found: list[tuple[Partner, Field]] = []
    for field in fields[1:]:
        role, stem = _size_role(field.name, field.type, own.type)
        if role and (
            _names(stem, own.name) or (alone and stem in _GENERIC and abs(field.offset) <= _NEAR)
        ):
            found.append((role, field))
    return min(found, key=lambda pair: (pair[0], abs(pair[1].offset)), default=None)
