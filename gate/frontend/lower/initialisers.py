"""Initialisers: which part of an object each expression sets, and the image that results."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pycparser import c_ast

from gate.frontend import limits
from gate.frontend.errors import LoweringError
from gate.frontend.lower import expressions, literals, places, specifiers
from gate.frontend.lower.context import Context, Symbol
from gate.frontend.lower.values import Value, convert, is_static, opaque, size_of
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import Array, CType, Member, Pointer, Struct, Unknown, is_integer
from gate.ir import nodes as ir

_TOO_MANY = f"an initialiser sets more than the limit of {limits.INITIALISED_ELEMENTS:,} elements"


class Part(NamedTuple):
    """A scalar, an array set from a string literal, or a struct set from a value."""

    member: Member  # its offset counts from the start of the object
    node: Node


class Plan(NamedTuple):
    type: CType  # with the length that the initialiser gives an array
    parts: list[Part]
    readable: bool  # False: some part's place is not known


class _Cursor:
    """The next member to set, in one level of an aggregate."""

    def __init__(self, whole: Member) -> None:
        self.whole, self.index = whole, 0
        layout = whole.type.record.layout if isinstance(whole.type, Struct) else None
        self.members = layout.members if layout else ()

    def done(self) -> bool:
        ctype = self.whole.type
        if isinstance(ctype, Array):
            return ctype.length is not None and self.index >= ctype.length
        return self.index >= len(self.members)

    def take(self) -> Member:
        ctype, index = self.whole.type, self.index
        self.index += 1
        if isinstance(ctype, Array):
            return Member("", ctype.element, self.whole.offset + index * ctype.element.size)
        if isinstance(ctype, Struct) and ctype.record.union:
            self.index = len(self.members)
        return self.members[index]._replace(offset=self.whole.offset + self.members[index].offset)


class _Planner:
    def __init__(self, cx: Context) -> None:
        self._cx = cx
        self.parts: list[Part] = []
        self.readable = True
        self._left = limits.INITIALISED_ELEMENTS

    def fill(self, target: Member, node: Node) -> int:
        """Gives the number of elements, where the target is an array."""
        ctype = target.type
        self._left -= 1
        if self._left < 0:
            raise LoweringError(_TOO_MANY)
        if type(node) is not c_ast.InitList:
            self.parts.append(Part(target, node))
            text = _is_text(ctype, node) and literals.string(self._cx.model, node.value)[0]
            return len(text.units) + 1 if text else 0
        items = node.exprs
        if isinstance(ctype, Array | Struct) and not (items and _is_text(ctype, items[0])):
            return self._braces(target, items)
        if isinstance(ctype, Unknown):
            self._unplaced(node)
            return 0
        return self.fill(target, items[0]) if items else 0

    def _braces(self, target: Member, items: list[Node]) -> int:
        stack, length = [_Cursor(target)], 0
        for item in items:
            if type(item) is c_ast.NamedInitializer:
                found = False
                for designated in self._designated(_Cursor(target), item.name):
                    stack, found = designated, True
                    self._next(stack, item.expr)
                if not found:
                    self._unplaced(item.expr)
            else:
                self._next(stack, item)
            length = max(length, stack[0].index)
        return length

    def _next(self, stack: list[_Cursor], node: Node) -> None:
        """Sets the next member, entering aggregates whose braces are left out."""
        while True:
            while len(stack) > 1 and stack[-1].done():
                stack.pop()
            if stack[-1].done():
                if not stack[0].whole.type.exact:
                    self._unplaced(node)
                return
            member = stack[-1].take()
            if self._takes_whole(member.type, node) or (inner := _Cursor(member)).done():
                self.fill(member, node)
                return
            stack.append(inner)

    def _takes_whole(self, ctype: CType, node: Node) -> bool:
        if type(node) is c_ast.InitList or not isinstance(ctype, Array | Struct):
            return True
        if isinstance(ctype, Array) or type(node) is c_ast.Constant:
            return _is_text(ctype, node)
        given = specifiers.type_of_operand(self._cx, node)
        return isinstance(given, Struct) and given.record is ctype.record

    def _designated(self, cursor: _Cursor, path: list[Node]) -> Iterator[list[_Cursor]]:
        """Cursors that stand before each member that the designators name."""
        for index, rest in self._indexes(cursor, path):
            here = _Cursor(cursor.whole)
            here.index = index
            if not rest:
                yield [here]
                continue
            for inner in self._designated(_Cursor(here.take()), rest):
                yield [here, *inner]

    def _indexes(self, cursor: _Cursor, path: list[Node]) -> Iterator[tuple[int, list[Node]]]:
        first, ctype = path[0], cursor.whole.type
        if type(first) is c_ast.ID:
            for index, member in enumerate(cursor.members):
                inner = member.type.record.layout if isinstance(member.type, Struct) else None
                if member.name == first.name:
                    yield index, path[1:]
                elif not member.name and inner and first.name in inner.by_name:
                    yield index, path
        elif isinstance(ctype, Array):
            expr = first.expr
            ends = (expr.left, expr.right) if getattr(expr, "op", "") == "..." else (expr, expr)
            low, high = (specifiers.integer(self._cx, end) for end in ends)
            if (
                low is not None
                and high is not None
                and 0 <= low <= high < (ctype.length or high + 1)
            ):
                if high - low > limits.INITIALISED_ELEMENTS:
                    raise LoweringError(_TOO_MANY)
                yield from ((index, path[1:]) for index in range(low, high + 1))

    def _unplaced(self, node: Node) -> None:
        """Its expressions still run."""
        self.readable = False
        if type(node) is c_ast.InitList:
            for item in node.exprs:
                self._unplaced(item.expr if type(item) is c_ast.NamedInitializer else item)
        else:
            self.parts.append(Part(Member("", Unknown(), 0), node))


def _is_text(ctype: CType, node: Node) -> bool:
    is_string = type(node) is c_ast.Constant and node.type == "string"
    return is_string and isinstance(ctype, Array) and is_integer(ctype.element)


def plan(cx: Context, ctype: CType, node: Node) -> Plan:
    planner = _Planner(cx)
    length = planner.fill(Member("", ctype, 0), node)
    if isinstance(ctype, Array) and ctype.length is None and ctype.count is None:
        known = length and (planner.readable or isinstance(ctype.element, Struct))
        count = None if known else ir.Opaque("", cx.model.size_t.ir)
        ctype = Array(ctype.element, length if known else None, count)
    unknown = any(isinstance(part.member.type, Unknown) for part in planner.parts)
    embedded = any(getattr(part.node, "name", "") == "__strgate_embedded" for part in planner.parts)
    if embedded and isinstance(ctype, Array):
        ctype = Array(ctype.element, None, ir.Opaque("", cx.model.size_t.ir))
    return Plan(ctype, planner.parts, planner.readable and not (unknown or embedded))


class _Content(NamedTuple):
    image: ir.Image
    later: list[tuple[Part, Value]]  # what is not constant


def _content(cx: Context, planned: Plan) -> _Content:
    items: dict[int, ir.Expr] = {}
    texts: dict[int, ir.String] = {}
    later = []
    callbacks: dict[tuple[str, str], None] = {}
    known: dict[Node, Value] = {}  # a range evaluates its expression once
    for part in planned.parts:
        (_, ctype, offset, bits, storage, _, field, *_), node = part
        if _is_text(ctype, node):
            text = literals.string(cx.model, node.value)[0]
            room = (ctype.size or planned.type.size) // text.width
            texts[offset] = text._replace(units=text.units[:room])
            continue
        value = known[node] = known.get(node) or expressions.value(cx, node)
        if isinstance(ctype, Struct | Array | Unknown) or isinstance(value.type, Struct):
            later.append((part, value))
        elif bits:
            if value.integer != 0:
                unknown = opaque(cx.model.integer(1, False)).expr
                items.update(dict.fromkeys(range(offset, offset + storage), unknown))
        elif is_static(expr := convert(value, ctype).expr):
            items[offset] = expr
            if field and (function := ir.function_named(expr)):
                callbacks[field, function] = None
        else:
            items.pop(offset, None)
            later.append((part, Value(cx.code.snapshot(expr), ctype)))
    kept = [(at, expr) for at, expr in sorted(items.items()) if not _is_zero(expr)]
    image = ir.Image(tuple(kept), tuple(sorted(texts.items())), tuple(callbacks))
    return _Content(image, later)


def _is_zero(expr: ir.Expr) -> bool:
    return type(expr) is ir.Const and expr.value == 0


def static_image(cx: Context, planned: Plan) -> ir.Image | None:
    labels = cx.flow.taken_labels
    with cx.unevaluated():
        cx.flow.taken_labels = labels
        static, cx.static = cx.static, True
        image, later = _content(cx, planned)
        cx.static = static
    if not planned.readable or any(isinstance(p.member.type, Struct | Array) for p, _ in later):
        return None
    unknown = [(part.member.offset, opaque(part.member.type).expr) for part, _ in later]
    items = [(at, _without_sites(expr)) for at, expr in image.items] + unknown
    return image._replace(items=tuple(sorted(items, key=lambda item: item[0])))


def _without_sites(expr: ir.Expr) -> ir.Expr:
    match expr:
        case ir.Offset():
            return expr._replace(pointer=_without_sites(expr.pointer), site=None)
        case ir.Member():
            return expr._replace(pointer=_without_sites(expr.pointer))
        case ir.Cast():
            return expr._replace(operand=_without_sites(expr.operand))
    return expr


def allocate(cx: Context, name: str, ctype: CType, site: int) -> ir.Local:
    size = size_of(cx.model, ctype, lambda: site)
    declaration = ir.Declare(name, size.expr, None, site)
    cx.code.emit(declaration)
    if name[0] != "%" and type(size.expr) in (ir.Const, ir.Opaque):
        cx.flow.declared.append(declaration)
    return ir.Local(name, cx.model.pointer(ctype).ir)


def initialise(cx: Context, name: str, planned: Plan, node: Node, site: int) -> None:
    """Declares a local variable that has a braced or string initialiser."""
    position = cx.code.mark()
    address = allocate(cx, name, planned.type, site)
    image, later = _content(cx, planned)
    if not planned.readable:
        escaping = [value.expr for _, value in later if isinstance(value.type, Pointer)]
        cx.code.emit(ir.Clobber((address, *escaping), site))
        return
    # The variable exists while its initialiser runs, which may take its address.
    declaration = cx.code.instructions[position[0]][position[1]]
    assert isinstance(declaration, ir.Declare)
    cx.code.instructions[position[0]][position[1]] = declaration._replace(image=image)
    for (member, _), value in later:
        kind = cx.model.pointer(member.type).ir
        field = ir.Member(address, member.offset, None, name, kind, member.field)
        places.write(cx, places.Place(member.type, node, field), value)


def compound_literal(cx: Context, node: Node) -> Symbol:
    planned = plan(cx, specifiers.type_of(cx, node.type), node.init)
    pointer = cx.model.pointer(planned.type)
    if cx.static or not cx.function:  # it has no name by which to ask for its content
        return Symbol("memory", planned.type, opaque(pointer).expr)
    name = cx.code.fresh_name()
    initialise(cx, name, planned, node, cx.site(node))
    return Symbol("memory", planned.type, ir.Local(name, pointer.ir))
