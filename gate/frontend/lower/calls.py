"""Calls, and the signatures of the functions that a body names."""

from __future__ import annotations

from pycparser import c_ast

from gate.frontend.lower import builtins, expressions, initialisers, places
from gate.frontend.lower.context import Context, Symbol
from gate.frontend.lower.values import Value, convert, opaque, promoted
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import (
    UNKNOWN,
    VOID,
    CType,
    Func,
    Model,
    Number,
    Pointer,
    Struct,
    Void,
)
from gate.ir import nodes as ir

RESULT = "%result"
NORETURN = ir.Attribute("noreturn")

_UNDECLARED = Func(UNKNOWN, (), False, False)


def signature(model: Model, symbol: Symbol) -> ir.Signature:
    ctype = symbol.type
    assert isinstance(ctype, Func)
    params = [ir.Reg(name, passed_as(model, param).ir) for name, param in ctype.params]
    if isinstance(ctype.result, Struct):
        params.append(ir.Reg(RESULT, model.pointer(ctype.result).ir))
    result = None if isinstance(ctype.result, Struct | Void) else ctype.result.ir
    return ir.Signature(tuple(params), result, ctype.variadic, symbol.attributes)


def passed_as(model: Model, ctype: CType) -> CType:
    return model.pointer(ctype) if isinstance(ctype, Struct) else ctype


def reference(cx: Context, name: str, symbol: Symbol | None) -> ir.FunctionRef:
    if symbol and name not in cx.code.callees:
        cx.code.callees[name] = signature(cx.model, symbol)
    return ir.FunctionRef(name, ir.Type("pointer", cx.model.pointer_size, False, "function"))


def call(cx: Context, node: Node, used: bool) -> Value:
    written = node.args.exprs if node.args else []
    name = node.name.name if type(node.name) is c_ast.ID else ""
    if name == "__assert_fail" and written and getattr(written[0], "value", "") == '""':
        cx.code.emit(ir.FailedAssert(cx.site_of(node, "assert")))
        return opaque(VOID)
    symbol = cx.lookup(name) if name else None
    if name and not symbol and (result := builtins.lower(cx, name, node, written)):
        return result
    if name and (symbol is None or symbol.kind == "function"):
        name, symbol = _declared(cx, name, symbol)
        target: ir.Expr = reference(cx, name, symbol)
        ctype = symbol.type if symbol else _UNDECLARED
        arguments = expressions.values(cx, written)
    else:
        callee, *arguments = expressions.values(cx, [node.name, *written])
        target = callee.expr
        ctype = callee.type.target if isinstance(callee.type, Pointer) else UNKNOWN
    ctype = ctype if isinstance(ctype, Func) else _UNDECLARED
    result = _emit(cx, target, ctype, arguments, node, used)
    if symbol and NORETURN in symbol.attributes:
        cx.code.end(ir.Stop())
    elif name.isupper() and not symbol and not used and not name.startswith("FD_"):
        builtins.assign_arguments(cx, written)
    return result


def _declared(cx: Context, name: str, symbol: Symbol | None) -> tuple[str, Symbol | None]:
    """libc's prototype stands in for a missing one, as it does in GCC, and for a mangled one."""
    if symbol is None and name.startswith("__builtin_"):
        plain = name.removeprefix("__builtin_")
        library = cx.file.library_function(plain)
        return (plain, library) if library else (name, None)
    if symbol and (symbol.static or not isinstance(symbol.type, Func) or _is_sound(symbol.type)):
        return name, symbol
    if symbol and symbol.label:
        return name, symbol
    return name, cx.file.library_function(name) or symbol


def _is_sound(ctype: Func) -> bool:
    """A stand-in for `bzero` turns its prototype into `memset((void *s), 0, (size_t n))`."""
    unnamed = (param for name, param in ctype.params if not name)
    is_mangled = any(isinstance(p, Pointer) and isinstance(p.target, Func) for p in unnamed)
    return ctype.prototyped and not is_mangled


def _emit(
    cx: Context, target: ir.Expr, ctype: Func, arguments: list[Value], node: Node, used: bool
) -> Value:
    site = cx.site(node, *(node.args.exprs if node.args else ()))
    wanted = [param.type for param in ctype.params]
    args = [
        _argument(cx, argument, wanted[n] if n < len(wanted) else None, site)
        for n, argument in enumerate(arguments)
    ]
    result = ctype.result
    if isinstance(result, Struct):
        address = initialisers.allocate(cx, cx.code.fresh_name(), result, site)
        cx.code.emit(ir.Call(None, target, (*args, address), site))
        return Value(address, result)
    dest = cx.code.temporary(result.ir) if used and not isinstance(result, Void) else None
    cx.code.emit(ir.Call(dest, target, tuple(args), site))
    return Value(dest, result) if dest else opaque(VOID)


def _argument(cx: Context, value: Value, wanted: CType | None, site: int) -> ir.Expr:
    record = value.type if isinstance(value.type, Struct) else wanted
    if isinstance(record, Struct):
        address = initialisers.allocate(cx, cx.code.fresh_name(), record, site)
        places.copy(cx, address, value, record, site)
        return address
    if isinstance(wanted, Number | Pointer):
        return convert(value, wanted).expr
    if wanted is not None:  # an unknown type; a pointer must stay one, for the callee to reach it
        return (value if isinstance(value.type, Pointer) else convert(value, wanted)).expr
    if isinstance(value.type, Number) and value.type.name == "float":
        return convert(value, cx.model.double).expr
    return promoted(cx.model, value).expr
