"""What a function may write, from its IR alone, and with its callees' added.

A pointer is followed back to a parameter, a variable or a local. A write through any other, or a
call through a pointer, may be to anything: the function then has no effects to tell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gate.analysis.inferred import Effects, Static, Write
from gate.contracts import syntax as c
from gate.ir import nodes as ir
from gate.program.exits import only_looks, statements


class Root(NamedTuple):
    """What a pointer was derived from. With no target it was loaded, or returned."""

    target: int | Static | None
    offset: int | None = None


Roots = frozenset[Root]  # none for a local, a literal or a number


class Own(NamedTuple):
    """A function's effects without those of its callees in the program, and what it gives them."""

    writes: frozenset[Write]
    kept: frozenset[int]
    calls_library: bool
    calls: frozenset[tuple[str, tuple[Roots, ...]]]
    is_pure: bool


class _Anything(Exception):
    pass


_UNKNOWN = frozenset([Root(None)])


def own_effects(
    function: ir.Function,
    contract_of: Callable[[str], c.Contract | None],
    is_defined: Callable[[str], bool],
) -> Own | None:
    walk = _Walk(function)
    try:
        for block in function.blocks:
            for step in block.instructions:
                walk.step(step, contract_of, is_defined)
            if isinstance(block.end, ir.Return) and block.end.value:
                walk.keep(walk.roots(block.end.value))
    except _Anything:
        return None
    return Own(
        frozenset(walk.writes),
        frozenset(walk.kept),
        walk.calls_library,
        frozenset(walk.calls),
        walk.is_pure,
    )


def with_callees(own: Own, effects_of: Callable[[str], Effects | None]) -> Effects | None:
    writes, kept, calls_library, depth = set(own.writes), set(own.kept), own.calls_library, 0
    is_pure = own.is_pure
    try:
        for name, given in sorted(own.calls, key=lambda call: call[0]):
            if (inner := effects_of(name)) is None:
                return None
            calls_library |= inner.calls_library
            is_pure &= inner.is_pure
            depth = max(depth, inner.depth + 1)
            for write in inner.writes:
                writes.update(_in_caller(write, given))
            kept.update(n for at in inner.kept if at < len(given) for n in _parameters(given[at]))
    except _Anything:
        return None
    is_pure = is_pure and not (writes or calls_library)
    return Effects(
        tuple(sorted(writes, key=ascii)), tuple(sorted(kept)), calls_library, depth, is_pure
    )


def _in_caller(write: Write, given: tuple[Roots, ...]) -> Iterator[Write]:
    if isinstance(write.target, Static):
        yield write
    elif write.target < len(given):
        yield from _writes(given[write.target], write.offset, write.size)


def _writes(roots: Roots, offset: int, size: int | None) -> Iterator[Write]:
    for target, start in roots:
        if target is None:
            raise _Anything
        is_exact = start is not None and size is not None
        yield Write(target, (start or 0) + offset, size) if is_exact else Write(target)


def _parameters(roots: Roots) -> Iterator[int]:
    return (root.target for root in roots if isinstance(root.target, int))


