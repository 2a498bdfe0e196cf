"""Finds a site in the text as written. The preprocessor keeps its line, but not its columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from gate.findings.finding import Location
from gate.frontend import words
from gate.frontend.text import TOKEN, blank_comments, is_name, replace_separators, tokens_of
from gate.ir.nodes import Site

_TOKEN = re.compile(TOKEN, re.ASCII)
_MAX_LINES = 30  # of one statement
_MAX_TOKENS = 5000
_CONTROL = ("if", "while", "for", "switch", "return", "else", "do", "case")
_PREFIXES = ("*", "&", "-", "+", "!", "~", "++", "--")


class _Token(NamedTuple):
    text: str
    line: int
    start: int
    end: int


def locate(site: Site, text: str) -> tuple[Location, str]:
    """The span on the site's line, and its code as written, without comments and evenly spaced."""
    lines, code_lines = _lines(text)
    if not 1 <= site.line <= len(lines):
        return Location(site.path, max(site.line, 1), 1, 1, ""), site.code
    tokens = _tokens_from(code_lines, site.line)
    starts = sum(token.line == site.line for token in tokens)
    if not starts:
        return Location(site.path, site.line, 1, 1, lines[site.line - 1]), site.code
    written = [replace_separators(token.text) for token in tokens]  # as the preprocessor got them
    wanted = tokens_of(replace_separators(site.code))
    start, end = (
        _exact(written, wanted, starts)
        or _similar(written, wanted, starts)
        or _macro(written, wanted, starts)
        or _statement(written, starts)
    )
    first = tokens[start]
    last = [token for token in tokens[start:end] if token.line == first.line][-1]
    location = Location(site.path, first.line, first.start + 1, last.end + 1, lines[first.line - 1])
    return location, _spaced([token.text for token in tokens[start:end]])


@lru_cache(maxsize=8)
def _lines(text: str) -> tuple[list[str], list[str]]:
    return text.split("\n"), blank_comments(text).split("\n")


def _tokens_from(lines: list[str], first: int) -> list[_Token]:
    """Those of the line, and of the rest of the statement that it starts."""
    tokens: list[_Token] = []
    for number, line in enumerate(lines[first - 1 : first + _MAX_LINES], first):
        if number > first and line.lstrip().startswith("#"):
            continue
        found = _TOKEN.finditer(line.removesuffix("\\"))
        tokens += [_Token(match[0], number, *match.span()) for match in found]
        if not tokens or tokens[-1].text in (";", "{", "}") or len(tokens) > _MAX_TOKENS:
            break
    return tokens[:_MAX_TOKENS]


def _exact(written: list[str], wanted: list[str], starts: int) -> tuple[int, int] | None:
    """Parentheses are left out of the comparison, since a site keeps only the needed ones."""
    kept = [index for index, word in enumerate(written) if word not in ("(", ")")]
    plain = [written[index] for index in kept]
    target = [word for word in wanted if word not in ("(", ")")]
    matches = []
    for at in range(len(plain) if target else 0):
        if plain[at] == target[0] and plain[at : at + len(target)] == target:
            start, end = kept[at], kept[at + len(target) - 1] + 1
            if wanted[-2:] == ["(", ")"]:
                end = min(end + 2, len(written))
            if start < starts or written[start - 1] == "(":
                matches.append(_balanced(written, start, end))
    whole = [span for span in matches if _stands_alone(written, span[0])]
    return next(iter(whole or matches), None)


def _stands_alone(written: list[str], start: int) -> bool:
    before = written[start - 1] if start else ""
    return before not in (".", "->") and before not in words.BASIC_TYPES


def _balanced(written: list[str], start: int, end: int) -> tuple[int, int]:
    depth = 0
    for word in written[start:end]:
        depth += (word == "(") - (word == ")")
        if depth < 0 and start and written[start - 1] == "(":
            start, depth = start - 1, 0
    while depth > 0 and end < len(written) and written[end] == ")":
        end, depth = end + 1, depth - 1
    return start, end


def _similar(written: list[str], wanted: list[str], starts: int) -> tuple[int, int] | None:
    """A call or an access whose name is as written, while macros changed what its brackets hold."""
    opener = next((n for n, word in enumerate(wanted) if word in ("(", "[")), 0)
    if not opener or not is_name(wanted[opener - 1]) or wanted[-1] not in (")", "]"):
        return None
    if words.after_group(wanted, opener) != len(wanted):
        return None
    head = wanted[: opener + 1]
    spans = [
        (start, words.after_group(written, start + opener))
        for start in range(starts)
        if written[start : start + len(head)] == head
    ]
    return _closest(spans, written, wanted)


def _macro(written: list[str], wanted: list[str], starts: int) -> tuple[int, int] | None:
    """The call of a name that the site lacks, which may be a macro that expanded to it."""
    spans = [
        (start, words.after_group(written, start + 1))
        for start, word in enumerate(written[:starts])
        if is_name(word) and word not in (*_CONTROL, "sizeof") and word not in wanted
        if written[start + 1 : start + 2] == ["("]
    ]
    return _closest(spans, written, wanted)


def _closest(
    spans: list[tuple[int, int]], written: list[str], wanted: list[str]
) -> tuple[int, int] | None:
    names = set(filter(is_name, wanted))
    return max(spans, key=lambda s: len(names.intersection(written[s[0] : s[1]])), default=None)


def _statement(written: list[str], starts: int) -> tuple[int, int]:
    start = next((n for n in range(starts) if written[n] not in ("{", "}", ";")), 0)
    ends = (n for n in range(start + 1, len(written)) if written[n] in (";", "{", "}"))
    return start, next(ends, len(written))


def _spaced(tokens: Sequence[str]) -> str:
    parts: list[str] = []
    before, after_prefix = "", False
    for word in tokens:
        follows_operand = (
            before in (")", "]") or before[-1:].isalnum() or before[-1:] in ('"', "'", "_")
        )
        follows_operand = (follows_operand and before not in _CONTROL) or (
            before in ("++", "--") and not after_prefix
        )
        tight = (
            not before
            or after_prefix
            or before in ("(", "[", ".", "->")
            or word in (")", "]", ",", ";", ".", "->")
            or (follows_operand and word in ("(", "[", "++", "--"))
            or (before == ")" and (is_name(word) or word[0].isdigit()))
        )
        parts.append(word if tight else f" {word}")
        before, after_prefix = word, word in _PREFIXES and not follows_operand
    return "".join(parts)
