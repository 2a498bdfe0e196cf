"""Typed values, their conversions and arithmetic. Constants are folded as expressions are built."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from gate.frontend.types.ctype import UNKNOWN, Array, CType, Model, Number, Pointer, Struct, Unknown
from gate.ir import floats
from gate.ir import nodes as ir

NEGATED = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "|": operator.or_,
    "^": operator.xor, "<<": operator.lshift, ">>": operator.rshift, "==": operator.eq,
    "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


class Value(NamedTuple):
    """A struct's value is its address. `real` is the exact value of a floating constant."""

    expr: ir.Expr
    type: CType
    real: float | None = None

    @property
    def integer(self) -> int | None:
        """Its value, if it is an integer or pointer constant."""
        expr = self.expr
        return expr.value if type(expr) is ir.Const and expr.type.kind != "float" else None


def constant(number: int, ctype: CType) -> Value:
    scalar = ctype.ir
    return Value(ir.Const(wrap(number, scalar), scalar), ctype)


def floating(number: float, ctype: CType) -> Value:
    number = floats.rounded(number, ctype.ir.size)
    if not math.isfinite(number):
        return opaque(ctype)
    return Value(ir.Const(floats.ordinal(number), ctype.ir), ctype, number)


def opaque(ctype: CType = UNKNOWN, name: str = "") -> Value:
    return Value(ir.Opaque(name, ctype.ir), ctype)


def wrap(number: int, scalar: ir.Type) -> int:
    span = 1 << 8 * scalar.size
    number &= span - 1
    return number - span if scalar.signed and 2 * number >= span else number


def convert(value: Value, ctype: CType) -> Value:
    expr, scalar = value.expr, ctype.ir
    if expr.type == scalar:
        return Value(expr, ctype, value.real)
    if type(expr) is ir.Const and scalar.kind != "opaque":
        number = floats.real(expr.value) if expr.type.kind == "float" else expr.value
        if scalar.kind == "bool":
            return constant(number != 0, ctype)
        if scalar.kind == "float":
            return floating(float(number), ctype)
        return constant(int(number), ctype)
    if scalar.kind == "bool":
        return Value(ir.Cast(truth(value, ir.Type("int", 4, True)), scalar), ctype)
    return Value(ir.Cast(expr, scalar), ctype)


def truth(value: Value, result: ir.Type) -> ir.Compare:
    expr = inner = value.expr
    while type(inner) is ir.Cast:
        inner = inner.operand
    if type(inner) is ir.Compare:
        return inner
    return ir.Compare("!=", expr, ir.Const(0, expr.type), result)


def known_truth(value: Value) -> bool | None:
    if type(value.expr) is ir.Const:
        return value.expr.value != 0
    return True if type(value.expr) is ir.String else None


def promoted(model: Model, value: Value) -> Value:
    ctype = value.type
    if isinstance(ctype, Number) and ctype.rank < model.int.rank:
        fits = ctype.signed or ctype.size < model.int.size
        return convert(value, model.int if fits else model.numbers["unsigned int"])
    return value


def common_type(model: Model, left: CType, right: CType) -> CType:
    """The usual arithmetic conversions, for types that are already promoted."""
    if not (isinstance(left, Number) and isinstance(right, Number)):
        return UNKNOWN
    high, low = (left, right) if left.rank >= right.rank else (right, left)
    if high.kind == "float" or not high.signed or low.signed or high.size > low.size:
        return high
    return model.numbers.get(f"unsigned {high.name}", low)


def arithmetic(model: Model, op: Any, left: Value, right: Value, site: Callable[[], int]) -> Value:
    """`op` is one of `ir.Binary`'s. `site` is asked only if the operation stays."""
    left, right = promoted(model, left), promoted(model, right)
    if op in ("<<", ">>") and isinstance(left.type, Number):
        ctype: CType = left.type
    else:
        ctype = common_type(model, left.type, right.type)
        left, right = convert(left, ctype), convert(right, ctype)
    if isinstance(ctype, Unknown):
        return opaque()
    if left.real is not None and right.real is not None and op in ("+", "-", "*", "/"):
        if op == "/":
            return floating(left.real / right.real, ctype) if right.real else opaque(ctype)
        return floating(_OPERATIONS[op](left.real, right.real), ctype)
    if op == "/" and (count := _count_of(left.expr, right.expr)) is not None:
        return Value(count, ctype)
    first, second = left.integer, right.integer
    if first is not None and second is not None:
        folded = _fold(op, first, second, ctype.ir)
        if folded is not None:
            return constant(folded, ctype)
    return Value(ir.Binary(op, left.expr, right.expr, ctype.ir, site()), ctype)


