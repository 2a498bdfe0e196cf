"""Finds contracts: the user's in the text of a C file, and the shipped ones by name."""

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
_GLOBAL = re.compile(r"global: [\w *]*?(\w+);")
_ALIAS_PREFIXES = ("__builtin_", "__isoc99_", "__isoc23_")

_Index = dict[str, tuple[File, int]]  # for each function, its file and the end of its comment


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


def library_names() -> Collection[str]:
    """The functions that `rules/libraries` declares."""
    return _library_index().keys()


@cache
def library_contract(name: str) -> Contract | None:
    """That of a library other than libc, whose names a program is free to use for its own."""
    written = _written(_library_index(), name)
    return parse_contract(written, "libc")._replace(needs_fit=True) if written else None


def is_described(name: str) -> bool:
    """Whether it is the function of a shipped contract, or a variable that one speaks of."""
    return name in _libc_index() or name in _library_index() or name in _libc_globals()


def _libc_written(name: str) -> Written | None:
    return _written(_libc_index(), name)


def _shipped_written(name: str) -> Written | None:
    return _libc_written(name) or _written(_library_index(), name)


def _written(index: _Index, name: str) -> Written | None:
    entry = index.get(name)
    if entry is None:
        return None
    file, end = entry
    prototypes = read_prototypes(file.source, end, file.types)
    prototype = next(prototype for prototype in prototypes if prototype.name == name)
    return Written(file, file.source.text.rindex("/*$", 0, end), end, prototype)


@cache
def _libc_index() -> _Index:
    return _index(_files("libc"))


@cache
def _library_index() -> _Index:
    return _index(_files("libraries"))


@cache
def _libc_globals() -> frozenset[str]:
    return frozenset(name for file in _files("libc") for name in _GLOBAL.findall(file.source.text))


@cache
def _files(folder: str) -> list[File]:
    paths = sorted((RULES / folder).glob("*.h"))
    return [File(_source(folder, path.name), _predicates(), _shipped_written) for path in paths]


def _source(folder: str, name: str) -> Source:
    return Source(f"rules/{folder}/{name}", (RULES / folder / name).read_text(encoding="utf-8"))


@cache
def _predicates() -> dict[str, Predicate]:
    file = File(_source("libc", "predicates.h"), {}, _libc_written)
    for start, end in _contract_comments(file.source):
        define_predicates(Cursor.over(file.source, start + 3, end - 2), file, check=False)
    return file.predicates


def _index(files: list[File]) -> _Index:
    """Nothing is parsed."""
    index = {}
    for file in files:
        for entry in _LIBC_ENTRY.finditer(file.source.text):
            place = (file, entry.start() + len("*/"))
            for head in entry[1].split("(")[:-1]:
                name = head.rpartition(" ")[2].lstrip("*")
                if name.isidentifier():
                    index[name] = place
    return index
