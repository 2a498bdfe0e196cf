"""A file as its tokens, with every byte kept, so that an edit changes nothing else."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from gate.findings.finding import Location
from gate.frontend.text import TOKEN, blank_comments, is_name
from gate.program.outline import Outline

Span = range  # of tokens

_TOKEN = re.compile(TOKEN, re.ASCII)
_DIRECTIVE = re.compile(r"(?m)^[ \t\ufeff]*#(?:\\\r?\n|.)*")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NO_CALLS = frozenset({"if", "while", "for", "switch", "return", "sizeof"})


class Token(NamedTuple):
    text: str
    start: int
    end: int


class Replacement(NamedTuple):
    """Of characters."""

    start: int
    end: int
    text: str


class Call(NamedTuple):
    name: str
    span: Span
    args: list[Span]


def lines_of(text: str) -> list[str]:
    """With their ends, and cut only where git cuts."""
    return re.findall(r"[^\n]*\n|[^\n]+", text)


class Source:
    def __init__(self, path: str, data: bytes) -> None:
        self.path, self.text = path, data.decode("utf-8", "surrogateescape")
        self.lines = lines_of(self.text)

    @property
    def is_editable(self) -> bool:
        """Not where ASCII has other bytes, or a line ends in a way that git does not count."""
        return "\0" not in self.text and not re.search(r"\r(?!\n)", self.text)

    @cached_property
    def tokens(self) -> list[Token]:
        code = _DIRECTIVE.sub(lambda found: " " * len(found[0]), blank_comments(self.text))
        return [Token(found[0], *found.span()) for found in _TOKEN.finditer(code)]

    @cached_property
    def _outline(self) -> Outline:
        return Outline(self.text)

    def word(self, index: int) -> str:
        return self.tokens[index].text if 0 <= index < len(self.tokens) else ""

    def words(self, span: Span) -> list[str]:
        return [self.tokens[index].text for index in span]

    def written(self, span: Span) -> str:
        return self.text[self.tokens[span[0]].start : self.tokens[span[-1]].end] if span else ""

    def replace(self, span: Span, text: str) -> Replacement:
        return Replacement(self.tokens[span[0]].start, self.tokens[span[-1]].end, text)

    def append(self, span: Span, text: str) -> Replacement:
        end = self.tokens[span[-1]].end
        return Replacement(end, end, text)

    def index_at(self, at: Location) -> int:
        has_mark = at.line == 1 and self.text.startswith("\ufeff")
        return self._index(sum(map(len, self.lines[: at.line - 1])) + at.column - 1 + has_mark)

    def _index(self, offset: int) -> int:
        return bisect_left(self.tokens, offset, key=lambda token: token.start)

    def function_around(self, index: int) -> tuple[Span, Span] | None:
        """Its head and its body."""
        if index >= len(self.tokens):
            return None
        item = self._outline.around(self.tokens[index].start + 1, directives=False)
        if item is None or item.kind != "function":
            return None
        start, brace, end = (self._index(at - 1) for at in (item.start, item.body, item.end))
        return Span(start, brace), Span(brace, end)

    def after_group(self, opener: int) -> int:
        """The token after the bracket that closes this one."""
        depth = 0
        for index in range(opener, len(self.tokens)):
            depth += (self.word(index) in _CLOSERS) - (self.word(index) in _CLOSERS.values())
            if depth <= 0:
                return index + 1
        return len(self.tokens)

    def outermost(self, span: Span) -> Iterator[int]:
        """The tokens that no bracket within the span holds."""
        index = span.start
        while index < span.stop:
            yield index
            index = self.after_group(index) if self.word(index) in _CLOSERS else index + 1

    def split(self, span: Span, *marks: str) -> list[Span]:
        cuts = [index for index in self.outermost(span) if self.word(index) in marks]
        starts = [span.start, *(cut + 1 for cut in cuts)]
        return list(map(Span, starts, [*cuts, span.stop]))

    def call_at(self, index: int) -> Call | None:
        name = self.word(index)
        if not is_name(name) or name in _NO_CALLS or self.word(index + 1) != "(":
            return None
        end = self.after_group(index + 1)
        args = self.split(Span(index + 2, end - 1), ",")
        return Call(name, Span(index, end), args) if all(args) else None

    def find(self, words: list[str], within: Span) -> list[Span]:
        """Where the words stand as a whole operand's start, and not as a member of something."""
        spans = (Span(index, index + len(words)) for index in within)
        return [
            span
            for span in spans
            if words and span.stop <= within.stop and self.words(span) == words
            if self.word(span.start - 1) not in (".", "->")
        ]
