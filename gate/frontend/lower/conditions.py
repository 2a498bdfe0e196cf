"""Conditions, which branch without making a 0 or 1, and the operators that choose what runs."""

from __future__ import annotations

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import expressions
from gate.frontend.lower.context import Context
from gate.frontend.lower.values import (
    Value,
    common_type,
    constant,
    convert,
    known_truth,
    opaque,
    promoted,
    truth,
)
from gate.frontend.syntax.extensions import SAME
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import UNKNOWN, VOID, CType, Number, Pointer, Struct, Void
from gate.ir import nodes as ir

HINTS = ("__builtin_expect", "__builtin_expect_with_probability", "likely", "unlikely")


def branch(cx: Context, node: Node, then: int, otherwise: int) -> bool | None:
    """Ends the current block. Gives the outcome if it is constant."""
    kind = type(node)
    if kind is c_ast.BinaryOp and node.op in ("&&", "||"):
        return _short_circuit(cx, node, then, otherwise)
    if inner := _unwrapped(cx, node):
        if inner[1]:
            return branch(cx, inner[0], then, otherwise)
        outcome = branch(cx, inner[0], otherwise, then)
        return None if outcome is None else not outcome
    if kind is c_ast.ExprList:
        for item in node.exprs[:-1]:
            expressions.effects(cx, item)
        branch(cx, node.exprs[-1], then, otherwise)
    elif kind is c_ast.TernaryOp:
        arms = cx.code.block(), cx.code.block()
        branch(cx, node.cond, then if _omits_middle(node) else arms[0], arms[1])
        for block, arm in zip(arms, (node.iftrue, node.iffalse), strict=True):
            cx.code.current = block
            branch(cx, arm, then, otherwise)
    else:
        return test(cx, expressions.value(cx, node), node, then, otherwise)
    return None


def test(cx: Context, value: Value, node: Node, then: int, otherwise: int) -> bool | None:
    if isinstance(value.type, Struct):
        raise LoweringError(f"a struct is a condition on line {node.coord.line}")
    outcome = known_truth(value)
    if outcome is None:
        cx.code.end(ir.Branch(truth(value, cx.model.int.ir), then, otherwise, cx.site(node)))
    else:
        cx.code.jump(then if outcome else otherwise)
    return outcome


def _unwrapped(cx: Context, node: Node) -> tuple[Node, bool] | None:
    """An operand that decides the condition, and whether it does so with the same sign."""
    kind = type(node)
    if kind is c_ast.UnaryOp and node.op == "!":
        return node.expr, False
    if kind is c_ast.FuncCall and is_hint(cx, node):
        return node.args.exprs[0], True
    if kind is c_ast.BinaryOp and node.op in ("==", "!=") and _is_logical(node.left):
        if type(node.right) is c_ast.Constant and node.right.value == "0":
            return node.left, node.op == "!="
    elif kind is c_ast.Cast and _is_logical(node.expr):
        return node.expr, True
    return None


def is_hint(cx: Context, call: Node) -> bool:
    name = getattr(call.name, "name", None)
    return bool(name in HINTS and call.args and not cx.lookup(name))


def _is_logical(node: Node) -> bool:
    return type(node) in (c_ast.BinaryOp, c_ast.UnaryOp) and node.op in ("&&", "||", "!")


def _omits_middle(node: Node) -> bool:
    return type(node.iftrue) is c_ast.ID and node.iftrue.name == SAME


def _short_circuit(cx: Context, node: Node, then: int, otherwise: int) -> bool | None:
    op, terms = node.op, []
    while type(node) is c_ast.BinaryOp and node.op == op:
        terms.append(node.right)
        node = node.left
    outcomes = []
    for term in [node, *reversed(terms)][:-1]:
        rest = cx.code.block()
        targets = (rest, otherwise) if op == "&&" else (then, rest)
        outcomes.append(branch(cx, term, *targets))
        cx.code.current = rest
    outcomes.append(branch(cx, terms[0], then, otherwise))
    neutral = op == "&&"
    return next((outcome for outcome in outcomes if outcome is not neutral), neutral)


def logical(cx: Context, node: Node) -> Value:
    code, int_type = cx.code, cx.model.int
    then, otherwise, after = code.block(), code.block(), code.block()
    outcome = branch(cx, node, then, otherwise)
    result = code.temporary(int_type.ir)
    for block, number in ((then, 1), (otherwise, 0)):
        code.current = block
        if outcome is None:
            code.emit(ir.Assign(result, ir.Const(number, int_type.ir)))
        code.enter(after)
    return Value(result, int_type) if outcome is None else constant(outcome, int_type)


def effects(cx: Context, node: Node) -> None:
    """`?:`, `&&` or `||` whose value is not used."""
    code = cx.code
    then, otherwise, after = code.block(), code.block(), code.block()
    if type(node) is c_ast.TernaryOp:
        condition, arms = node.cond, (node.iftrue, node.iffalse)
    else:
        condition, arms = node.left, (node.right, None) if node.op == "&&" else (None, node.right)
    branch(cx, condition, then, otherwise)
    for block, arm in zip((then, otherwise), arms, strict=True):
        code.current = block
        if arm is not None:
            expressions.effects(cx, arm)
        code.enter(after)


def choice(cx: Context, node: Node) -> Value:
    code = cx.code
    then, otherwise, after = code.block(), code.block(), code.block()
    if _omits_middle(node):
        first = expressions.value(cx, node.cond)
        outcome = test(cx, first, node.cond, then, otherwise)
        code.current = then
    else:
        outcome = branch(cx, node.cond, then, otherwise)
        code.current = then
        first = expressions.value(cx, node.iftrue)
    first_end, code.current = code.current, otherwise
    second = expressions.value(cx, node.iffalse)
    ctype = _merged_type(cx, first, second)
    holder = cx.model.pointer(ctype) if isinstance(ctype, Struct) else ctype
    result = code.temporary(holder.ir)
    for block, arm in ((first_end, first), (code.current, second)):
        code.current = block
        if outcome is None and not isinstance(ctype, Void):
            code.emit(ir.Assign(result, convert(arm, holder).expr))
        code.enter(after)
    if isinstance(ctype, Void):
        return opaque(VOID)
    if outcome is None:
        return Value(result, ctype)
    return convert(first if outcome else second, holder)._replace(type=ctype)


def _merged_type(cx: Context, first: Value, second: Value) -> CType:
    one, other = first.type, second.type
    if isinstance(one, Void) or isinstance(other, Void):
        return VOID
    if isinstance(one, Number) and isinstance(other, Number):
        return common_type(
            cx.model, promoted(cx.model, first).type, promoted(cx.model, second).type
        )
    if isinstance(one, Pointer) and isinstance(other, Pointer):
        untyped = isinstance(other.target, Void) and second.integer != 0
        return other if untyped or first.integer == 0 else one
    return next((t for t in (one, other) if isinstance(t, Pointer | Struct)), UNKNOWN)
