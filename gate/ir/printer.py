"""The IR as text, for tests and debugging."""

from __future__ import annotations

from gate.ir import floats
from gate.ir import nodes as ir


def format_function(function: ir.Function) -> str:
    signature = function.signature
    params = [f"{param.name}: {format_type(param.type)}" for param in signature.params]
    result = f" -> {format_type(signature.result)}" if signature.result else ""
    lines = [f"{function.name}({', '.join(params + ['...'] * signature.variadic)}){result}"]
    for number, block in enumerate(function.blocks):
        lines.append(f"L{number}:")
        lines += [f"    {format_instruction(instruction)}" for instruction in block.instructions]
        lines.append(f"    {format_end(block.end)}")
    return "\n".join(lines) + "\n"


def format_type(scalar: ir.Type) -> str:
    if scalar.kind == "pointer":
        target = f"[{scalar.target_size}]" if scalar.target == "other" else scalar.target
        return f"{'const ' * scalar.target_const}{target}*"
    if scalar.kind in ("int", "float"):
        return (
            f"{'f' if scalar.kind == 'float' else 'i' if scalar.signed else 'u'}{8 * scalar.size}"
        )
    return scalar.kind


def format_expr(expr: ir.Expr) -> str:
    match expr:
        case ir.Const(value, ir.Type("float")):
            return repr(floats.real(value))
        case ir.Const(value, scalar):
            return "NULL" if scalar.kind == "pointer" and not value else str(value)
        case ir.Reg(name) | ir.FunctionRef(name):
            return name
        case ir.Local(name):
            return f"&{name}"
        case ir.Global(name):
            return f"@{name}"
        case ir.String(units, width):
            return "L" * (width > 1) + '"' + "".join(map(_character, units)) + '"'
        case ir.Opaque(name, scalar):
            return f"?{name or format_type(scalar)}"
        case ir.Argument(arguments, scalar):
            return f"argument({format_expr(arguments)}, {format_type(scalar)})"
        case ir.Unary(op, operand):
            return f"{op}{_operand(operand)}"
        case ir.Binary() | ir.Compare():
            return f"{_operand(expr.left)} {expr.op} {_operand(expr.right)}"
        case ir.Cast(operand, scalar):
            return f"({format_type(scalar)}){_operand(operand)}"
        case ir.Offset(pointer, index, scale, _, site):
            step = _operand(index) + ("" if abs(scale) == 1 else f" * {abs(scale)}")
            if site is None:
                return f"{_base(pointer)}[{'-' * (scale < 0)}{step}]"
            return f"{_operand(pointer)} {'-' if scale < 0 else '+'} {step}"
        case ir.Member(pointer, offset, extent):
            return f"{_base(pointer)}.{offset}" + ("" if extent is None else f"<{extent}>")
        case ir.Distance(left, right, scale):
            return f"distance({format_expr(left)}, {format_expr(right)}, {scale})"


def _operand(expr: ir.Expr) -> str:
    formed = isinstance(expr, ir.Offset) and expr.site is not None
    compound = formed or isinstance(expr, ir.Binary | ir.Compare)
    return f"({format_expr(expr)})" if compound else format_expr(expr)


def _base(pointer: ir.Expr) -> str:
    return f"({format_expr(pointer)})" if isinstance(pointer, ir.Cast) else _operand(pointer)


def _character(unit: int) -> str:
    return chr(unit) if 32 <= unit < 127 and unit not in b'"\\' else f"\\x{unit:02x}"


def format_image(image: ir.Image) -> str:
    entries = sorted([*image.items, *image.texts], key=lambda entry: entry[0])
    return "{" + ", ".join(f"{offset}: {format_expr(expr)}" for offset, expr in entries) + "}"


def format_instruction(instruction: ir.Instruction) -> str:
    match instruction:
        case ir.Assign(dest, value):
            return f"{dest.name} = {format_expr(value)}"
        case ir.Load(dest, address, _, _, bits, volatile):
            kind = "volatile " * volatile + format_type(dest.type) + (f":{bits}" if bits else "")
            return f"{dest.name} = load {kind} {format_expr(address)}"
        case ir.Store(address, value):
            return f"store {format_type(value.type)} {format_expr(address)}, {format_expr(value)}"
        case ir.Copy(dest, source, size):
            return f"copy {format_expr(dest)}, {format_expr(source)}, {size}"
        case ir.Declare(name, size, image):
            content = "" if image is None else f" = {format_image(image)}"
            return f"declare {name}, {format_expr(size)}{content}"
        case ir.Retire(names):
            return f"retire {', '.join(names)}"
        case ir.FailedAssert():
            return "failed assert"
        case ir.Call(dest, target, args):
            call = f"{_operand(target)}({', '.join(map(format_expr, args))})"
            return f"{dest.name} = {call}" if dest else call
        case ir.Clobber(pointers):
            return f"clobber {', '.join(map(format_expr, pointers))}".rstrip()


def format_end(end: ir.End) -> str:
    match end:
        case ir.Jump(target):
            return f"goto L{target}"
        case ir.Branch(condition, then, otherwise):
            return f"if {format_expr(condition)} goto L{then} else L{otherwise}"
        case ir.Switch(value, cases, default):
            arms = [f"{low}{f'..{high}' * (high != low)}: L{block}" for low, high, block in cases]
            return f"switch {format_expr(value)} {{{', '.join([*arms, f'else L{default}'])}}}"
        case ir.Return(value):
            return "return" if value is None else f"return {format_expr(value)}"
        case ir.Stop():
            return "stop"
