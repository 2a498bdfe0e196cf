"""Parses the statements of a contract comment, and the predicates that it defines."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, cast

from gate.contracts import builtins
from gate.contracts.formulas import FormulaParser
from gate.contracts.lexer import Cursor, Token, cause_of, suggestion
from gate.contracts.scope import KEYWORDS, Expansion, File, Predicate, Scope, Value, Written
from gate.contracts.syntax import (
    Alloc,
    Arithmetic,
    Assigns,
    Case,
    Condition,
    Contract,
    CType,
    Element,
    Free,
    GlobalName,
    Let,
    Name,
    Number,
    Statement,
    Term,
)
from gate.contracts.terms import arithmetic
from gate.contracts.typenames import OTHER, is_void, may_point
from gate.errors import GateError

_CONDITIONS = ("requires", "assumes", "ensures")
_KEYWORDS = (*_CONDITIONS, "assigns", "local", "alloc", "free", "global", "like", "case")
_MAX_NODES = 2000
_MAX_DEPTH = 60


def parse_contract(written: Written, origin: Literal["libc", "user"]) -> Contract:
    prototype = written.prototype
    names = {name: Value(Name(name), ctype, name) for name, ctype in prototype.params}
    scope = Scope(
        written.file, Expansion(), names, set(names), prototype.result, (*names.values(),)
    )
    body = _Body()
    _StatementParser(written.cursor(), scope, body).statements()
    source = written.file.source
    return Contract(
        name=prototype.name,
        params=prototype.params,
        variadic=prototype.variadic,
        result=prototype.result,
        before=tuple(body.before),
        cases=tuple(body.cases),
        after=tuple(body.after),
        source=origin,
        path=source.path,
        line=source.line(written.start),
        text="\n\n".join(dict.fromkeys(w.text() for w in [written, *scope.expansion.borrowed])),
    )


def define_predicates(cursor: Cursor, file: File, *, check: bool) -> None:
    """Reads the definitions at the cursor. Unless `check`, a body is first parsed where used."""
    while cursor.accept("predicate"):
        name = cursor.name("the name of the predicate")
        taken = (file.predicates, builtins.TESTS, builtins.TERMS, KEYWORDS)
        if any(name.text in names for names in taken):
            raise cursor.error(name, f"`{name.text}` is already defined")
        scope = Scope(file, Expansion(), {}, set(), OTHER)
        cursor.expect("(")
        while not cursor.accept(")"):
            if scope.names:
                cursor.expect(",", ")")
            scope.declare(cursor, cursor.name("a parameter"), OTHER)
        cursor.expect(":")
        first = cursor.index
        if check:
            FormulaParser(cursor, scope, "").formula()
            cursor.expect(";")
        else:
            _skip_statement(cursor)
        body = cursor.tokens[first : cursor.index]
        file.predicates[name.text] = Predicate(tuple(scope.names), body, file)


def _skip_statement(cursor: Cursor) -> None:
    while not cursor.at_end() and cursor.take().text != ";":
        pass


class _Body:
    """Statements go before the cases, into the open case, or after the cases."""

    def __init__(self) -> None:
        self.before: list[Statement] = []
        self.cases: list[Case] = []
        self.after: list[Statement] = []
        self.open_case: list[Statement] | None = None

    def add(self, statement: Statement) -> None:
        if self.open_case is not None:
            self.open_case.append(statement)
        else:
            (self.after if self.cases else self.before).append(statement)


class _StatementParser:
    def __init__(self, cursor: Cursor, scope: Scope, body: _Body) -> None:
        self.cursor = cursor
        self.scope = scope
        self.body = body

    def statements(self) -> None:
        while self.cursor.peek().text == "predicate":
            _skip_statement(self.cursor)
        while not self.cursor.at_end():
            self._statement()

    def _statement(self) -> None:
        cursor = self.cursor
        keyword = cursor.name("a statement such as `requires:`")
        if keyword.text == "predicate":
            raise cursor.error(keyword, "predicates come before the statements of a comment")
        if keyword.text not in _KEYWORDS:
            hint = suggestion(keyword.text, [*_KEYWORDS, "predicate"])
            raise cursor.error(keyword, f"unknown statement {keyword.describe()}{hint}")
        if keyword.text == "case":
            self._case(keyword)
            return
        cursor.expect(":")
        parser = FormulaParser(cursor, self.scope, keyword.text)
        for statement in self._clause(keyword.text, parser):
            if _too_large(statement):
                raise cursor.error(keyword, "the statement is too large; split it")
            self.body.add(statement)
        cursor.expect(";")

    def _clause(self, keyword: str, parser: FormulaParser) -> Iterable[Statement]:
        cursor = self.cursor
        if keyword in _CONDITIONS:
            first = cursor.index
            formula = parser.formula()
            text = self.scope.spell(cursor.tokens[first : cursor.index])
            yield Condition(cast(Any, keyword), formula, text)
        elif keyword == "assigns":
            if "nothing" not in self.scope.names and cursor.accept("nothing"):
                return
            yield self._assigns(parser)
            while cursor.accept(","):
                yield self._assigns(parser)
        elif keyword == "free":
            yield Free(parser.term().term)
        elif keyword == "like":
            self._like(parser)
        else:
            yield from self._declaration(keyword, parser)

    def _case(self, keyword: Token) -> None:
        cursor, body = self.cursor, self.body
        if body.open_case is not None:
            raise cursor.error(keyword, "cases do not nest")
        if body.after:
            raise cursor.error(keyword, "no statement may come between two cases")
        named = cursor.peek().kind == "string"
        name = cursor.take().text[1:-1] if named else f"case {len(body.cases) + 1}"
        cursor.expect("{")
        statements: list[Statement] = []
        body.open_case = statements
        inner = _StatementParser(cursor, self.scope.inner(), body)
        while not cursor.accept("}"):
            if cursor.at_end():
                raise cursor.expected("`}`")
            inner._statement()
        body.open_case = None
        body.cases.append(Case(name, tuple(statements)))

    def _declaration(self, keyword: str, parser: FormulaParser) -> Iterable[Statement]:
        cursor, scope = self.cursor, self.scope
        ctype = parser.type_name(named=True)
        token = cursor.name("a name")
        if is_void(ctype):
            raise cursor.error(token, f"`{token.text}` cannot be void")
        if keyword == "global":
            scope.check_new(cursor, token)
            scope.names[token.text] = Value(GlobalName(token.text, ctype, False), ctype)
        elif keyword == "alloc":
            cursor.expect("=")
            cursor.expect("new")
            resource = parser.resource_class("a resource class such as `Memory`")
            yield Alloc(scope.declare(cursor, token, ctype), ctype, resource)
        else:
            value = self._initial_value(parser, ctype) if cursor.accept("=") else None
            yield Let(scope.declare(cursor, token, ctype), ctype, value)

    def _initial_value(self, parser: FormulaParser, ctype: CType) -> Term:
        return parser.checked(self.cursor.peek(), parser.term(), _kind(ctype))

    def _assigns(self, parser: FormulaParser) -> Assigns:
        cursor = self.cursor
        token = cursor.peek()
        if cursor.accept("*"):
            return Assigns(parser.checked(token, parser.unary(), "p"), Number(0), Number(1))
        value = parser.unary(slices=True)
        if not cursor.accept("["):
            if isinstance(value.term, GlobalName):
                return Assigns(value.term, None, None)
            if isinstance(value.term, Element):
                index = value.term.index
                return Assigns(value.term.base, index, arithmetic("+", index, Number(1)))
            raise cursor.error(token, "expected `*p`, `p[i]`, `p[low, high)`, `p[..]` or a global")
        target = parser.checked(token, value, "p")
        if cursor.accept(".."):
            cursor.expect("]")
            if isinstance(target, GlobalName):  # on its own, it would mean the variable
                target = Arithmetic("+", target, Number(0))
            return Assigns(target, None, None)
        low = parser.number()
        if cursor.expect(",", "]").text == "]":
            return Assigns(target, low, arithmetic("+", low, Number(1)))
        high = parser.number()
        closed = cursor.expect(")", "]").text == "]"
        return Assigns(target, low, arithmetic("+", high, Number(1)) if closed else high)

    def _like(self, parser: FormulaParser) -> None:
        """Inserts the statements of another function's contract."""
        cursor, scope = self.cursor, self.scope
        name = cursor.name("the name of a function")
        other = scope.file.find(name.text)
        if other is None:
            cause = f"`{name.text}` has no contract in libc or earlier in this file"
            raise cursor.error(name, cause)
        args = self._like_arguments(parser, name, other)
        names = {param: arg for (param, _), arg in zip(other.prototype.params, args, strict=True)}
        if is_void(scope.result) and not is_void(other.prototype.result):
            cause = f"`{name.text}` returns a value, and this function returns nothing"
            raise cursor.error(name, cause)
        body = other.cursor()
        has_cases = any(token.text == "case" for token in body.tokens)
        if has_cases and (self.body.cases or self.body.open_case is not None):
            raise cursor.error(name, f"`{name.text}` has cases, and so has this contract")
        scope.expansion.borrowed.append(other)
        with scope.expansion.nested(cursor):
            inner = scope._replace(file=other.file, names=names, params=tuple(args))
            try:
                _StatementParser(body, inner, self.body).statements()
            except GateError as error:
                if other.file is scope.file:
                    raise
                # The mistake is the borrower's, who cannot edit a shipped file.
                cause = f"`{name.text}` does not fit this function: {cause_of(error)}"
                raise cursor.error(name, cause) from None

    def _like_arguments(self, parser: FormulaParser, name: Token, other: Written) -> list[Value]:
        """By default, the function's own first parameters."""
        signature = "".join(_kind(ctype) for _, ctype in other.prototype.params)
        if self.cursor.peek().text == "(":
            return parser.arguments(name, signature)
        args = self.scope.params[: len(signature)]
        if len(args) < len(signature):
            cause = f"`{name.text}` has more parameters; give them, as in `{name.text}(...)`"
            raise self.cursor.error(name, cause)
        for arg, kind in zip(args, signature, strict=True):
            parser.checked(name, arg, kind)
        return list(args)


def _kind(ctype: CType) -> str:
    """The letter for the type in a signature of `builtins`."""
    return "p" if ctype.stars else "x" if may_point(ctype) else "n"


def _too_large(statement: Statement) -> bool:
    """Expansion shares subtrees, so a short text can stand for a tree too large to interpret."""
    pending: list[tuple[tuple[object, ...], int]] = [(statement, 0)]
    for _ in range(_MAX_NODES):
        if not pending:
            return False
        node, depth = pending.pop()
        if depth > _MAX_DEPTH:
            break
        pending.extend((child, depth + 1) for child in node if isinstance(child, tuple))
    return True