def _count_of(size: ir.Expr, element: ir.Expr) -> ir.Expr | None:
    """For `sizeof a / sizeof a[0]`, where neither size is known."""
    is_size = isinstance(element, ir.Opaque) and element.name.startswith("sizeof(")
    if is_size and isinstance(size, ir.Binary) and size.op == "*" and size.right == element:
        return size.left if isinstance(size.left, ir.Const) else None
    return None


def _fold(op: str, left: int, right: int, scalar: ir.Type) -> int | None:
    """None where the operation is a fault, which the analysis should see."""
    if op in ("<<", ">>"):
        return _OPERATIONS[op](left, right) if 0 <= right < 8 * scalar.size else None
    if op not in ("/", "%"):
        result: int = _OPERATIONS[op](left, right)
    elif right == 0:
        return None
    else:
        quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
        result = quotient if op == "/" else left - quotient * right
    return None if scalar.signed and wrap(result, scalar) != result else result


def compare(model: Model, op: Any, left: Value, right: Value) -> Value:
    """An opaque operand takes the other's type, so that what is known of the other stays usable."""
    left, right = promoted(model, left), promoted(model, right)
    if isinstance(left.type, Pointer) or isinstance(right.type, Unknown):
        right = right if isinstance(right.type, Pointer) else convert(right, left.type)
    elif isinstance(right.type, Pointer) or isinstance(left.type, Unknown):
        left = convert(left, right.type)
    else:
        ctype = common_type(model, left.type, right.type)
        left, right = convert(left, ctype), convert(right, ctype)
    if left.real is not None and right.real is not None:
        return constant(_OPERATIONS[op](left.real, right.real), model.int)
    if left.integer is not None and right.integer is not None:
        return constant(_OPERATIONS[op](left.integer, right.integer), model.int)
    if op in ("==", "!=") and right.integer == 0 and type(left.expr) is ir.Compare:
        return Value(left.expr if op == "!=" else negated(left.expr), model.int)
    return Value(ir.Compare(op, left.expr, right.expr, model.int.ir), model.int)


def negated(test: ir.Compare) -> ir.Compare:
    op: Any = NEGATED[test.op]
    return test._replace(op=op)


def size_of(model: Model, ctype: CType, site: Callable[[], int]) -> Value:
    if ctype.exact:
        return constant(ctype.size, model.size_t)
    if isinstance(ctype, Array) and (ctype.count or ctype.length is not None):
        count = ctype.count or ir.Const(ctype.length or 0, model.size_t.ir)
        element = size_of(model, ctype.element, site)
        if element.integer == 1:
            return Value(count, model.size_t)
        return arithmetic(model, "*", Value(count, model.size_t), element, site)
    name = _name_of(ctype)
    return opaque(model.size_t, f"sizeof({name})" if name else "")


def _name_of(ctype: CType) -> str:
    """A struct with no tag goes by its members."""
    if not isinstance(ctype, Struct):
        return ctype.name if isinstance(ctype, Unknown) else ""
    layout = ctype.record.layout
    return ctype.record.tag or ("{" + ", ".join(layout.by_name) + "}" if layout else "")


def retyped(address: ir.Expr, scalar: ir.Type) -> ir.Expr:
    """The same address as another type of pointer, as when an array decays."""
    if address.type == scalar:
        return address
    if isinstance(address, ir.Local | ir.Global | ir.String | ir.Member | ir.Const):
        return address._replace(type=scalar)
    return ir.Cast(address, scalar)


def operands(expr: ir.Expr) -> tuple[ir.Expr, ...]:
    match expr:
        case ir.Binary() | ir.Compare() | ir.Distance():
            return expr.left, expr.right
        case ir.Cast() | ir.Unary():
            return (expr.operand,)
        case ir.Offset():
            return expr.pointer, expr.index
        case ir.Member():
            return (expr.pointer,)
        case ir.Argument():
            return (expr.list,)
    return ()


def is_static(expr: ir.Expr) -> bool:
    """Whether it may stand in an image."""
    if isinstance(expr, ir.Cast | ir.Offset | ir.Member):
        return all(map(is_static, operands(expr)))
    return isinstance(expr, ir.Const | ir.String | ir.Global | ir.FunctionRef | ir.Opaque)
