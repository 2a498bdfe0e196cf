"""One failure of a check, with all that bears on its rank."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis.conditions import sources
from gate.analysis.cone import Cone
from gate.analysis.decisions import DOUBT, FAILED, Decisions, level_of, still_open
from gate.analysis.interface import Place
from gate.analysis.log import Failure
from gate.domains.linear import HUGE, Origin, Sym
from gate.findings.finding import Level

INPUT, TEXT, PARAM, UNKNOWN = Origin.INPUT, Origin.TEXT, Origin.PARAM, Origin.UNKNOWN


class Verdict(NamedTuple):
    level: Level  # in an entry point
    if_called: Level | None  # None: the callers decide


ERROR = Verdict("error", "error")
WARNING = Verdict("warning", "warning")
NOTE = Verdict("note", "note")
ENTRY_ERROR = Verdict("error", None)
ENTRY_WARNING = Verdict("warning", None)
ENTRY_NOTE = Verdict("note", None)


class Case:
    """One failure, with the decisions that set its path apart from those that pass."""

    def __init__(
        self, failure: Failure, apart: Decisions | None, decisions: Decisions,
        first_pass: bool = False,
    ) -> None:  # fmt: skip
        """`apart` is None if the check fails on all paths."""
        self.failure, self.demand, self.facts = failure, failure.demand, failure.facts
        self.fact = self.facts.simplify(self.demand.fact)
        self.cone = Cone(failure, self.demand.fact, first_pass)
        self.certain = failure.certain
        self.partial = apart is not None
        self.conditional = level_of(decisions) >= PARAM  # something untrusted leads here at all
        self.apart = still_open(self._excusing(decisions).union(apart or ()))
        self.refused = any(decision.level == FAILED for decision in self.apart)
        self.path = level_of(self.apart)
        self.data = max(self.cone.level(), self.demand.origin)
        if not self.certain and self._measured_before():
            self.data = Origin.LOST
        self.level = max(self.data, self.path)
        chosen = (
            not self.certain
            and self.data < Origin.LOST
            and self.demand.origin <= INPUT
            and self.cone.input_alone()
        )
        if chosen and self.path != DOUBT:
            self.level = INPUT
        pointer = self.demand.pointer
        self.sizing = pointer.obj.sizing if pointer and pointer.obj else ""
        if pointer and pointer.window:
            self.sizing = "exact"
        self.also: list[Place] = []  # earlier accesses that the same fault breaks

    def _excusing(self, decisions: Decisions) -> Decisions:
        """A callee's own tests may exclude this caller, and a loop's its first pass."""
        starts = [symbol.age for symbol in self.cone.pinned]
        if self.certain and self.failure.since:
            starts.append(self.failure.since)
        since = min(starts, default=HUGE)
        return frozenset([d for d in decisions if d.time > since and d.level != DOUBT])

    def _measured_before(self) -> bool:
        """One loop counted the size and a later one fills the block. How they agree is lost."""
        room = self.demand.room
        counts = [s for s in sources(room.symbols, 1) if s.tallies is not None] if room else []
        starts = [step.value.start for step in self.cone.steps if step.kind == "loop"]
        return bool(counts) and max(starts, default=0) > max(counts)

    def needed(self) -> frozenset[Sym]:
        """What it depends on. If other paths pass, that includes what selects this one."""
        near = [s for s in self.cone.steps[:12] if s.kind in ("guard", "nonzero", "fact")]
        selecting = [symbol for step in near for symbol in step.value.symbols]
        needed = [*self.cone.symbols, *(selecting if self.partial and self.certain else ())]
        for symbol in needed:  # an inner loop starts from what an outer one left
            needed += [s for s in symbol.first.symbols if s.first] if symbol.first else ()
        return frozenset(needed)

    def unproved(self) -> Verdict:
        """A caller may know more wherever a value or a block came from it."""
        outside = self.demand.origin in (TEXT, PARAM) or self.sizing not in ("exact", "")
        given = any(
            TEXT <= s.origin <= PARAM or TEXT <= s.control <= PARAM for s in self.cone.symbols
        )
        return ENTRY_NOTE if outside or given or self.path in (TEXT, PARAM) else NOTE

    def always(self) -> bool:
        """It fails on every run of a path that input, or any valid string, can select."""
        exact = self.demand.origin <= INPUT and (not self.fact.terms or self.data < Origin.LOST)
        return self.certain and exact and self.path <= TEXT
