"""The state of lowering one top-level declaration: its scopes, its blocks and its sites."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

from gate.frontend import limits
from gate.frontend.errors import LoweringError
from gate.frontend.lower.builder import Builder
from gate.frontend.syntax.parse import Names, Node, Parsed
from gate.frontend.syntax.spelling import Speller
from gate.frontend.types.ctype import VOID, CType, Model
from gate.ir import nodes as ir


class Symbol(NamedTuple):
    """`expr` is a constant's value if known, a register, or the address of a local variable."""

    kind: Literal["type", "constant", "register", "memory", "global", "function"]
    type: CType
    expr: ir.Expr | None = None
    static: bool = False
    attributes: tuple[ir.Attribute, ...] = ()
    label: str = ""  # a global's name in the IR


class File(Names, Protocol):
    """The file scope, which reads each declaration when it is first asked for."""

    model: Model

    def symbol(self, name: str) -> Symbol | None: ...

    def library_function(self, name: str) -> Symbol | None:
        """libc's declaration, whether or not the unit includes it."""

    def tag(self, keyword: str, name: str) -> CType: ...

    def has_tag(self, name: str) -> bool:
        """Whether the tag is defined at file scope."""


class Scope(NamedTuple):
    symbols: dict[str, Symbol]
    tags: dict[str, CType]
    labels: dict[str, str]  # those that `__label__` made local, and their unique names


def retirement(scopes: Iterable[Scope]) -> list[ir.Retire]:
    """What leaving them does to their variables in memory."""
    addresses = (symbol.expr for scope in scopes for symbol in scope.symbols.values())
    names = tuple([address.name for address in addresses if type(address) is ir.Local])
    return [ir.Retire(names)] if names else []


class Exit(NamedTuple):
    """Where `break` or `continue` goes, and how many cleanups and scopes stay open there."""

    block: int
    cleanups: int
    scopes: int


class Point(NamedTuple):
    """One end of a jump, and what is in scope there."""

    block: int
    cleanups: tuple[ir.Call, ...]
    declared: tuple[ir.Declare, ...]
    scopes: tuple[Scope, ...]


@dataclass
class Cases:
    type: CType
    head: Point
    skipped: dict[str, ir.Declare] = field(default_factory=dict)  # by a jump to some case
    ranges: list[tuple[int | None, int | None, int]] = field(default_factory=list)
    default: int | None = None


@dataclass
class Flow:
    """Jumps and their targets in one function."""

    breaks: list[Exit] = field(default_factory=list)
    continues: list[Exit] = field(default_factory=list)
    switches: list[Cases] = field(default_factory=list)
    cleanups: list[ir.Call] = field(default_factory=list)
    declared: list[ir.Declare] = field(default_factory=list)  # the variables in scope
    labels: dict[str, Point] = field(default_factory=dict)
    gotos: list[tuple[str, Point]] = field(default_factory=list)
    computed_gotos: list[tuple[int, int]] = field(default_factory=list)  # block and site
    taken_labels: dict[str, None] = field(default_factory=dict)


class Context:
    def __init__(self, file: File, parsed: Parsed, pack: int, origin: tuple[str, int]) -> None:
        self.file, self.model, self.parsed, self.pack = file, file.model, parsed, pack
        self.origin = origin  # stands in for places outside the repository
        self.scopes = [Scope({}, {}, {})]
        self.code = Builder()
        self.flow = Flow()
        self.spell = Speller()
        self.function = ""
        self.static = False  # inside the initialiser of a static variable
        self.result: CType = VOID
        self.statics: dict[str, ir.Variable] = {}
        self.in_memory: set[str] = set()  # names that need an address
        self.misplaced: set[str] = set()  # those found too late; the function is lowered again
        self._steps_left = limits.STEPS_PER_TOKEN * len(parsed.tokens) + 10_000
        self._uses: dict[str, int] = {}

    def lookup(self, name: str) -> Symbol | None:
        for scope in reversed(self.scopes):
            if name in scope.symbols:
                return scope.symbols[name]
        return self.file.symbol(name)

    def bind(self, name: str, symbol: Symbol) -> None:
        self.scopes[-1].symbols[name] = symbol

    def unique(self, name: str) -> str:
        count = self._uses[name] = self._uses.get(name, 0) + 1
        return name if count == 1 else f"{name}#{count}"

    def site(self, node: Node, *operands: Node) -> int:
        return self.site_of(node, self.spell(node), tuple(map(self.spell, operands)))

    def site_of(self, node: Node, code: str, operands: tuple[str, ...] = ()) -> int:
        return self.site_at(node.coord.file, node.coord.line, code, operands)

    def site_at(self, path: str, line: int, code: str, operands: tuple[str, ...] = ()) -> int:
        if not path:
            path, line = self.origin
        self.code.sites.append(ir.Site(path, line, code, operands))
        return len(self.code.sites) - 1

    @contextmanager
    def scope(self, retires: bool = False) -> Iterator[None]:
        self.scopes.append(Scope({}, {}, {}))
        pending, declared = len(self.flow.cleanups), len(self.flow.declared)
        yield
        self.clean_up(pending)
        del self.flow.cleanups[pending:], self.flow.declared[declared:]
        if retires:
            self.retire(len(self.scopes) - 1)
        self.scopes.pop()

    def retire(self, down_to: int) -> None:
        for instruction in retirement(self.scopes[down_to:]):
            self.code.emit(instruction)

    def here(self) -> Point:
        cleanups, declared = tuple(self.flow.cleanups), tuple(self.flow.declared)
        return Point(self.code.current, cleanups, declared, tuple(self.scopes))

    def exit(self, block: int) -> Exit:
        return Exit(block, len(self.flow.cleanups), len(self.scopes))

    def spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise LoweringError("its types, expressions or jumps pass the limit on steps")

    def clean_up(self, down_to: int) -> None:
        for call in reversed(self.flow.cleanups[down_to:]):
            self.code.emit(call)

    @contextmanager
    def unevaluated(self) -> Iterator[None]:
        """For an operand that is wanted only for its type or its constant value."""
        saved = self.code, self.flow, self.misplaced
        self.code, self.flow, self.misplaced = Builder(), Flow(), set()
        self.flow.breaks = self.flow.continues = [Exit(0, 0, 0)]
        yield
        self.code, self.flow, self.misplaced = saved
