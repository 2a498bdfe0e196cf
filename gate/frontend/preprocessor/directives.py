"""Rewrites every directive by which a file could make the preprocessor open another.

Directives are matched without regard to comments and literals, so no disagreement with the
compiler about those can hide one. A rewrite inside a comment is harmless. Lines keep their numbers.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

_SPLICE = r"(?:\\[ \t\f\v]*\n)"
_COMMENT = rf"/{_SPLICE}*+\*(?>[\s\S]{{0,400}}?\*{_SPLICE}*+/)"
_GAP = rf"(?:[ \t\f\v]++|{_SPLICE}|{_COMMENT}){{0,16}}+"
_HEADER = r""""[^"\n]*+"|<[^>\n]{0,4096}+>"""
_WORD = rf"(?:\w|{_SPLICE})*+"
_DIRECTIVE = re.compile(
    rf"(?:#|%{_SPLICE}*+:){_GAP}(?!define\b|if|endif\b|else\b|undef\b)({_WORD}){_GAP}", re.ASCII
)
_OPERAND = re.compile(rf"({_HEADER})|(?:{_SPLICE}|[^\n/*]|/(?![/*])|\*(?!/))*+")
_PROBE = re.compile(rf"__has_(include|include_next|embed)\s*\(\s*(?:({_HEADER})|\w+)\s*\)")
_KEPT_PRAGMA = re.compile(r"(?:once|pack|push_macro|pop_macro)\b")
_IGNORED = "#pragma strgate ignored "


class Include(NamedTuple):
    operand: str  # a header name with its quotes, or macros that expand to one
    onward: bool  # `#include_next`


def rewrite(text: str, include: Callable[[Include], str], exists: Callable[[Include], bool]) -> str:
    """`include` gives the directive that replaces one, and `exists` answers `__has_include`."""

    def probed(match: re.Match[str]) -> str:
        found = match[1] != "embed" and match[2] and exists(Include(match[2], "next" in match[1]))
        return ("1" if found else "0") + "\\\n" * match[0].count("\n")

    text = text.replace("\0", " ")
    if "__has_" in text:
        text = _PROBE.sub(probed, text)
    parts, done, position = [], 0, 0
    while match := _DIRECTIVE.search(text, position):
        start = match.start()
        position = start + 1
        if _starts_line(text, start) and (change := _replacement(text, match, include)):
            new, position = change
            lines = text.count("\n", start, position)
            closes_comment = "/**/" if "*/" in text[start:position] else ""
            parts += [text[done:start], new, closes_comment, " \\\n" * lines]
            done = position
    return "".join([*parts, text[done:]])


def _replacement(
    text: str, match: re.Match[str], include: Callable[[Include], str]
) -> tuple[str, int] | None:
    """The new text, and the end of what it replaces."""
    word, end = _spliced(match[1]), match.end()
    if word in ("include", "include_next", "import", "embed"):
        operand = _OPERAND.match(text, end)
        assert operand
        if word == "embed":
            return "__strgate_embedded", operand.end()
        written = _spliced(operand[0]).strip()
        if "*/" in written:
            return _IGNORED + "/**/", operand.end()
        return include(Include(written, word == "include_next")), operand.end()
    if word == "pragma":
        return None if _KEPT_PRAGMA.match(text, end) else (_IGNORED, end)
    past_the_gap = not word and text[end : end + 1] in ("/", "\\", " ", "\t", "\f", "\v")
    if past_the_gap or word[:1].isdigit() or word in ("line", "error", "ident", "sccs"):
        return _IGNORED, end
    return None


def _spliced(text: str) -> str:
    return re.sub(_SPLICE, "", text) if "\\" in text else text


def _starts_line(text: str, position: int) -> bool:
    """Whether only blanks, or what may be the end of a comment, come before on the logical line."""
    before = ""
    while position and len(before) < 2:
        position -= 1
        character = text[position]
        if character == "\n":
            while position and text[position - 1] in " \t\f\v":
                position -= 1
            if text[position - 1 : position] != "\\":
                break
            position -= 1
        elif before or character not in " \t\f\v\ufeff":
            before = character + before
    return before in ("", "*/")
