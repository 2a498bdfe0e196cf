"""What kind of outcome a case of a contract describes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from gate.contracts import syntax as c


class Traits(NamedTuple):
    allocates: bool
    selected: bool  # by the arguments, or by input
    private: str  # a local that only says why the case applies, as where two strings differ
    without_private: tuple[c.Statement, ...]
    bounding: tuple[c.Statement, ...]  # its declaration, and the first thing that is said of it


_KNOWN: dict[int, tuple[c.Case, Traits]] = {}  # by identity: hashing a case is slow


def traits(case: c.Case) -> Traits:
    if id(case) not in _KNOWN:
        _KNOWN[id(case)] = case, _traits(case)
    return _KNOWN[id(case)][1]


def _nodes(node: Any) -> Iterator[Any]:
    yield node
    for part in node:
        if isinstance(part, tuple):
            yield from _nodes(part)


def _traits(case: c.Case) -> Traits:
    others = [s for s in case.statements if not isinstance(s, c.Condition) or s.kind != "assumes"]
    used = {node.name for s in others for node in _nodes(s) if isinstance(node, c.Name)}
    lets = [s.name for s in others if isinstance(s, c.Let) and s.value is None]
    private = next((name for name in lets if name not in used), "")
    about = [s for s in case.statements if c.Name(private) in list(_nodes(s)) or s[0] == private]
    allocates = any(isinstance(s, c.Alloc) and s.resource != "Static" for s in others)
    reads = any(isinstance(node, c.Test) and node.predicate == "input" for node in _nodes(case))
    selected = len(others) < len(case.statements) or (reads and not allocates)
    rest = tuple([s for s in case.statements if s not in about])
    return Traits(allocates, selected, private, rest, tuple(about[:2]))
