"""What an operation needs, and may not have. The semantics raise it, and the evidence judges it."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

from gate.analysis.places import Place
from gate.analysis.run.decisions import Decisions
from gate.analysis.values import Content, Obj, Ptr, Value
from gate.domains.facts import Facts
from gate.domains.linear import ZERO, Lin, Origin, Sym, Symbols
from gate.domains.path import Kind, history
from gate.ir import nodes as ir

NEVER = Lin((), -1)


class Rule(Enum):
    """Each has a page in `rules/checks`, but for those in `ONLY_EVIDENCE`."""

    COMMAND_INJECTION = "command-injection"
    CONTRACT_VIOLATION = "contract-violation"
    DIVISION_BY_ZERO = "division-by-zero"
    DOUBLE_FREE = "double-free"
    FORMAT_STRING = "format-string"
    INTEGER_OVERFLOW = "integer-overflow"
    INVALID_FREE = "invalid-free"
    INVALID_POINTER_ARITHMETIC = "invalid-pointer-arithmetic"
    LEFT_OPEN = "left-open"
    NEGATIVE_READ = "negative-read"
    NEGATIVE_WRITE = "negative-write"
    NULL_DEREFERENCE = "null-dereference"
    OUT_OF_BOUNDS_READ = "out-of-bounds-read"
    OUT_OF_BOUNDS_WRITE = "out-of-bounds-write"
    OVERLAPPING_COPY = "overlapping-copy"
    OVERSTATED_CAPACITY = "overstated-capacity"
    OVERSTATED_LENGTH = "overstated-length"
    PAST_THE_NUL = "past-the-nul"
    STATED_READ = "stated-read"
    STATED_WRITE = "stated-write"
    UNTERMINATED_STRING = "unterminated-string"
    USE_AFTER_FREE = "use-after-free"


Key = tuple[Rule, tuple[Place, ...], Place]  # of a check: the calls that lead to it, and its place

# These need no proof, and are no need of a summary. An error gets the rule beside it.
ONLY_EVIDENCE = {
    Rule.LEFT_OPEN: Rule.UNTERMINATED_STRING,
    Rule.NEGATIVE_READ: Rule.OUT_OF_BOUNDS_READ,
    Rule.NEGATIVE_WRITE: Rule.OUT_OF_BOUNDS_WRITE,
    Rule.OVERSTATED_CAPACITY: Rule.OUT_OF_BOUNDS_WRITE,
    Rule.OVERSTATED_LENGTH: Rule.OUT_OF_BOUNDS_READ,
    Rule.PAST_THE_NUL: Rule.OUT_OF_BOUNDS_READ,
    Rule.STATED_READ: Rule.OUT_OF_BOUNDS_READ,
    Rule.STATED_WRITE: Rule.OUT_OF_BOUNDS_WRITE,
}
STATED = (Rule.STATED_READ, Rule.STATED_WRITE)  # of a size that a callee is told


class Fault(Enum):
    """How a rule is broken."""

    ABOVE = auto()  # past the end of a buffer
    BELOW = auto()  # before its start
    UNSIZED = auto()  # the buffer's size is not known
    UNDERFLOW = auto()  # the number of bytes is below 0, and so is huge
    UNTERMINATED = auto()
    PAST_THE_NUL = auto()
    LEFT_OPEN = auto()  # given away with no NUL
    OVERSTATED = auto()  # a count that is left beside a buffer
    BEYOND_A_LIMIT = auto()  # a field that some reader needs to be smaller
    NULL = auto()
    FREED = auto()
    OUTLIVED = auto()  # a local's address is left where it can be used after the return
    READ_ONLY = auto()  # a string literal is written to
    UNSET = auto()  # a pointer that was never set is released
    FOREIGN = auto()  # released by a function that did not make it
    INTERIOR = auto()  # released by a pointer into its middle
    OVERLAP = auto()
    UNRELATED = auto()  # pointers into different objects
    OVERFLOW = auto()
    NEGATIVE = auto()  # the size of an array
    WRAPPED = auto()  # the size of a block
    ZERO = auto()
    TAINTED = auto()
    CONTRACT = auto()
    STORED = auto()  # no fault, but a store to the static that is being watched


class Proved(NamedTuple):
    """A check that holds on some paths. It says which, since others may fail."""

    rule: Rule
    calls: tuple[Place, ...]
    place: Place
    decisions: Decisions
    passes: tuple[int, ...]


class Obligation(NamedTuple):
    """The condition is `fact >= 0`, or where it `needs_nonzero`, `fact != 0`.

    An operation gives the fields down to `detail`. `State.owe` adds where and when it was raised.
    """

    rule: Rule
    fault: Fault
    fact: Lin
    subject: str = ""  # the operand, as written
    actor: str = ""  # the library function, if one does it
    pointer: Ptr | None = None
    amount: Lin = ZERO  # bytes accessed, or the result of arithmetic
    room: Lin | None = None  # the size of the buffer
    origin: Origin = Origin.CONST  # of whatever else the outcome depends on
    detail: str = ""

    # The trace
    calls: tuple[Place, ...] = ()
    place: Place = Place("", "", 0)
    since: int = 0  # when the first of those calls was made

    # The path's guard
    facts: Facts = Facts(Symbols())
    decisions: Decisions = frozenset()
    lost: frozenset[Sym] = frozenset()
    content: Content | None = None  # of the buffer
    spare: int | None = None  # bytes of the buffer beyond the size that a caller gave for it
    passes: tuple[int, ...] = ()  # of the loops that a trial is in
    left_out: Decisions = frozenset()  # of runs that it gave up, which might have got here
    is_scanned: bool = False  # those look for the buffer's NUL
    ranged: bool = False  # the facts hold the range that some static keeps

    @property
    def needs_nonzero(self) -> bool:
        return self.fault in (Fault.ZERO, Fault.PAST_THE_NUL)

    @property
    def certain(self) -> bool:
        """It fails on every run of its path."""
        fact = self.facts.simplify(self.fact)
        if self.needs_nonzero:
            return self.facts.equal(fact, ZERO)
        return self.facts.refutes(fact)

    def __str__(self) -> str:
        relation = "!=" if self.needs_nonzero else ">="
        trace = " -> ".join(f"{at.function}:{at.site}" for at in (*self.calls, self.place))
        tests = [step.value for step in history(self.facts.path) if step.kind == Kind.GUARD]
        guard = ", ".join(f"{test!r} >= 0" for test in reversed(tests))
        fault = f"{self.rule.value} ({self.fault.name.lower()})"
        needs = f"{trace}: {fault} unless {self.fact!r} {relation} 0"
        return f"{needs}, after {guard}" if guard else needs


class Usage(Enum):
    READ = auto()
    WRITE = auto()
    WITHIN_STRING = auto()  # an access that stays before the NUL, if it is a string
    STRING = auto()  # a search for its NUL


class Call(NamedTuple):
    """One that was neither run nor summarised."""

    name: str
    unit: str
    signature: ir.Signature | None
    site: ir.Call
    args: tuple[Value, ...]


class Premise(NamedTuple):
    """A use of an input that only a caller can vouch for. A summary makes a need of it."""

    usage: Usage | Call
    at: Obligation
    contents: Mapping[Obj, Content]  # of a call's arguments
    written: frozenset[Obj]  # those of them that the function has written to
