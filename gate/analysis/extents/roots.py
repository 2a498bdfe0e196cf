"""Which inputs each of a function's values comes from, regardless of the order of statements.

p = buf + 2; left = len - 2;     `p` comes from `buf`, and `left` from `len`
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from functools import cached_property
from typing import NamedTuple

from gate.analysis.extents.extent import Slot
from gate.ir import nodes as ir
from gate.ir.nodes import uncast

Step = ir.Instruction | ir.End
_DEEPEST = 6  # loads that are followed to name a struct


class Root(NamedTuple):
    """Two fields are neighbours only if they have one `base`."""

    base: str
    slot: Slot


class Roots:
    def __init__(self, function: ir.Function) -> None:
        self.steps: list[Step] = [
            step for block in function.blocks for step in (*block.instructions, block.end)
        ]
        self._blocks = function.blocks
        self.params = function.signature.params
        self._positions = {param.name: n for n, param in enumerate(self.params)}
        self._loads = {s.dest.name: s for s in self.steps if isinstance(s, ir.Load)}
        self.assigned: dict[Root | str, list[ir.Expr]] = defaultdict(list)  # by variable
        for step in self.steps:
            if isinstance(step, ir.Assign):
                self.assigned[step.dest.name].append(step.value)
            elif isinstance(step, ir.Store) and (at := self._held(step.address, step.value.type)):
                self.assigned[at].append(step.value)
        self.results = {s.dest.name for s in self.steps if isinstance(s, ir.Call) and s.dest}
        self._known: dict[tuple[Root | str, bool], frozenset[Root]] = {}

    def variable(self, expr: ir.Expr) -> Root | str | None:
        """The register, local or input that the expression is, whatever its casts."""
        expr = uncast(expr)
        if isinstance(expr, ir.Member) and expr.is_open:
            slot = Slot(expr.field, expr.offset, expr.type, expr.field.rpartition(".")[2], True)
            return Root(self._spelled(expr.pointer, _DEEPEST), slot)
        if not isinstance(expr, ir.Reg):
            return None
        if load := self._loads.get(expr.name):
            return self._held(load.address, expr.type) or expr.name
        values = self.assigned.get(expr.name, [])
        is_copy = expr.name[0] == "%" and len(values) == 1 and isinstance(values[0], ir.Reg)
        return self.variable(values[0]) if is_copy else expr.name

    def of(self, expr: ir.Expr) -> frozenset[Root]:
        """The pointer that it is moved from, or the number that it is what is left of."""
        return self._from(expr, False, ())

    def terms(self, expr: ir.Expr) -> frozenset[Root]:
        """All the inputs that go into a number."""
        return self._from(expr, True, ())

    def _from(self, expr: ir.Expr, every: bool, open_: tuple[object, ...]) -> frozenset[Root]:
        variables = summands(expr) if every else _leading(expr)
        found = (self._of_variable(self.variable(each), every, open_) for each in variables)
        return frozenset().union(*found)

    def _of_variable(
        self, variable: Root | str | None, every: bool, open_: tuple[object, ...]
    ) -> frozenset[Root]:
        if variable is None or variable in open_ or len(open_) > _DEEPEST:
            return frozenset()
        if isinstance(variable, Root):
            return frozenset([variable])
        if (variable, every) not in self._known:
            values = self._starts(variable)
            found = frozenset().union(*[self._from(v, every, (*open_, variable)) for v in values])
            if variable in self._positions:
                found = frozenset([self.parameter(self._positions[variable])])
            self._known[variable, every] = found
        return self._known[variable, every]

    def _starts(self, variable: str) -> list[ir.Expr]:
        """A cursor that is set to the end which it is tested against stays in its own buffer."""
        values = self.assigned.get(variable, [])
        if len(values) < 2 or values[0].type.kind != "pointer":
            return values
        return [v for v in values if {variable, self.variable(v)} not in self._ordered] or values

    @cached_property
    def _ordered(self) -> list[set[Root | str | None]]:
        """The pairs of variables that are tested for order."""
        tests = (n for step in self.steps for n in nodes(step) if isinstance(n, ir.Compare))
        orders = (test for test in tests if test.op not in ("==", "!="))
        return [{self.variable(test.left), self.variable(test.right)} for test in orders]

    def is_refilled(self, variables: Container[Root | str]) -> bool:
        """One of them is set to a parameter inside a loop. Blocks are in reverse postorder."""
        blocks = self._blocks
        spans = [(to, at) for at, block in enumerate(blocks) for to in ir.successors(block.end)]
        return any(
            isinstance(step, ir.Assign)
            and step.dest.name in variables
            and step.dest.name != self.variable(step.value)
            and self.variable(step.value) in self._positions
            for first, last in spans
            for block in blocks[first : last + 1]
            for step in block.instructions
        )

    def is_parameter(self, variable: str) -> bool:
        return variable in self._positions

    def parameter(self, position: int) -> Root:
        name, kind = self.params[position]
        return Root("", Slot(position, None, kind, name))

    def loaded(self) -> Iterator[tuple[Root, ir.Load]]:
        for load in self._loads.values():
            if isinstance(root := self._held(load.address, load.dest.type), Root):
                yield root, load

    def open_arrays(self) -> Iterator[Root]:
        members = (node for step in self.steps for node in nodes(step))
        found = (self.variable(node) for node in members if isinstance(node, ir.Member))
        return (root for root in found if isinstance(root, Root))

    def _held(self, address: ir.Expr, kind: ir.Type) -> Root | str | None:
        kind = kind._replace(target_const=kind.target_const and kind.kind == "pointer")
        if isinstance(address, ir.Local):
            return f"&{address.name}"
        if isinstance(address, ir.Member) and address.field and address.extent is None:
            slot = Slot(address.field, address.offset, kind, address.field.rpartition(".")[2])
            return Root(self._spelled(address.pointer, _DEEPEST), slot)
        if isinstance(address, ir.Reg) and address.name in self._positions:
            is_cell = address.type.target in ("other", "text") and address.name not in self.assigned
            slot = Slot(self._positions[address.name], 0, kind, f"*{address.name}")
            return Root("", slot) if is_cell and kind.size == address.type.target_size else None
        return None

    def _spelled(self, expr: ir.Expr, depth: int) -> str:
        """Equal for two mentions of one struct."""
        match uncast(expr):
            case ir.Reg(name) if depth and name in self._loads:
                return f"*({self._spelled(self._loads[name].address, depth - 1)})"
            case ir.Reg(name) | ir.Local(name) | ir.Global(name):
                return name
            case ir.Member(pointer, offset):
                return f"{self._spelled(pointer, depth)}.{offset}"
            case ir.Offset(pointer, index):
                return f"{self._spelled(pointer, depth)}[{self._spelled(index, depth)}]"
            case ir.Const(value):
                return str(value)
        return "?"


def summands(expr: ir.Expr) -> Iterator[ir.Expr]:
    """The variables that go into a number."""
    match uncast(expr):
        case ir.Binary(_, left, right):
            yield from summands(left)
            yield from summands(right)
        case ir.Reg() as register:
            yield register


def _leading(expr: ir.Expr) -> Iterator[ir.Expr]:
    match uncast(expr):
        case ir.Offset(first) | ir.Binary("-", first) | ir.Binary("+", first, ir.Const()):
            yield from _leading(first)
        case (ir.Reg() | ir.Member(is_open=True)) as first:
            yield first


def nodes(node: object) -> Iterator[ir.Expr]:
    """Each operation in a step."""
    for part in node if isinstance(node, tuple) else ():
        if type(part) is tuple:
            yield from nodes(part)
        elif isinstance(part, _OPERATIONS):
            yield part
            yield from nodes(part)


_OPERATIONS = (ir.Unary, ir.Binary, ir.Compare, ir.Cast, ir.Offset, ir.Member, ir.Distance)
