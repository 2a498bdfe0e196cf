"""Parses terms: C expressions without side effects, with primes and the built-in functions."""

from __future__ import annotations

import re
from typing import Any, cast

from gate.contracts import builtins
from gate.contracts.lexer import Cursor, Token, suggestion
from gate.contracts.scope import KEYWORDS, LIMITS, Scope, Value
from gate.contracts.syntax import (
    Apply,
    Arithmetic,
    Convert,
    CType,
    Element,
    GlobalName,
    Name,
    Number,
    Term,
)
from gate.contracts.typenames import INT, TAGS, is_void, may_point, pointee

_INTEGER = re.compile(r"(0[xX][0-9a-fA-F]{1,32}|0[0-7]{0,43}|[1-9][0-9]{0,38})[uUlL]{0,3}")
_CHARACTER = re.compile(r"'(?:([ -\[\]-~])|\\([0-7]{1,3})|\\x([0-9a-fA-F]{1,2})|\\(.))'")
_ESCAPES = dict(zip("abfnrtv\\'\"?", "\a\b\f\n\r\t\v\\'\"?", strict=True))
_CONSTANTS = {"NULL": Value(Number(0), CType("void", None, 1)), "EOF": Value(Number(-1), INT)}


def arithmetic(op: str, left: Term, right: Term) -> Term:
    if isinstance(left, Number) and isinstance(right, Number) and op in "+-*":
        a, b = left.value, right.value
        value = a + b if op == "+" else a - b if op == "-" else a * b
        if value.bit_length() <= 128:
            return Number(value)
    return Arithmetic(cast(Any, op), left, right)


