"""A function definition, from its syntax tree to its blocks."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from pycparser import c_ast
from pycparser.c_lexer import Token

from gate.frontend.errors import LoweringError
from gate.frontend.lower import calls, declarations, initialisers, specifiers, statements
from gate.frontend.lower.context import Context, Symbol
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import Func, Parameter, Struct, Void
from gate.ir import nodes as ir

_BEFORE_OPERAND = {"(", ",", "=", "return", "?", ":", "{", "==", "!="}


def head(cx: Context, definition: Node) -> Symbol:
    """The function's own declaration. Its label says that the unit defines it."""
    node = definition.decl
    attributes = specifiers.attributes_of(cx, node)
    ctype = specifiers.type_of(cx, node.type)
    if not isinstance(ctype, Func):
        raise LoweringError("its head declares no function")
    if definition.param_decls:
        written = [param for param in definition.param_decls if isinstance(param, c_ast.Decl)]
        types = {param.name: specifiers.parameter_type(cx, param) for param in written}
        params = [Parameter(name, types.get(name, default)) for name, default in ctype.params]
        ctype = Func(ctype.result, params, False, False)
    return declarations.function_symbol(node, ctype, attributes)._replace(label=node.name)


def body(start: Callable[[], Context], name: str, definition: Node) -> tuple[Context, ir.Signature]:
    """Lowers again if a variable that was taken for a register turns out to need an address."""
    in_memory: set[str] | None = None
    while True:
        cx = start()
        if in_memory is None:
            in_memory = set(_plainly_addressed(cx.parsed.tokens))
        cx.in_memory = in_memory
        signature = _lower(cx, name, definition)
        if cx.misplaced <= in_memory:
            return cx, signature
        in_memory |= cx.misplaced


def _plainly_addressed(tokens: list[Token]) -> Iterator[str]:
    for before, sign, name, after in zip(tokens, tokens[1:], tokens[2:], tokens[3:], strict=False):
        if sign.value == "&" and before.value in _BEFORE_OPERAND and after.value in (",", ")", ";"):
            yield name.value


def _lower(cx: Context, name: str, definition: Node) -> ir.Signature:
    where = specifiers.name_node(definition.decl)
    cx.site_of(where, name)
    symbol = head(cx, definition)
    ctype = symbol.type
    assert isinstance(ctype, Func)
    if declared := cx.file.symbol(name):
        symbol = symbol._replace(attributes=declared.attributes)
    symbol = symbol._replace(attributes=(*symbol.attributes, *_bounds(cx, definition)))
    cx.function, cx.result = name, ctype.result
    with cx.scope():
        for param, node in zip(ctype.params, _parameter_nodes(definition), strict=False):
            _receive(cx, param, node)
        for item in definition.body.block_items or ():
            statements.statement(cx, item)
    zero = name == "main" and not isinstance(cx.result, Void | Struct)
    last = cx.parsed.tokens[-1]
    site = cx.site_at(last.filename, last.lineno, "}")
    cx.code.end(ir.Return(ir.Const(0, cx.result.ir) if zero else None, site))
    statements.resolve_jumps(cx)
    return calls.signature(cx.model, symbol)


def _bounds(cx: Context, definition: Node) -> Iterator[ir.Attribute]:
    """Of the parameters that are declared as `a[4]` or `a[n]`, or with an attribute."""
    for node in _parameter_nodes(definition):
        if not isinstance(node, c_ast.Decl) or not node.name:
            continue
        dimension = node.type.dim if isinstance(node.type, c_ast.ArrayDecl) else None
        if dimension is not None and (length := specifiers.integer(cx, dimension)):
            yield ir.Attribute("elements", (node.name, str(length)))
        elif isinstance(dimension, c_ast.ID):
            yield ir.Attribute("counted_by", (node.name, dimension.name))
        elif bound := specifiers.bound_in(cx.parsed.of_parameter(_position(node))):
            yield ir.Attribute(bound[0], (node.name, bound[1]))


def _position(declaration: Node) -> int:
    return int(specifiers.name_node(declaration).coord.column)


def _parameter_nodes(definition: Node) -> list[Node]:
    node = definition.decl.type
    return list(node.args.params) if isinstance(node, c_ast.FuncDecl) and node.args else []


def _receive(cx: Context, param: Parameter, node: Node) -> None:
    name, ctype = param
    if not name:
        return
    register = ir.Reg(cx.unique(name), calls.passed_as(cx.model, ctype).ir)
    if isinstance(ctype, Struct):
        cx.bind(name, Symbol("memory", ctype, register))
    elif name in cx.in_memory:
        site = cx.site_of(node, name)
        address = initialisers.allocate(cx, register.name, ctype, site)
        cx.code.emit(ir.Store(address, register, site))
        cx.bind(name, Symbol("memory", ctype, address))
    else:
        cx.bind(name, Symbol("register", ctype, register))
