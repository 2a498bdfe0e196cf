"""Runs the analysis, or reuses a result whose every question still has the same answer."""

from __future__ import annotations

from functools import lru_cache

from gate.analysis.interface import Result
from gate.errors import GateError
from gate.ir.nodes import Function
from gate.program.cache import Cache, fingerprint
from gate.program.codebase import Codebase, Query, View, function_stamp
from gate.program.linker import Body
from gate.program.units import CODEC, crash_reason

Version = tuple[tuple[tuple[Query, str], ...], Result]  # the answers that gave a result

_VERSIONS_KEPT = 4
_RESULTS_KEPT = 5000


class Results:
    def __init__(self, code: Codebase, store: Cache) -> None:
        self._code, self._store = code, store
        self.of = lru_cache(_RESULTS_KEPT)(self._of)

    def _of(self, body: Body) -> Result:
        function, view = self._code.linker.lower(body), self._code.view(body)
        if isinstance(function, str):
            return _skipped(function)
        try:
            if self._store.enabled:
                return self._through_cache(function, view)
            return _analyse(function, view)
        except (GateError, OSError, MemoryError):
            raise
        except Exception as error:
            return _skipped(crash_reason(error))

    def _through_cache(self, function: Function, view: View) -> Result:
        key = fingerprint("result", function_stamp(function), function.configuration)
        stored = self._store.get(key)
        versions: tuple[Version, ...] = CODEC.decode(stored) if stored else ()
        for answers, result in versions:
            if all(view.stamp(query) == stamp for query, stamp in answers):
                return result
        result = _analyse(function, view)
        answers = tuple((query, view.stamp(query)) for query in view.asked)
        self._store.put(key, CODEC.encode(((answers, result), *versions)[:_VERSIONS_KEPT]))
        return result


def _analyse(function: Function, view: View) -> Result:
    from gate.analysis import run  # a warm run never needs it

    return run.analyse(function, view)


def _skipped(reason: str) -> Result:
    return Result((), (), (), 0, 0, reason)
