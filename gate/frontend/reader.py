"""Lowers the functions and variables of one unit. Importing this loads the parser."""

from __future__ import annotations

import hashlib
from functools import partial

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import calls, declarations, functions
from gate.frontend.scope import FileScope, declare_all
from gate.frontend.split import Piece, Pieces
from gate.ir import nodes as ir


class Reader:
    def __init__(self, scope: FileScope, pieces: Pieces, unit: str, platform: ir.Platform) -> None:
        self._scope, self._pieces = scope, pieces
        self._unit, self._platform = unit, platform
        self.statics: dict[str, ir.Variable] = {}  # of the functions lowered so far

    def function(self, piece: Piece, path: str, static: bool) -> ir.Function:
        """As if in the default configuration."""
        name, parsed = piece.function, self._scope.parse(piece)
        definitions = [node for node in parsed.nodes if isinstance(node, c_ast.FuncDef)]
        if len(definitions) != 1:
            raise LoweringError("its head is not that of a function")
        start = partial(self._scope.context, piece, parsed)
        cx, signature = functions.body(start, name, definitions[0])
        self.statics |= {label: v._replace(unit=self._unit) for label, v in cx.statics.items()}
        blocks, callees = cx.code.finish(), dict(sorted(cx.code.callees.items()))
        content = (name, static, signature, blocks, callees, self._platform)
        return ir.Function(
            name=name,
            path=path,
            unit=self._unit,
            configuration=(),
            static=static,
            signature=signature,
            blocks=blocks,
            sites=tuple(cx.code.sites),
            callees=callees,
            platform=self._platform,
            digest=hashlib.sha256(repr(content).encode()).hexdigest()[:32],
        )

    def signature(self, name: str) -> ir.Signature | None:
        symbol = self._scope.symbol(name)
        is_function = symbol and symbol.kind == "function"
        return calls.signature(self._scope.model, symbol) if symbol and is_function else None

    def variable(self, name: str) -> ir.Variable | None:
        """The definition with an initialiser wins over tentative ones."""
        symbol, found = self._scope.symbol(name), None
        if symbol is None or symbol.kind != "global":
            return None
        for piece in self._pieces.declaring(name):
            cx = self._scope.context(piece, self._scope.parse(piece))
            declare_all(cx)
            for node in cx.parsed.nodes:
                if not isinstance(node, c_ast.Decl) or node.name != name:
                    continue
                if node.init is not None or (found is None and "extern" not in node.storage):
                    found = declarations.variable(cx, node, symbol)._replace(unit=self._unit)
        return found