class _Walk:
    def __init__(self, function: ir.Function) -> None:
        self._function = function
        self.writes: set[Write] = set()
        self.kept: set[int] = set()
        self.calls_library = False
        self.is_pure = True
        self.calls: set[tuple[str, tuple[Roots, ...]]] = set()
        self._registers = {
            param.name: frozenset([Root(position, 0)])
            for position, param in enumerate(function.signature.params)
            if param.type.kind == "pointer"
        }
        self._follow_registers()

    def _follow_registers(self) -> None:
        steps = [step for block in self._function.blocks for step in block.instructions]
        changed = True
        while changed:
            changed = False
            for step in steps:
                if not isinstance(step, ir.Assign | ir.Load | ir.Call) or step.dest is None:
                    continue
                if step.dest.type.kind in ("pointer", "opaque"):
                    new = self.roots(step.value) if isinstance(step, ir.Assign) else _UNKNOWN
                    old = self._registers.get(step.dest.name, frozenset())
                    self._registers[step.dest.name] = _joined(old | new)
                    changed |= self._registers[step.dest.name] != old

    def roots(self, expr: ir.Expr) -> Roots:
        match expr:
            case ir.Reg(name):
                return self._registers.get(name, _UNKNOWN if name == "..." else frozenset())
            case ir.Global():
                return frozenset([Root(Static(expr, self._function.unit), 0)])
            case ir.Member(pointer, offset):
                moved = (
                    Root(t, None if at is None else at + offset) for t, at in self.roots(pointer)
                )
                return frozenset(moved)
            case ir.Offset(pointer):
                return frozenset(Root(root.target) for root in self.roots(pointer))
            case ir.Cast(operand, kind):
                is_from_number = kind.kind == "pointer" and operand.type.kind == "int"
                if is_from_number and not isinstance(operand, ir.Const):
                    return _UNKNOWN
                return self.roots(operand)
            case ir.Opaque() | ir.Argument():
                return _UNKNOWN
        return frozenset()

    def keep(self, roots: Roots) -> None:
        self.kept.update(_parameters(roots))

    def step(
        self,
        step: ir.Instruction,
        contract_of: Callable[[str], c.Contract | None],
        is_defined: Callable[[str], bool],
    ) -> None:
        match step:
            case ir.Store(address, value):
                self.writes.update(_writes(self.roots(address), 0, value.type.size))
                self.keep(self.roots(value))
            case ir.Load(volatile=True):
                self.is_pure = False
            case ir.Copy(dest, _, size):
                self.writes.update(_writes(self.roots(dest), 0, size))
            case ir.Call(_, ir.FunctionRef(name), args):
                contract = contract_of(name)
                if contract is not None and contract.source != "attributes":
                    self._by_contract(contract, args)
                elif is_defined(name):
                    self.calls.add((name, tuple(map(self.roots, args))))
                else:
                    self._by_library(self._function.callees.get(name), args)
            case ir.Call() | ir.Clobber():
                raise _Anything

    def _by_contract(self, contract: c.Contract, args: tuple[ir.Expr, ...]) -> None:
        """What a library keeps in its own structs, such as a FILE, is nothing to the program."""
        self.is_pure &= only_looks(contract) or contract.path.endswith(("ctype.h", "math.h"))
        changing = [s for s in statements(contract) if isinstance(s, c.Assigns | c.Free)]
        scans = "scanf_format" in ascii(contract.before)
        for position, arg in enumerate(args):
            name, ctype = (
                contract.params[position] if position < len(contract.params) else ("", None)
            )
            if isinstance(arg, ir.FunctionRef):
                raise _Anything
            is_changed = f"Name(name='{name}')" in ascii([s.target for s in changing])
            if is_changed or (scans and ctype is None):
                roots = self.roots(arg) - (
                    _UNKNOWN if ctype and ctype.base == "other" else frozenset()
                )
                self.writes.update(_writes(roots, 0, None))

    def _by_library(self, signature: ir.Signature | None, args: tuple[ir.Expr, ...]) -> None:
        self.calls_library = True
        params = signature.params if signature else ()
        for position, arg in enumerate(args):
            if isinstance(arg, ir.FunctionRef):
                raise _Anything
            named = frozenset(root for root in self.roots(arg) if root.target is not None)
            kind = params[position].type if position < len(params) else arg.type
            self.keep(named)
            if not kind.target_const:
                self.writes.update(_writes(named, 0, None))


def _joined(roots: Roots) -> Roots:
    """One root for each target, so that a loop which moves a pointer comes to an end."""
    targets = [root.target for root in roots]
    return frozenset(
        Root(root.target) if root.target is None or targets.count(root.target) > 1 else root
        for root in roots
    )