class TermParser:
    """`clause` is the keyword of the statement being parsed, and empty in a predicate."""

    def __init__(self, cursor: Cursor, scope: Scope, clause: str) -> None:
        self.cursor = cursor
        self.scope = scope
        self.clause = clause

    def term(self) -> Value:
        left = self._product()
        while op := self.cursor.accept("+", "-"):
            left = self._combine(op, left, self._product())
        return left

    def number(self) -> Term:
        return self.checked(self.cursor.peek(), self.term(), "n")

    def checked(self, token: Token, value: Value, kind: str) -> Term:
        """`kind` is a letter of a signature in `builtins`."""
        if kind == "p" and not may_point(value.ctype):
            raise self.cursor.error(token, "expected a pointer, found a number")
        if kind == "n" and value.ctype.stars:
            raise self.cursor.error(token, "expected a number, found a pointer")
        return value.term

    def arguments(self, name: Token, signature: str) -> list[Value]:
        cursor = self.cursor
        cursor.expect("(")
        values: list[Value] = []
        while not cursor.accept(")"):
            if values:
                cursor.expect(",", ")")
            first = cursor.index
            value = self.term()
            kind = signature[len(values) : len(values) + 1].lower()
            self.checked(cursor.tokens[first], value, kind)
            text = self.scope.spell(cursor.tokens[first : cursor.index])
            values.append(value._replace(text=text if cursor.index == first + 1 else f"({text})"))
        least = sum(map(str.islower, signature))
        if not least <= len(values) <= len(signature):
            count = f"{least} or {len(signature)}" if least < len(signature) else str(least)
            noun = "argument" if count == "1" else "arguments"
            raise cursor.error(name, f"`{name.text}` takes {count} {noun}, not {len(values)}")
        return values

    def interval(self) -> tuple[Term, Term, bool, bool]:
        """The two ends, and whether each is included."""
        opening = self.cursor.expect("[", "(")
        low = self.term().term
        self.cursor.expect(",")
        high = self.term().term
        return low, high, opening.text == "[", self.cursor.expect("]", ")").text == "]"

    def half_open(self) -> tuple[Term, Term]:
        low, high, has_low, has_high = self.interval()
        return (
            low if has_low else arithmetic("+", low, Number(1)),
            arithmetic("+", high, Number(1)) if has_high else high,
        )

    def type_name(self, *, named: bool) -> CType:
        """A type, which stops before the last word if it is `named`."""
        cursor = self.cursor
        words: list[str] = []
        while cursor.peek().kind == "name" or (words and cursor.peek().text == "*"):
            is_last = cursor.peek(1).kind != "name" and cursor.peek(1).text != "*"
            if named and is_last and cursor.peek().kind == "name":
                break
            words.append(cursor.take().text)
        if not words or words[-1] in TAGS:
            raise cursor.expected("a type and a name" if named else "a type")
        return self.scope.file.types.resolve(words)

    def _product(self) -> Value:
        left = self.unary()
        while op := self.cursor.accept("*", "/", "%"):
            left = self._combine(op, left, self.unary())
        return left

    def _combine(self, op: Token, left: Value, right: Value) -> Value:
        if op.text == "+" and right.ctype.stars and not left.ctype.stars:
            left, right = right, left
        both = bool(left.ctype.stars and right.ctype.stars)
        if op.text != "-" or not both:
            self.checked(op, right, "n")
        if op.text in "*/%":
            self.checked(op, left, "n")
        if op.text in "/%" and isinstance(right.term, Number) and right.term.value == 0:
            raise self.cursor.error(op, "division by zero")
        return Value(arithmetic(op.text, left.term, right.term), INT if both else left.ctype)

    def unary(self, *, slices: bool = False) -> Value:
        """With `slices`, it stops before the last subscript."""
        cursor = self.cursor
        with self.scope.expansion.nested(cursor):
            if token := cursor.accept("-"):
                operand = self.checked(token, self.unary(), "n")
                return Value(arithmetic("-", Number(0), operand), INT)
            if token := cursor.accept("*"):
                return self._primed(self._element(token, self._target(), Number(0)))
            if self._at_cast():
                cursor.take()
                ctype = self.type_name(named=False)
                cursor.expect(")")
                return Value(Convert(ctype, self.unary().term), ctype)
            return self._postfix(slices=slices)

    def _target(self) -> Value:
        """The operand of `*`. In `*p'` the prime is on the element, as in `p[0]'`."""
        cursor = self.cursor
        if cursor.peek().kind == "name" and cursor.peek(1).kind == "prime":
            return self._name(cursor.take())
        return self.unary()

    def _at_cast(self) -> bool:
        word = self.cursor.peek(1).text
        is_type = word not in self.scope.names and self.scope.file.types.knows(word)
        return self.cursor.peek().text == "(" and is_type

    def _postfix(self, *, slices: bool) -> Value:
        cursor = self.cursor
        value = self._primed(self._primary())
        while cursor.peek().text == "[" and not (slices and self._at_last_subscript()):
            token = cursor.take()
            index = self.number()
            cursor.expect("]")
            value = self._primed(self._element(token, value, index))
        if token_after := cursor.accept("->", "."):
            cause = "a contract cannot name a field; `assigns: p[..]` covers a whole struct"
            raise cursor.error(token_after, cause)
        return value

    def _at_last_subscript(self) -> bool:
        depth = ahead = 0
        while (token := self.cursor.peek(ahead)).kind != "end":
            depth += (token.text in ("[", "(")) - (token.text in ("]", ")"))
            ahead += 1
            if depth == 0:
                break
        return self.cursor.peek(ahead).text != "["

    def _element(self, token: Token, pointer: Value, index: Term) -> Value:
        base = self.checked(token, pointer, "p")
        return Value(Element(base, index, False), pointee(pointer.ctype))

    def _primed(self, value: Value) -> Value:
        if self.cursor.peek().kind != "prime":
            return value
        token = self.cursor.take()
        self._only_after(token, "a prime")
        if not isinstance(value.term, Element | GlobalName):
            cause = "only memory has a value after the call: write `p[i]'`, `(*p)'` or `global'`"
            raise self.cursor.error(token, cause)
        return Value(value.term._replace(primed=True), value.ctype)

    def _only_after(self, token: Token, what: str) -> None:
        if self.clause not in ("ensures", ""):
            raise self.cursor.error(token, f"{what} is allowed only in `ensures`")

    def _primary(self) -> Value:
        cursor = self.cursor
        token = cursor.peek()
        if cursor.accept("("):
            value = self.term()
            cursor.expect(")")
            return value
        if token.kind in ("number", "char"):
            return Value(Number(self._constant(cursor.take())), INT)
        cursor.name("a term")
        if token.text == "sizeof":
            return self._sizeof()
        if cursor.peek().text == "(" and token.text not in KEYWORDS:
            return self._apply(token)
        return self._name(token)

    def _constant(self, token: Token) -> int:
        if match := _INTEGER.fullmatch(token.text):
            digits = match[1].lower()
            return int(digits, 16 if "x" in digits else 8 if digits[0] == "0" else 10)
        if match := _CHARACTER.fullmatch(token.text):
            plain, octal, hexadecimal, escape = match.groups()
            if octal or hexadecimal:
                return int(octal, 8) if octal else int(hexadecimal, 16)
            if plain or escape in _ESCAPES:
                return ord(plain or _ESCAPES[escape])
        raise self.cursor.error(token, f"{token.describe()} is not an integer or a character")

    def _sizeof(self) -> Value:
        cursor = self.cursor
        is_type = self._at_cast()
        cursor.expect("(")
        if is_type:
            ctype = self.type_name(named=False)
            pointer: Term = Convert(ctype._replace(stars=ctype.stars + 1), Number(0))
        elif token := cursor.accept("*"):
            pointer = self.checked(token, self.unary(), "p")
        else:
            raise cursor.expected("a type or `*pointer` (the size of an object is `size(p)`)")
        cursor.expect(")")
        return Value(Apply("sizeof", (pointer,)), INT)

    def _apply(self, name: Token) -> Value:
        predicates = [*builtins.TESTS, *self.scope.file.predicates]
        if name.text in predicates:
            raise self.cursor.error(name, f"`{name.text}` is a predicate, not a term")
        if name.text not in builtins.TERMS:
            hint = suggestion(name.text, [*builtins.TERMS, *predicates])
            raise self.cursor.error(name, f"unknown function or predicate `{name.text}`{hint}")
        args = self.arguments(name, builtins.TERMS[name.text])
        term = Apply(cast(Any, name.text), tuple(arg.term for arg in args))
        return Value(term, args[0].ctype if name.text == "base" else INT)

    def _name(self, token: Token) -> Value:
        name = token.text
        if name == "return":
            self._only_after(token, "`return`")
            if is_void(self.scope.result):
                raise self.cursor.error(token, "the function returns nothing")
            return Value(Name(name), self.scope.result)
        if value := self.scope.names.get(name) or _CONSTANTS.get(name):
            return value
        if name in LIMITS:
            return Value(Name(name), INT)
        if name in KEYWORDS:
            raise self.cursor.error(token, f"expected a term, found `{name}`")
        if name in self.scope.file.macros:
            return self._macro(token)
        hint = suggestion(name, [*self.scope.names, *sorted(LIMITS), "return", "NULL"])
        raise self.cursor.error(token, f"unknown name `{name}`{hint}")

    def _macro(self, token: Token) -> Value:
        source = self.scope.file.source
        spans = self.scope.file.macros[token.text]
        if len({source.text[start:end].strip() for start, end in spans}) > 1:
            raise self.cursor.error(token, f"the macro `{token.text}` has several definitions")
        body = Cursor.over(source, *spans[0])
        value = TermParser(body, self.scope._replace(names={}), "define").term()
        if not body.at_end():
            raise self.cursor.error(token, f"the macro `{token.text}` is not plain arithmetic")
        return value
