"""One analysis of one function, and the states that it carries along the code."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from gate.analysis.decisions import Decision, Decisions
from gate.analysis.interface import Place, Program
from gate.analysis.values import Content, Copied, Fill, Obj, Value
from gate.domains.facts import Facts
from gate.domains.linear import Lin, Origin, Role, Sym, Symbols, of
from gate.ir.nodes import Function, Site

if TYPE_CHECKING:
    from gate.analysis.log import Entry

T = TypeVar("T")

# Budgets count instructions run on one state, so every machine gives the same result.
FREE_STEPS = 400
LAVISH_STEPS = 1000
THOROUGH_STEPS = 2500
CAREFUL_STEPS = 5000
MAX_STEPS = 400_000
ALLOWANCE = 10
ELIMINATIONS = 16  # in the time of one step


class OverBudget(Exception):
    """The function needs more steps than one function may take."""


class TooLong(Exception):
    """A callee needs more steps than the call is worth."""


class Frame:
    """One activation of a function."""

    def __init__(
        self, function: Function, calls: tuple[Place, ...], weight: int, since: int
    ) -> None:
        self.function, self.calls, self.weight = function, calls, weight
        self.since = since  # when the analysed function made the call that led here
        self.locals: dict[str, Obj] = {}
        self.arguments: list[Value] = []
        self.deadline = MAX_STEPS
        self.oversold: list[Obj] = []  # arrays that it was told are larger than they are
        self.general = False  # it stands for all deeper calls of the function
        self.reads_arguments = False  # it took a pointer from its variable arguments


class Run:
    def __init__(self, function: Function, program: Program) -> None:
        self.program, self.platform = program, function.platform
        self.symbols = Symbols()
        self.frames = [Frame(function, (), 0, 0)]
        self.frame = self.frames[0]
        self.site = 0
        self.steps = 0
        self.debt = 0  # the steps taken, less an allowance for each new instruction of the function
        self.lent = 0  # the same for the steps taken in callees
        self.effort = [0]
        self._visited: set[int] = set()
        self.log: list[Entry] = []
        self.touched: list[tuple[Obj, Lin, Lin, bool]] = []  # characters read, or bytes written
        self.searched: list[Obj] = []  # for their NUL
        self.trusted: set[tuple[Obj, str]] = set()  # inputs that were used, and by which function
        self.statics: dict[Sym, tuple[str, str]] = {}  # values read from static scalars
        self.watched = ""  # a static whose stores are logged; then no call is followed
        self.sizes: list[Lin] = []  # of the blocks that were allocated
        self.functions = {(function.unit, function.name): function}
        self.followed: dict[tuple[str, str], None] = {}
        self.unfollowed: dict[tuple[tuple[Place, ...], str], None] = {}
        self.passed_over: set[tuple[Place, ...]] = set()  # calls that some state did not follow
        self.open_loops: list[int] = []  # where the log stood when each began
        self.retrying = False  # the last pass of a loop is being run again
        self.cut_short = False  # a call got fewer steps because its loop was not yet settled
        self.given_up: dict[str, int] = {}  # callees, and the steps that were not enough
        self.objects: dict[Hashable, Obj] = {}  # those with one instance: globals, literals
        self.memo: dict[Hashable, Any] = {}
        self.shared: dict[Hashable, Any] = {}
        self.is_main = function.name == "main"

    def spend(self, steps: int) -> None:
        """Work on inequalities counts too, so that steps are in proportion to time."""
        steps += self.effort[0] // ELIMINATIONS
        self.effort[0] %= ELIMINATIONS
        self.steps += steps
        self.debt += steps
        self.lent += steps if self.frame.calls else 0
        if self.steps > self.frame.deadline:
            raise TooLong if self.frame.calls else OverBudget

    def progress(self, block: int, size: int) -> None:
        """What was spent on one part of the function does not starve the rest."""
        if not self.frame.calls and block not in self._visited:
            self._visited.add(block)
            self.debt = max(min(self.debt, CAREFUL_STEPS) - ALLOWANCE * size, 0)
            self.lent = max(min(self.lent, CAREFUL_STEPS) - ALLOWANCE * size // 2, 0)

    def refresh(self) -> None:
        """Forget what was spent so far."""
        self.debt = self.lent = 0
        self.given_up.clear()

    @property
    def place(self) -> Place:
        function = self.frame.function
        return Place(function.unit, function.name, self.site)

    @property
    def thorough(self) -> bool:
        return self.debt < THOROUGH_STEPS

    @property
    def careful(self) -> bool:
        return self.debt < CAREFUL_STEPS

    @property
    def width(self) -> int:
        """How many states are kept apart where paths meet."""
        if self.steps < FREE_STEPS:
            return 6
        return 1 + (self.debt < LAVISH_STEPS) + self.thorough + self.careful

    def written(self, place: Place | None = None) -> Site:
        if place is None:
            return self.frame.function.sites[self.site]
        return self.functions[place.unit, place.function].sites[place.site]

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """One result for all the states at this instruction, so that they merge cheaply."""
        if key not in self.shared:
            self.shared[key] = make()
        return self.shared[key]  # type: ignore[no-any-return]

    def unknown(self, lo: int, hi: int, origin: Origin, name: str = "", role: Role = "") -> Lin:
        symbol = self.symbols.fresh(lo, hi, origin, name, role)
        symbol.place = self.place
        return of(symbol)

    def fill(self, origin: Origin, bare: bool = False) -> Fill:
        return Fill(origin, self.symbols.now(), bare)


class State:
    """What holds on some of the paths that reach a point."""

    __slots__ = (
        "callers", "copies", "decisions", "epoch", "facts", "lost", "memory", "registers", "run",
    )  # fmt: skip

    def __init__(self, run: Run) -> None:
        self.run = run
        self.facts = Facts(run.symbols)
        self.facts.effort = run.effort
        self.registers: dict[str | int, Value] = {}
        self.callers: tuple[dict[str | int, Value], ...] = ()
        self.memory: dict[Obj, Content] = {}
        self.copies: tuple[Copied, ...] = ()
        self.epoch = 0  # when unknown code last ran
        self.decisions: Decisions = frozenset()
        self.lost: frozenset[Sym] = frozenset()  # tested in a way that was not understood

    def copy(self) -> State:
        other = object.__new__(State)
        other.run, other.facts, other.registers = self.run, self.facts.copy(), self.registers.copy()
        other.callers, other.memory, other.epoch = self.callers, self.memory.copy(), self.epoch
        other.decisions, other.lost, other.copies = self.decisions, self.lost, self.copies
        return other

    def content(self, obj: Obj) -> Content:
        return self.memory.get(obj) or obj.at(self.epoch)

    def update(self, obj: Obj, **changes: Any) -> None:
        self.memory[obj] = self.content(obj)._replace(**changes)

    def mark(self, level: int) -> Decision:
        """Note a failure or a doubt."""
        decision = Decision(self.run.symbols.now(), level)
        self.decisions |= {decision}
        return decision


def decide(states: Sequence[State | None], level: int) -> None:
    """Note that data of that origin chose between these states."""
    ways = [state for state in states if state is not None]
    if level > Origin.INPUT and len(ways) > 1:
        time = ways[0].run.symbols.now()
        for way, state in enumerate(ways):
            state.decisions |= {Decision(time, level, way, len(ways))}
