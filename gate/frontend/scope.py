"""A unit's file scope. A declaration is parsed and typed only when something asks for its name."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from functools import partial

from pycparser import c_ast

from gate.frontend.ctype import Array, CType, Func, Model, Record, Struct
from gate.frontend.errors import LoweringError
from gate.frontend.lower import declarations, functions
from gate.frontend.lower.context import Context, Scope, Symbol
from gate.frontend.preprocess import Expanded
from gate.frontend.split import Piece, Pieces
from gate.frontend.syntax.lexer import lex, made, partners
from gate.frontend.syntax.parse import Parsed, parse


class FileScope:
    """`fallback` declares the usual names of headers that may be missing."""

    def __init__(
        self,
        expanded: Expanded,
        pieces: Pieces,
        model: Model,
        fallback: FileScope | None = None,
        library_function: Callable[[str], Symbol | None] = lambda name: None,
    ) -> None:
        self._expanded, self._pieces, self._fallback = expanded, pieces, fallback
        self.model = model
        self._library_function = library_function
        self._read: dict[Piece, Scope] = {}
        self._reading: set[Piece] = set()
        self._symbols: dict[str, Symbol | None] = {}
        self._types: dict[str, bool] = {}
        self._records: dict[str, Struct] = {}

    def library_function(self, name: str) -> Symbol | None:
        return self._library_function(name)

    def is_type(self, name: str) -> bool:
        if name not in self._types:
            usual = bool(self._fallback and self._fallback.is_type(name))
            own = self._pieces.is_type(name)
            self._types[name] = own or (usual and not self.is_declared(name))
        return self._types[name]

    def is_declared(self, name: str) -> bool:
        return bool(self._pieces.declaring(name))

    def symbol(self, name: str) -> Symbol | None:
        if name in self._symbols:
            return self._symbols[name]
        pieces = self._pieces.declaring(name)
        found = None
        for piece in pieces:
            if symbol := self._scope(piece).symbols.get(name):
                found = _merged(found, symbol) if found else symbol
        if not pieces and self._fallback:
            found = self._fallback.symbol(name)
        if self._reading.isdisjoint(pieces):
            self._symbols[name] = found
        return found

    def has_tag(self, name: str) -> bool:
        return bool(self._pieces.defining_tag(name))

    def tag(self, keyword: str, name: str) -> CType:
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

    def parse(self, piece: Piece, whole: bool) -> Parsed:
        """Unless `whole`, without a function's body, or initialisers that decide no size."""
        if piece.function and not whole:
            tokens = lex(self._expanded.lines(piece.start, piece.body + 1))
            tokens += made("}", tokens[-1])
        elif piece.body and not whole and not piece.sized_by_initialiser(self._pieces.text):
            tokens = lex([("", 0, piece.outline(self._pieces.text))])
        else:
            tokens = lex(self._expanded.lines(piece.start, piece.end))
        if "(" in piece.function:
            brace = next(at for at, end in partners(tokens).items() if end == len(tokens) - 1)
            tokens[:brace] = made("int __strgate_function()", tokens[0])
        names = piece.names(self._pieces.text)
        return parse(tokens, self, [name for name, is_type in names.items() if not is_type])

    def _scope(self, piece: Piece) -> Scope:
        """What the piece declares. One that cannot be read leaves its names unknown."""
        if piece not in self._read:
            scope = self._read[piece] = Scope({}, {}, {})
            self._reading.add(piece)
            try:
                with contextlib.suppress(LoweringError):
                    cx = self.context(piece, self.parse(piece, whole=False))
                    cx.scopes = [scope]
                    declare_all(cx)
            except RecursionError:
                del self._read[piece]
                raise
            finally:
                self._reading.remove(piece)
        return self._read[piece]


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
