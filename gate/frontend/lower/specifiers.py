"""The type that a declaration or a type name gives."""

from __future__ import annotations

from collections.abc import Sequence

from pycparser import c_ast

from gate.frontend import words
from gate.frontend.errors import LoweringError
from gate.frontend.lower import expressions, places
from gate.frontend.lower.context import Context, Symbol
from gate.frontend.lower.values import constant, convert, opaque, wrap
from gate.frontend.syntax.extensions import BOUNDS, Written
from gate.frontend.syntax.lexer import made
from gate.frontend.syntax.parse import Node, parse
from gate.frontend.types.ctype import (
    UNKNOWN,
    VOID,
    Array,
    CType,
    Func,
    Number,
    Parameter,
    Record,
    Struct,
    Unknown,
    Void,
    is_integer,
)
from gate.frontend.types.layout import Declared, Rules, lay_out
from gate.ir import nodes as ir

_MODES = {"QI": 1, "byte": 1, "HI": 2, "SI": 4, "DI": 8, "TI": 16}


def type_of(cx: Context, node: Node) -> CType:
    match node:
        case c_ast.TypeDecl():
            return _qualified(type_of(cx, node.type), node.quals)
        case c_ast.IdentifierType():
            return _named(cx, node.names)
        case c_ast.PtrDecl():
            return _qualified(cx.model.pointer(type_of(cx, node.type)), node.quals)
        case c_ast.Typename():
            return type_of(cx, node.type)
        case c_ast.ArrayDecl():
            return _array(cx, type_of(cx, node.type), node.dim)
        case c_ast.FuncDecl():
            return _function(cx, node)
        case c_ast.Struct() | c_ast.Union() | c_ast.Enum():
            return _tagged(cx, node)
        case c_ast.TypeOf():
            ctype = type_of_operand(cx, node.expr)
            return ctype.changed(const=False, volatile=False) if "unqual" in node.op else ctype
        case c_ast.BitIntType():
            bits = max(integer(cx, node.width) or 64, 8)
            return cx.model.integer(1 << (bits - 1).bit_length() - 3, node.signedness != "unsigned")
    return UNKNOWN


def type_of_operand(cx: Context, node: Node) -> CType:
    """For `sizeof` and `typeof`: arrays do not decay, and nothing runs."""
    if isinstance(node, c_ast.Typename):
        return type_of(cx, node)
    with cx.unevaluated():
        return places.place(cx, node).type


def integer(cx: Context, node: Node) -> int | None:
    """The value of a constant expression, or None if it has none that is known."""
    with cx.unevaluated():
        return expressions.value(cx, node).integer


def attributes_of(cx: Context, declaration: Node) -> list[Written]:
    return cx.parsed.of_declarator(name_node(declaration).coord.column) if declaration.name else []


def name_node(declaration: Node) -> Node:
    node = declaration
    while not isinstance(node, c_ast.TypeDecl) and hasattr(node, "type"):
        node = node.type
    return node if node.coord else declaration


def declared_type(cx: Context, declaration: Node, attributes: Sequence[Written]) -> CType:
    ctype = type_of(cx, declaration.type)
    for name, args in attributes:
        if name == "mode" and args and isinstance(ctype, Number) and ctype.kind == "int":
            size = _MODES.get(args[0][0].value.strip("_"), cx.model.pointer_size)
            ctype = cx.model.integer(size, ctype.signed)
        elif name == "vector_size" and not isinstance(ctype, Func):
            ctype = Unknown(declaration.name)
        elif name == "transparent_union" and isinstance(ctype, Struct):
            ctype.record.transparent = True
    return ctype


def alignment(cx: Context, attributes: Sequence[Written]) -> int:
    """What the `aligned` attributes ask for, or 0."""
    found = [0]
    for name, args in attributes:
        if name == "aligned":
            found.append(_alignment_argument(cx, Written(name, args)))
    return max(found)


