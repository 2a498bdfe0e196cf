"""Finds contracts: the user's in the text of a C file, and libc's by name."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import cache

from gate.contracts.declarations import read_prototypes
from gate.contracts.lexer import Cursor, Source
from gate.contracts.parser import define_predicates, parse_contract
from gate.contracts.scope import File, Predicate, Written
from gate.contracts.syntax import Contract
from gate.resources import RULES

_COMMENT_OR_LITERAL = re.compile(
    r"""/\*.*?(?:\*/|\Z) | //[^\n]* | "(?:[^"\\\n]|\\.)*"? | '(?:[^'\\\n]|\\.){1,8}' """,
    re.VERBOSE | re.DOTALL,
)

# Our own files are regular: a comment starts a line, and only a function's name touches `(`.
_LIBC_ENTRY = re.compile(r"\*/\n([^;/]++);")
_ALIAS_PREFIXES = ("__builtin_", "__isoc99_", "__isoc23_")


def parse_contracts(text: str, path: str) -> list[Contract]:
    """The contracts of a C file, in order. The first mistake raises GateError."""
    if "/*$" not in text:
        return []
    source = Source(path, text)
    earlier: dict[str, Written] = {}
    file = File(source, {}, lambda name: earlier.get(name) or _libc_written(name))
    contracts = []
    for start, end in _contract_comments(source):
        cursor = Cursor.over(source, start + len("/*$"), end - len("*/"))
        define_predicates(cursor, file, check=True)
        if cursor.at_end():
            continue
        for prototype in read_prototypes(source, end, file.types):
            if prototype.name in earlier:
                line = source.line(earlier[prototype.name].start)
                cause = f"`{prototype.name}` already has a contract, on line {line}"
                raise source.error(start, cause)
            written = Written(file, start, end, prototype)
            contracts.append(parse_contract(written, "user"))
            earlier[prototype.name] = written
    return contracts


def _contract_comments(source: Source) -> Iterator[tuple[int, int]]:
    """Version control keywords, as in `/*$Id: x.c $*/`, are not contracts."""
    for match in _COMMENT_OR_LITERAL.finditer(source.text):
        comment = match[0]
        if not (comment.startswith("/*$") and comment[3:4].isspace()):
            continue
        if not comment.endswith("*/"):
            raise source.error(match.start(), "the comment is not closed")
        if not comment[3:-2].rstrip().endswith("$"):
            yield match.span()


def libc_names() -> Collection[str]:
    """The functions that `rules/libc` declares, without their other names."""
    return _libc_index().keys()


@cache
def libc_contract(name: str) -> Contract | None:
    """Also under another name for the same function, such as `__builtin_memcpy`."""
    if written := _libc_written(name):
        return parse_contract(written, "libc")
    for prefix in _ALIAS_PREFIXES:
        if name.startswith(prefix):
            return libc_contract(name.removeprefix(prefix))
    return None


def _libc_written(name: str) -> Written | None:
    entry = _libc_index().get(name)
    if entry is None:
        return None
    file, end = entry
    prototypes = read_prototypes(file.source, end, file.types)
    prototype = next(prototype for prototype in prototypes if prototype.name == name)
    return Written(file, file.source.text.rindex("/*$", 0, end), end, prototype)


@cache
def _libc_index() -> dict[str, tuple[File, int]]:
    """For each function, its file and the end of its comment. Nothing is parsed."""
    index = {}
    predicates: dict[str, Predicate] = {}
    for path in sorted((RULES / "libc").glob("*.h")):
        source = Source(f"rules/libc/{path.name}", path.read_text(encoding="utf-8"))
        file = File(source, predicates, _libc_written)
        if path.name == "predicates.h":
            for start, end in _contract_comments(source):
                define_predicates(Cursor.over(source, start + 3, end - 2), file, check=False)
        for entry in _LIBC_ENTRY.finditer(source.text):
            place = (file, entry.start() + len("*/"))
            for head in entry[1].split("(")[:-1]:
                name = head.rpartition(" ")[2].lstrip("*")
                if name.isidentifier():
                    index[name] = place
    return index
