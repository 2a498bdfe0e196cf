"""The rest of the program, as one analysis has come to know it."""

from __future__ import annotations

from collections.abc import Hashable
from enum import Enum, auto
from typing import Any

from gate.analysis.extents.extent import Extents
from gate.analysis.extents.inference import extents_of
from gate.analysis.interface import Program
from gate.analysis.routine import routine_calls
from gate.analysis.values import Obj
from gate.ir.nodes import Call, Function


class Purpose(Enum):
    """Why a function is run."""

    PROOF = auto()  # to cover all of its runs
    SUMMARY = auto()  # the same, for its callers
    TRIAL = auto()  # to follow some of its runs exactly, which proves nothing


class Answers:
    def __init__(self, program: Program, function: Function, purpose: Purpose) -> None:
        self.program, self.platform = program, function.platform
        self.is_summarising, self.is_trial = purpose == Purpose.SUMMARY, purpose == Purpose.TRIAL
        # Whether variables still have their initial values.
        self.at_start = function.name == "main" and not program.has_constructors("", function.unit)
        self.is_derived = bool(function.configuration)
        self.objects: dict[Hashable, Obj] = {}  # those with one instance: globals, literals
        self.memo: dict[Hashable, Any] = {}  # whatever else is worked out once
        self._extents: dict[tuple[str, str], Extents] = {}
        self._root = function
        self._routine: frozenset[int] | None = None

    def is_routine(self, call: Call) -> bool:
        """Of a call that the analysed function itself makes."""
        if self._routine is None:
            self._routine = routine_calls(self._root, self.program)
        return call.site in self._routine

    def extents(self, function: Function) -> Extents:
        key = function.unit, function.name
        if key not in self._extents:
            self._extents[key] = extents_of(function, self.program)
        return self._extents[key]
