"""Lvalues: where they are, and how to read, write and take the address of one."""

from __future__ import annotations

from typing import NamedTuple

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import calls, expressions, initialisers, literals, operators, specifiers
from gate.frontend.lower.context import Context, Symbol
from gate.frontend.lower.values import Value, constant, convert, opaque, retyped
from gate.frontend.syntax.extensions import TEXT
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import (
    UNKNOWN,
    Array,
    CType,
    Func,
    Layout,
    Member,
    Number,
    Pointer,
    Struct,
    Unknown,
    Void,
)
from gate.ir import nodes as ir

_FUNCTION_NAMES = ("__func__", "__FUNCTION__", "__PRETTY_FUNCTION__")
_NEIGHBOURS = 6


class Place(NamedTuple):
    """A register, memory at `address`, or with neither a mere `value`."""

    type: CType
    node: Node
    address: ir.Expr | None = None
    register: ir.Reg | None = None
    value: Value | None = None
    operands: tuple[Node, ...] = ()  # the base and the index
    field: tuple[Layout, Member] | None = None
    row: bool = False  # of an array of arrays
    nominal: ir.Expr | None = None  # the address within the length of an array of unknown size


def place(cx: Context, node: Node) -> Place:
    kind = type(node)
    if kind is c_ast.ID:
        return _named(cx, node)
    if kind is c_ast.StructRef:
        return _member(cx, node)
    if kind is c_ast.ArrayRef:
        return _element(cx, node)
    if kind is c_ast.UnaryOp and node.op == "*":
        return _pointed(cx, node)
    if kind is c_ast.Constant and node.type == "string":
        text, ctype = literals.string(cx.model, node.value)
        return Place(ctype, node, text)
    if kind is c_ast.CompoundLiteral:
        return of_symbol(cx, initialisers.compound_literal(cx, node), node)
    if kind is c_ast.GenericSelection:
        return place(cx, expressions.selected(cx, node))
    value = expressions.value(cx, node)
    if isinstance(value.type, Struct):
        return Place(value.type, node, value.expr)
    return Place(value.type, node, value=value)


def _named(cx: Context, node: Node) -> Place:
    name = node.name
    if symbol := cx.lookup(name):
        return of_symbol(cx, symbol, node)
    if name in _FUNCTION_NAMES:
        text, ctype = literals.string(cx.model, f'"{cx.function}"')
        return Place(ctype, node, text)
    if name in cx.in_memory:
        return Place(UNKNOWN, node, ir.Global(name, None, cx.model.pointer(UNKNOWN).ir))
    if name in ("NULL", "nullptr"):
        value = constant(0, cx.model.void_pointer)
    elif name == TEXT:
        value = opaque(cx.model.pointer(cx.model.char))
    else:
        value = opaque(UNKNOWN, "" if name.startswith("__strgate_") else name)
    return Place(value.type, node, value=value)


def of_symbol(cx: Context, symbol: Symbol, node: Node) -> Place:
    kind, ctype, expr = symbol[:3]
    if kind == "register":
        assert isinstance(expr, ir.Reg)
        return Place(ctype, node, register=expr)
    if kind == "memory":
        return Place(ctype, node, expr)
    if kind == "global":
        size = ctype.size if ctype.exact else None
        return Place(ctype, node, ir.Global(symbol.label, size, cx.model.pointer(ctype).ir))
    if kind == "function":
        return Place(ctype, node, calls.reference(cx, node.name, symbol))
    return Place(ctype, node, value=Value(expr, ctype) if expr else opaque(ctype))


def as_pointer(cx: Context, value: Value) -> tuple[ir.Expr, Pointer]:
    if isinstance(value.type, Pointer):
        return value.expr, value.type
    if isinstance(value.type, Struct):
        raise LoweringError("a struct is used as a pointer")
    pointer = cx.model.pointer(UNKNOWN)
    return convert(value, pointer).expr, pointer


def _accessed(pointer: ir.Expr) -> ir.Expr:
    return pointer._replace(site=None) if type(pointer) is ir.Offset else pointer


def _pointed(cx: Context, node: Node) -> Place:
    pointer, ctype = as_pointer(cx, expressions.value(cx, node.expr))
    operand = node.expr
    is_sum = type(operand) is c_ast.BinaryOp and operand.op == "+"
    operands = (operand.left, operand.right) if is_sum else (operand,)
    if type(operand) is c_ast.UnaryOp and operand.op in ("p++", "p--", "++", "--"):
        operands = (operand.expr,)
    return Place(ctype.target, node, _accessed(pointer), operands=operands)


