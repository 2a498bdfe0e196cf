"""Which functions and variables a piece of IR names, and how."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from gate.ir import nodes as ir

_LEAVES = (ir.Const, ir.Type, ir.String, ir.Local, ir.Opaque, ir.Field)


class Uses(NamedTuple):
    calls: frozenset[str]  # by name, or through a register that goes nowhere else
    addresses: frozenset[str]  # functions whose address goes anywhere else
    variables: frozenset[str]
    written: frozenset[str]  # variables that are stored to, or whose address is kept
    calls_indirectly: bool
    stored: dict[str, ir.Type | None]  # how each is only stored to, as a whole; else None
    callbacks: frozenset[tuple[str, str]]  # each field that it sets to a function, and that
    hooks: frozenset[str]  # the fields from which it reads a function

    @property
    def functions(self) -> frozenset[str]:
        return self.calls | self.addresses


def uses_of(subject: ir.Function | ir.Variable) -> Uses:
    walk = _Walk()
    if isinstance(subject, ir.Variable):
        walk.value(subject.image)
    else:
        for block in subject.blocks:
            for step in (*block.instructions, block.end):
                walk.step(step)
    return walk.result()


class _Walk:
    """Registers are written `%name`, so that one table holds them and functions."""

    def __init__(self) -> None:
        self._called: set[str] = set()
        self._kept: set[str] = set()
        self._sources: dict[str, set[str]] = defaultdict(set)
        self._variables: set[str] = set()
        self._written: dict[str, ir.Type | None] = {}
        self._callbacks: set[tuple[str, str]] = set()
        self._stored_in: set[tuple[str, str]] = set()  # a field, and a function or a register
        self._hooks: set[str] = set()

    def step(self, step: ir.Instruction | ir.End) -> None:
        self._note_fields(step)
        if isinstance(step, ir.Assign) and (source := _holder(step.value)):
            self._sources[f"%{step.dest.name}"].add(source)
        elif isinstance(step, ir.Assign):
            self.value(step.value)
        elif isinstance(step, ir.Call):
            self._called.add(target := _holder(step.target) or "%")
            self.value(step.args if target != "%" else (step.target, step.args))
        elif isinstance(step, ir.Load):
            self._read(step.address)
        elif isinstance(step, ir.Store) and isinstance(step.address, ir.Global):
            name, kind = step.address.name, step.value.type
            self._written[name] = kind if self._written.get(name, kind) == kind else None
            self.value(step.value)
        elif isinstance(step, ir.Copy):
            self._read(step.source)
            self.value(step.dest)
        else:
            self.value(step)

    def _note_fields(self, step: ir.Instruction | ir.End) -> None:
        if isinstance(step, ir.Load) and step.dest.type.target == "function":
            self._hooks.add(ir.field_at(step.address))
        elif isinstance(step, ir.Store) and (field := ir.field_at(step.address)):
            self._stored_in.add((field, _holder(step.value) or "%"))

    def _read(self, address: ir.Expr) -> None:
        if isinstance(address, ir.Global):
            self._variables.add(address.name)
        elif isinstance(address, ir.Cast):
            self._read(address.operand)
        elif isinstance(address, ir.Member | ir.Offset):
            self._read(address.pointer)
            self.value(address.index if isinstance(address, ir.Offset) else None)
        elif not isinstance(address, ir.FunctionRef | ir.Reg):
            self.value(address)

    def value(self, node: object) -> None:
        if not isinstance(node, tuple) or isinstance(node, _LEAVES):
            return
        if isinstance(node, ir.Image):
            self._callbacks.update(node.callbacks)
        if isinstance(node, ir.Reg):
            self._kept.add(f"%{node.name}")
        elif isinstance(node, ir.FunctionRef):
            self._kept.add(node.name)
        elif isinstance(node, ir.Global):
            self._written[node.name] = None
        elif isinstance(node, ir.Compare):
            self._read(node.left)
            self._read(node.right)
        else:
            for child in node:
                self.value(child)

    def result(self) -> Uses:
        stored = {(field, f) for field, value in self._stored_in for f in self._functions({value})}
        return Uses(
            calls=self._functions(self._called),
            addresses=self._functions(self._kept),
            variables=frozenset(self._variables.union(self._written)),
            written=frozenset(self._written),
            calls_indirectly=any(name.startswith("%") for name in self._called),
            stored=self._written,
            callbacks=frozenset(self._callbacks | stored),
            hooks=frozenset(self._hooks - {""}),
        )

    def _functions(self, holders: set[str]) -> frozenset[str]:
        seen, queue = set(holders), list(holders)
        for holder in queue:
            found = self._sources.get(holder, set()) - seen
            seen |= found
            queue += found
        return frozenset(name for name in seen if not name.startswith("%"))


def _holder(value: ir.Expr) -> str | None:
    while isinstance(value, ir.Cast):
        value = value.operand
    if isinstance(value, ir.Reg):
        return f"%{value.name}"
    return value.name if isinstance(value, ir.FunctionRef) else None
