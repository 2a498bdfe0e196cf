"""Runs the analysis, or reuses a result whose every question still has the same answer."""

from __future__ import annotations

from functools import lru_cache

from gate.analysis.interface import Result
from gate.ir.nodes import Function
from gate.program.cache import Cache, fingerprint
from gate.program.codebase import Codebase, Query, View, function_stamp
from gate.program.linker import Body
from gate.program.units import CODEC, FATAL, crash_reason

Version = tuple[tuple[tuple[Query, str], ...], Result]  # the answers that gave a result

_VERSIONS_KEPT = 4
_RESULTS_KEPT = 2000


class Known:
    """Results by function, for the revisions of a run to share even when there is no cache."""

    def __init__(self, store: Cache) -> None:
        self._store = store
        self._recent: dict[str, tuple[Version, ...]] = {}

    def versions(self, key: str) -> tuple[Version, ...]:
        if key in self._recent:
            return self._recent[key]
        stored = self._store.get(key)
        return CODEC.decode(stored) if stored else ()

    def keep(self, key: str, versions: tuple[Version, ...]) -> None:
        if len(self._recent) >= _RESULTS_KEPT:
            del self._recent[next(iter(self._recent))]
        self._recent[key] = versions[:_VERSIONS_KEPT]
        if self._store.enabled:
            self._store.put(key, CODEC.encode(self._recent[key]))


class Results:
    def __init__(self, code: Codebase, known: Known) -> None:
        self._code, self._known = code, known
        self.of = lru_cache(_RESULTS_KEPT)(self._of)

    def _of(self, body: Body) -> Result:
        function = self._code.linker.lower(body)
        if isinstance(function, str):
            return _skipped(function)
        try:
            return self._recall_or_analyse(function, self._code.view(body))
        except FATAL:
            raise
        except Exception as error:
            return _skipped(crash_reason(error))

    def _recall_or_analyse(self, function: Function, view: View) -> Result:
        key = fingerprint("result", function_stamp(function), function.configuration)
        versions = self._known.versions(key)
        for answers, result in versions:
            if all(view.stamp(query) == stamp for query, stamp in answers):
                return result
        result = _analyse(function, view)
        answers = tuple((query, view.stamp(query)) for query in view.asked)
        self._known.keep(key, ((answers, result), *versions))
        return result


def _analyse(function: Function, view: View) -> Result:
    from gate.analysis import function as analysis  # a warm run never needs it

    return analysis.analyse(function, view)


def _skipped(reason: str) -> Result:
    return Result((), (), (), 0, 0, skipped=reason)
