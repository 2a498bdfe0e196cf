"""Runs the analysis, or reuses a result whose every question still has the same answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache, partial
from typing import Any, TypeVar, cast

from gate.analysis.inferred import Summary
from gate.analysis.interface import Bounds, Result
from gate.engine.claims import Claims
from gate.ir.nodes import Function
from gate.program.cache import Cache, fingerprint
from gate.program.codebase import Codebase, Query, View, function_stamp
from gate.program.linker import Body, Key
from gate.program.units import CODEC, FATAL, crash_reason

T = TypeVar("T")
Version = tuple[tuple[tuple[Query, str], ...], Any]  # the answers that gave a result or a summary

_VERSIONS_KEPT = 4
_RESULTS_KEPT = 2000


class Known:
    """Results by function, for the revisions of a run to share even when there is no cache."""

    def __init__(self, store: Cache) -> None:
        self._store = store
        self._recent: dict[str, tuple[Version, ...]] = {}
        self.on_results, self.on_summaries = Claims(), Claims()  # taken in this order

    @contextmanager
    def shared(self) -> Iterator[None]:
        """Among the processes that are forked meanwhile."""
        with ExitStack() as exits:
            for claims in (self.on_results, self.on_summaries) if self._store.enabled else ():
                exits.enter_context(claims.shared())
            yield

    def claim(self, claims: Claims, key: str) -> None:
        """Another worker may be making it, or have done so since this one last looked."""
        if claims.are_shared:
            claims.take(key)
            stored = self._stored(key)
            self._recent[key] = (*stored, *[v for v in self.versions(key) if v not in stored])

    def publish(self, claims: Claims) -> None:
        if claims.are_shared:
            self._store.flush()
            claims.drop()

    def add(self, key: str, version: Version) -> None:
        if version not in (older := self.versions(key)):
            self._keep(key, (version, *older))

    def versions(self, key: str) -> tuple[Version, ...]:
        return self._recent[key] if key in self._recent else self._stored(key)

    def _stored(self, key: str) -> tuple[Version, ...]:
        stored = self._store.get(key)
        return CODEC.decode(stored) if stored else ()

    def _keep(self, key: str, versions: tuple[Version, ...]) -> None:
        if len(self._recent) >= _RESULTS_KEPT:
            del self._recent[next(iter(self._recent))]
        self._recent[key] = versions[:_VERSIONS_KEPT]
        if self._store.enabled:
            self._store.put(key, CODEC.encode(self._recent[key]))


class Results:
    def __init__(self, code: Codebase, known: Known) -> None:
        self._code, self._known = code, known
        self.of = lru_cache(_RESULTS_KEPT)(self._of)
        self._summaries = lru_cache(_RESULTS_KEPT)(self._summary)
        self.wanted: set[Key] = set()  # whose summary will be asked for, so one run may give both

    def _of(self, body: Body) -> Result:
        function = self._code.linker.lower(body)
        if isinstance(function, str):
            return _skipped(function)
        view = self._code.view(body)

        def analyse() -> Result:
            from gate.analysis import function as analysis  # a warm run never needs it

            return analysis.analyse(function, view, self._on_summary(body, function, view))

        self._known.claim(self._known.on_results, _key("result", function))
        try:
            return self._recall("result", function, view, analyse)
        except FATAL:
            raise
        except Exception as error:
            return _skipped(crash_reason(error))
        finally:
            self._known.on_summaries.drop()
            self._known.publish(self._known.on_results)

    def bounds(self, body: Body) -> tuple[Bounds, ...]:
        """Of a function whose findings may never be asked for."""
        function = self._code.linker.lower(body)
        if isinstance(function, str):
            return ()
        view = self._code.view(body)

        def prove() -> tuple[Bounds, ...]:
            from gate.analysis import function as analysis

            return analysis.bounds_in(function, view, self._on_summary(body, function, view))

        try:
            for result in self._still_good("result", function, view):
                return cast(Result, result).bounds
            return self._recall("bounds", function, view, prove)
        except FATAL:
            raise
        except Exception:  # as for a function that is skipped
            return ()
        finally:
            self._known.on_summaries.drop()

    def _on_summary(
        self, body: Body, function: Function, view: View
    ) -> Callable[[Summary | None], None] | None:
        """The run gives the summary too, unless it asks for one. That ends its claim."""
        if body.key not in self.wanted:
            return None
        self._known.claim(self._known.on_summaries, _key("summary", function))
        return partial(self._keep_summary, function, view)

    def _keep_summary(self, function: Function, view: View, summary: Summary | None) -> None:
        self._keep("summary", function, view, summary)
        self._known.publish(self._known.on_summaries)

    def summary(self, body: Body) -> Summary | None:
        self._known.on_summaries.drop()
        return self._summaries(body)

    def _summary(self, body: Body) -> Summary | None:
        """A crash here skips the caller that asked, and is named there."""
        function = self._code.linker.lower(body)
        if isinstance(function, str):
            return None
        view = self._code.view(body)
        for known in self._still_good("summary", function, view):
            return cast(Summary | None, known)

        def summarise() -> Summary | None:
            from gate.analysis import function as analysis

            return analysis.summary_of(function, view)

        self._known.claim(self._known.on_summaries, _key("summary", function))
        try:
            return self._recall("summary", function, view, summarise)
        finally:
            self._known.publish(self._known.on_summaries)

    def _recall(self, kind: str, function: Function, view: View, make: Callable[[], T]) -> T:
        for known in self._still_good(kind, function, view):
            return cast(T, known)
        value = make()
        self._keep(kind, function, view, value)
        return value

    def _still_good(self, kind: str, function: Function, view: View) -> Iterator[object]:
        for answers, value in self._known.versions(_key(kind, function)):
            if all(view.stamp(query) == stamp for query, stamp in answers):
                yield value

    def _keep(self, kind: str, function: Function, view: View, value: object) -> None:
        answers = tuple((query, view.stamp(query)) for query in view.asked)
        self._known.add(_key(kind, function), (answers, value))


def _key(kind: str, function: Function) -> str:
    return fingerprint(kind, function_stamp(function), function.configuration)


def _skipped(reason: str) -> Result:
    return Result((), (), (), 0, 0, skipped=reason)
