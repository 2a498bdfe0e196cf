"""Reads one constant of a long enum without parsing the rest. Macros can generate thousands."""

from __future__ import annotations

import re
from functools import lru_cache

from gate.frontend.split import Piece

_LONG = 2000  # characters
_PLAIN_ENUM = re.compile(r"enum\s*\w*\s*\{([^{}\"']*)\}\s*;")
_ENUMERATOR = re.compile(r"\s*(\w+)\s*(?:=(.*))?", re.DOTALL)


def narrowed(piece: Piece, name: str) -> Piece:
    """A piece that declares the name as this one does, and is no longer."""
    values = _values(piece.outline) if len(piece.outline) > _LONG else {}
    if name not in values:
        return piece
    start, steps = values[name]
    return piece._replace(outline=f"enum {{ {name} = ({start}) + {steps} }};")


@lru_cache(maxsize=64)
def _values(source: str) -> dict[str, tuple[str, int]]:
    """For each constant, the last initialiser and the steps since. Empty for any unusual form."""
    whole = _PLAIN_ENUM.fullmatch(source)
    values = {}
    start, steps = "0", -1
    for part in whole[1].rstrip().removesuffix(",").split(",") if whole else ():
        found = _ENUMERATOR.fullmatch(part)
        if found is None or part.count("(") != part.count(")"):
            return {}
        start, steps = (start, steps + 1) if found[2] is None else (found[2], 0)
        values[found[1]] = start, steps
    return values
