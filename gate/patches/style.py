"""Writes small expressions and statements as the file itself would."""

from __future__ import annotations

import re

from gate.frontend.text import blank_comments, tokens_of
from gate.patches.source import Replacement, Source

_TIGHTER_THAN_A_SUM = frozenset({"*", "/", "%", "+", "-", ".", "->"})
_INCLUDE = re.compile(r"(?m)^[ \t]*#[ \t]*(?:(include\b.*\n)|(if)|(endif))")
_HAS_STDIO = re.compile(r"<stdio\.h>|\b(?:f|s|sn)?printf\s*\(|\bFILE\b")


class Style:
    def __init__(self, source: Source) -> None:
        self._source, text = source, source.text
        self._is_sizeof_bare = self._count(r"sizeof [A-Za-z_]") > self._count(r"sizeof ?\(")
        self._gap = "" if self._count(r"[\w)][-+]\d") > self._count(r"[\w)] [-+] \d") else " "
        self._call_gap = " " * (self._count(r"\w \(") > 2 * self._count(r"\w\("))
        self.comma = "," if self._count(r",[\w\"]") > self._count(r", ") else ", "
        self.nul = "0" if "'\\0'" not in text and "] = 0;" in text else "'\\0'"
        self.newline = "\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n"

    def _count(self, pattern: str) -> int:
        return len(re.findall(pattern, self._source.text))

    def uses(self, function: str) -> bool:
        return bool(self._source.find([function, "("], range(len(self._source.tokens))))

    def sizeof(self, operand: str) -> str:
        return f"sizeof {operand}" if self._is_sizeof_bare else self.call("sizeof", operand)

    def call(self, name: str, *args: str) -> str:
        return f"{name}{self._call_gap}({self.comma.join(args)})"

    def plus(self, value: str, number: int) -> str:
        """A constant that ends the sum takes the number in."""
        if value.isdecimal() and value[0] != "0":
            return str(int(value) + number)
        if ending := re.fullmatch(r"(?s)(.*[\w)\]])\s*([-+])\s*([1-9]\d*)", value):
            rest = _as_term(ending[1])
            if rest == ending[1]:
                value, number = rest, number + int(ending[2] + ending[3])
        return self.join(value, "+" if number > 0 else "-", str(abs(number))) if number else value

    def join(self, left: str, operator: str, right: str) -> str:
        right = right if _is_operand(right) else f"({right})"
        return f"{_as_term(left)}{self._gap}{operator}{self._gap}{right}"

    def include_stdio(self) -> list[Replacement]:
        """After the includes that come before any code. Nothing if the file seems to have it."""
        text = self._source.text
        if _HAS_STDIO.search(blank_comments(text)):
            return []
        depth, at = 0, int(text.startswith("\ufeff"))
        first = self._source.tokens[at].start  # a byte order mark is a token too
        for found in _INCLUDE.finditer(blank_comments(text), 0, first):
            depth += bool(found[2]) - bool(found[3])
            at = found.end() if found[1] and not depth else at
        return [Replacement(at, at, f"#include <stdio.h>{self.newline}")]

    def statement_before(self, index: int, statement: str) -> Replacement:
        start, text = self._source.tokens[index].start, self._source.text
        indent = text[text.rfind("\n", 0, start) + 1 : start]
        after = self.newline + indent if not indent.strip() else " "
        return Replacement(start, start, statement + after)


def _operators(value: str) -> list[str]:
    """Those outside all brackets."""
    found, depth = [], 0
    for word in tokens_of(value):
        depth += (word in ("(", "[")) - (word in (")", "]"))
        if not depth and not re.match(r"[\w$\"')\]]", word):
            found.append(word)
    return found


def _as_term(value: str) -> str:
    return value if _TIGHTER_THAN_A_SUM.issuperset(_operators(value)) else f"({value})"


def _is_operand(value: str) -> bool:
    return {".", "->"}.issuperset(_operators(value))