def _alignment_argument(cx: Context, attribute: Written) -> int:
    if not attribute.args:
        return cx.model.max_alignment
    tokens, near = list(attribute.args[0]), attribute.args[0][0]
    symbol = cx.lookup(near.value)
    is_type = near.value in words.BASIC_TYPES | words.TAGS or (symbol and symbol.kind == "type")
    start = made("int _ = _Alignof(" if is_type else "int _ = (", near)
    try:
        [declaration] = parse(start + tokens + made(");", near), cx.file).nodes
    except (LoweringError, ValueError):
        return 0
    return integer(cx, declaration.init) or 0


def _qualified(ctype: CType, qualifiers: Sequence[str] | None) -> CType:
    if not qualifiers:
        return ctype
    const = "const" in qualifiers or "constexpr" in qualifiers
    return ctype.qualified(const, "volatile" in qualifiers or "_Atomic" in qualifiers)


def _named(cx: Context, names: Sequence[str]) -> CType:
    if all(name in words.BASIC_TYPES for name in names):
        return VOID if "void" in names else cx.model.named(names)
    symbol = cx.lookup(names[0]) if len(names) == 1 else None
    return symbol.type if symbol and symbol.kind == "type" else Unknown(names[0])


def _array(cx: Context, element: CType, dimension: Node | None) -> Array:
    if dimension is None:
        return Array(element, None)
    length = integer(cx, dimension)
    if length is None and cx.function:
        count = convert(expressions.value(cx, dimension), cx.model.size_t)
        return Array(element, None, cx.code.snapshot(count.expr))
    if length is None or length < 0:
        undeclared = isinstance(dimension, c_ast.ID) and not cx.lookup(dimension.name)
        name = dimension.name if undeclared else ""
        return Array(element, None, ir.Opaque(name, cx.model.size_t.ir))
    return Array(element, length)


def _function(cx: Context, node: Node) -> Func:
    """Asks for no layout: a struct among the parameters may hold this very type."""
    result = type_of(cx, node.type)
    written = node.args.params if node.args else []
    if not written or isinstance(written[0], c_ast.ID):
        return Func(result, [Parameter(p.name, cx.model.int) for p in written], False, False)
    params = []
    function, cx.function = cx.function, ""  # a prototype's array lengths do not run
    with cx.scope():
        for param in written:
            if not isinstance(param, c_ast.EllipsisParam):
                params.append(Parameter(param.name or "", parameter_type(cx, param)))
                cx.bind(param.name, Symbol("constant", params[-1].type))
    cx.function = function
    params = [param for param in params if not isinstance(param.type, Void)]
    return Func(result, params, isinstance(written[-1], c_ast.EllipsisParam), True)


def parameter_type(cx: Context, declaration: Node) -> CType:
    node = declaration.type
    if isinstance(node, c_ast.ArrayDecl):
        return cx.model.pointer(type_of(cx, node.type))
    ctype = type_of(cx, node)
    if isinstance(ctype, Struct) and ctype.record.transparent and not ctype.record.tag:
        layout = ctype.record.layout
        return layout.members[0].type if layout and layout.members else ctype
    if isinstance(ctype, Array):
        return cx.model.pointer(ctype.element)
    return cx.model.pointer(ctype) if isinstance(ctype, Func) else ctype


def _tagged(cx: Context, node: Node) -> CType:
    """Declarators that share a definition share its node, which is read once."""
    keyword = type(node).__name__.lower()
    if (node.values if keyword == "enum" else node.decls) is None:
        for scope in reversed(cx.scopes):
            if node.name in scope.tags:
                return scope.tags[node.name]
        if cx.function and keyword != "enum" and not cx.file.has_tag(node.name):
            return cx.scopes[-1].tags.setdefault(node.name, _fresh(keyword, node.name))
        return cx.file.tag(keyword, node.name)
    tags = cx.scopes[-1].tags
    key = str(id(node))
    if key not in tags:
        tags[key] = _enum(cx, node) if keyword == "enum" else _record(cx, node, keyword)
        if node.name:
            tags[node.name] = tags[key]
    return tags[key]


def _fresh(keyword: str, tag: str) -> Struct:
    return Struct(Record(tag, keyword == "union"))


