"""One failure of a check, with all that bears on its rank."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis import limits
from gate.analysis.evidence.dependencies import Dependencies
from gate.analysis.places import Place
from gate.analysis.run.decisions import DOUBT, FAILED, Decisions, level_of, still_open
from gate.analysis.run.journal import Journal
from gate.analysis.run.obligation import Obligation
from gate.analysis.values import Sizing
from gate.domains.linear import HUGE, Origin, Role, Sym, sources, unwrapped
from gate.domains.path import Kind
from gate.findings.finding import RANK, Evidence, Level

INPUT, TEXT, PARAM, UNKNOWN = Origin.INPUT, Origin.TEXT, Origin.PARAM, Origin.UNKNOWN


class Verdict(NamedTuple):
    level: Level  # in an entry point
    if_called: Level | None  # None: the callers decide
    evidence: Evidence | None = None  # of an error; None where its origins tell

    @property
    def is_shown(self) -> bool:
        """There is evidence, and not only no proof."""
        return self.level != "note"

    @property
    def is_error(self) -> bool:
        return self.level == "error"

    @property
    def weight(self) -> tuple[int, int]:
        return RANK[self.level], RANK[self.if_called] if self.if_called else -1


ERROR = Verdict("error", "error")
WARNING = Verdict("warning", "warning")
NOTE = Verdict("note", "note")
OPEN_ERROR = Verdict("error", "warning")
ENTRY_ERROR = Verdict("error", None)
ENTRY_WARNING = Verdict("warning", None)
ENTRY_NOTE = Verdict("note", None)


def _is_a_scans_count(symbol: Sym) -> bool:
    return symbol.role == Role.COUNTER and Origin.CONST == symbol.origin < symbol.control <= TEXT


class Suspicion:
    """One obligation, with the decisions that set its path apart from those that pass."""

    def __init__(
        self, obligation: Obligation, apart: Decisions | None, decisions: Decisions,
        is_public: bool, journal: Journal, driver: Origin = Origin.LOST,
    ) -> None:  # fmt: skip
        """`apart` is None if the check fails on all paths."""
        self.obligation, self.facts = obligation, obligation.facts
        self.journal = journal
        self.is_public = is_public  # the analysed function is not static
        self.fact = self.facts.simplify(self.obligation.fact)
        self.depends = Dependencies(obligation, self.obligation.fact, driver)
        self.certain = obligation.certain
        self.partial = apart is not None
        self.conditional = level_of(decisions) >= PARAM  # something untrusted leads here at all
        self.apart = still_open(self._excusing(decisions).union(apart or ()))
        self.refused = any(decision.level == FAILED for decision in self.apart)
        self.path = level_of(self.apart)
        self.data = max(self.depends.level(), self.obligation.origin)
        is_unrelated = not self.certain and self.is_measured_before()
        if is_unrelated:
            self.data = Origin.LOST
        self.level = max(self.data, self.path)
        chosen = (
            not self.certain
            and not is_unrelated
            and self.obligation.origin <= INPUT
            and self.depends.data_alone(INPUT)
        )
        if chosen and self.path != DOUBT:
            self.level = INPUT
        pointer = self.obligation.pointer
        self.sizing = pointer.obj.sizing if pointer and pointer.obj else Sizing.UNKNOWN
        if pointer and pointer.window:
            self.sizing = Sizing.EXACT
        self.buffer = pointer.obj if pointer else None
        self.is_tried = False  # it is from a trial, whose loops are followed exactly
        self.is_echo = False  # it fails only because of another finding
        self.stands_for_more = False  # other checks in the same call are open, and not reported
        self.also: list[Place] = []  # earlier accesses that the same fault breaks

    @property
    def has_own_size(self) -> bool:
        """The size is known, or is what an allocator was asked for and the access is about it."""
        obligation, room = self.obligation, self.obligation.room
        if self.sizing != Sizing.ASKED or room is None or obligation.pointer is None:
            return self.sizing == Sizing.EXACT
        end = obligation.pointer.offset + obligation.amount
        if not room.terms:
            return room.const >= limits.SMALLEST_BLOCK and bool(end.terms)
        sizes = set(unwrapped(room).symbols)
        if not sizes.isdisjoint(sources(end.symbols, 1)):
            return True
        counters = {symbol for symbol in end.symbols if symbol.role == Role.COUNTER}
        tests = (step.value.symbols for step in self.depends.steps if step.kind == Kind.GUARD)
        return any(not (counters.isdisjoint(test) or sizes.isdisjoint(test)) for test in tests)

    def principle(self) -> Evidence:
        """Of an error that no other evidence was needed for."""
        if self.always():
            return "always"
        return "any-length" if self.level == TEXT else "input"

    def _excusing(self, decisions: Decisions) -> Decisions:
        """A callee's own tests may exclude this caller, and a loop's its first pass."""
        starts = [symbol.age for symbol in self.depends.pinned]
        if self.certain and self.obligation.since:
            starts.append(self.obligation.since)
        since = min(starts, default=HUGE)
        return frozenset([d for d in decisions if d.time > since and d.level != DOUBT])

    def is_measured_before(self) -> bool:
        """One loop counted the size and a later one fills the block. How they agree is lost."""
        room = self.obligation.room
        parts = sources(room.symbols, 1) if room else []
        factors = [dep for part in parts if part.definition[:1] == ("*",) for dep in part.deps]
        if any(factor.first for factor in factors):
            return True
        counts = [s for s in parts if s.tallies is not None or _is_a_scans_count(s)]
        starts = [step.value.start for step in self.depends.steps if step.kind == Kind.LOOP]
        return bool(counts) and max(starts, default=0) > max(counts)

    def needed(self) -> frozenset[Sym]:
        """What it depends on. If other paths pass, that includes what selects this one."""
        near = [
            s
            for s in self.depends.steps[: limits.SELECTING_STEPS]
            if s.kind in (Kind.GUARD, Kind.NONZERO, Kind.FACT)
        ]
        selecting = [symbol for step in near for symbol in step.value.symbols]
        needed = [*self.depends.symbols, *(selecting if self.partial and self.certain else ())]
        for symbol in needed:  # an inner loop starts from what an outer one left
            needed += [s for s in symbol.first.symbols if s.first] if symbol.first else ()
        return frozenset(needed)

    def unproved(self) -> Verdict:
        """A caller may know more wherever a value or a block came from it."""
        if self.buffer is not None and self.buffer.is_untracked:
            return NOTE
        outside = self.obligation.origin in (TEXT, PARAM) or self.sizing not in (
            Sizing.EXACT,
            Sizing.UNKNOWN,
        )
        given = any(
            TEXT <= s.origin <= PARAM or TEXT <= s.control <= PARAM for s in self.depends.symbols
        )
        return ENTRY_NOTE if outside or given or self.path in (TEXT, PARAM) else NOTE

    def always(self) -> bool:
        """It fails on every run of a path that input, or any valid string, can select."""
        room = self.obligation.room
        is_fixed = not self.fact.terms and not (room and room.origin == Origin.LOST)
        exact = self.obligation.origin <= INPUT and (is_fixed or self.data < Origin.LOST)
        choices = (s for s in room.symbols if s.role == Role.CHOICE) if room else ()
        if any(choice.level > TEXT for choice in choices):  # as a trial's count of a list is
            return False
        return self.certain and exact and self.path <= TEXT
