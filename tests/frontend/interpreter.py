"""Runs IR on concrete values, so that the lowering can be compared with a compiled program."""

import operator

from gate.ir import nodes as ir

OPERATIONS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_,
    "|": operator.or_, "^": operator.xor, "<<": operator.lshift, ">>": operator.rshift,
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
    "/": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "%": lambda a, b: abs(a) % abs(b) * (1 if a >= 0 else -1),
}  # fmt: skip


def wrap(value, scalar):
    data = (value % (1 << 8 * scalar.size)).to_bytes(scalar.size, "little")
    return int.from_bytes(data, "little", signed=scalar.signed)


class Machine:
    def __init__(self, unit):
        self.unit = unit
        self.memory = bytearray(64)
        self.statics = {}
        self.functions = []

    def allocate(self, size):
        self.memory += b"\xaa" * (size + 16 - size % 16)
        return len(self.memory) - (size + 16 - size % 16)

    def store(self, address, value, size):
        self.memory[address : address + size] = (value % (1 << 8 * size)).to_bytes(size, "little")

    def fill(self, address, size, image):
        self.memory[address : address + size] = bytes(size)
        for offset, text in image.texts:
            for n, unit in enumerate(text.units):
                self.store(address + offset + n * text.width, unit, text.width)
        for offset, expr in image.items:
            self.store(address + offset, self.value(expr, {}), expr.type.size)

    def static(self, key, size, image):
        if key not in self.statics:
            self.statics[key] = self.allocate(size)
            self.fill(self.statics[key], size, image)
        return self.statics[key]

    def value(self, expr, frame):
        match expr:
            case ir.Const(number):
                return number
            case ir.Reg(name):
                return frame[name]
            case ir.Local(name):
                return frame["&" + name]
            case ir.Global(name):
                variable = self.unit.variable(name)
                return self.static(name, variable.size, variable.image)
            case ir.String(units, width):
                return self.static(units, (len(units) + 1) * width, ir.Image((), ((0, expr),)))
            case ir.FunctionRef(name):
                self.functions.append(name)
                return self.functions.index(name) + 1
            case ir.Unary(op, operand, scalar):
                assert operand.type == scalar
                number = self.value(operand, frame)
                return wrap(-number if op == "-" else ~number, scalar)
            case ir.Binary() | ir.Compare():
                same = expr.left.type == expr.right.type or expr.op in ("<<", ">>")
                assert same or expr.left.type.kind == expr.right.type.kind == "pointer"
                left, right = self.value(expr.left, frame), self.value(expr.right, frame)
                return wrap(OPERATIONS[expr.op](left, right), expr.type)
            case ir.Cast(operand, scalar):
                return wrap(self.value(operand, frame), scalar)
            case ir.Offset(pointer, index, scale):
                return self.value(pointer, frame) + self.value(index, frame) * scale
            case ir.Member(pointer, offset):
                return self.value(pointer, frame) + offset
            case ir.Distance(left, right, scale):
                return (self.value(left, frame) - self.value(right, frame)) // scale
        raise AssertionError(f"{expr} has no one value")

    def execute(self, instruction, frame):
        match instruction:
            case ir.Assign(dest, value):
                assert dest.type == value.type
                frame[dest.name] = self.value(value, frame)
            case ir.Load(dest, address):
                data = self.memory[self.value(address, frame) :][: dest.type.size]
                frame[dest.name] = int.from_bytes(data, "little", signed=dest.type.signed)
            case ir.Store(address, value):
                self.store(self.value(address, frame), self.value(value, frame), value.type.size)
            case ir.Copy(dest, source, size):
                to, start = self.value(dest, frame), self.value(source, frame)
                self.memory[to : to + size] = self.memory[start : start + size]
            case ir.Declare(name, size, image):
                frame["&" + name] = self.allocate(self.value(size, frame))
                if image is not None:
                    self.fill(frame["&" + name], self.value(size, frame), image)
            case ir.Call(dest, target, args):
                name = self.functions[self.value(target, frame) - 1]
                result = self.call(name, [self.value(arg, frame) for arg in args])
                if dest:
                    frame[dest.name] = result

    def call(self, name, arguments):
        function = self.unit.function(name)
        params = zip(function.signature.params, arguments, strict=True)
        frame = {param.name: wrap(argument, param.type) for param, argument in params}
        block = function.blocks[0]
        while True:
            for instruction in block.instructions:
                self.execute(instruction, frame)
            match block.end:
                case ir.Return(value):
                    return value and self.value(value, frame)
                case ir.Jump(target):
                    pass
                case ir.Branch(condition, then, otherwise):
                    target = then if self.value(condition, frame) else otherwise
                case ir.Switch(value, cases, default):
                    number = self.value(value, frame)
                    target = next((to for low, high, to in cases if low <= number <= high), default)
                case _:
                    raise AssertionError("reached a stop")
            block = function.blocks[target]
