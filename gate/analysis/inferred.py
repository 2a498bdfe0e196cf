"""What callers know of a function without its body: its summary and its effects, as plain data.

A summary is a contract that nobody wrote. Its cases use the statements of the contract language,
and the few more that stand here. Its *needs* are the obligations that only a caller can decide.

    int get(int i) { if (i < 0) return -1; return table[i]; }

    needs    i >= 0 implies that 4 * i + 4 <= sizeof table
    case     assumes i < 0;   ensures return == -1
    case     assumes i >= 0

Values are named `%0`, `%1` and so on, in the order of their first use. A `label` is the program's
own word for one, and is only for messages.
"""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis.places import Place
from gate.contracts.syntax import Assigns, Contract, Free, Statement, Term
from gate.ir.nodes import Global, Signature, Site, String, Type

# Where an input comes from


class Argument(NamedTuple):
    position: int
    type: Type


class Held(NamedTuple):
    """What an input points to on entry, at an offset."""

    holder: str
    offset: int
    type: Type


class Length(NamedTuple):
    string: str
    unit: int


class Validity(NamedTuple):
    """0 if the pointer is NULL, else 1."""

    pointer: str


class Static(NamedTuple):
    """The address of a variable, as that unit names it."""

    use: Global
    unit: str


Source = Argument | Held | Length | Validity | Static


# Statements


class Given(NamedTuple):
    name: str
    source: Source
    label: str


class Local(NamedTuple):
    """A number of the callee's own. With a `definition`, its operands decide it."""

    name: str
    lo: int
    hi: int
    origin: int
    role: str
    definition: tuple[str | int | Term, ...]
    label: str


class Guard(NamedTuple):
    """`term >= 0`, or `term != 0`. It has a place if the callee tests it."""

    term: Term
    is_nonzero: bool
    place: Place | None


class Chosen(NamedTuple):
    """The guards only approximate this path.

    Data of origin `level` selects it, and so do the inputs in `choosers`. What it would show
    counts only if those are free to take any value. Otherwise the `limited` ones count as lost.
    """

    level: int
    choosers: tuple[str, ...]
    limited: tuple[str, ...]


class Found(NamedTuple):
    """Searches of these strings stop at these positions. Whoever chooses the text chooses them."""

    positions: tuple[str, ...]
    strings: tuple[str, ...]


class Lost(NamedTuple):
    """These inputs were tested in a way that was not understood."""

    names: tuple[str, ...]
    if_result_is_used: bool = False


class Trusted(NamedTuple):
    """`term >= 0` on all runs but degenerate ones. It limits evidence, and proves nothing."""

    term: Term


class Dangles(NamedTuple):
    """It leaves a pointer to a dead block in memory that a summary does not describe."""

    size: int  # of the type that it points to; 0 for any


class MayFree(NamedTuple):
    name: str


class Unknown(NamedTuple):
    """Code that is not analysed runs, and may write and keep these pointers."""

    runs: bool
    handed: tuple[str, ...]


Step = (
    Statement | Given | Local | Guard | Chosen | Found | Lost
    | MayFree | Dangles | Trusted | Unknown
)  # fmt: skip


# What a need checks


class Access(NamedTuple):
    pointer: Term
    size: Term
    is_write: bool


class Terminated(NamedTuple):
    pointer: Term
    unit: int


class Harmless(NamedTuple):
    """Input must not put these characters in the string."""

    pointer: Term
    unit: int
    syntax: int


class Buffer(NamedTuple):
    """One of the callee's own."""

    size: Term
    label: str
    place: Place | None
    nominal: int = 0  # as in `ir.Member`


class Bound(NamedTuple):
    """An obligation on numbers, with the fields that `Obligation` gives them."""

    rule: str
    fault: str
    fact: Term
    amount: Term
    origin: int
    detail: str
    buffer: Buffer | None
    offset: Term


class Passed(NamedTuple):
    """An argument of a forwarded call. One with no field set is not known."""

    type: Type
    value: Term | None = None  # a number, an input pointer, or the offset into `buffer`
    buffer: Buffer | None = None
    literal: String | None = None
    is_rewritten: bool = False  # the callee has written to the input before it passes it on


class Forward(NamedTuple):
    """Inputs go on to another function, whose needs are then the caller's too."""

    name: str
    unit: str
    signature: Signature | None
    arguments: tuple[Passed, ...]


Check = Access | Terminated | Harmless | Bound | Forward


class Need(NamedTuple):
    """The check must hold wherever the steps get through."""

    steps: tuple[Step, ...]
    check: Check
    is_partial: bool  # other paths to the same place pass
    is_about_data: bool  # and not only that a pointer to a struct is valid
    actor: str
    subject: str
    calls: tuple[Place, ...]
    place: Place
    site: Site


class Summary(NamedTuple):
    """The digests leave out places and labels, so they survive a rewording."""

    needs: tuple[Need, ...]
    contract: Contract
    is_complete: bool  # no obligation was left out
    needs_digest: str
    cases_digest: str

    @property
    def forwards(self) -> list[str]:
        return [need.check.name for need in self.needs if isinstance(need.check, Forward)]

    @property
    def changes_memory(self) -> bool:
        steps = (step for case in self.contract.cases for step in case.statements)
        return any(isinstance(step, Assigns | Free | MayFree | Unknown) for step in steps)

    @property
    def needs_data(self) -> bool:
        return any(need.is_about_data for need in self.needs)


class Shown(NamedTuple):
    """That one field bounds another, as some function shows or their struct declares."""

    unit: int  # bytes in what it counts
    is_read_only: bool  # by that function
    words: str
    place: Place


class Limit(NamedTuple):
    """The most that a field may hold, if a function that relies on it is to stay in an array."""

    most: int
    is_read_only: bool  # that function only reads the array there
    words: str
    place: Place


class Write(NamedTuple):
    """To what a parameter points to, or to a variable. With no `size`, to any part of it."""

    target: int | Static
    offset: int = 0
    size: int | None = None


class Effects(NamedTuple):
    """All that a function and its callees may write or free."""

    writes: tuple[Write, ...]
    kept: tuple[int, ...]  # parameters whose pointer it may store, or hand to a library
    calls_library: bool  # code with neither source nor contract
    depth: int = 0  # of the calls below it
    is_pure: bool = False  # it only looks at its arguments and at memory
