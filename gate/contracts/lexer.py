"""Tokens of contracts and of the C declarations under them, and errors that point at one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gate.errors import GateError

_TOKEN = re.compile(
    r"""
      (?P<skip>   \n[ \t]*\*(?=\s) | [^\S\n]+ | \n | //[^\n]* | /\*.*?\*/ )
    | (?P<name>   [A-Za-z_]\w* )
    | (?P<number> [0-9]\w* )
    | (?P<prime>  (?<=[\w\])]) (?<![( ]char\)) (?<![( ]int\)) (?<!wchar_t\)) ' )  # not (char)'a'
    | (?P<char>   '(?:[^'\\\n]|\\[^\n])*' )
    | (?P<string> "(?:[^"\\\n]|\\[^\n])*" )
    | (?P<symbol> \.\.\.? | [=!<>]= | && | \|\| | -> | . )
    """,
    re.VERBOSE | re.DOTALL | re.ASCII,
)


class Source(NamedTuple):
    path: str
    text: str

    def line(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, offset: int, cause: str) -> GateError:
        column = offset - self.text.rfind("\n", 0, offset)
        return GateError(f"{self.path}:{self.line(offset)}:{column}: bad contract: {cause}")


def cause_of(error: GateError) -> str:
    """What `Source.error` was given."""
    return str(error).partition(": bad contract: ")[2]


class Token(NamedTuple):
    kind: str  # a group of _TOKEN, or "end"
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def describe(self) -> str:
        if self.kind == "end":
            return "the end of the comment"
        return f"`{self.text[:40]}`" if self.text.isprintable() else ascii(self.text[:40])


def tokenize(source: Source, start: int, end: int, *, decorated: bool) -> Iterator[Token]:
    """In a `decorated` comment, a lone star at the start of a line is its margin."""
    for match in _TOKEN.finditer(source.text, start, end):
        kind = match.lastgroup or ""
        if kind != "skip":
            yield Token(kind, match[0], match.start())
        elif not decorated and match[0][0] == "\n" and match[0][-1] == "*":
            yield Token("symbol", "*", match.end() - 1)


class Cursor:
    """A position in a run of tokens, which ends with an `end` token for ever."""

    def __init__(self, source: Source, tokens: Sequence[Token], end: int) -> None:
        self.source = source
        self.tokens = [*tokens, Token("end", "", end)]
        self.index = 0

    @classmethod
    def over(cls, source: Source, start: int, end: int) -> Cursor:
        return cls(source, list(tokenize(source, start, end, decorated=True)), end)

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def at_end(self) -> bool:
        return self.peek().kind == "end"

    def take(self) -> Token:
        token = self.peek()
        self.index += token.kind != "end"
        return token

    def accept(self, *texts: str) -> Token | None:
        return self.take() if self.tokens[self.index].text in texts else None

    def expect(self, *texts: str) -> Token:
        token = self.accept(*texts)
        if token is None:
            raise self.expected(" or ".join(f"`{text}`" for text in texts))
        return token

    def name(self, what: str) -> Token:
        if self.peek().kind != "name":
            raise self.expected(what)
        return self.take()

    def expected(self, what: str) -> GateError:
        return self.error(self.peek(), f"expected {what}, found {self.peek().describe()}")

    def error(self, token: Token, cause: str) -> GateError:
        return self.source.error(token.start, cause)


def suggestion(word: str, known: Sequence[str]) -> str:
    """The end of a message about a misspelt word."""
    from difflib import get_close_matches

    nearest = get_close_matches(word, known, n=1)
    return f"; did you mean `{nearest[0]}`?" if nearest else ""
