"""Turns an alarm's places into lines and columns of the repository."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from gate.analysis.interface import Alarm, Remark
from gate.analysis.places import Place
from gate.findings.finding import Evidence, Finding, Gap, Level, Location, Step
from gate.frontend.locate import locate
from gate.frontend.text import decode
from gate.ir.nodes import Function, Site
from gate.program.codebase import Codebase
from gate.program.linker import Body

_TEXTS_KEPT = 16
_EVIDENCE: dict[Level, Evidence | None] = {"warning": "plausible", "note": None}


class Tracer:
    def __init__(self, code: Codebase) -> None:
        self._code = code
        self._text = lru_cache(_TEXTS_KEPT)(lambda path: decode(code.search.tree.read(path)))

    def finding(self, root: Body, alarm: Alarm, level: Level) -> Finding:
        found = self._locate(root, (*alarm.calls, alarm.access)[0])
        location, code = found or self._name_of(root)
        access = self._locate(root, alarm.access)
        steps = [
            Step(remark.role, at[0], remark.place.function, remark.message)
            for remark in _remarks(alarm)
            if (at := self._locate(root, remark.place))
        ]
        if access is None:  # in a system header
            steps.append(Step("access", location, root.name, ""))
        return Finding(
            rule=alarm.rule,
            level=level,
            message=alarm.message,
            function=root.name,
            location=location,
            code=code,
            access_code=access[1] if access else code,
            capacity=alarm.capacity,
            steps=tuple(steps),
            witness=alarm.witness,
            fix=alarm.fix,
            evidence=_EVIDENCE.get(level, alarm.evidence),
            buffer=alarm.buffer,
            is_array=alarm.is_array,
            gap=(alarm.gap or _left_to_callers(root)) if level == "note" else None,
            overflow=alarm.overflow if level != "note" else None,
        )

    def _name_of(self, root: Body) -> tuple[Location, str]:
        site = Site(root.path, self._code.linker.lines(root).start, root.name)
        return locate(site, self._text(root.path))

    def _locate(self, root: Body, place: Place) -> tuple[Location, str] | None:
        body = self._code.view(root).body(place.function, place.unit)
        function = self._code.linker.lower(body) if body else None
        if not isinstance(function, Function) or place.site >= len(function.sites):
            return None
        site = function.sites[place.site]
        if site.path not in self._code.search.tree.paths():
            return None
        return locate(site, self._text(site.path))


def _left_to_callers(root: Body) -> Gap:
    return Gap("caller-unknown", f"what the callers of {root.name} pass", "")


def _remarks(alarm: Alarm) -> Iterator[Remark]:
    """The analysis's own, with the calls and the access put in where it left them out."""
    told = {(remark.role, remark.place) for remark in alarm.remarks}
    chain = (*alarm.calls, alarm.access)
    calls = [
        Remark("call", call, f"calls {callee.function}")
        for call, callee in zip(alarm.calls, chain[1:], strict=True)
        if ("call", call) not in told
    ]
    depths = {place.function: depth for depth, place in reversed(list(enumerate(chain)))}
    for remark in alarm.remarks:
        while calls and depths[calls[0].place.function] < depths.get(remark.place.function, 0):
            yield calls.pop(0)
        yield remark
    yield from calls
    if ("access", alarm.access) not in told:
        yield Remark("access", alarm.access, "")