def _record(cx: Context, node: Node, keyword: str) -> Struct:
    tags = cx.scopes[-1].tags
    at_file_scope = node.name and len(cx.scopes) == 1
    ctype = cx.file.tag(keyword, node.name) if at_file_scope else tags.get(node.name)
    if not isinstance(ctype, Struct) or ctype.record.defined:
        ctype = _fresh(keyword, node.name or "")
    if node.name:
        tags[node.name] = ctype
    fields = [_field(cx, member) for member in node.decls if isinstance(member, c_ast.Decl)]
    attributes = cx.parsed.of_record(node.coord.column)
    names = {attribute.name for attribute in attributes}
    aligned, unnamed = alignment(cx, attributes), cx.model.unnamed_bits_align
    rules = Rules(keyword == "union", "packed" in names, aligned, cx.pack, unnamed)
    ctype.record.transparent = "transparent_union" in names
    ctype.record.defined = lay_out(ctype.record.tag, [field for field in fields if field], rules)
    return ctype


def _field(cx: Context, member: Node) -> Declared | None:
    attributes = attributes_of(cx, member)
    ctype = declared_type(cx, member, attributes)
    bits = None
    if member.bitsize is not None:
        bits = integer(cx, member.bitsize)
        if bits is None or not is_integer(ctype) or not bool(member.name) <= bits <= 8 * ctype.size:
            ctype, bits = UNKNOWN, None
    elif not member.name and not isinstance(ctype, Unknown):
        inner = member.type
        if not isinstance(ctype, Struct) or getattr(inner, "name", None):
            return None
    names = {attribute.name for attribute in attributes}
    aligned, bound = alignment(cx, attributes), bound_in(attributes)
    return Declared(
        member.name or "", ctype, bits, aligned, "packed" in names, bound, "nonstring" in names
    )


def bound_in(attributes: Sequence[Written]) -> tuple[str, str] | None:
    """`counted_by`, `sized_by` or `ended_by`, and the one name that it is given."""
    for name, args in attributes:
        if name in BOUNDS and len(args) == 1 and len(args[0]) == 1:
            return name.removesuffix("_or_null"), args[0][0].value
    return None


def _enum(cx: Context, node: Node) -> CType:
    model, numbers = cx.model, [0]
    fixed = type_of(cx, node.underlying_type) if node.underlying_type else None
    number: int | None = -1
    for enumerator in node.values.enumerators:
        if enumerator.value is not None:
            number = _shared_integer(cx, enumerator.value)
        elif number is not None:
            number += 1
        if number is None:
            value = opaque(model.int, enumerator.name)
        else:
            numbers.append(number)
            fits = wrap(number, model.int.ir) == number
            value = constant(number, fixed or (model.int if fits else _holding(cx, [number], 4)))
        cx.bind(enumerator.name, Symbol("constant", value.type, value.expr))
    packed = any(name == "packed" for name, _ in cx.parsed.of_record(node.coord.column))
    return fixed or _holding(cx, numbers, 1 if packed else model.int.size)


def _shared_integer(cx: Context, node: Node) -> int | None:
    """Units that share a header share its parsed form, and an enum may have thousands of values."""
    known = cx.parsed.constants
    if node not in known:
        known[node] = (_names_in(node), {})
    names, values = known[node]
    if names is None:
        return integer(cx, node)
    meaning = (cx.model, *[cx.lookup(name) for name in names])
    if meaning not in values:
        values[meaning] = integer(cx, node)
    return values[meaning]


def _names_in(node: Node) -> list[str] | None:
    """All that an expression's value depends on, or None if it names a tag."""
    names: list[str] = []
    nodes = [node]
    for each in nodes:
        if isinstance(each, c_ast.Struct | c_ast.Union | c_ast.Enum):
            return None
        names += [each.name] if isinstance(each, c_ast.ID) else getattr(each, "names", ())
        nodes += each
    return names


def _holding(cx: Context, numbers: Sequence[int], size: int) -> Number:
    """As in GCC, an enum without negative values is unsigned."""
    low, high = min(numbers), max(numbers)
    while True:
        ctype = cx.model.integer(size, low < 0)
        if size >= 8 or (wrap(low, ctype.ir), wrap(high, ctype.ir)) == (low, high):
            return ctype
        size *= 2
