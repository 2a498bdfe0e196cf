"""What the interpreter needs to know of a control-flow graph: order, loops and live registers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from gate.analysis.calls.callee import Uses
from gate.analysis.flows import Flows, flows_of
from gate.analysis.recent import Recent
from gate.analysis.run.answers import Answers
from gate.ir import nodes as ir

_NESTED = (ir.Argument, ir.Unary, ir.Binary, ir.Compare, ir.Cast, ir.Offset, ir.Member, ir.Distance)
_OF_MODES = (ir.Const, ir.Compare)


class Loop(NamedTuple):
    """A component of Bourdoncle's weak topological order."""

    head: int
    body: tuple[int | Loop, ...]
    blocks: frozenset[int]


def _scan(node: Any, used: set[str], compares: list[ir.Compare]) -> None:
    kind = type(node)
    if kind is ir.Reg:
        used.add(node.name)
    elif kind in _NESTED or kind is tuple:
        for part in node:
            if isinstance(part, tuple):
                _scan(part, used, compares)
        if kind is ir.Compare:
            compares.append(node)


class Plan:
    def __init__(self, function: ir.Function) -> None:
        self.function = function
        self.edges = [ir.successors(block.end) for block in function.blocks]
        self.types = {param.name: param.type for param in function.signature.params}
        self.compares: dict[int, list[ir.Compare]] = {}  # used as values, by id of the user
        self._effects = [
            [self._effect(node) for node in (*block.instructions, block.end)]
            for block in function.blocks
        ]
        order = _reverse_postorder(self.edges)
        self.order = _nest(order, self.edges)
        self.live: list[set[str]] = [set() for _ in self.edges]
        self._find_live(order)
        self._uses: dict[tuple[int, int], Uses] = {}

    def _effect(self, node: ir.Instruction | ir.End) -> tuple[str, set[str]]:
        """The register that it sets, and those that it reads."""
        dest = node.dest if isinstance(node, (ir.Assign, ir.Load, ir.Call)) else None
        used: set[str] = set()
        compares: list[ir.Compare] = []
        if isinstance(node, ir.Branch):
            _scan(tuple(node.condition), used, compares)
        else:
            _scan(tuple(node[1:] if dest else node), used, compares)
        if compares:
            self.compares[id(node)] = compares
        if dest:
            self.types[dest.name] = dest.type
        return dest.name if dest else "", used

    def _find_live(self, order: list[int]) -> None:
        changed = True
        while changed:
            changed = False
            for block in reversed(order):
                live = self.live_before(block, 0)
                if live != self.live[block]:
                    self.live[block], changed = live, True

    def live_before(self, block: int, position: int) -> set[str]:
        live: set[str] = set().union(*[self.live[target] for target in self.edges[block]])
        for dest, used in reversed(self._effects[block][position:]):
            live.discard(dest)
            live |= used
        return live

    def uses(self, block: int, position: int) -> Uses:
        """Of the call at that position."""
        if (block, position) not in self._uses:
            instructions, end = self.function.blocks[block]
            call = instructions[position]
            is_last = all(isinstance(step, ir.Retire) for step in instructions[position + 1 :])
            assert isinstance(call, ir.Call)
            dest = call.dest.name if call.dest else ""
            self._uses[block, position] = Uses(
                live=frozenset(self.live_before(block, position + 1)),
                is_bound=dest in self.flows.bounds,
                is_returned=dest in self.flows.returned,
                ends_branch=is_last and isinstance(end, ir.Jump) and block not in self._latches,
                is_repeated=self._times_called[self.function.sites[call.site].code] > 1,
                loads=self.flows.loads,
            )
        return self._uses[block, position]

    @cached_property
    def flows(self) -> Flows:
        return flows_of(self.function)

    @cached_property
    def questions(self) -> set[int]:
        """The blocks whose test asks about a value: it is no `assert`, and ends no loop."""
        firsts = ((at, block.instructions[:1]) for at, block in enumerate(self.function.blocks))
        failing = {at for at, first in firsts for s in first if isinstance(s, ir.FailedAssert)}
        asking = {at for at, targets in enumerate(self.edges) if failing.isdisjoint(targets)}
        for loop in self._loops:
            asking -= {at for at in loop.blocks if not loop.blocks.issuperset(self.edges[at])}
        return asking

    @cached_property
    def _loops(self) -> list[Loop]:
        found = [each for each in self.order if isinstance(each, Loop)]
        for loop in found:
            found += [each for each in loop.body if isinstance(each, Loop)]
        return found

    @cached_property
    def _times_called(self) -> Counter[str]:
        steps = (step for block in self.function.blocks for step in block.instructions)
        used = (step.site for step in steps if isinstance(step, ir.Call) and step.dest)
        return Counter(self.function.sites[site].code for site in used)

    @cached_property
    def _latches(self) -> set[int]:
        """The blocks through which every pass of some loop ends."""
        found: set[int] = set()
        for loop in self._loops:
            ends = [block for block in loop.blocks if loop.head in self.edges[block]]
            found.update(ends if len(ends) == 1 else ())
        return found

    def leading_to(self, sites: set[int]) -> set[int]:
        """The blocks from which one of the sites can be reached."""
        before: dict[int, list[int]] = {block: [] for block in range(len(self.edges))}
        for block, targets in enumerate(self.edges):
            for target in targets:
                before[target].append(block)
        starts = [
            index
            for index, (steps, end) in enumerate(self.function.blocks)
            if any(getattr(step, "site", None) in sites for step in (*steps, end))
        ]
        return set(_postorder(starts, before, set(before)))

    def instructions(self, loop: Loop) -> Iterator[ir.Instruction]:
        for block in sorted(loop.blocks):
            yield from self.function.blocks[block].instructions

    def site_in(self, loop: Loop) -> int:
        """Its first."""
        blocks = (self.function.blocks[block] for block in loop.blocks)
        steps = (step for block in blocks for step in (*block.instructions, block.end))
        return min(filter(None, (getattr(step, "site", 0) for step in steps)), default=0)

    def flags(self, loop: Loop) -> set[str]:
        """The registers that a test for leaving the loop compares with a constant."""
        ends = (self.function.blocks[block].end for block in loop.blocks)
        exits = [e for e in ends if isinstance(e, ir.Branch) and not loop.blocks >= {*e[1:3]}]
        tests = (end.condition for end in exits if isinstance(end.condition.right, ir.Const))
        tested = (ir.uncast(test.left) for test in tests if test.op in ("==", "!="))
        return {each.name for each in tested if isinstance(each, ir.Reg)}

    def modes(self, loop: Loop) -> set[str]:
        """The variables that it tests against 0, and sets only to constants and truth values."""
        ends = (self.function.blocks[block].end for block in loop.blocks)
        tests = (end.condition for end in ends if isinstance(end, ir.Branch))
        tested = (ir.uncast(t.left) for t in tests if t.right == ir.Const(0, t.left.type))
        steps = [step for step in self.instructions(loop) if isinstance(step, ir.Assign)]
        counted = {s.dest.name for s in steps if type(ir.uncast(s.value)) not in _OF_MODES}
        names = {each.name for each in tested if isinstance(each, ir.Reg)}
        return names.intersection(step.dest.name for step in steps) & self.live[loop.head] - counted

    def assigned(self, loop: Loop) -> set[str]:
        return {dest for block in loop.blocks for dest, _ in self._effects[block]}


