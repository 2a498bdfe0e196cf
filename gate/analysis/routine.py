"""Routine calls: by the caller's text alone, no data goes into them and no bound comes out.

    void draw(struct screen *s, int row) {
        struct line *l = line_at(s->grid, row);     routine: it passes on what it was given
        paint(s, l, 0);                             routine
        put(s, l->text);                            not routine: a buffer goes in
    }

The analysed function runs no body in such a call but a tiny one of its own unit, and asks for no
summary unless the callee frees. So a check need not analyse it again when the callee changes.

Data flows, regardless of the order of statements, between *holders*: a register, a field, the
target of a register or of a global's name, a kind of struct, and a call, which is named by its
site. A call that no data reaches is routine.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from gate.analysis import limits, sizes
from gate.analysis.flows import closure, flows_of
from gate.analysis.interface import Program
from gate.ir import nodes as ir

_DATA = "data"  # the holder that all data comes from
_CURSORS = ("char", "byte", "wide")


def routine_calls(function: ir.Function, program: Program) -> frozenset[int]:
    """The site of each."""
    is_short_main = function.name == "main" and len(function.sites) <= limits.SHORT_MAIN
    if is_short_main or len(function.sites) <= limits.FORWARDER_SITES:
        return frozenset()
    flow = _Flow(function, program)
    return frozenset() if flow.fills_a_global else frozenset(flow.calls - flow.reached())


def is_run_in_routine(program: Program, name: str, unit: str) -> bool:
    return program.is_local(name, unit) and (program.weight(name, unit) or 0) <= limits.TINY_WEIGHT


class _Flow:
    def __init__(self, function: ir.Function, program: Program) -> None:
        self._function, self._program = function, program
        self._bounds = flows_of(function).bounds
        self._into: dict[Hashable, set[Hashable]] = defaultdict(set)
        self.calls: set[int] = set()  # their sites
        self.fills_a_global = False  # with a buffer or with text, which any callee may read
        # A struct that holds a buffer is data once its cursor may have moved.
        self._with_buffer: set[Hashable] = set()
        self._written: set[Hashable] = set()
        for param in function.signature.params if function.name == "main" else ():
            self._link([_DATA], ("register", param.name))
        for block in function.blocks:
            for step in block.instructions:
                self._step(step)
        self._into[_DATA] |= self._written & self._with_buffer

    def reached(self) -> frozenset[Hashable]:
        return closure({_DATA}, self._into)

    def _link(self, sources: Iterable[Hashable], target: Hashable) -> None:
        for source in sources:
            self._into[source].add(target)

    def _step(self, step: ir.Instruction) -> None:
        if isinstance(step, ir.Assign):
            self._link(_sources(step.value), ("register", step.dest.name))
        elif isinstance(step, ir.Load):
            self._link(_read(step), ("register", step.dest.name))
            if step.dest.type.target in _CURSORS:
                self._with_buffer.add(_struct(_base(step.address)))
        elif isinstance(step, ir.Store):
            self._store(step.address, step.value)
        elif isinstance(step, ir.Copy):
            self._write([_DATA], step.dest, None)
        elif isinstance(step, ir.Call):
            self._call(step)

    def _store(self, address: ir.Expr, value: ir.Expr) -> None:
        self._write(_sources(value), address, value.type)
        if isinstance(_base(address), ir.Global):
            is_buffer = sizes.is_buffer(value.type) and any(_sources(value))
            self.fills_a_global |= is_buffer or _is_character(address, value.type)

    def _write(self, sources: Iterable[Hashable], address: ir.Expr, kind: ir.Type | None) -> None:
        """With no `kind`, all that is at the address."""
        base = _base(address)
        if isinstance(base, ir.Reg):
            self._written.add(_struct(base))
        if kind is not None or isinstance(ir.uncast(address), ir.Member):
            self._link(sources, _memory(address, kind))
        elif isinstance(base, ir.Reg | ir.Global):
            self._link(sources, ("target", base.name))

    def _call(self, call: ir.Call) -> None:
        self.calls.add(call.site)
        name, dest = ir.function_named(call.target), call.dest
        gives_bound = dest is not None and (dest.name in self._bounds or sizes.is_buffer(dest.type))
        is_for_globals = dest is None and not call.args
        if gives_bound or is_for_globals or self._may_write_a_literal(call, name):
            self._link([_DATA], call.site)
        for arg in call.args:
            self._link(_sources(arg), call.site)
            if arg.type.target == "other":
                self._link([_struct(arg)], call.site)
        is_known = not name or self._is_looked_into(name)
        made: list[Hashable] = [_DATA if is_known else call.site]
        if dest is not None:
            self._link(made, ("register", dest.name))
        for arg in call.args:
            if arg.type.kind != "pointer" or arg.type.target_const:
                continue
            if sizes.is_buffer(arg.type) or not isinstance(arg, ir.Reg):
                self._lend(made, arg)
            elif is_known:
                self._written.add(_struct(arg))
                if dest is not None and dest.type.target in _CURSORS:
                    self._with_buffer.add(_struct(arg))

    def _lend(self, sources: Iterable[Hashable], address: ir.Expr) -> None:
        """A callee gets it to fill."""
        self._write(sources, address, None)
        is_array = ir.uncast(address).type.target in ir.BYTES
        self.fills_a_global |= is_array and isinstance(_base(address), ir.Global)

    def _is_looked_into(self, name: str) -> bool:
        """Even in a routine call, so that data may come out of it."""
        program, unit = self._program, self._function.unit
        return program.contract(name, unit) is not None or is_run_in_routine(program, name, unit)

    def _may_write_a_literal(self, call: ir.Call, name: str) -> bool:
        signature = self._function.callees.get(name)
        fixed = call.args[: len(signature.params)] if signature else ()
        return any(isinstance(ir.uncast(a), ir.String) and not a.type.target_const for a in fixed)


def _sources(value: ir.Expr) -> Iterator[Hashable]:
    """The holders that the value is made from."""
    if isinstance(ir.uncast(value), ir.Const | ir.String | ir.FunctionRef | ir.Compare):
        return
    is_array = isinstance(value, ir.Member) and (value.extent is not None or value.is_open)
    is_own = isinstance(value, ir.Local | ir.Global | ir.Argument | ir.Distance)
    if is_array or is_own or sizes.is_buffer(value.type):
        yield _DATA
    elif isinstance(value, ir.Reg):
        yield "register", value.name
    elif isinstance(value, ir.Cast | ir.Unary):
        yield from _sources(value.operand)
    elif isinstance(value, ir.Member | ir.Offset):
        yield from _sources(value.pointer)
    elif isinstance(value, ir.Binary):
        yield from _sources(value.left)
        yield from _sources(value.right)


def _read(load: ir.Load) -> list[Hashable]:
    base, kind = _base(load.address), load.dest.type
    is_raw = isinstance(base, ir.Reg) and base.type.target in ir.BYTES
    if is_raw or _is_character(load.address, kind) or not isinstance(base, ir.Reg | ir.Global):
        return [_DATA]
    return [("register", base.name), ("target", base.name), _memory(load.address, kind)]


def _is_character(address: ir.Expr, kind: ir.Type) -> bool:
    return kind.size == 1 and not (isinstance(address, ir.Global) or ir.field_at(address))


def _base(address: ir.Expr) -> ir.Expr:
    while isinstance(address := ir.uncast(address), ir.Member | ir.Offset):
        address = address.pointer
    return address


def _memory(address: ir.Expr, kind: ir.Type | None) -> Hashable:
    """A field or a variable, with its elements. Any other memory is told apart by its type."""
    while isinstance(address := ir.uncast(address), ir.Offset):
        address = address.pointer
    if isinstance(address, ir.Member):
        return "field", address.field
    return ("target", address.name) if isinstance(address, ir.Global | ir.Local) else kind


def _struct(pointer: ir.Expr) -> Hashable:
    """Structs have no names here, and their sizes tell most apart."""
    return "struct", pointer.type.target_size
