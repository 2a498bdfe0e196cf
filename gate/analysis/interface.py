"""What the analysis asks of the program, and what it gives back.

A function's result depends on its IR and on the answers to these queries, and on nothing else.
"""

from __future__ import annotations

from typing import Literal, NamedTuple, Protocol

from gate.analysis.inferred import Effects, Limit, Shown, Summary
from gate.analysis.places import Place
from gate.contracts.syntax import Contract
from gate.findings.finding import Evidence, Gap, Level, Overflow
from gate.ir.nodes import Function, Variable


class Program(Protocol):
    """Names are resolved as the linker would for the translation unit `unit`."""

    def contract(self, name: str, unit: str) -> Contract | None:
        """The user's contract; else libc's, unless the program defines the function."""

    def weight(self, name: str, unit: str) -> int | None:
        """Tokens in the function's body as written, or None if the program has no one body.

        Cheap: it preprocesses no other unit.
        """

    def is_local(self, name: str, unit: str) -> bool:
        """Whether the unit itself defines the function. Reading another unit is slow."""

    def function(self, name: str, unit: str) -> Function | None:
        """None where there is no one definition, or it cannot be lowered."""

    def never_returns(self, name: str, unit: str) -> bool:
        """Whether it surely ends the program, or jumps away. Cheap unless it looks so."""

    def may_stop(self, name: str, unit: str) -> bool:
        """Whether it is small, and itself calls a function that never returns."""

    def gives_null(self, name: str, unit: str) -> bool:
        """Whether its text returns a null pointer. Cheap."""

    def frees(self, name: str, unit: str) -> tuple[int, ...]:
        """The parameters that its text may free, or free a field of. Cheap."""

    def effects(self, name: str, unit: str) -> Effects | None:
        """None where it may write anything."""

    def summary(self, name: str, unit: str) -> Summary | None:
        """It costs an analysis. None where there is no one body, or that takes too long."""

    def is_called(self, name: str, unit: str) -> bool:
        """Whether the text of some other function calls it."""

    def targets(self, name: str, unit: str) -> tuple[tuple[str, str], ...]:
        """Name and unit of the functions that the program stores in the field, if they are few."""

    def shown(self, name: str, unit: str) -> Shown | None:
        """`name` is a buffer's field, a space, and another field of that struct."""

    def limit(self, name: str, unit: str) -> Limit | None:
        """`name` is an integer field, and then the arrays of its struct, with spaces between."""

    def has_constructors(self, name: str, unit: str) -> bool:
        """Whether any code runs before `main`. The name is not used."""

    def variable(self, name: str, unit: str) -> Variable | None: ...

    def is_shared_state(self, name: str, unit: str) -> bool:
        """Whether another unit defines the variable, and it is plainly not constant. Cheap."""

    def kept_range(self, name: str, unit: str) -> tuple[int, int] | None:
        """The least and the greatest value that the writers of a static integer let it have."""

    def is_constant(self, name: str, unit: str) -> bool:
        """Whether no code can write the variable, so that it keeps its initial value."""


class Remark(NamedTuple):
    role: Literal["source", "buffer", "guard", "call", "access", "free"]
    place: Place
    message: str


class Alarm(NamedTuple):
    """A check that was not proved, in a function or in a callee that it followed."""

    rule: str
    calls: tuple[Place, ...]  # from the analysed function down to the access; may be empty
    access: Place
    level: Level  # if the function is an entry point
    level_if_called: Level | None  # otherwise; None where the callers decide
    message: str
    capacity: int | None
    remarks: tuple[Remark, ...]
    witness: str
    fix: str
    evidence: Evidence  # if it is an error
    buffer: str = ""
    is_array: bool = False
    gap: Gap | None = None  # if it is a note
    overflow: Overflow | None = None
    stands_for_more: bool = False  # of the checks in its call, so no callee's finding replaces it


class Guarded(NamedTuple):
    """A test, as `sum of factors * symbols + slack >= 0`. Symbols differ between revisions."""

    code: str
    factors: tuple[int, ...]
    slack: int


class Bounds(NamedTuple):
    """How far an access was shown to stay inside its buffer."""

    rule: str
    calls: tuple[Place, ...]
    access: Place
    code: str  # of the first call and of the access
    subject: str  # the function and the buffer in those
    buffer: str  # the first operand of the first of those
    faults: tuple[str, ...]  # the ways in which it may fail; none if it is proved
    guards: tuple[Guarded, ...]  # that limit it even so
    room: tuple[tuple[int, ...], int] | None  # the factors and the constant of an exact size


class Result(NamedTuple):
    """Plain data, so that it can be cached."""

    alarms: tuple[Alarm, ...]
    unfollowed: tuple[tuple[tuple[Place, ...], str], ...]  # calls to bodies not entered; callee
    followed: tuple[tuple[str, str], ...]  # unit and name of each body that was entered
    checks: int
    proved: int
    is_too_long: bool = False  # for a summary, so its callers cannot decide for it
    forwarded: tuple[tuple[tuple[Place, ...], str], ...] = ()  # unfollowed, but left to callers
    bounds: tuple[Bounds, ...] = ()
    hurried: tuple[int, ...] = ()  # a site in each loop that got no invariant, for lack of steps
    skipped: str = ""  # the reason, if the analysis gave up
