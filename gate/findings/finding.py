"""What a run reports."""

from __future__ import annotations

from typing import Literal, NamedTuple

Level = Literal["error", "warning", "note"]
Evidence = Literal["always", "input", "own-bound", "any-length", "plausible", "lost-proof"]
Cause = Literal[
    "size-unknown", "callee-unknown", "caller-unknown", "call-not-followed", "may-not-return",
    "assert-only", "loop-invariant", "facts-lost", "follows-another",
]  # fmt: skip
RANK: dict[str, int] = {"note": 0, "warning": 1, "error": 2}


class Location(NamedTuple):
    """A span of one line of the repository. Columns count characters from 1; the end is past it."""

    path: str
    line: int
    column: int
    end_column: int
    text: str  # the whole line


class Step(NamedTuple):
    """A place that explains a finding."""

    role: Literal["source", "buffer", "guard", "call", "access", "free", "change"]
    location: Location
    function: str
    message: str


class Overflow(NamedTuple):
    """An access that leaves its buffer, in bytes. `start` is negative where it lies before it."""

    size: int
    start: int
    length: int


class Gap(NamedTuple):
    """What kept a check from being decided."""

    cause: Cause
    missing: str
    cure: str  # the contract, annotation or test that would supply it, if there is one


class Edit(NamedTuple):
    """Whole lines of a file, from `line`, and those that replace them. Each has its line end."""

    path: str
    line: int
    old: tuple[str, ...]
    new: tuple[str, ...]


class Patch(NamedTuple):
    """With it the access is proved, and nothing else gets a finding."""

    summary: str
    edits: tuple[Edit, ...]


class Finding(NamedTuple):
    rule: str
    level: Level
    message: str
    function: str  # the owner
    location: Location  # in the owner: the access, or the call that leads to it
    code: str  # at `location`, with normalised spacing and no comments
    access_code: str  # the same as `code` unless the access is in a callee
    capacity: int | None  # of the buffer, in bytes, where constant
    steps: tuple[Step, ...] = ()  # in the order of execution; always holds the access
    witness: str = ""  # `strlen(dir) = 5, strlen(name) = 58`
    fix: str = ""
    evidence: Evidence | None = None  # a note has none
    buffer: str = ""  # as its message names it
    is_array: bool = False  # that name is an array's, and not a pointer's
    gap: Gap | None = None  # only a note has one
    overflow: Overflow | None = None
    patch: Patch | None = None
    entry_only: bool = False  # has this level only because its owner has no caller
    id: str = ""  # see `identity`
    state: Literal["", "new", "unchanged"] = ""  # from `check`
    orphaned: bool = False  # new only because its owner lost its last caller: does not block


class Skipped(NamedTuple):
    """Code that had to be analysed and was not. `function` is empty for a whole file."""

    path: str
    line: int
    function: str
    reason: str


class Outcome(NamedTuple):
    """What the engine found in one revision, before baselines, ignores and the config apply."""

    findings: tuple[Finding, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    analysed: tuple[tuple[str, str, str], ...] = ()  # path, function, why it was picked
    checks: int = 0
    proved: int = 0
    notices: tuple[str, ...] = ()  # such as missing headers
    unread: tuple[Skipped, ...] = ()  # whole files that may hold code, and are not C or not there
