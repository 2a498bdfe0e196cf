"""What a function does with a pointer and a neighbour that shows the one to bound the other."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from math import prod
from typing import NamedTuple

from gate.analysis import limits
from gate.analysis.extents.extent import Extent
from gate.analysis.extents.ranges import Range, positions_of, ranges_of
from gate.analysis.extents.roots import Root, Roots, Step, nodes, summands
from gate.analysis.values import Sizing
from gate.contracts.syntax import Contract
from gate.ir import nodes as ir
from gate.ir.nodes import uncast

_ORDERS = ("<", "<=", ">", ">=")


class Link(NamedTuple):
    pointer: Root
    bound: Root
    unit: int
    reason: str
    site: int
    is_inclusive: bool = False  # as in `i <= n`, where `n` may as well be the last index


class Callees(NamedTuple):
    """What is known of the functions that one function calls, by their names."""

    contract: Callable[[str], Contract | None]
    extents: Callable[[str], Iterable[Extent]]  # of their parameters


class Uses:
    def __init__(self, roots: Roots, callees: Callees) -> None:
        self._roots, self._callees = roots, callees
        self.links: list[Link] = []
        self.read: set[Root] = set()
        self.written: set[Root] = set()
        self.capped: set[Root] = set()  # with a NUL at the very pointer
        self.filled: set[tuple[Root, Root]] = set()  # with exactly so many bytes
        self.strings: set[Root] = set()  # whose NUL it looks for
        self.measured: set[Root] = set()  # those for which it has a library function do so
        self.offsets: set[tuple[Root, Root]] = set()  # a pointer, and an input that indexes it
        self.positions: dict[Root, Root] = {}  # a buffer, and an input that is its cursor
        self.ends: dict[str, frozenset[Root]] = {}  # registers that cursors stop at; of what
        self.passed: set[Root] = set()  # to code that has no contract
        self.tested: set[Root] = set()  # for order
        self.wide: set[Root] = set()  # read or written as something other than bytes
        self.bases: set[Root] = set()  # to which a variable is added
        self.tallies: set[Root] = set()  # numbers that count something that is no offset
        self.subscripts: set[Root] = set()  # numbers that choose an element of some array
        self._indexes: list[tuple[Root, object, int]] = []  # a variable that does, and its unit
        self._scaled: set[tuple[Root, object]] = set()  # a variable that counts wider elements
        self._filled_at: dict[Root, int] = {}  # a site
        self._sizes: set[tuple[Root, object]] = set()  # those of them that are amounts
        self._characters: dict[object, frozenset[Root]] = {}  # by the variable that holds one
        self._ended: set[tuple[Root, Root]] = set()  # with a NUL in the last of so many bytes
        for step in roots.steps:
            self._note(step)
        self.strings |= self.measured
        for pointer, size in sorted(self.filled & self._ended, key=ascii):
            self.filled.remove((pointer, size))
            self._link([pointer], [size], 1, "since text is cut to that", self._filled_at[pointer])
        for step in roots.steps:
            for node in nodes(step):
                self._relate(node, getattr(step, "site", 0))
        self._count_down()
        self._note_what_is_left()

    def _link(
        self, pointers: Iterable[Root], bounds: Iterable[Root], unit: int, reason: str, site: int,
        is_inclusive: bool = False,
    ) -> None:  # fmt: skip
        for pointer in sorted(pointers, key=ascii):
            for bound in sorted(bounds, key=ascii):
                if pointer != bound and pointer.base == bound.base:
                    self.links.append(Link(pointer, bound, unit, reason, site, is_inclusive))

    # Accesses

    def _note(self, step: Step) -> None:
        if isinstance(step, ir.Load):
            pointers = self._access(step.address, self.read)
            if step.dest.type.size == 1:
                self._characters[step.dest.name] = pointers
            if step.dest.type.kind != "int" or ir.field_at(step.address):
                self.wide |= pointers
        elif isinstance(step, ir.Store):
            self._access(step.address, self.written)
            self._last_nul(step)
        elif isinstance(step, ir.Assign) and isinstance(held := uncast(step.value), ir.Reg):
            if held.name in self._characters:
                self._characters[step.dest.name] = self._characters[held.name]
        elif isinstance(step, ir.Call) and (name := ir.function_named(step.target)):
            self._resize(step)
            contract = self._callees.contract(name)
            if contract is not None:
                self._call(contract, step)
                return
            self.passed.update(*map(self._roots.of, step.args))
            if self._hands_on_inputs(step):
                self._forward(self._callees.extents(name), step)

    def _last_nul(self, store: ir.Store) -> None:
        """`out[size - 1] = 0`, or `*end = 0`."""
        match uncast(store.address), uncast(store.value):
            case ir.Reg() as pointer, ir.Const(0):
                self.capped |= self._roots.of(pointer)
            case ir.Offset(pointer, index, 1), ir.Const(0):
                match uncast(index):
                    case ir.Binary("-", size, ir.Const(1)):
                        self._ended |= set(product(self._roots.of(pointer), self._roots.of(size)))

    def _access(self, address: ir.Expr, accessed: set[Root]) -> frozenset[Root]:
        while isinstance(address := uncast(address), ir.Member) and not address.is_open:
            address = address.pointer
        pointers = self._roots.of(address)
        accessed |= pointers
        while isinstance(address, ir.Offset):
            self._index(pointers if address.scale > 0 else (), address.index, address.scale)
            terms = self._roots.terms(address.index) - self._roots.of(address.index)
            is_plain = isinstance(uncast(address.index), ir.Reg)
            is_plain = is_plain and not self._is_clamped(address.index)
            if isinstance(array := uncast(address.pointer), ir.Member) and array.extent:
                self.subscripts |= self._roots.of(address.index)
            terms |= self._roots.of(address.index) if is_plain else frozenset()
            self.offsets |= {(pointer, term) for pointer in pointers for term in terms}
            address = uncast(address.pointer)
        return pointers

    def _index(self, pointers: Iterable[Root], index: ir.Expr, unit: int) -> None:
        variables = [self._roots.variable(each) for each in _unscaled(index)]
        self._scaled |= set(product(pointers, map(self._roots.variable, _scaled(index))))
        self._indexes += [(pointer, each, unit) for pointer in pointers for each in variables]

    def _call(self, contract: Contract, call: ir.Call) -> None:
        for predicate, found in (("valid_string", self.measured), ("valid_range", self.written)):
            for position in positions_of(contract, predicate):
                found.update(*[self._roots.of(arg) for arg in call.args[position : position + 1]])
        for each in ranges_of(contract):
            if max(each.pointer, *each.factors) < len(call.args):
                self._range(each, call)

    def _resize(self, call: ir.Call) -> None:
        """`v->items = grow(v->items, n * 8)`, where `n` is a field or is stored in one."""
        roots, gives_memory = self._roots, call.dest is not None and call.dest.type.target == "void"
        old = roots.variable(call.args[0]) if gives_memory and len(call.args) > 1 else None
        if not isinstance(old, Root) or not old.slot.is_field or old not in roots.assigned:
            return
        factors = [each for arg in call.args[1:] for each in _factors(arg)]
        counts = [roots.variable(each) for each in factors if not isinstance(each, ir.Const)]
        unit = prod(each.value for each in factors if isinstance(each, ir.Const))
        if len(counts) == 1 and counts[0] is not None and unit > 0:
            stored = [
                root
                for root, values in roots.assigned.items()
                if isinstance(root, Root) and counts[0] in (root, *map(roots.variable, values))
            ]
            self._link([old], stored, unit, "since that is the size that it is grown to", call.site)

    def _hands_on_inputs(self, call: ir.Call) -> bool:
        """A buffer and something else, so the callee is worth reading."""
        given = [arg.type for arg in call.args if self._roots.of(arg)]
        return len(given) > 1 and any(kind.target in ir.BYTES for kind in given)

    def _forward(self, extents: Iterable[Extent], call: ir.Call) -> None:
        for extent in extents:
            pointer, bound = int(extent.pointer.holder), int(extent.bound.holder)
            if max(pointer, bound) < len(call.args) and extent.sizing != Sizing.END:
                is_write = extent.sizing == Sizing.CAPACITY
                self._range(Range(pointer, (bound,), is_write, False, False), call, extent.unit)

    def _range(self, wanted: Range, call: ir.Call, unit: int = 1) -> None:
        """A size that is the rest of a count goes with a pointer that has moved on as far."""
        pointer = call.args[wanted.pointer]
        factors = [uncast(call.args[position]) for position in wanted.factors]
        counts = [each for each in factors if not isinstance(each, ir.Const)]
        constants = [each.value for each in factors if isinstance(each, ir.Const)]
        pointers = self._access(pointer, self.written if wanted.is_write else self.read)
        if len(counts) != 1:
            return
        unit = max([*constants, pointer.type.target_size if wanted.is_wide else unit])
        self._note_excess(pointers, counts[0])
        is_in_elements = unit >= uncast(pointer).type.target_size
        if is_in_elements and not self._is_subtracted(counts[0], pointer):
            self._index(pointers, counts[0], unit)
            self._sizes |= {(each, self._roots.variable(counts[0])) for each in pointers}
        if self._is_moved(pointer, ir.Offset) != self._is_moved(counts[0], ir.Binary):
            return
        bounds = self._roots.of(counts[0])
        if wanted.is_write and wanted.is_exact and not self._is_clamped(counts[0]):
            self.filled |= {(each, bound) for each in pointers for bound in bounds}
            self._filled_at |= dict.fromkeys(pointers, call.site)
        else:
            self._link(pointers, bounds, unit, "since they are handed on together", call.site)

    def _note_excess(self, pointers: Iterable[Root], count: ir.Expr) -> None:
        """`memcpy(to, p, n + 12)` is no slip, but says that there is more than `n`."""
        match count:
            case ir.Binary("+", one, other):
                for more, rest in ((uncast(one), other), (uncast(other), one)):
                    if isinstance(more, ir.Const) and more.value > limits.OVERSHOOT:
                        self.offsets.update(product(pointers, self._roots.of(rest)))

    def _is_subtracted(self, count: ir.Expr, pointer: ir.Expr) -> bool:
        """The last so many bytes say nothing of where the buffer starts."""
        offset = uncast(pointer)
        if not isinstance(offset, ir.Offset) or offset.scale > 0:
            return False
        return self._roots.variable(offset.index) == self._roots.variable(count)

    def _is_moved(self, expr: ir.Expr, kind: type[ir.Offset | ir.Binary]) -> bool:
        """It is worked out here, or is a variable that is set once and worked out there."""
        variable = self._roots.variable(expr)
        is_own = isinstance(variable, str) and not self._roots.is_parameter(variable)
        values = self._roots.assigned.get(variable, []) if variable and is_own else []
        return isinstance(uncast(values[0] if len(values) == 1 else expr), kind)

    def _is_clamped(self, count: ir.Expr) -> bool:
        """It is worked out, and on some path an input takes its place."""
        variable = self._roots.variable(count)
        values = self._roots.assigned.get(variable, ()) if isinstance(variable, str) else ()
        is_input = [bool(self._roots.of(value)) for value in values]
        return any(is_input) and (variable in self._roots.results or not all(is_input))

    # Comparisons

    def _relate(self, node: ir.Expr, site: int) -> None:
        if isinstance(node, ir.Distance):
            self._cursor(node.right, node.left, node.site)
        elif isinstance(node, ir.Offset):
            self._position(node)
        elif isinstance(node, ir.Compare) and node.left.type.kind == "pointer":
            for cursor, end in ((node.left, node.right), (node.right, node.left)):
                if self._may_be_cursor(cursor, node.op in _ORDERS):
                    self._cursor(cursor, end, site)
        elif isinstance(node, ir.Compare):
            self._counter(node, node.left, node.right, site)
            self._counter(node, node.right, node.left, site)

    def _position(self, moved: ir.Offset) -> None:
        pointer, index = self._roots.variable(moved.pointer), self._roots.of(moved.index)
        if moved.scale > 0 and not isinstance(uncast(moved.index), ir.Const):
            self.bases |= self._roots.of(moved.pointer)
        if isinstance(pointer, Root) and pointer.slot.is_field and moved.scale > 0:
            beside = sorted((each for each in index if each.base == pointer.base), key=ascii)
            self.positions.update((pointer, each) for each in beside)

    def _may_be_cursor(self, expr: ir.Expr, is_ordered: bool) -> bool:
        """One that is tested for equality must move. A field plus its neighbour is an end."""
        roots, formed = self._roots, uncast(expr)
        if isinstance(formed, ir.Offset):
            start, count = roots.variable(formed.pointer), roots.variable(formed.index)
            return not all(isinstance(v, Root) and v.slot.is_field for v in (start, count))
        values = roots.assigned.get(roots.variable(expr) or "", ())
        return is_ordered or any(isinstance(uncast(value), ir.Offset) for value in values)

    def _counter(self, test: ir.Compare, one: ir.Expr, other: ir.Expr, site: int) -> None:
        """`i < n` or `n - i < 2`, where `i` goes into an offset or a size."""
        roots, variable = self._roots, self._roots.variable(one)
        if test.op not in _ORDERS:
            is_zero = isinstance(zero := uncast(other), ir.Const) and not zero.value
            self.strings |= self._characters.get(variable, set()) if is_zero else set()
            return
        self.tested.update(*map(roots.of, _unscaled(one)))
        bounds = roots.of(one)
        compared = {roots.variable(each) for each in (*summands(other), *list(summands(one))[1:])}
        admits_equal = test.op in ((">=", "<") if one is test.left else ("<=", ">"))
        is_inclusive = admits_equal and all(isinstance(uncast(e), ir.Reg) for e in (one, other))
        indexes = {index for _, index, _ in self._indexes}
        if any(map(self._steps_by_one, compared - indexes)):
            self.tallies |= bounds
        counted = (pointer for pointer, index in self._scaled if index == roots.variable(other))
        self.offsets |= set(product(counted, bounds if isinstance(uncast(one), ir.Reg) else ()))
        reason = "since an offset is tested against that"
        for pointer, index, unit in self._indexes if bounds else ():
            if index in compared and unit >= pointer.slot.type.target_size:
                is_last = is_inclusive and (pointer, index) not in self._sizes
                self._link([pointer], bounds, unit, reason, site, is_last)
                starts = [each for each in roots.of(other) if not each.slot.is_field]
                if len(starts) == 1 and not pointer.slot.is_field:
                    self.positions[pointer] = starts[0]

    def _steps_by_one(self, variable: Root | str | None) -> bool:
        sums = map(uncast, self._roots.assigned.get(variable or "", ()))
        return any(
            isinstance(each, ir.Binary)
            and self._roots.variable(each.left) == variable
            and self._amount(each.right) == 1
            for each in sums
        )

    def _cursor(self, cursor: ir.Expr, end: ir.Expr, site: int) -> None:
        """`p < end`, where `end` is an input or is `start + n`."""
        pointers, reason = self._roots.of(cursor), "since a cursor is tested against that"
        if pointers.isdisjoint(self._roots.of(end)):
            self._link(pointers, self._roots.of(end), 1, reason, site)
        variable, moving = self._roots.variable(end), self._roots.variable(cursor)
        values = self._roots.assigned.get(variable, [end]) if variable else [end]
        values = [each for each in values if not self._steps_back(variable, each)] or values
        formed = uncast(values[0])
        while isinstance(formed, ir.Offset) and isinstance(uncast(formed.index), ir.Const):
            formed = uncast(formed.pointer)
        if len(values) > 1 or not isinstance(formed, ir.Offset) or formed.scale < 0:
            return
        starts, counts = self._roots.of(formed.pointer), self._roots.of(formed.index)
        self._link(pointers & starts, counts, formed.scale, reason, site)
        is_moving = len(self._roots.assigned.get(moving or "", ())) > 1
        if isinstance(variable, str) and is_moving and not counts and formed == uncast(values[0]):
            self.ends[variable] = starts

    def _steps_back(self, variable: Root | str | None, value: ir.Expr) -> bool:
        """As an end does that blanks are trimmed from."""
        match uncast(value):
            case ir.Offset(old, ir.Const(step), scale) if step * scale < 0:
                return self._roots.variable(old) == variable
        return False

    def _count_down(self) -> None:
        """`p += k` and `n -= k`."""
        moves, cuts, counted = [], [], set()
        for variable, values in self._roots.assigned.items():
            for value in map(uncast, values):
                match value:
                    case ir.Offset(old, step, scale) if scale > 0:
                        if self._roots.variable(old) == variable:
                            moves.append((self._roots.of(old), self._amount(step), scale))
                    case ir.Binary("-", old, step, _, site):
                        if self._roots.variable(old) == variable:
                            cuts.append((self._roots.of(old), self._amount(step), site))
                            counted.add(variable)
        steps = {move for _, move, _ in moves}
        self.tallies.update(*[bounds for bounds, cut, _ in cuts if cut == 1 and cut not in steps])
        if self._roots.is_refilled(counted):
            return  # it counts one element of many
        reason = "since that is counted down as it moves"
        for pointers, move, unit in dict.fromkeys(moves):
            for bounds, cut, site in cuts:
                if move is not None and move == cut and len(bounds) == 1:
                    self._link(pointers, bounds, unit, reason, site)

    def _note_what_is_left(self) -> None:
        """A field that goes down as a buffer's index goes up counts what is left, and not all."""
        steps = {
            (root, value.op, self._amount(value.right))
            for root, values in self._roots.assigned.items()
            for value in map(uncast, values)
            if isinstance(root, Root) and isinstance(value, ir.Binary)
            if self._roots.variable(value.left) == root
        }
        for pointer, index in self.positions.items():
            ups = {amount for root, op, amount in steps if (root, op) == (index, "+")} - {None}
            self.offsets |= {(pointer, root) for root, op, by in steps if op == "-" and by in ups}

    def _amount(self, step: ir.Expr) -> object:
        step = uncast(step)
        return step.value if isinstance(step, ir.Const) else self._roots.variable(step)


def _factors(expr: ir.Expr) -> list[ir.Expr]:
    expr = uncast(expr)
    if isinstance(expr, ir.Binary) and expr.op == "*":
        return _factors(expr.left) + _factors(expr.right)
    return [expr]


def _scaled(expr: ir.Expr) -> list[ir.Expr]:
    """The variables that are multiplied by a constant."""
    match uncast(expr):
        case ir.Binary("+" | "-", left, right):
            return _scaled(left) + _scaled(right)
        case ir.Binary("*") as product_ if len(factors := _factors(product_)) == 2:
            variables = [each for each in factors if isinstance(each, ir.Reg)]
            return list(variables) if any(isinstance(each, ir.Const) for each in factors) else []
    return []


def _unscaled(expr: ir.Expr) -> list[ir.Expr]:
    """The variables that are added up. A bound on `i` says nothing of the buffer in `p[3 * i]`."""
    expr = uncast(expr)
    if isinstance(expr, ir.Binary) and expr.op in "+-":
        return _unscaled(expr.left) + _unscaled(expr.right)
    return [expr] if isinstance(expr, ir.Reg) else []
