"""Makes the symbols and fills of one analysis."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from gate.analysis.places import Place
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Fill
from gate.domains.linear import Lin, Origin, Role, Symbols, of

T = TypeVar("T")


class Fresh:
    def __init__(self, stack: CallStack, is_trial: bool) -> None:
        self._stack, self.is_trial = stack, is_trial
        self.symbols = Symbols()
        self.shared: dict[Hashable, Any] = {}  # by the states at the current instruction

    @property
    def place(self) -> Place:
        """Where what is made now comes from."""
        return self._stack.place

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """One result for all the states at this instruction, so that they merge cheaply."""
        if key not in self.shared:
            self.shared[key] = make()
        return self.shared[key]  # type: ignore[no-any-return]

    def unknown(
        self, lo: int, hi: int, origin: Origin, name: str = "", role: Role = Role.NONE
    ) -> Lin:
        symbol = self.symbols.fresh(lo, hi, origin, name, role)
        symbol.place = self._stack.place
        return of(symbol)

    def fill(self, origin: Origin, bare: bool = False) -> Fill:
        return Fill(origin, self.symbols.now(), bare)