_PLANS: Recent[Plan] = Recent()


def plan_of(answers: Answers, function: ir.Function) -> Plan:
    key = ("plan", function.unit, function.name)
    if key not in answers.memo:
        answers.memo[key] = _PLANS.get(function) or _PLANS.keep(function, Plan(function))
    plan: Plan = answers.memo[key]
    return plan


def _postorder(starts: Iterable[int], edges: Any, unseen: set[int]) -> list[int]:
    """Takes what it visits out of `unseen`."""
    order = []
    for start in starts:
        if start not in unseen:
            continue
        unseen.remove(start)
        stack = [(start, reversed(edges[start]))]
        while stack:
            target = next((t for t in stack[-1][1] if t in unseen), None)
            if target is None:
                order.append(stack.pop()[0])
            else:
                unseen.remove(target)
                stack.append((target, reversed(edges[target])))
    return order


def _reverse_postorder(edges: list[list[int]]) -> list[int]:
    return _postorder([0], edges, set(range(len(edges))))[::-1]


def _nest(blocks: list[int], edges: list[list[int]]) -> tuple[int | Loop, ...]:
    """Kosaraju's components in topological order, and within each the same without its head."""
    rank = {block: i for i, block in enumerate(blocks)}
    before: dict[int, list[int]] = {block: [] for block in blocks}
    for block in blocks:
        for target in edges[block]:
            if target in before:
                before[target].append(block)
    if all(rank[source] < rank[block] for block in blocks for source in before[block]):
        return tuple(blocks)
    unseen = set(blocks)
    order: list[int | Loop] = []
    for block in _postorder(blocks, edges, set(blocks))[::-1]:
        component = sorted(_postorder([block], before, unseen), key=rank.__getitem__)
        if len(component) > 1 or (component and block in edges[block]):
            order.append(Loop(component[0], _nest(component[1:], edges), frozenset(component)))
        else:
            order += component
    return tuple(order)
