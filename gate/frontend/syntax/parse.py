"""Parses one top-level declaration, knowing of the rest of the unit only which names are types."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, Protocol

from pycparser import c_ast
from pycparser.c_lexer import CLexer, Token
from pycparser.c_parser import CParser, ParseError

from gate.frontend import limits, words
from gate.frontend.errors import LoweringError
from gate.frontend.syntax import extensions
from gate.frontend.syntax.extensions import Written
from gate.frontend.syntax.lexer import made, partners

Node = Any  # pycparser's nodes are not annotated

_QUALIFIERS = ("CONST", "VOLATILE", "RESTRICT", "_ATOMIC")


class Names(Protocol):
    def is_type(self, name: str) -> bool: ...

    def is_declared(self, name: str) -> bool: ...


class Parsed:
    def __init__(
        self, nodes: list[Node], tokens: list[Token], attributes: list[tuple[Token, Written]]
    ) -> None:
        self.nodes, self.tokens = nodes, tokens
        self.constants: dict[Node, tuple[list[str] | None, dict[object, int | None]]] = {}
        self._before: dict[int, list[Written]] = {}
        for token, written in attributes:
            self._before.setdefault(token.column, []).append(written)

    def of_declarator(self, name: int) -> list[Written]:
        """The attributes of the name at that token, and those of its declaration's specifiers."""
        return self._at(self._around(name)) if self._before else []

    def of_parameter(self, name: int) -> list[Written]:
        """Those just before the name at that token, and after it or its brackets."""
        after = self._closers[name + 1] if self.tokens[name + 1].value == "[" else name
        return self._at(iter((name, after + 1))) if self._before else []

    def of_record(self, coordinate: int) -> list[Written]:
        """Those of a struct, union or enum: after its keyword, and after its closing brace."""
        if not self._before:
            return []
        keyword = coordinate - (self.tokens[coordinate].value not in words.TAGS)
        brace = next(n for n in range(keyword, len(self.tokens)) if self.tokens[n].value == "{")
        return self._at(iter((keyword + 1, self._closers[brace] + 1)))

    def _at(self, indexes: Iterator[int]) -> list[Written]:
        return [written for index in indexes for written in self._before.get(index, ())]

    def _around(self, name: int) -> Iterator[int]:
        tokens, index, own = self.tokens, name, True
        specifiers: list[int] = []
        for _ in range(limits.TOKENS_BEFORE_NAME):  # back to the start of the declaration
            before = tokens[index - 1].value if index else ";"
            closes_record = before == "}" and self._is_record(self._openers[index - 1])
            if not closes_record and before not in words.TAGS:
                if own:
                    yield index
                else:
                    specifiers.append(index)
            if before in (";", "{") or (before == "}" and not closes_record):
                break
            if before == ",":
                own, specifiers = False, []
            elif before in ("*", "="):
                specifiers = []
            index = self._openers.get(index - 1, index - 1)
        else:
            limit = limits.TOKENS_BEFORE_NAME
            raise LoweringError(f"a declaration with attributes passes the limit of {limit} tokens")
        yield from specifiers[1:]
        index = name
        while index + 1 < len(tokens) and tokens[index].value not in (",", ";", "=", "{"):
            index = self._closers.get(index, index) + 1
            yield index

    def _is_record(self, brace: int) -> bool:
        return any(token.value in words.TAGS for token in self.tokens[max(brace - 2, 0) : brace])

    @cached_property
    def _closers(self) -> dict[int, int]:
        return partners(self.tokens)

    @cached_property
    def _openers(self) -> dict[int, int]:
        return {closer: opener for opener, closer in self._closers.items()}


def identifier(name: str, near: Node) -> Node:
    return c_ast.ID(name, near.coord)  # type: ignore[no-untyped-call]


def parse(tokens: list[Token], names: Names, own: Sequence[str] = ()) -> Parsed:
    """`own` are the names that it declares as other than types."""
    tokens, attributes = extensions.rewrite(tokens, names.is_declared)
    _check_literal_types(tokens)
    used = {token.value for token in tokens if token.type == "ID"}
    types = set(filter(names.is_type, used.difference(own)))
    types.update(name for name in _evident_types(tokens) if not names.is_declared(name))
    try:
        return Parsed(_parse(tokens, types), tokens, attributes)
    except LoweringError:
        from gate.frontend.syntax.repair import repair

        for token in tokens:
            token.column = -1
            token.type = "ID" if token.type == "TYPEID" else token.type
        tokens, guessed = repair(tokens, types.__contains__)
        nodes = _parse(tokens, types | guessed.difference(own))
        _restore_names(nodes)
        return Parsed(nodes, tokens, attributes)


