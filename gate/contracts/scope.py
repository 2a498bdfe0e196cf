"""What names mean while a contract is parsed.

Predicates, `like` and macros are all expanded the same way: their tokens are parsed again, in a
scope that binds their parameters to the arguments.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

from gate.contracts.declarations import Prototype
from gate.contracts.lexer import Cursor, Source, Token
from gate.contracts.syntax import CType, Name, Term
from gate.contracts.typenames import TypeNames

LIMITS = frozenset(
    {"CHAR_MIN", "CHAR_MAX", "INT_MIN", "INT_MAX", "UINT_MAX", "LONG_MIN", "LONG_MAX", "ULONG_MAX"}
    | {"LLONG_MIN", "LLONG_MAX", "ULLONG_MAX", "SIZE_MAX", "SSIZE_MAX", "RAND_MAX", "PATH_MAX"}
)
KEYWORDS = frozenset(
    {"and", "or", "not", "implies", "in", "forall", "exists", "true", "false", "return", "new"}
    | {"NULL", "EOF", "sizeof"}
)

_DEFINE = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+(\S.*?)(?=/\*|//|$)", re.MULTILINE)
_MAX_NESTING = 40
_MAX_STEPS = 20_000


class Value(NamedTuple):
    """A term and its type. `text` is how an argument was written."""

    term: Term
    ctype: CType
    text: str = ""


class Predicate(NamedTuple):
    params: tuple[str, ...]
    body: Sequence[Token]  # with the final `;`
    file: File


class Written(NamedTuple):
    """A contract that is not parsed yet: its comment, from `/*$` to `*/`, and its function."""

    file: File
    start: int
    end: int
    prototype: Prototype

    def cursor(self) -> Cursor:
        return Cursor.over(self.file.source, self.start + len("/*$"), self.end - len("*/"))

    def text(self) -> str:
        return self.file.source.text[self.start : self.prototype.end]


class File:
    """What the contracts of one file share. `find` gives the function that `like` names."""

    def __init__(
        self,
        source: Source,
        predicates: dict[str, Predicate],
        find: Callable[[str], Written | None],
    ) -> None:
        self.source = source
        self.predicates = predicates
        self.find = find

    @cached_property
    def types(self) -> TypeNames:
        return TypeNames(self.source)

    @cached_property
    def macros(self) -> dict[str, list[tuple[int, int]]]:
        """Where the body of each definition of an object-like macro is."""
        spans: dict[str, list[tuple[int, int]]] = {}
        for match in _DEFINE.finditer(self.source.text):
            spans.setdefault(match[1], []).append(match.span(2))
        return spans


class Expansion:
    """One contract with all that it expands: what it borrowed, and how large it has grown."""

    def __init__(self) -> None:
        self.borrowed: list[Written] = []
        self._depth = 0
        self._steps = 0

    @contextmanager
    def nested(self, cursor: Cursor) -> Iterator[None]:
        self._depth += 1
        self._steps += 1
        if self._depth > _MAX_NESTING or self._steps > _MAX_STEPS:
            raise cursor.error(cursor.peek(), "it is nested too deeply or expands to too much")
        yield
        self._depth -= 1


class Scope(NamedTuple):
    """`names` are visible here. `taken` also has the hidden ones, which must not be captured."""

    file: File
    expansion: Expansion
    names: dict[str, Value]
    taken: set[str]
    result: CType
    params: tuple[Value, ...] = ()

    def inner(self) -> Scope:
        return self._replace(names=dict(self.names), taken=set(self.taken))

    def check_new(self, cursor: Cursor, token: Token) -> None:
        if token.text in KEYWORDS or token.text in LIMITS:
            raise cursor.error(token, f"`{token.text}` is a reserved word")
        if token.text in self.names:
            raise cursor.error(token, f"`{token.text}` is already declared")

    def declare(self, cursor: Cursor, token: Token, ctype: CType) -> str:
        """Binds a new variable, and gives its name in the tree."""
        self.check_new(cursor, token)
        name = token.text
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        self.names[token.text] = Value(Name(name), ctype, name)
        return name

    def spell(self, tokens: Sequence[Token]) -> str:
        """The tokens on one line, with arguments in place of parameters."""
        words = []
        for index, token in enumerate(tokens):
            if index and tokens[index - 1].end < token.start:
                words.append(" ")
            called = index + 1 < len(tokens) and tokens[index + 1].text == "("
            value = None if called else self.names.get(token.text)
            words.append(value.text if value and value.text else token.text)
        return "".join(words)
