"""Expressions, for their value or for their effects. Operands are evaluated left to right."""

from __future__ import annotations

from collections.abc import Sequence

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import (
    calls,
    conditions,
    literals,
    operators,
    places,
    specifiers,
    statements,
)
from gate.frontend.lower.context import Context
from gate.frontend.lower.values import Value, compare, constant, convert, opaque
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import VOID, Array, Pointer, Struct, Void, compatible

_PLACES = (c_ast.ID, c_ast.StructRef, c_ast.ArrayRef, c_ast.CompoundLiteral, c_ast.GenericSelection)
_STEPS = ("++", "--", "p++", "p--")
_MAX_CHAIN = 32  # operators in one tree, before a temporary takes the result so far


def value(cx: Context, node: Node) -> Value:
    cx.spend(1)
    kind = type(node)
    if kind in _PLACES or (kind is c_ast.Constant and node.type == "string"):
        return places.read(cx, places.place(cx, node))
    if kind is c_ast.Constant:
        return literals.scalar(cx.model, node.value)
    if kind is c_ast.BinaryOp:
        return conditions.logical(cx, node) if node.op in ("&&", "||") else _binary(cx, node)
    if kind is c_ast.UnaryOp:
        return _unary(cx, node)
    if kind is c_ast.FuncCall:
        return calls.call(cx, node, used=True)
    if kind is c_ast.Cast:
        return _cast(cx, node)
    if kind is c_ast.Assignment:
        return _assign(cx, node)
    if kind is c_ast.TernaryOp:
        return conditions.choice(cx, node)
    if kind is c_ast.ExprList:
        for item in node.exprs[:-1]:
            effects(cx, item)
        return value(cx, node.exprs[-1])
    if kind is c_ast.Compound:
        return statements.block_value(cx, node)
    raise LoweringError("braces or a type stand where a value is needed")


def values(cx: Context, nodes: Sequence[Node]) -> list[Value]:
    """Each as it was when evaluated, whatever the later ones assign."""
    found = [(value(cx, node), cx.code.mark()) for node in nodes]
    kept = [v._replace(expr=cx.code.as_of(v.expr, mark)) for v, mark in reversed(found[:-1])]
    return [*kept[::-1], found[-1][0]] if found else []


def effects(cx: Context, node: Node) -> None:
    kind = type(node)
    if kind is c_ast.FuncCall:
        calls.call(cx, node, used=False)
    elif kind is c_ast.Assignment:
        _assign(cx, node)
    elif kind is c_ast.UnaryOp and node.op in _STEPS:
        _step(cx, node, keep_old=False)
    elif kind is c_ast.ExprList:
        for item in node.exprs:
            effects(cx, item)
    elif kind is c_ast.TernaryOp or (kind is c_ast.BinaryOp and node.op in ("&&", "||")):
        conditions.effects(cx, node)
    elif kind is c_ast.Cast and isinstance(specifiers.type_of(cx, node.to_type), Void):
        effects(cx, node.expr)
    else:
        places.discard(cx, value(cx, node))


def selected(cx: Context, node: Node) -> Node:
    """The expression that `_Generic` chooses."""
    with cx.unevaluated():
        ctype = value(cx, node.expr).type
    default = node.associations[0].expr
    for association in node.associations:
        if association.type is None:
            default = association.expr
        elif compatible(specifiers.type_of(cx, association.type), ctype):
            return association.expr
    return default


def _binary(cx: Context, node: Node) -> Value:
    chain = [node]
    while type(left := chain[-1].left) is c_ast.BinaryOp and left.op not in ("&&", "||"):
        chain.append(left)
    result = value(cx, left)
    for count, link in enumerate(reversed(chain), 1):
        mark = cx.code.mark()
        right = value(cx, link.right)
        result = Value(cx.code.as_of(result.expr, mark), result.type, result.real)
        result = operators.binary(cx, link.op, result, right, link)
        if count % _MAX_CHAIN == 0:
            result = result._replace(expr=cx.code.snapshot(result.expr))
    return result


def _unary(cx: Context, node: Node) -> Value:
    op = node.op
    if op == "*":
        return places.read(cx, places.place(cx, node))
    if op in _STEPS:
        return _step(cx, node, keep_old=op[0] == "p")
    if op == "&":
        return places.address_of(cx, places.place(cx, node.expr), node)
    if op == "!":
        return compare(cx.model, "==", value(cx, node.expr), constant(0, cx.model.int))
    if op == "&&":
        cx.flow.taken_labels[statements.label_name(cx, getattr(node.expr, "name", ""))] = None
        return opaque(cx.model.void_pointer)
    if op == "sizeof" or "lignof" in op:
        return operators.measure(cx, op, specifiers.type_of_operand(cx, node.expr), node)
    return operators.unary(cx, op, value(cx, node.expr), node)


def _cast(cx: Context, node: Node) -> Value:
    ctype = specifiers.type_of(cx, node.to_type)
    if isinstance(ctype, Void):
        effects(cx, node.expr)
        return opaque(VOID)
    operand = value(cx, node.expr)
    if isinstance(ctype, Struct):  # to its own type, or to a union
        same = isinstance(operand.type, Struct)
        return Value(operand.expr if same else opaque(cx.model.pointer(ctype)).expr, ctype)
    if isinstance(operand.type, Struct) or isinstance(ctype, Array):
        return opaque()
    return convert(operand, ctype)


def _assign(cx: Context, node: Node) -> Value:
    """As in GCC and Clang, the right side runs before the target is read."""
    right = value(cx, node.rvalue)
    mark = cx.code.mark()
    target = places.place(cx, node.lvalue)
    right = Value(cx.code.as_of(right.expr, mark), right.type, right.real)
    if node.op != "=":
        right = operators.binary(cx, node.op[:-1], places.read(cx, target), right, node)
    return places.write(cx, target, right)


def _step(cx: Context, node: Node, keep_old: bool) -> Value:
    target = places.place(cx, node.expr)
    old = places.read(cx, target)
    if keep_old:
        old = Value(cx.code.snapshot(old.expr), old.type)
    one = constant(1, cx.model.ptrdiff_t if isinstance(old.type, Pointer) else cx.model.int)
    current = old if target.register is None else Value(target.register, old.type)
    new = places.write(cx, target, operators.binary(cx, node.op[-1], current, one, node))
    return old if keep_old else new