def _restore_names(nodes: Sequence[Node]) -> None:
    pending = list(nodes)
    while pending:
        node = pending.pop()
        if isinstance(node, c_ast.ID):
            node.name = node.name.removesuffix(extensions.VARIABLE)
        pending += node


def _evident_types(tokens: list[Token]) -> Iterator[str]:
    """Unknown names whose use as a type would parse as something else: `T *p;`, `(size_t)-1`."""
    for index in range(1, len(tokens) - 3):
        if tokens[index].type != "ID":
            continue
        name, before, after = tokens[index].value, tokens[index - 1].value, tokens[index + 1].value
        if after == "*" and tokens[index + 2].type in ("ID", "TIMES"):
            in_for = before == "(" and tokens[index - 2].value == "for"
            if in_for or (before in (";", "{", "}") and _is_statement(tokens, index)):
                yield name
        elif before == "(" and after == ")" and name.endswith("_t") and _casts(tokens, index):
            yield name


def _is_statement(tokens: list[Token], index: int) -> bool:
    """Whether `a * b` is followed by what ends a declarator, and is not in an initialiser."""
    for token in tokens[index + 2 : index + 200]:
        if token.value in (";", "="):
            return tokens[index - 1].value != ";" or token.value == "=" or _in_block(tokens, index)
        if token.type not in ("ID", "TIMES", "COMMA", "LBRACKET", "RBRACKET", "CHAR_CONST"):
            break
    return False


def _in_block(tokens: list[Token], index: int) -> bool:
    """As against `for (; a * b; )`, or the value of `({ ...; a * b; })`."""
    ahead = [token.value for token in tokens[index + 3 : index + 6]]
    behind = (token.value for token in reversed(tokens[max(index - 40, 0) : index - 1]))
    last = next((word for word in behind if word in ("for", ";", "{", "}")), "")
    return ahead != [";", "}", ")"] and last != "for"


def _casts(tokens: list[Token], index: int) -> bool:
    called = tokens[index - 2].type in ("ID", "IF", "WHILE", "SWITCH", "RPAREN")
    return not called and tokens[index + 2].value in ("(", "*", "&", "-")


def _check_literal_types(tokens: list[Token]) -> None:
    """The parser reads a compound literal's type twice, so each level doubles its time."""
    depths, operands = [0], []
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token.type == "LPAREN":
            depths.append(0)
            operands.append(before.type not in ("ID", "IF", "WHILE", "FOR", "SWITCH"))
        elif token.type == "RPAREN" and operands:
            depth = depths.pop() + (operands.pop() and after.type == "LBRACE")
            depths[-1] = max(depths[-1], depth)
    if max(depths) > limits.LITERAL_TYPE_NESTING:
        limit = limits.LITERAL_TYPE_NESTING
        raise LoweringError(f"types of compound literals nest past the limit of {limit}")


def _with_dereferenced_lengths(tokens: list[Token]) -> list[Token]:
    """The parser takes the star of `a[*n]` for that of `a[*]`, unless it has another unary kind."""
    result = list(tokens)
    opens_length = False
    for index, (token, following) in enumerate(pairwise(tokens)):
        if opens_length and token.type == "TIMES" and following.type != "RBRACKET":
            result[index] = Token("AND", token.value, token.lineno, token.column, token.filename)
        opens_length = token.type == "LBRACKET" or (opens_length and token.type in _QUALIFIERS)
    return result


class _Feed(CLexer):
    """Hands the parser tokens that are already made."""

    tokens: Iterator[Token]
    latest: Token | None = None

    def token(self) -> Token | None:
        self.latest = token = next(self.tokens, None)
        return token


def _parse(tokens: list[Token], types: set[str]) -> list[Node]:
    if not tokens:
        return []
    for index, token in enumerate(tokens):
        token.column = index
    known = made(f"typedef int {','.join(types)};", tokens[0]) if types else []
    parser = CParser(lexer=_Feed, dialect="c23")
    feed = parser.clex
    assert isinstance(feed, _Feed)
    feed.tokens = iter(known + _with_dereferenced_lengths(tokens))
    try:
        tree: c_ast.FileAST = parser.parse("")
    except (ParseError, AssertionError, AttributeError, ValueError, TypeError) as error:
        # The others are how pycparser fails on some invalid declarations.
        at = re.search(r":(\d+): before: ", str(error))
        token = tokens[int(at[1])] if at and int(at[1]) < len(tokens) else feed.latest or tokens[-1]
        word = ascii(token.value[:30])[1:-1]
        raise LoweringError(f"syntax error near `{word}` on line {token.lineno}") from None
    return list(tree.ext[len(types) :])