def _element(cx: Context, node: Node) -> Place:
    operands = (node.name, node.subscript)
    base, index = expressions.values(cx, operands)
    if isinstance(index.type, Pointer):
        base, index, operands = index, base, operands[::-1]
    pointer, ctype = as_pointer(cx, base)
    address = operators.offset(cx, Value(pointer, ctype), index, 1, node, accessed=True).expr
    nominal = _within_length(cx, operands[0], Value(pointer, ctype), index)
    return Place(ctype.target, node, address, operands=operands, row=True, nominal=nominal)


def _within_length(cx: Context, node: Node, base: Value, index: Value) -> ir.Expr | None:
    """An array has its length even where a missing header hides how large an element is.

    Nominal sizes tell which element a scalar lies in. They say nothing of a block of bytes, so an
    address that is taken does not get these bounds.
    """
    assert isinstance(base.type, Pointer)
    element, start = base.type.target, base.expr
    if element.exact or not element.size or not isinstance(element, Struct | Unknown):
        return None
    array = specifiers.type_of_operand(cx, node)
    is_open = isinstance(start, ir.Member) and start.is_open
    if not isinstance(array, Array) or not array.length or is_open:
        return None
    position = index if index.expr.type.kind == "int" else convert(index, cx.model.ptrdiff_t)
    whole = ir.Member(start, 0, array.size, cx.spell(node), start.type, nominal=element.size)
    return ir.Offset(whole, position.expr, element.size, start.type, None)


def _member(cx: Context, node: Node) -> Place:
    nominal = None
    if node.type == "->":
        base, pointer = as_pointer(cx, expressions.value(cx, node.name))
        base, whole = _accessed(base), pointer.target
    else:
        outer = place(cx, node.name)
        base, whole, nominal = _address(cx, outer), outer.type, outer.nominal
    layout = whole.record.layout if isinstance(whole, Struct) else None
    member = layout.by_name.get(node.field.name) if layout else None
    if layout is None or member is None:
        distance = ir.Opaque(f"offset of {node.field.name}", cx.model.size_t.ir)
        address = ir.Offset(base, distance, 1, cx.model.pointer(UNKNOWN).ir, None)
        return Place(UNKNOWN, node, address, operands=(node.name,), nominal=nominal)
    ctype = member.type.qualified(whole.const, whole.volatile)
    bounded = isinstance(ctype, Array) and ctype.exact and not member.open_ended
    extent = ctype.size if bounded else None
    kind = cx.model.pointer(ctype).ir
    field = ir.Member(
        base, member.offset, extent, cx.spell(node), kind, member.field,
        member.open_ended, _counter(layout, member), member.is_nonstring,
    )  # fmt: skip
    nominal = nominal and field._replace(pointer=nominal)
    return Place(ctype, node, field, operands=(node.name,), field=(layout, member), nominal=nominal)


def _counter(layout: Layout, member: Member) -> ir.Counter | None:
    attribute, name = member.bound or ("", "")
    bound, ctype = layout.by_name.get(name), member.type
    if bound is None or bound.bits or not isinstance(ctype, Array | Pointer):
        return None
    if bound.type.ir.kind != ("pointer" if attribute == "ended_by" else "int"):
        return None
    element = ctype.element if isinstance(ctype, Array) else ctype.target
    unit = max(element.size, 1) if attribute == "counted_by" else 1
    return ir.Counter(ir.Field(name, bound.offset - member.offset, bound.type.ir), unit)


def _address(cx: Context, target: Place) -> ir.Expr:
    if target.address is not None:
        return target.address
    if type(target.node) is c_ast.ID:
        cx.misplaced.add(target.node.name)
    return ir.Opaque("", cx.model.pointer(target.type).ir)


def address_of(cx: Context, target: Place, node: Node) -> Value:
    pointer = cx.model.pointer(target.type)
    address = _address(cx, target)
    if (number := _constant_address(address)) is not None:  # a hand-written `offsetof`
        return constant(number, pointer)
    if type(address) is ir.Offset and target.operands and not target.field:
        known = type(target.node) is not c_ast.StructRef
        address = address._replace(site=cx.site(node, *target.operands)) if known else address
    return Value(retyped(address, pointer.ir), pointer)


def _constant_address(address: ir.Expr) -> int | None:
    match address:
        case ir.Const(number):
            return number
        case ir.Member(pointer, offset) if (base := _constant_address(pointer)) is not None:
            return base + offset
        case ir.Offset(pointer, ir.Const(index), scale):
            return None if (base := _constant_address(pointer)) is None else base + index * scale
    return None


