"""Parses formulas. From the loosest: quantifiers, `implies`, `or`, `and`, `not`, relations."""

from __future__ import annotations

from typing import Any, cast

from gate.contracts import builtins
from gate.contracts.lexer import Cursor, Token
from gate.contracts.scope import Predicate
from gate.contracts.syntax import (
    And,
    Formula,
    InClass,
    InSet,
    InString,
    Not,
    Number,
    Or,
    Quantified,
    Relation,
    Term,
    Test,
    Truth,
)
from gate.contracts.terms import TermParser
from gate.contracts.typenames import INT

_RELATIONS = ("==", "!=", "<", "<=", ">", ">=")
_LOGICAL = frozenset(
    {*_RELATIONS, "and", "&&", "or", "||", "not", "!", "implies", "in", "true", "false"}
)


def _joined(kind: type[And] | type[Or], operands: list[Formula]) -> Formula:
    flat = [
        part
        for operand in operands
        for part in (operand.operands if isinstance(operand, kind) else (operand,))
    ]
    return flat[0] if len(flat) == 1 else kind(tuple(flat))


class FormulaParser(TermParser):
    def formula(self) -> Formula:
        with self.scope.expansion.nested(self.cursor):
            left = self._disjunction()
            if self.cursor.accept("implies"):
                return _joined(Or, [Not(left), self.formula()])
            return left

    def _disjunction(self) -> Formula:
        operands = [self._conjunction()]
        while self.cursor.accept("or", "||"):
            operands.append(self._conjunction())
        return _joined(Or, operands)

    def _conjunction(self) -> Formula:
        operands = [self._atom()]
        while self.cursor.accept("and", "&&"):
            operands.append(self._atom())
        return _joined(And, operands)

    def _atom(self) -> Formula:
        cursor = self.cursor
        if cursor.accept("not", "!"):
            with self.scope.expansion.nested(cursor):
                return Not(self._atom())
        if token := cursor.accept("true", "false"):
            return Truth(token.text == "true")
        if token := cursor.accept("forall", "exists"):
            return self._quantified(token)
        if self._at_predicate(0):
            name = cursor.take()
            predicate = self.scope.file.predicates.get(name.text)
            return self._expand(name, predicate) if predicate else self._test(name)
        if self._at_bracketed_formula():
            cursor.take()
            formula = self.formula()
            cursor.expect(")")
            return formula
        return self._relation()

    def _at_predicate(self, ahead: int) -> bool:
        name = self.cursor.peek(ahead).text
        known = name in builtins.TESTS or name in self.scope.file.predicates
        return known and self.cursor.peek(ahead + 1).text == "("

    def _at_bracketed_formula(self) -> bool:
        """No term holds a logical word, so one before the closing bracket decides."""
        if self.cursor.peek().text != "(":
            return False
        depth = ahead = 1
        while depth and (token := self.cursor.peek(ahead)).kind != "end":
            if token.text in _LOGICAL or self._at_predicate(ahead):
                return True
            depth += (token.text == "(") - (token.text == ")")
            ahead += 1
        return False

    def _quantified(self, keyword: Token) -> Formula:
        cursor = self.cursor
        variable = cursor.name("a variable")
        cursor.expect("in")
        low, high = self.half_open()
        cursor.expect(":")
        scope = self.scope.inner()
        name = scope.declare(cursor, variable, INT)
        body = FormulaParser(cursor, scope, self.clause).formula()
        return Quantified(cast(Any, keyword.text), name, low, high, body)

    def _test(self, name: Token) -> Formula:
        signature, clauses = builtins.TESTS[name.text]
        if self.clause and self.clause not in clauses:
            allowed = " and ".join(f"`{clause}`" for clause in clauses)
            raise self.cursor.error(name, f"`{name.text}` is allowed only in {allowed}")
        return Test(name.text, tuple(arg.term for arg in self.arguments(name, signature)))

    def _expand(self, name: Token, predicate: Predicate) -> Formula:
        args = self.arguments(name, "x" * len(predicate.params))
        names = dict(zip(predicate.params, args, strict=True))
        body = Cursor(predicate.file.source, predicate.body, predicate.body[-1].end)
        scope = self.scope._replace(file=predicate.file, names=names)
        return FormulaParser(body, scope, self.clause).formula()

    def _relation(self) -> Formula:
        cursor = self.cursor
        left = self.term().term
        if cursor.accept("in"):
            return self._membership(left)
        op = cursor.accept(*_RELATIONS)
        if op is None:
            raise cursor.expected("`==`" if cursor.peek().text == "=" else "a comparison or `in`")
        relation = Relation(cast(Any, op.text), left, self.term().term)
        if cursor.peek().text in _RELATIONS:
            raise cursor.error(cursor.peek(), "comparisons do not chain; write `x in [a, b)`")
        return relation

    def _membership(self, term: Term) -> Formula:
        cursor = self.cursor
        if cursor.accept("{"):
            return InSet(term, self._ranges())
        if name := cursor.accept("chars"):
            return InString(term, self.arguments(name, "p")[0].term)
        if cursor.peek().text in ("[", "("):
            low, high, has_low, has_high = self.interval()
            above = Relation(">=" if has_low else ">", term, low)
            return And((above, Relation("<=" if has_high else "<", term, high)))
        return InClass(term, self.resource_class("an interval, a set, `chars(s)` or a class"))

    def resource_class(self, what: str) -> str:
        token = self.cursor.name(what)
        if not token.text[0].isupper():
            cause = f"a resource class starts with a capital, as `Memory` does, not `{token.text}`"
            raise self.cursor.error(token, cause)
        return token.text

    def _ranges(self) -> tuple[tuple[int, int], ...]:
        ranges = []
        while True:
            token = self.cursor.peek()
            low = self._member()
            high = self._member() if self.cursor.accept("..") else low
            if high < low:
                raise self.cursor.error(token, "the range is empty")
            ranges.append((low, high))
            if self.cursor.expect(",", "}").text == "}":
                return tuple(ranges)

    def _member(self) -> int:
        token = self.cursor.peek()
        term = self.number()
        if not isinstance(term, Number):
            raise self.cursor.error(token, "a set holds only constants")
        return term.value
