"""A digest of what a function does, which a rewording leaves alone.

The function is cut at its loop heads, and each path between two cuts is written out: the ranges
that it has tested, its reads, writes and calls in order, and the values that it hands on. Names,
temporaries, the order of tests and the spelling of a comparison or a sum do not show.

    int a(int n) { if (n < 0) return 0; return n > 7 ? 7 : n; }
    int b(int i) { int r = i; if (r >= 8) r = 7; if (0 > r) r = 0; return r; }    the same

Equal digests mean the same operations on the same values. The reverse does not hold.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from typing import Any

from gate.ir import nodes as ir

_MAX_BLOCKS = 400  # visited on all paths together; past it the plain digest serves
_FAR = 1 << 200
_COMMUTATIVE = ("*", "&", "|", "^", "+")

Node = Any  # a tuple that starts with its kind
Range = tuple[int, int, frozenset[int]]  # least, greatest, and the points between that are out


class _TooLarge(Exception):
    pass


def behaviour(function: ir.Function, is_pure: Callable[[str], bool]) -> str:
    """`is_pure` says which functions only look at their arguments and at memory."""
    try:
        text = _Writer(function, is_pure).text()
    except _TooLarge:
        return function.digest
    types = [param.type for param in function.signature.params]
    return _hash((types, function.signature[1:], function.platform, text))


def _hash(node: object) -> str:
    return hashlib.blake2b(ascii(node).encode(), digest_size=12).hexdigest()


class _Path:
    def __init__(self, values: dict[str, Node]) -> None:
        self.values = values  # of the registers
        self.ranges: dict[Node, Range] = {}
        self.events: list[Node] = []
        self.checked: set[Node] = set()  # what was read or computed since the last event

    def copy(self) -> _Path:
        other = _Path(dict(self.values))
        other.ranges, other.events = dict(self.ranges), list(self.events)
        other.checked = set(self.checked)
        return other

    def event(self, *parts: object) -> Node:
        self.events.append(_hash((sorted(map(ascii, self.checked)), parts)))
        self.checked = set()
        return "event", len(self.events)


class _Writer:
    def __init__(self, function: ir.Function, is_pure: Callable[[str], bool]) -> None:
        self._function, self._is_pure = function, is_pure
        self._heads = _loop_heads(function)
        self._numbers: dict[object, int] = {}  # for heads, their registers, and locals in memory
        self._arrivals: list[tuple[str, int, dict[str, Node]]] = []
        self._left = _MAX_BLOCKS

    def text(self) -> list[str]:
        params = self._function.signature.params
        values = {param.name: ("param", n) for n, param in enumerate(params)}
        lines = self._walk(0, _Path(values | {"...": ("rest",)}), -1, True)
        walked: set[int] = set()
        for _, head, _ in self._arrivals:
            if head not in walked:
                walked.add(head)
                lines += self._walk(head, _Path({}), head, False)
        done: set[object] = set()
        while todo := [key for key in self._numbers if isinstance(key, tuple) and key not in done]:
            done.update(todo)
            for head, name in todo:
                sent = [
                    (way, self._held(values, name))
                    for way, to, values in self._arrivals
                    if to == head
                ]
                lines.append(_hash((self._numbers[head, name], sorted(map(ascii, sent)))))
        return sorted(lines)

    def _number(self, key: object) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def _held(self, values: dict[str, Node], name: str) -> Node:
        if name in values:
            return values[name]
        start = values.get("")
        return ("unset",) if start is None else ("carried", self._number((start, name)))

    def _walk(self, index: int, path: _Path, start: int, may_stop: bool) -> list[str]:
        self._left -= 1
        if self._left < 0:
            raise _TooLarge
        if start >= 0:
            path.values[""] = start
        if may_stop and index in self._heads:
            way = self._line(path, start, "loop", self._number(index))
            self._arrivals.append((way, index, path.values))
            return [way]
        instructions, end = self._function.blocks[index]
        for instruction in instructions:
            self._execute(instruction, path)
        if isinstance(end, ir.Return):
            return [self._line(path, start, "return", end.value and self._value(end.value, path))]
        if isinstance(end, ir.Stop):
            return [self._line(path, start, "stop")]
        ways = self._ways(end, path)
        return [line for target, own in ways for line in self._walk(target, own, start, True)]

    def _line(self, path: _Path, start: int, *end: object) -> str:
        path.event(*end)
        tests = sorted(
            ascii((node, lo, hi, sorted(out))) for node, (lo, hi, out) in path.ranges.items()
        )
        return _hash((start >= 0 and self._number(start), tests, path.events))

    def _ways(self, end: ir.Jump | ir.Branch | ir.Switch, path: _Path) -> list[tuple[int, _Path]]:
        if isinstance(end, ir.Jump):
            return [(end.target, path)]
        if isinstance(end, ir.Switch):
            value = self._value(end.value, path)
            listed = tuple(sorted(case[:2] for case in end.cases))
            tests: list[tuple[int, Node, Range]] = [
                (target, value, (lo, hi, frozenset())) for lo, hi, target in sorted(end.cases)
            ]
            tests.append((end.default, ("default", value, listed), (0, 0, frozenset[int]())))
        else:
            node, holds, fails = self._test(end.condition, path)
            tests = [(end.then, node, holds), (end.otherwise, node, fails)]
        ways = []
        for target, node, wanted in sorted(tests, key=lambda test: test[2][:2]):
            own = path.copy()
            if _narrow(own, node, wanted):
                ways.append((target, own))
        return ways

    def _test(self, test: ir.Compare, path: _Path) -> tuple[Node, Range, Range]:
        """A value, and its range where the test holds and where it fails."""
        op, left, right = test.op, self._value(test.left, path), self._value(test.right, path)
        none = frozenset[int]()
        if test.left.type.kind == "float":
            return ("float", op, left, right), (1, 1, none), (0, 0, none)
        if left[0] == "const" or (right[0] != "const" and ascii(right) < ascii(left)):
            op, left, right = op.translate(str.maketrans("<>", "><")), right, left  # type: ignore[assignment]
        node, at = (left, right[1]) if right[0] == "const" else (("order", left, right), 0)
        below, above = (-_FAR, at - 1, none), (at + 1, _FAR, none)
        up_to, down_to = (-_FAR, at, none), (at, _FAR, none)
        equal, other = (at, at, none), (-_FAR, _FAR, frozenset([at]))
        sides = {
            "<": (below, down_to), ">=": (down_to, below), ">": (above, up_to),
            "<=": (up_to, above), "==": (equal, other), "!=": (other, equal),
        }  # fmt: skip
        return node, *sides[op]

    def _execute(self, step: ir.Instruction, path: _Path) -> None:
        match step:
            case ir.Assign(dest, value):
                path.values[dest.name] = self._value(value, path)
            case ir.Load(dest, address, _, fields, bits, volatile):
                read = (
                    "load",
                    self._value(address, path),
                    dest.type,
                    fields,
                    bits,
                    len(path.events),
                )
                path.values[dest.name] = path.event(read) if volatile else self._checked(read, path)
            case ir.Call(dest, target, args):
                name = target.name if isinstance(target, ir.FunctionRef) else ""
                given = tuple(self._value(arg, path) for arg in args)
                call = (
                    self._value(target, path),
                    given,
                    self._function.callees.get(name),
                    dest and dest.type,
                )
                is_pure = bool(name) and self._is_pure(name)
                result = (
                    self._checked((call, len(path.events)), path) if is_pure else path.event(call)
                )
                path.values |= {dest.name: result} if dest else {}
            case ir.Store(address, value, _, arrays):
                path.event("store", self._value(address, path), self._value(value, path), arrays)
            case ir.Retire(names):
                path.event("retire", [self._number(name) for name in names])
            case ir.Declare(name, size, image):
                path.event("declare", self._number(name), self._value(size, path), image)
            case _:
                path.event(type(step).__name__, *[self._value(part, path) for part in step[:-1]])

    def _checked(self, node: Node, path: _Path) -> Node:
        """An operation that may fail. It counts even if its result is not used."""
        short = ("value", _hash(node))
        path.checked.add(short)
        return short

    def _value(self, expr: Any, path: _Path) -> Node:
        match expr:
            case ir.Reg(name):
                return self._held(path.values, name)
            case ir.Const(value, kind) if kind.kind != "float":
                return "const", value
            case ir.Local(name):
                return "local", self._number(name)
            case ir.Cast(operand, kind):
                return self._cast(self._value(operand, path), operand.type, kind)
            case ir.Compare():
                node, holds, _ = self._test(expr, path)
                return "truth", node, holds[:2], sorted(holds[2]).__repr__()
            case ir.Member():
                return _member(self._value(expr.pointer, path), expr)
            case ir.Binary(op, left, right, kind):
                return self._checked(self._binary(op, left, right, kind, path), path)
            case ir.Unary() | ir.Offset() | ir.Distance():
                parts = [self._value(part, path) for part in expr[:-1]]
                return self._checked((type(expr).__name__, *parts, expr[-1] is None), path)
            case ir.Argument(arguments, kind):
                return path.event("argument", self._value(arguments, path), kind)
            case ir.Opaque(""):
                return path.event("any", expr.type)
        if type(expr) is tuple:
            return tuple(self._value(part, path) for part in expr)
        return type(expr).__name__, expr

    def _cast(self, value: Node, source: ir.Type, kind: ir.Type) -> Node:
        are_integers = source.kind == kind.kind == "int"
        if are_integers and value[0] == "const" and 0 <= value[1] < 1 << 8 * kind.size - 1:
            return value
        is_wider = kind.size > source.size and (kind.signed or not source.signed)
        is_same = source._replace(target_const=kind.target_const) == kind
        return value if is_same or (are_integers and is_wider) else ("cast", value, source, kind)

    def _binary(self, op: str, left: ir.Expr, right: ir.Expr, kind: ir.Type, path: _Path) -> Node:
        operands = [self._value(left, path), self._value(right, path)]
        if kind.kind == "int" and op == "+" and operands[0] == operands[1]:
            op, operands[1] = "*", ("const", 2)
        if op in _COMMUTATIVE:
            operands.sort(key=ascii)
        return op, *operands, kind


def _member(base: Node, member: ir.Member) -> Node:
    """A field of a field is a field of the whole, unless the outer one is an array."""
    offset = member.offset
    if base[0] == "member" and base[3] is None:
        base, offset = base[1], base[2] + offset
    declared = member.counter, member.is_nonstring
    return "member", base, offset, member.extent, member.type, member.field, declared


def _narrow(path: _Path, node: Node, wanted: Range) -> bool:
    """False if the path has already ruled that out."""
    known: Range = (
        (node[1], node[1], frozenset()) if node[0] == "const" else (-_FAR, _FAR, frozenset())
    )
    known = path.ranges.get(node, known)
    lo, hi, out = max(known[0], wanted[0]), min(known[1], wanted[1]), known[2] | wanted[2]
    while lo in out:
        lo += 1
    while hi in out:
        hi -= 1
    if node[0] != "const":
        path.ranges[node] = lo, hi, frozenset(point for point in out if lo < point < hi)
    return lo <= hi


def _loop_heads(function: ir.Function) -> set[int]:
    """The targets of the edges that go back, in a search from the entry."""
    heads, seen, open_ = set(), {0}, {0}
    stack = [(0, iter(ir.successors(function.blocks[0].end)))]
    while stack:
        _, targets = stack[-1]
        target = next(targets, None)
        if target is None:
            open_.remove(stack.pop()[0])
        elif target in open_:
            heads.add(target)
        elif target not in seen:
            seen.add(target)
            open_.add(target)
            stack.append((target, iter(ir.successors(function.blocks[target].end))))
    return heads
