"""The record of one analysis. It is judged once the analysis has finished."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from gate.analysis.places import Place
from gate.analysis.run.decisions import Decisions
from gate.analysis.run.obligation import Key, Obligation, Premise, Proved
from gate.analysis.values import Obj, Value
from gate.domains.linear import Lin, Sym
from gate.domains.path import Step
from gate.ir.nodes import Member, Type


class Lent(NamedTuple):
    """A store of a local's address in memory from outside."""

    site: int
    is_result: bool  # it is all that a parameter points to


class Touch(NamedTuple):
    """Characters that were read, or bytes that were written."""

    obj: Obj
    lo: Lin
    hi: Lin
    is_write: bool


class Used(NamedTuple):
    """A field that the analysed function stores to, or a trailing array that it names."""

    member: Member
    kind: Type
    site: int
    arrays: tuple[str, ...] = ()  # of its struct


class Read(NamedTuple):
    field: str
    holder: Obj
    offset: Lin


class Test(NamedTuple):
    """One way of a branch that can go both ways, and is no `assert` and no way out of a loop."""

    calls: tuple[Place, ...]
    guard: Step


class Journal:
    def __init__(self) -> None:
        self.checks: list[Obligation | Proved | Premise] = []
        self.open_loops: list[int] = []  # how many checks there were when each began
        self.postponed: list[Callable[[], None]] = []  # checks that wait for those to settle
        self.passes: tuple[int, ...] = ()  # of the loops that a trial is in, outermost first
        self.searches_before = 0  # the outermost of those
        self.walked_over: set[Obj] = set()  # strings whose NUL does not stop such a loop
        self.goals: set[int] = set()  # the sites of the analysed function that a trial is for
        self.long_runs: set[Place] = set()  # accesses that a trial must go round many times for
        self.unbounded: set[Place] = set()  # writes for which no capacity is known to be enough
        self.measured: set[Place] = set()  # allocations whose size a loop over text has counted
        self.left_out: Decisions = frozenset()  # of the runs that it gave up in this pass
        self.has_looped = False
        self.has_freed = False
        self.has_counted_fields = False
        self.relinked_at = 0  # when a pointer to a struct was last stored in memory from outside
        self.lent: dict[tuple[Obj, Lin], Lent] = {}
        self.touched: list[Touch] = []
        self.tests: list[Test] = []
        self.branches: set[Place] = set()  # of the analysed function: no `assert`, no loop's end
        self.arrays: dict[Place, set[int]] = {}  # the sizes of those that a library call works on
        self.scaled_twice: set[tuple[Obj | None, Lin]] = set()  # offsets, by `sizeof` and by type
        self.searched: list[Obj] = []  # for their NUL
        self.formats: dict[Obj | None, Place] = {}  # where each unknown one was first printed
        self.trusted: set[Obj] = set()  # parameters whose fields were used
        self.handed: set[Obj] = set()  # inputs that were stored, or that unknown code could write
        self.cut: set[tuple[Obj, Lin]] = set()  # those that got a last NUL, with what was returned
        self.has_stopped = False  # some path ended the program
        self.used_summaries = False
        self.statics: dict[Sym, tuple[str, str]] = {}  # values read from static scalars
        self.is_alone = False  # no call is followed
        self.watched = ""  # a static whose stores are recorded
        self.reads: dict[Sym, Read] = {}  # the integer fields of inputs, in a run that is alone
        self.fields: dict[Obj, dict[Lin, Used]] = {}  # by their offsets
        self.stored_at: dict[tuple[Obj, Lin, Value], int] = {}  # the site, for a field and value
        self.sizes: list[Lin] = []  # of the blocks that were allocated
        self.followed: dict[tuple[str, str], None] = {}
        self.unfollowed: dict[tuple[tuple[Place, ...], str], None] = {}
        self.dispatched: set[Place] = set()  # calls through a field that holds several functions
        self.passed_over: set[tuple[Place, ...]] = set()  # calls that some state did not follow

    def obligations(self, since: int = 0) -> list[Obligation]:
        """The checks that were not proved."""
        return [check for check in self.checks[since:] if isinstance(check, Obligation)]

    def by_check(self) -> dict[Key, list[Obligation | Proved]]:
        """How each one fared on each of its paths."""
        found: dict[Key, list[Obligation | Proved]] = {}
        for check in self.checks:
            if not isinstance(check, Premise):
                found.setdefault((check.rule, check.calls, check.place), []).append(check)
        return found

    def drop_open_loops(self, depth: int = 0) -> None:
        """The run was cut short. The checks in a loop that had not settled do not stand."""
        del self.checks[min(self.open_loops[depth:], default=len(self.checks)) :]
        del self.open_loops[depth:]

    def is_scanning(self, obj: Obj | None) -> bool:
        """A trial is inside a loop that looks for its NUL."""
        is_searched = bool(self.passes) and obj in self.searched[self.searches_before :]
        return is_searched and obj not in self.walked_over

    def written(self) -> set[Obj]:
        return {touch.obj for touch in self.touched if touch.is_write}
