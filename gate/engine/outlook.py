"""Compares what callers see of a function in the base and in the head."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis import sizes
from gate.analysis.extents.inference import extents_of
from gate.engine.climb import Outlook
from gate.ir.nodes import Function
from gate.program.cache import fingerprint
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key


class Seen(NamedTuple):
    """What callers see of a function in one revision, as digests."""

    traits: str
    weight: int  # its class
    cases: tuple[str | None, ...]  # for each configuration
    needs: tuple[str | None, ...]
    needs_data: bool
    forwards: frozenset[str]


def seen(code: Codebase, key: Key, with_traits: bool, with_summaries: bool) -> Seen | None:
    bodies = code.linker.variants(key)
    if not bodies:
        return None
    summaries = [code.summary_of(body) for body in bodies] if with_summaries else []
    return Seen(
        traits=fingerprint(_traits(code, bodies[0])) if with_traits else "",
        weight=sizes.weight_class(code.linker.weight(bodies[0])),
        cases=tuple(summary and summary.cases_digest for summary in summaries),
        needs=tuple(summary and summary.needs_digest for summary in summaries),
        needs_data=any(summary and summary.needs_data for summary in summaries),
        forwards=frozenset(name for summary in summaries if summary for name in summary.forwards),
    )


def outlook(before: Seen | None, after: Seen | None) -> Outlook:
    if before is None or after is None:  # its callers are picked, as the name means something else
        return Outlook()
    return Outlook(
        traits=before.traits != after.traits,
        weight=before.weight != after.weight,
        cases=before.cases != after.cases,
        needs=before.needs != after.needs,
        needs_data=after.needs_data,
        forwards=after.forwards,
        is_near=(before.cases[:1], before.needs[:1]) == (after.cases[:1], after.needs[:1]),
    )


def _traits(code: Codebase, body: Body) -> tuple[object, ...]:
    asked = body.name, body.unit, body.configuration
    return (
        code.never_returns(*asked),
        code.may_stop(*asked),
        code.frees(*asked),
        _gives_a_pointer(code, body) and code.gives_null(*asked),
        code.effects(*asked),
        _extents(code, body),
    )


def _gives_a_pointer(code: Codebase, body: Body) -> bool:
    function = code.linker.lower(body)
    result = function.signature.result if isinstance(function, Function) else None
    return result is not None and result.kind == "pointer"


def _extents(code: Codebase, body: Body) -> list[tuple[object, ...]]:
    """Those of its parameters, which a caller sets against the arrays that it passes."""
    function = code.linker.lower(body)
    if not isinstance(function, Function):
        return []
    found = extents_of(function, code.view(body))
    return [
        (
            e.pointer[:3],
            e.bound[:3],
            e.sizing.name,
            e.unit,
            e.grounds.name,
            e.is_read,
            e.is_accessed,
        )
        for e in found.of_parameters
    ]
