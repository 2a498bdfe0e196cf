"""Declarations: the symbols that they bind, and the variables that they start."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import calls, expressions, initialisers, places, specifiers
from gate.frontend.lower.context import Context, Symbol
from gate.frontend.lower.values import constant
from gate.frontend.syntax.extensions import BOUNDS, Written
from gate.frontend.syntax.parse import Node, identifier
from gate.frontend.types.ctype import Array, CType, Func, Number, Struct, is_const, is_volatile
from gate.ir import nodes as ir

_OF_LAYOUT = ("aligned", "packed", "mode", "vector_size", "transparent_union", "cleanup")


def declare(cx: Context, node: Node) -> None:
    """A `Decl` or a `Typedef`, in a block or at file scope."""
    attributes = specifiers.attributes_of(cx, node)
    ctype = specifiers.declared_type(cx, node, attributes)
    if isinstance(node, c_ast.Typedef):
        cx.bind(node.name, Symbol("type", _as_typedef(cx, node.name, ctype, attributes)))
    elif not node.name:
        return
    elif isinstance(ctype, Func):
        own = function_symbol(node, ctype, attributes)
        own = own._replace(attributes=(*own.attributes, *_wanted_lengths(cx, node)))
        outer = cx.file.symbol(node.name) if cx.function else None
        cx.bind(node.name, outer if outer and outer.kind == "function" else own)
    elif "constexpr" in node.quals and (number := _constexpr(cx, node, ctype)):
        cx.bind(node.name, number)
    elif not cx.function:
        cx.bind(node.name, _global(cx, node, _inferred(cx, node, ctype)))
    elif "extern" in node.storage:
        outer = cx.file.symbol(node.name)
        cx.bind(node.name, outer if outer and outer.kind == "global" else _global(cx, node, ctype))
    elif "static" in node.storage:
        label = cx.unique(f"{cx.function}.{node.name}")
        cx.bind(node.name, _global(cx, node, _inferred(cx, node, ctype))._replace(label=label))
        cx.statics[label] = variable(cx, node, cx.scopes[-1].symbols[node.name])
    else:
        _automatic(cx, node, _inferred(cx, node, ctype), attributes)


def _as_typedef(cx: Context, name: str, ctype: CType, attributes: Sequence[Written]) -> CType:
    if name == "wchar_t" and isinstance(ctype, Number):
        return ctype.changed(wide=True)
    aligned = specifiers.alignment(cx, attributes)
    return ctype.changed(aligned=aligned) if aligned else ctype


def function_symbol(node: Node, ctype: Func, attributes: Sequence[Written]) -> Symbol:
    found = [calls.NORETURN] if "_Noreturn" in node.funcspec else []
    for name, args in attributes:
        if name not in (*_OF_LAYOUT, *BOUNDS):
            texts = ("".join(token.value for token in arg).strip("_()") for arg in args)
            found.append(ir.Attribute(name, tuple(texts)))
    return Symbol("function", ctype, None, "static" in node.storage, tuple(dict.fromkeys(found)))


def _wanted_lengths(cx: Context, node: Node) -> Iterator[ir.Attribute]:
    listed = node.type.args if isinstance(node.type, c_ast.FuncDecl) else None
    for position, param in enumerate(listed.params if listed else ()):
        array = getattr(param, "type", None)
        if not isinstance(array, c_ast.ArrayDecl) or array.dim is None:
            continue
        with cx.unevaluated():
            length = (
                None if getattr(array.dim, "name", "") == "*" else specifiers.integer(cx, array.dim)
            )
        if length:
            strength = "static" if "static" in array.dim_quals else "plain"
            yield ir.Attribute("wants", (str(position), str(length), strength))


def _constexpr(cx: Context, node: Node, ctype: CType) -> Symbol | None:
    scalar = isinstance(ctype, Number) and node.init and type(node.init) is not c_ast.InitList
    number = specifiers.integer(cx, node.init) if scalar and ctype.ir.kind != "float" else None
    return None if number is None else Symbol("constant", ctype, constant(number, ctype).expr)


def _inferred(cx: Context, node: Node, ctype: CType) -> CType:
    if not isinstance(getattr(node.type, "type", None), c_ast.InferredType):
        return ctype
    with cx.unevaluated():
        return expressions.value(cx, node.init).type.changed(const=ctype.const)


def _global(cx: Context, node: Node, ctype: CType) -> Symbol:
    symbol = Symbol("global", ctype, None, "static" in node.storage, label=node.name)
    if node.init is not None and isinstance(ctype, Array) and ctype.length is None:
        cx.bind(node.name, symbol)
        return symbol._replace(type=initialisers.plan(cx, ctype, node.init).type)
    return symbol


def variable(cx: Context, node: Node, symbol: Symbol) -> ir.Variable:
    """Its unit is left for the caller to fill in."""
    ctype = symbol.type
    content: ir.Image | None = ir.Image()
    if node.init is not None:
        content = initialisers.static_image(cx, initialisers.plan(cx, ctype, node.init))
    with cx.unevaluated():
        index = cx.site_of(specifiers.name_node(node), node.name)
        site = cx.code.sites[index]
    volatile, size = is_volatile(ctype), ctype.size if ctype.exact else None
    const = is_const(ctype) and not volatile
    return ir.Variable(symbol.label, "", symbol.static, const, volatile, size, content, site)


def _automatic(cx: Context, node: Node, ctype: CType, attributes: Sequence[Written]) -> None:
    cleanups = [args[0][0].value for name, args in attributes if name == "cleanup" and args]
    name, init = cx.unique(node.name), node.init
    reference = identifier(node.name, specifiers.name_node(node))
    braced = type(init) is c_ast.InitList
    if not (cleanups or node.name in cx.in_memory or isinstance(ctype, Array | Struct)):
        cx.bind(node.name, Symbol("register", ctype, ir.Reg(name, ctype.ir)))
        if braced and ctype.ir.kind == "opaque":
            cx.misplaced.add(node.name)
            return
        while type(init) is c_ast.InitList:
            init = init.exprs[0] if init.exprs else None
        if braced and init is None:
            places.write(cx, places.place(cx, reference), constant(0, cx.model.int))
    elif braced or (init is not None and isinstance(ctype, Array)):
        cx.bind(node.name, Symbol("memory", ctype, ir.Local(name, cx.model.pointer(ctype).ir)))
        planned = initialisers.plan(cx, ctype, init)
        address = ir.Local(name, cx.model.pointer(planned.type).ir)
        cx.bind(node.name, Symbol("memory", planned.type, address))
        initialisers.initialise(cx, name, planned, reference, cx.site(reference))
        init = None
    else:
        address = initialisers.allocate(cx, name, ctype, cx.site(reference))
        cx.bind(node.name, Symbol("memory", ctype, address))
    if init is not None:
        places.write(cx, places.place(cx, reference), expressions.value(cx, init))
    for function in cleanups:
        _clean_up_later(cx, function, reference)


def _clean_up_later(cx: Context, function: str, reference: Node) -> None:
    symbol = cx.lookup(function)
    if symbol and symbol.kind != "function":
        raise LoweringError(f"the cleanup `{function}` is not a function")
    address = places.address_of(cx, places.place(cx, reference), reference).expr
    argument = f"&{reference.name}"
    site = cx.site_of(reference, f"{function}({argument})", (argument,))
    cx.flow.cleanups.append(ir.Call(None, calls.reference(cx, function, symbol), (address,), site))
