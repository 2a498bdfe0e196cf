"""Rewrites the GNU and C23 forms that pycparser lacks into ones that it has.

| Written | Parsed as |
|---|---|
| `a ?: b` | `a ? SAME : b` |
| `case 1 ... 5`, `[1 ... 5]` | a binary operator `...` |
| `&&label` | a unary operator `&&` |
| `goto *p;` | `return` of a unary operator `goto` |
| `asm("" : "=r"(x) : : : out);` | `ASM("=r", (x), &&out);` |
| `__label__ a;` | `LABELS(a);` |

Attributes are taken out, and kept beside the token that followed them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from pycparser.c_lexer import Token

from gate.frontend import words
from gate.frontend.syntax.lexer import made, partners

SAME, ASM, LABELS = "__strgate_same", "__strgate_asm", "__strgate_labels"
LOOP, TEXT = "__strgate_loop", "__strgate_text"  # what `repair` puts for unknown macros
VARIABLE = "$variable"  # its suffix for a name that the parser would take for a type

BOUNDS = ("counted_by", "counted_by_or_null", "sized_by", "sized_by_or_null", "ended_by")
_KEPT = {
    *BOUNDS,
    "noreturn", "format", "format_arg", "alloc_size", "malloc", "nonnull", "returns_nonnull",
    "returns_twice", "pure", "const", "weak", "constructor", "destructor", "nonstring", "access",
    "sentinel", "packed", "aligned", "cleanup", "mode", "vector_size", "transparent_union",
}  # fmt: skip
_ALIGNS = ("_Alignas", "alignas", "align")
# Older programs may use these as names.
_SOFT_OPERATORS = {
    "typeof": "TYPEOF", "typeof_unqual": "TYPEOF_UNQUAL", "alignof": "SIZEOF",
    "static_assert": "_STATIC_ASSERT", "offsetof": "OFFSETOF", "va_arg": "__BUILTIN_VA_ARG",
}  # fmt: skip
_SOFT_SPECIFIERS = {"constexpr": "CONST", "thread_local": "_THREAD_LOCAL"}
_SOFT = {*_SOFT_OPERATORS, *_SOFT_SPECIFIERS, "asm", "alignas"}
_OPERAND_ENDS = {"ID", "CHAR_CONST", "STRING_LITERAL", "RBRACKET", "PLUSPLUS", "MINUSMINUS"}
_BEFORE_STATEMENT = (";", "{", "}", ":", "else", "do")
_NOTABLE = {
    *words.ATTRIBUTES, *words.ASM, *_SOFT, "[", "?", "...", "&&", "goto", ":", "__label__",
    "__builtin_types_compatible_p", "__pragma",
}  # fmt: skip


class Written(NamedTuple):
    """An attribute, without its underscores."""

    name: str
    args: tuple[tuple[Token, ...], ...]


def rewrite(
    tokens: list[Token], is_declared: Callable[[str], bool]
) -> tuple[list[Token], list[tuple[Token, Written]]]:
    rewriter = _Rewriter(tokens, is_declared)
    rewriter.run(0, len(tokens))
    out = rewriter.out
    return out, [(out[at], written) for at, written in rewriter.attributes if at < len(out)]


class _Rewriter:
    def __init__(self, tokens: list[Token], is_declared: Callable[[str], bool]) -> None:
        self._tokens, self._is_declared = tokens, is_declared
        self._partners = partners(tokens)
        self.out: list[Token] = []
        self.attributes: list[tuple[int, Written]] = []

    def run(self, index: int, end: int) -> None:
        tokens, out = self._tokens, self.out
        while index < end:
            if tokens[index].value in _NOTABLE and (resume := self._form(index)):
                index = resume
            else:
                out.append(tokens[index])
                index += 1

    def _word(self, index: int) -> str:
        return self._tokens[index].value if index < len(self._tokens) else ""

    def _back(self, count: int) -> str:
        return self.out[-count].value if len(self.out) >= count else ""

    def _form(self, index: int) -> int | None:
        """Where to go on, if the form was replaced. Some only change the token's kind."""
        token, following = self._tokens[index], self._word(index + 1)
        word, called = token.value, following == "("
        if word in _SOFT and (self._back(1) in (".", "->") or self._is_declared(word)):
            return None
        if word in words.ASM:
            return self._asm(index)
        if word in words.ATTRIBUTES and called:
            return self._attribute(index)
        if word == "[" and following == "[":
            self._attribute_list(index + 1)
            return self._partners[index] + 1
        if word == "__pragma" and called:
            return self._partners[index + 1] + 1
        if word == "__builtin_types_compatible_p" and called:
            return self._call(token, word, index + 1, "sizeof(", ")")
        if word == "__label__":
            ends = (n for n in range(index, len(self._tokens)) if self._word(n) == ";")
            end = next(ends, index + 1)
            self.out += made(f"{LABELS}(", token) + self._tokens[index + 1 : end] + made(")", token)
            return end
        if word == "?" and following == ":":
            self.out += made(f"? {SAME}", token)
            return index + 1
        if word == "goto" and following == "*":
            self.out += [
                *made("return", token),
                Token("TIMES", word, token.lineno, 0, token.filename),
            ]
            return index + 2
        if word == ":" and self._is_old_designator():
            self.out[-1:] = [*made(".", token), self.out[-1], *made("=", token)]
            return index + 1
        self._reclassify(index)
        return None

    def _reclassify(self, index: int) -> None:
        token, following = self._tokens[index], self._word(index + 1)
        if token.value == "..." and following != ")":
            token.type = "LOR"
        elif token.value == "&&" and self.out and self.out[-1].type not in _OPERAND_ENDS:
            if self._back(1) not in (")", "}") or self._back(2) == "*":
                token.type = "AND"
        elif token.value in _SOFT_OPERATORS and following == "(":
            token.type = _SOFT_OPERATORS[token.value]
        elif token.value in _SOFT_SPECIFIERS and following.isidentifier():
            token.type = _SOFT_SPECIFIERS[token.value]

    def _is_old_designator(self) -> bool:
        """Whether the colon is that of `= { field: value }`, by what opens the braces."""
        if self._back(2) not in ("{", ",") or self.out[-1].type != "ID":
            return False
        depth = 0
        for count in range(2, min(len(self.out), 2000)):
            word = self._back(count)
            if word == ";" or (depth == 0 and word in ("(", "?")):
                return False
            depth += (word in words.CLOSERS) - (word in words.OPENERS)
            if depth < 0 and word == "{" and self._back(count + 1) == "=":
                return True
        return False

    def _split(self, opener: int, separator: str = ",") -> Iterator[tuple[int, int]]:
        start = index = opener + 1
        while index < self._partners[opener]:
            if self._word(index) == separator:
                yield start, index
                start = index + 1
            index = self._partners.get(index, index) + 1
        yield start, index

    def _call(self, near: Token, name: str, opener: int, before: str, after: str) -> int:
        self.out += made(f"{name}(", near)
        for start, end in self._split(opener):
            self.out += made(before, near)
            self.run(start, end)
            self.out += made(f"{after},", near)
        self.out[-1:] = made(")", near)
        return self._partners[opener] + 1

    def _attribute(self, index: int) -> int:
        if self._word(index) in _ALIGNS:
            self._note("aligned", index + 1)
        else:
            self._attribute_list(index + 2 if self._word(index + 2) == "(" else index + 1)
        return self._partners[index + 1] + 1

    def _attribute_list(self, opener: int) -> None:
        for start, _ in self._split(opener):
            if self._word(start + 1) == self._word(start + 2) == ":":  # `gnu::packed`
                start += 3
            name = self._word(start).strip("_").lower()
            self._note("aligned" if name in _ALIGNS else name, start + 1)

    def _note(self, name: str, opener: int) -> None:
        if name in _KEPT:
            spans = self._split(opener) if self._word(opener) == "(" else ()
            args = tuple(tuple(self._tokens[start:end]) for start, end in spans if start < end)
            self.attributes.append((len(self.out), Written(name, args)))

    def _asm(self, index: int) -> int | None:
        near, opener = self._tokens[index], index + 1
        while self._word(opener) in ("volatile", "inline", "goto"):
            opener += 1
        if self._word(opener) not in ("(", "{"):
            return None
        if self._back(1) in _BEFORE_STATEMENT or self._follows_condition():
            self.out += made(f'{ASM}(""', near)
            if self._word(opener) == "(":
                self._operands(opener)
            self.out += made(")" if self._word(opener) == "(" else ");", near)
        return self._partners[opener] + 1

    def _follows_condition(self) -> bool:
        """Otherwise `asm` after a bracket gives a declaration its assembler name."""
        depth = 0
        for count in range(1, len(self.out)):
            depth += (self._back(count) == ")") - (self._back(count) == "(")
            if depth == 0:
                return count > 1 and self._back(count + 1) in ("if", "while", "for")
        return False

    def _operands(self, opener: int) -> None:
        for section, (index, end) in enumerate(self._split(opener, ":")):
            while section and index < end:
                token = self._tokens[index]
                if section == 4 and token.type == "ID":
                    self.out += [*made(",", token), Token("AND", "&&", token.lineno, 0, ""), token]
                elif section < 3 and token.value == "(":
                    self.out += made(', "=",' if section == 1 else ', "",', token)
                    self.run(index, self._partners[index] + 1)
                index = self._partners.get(index, index) + 1
