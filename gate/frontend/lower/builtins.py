"""Built-in functions that are no calls, and the forms that `syntax` writes as calls."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from pycparser import c_ast

from gate.frontend.errors import LoweringError
from gate.frontend.lower import conditions, expressions, places, specifiers, statements
from gate.frontend.lower.context import Context
from gate.frontend.lower.values import Value, arithmetic, compare, constant, convert, opaque
from gate.frontend.syntax.extensions import ASM, LABELS, LOOP
from gate.frontend.syntax.parse import Node
from gate.frontend.types.ctype import VOID, Array, Number, Pointer, Struct, compatible, is_integer
from gate.ir import nodes as ir

Handler = Callable[[Context, Node, Sequence[Node]], Value]

_OVERFLOW = re.compile(r"[su]?(add|sub|mul)l{0,2}_overflow")
_PURE = {
    "double": re.compile(r"(huge_val|inf|nans?)[fl]?"),
    "int": re.compile(r"is(nan|inf\w*|finite|normal|less\w*|greater\w*|unordered)|signbit[fl]?"
                      r"|fpclassify|classify_type|cpu_\w+|LINE|prefetch|assume"
                      r"|(clz|ctz|popcount|ffs|clrsb|parity)l{0,2}"),
    "unsigned short": re.compile("bswap16"),
    "unsigned int": re.compile("bswap32"),
    "unsigned long long": re.compile("bswap64"),
}  # fmt: skip


def lower(cx: Context, name: str, node: Node, args: Sequence[Node]) -> Value | None:
    """None if the undeclared name is an ordinary function."""
    plain = name.removeprefix("__builtin_")
    if conditions.is_hint(cx, node):
        return expressions.values(cx, args)[0]
    if plain in _HANDLERS and (plain != name or plain in _WITHOUT_PREFIX):
        count, handler = _HANDLERS[plain]
        if len(args) < count:
            raise LoweringError(f"`{name}` on line {node.coord.line} has too few arguments")
        return handler(cx, node, args)
    if plain == name:
        return None
    if (match := _OVERFLOW.fullmatch(plain)) and len(args) == 3:
        return _checked(cx, {"add": "+", "sub": "-", "mul": "*"}[match[1]], node, args)
    for result, pattern in _PURE.items():
        if pattern.fullmatch(plain):
            expressions.values(cx, args)
            return opaque(cx.model.numbers[result])
    return None


def _checked(cx: Context, op: str, node: Node, args: Sequence[Node]) -> Value:
    """Computes in a type that is too wide to overflow, and branches on whether the result fits."""
    code, model = cx.code, cx.model
    left, right, out = expressions.values(cx, args)
    address, pointer = places.as_pointer(cx, out)
    target = places.Place(pointer.target, args[2], address)
    if not all(is_integer(ctype) for ctype in (left.type, right.type, target.type)):
        places.write(cx, target, opaque())
        return opaque(model.int)
    wide, scalar = model.integer(32, signed=True), target.type.ir
    exact = arithmetic(model, op, convert(left, wide), convert(right, wide), lambda: cx.site(node))
    exact = exact._replace(expr=code.snapshot(exact.expr))
    span = 1 << 8 * scalar.size
    low = -span // 2 if scalar.signed else 0
    above, fits, overflows, after = (code.block() for _ in range(4))
    conditions.test(cx, compare(model, ">=", exact, constant(low, wide)), node, above, overflows)
    code.current = above
    conditions.test(
        cx, compare(model, "<", exact, constant(low + span, wide)), node, fits, overflows
    )
    result = code.temporary(model.int.ir)
    for block, stored in ((fits, exact), (overflows, opaque(target.type))):
        code.current = block
        places.write(cx, target, stored)
        code.emit(ir.Assign(result, ir.Const(int(block == overflows), result.type)))
        code.enter(after)
    return Value(result, model.int)


def _va_start(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    pointer = cx.model.void_pointer
    return places.write(cx, places.place(cx, args[0]), Value(ir.Reg("...", pointer.ir), pointer))


def _va_copy(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    return places.write(cx, places.place(cx, args[0]), expressions.value(cx, args[1]))


def _va_arg(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    ctype = specifiers.type_of(cx, args[1])
    holder = cx.model.pointer(ctype) if isinstance(ctype, Struct) else ctype
    place, pointer = places.place(cx, args[0]), cx.model.void_pointer
    arguments = cx.code.snapshot(convert(places.read(cx, place), pointer).expr)
    taken = cx.code.snapshot(ir.Argument(arguments, holder.ir))
    rest = ir.Offset(arguments, constant(1, cx.model.int).expr, 1, pointer.ir, None)
    places.write(cx, place, Value(rest, pointer))
    return Value(taken, ctype)


def _offsetof(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    steps, designator = [], args[1]
    while type(designator) is not c_ast.ID:
        steps.append(getattr(designator, "field", None) or [designator.subscript])
        designator = designator.name
    ctype, size_t = specifiers.type_of(cx, args[0]), cx.model.size_t
    total = constant(0, size_t)
    for step in [designator, *reversed(steps)]:
        if isinstance(step, list) and isinstance(ctype, Array):
            ctype, index = ctype.element, expressions.value(cx, step[0])
            part = arithmetic(
                cx.model, "*", index, constant(ctype.size, size_t), lambda: cx.site(node)
            )
        elif isinstance(ctype, Struct) and ctype.exact and ctype.record.layout:
            member = ctype.record.layout.by_name.get(getattr(step, "name", ""))
            if member is None:
                return opaque(size_t)
            ctype, part = member.type, constant(member.offset, size_t)
        else:
            return opaque(size_t)
        total = arithmetic(cx.model, "+", total, part, lambda: cx.site(node))
    return total


def _types_compatible(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    first, second = (specifiers.type_of_operand(cx, getattr(arg, "expr", arg)) for arg in args[:2])
    return constant(compatible(first, second), cx.model.int)


def _choose(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    return expressions.value(cx, args[1] if specifiers.integer(cx, args[0]) else args[2])


def _constant_p(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    return constant(specifiers.integer(cx, args[0]) is not None, cx.model.int)


def _object_size(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    """Answers "not known", as the compiler may."""
    return constant(0 if (specifiers.integer(cx, args[1]) or 0) > 1 else -1, cx.model.size_t)


def _first(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    return expressions.values(cx, args)[0]


def _nothing(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    return opaque(VOID)


def _stop(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    cx.code.end(ir.Stop())
    return opaque(VOID)


def _asm(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    labels = [arg.expr.name for arg in args if type(arg) is c_ast.UnaryOp and arg.op == "&&"]
    pairs = args[1 : len(args) - len(labels)]
    reached, outputs = [], []
    for constraint, operand in zip(pairs[::2], pairs[1::2], strict=False):
        source = places.place(cx, operand)
        writes = constraint.value == '"="'
        if writes and isinstance(source.type, Number | Pointer):
            outputs.append(source)
        if source.register or not writes or isinstance(source.type, Struct | Array):
            value = places.read(cx, source)
            reached += [value.expr] if isinstance(value.type, Pointer | Struct) else []
    cx.code.emit(ir.Clobber(tuple(reached), cx.site_of(node, "asm")))
    for output in outputs:
        places.write(cx, output, opaque(output.type))
    for label in labels:
        taken, onward = cx.code.block(), cx.code.block()
        conditions.test(cx, opaque(cx.model.int), node, taken, onward)
        cx.code.current = taken
        statements.goto(cx, label)
        cx.code.current = onward
    return opaque(VOID)


def _local_labels(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    for name in (getattr(arg, "name", "") for arg in args):
        cx.scopes[-1].labels[name] = cx.unique(f"{name}:")
    return opaque(VOID)


def _unknown_loop(cx: Context, node: Node, args: Sequence[Node]) -> Value:
    """A macro such as `TAILQ_FOREACH`, from a header that is missing."""
    given = expressions.values(cx, [arg for arg in args if type(arg) is not c_ast.ID])
    pointers = tuple(value.expr for value in given if isinstance(value.type, Pointer))
    if pointers:
        cx.code.emit(ir.Clobber(pointers, cx.site(node)))
    assign_arguments(cx, args)
    return opaque(cx.model.int)


def assign_arguments(cx: Context, args: Sequence[Node]) -> None:
    """Unlike a function, an unknown macro may assign to the variables that it is given."""
    for arg in args:
        symbol = cx.lookup(arg.name) if type(arg) is c_ast.ID else None
        is_local = symbol and symbol.kind in ("register", "memory")
        if symbol and is_local and not isinstance(symbol.type, Array) and not symbol.type.const:
            places.write(cx, places.place(cx, arg), opaque())


# The least number of arguments, and the lowering.
_HANDLERS: dict[str, tuple[int, Handler]] = {
    "va_start": (1, _va_start),
    "c23_va_start": (1, _va_start),
    "va_copy": (2, _va_copy),
    "va_end": (0, _nothing),
    "va_arg": (2, _va_arg),
    "offsetof": (2, _offsetof),
    "types_compatible_p": (2, _types_compatible),
    "choose_expr": (3, _choose),
    "constant_p": (1, _constant_p),
    "object_size": (2, _object_size),
    "dynamic_object_size": (2, _object_size),
    "assume_aligned": (1, _first),
    "unreachable": (0, _stop),
    "trap": (0, _stop),
    ASM: (1, _asm),
    LABELS: (1, _local_labels),
    LOOP: (0, _unknown_loop),
}
_WITHOUT_PREFIX = {
    "va_start",
    "va_copy",
    "va_end",
    "va_arg",
    "offsetof",
    ASM,
    LABELS,
    LOOP,
}
