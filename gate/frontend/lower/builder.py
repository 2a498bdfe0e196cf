"""Collects instructions into blocks."""

from __future__ import annotations

from collections import Counter

from gate.frontend.lower.values import operands
from gate.ir import nodes as ir

Mark = tuple[int, int, int]  # a block, a position in it, and how many variables had been assigned


class Builder:
    def __init__(self) -> None:
        self.instructions: list[list[ir.Instruction]] = [[]]
        self.ends: list[ir.End | None] = [None]
        self.sites: list[ir.Site] = []
        self.callees: dict[str, ir.Signature] = {}
        self.current = 0
        self._temporaries = 0
        self._assigned: list[str] = []

    def block(self) -> int:
        self.instructions.append([])
        self.ends.append(None)
        return len(self.ends) - 1

    def emit(self, instruction: ir.Instruction) -> None:
        self.instructions[self.current].append(instruction)

    def end(self, end: ir.End) -> None:
        """What is emitted next goes to a block that nothing reaches."""
        self.ends[self.current] = end
        self.current = self.block()

    def jump(self, target: int) -> None:
        self.end(ir.Jump(target))

    def enter(self, block: int) -> None:
        """Falls through into the block."""
        self.ends[self.current] = ir.Jump(block)
        self.current = block

    def fresh_name(self) -> str:
        self._temporaries += 1
        return f"%{self._temporaries}"

    def temporary(self, scalar: ir.Type) -> ir.Reg:
        return ir.Reg(self.fresh_name(), scalar)

    def assign(self, variable: ir.Reg, value: ir.Expr) -> None:
        self._assigned.append(variable.name)
        self.emit(ir.Assign(variable, value))

    def snapshot(self, expr: ir.Expr) -> ir.Expr:
        """The expression's value now, whatever is assigned later."""
        if type(expr) is ir.Const or (type(expr) is ir.Reg and expr.name[0] == "%"):
            return expr
        copy = self.temporary(expr.type)
        self.emit(ir.Assign(copy, expr))
        return copy

    def mark(self) -> Mark:
        return self.current, len(self.instructions[self.current]), len(self._assigned)

    def as_of(self, expr: ir.Expr, mark: Mark) -> ir.Expr:
        """The value that the expression had at the mark. Use later marks first."""
        block, position, assigned = mark
        if assigned == len(self._assigned) or not _mentions(expr, set(self._assigned[assigned:])):
            return expr
        copy = self.temporary(expr.type)
        self.instructions[block].insert(position, ir.Assign(copy, expr))
        return copy

    def finish(self) -> tuple[ir.Block, ...]:
        """The reachable blocks in reverse postorder, with straight runs of them joined."""
        order = self._ordered()
        entries = Counter(successor for block in order for successor in self._successors(block))
        joined = set()
        for block in order:
            while block not in joined and type(end := self.ends[block]) is ir.Jump:
                following = self._past_jumps(end.target)
                if entries[following] > 1:
                    break
                self.instructions[block] += self.instructions[following]
                self.ends[block] = self.ends[following]
                joined.add(following)
        kept = [block for block in order if block not in joined]
        numbers = {block: number for number, block in enumerate(kept)}
        return tuple(
            ir.Block(tuple(self.instructions[block]), self._renumbered(block, numbers))
            for block in kept
        )

    def _past_jumps(self, block: int) -> int:
        seen = set()
        while not self.instructions[block] and type(end := self.ends[block]) is ir.Jump:
            if block in seen:
                break
            seen.add(block)
            block = end.target
        for skipped in seen - {block}:
            self.ends[skipped] = ir.Jump(block)
        return block

    def _successors(self, block: int) -> list[int]:
        match self.ends[block]:
            case ir.Jump(target):
                targets = [target]
            case ir.Branch(_, then, otherwise):
                targets = [then, otherwise]
            case ir.Switch(_, cases, default):
                targets = [*(case[2] for case in cases), default]
            case _:
                targets = []
        return list(map(self._past_jumps, targets))

    def _ordered(self) -> list[int]:
        order, seen, stack = [], {0}, [(0, self._successors(0))]
        while stack:
            block, pending = stack[-1]
            if not pending:
                order.append(block)
                stack.pop()
            elif (successor := pending.pop()) not in seen:
                seen.add(successor)
                stack.append((successor, self._successors(successor)))
        return order[::-1]

    def _renumbered(self, block: int, numbers: dict[int, int]) -> ir.End:
        targets = [numbers[successor] for successor in self._successors(block)]
        match end := self.ends[block]:
            case ir.Jump():
                return ir.Jump(*targets)
            case ir.Branch():
                return ir.Branch(end.condition, targets[0], targets[1], end.site)
            case ir.Switch():
                cases = [(low, high, targets[n]) for n, (low, high, _) in enumerate(end.cases)]
                return ir.Switch(end.value, tuple(cases), targets[-1], end.site)
        return end or ir.Stop()


def _mentions(expr: ir.Expr, names: set[str]) -> bool:
    if type(expr) is ir.Reg:
        return expr.name in names
    return any(_mentions(operand, names) for operand in operands(expr))