def read(cx: Context, source: Place) -> Value:
    ctype, address = source.type, source.address
    if address is None:
        if source.register is not None:
            return Value(source.register, ctype)
        assert source.value
        return source.value
    if isinstance(ctype, Array):
        pointer = cx.model.pointer(ctype.element)
        if source.row and ctype.exact:
            return Value(
                ir.Member(address, 0, ctype.size, cx.spell(source.node), pointer.ir), pointer
            )
        return Value(retyped(address, pointer.ir), pointer)
    if isinstance(ctype, Func):
        return Value(address, cx.model.pointer(ctype))
    if isinstance(ctype, Struct):
        return Value(address, ctype)
    if isinstance(ctype, Void):
        return opaque(ctype)
    return _load(cx, source, source.nominal or address)


def _load(cx: Context, source: Place, address: ir.Expr) -> Value:
    ctype, site = source.type, cx.site(source.node, *source.operands)
    if source.field and (member := source.field[1]).bits:
        storage = _storage(cx, member)
        dest = cx.code.temporary(storage.ir)
        cx.code.emit(ir.Load(dest, address, site, (), member.bits, ctype.volatile))
        small = member.bits < 8 * cx.model.int.size
        return convert(Value(dest, storage), cx.model.int if small else ctype)
    if isinstance(ctype, Unknown) and type(address) is not ir.Local:
        # Its width is not known, and it may be an array: only its first byte is sure to exist.
        dest = cx.code.temporary(UNKNOWN.ir)
        cx.code.emit(ir.Load(dest, address, site, (), 8, ctype.volatile))
        return Value(dest, ctype)
    fields = _neighbours(*source.field) if source.field and isinstance(ctype, Pointer) else ()
    dest = cx.code.temporary(ctype.ir)
    cx.code.emit(ir.Load(dest, address, site, fields, 0, ctype.volatile))
    return Value(dest, ctype)


def _storage(cx: Context, member: Member) -> Number:
    return cx.model.integer(member.storage, member.type.ir.signed)


def _neighbours(layout: Layout, own: Member) -> tuple[ir.Field, ...]:
    scalars = [
        member
        for member in layout.by_name.values()
        if isinstance(member.type, Number | Pointer) and not member.bits
        if member.offset != own.offset
    ]
    scalars.sort(key=lambda member: abs(member.offset - own.offset))
    nearest = [own, *scalars[:_NEIGHBOURS]]
    return tuple(ir.Field(m.name, m.offset - own.offset, m.type.ir) for m in nearest)


def write(cx: Context, target: Place, value: Value) -> Value:
    """Gives the value of the assignment."""
    ctype = target.type
    if isinstance(value.type, Struct) and not isinstance(ctype, Struct):
        value = opaque()
    if target.register is not None:
        cx.code.assign(target.register, convert(value, ctype).expr)
        return Value(target.register, ctype)
    address, site = _address(cx, target), cx.site(target.node, *target.operands)
    if isinstance(ctype, Struct | Array):
        copy(cx, address, value, ctype, site)
        return Value(address, ctype) if isinstance(ctype, Struct) else opaque()
    accessed = target.nominal or address
    if target.field and (member := target.field[1]).bits:
        discard(cx, value)
        cx.code.emit(ir.Store(accessed, opaque(_storage(cx, member)).expr, site))
        return opaque(ctype)
    if isinstance(ctype, Unknown | Void | Func) and type(address) is not ir.Local:
        cx.code.emit(ir.Store(accessed, opaque(cx.model.char).expr, site))
        escaping = (value.expr,) if isinstance(value.type, Pointer) else ()
        cx.code.emit(ir.Clobber((accessed, *escaping), site))
        return value
    value = convert(value, ctype)
    arrays = _arrays(target.field[0]) if target.field and ctype.ir.kind == "int" else ()
    cx.code.emit(ir.Store(accessed, value.expr, site, arrays))
    return value


def _arrays(layout: Layout) -> tuple[str, ...]:
    members = layout.by_name.values()
    return tuple(m.name for m in members if isinstance(m.type, Array) and not m.open_ended)


def copy(cx: Context, address: ir.Expr, value: Value, ctype: CType, site: int) -> None:
    if isinstance(value.type, Struct) and ctype.exact:
        cx.code.emit(ir.Copy(address, value.expr, ctype.size, site))
    else:
        source = (value.expr,) if isinstance(value.type, Struct | Pointer) else ()
        cx.code.emit(ir.Clobber((address, *source), site))


def discard(cx: Context, value: Value) -> None:
    """Keeps arithmetic whose result is unused, since it may fault."""
    if isinstance(value.expr, ir.Binary | ir.Unary | ir.Distance | ir.Compare | ir.Cast):
        cx.code.snapshot(value.expr)
