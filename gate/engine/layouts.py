"""Which code a struct's new layout can matter to.

Members that only moved leave the findings of most code as they were. Not so where the struct is
measured, cast to, or held by value.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from gate.program.outline import Item
from gate.program.search import Search, is_source

FEW_FUNCTIONS = 24  # if no more name a struct, all of them are taken

_DECLARED = re.compile(r"((?:\s|\bconst\b|\bvolatile\b|\*)*)([\w$]*)")
_SIZEOF = re.compile(r"\bsizeof[\s(*]*(?:[\w$]+(?:\[[^]]*\])*(?:\.|->))*([\w$]+)")
_MEASURES = frozenset({"sizeof", "offsetof", "__builtin_offsetof"})


class Use(NamedTuple):
    path: str
    item: Item
    scope: str | None


class Resized:
    """Follows a type through its typedefs and the structs that contain it."""

    def __init__(self, head: Search) -> None:
        self._head = head
        self._seen: set[tuple[str, str | None]] = set()

    def uses(self, names: tuple[str, ...], scope: str | None) -> Iterator[Use]:
        types = [(name, scope) for name in names]
        holders: set[tuple[str, str | None]] = set()  # members and globals of these types
        for name, within in types:
            if (name, within) in self._seen:
                continue
            self._seen.add((name, within))
            functions = set()
            for use, at in self._occurrences(name, within):
                item = use.item
                stars, declared = _declared(item, at + len(name))
                if item.kind == "function":
                    functions.add(use)
                    if _is_sensitive(item, at + len(name)):
                        yield use
                elif not _MEASURES.isdisjoint(item.words):
                    yield use
                elif "=" in item.code and not stars and declared:
                    yield use  # an initialiser, which may go by position
                if item.kind == "declaration" and name not in item.names:
                    contains = not stars and "{" in item.code[: at - item.start]
                    if contains or ("typedef" in item.words and "{" not in item.code):
                        types += [(other, use.scope) for other in item.names]
                    if declared and ("{" in item.code or declared in item.names):
                        holders.add((declared, use.scope))
            yield from functions if len(functions) <= FEW_FUNCTIONS and name in names else ()
        for name, within in holders:
            found = {use for use, _ in self._occurrences(name, within)}
            yield from (use for use in found if name in _SIZEOF.findall(use.item.code))

    def _occurrences(self, name: str, scope: str | None) -> Iterator[tuple[Use, int]]:
        for path in self._head.with_word(name, scope):
            outline = self._head.outline(path)
            for item, at in outline.occurrences(name):
                if not outline.is_member(at) or "sizeof" in item.code:
                    yield Use(path, item, path if is_source(path) else scope), at


def _declared(item: Item, after_type: int) -> tuple[bool, str]:
    """Whether a star follows the type, and the name after that."""
    found = _DECLARED.match(item.file.code, after_type)
    assert found
    return "*" in found[1], found[2]


def _is_sensitive(function: Item, after_type: int) -> bool:
    stars, declared = _declared(function, after_type)
    if declared:
        return not stars or declared in _SIZEOF.findall(function.code)
    return function.file.code[after_type : after_type + 80].lstrip(" \t\n*")[:1] in ",)"
