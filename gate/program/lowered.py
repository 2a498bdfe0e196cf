"""The IR of functions, kept by their text and by the declarations that they use.

So an edit to one function, or to a header, leaves the IR of the others good. It serves the base
and the head, each configuration, and each unit that includes an inline function.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from gate.frontend.questions import Question
from gate.frontend.unit import Unit, placed
from gate.ir.nodes import Function
from gate.program.cache import Cache, fingerprint
from gate.program.codec import Codec

_VERSIONS_KEPT = 4  # of the questions that one text has asked
_RECENT_KEPT = 3000

_CODEC = Codec()


class Address(NamedTuple):
    """Where a function's IR is kept, and the line that it has in one unit."""

    key: str
    line: int


class Lowered:
    def __init__(self, store: Cache) -> None:
        self._store = store
        self._recent: dict[str, Any] = {}

    def at(self, address: Address, unit: str, configuration: tuple[str, ...]) -> Function | None:
        """None if the cache has let it go."""
        if (kept := self._get(address.key)) is None:
            return None
        function, line = kept
        return placed(function, unit, configuration, address.line - line)

    def of(self, unit: Unit, name: str) -> tuple[Function, Address]:
        """Raises LoweringError."""
        text, line = unit.written(name)
        versions: tuple[tuple[Question, ...], ...] = self._get(text) or ()
        for questions in versions:
            address = Address(fingerprint(text, unit.answers(questions)), line)
            if function := self.at(address, unit.path, unit.configuration):
                return function, address
        function, questions = unit.function(name), unit.questions(name)
        address = Address(fingerprint(text, unit.answers(questions)), line)
        self._put(address.key, (function, line))
        if questions not in versions:
            self._put(text, (questions, *versions)[:_VERSIONS_KEPT])
        return function, address

    def _get(self, key: str) -> Any:
        if key not in self._recent and (stored := self._store.get(key)) is not None:
            self._hold(key, _CODEC.decode(stored))
        return self._recent.get(key)

    def _put(self, key: str, value: object) -> None:
        self._hold(key, value)
        if self._store.enabled:
            with suppress(RecursionError):
                self._store.put(key, _CODEC.encode(value))

    def _hold(self, key: str, value: object) -> None:
        if len(self._recent) >= _RECENT_KEPT:
            del self._recent[next(iter(self._recent))]
        self._recent[key] = value
