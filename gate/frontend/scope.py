"""A unit's file scope. A declaration is parsed and typed only when something asks for its name."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from functools import lru_cache, partial

from pycparser import c_ast
from pycparser.c_lexer import Token

from gate.frontend.enums import narrowed
from gate.frontend.errors import LoweringError
from gate.frontend.lower import declarations, functions
from gate.frontend.lower.context import Context, Scope, Symbol
from gate.frontend.preprocessor.preprocess import Expanded
from gate.frontend.questions import IS_DECLARED, IS_TYPE, SYMBOL, TAG, Questions
from gate.frontend.split import Piece, Pieces
from gate.frontend.syntax.lexer import lex, made, partners
from gate.frontend.syntax.parse import Names, Parsed, parse
from gate.frontend.types.ctype import Array, CType, Func, Model, Record, Struct


class FileScope:
    """`fallback` declares the usual names of headers that may be missing."""

    def __init__(
        self,
        expanded: Expanded,
        pieces: Pieces,
        model: Model,
        fallback: FileScope | None = None,
        library_function: Callable[[str], Symbol | None] = lambda name: None,
        questions: Questions | None = None,
    ) -> None:
        self._expanded, self._pieces, self._fallback = expanded, pieces, fallback
        self.model = model
        self._questions = questions or Questions(expanded, pieces)
        self._ask = self._questions.ask
        self._library_function = library_function
        self._read: dict[Piece, Scope] = {}
        self._reading: set[Piece] = set()
        self._symbols: dict[str, Symbol | None] = {}
        self._types: dict[str, tuple[bool, bool]] = {}  # in the unit, and in the fallback
        self._records: dict[str, Struct] = {}

    def library_function(self, name: str) -> Symbol | None:
        return self._library_function(name)

    def is_type(self, name: str) -> bool:
        self._ask(IS_TYPE + name)
        if name not in self._types:
            usual = bool(self._fallback and self._fallback.is_type(name))
            self._types[name] = self._pieces.is_type(name), usual
        own, usual = self._types[name]
        return own or (usual and not self.is_declared(name))

    def is_declared(self, name: str) -> bool:
        self._ask(IS_DECLARED + name)
        return bool(self._pieces.declaring(name))

    def symbol(self, name: str) -> Symbol | None:
        self._ask(SYMBOL + name)
        if name in self._symbols:
            return self._symbols[name]
        pieces = [narrowed(piece, name) for piece in self._pieces.declaring(name)]
        found = None
        for piece in pieces[:1] if self._is_usual_type(name) else pieces:
            if symbol := self._scope(piece).symbols.get(name):
                found = _merged(found, symbol) if found else symbol
        if not pieces and self._fallback:
            found = self._fallback.symbol(name)
        if self._reading.isdisjoint(pieces):
            self._symbols[name] = found
        return found

    def _is_usual_type(self, name: str) -> bool:
        """A second `size_t` is a stand-in for other systems, which the build would switch off."""
        return bool(self._fallback and self._fallback.is_type(name) and self._pieces.is_type(name))

    def has_tag(self, name: str) -> bool:
        self._ask(TAG + name)
        return bool(self._pieces.defining_tag(name))

    def tag(self, keyword: str, name: str) -> CType:
        self._ask(TAG + name)
        if keyword == "enum":
            return self._defined_tag(name) or self.model.int
        if name not in self._records:
            record = Record(name, keyword == "union", partial(self._defined_tag, name))
            self._records[name] = Struct(record)
        return self._records[name]

    def _defined_tag(self, name: str) -> CType | None:
        found = (self._scope(piece).tags.get(name) for piece in self._pieces.defining_tag(name))
        return next(filter(None, found), None)

    def context(self, piece: Piece, parsed: Parsed) -> Context:
        origin = self._expanded.origin(piece.start)
        return Context(self, parsed, self._expanded.pack(piece.start), origin)

    def parse(self, piece: Piece) -> Parsed:
        """All of it, with its true positions."""
        return _parse(lex(self._expanded.lines(piece.start, piece.end)), piece, self)

    def _parse_outline(self, piece: Piece) -> Parsed:
        """Enough to tell what it declares. Another unit may have parsed the same text already."""
        if piece.sized_by_initialiser:
            return self.parse(piece)
        earlier = _outlines(piece.outline)
        for answers, parsed in earlier:
            if answers.hold_in(self):
                return parsed
        lines = enumerate(piece.outline.split("\n"))
        answers = _Answers(self)
        parsed = _parse(lex(("", number, line) for number, line in lines), piece, answers)
        earlier.append((answers.detached(), parsed))
        return parsed

    def _scope(self, piece: Piece) -> Scope:
        """What the piece declares. One that cannot be read leaves its names unknown."""
        if piece not in self._read:
            scope = self._read[piece] = Scope({}, {}, {})
            self._reading.add(piece)
            try:
                with contextlib.suppress(LoweringError), self._questions.of_declaration(piece):
                    cx = self.context(piece, self._parse_outline(piece))
                    cx.scopes = [scope]
                    declare_all(cx)
            except RecursionError:
                del self._read[piece]
                raise
            finally:
                self._reading.remove(piece)
        return self._read[piece]


class _Answers:
    """What a parse asked of the file scope. The same answers give the same tree."""

    def __init__(self, scope: FileScope) -> None:
        self._scope = scope
        self._types: dict[str, bool] = {}
        self._declared: dict[str, bool] = {}

    def is_type(self, name: str) -> bool:
        return self._types.setdefault(name, self._scope.is_type(name))

    def is_declared(self, name: str) -> bool:
        return self._declared.setdefault(name, self._scope.is_declared(name))

    def detached(self) -> _Answers:
        """Lets go of the unit, which would otherwise stay in memory."""
        del self._scope
        return self

    def hold_in(self, scope: FileScope) -> bool:
        types = all(scope.is_type(name) == was for name, was in self._types.items())
        return types and all(scope.is_declared(n) == was for n, was in self._declared.items())


@lru_cache(maxsize=4096)
def _outlines(text: str) -> list[tuple[_Answers, Parsed]]:
    return []


def _parse(tokens: list[Token], piece: Piece, names: Names) -> Parsed:
    if "(" in piece.function:  # an unknown macro wrote its head
        brace = next(at for at, end in partners(tokens).items() if end == len(tokens) - 1)
        tokens[:brace] = made("int __strgate_function()", tokens[0])
    own = [name for name, is_type in piece.declared.names.items() if not is_type]
    return parse(tokens, names, own)


def declare_all(cx: Context) -> None:
    for node in cx.parsed.nodes:
        if isinstance(node, c_ast.FuncDef):
            cx.bind(node.decl.name, functions.head(cx, node))
        elif isinstance(node, c_ast.Decl | c_ast.Typedef):
            declarations.declare(cx, node)


def _merged(old: Symbol, new: Symbol) -> Symbol:
    """Two declarations of one name. A program's own typedef wins over an earlier one."""
    if old.kind != new.kind or new.kind not in ("function", "global"):
        return new
    ctype = new.type
    vague = isinstance(ctype, Func) and not ctype.prototyped and not new.label
    if (
        vague
        or (old.label and old.kind == "function")
        or (isinstance(ctype, Array) and not ctype.size)
    ):
        ctype = old.type
    attributes = tuple(dict.fromkeys(old.attributes + new.attributes))
    return Symbol(
        new.kind, ctype, None, old.static or new.static, attributes, old.label or new.label
    )
