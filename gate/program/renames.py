"""Macros that only give a library's function or variable another name.

    #define optarg BSDoptarg
    #define getopt(ac, av, o) BSDgetopt(ac, av, o)

The preprocessed text has the new names, and keeps them. The contracts are renamed to match.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, cast

from gate.contracts.loader import is_described
from gate.contracts.syntax import Contract, GlobalName
from gate.program.outline import Item, find_word, tokens
from gate.program.search import Search

Rename = tuple[str, str]  # the library's name, and the new one

_DEFINED = re.compile(rb"define[ \t]+(\w+)")
_HEAD = re.compile(r"#\s*define\s+(\w+)(?:\(([^()]*)\))?")


def rename_of(macro: Item) -> Rename | None:
    head = _HEAD.match(macro.code)
    if head is None:
        return None
    old, body = head[1], _unbracketed(tokens(macro.code[head.end() :]))
    if not body or not body[0].isidentifier() or body[0] == old:
        return None
    forwarded = [] if head[2] is None else _arguments(tokens(f"({head[2]})"))
    if _arguments(body[1:]) != forwarded or body[0] in forwarded:
        return None
    return (old, body[0]) if is_described(old) else None


def _unbracketed(body: list[str]) -> list[str]:
    return body[1:-1] if body[:1] == ["("] and body[-1:] == [")"] else body


def _arguments(bracketed: list[str]) -> list[str]:
    """One spelling for parameters and for the arguments that pass them on: `((a), __VA_ARGS__)`."""
    text = "".join(bracketed).replace(",##", ",")
    text = re.sub(r"(?<=[(,])\((\w+)\)(?=[,)])", r"\1", text)
    text = re.sub(r"(\w)\.\.\.", r"\1", text).replace("...", "__VA_ARGS__")
    return tokens(text)


def renames_in(search: Search, path: str) -> list[Rename]:
    """In every branch of the file. Few files have one, so most need no outline."""
    if path not in search.files:
        return []
    defined = set(_DEFINED.findall(search.tree.read(path)))
    if not any(is_described(name.decode()) for name in defined):
        return []
    return list(filter(None, map(rename_of, search.outline(path).directives)))


def in_force(written: Iterable[Rename], text: str) -> tuple[Rename, ...]:
    """The preprocessor leaves no trace of a macro but its expansion, so that is looked for."""
    return tuple(sorted((old, new) for old, new in set(written) if _has_word(text, new)))


def _has_word(text: str, word: str) -> bool:
    return next(find_word(text, word), None) is not None


def with_globals(contract: Contract, new_names: Mapping[str, str]) -> Contract:
    """The same contract, speaking of the variables under their new names."""

    def renamed(node: Any) -> Any:
        if isinstance(node, GlobalName):
            return node._replace(name=new_names.get(node.name, node.name))
        if not isinstance(node, tuple):
            return node
        parts = map(renamed, node)
        return tuple(parts) if type(node) is tuple else type(node)(*parts)

    changed = cast(Contract, renamed(contract))
    return contract if changed == contract else changed
