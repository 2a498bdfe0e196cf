"""Where a function's numbers go, regardless of the order of its statements."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from gate.analysis.recent import Recent
from gate.ir import nodes as ir

T = TypeVar("T", bound=Hashable)

_NESTED = (ir.Unary, ir.Binary, ir.Cast, ir.Offset, ir.Member, ir.Distance, ir.Compare, tuple)


class Flows(NamedTuple):
    bounds: frozenset[str]  # the registers that reach a size or an offset, or limit one
    returned: frozenset[str]
    loads: frozenset[object]  # the names of the variables and the offsets of the fields it reads


_FLOWS: Recent[Flows] = Recent()


def flows_of(function: ir.Function) -> Flows:
    return _FLOWS.get(function) or _FLOWS.keep(function, _flows(function))


def _flows(function: ir.Function) -> Flows:
    steps = [step for block in function.blocks for step in (*block.instructions, block.end)]
    sources: dict[str, set[str]] = {}
    for step in steps:
        if isinstance(step, ir.Assign):
            sources.setdefault(step.dest.name, set()).update(_numbers(step.value))
    bounds = closure({name for step in steps for name in _bounds(step, function.platform)}, sources)
    tests = [set(_numbers(step.condition)) for step in steps if isinstance(step, ir.Branch)]
    limiting = {name for test in tests if not test.isdisjoint(bounds) for name in test}
    results = [step.value for step in steps if isinstance(step, ir.Return) and step.value]
    addresses = [step.address for step in steps if isinstance(step, ir.Load)]
    loads = [a.name if isinstance(a, ir.Global) else getattr(a, "offset", 0) for a in addresses]
    return Flows(
        bounds=bounds | closure(limiting, sources),
        returned=closure({name for result in results for name in _numbers(result)}, sources),
        loads=frozenset(loads),
    )


def closure(names: set[T], links: Mapping[T, set[T]]) -> frozenset[T]:
    """These, and all that the links lead to from them."""
    queue = list(names)
    for name in queue:
        fresh = links.get(name, set()) - names
        names |= fresh
        queue += fresh
    return frozenset(names)


def _nodes(node: tuple[object, ...]) -> Iterator[object]:
    yield node
    for part in node:
        if type(part) in _NESTED:
            yield from _nodes(part)  # type: ignore[arg-type]
        elif isinstance(part, ir.Reg):
            yield part


def _numbers(expr: ir.Expr) -> Iterator[str]:
    return (n.name for n in _nodes(expr) if isinstance(n, ir.Reg) and n.type.kind == "int")


def _bounds(step: ir.Instruction | ir.End, platform: ir.Platform) -> Iterator[str]:
    """A size is an unsigned word that a call takes beside a buffer, or makes a block of."""
    for node in _nodes(step):
        if isinstance(node, ir.Offset):
            yield from _numbers(node.index)
    if isinstance(step, ir.Declare):
        yield from _numbers(step.size)
    if isinstance(step, ir.Call):
        kinds = [each.type for each in (*step.args, step.dest) if each]
        size = ir.Type("int", platform.pointer)
        if any(kind.target in ir.BYTES and not kind.target_const for kind in kinds):
            yield from (name for arg in step.args if arg.type == size for name in _numbers(arg))
