"""Unary and binary operators on values, pointers included."""

from __future__ import annotations

from gate.frontend.errors import LoweringError
from gate.frontend.lower import values
from gate.frontend.lower.context import Context
from gate.frontend.lower.values import NEGATED, Value, constant, convert, opaque, promoted
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import Array, CType, Func, Number, Pointer, Struct, Unknown, Void
from gate.ir import nodes as ir


def binary(cx: Context, op: str, left: Value, right: Value, node: Node) -> Value:
    if isinstance(left.type, Struct) or isinstance(right.type, Struct) or op == "...":
        raise LoweringError(f"`{op}` on line {node.coord.line} has an operand that is no scalar")
    if op in NEGATED:
        return values.compare(cx.model, op, left, right)
    if op == "-" and isinstance(left.type, Pointer) and isinstance(right.type, Pointer):
        return _distance(cx, left, right, left.type.target, node)
    if op in ("+", "-") and isinstance(left.type, Pointer):
        return offset(cx, left, right, 1 if op == "+" else -1, node)
    if op == "+" and isinstance(right.type, Pointer):
        return offset(cx, right, left, 1, node)
    return values.arithmetic(cx.model, op, left, right, lambda: cx.site(node))


def offset(
    cx: Context, base: Value, index: Value, sign: int, node: Node, accessed: bool = False
) -> Value:
    assert isinstance(base.type, Pointer)
    target, model = base.type.target, cx.model
    if index.expr.type.kind != "int":
        index = convert(index, model.ptrdiff_t)
    scale = _stride(target)
    if scale is None:
        size = convert(values.size_of(model, target, lambda: cx.site(node)), model.ptrdiff_t)
        index, scale = values.arithmetic(model, "*", index, size, lambda: cx.site(node)), 1
    if base.integer is not None and index.integer is not None and not accessed:
        return constant(base.integer + sign * scale * index.integer, base.type)
    site = None if accessed else cx.site(node, *_operands(node))
    return Value(ir.Offset(base.expr, index.expr, sign * scale, base.expr.type, site), base.type)


def _operands(node: Node) -> list[Node]:
    names = ("left", "right", "lvalue", "rvalue", "expr")
    return [getattr(node, name) for name in names if hasattr(node, name)]


def _stride(target: CType) -> int | None:
    """None where it is not a constant. A struct with unknown parts steps by its nominal size."""
    if isinstance(target, Void | Func):
        return 1
    laid_out = isinstance(target, Struct) and target.record.layout
    return target.size if target.exact or laid_out else None


def _distance(cx: Context, left: Value, right: Value, target: CType, node: Node) -> Value:
    result, scale = cx.model.ptrdiff_t, _stride(target)
    if not scale:
        return opaque(result)
    if left.integer is not None and right.integer is not None:
        return constant((left.integer - right.integer) // scale, result)
    site = cx.site(node, *_operands(node))
    return Value(ir.Distance(left.expr, right.expr, scale, result.ir, site), result)


def unary(cx: Context, op: str, operand: Value, node: Node) -> Value:
    """For `+`, `-`, `~`, and the parts of a complex number."""
    operand = promoted(cx.model, operand)
    ctype = operand.type
    if op == "+":
        return operand
    if not isinstance(ctype, Number) or op not in ("-", "~"):
        return opaque(cx.model.double) if isinstance(ctype, Number) else opaque()
    if operand.real is not None:
        return values.floating(-operand.real, ctype)
    if (number := operand.integer) is not None:
        return constant(-number if op == "-" else ~number, ctype)
    return Value(ir.Unary("-" if op == "-" else "~", operand.expr, ctype.ir, cx.site(node)), ctype)


def measure(cx: Context, op: str, ctype: CType, node: Node) -> Value:
    """`sizeof`, or any spelling of `alignof`."""
    size_t = cx.model.size_t
    if isinstance(ctype, Void | Func):
        return constant(1, size_t)
    if op == "sizeof":
        return values.size_of(cx.model, ctype, lambda: cx.site(node))
    element = ctype.element if isinstance(ctype, Array) else ctype
    return opaque(size_t) if isinstance(element, Unknown) else constant(ctype.alignment, size_t)
