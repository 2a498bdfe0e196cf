"""Compares what callers see of a function in the base and in the head."""

from __future__ import annotations

from gate.analysis import limits, sizes
from gate.engine.climb import Outlook
from gate.ir.nodes import Function
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key


def has_summary(code: Codebase, key: Key) -> bool:
    """Whether any caller would ask for it."""
    for body in code.linker.variants(key)[:1]:
        function = code.linker.lower(body)
        if isinstance(function, Function) and key.name != "main":
            return sizes.has_summary(function.signature) or bool(
                code.frees(key.name, body.unit, ())
            )
    return False


def outlook(base: Codebase, head: Codebase, key: Key, is_edited: bool) -> Outlook:
    """Only an edited function, or one whose callee's traits differ, can have other traits."""
    bodies = [code.linker.variants(key) for code in (base, head)]
    if not all(bodies):  # its callers are picked because the name means something else
        return Outlook()
    traits = is_edited and _traits(base, bodies[0][0]) != _traits(head, bodies[1][0])
    if not has_summary(head, key):
        return Outlook(traits)
    before, after = (
        [code.summary_of(b) for b in own] for code, own in zip((base, head), bodies, strict=True)
    )
    return Outlook(
        traits=traits,
        cases=[s and s.cases_digest for s in before] != [s and s.cases_digest for s in after],
        needs=[s and s.needs_digest for s in before] != [s and s.needs_digest for s in after],
        needs_data=any(summary and summary.needs_data for summary in after),
        forwards=frozenset(name for summary in after if summary for name in summary.forwards),
    )


def _traits(code: Codebase, body: Body) -> tuple[object, ...]:
    asked, weight = (body.name, body.unit, body.configuration), code.linker.weight(body)
    return (
        [weight <= limit for limit in limits.WEIGHTS],
        code.never_returns(*asked),
        code.may_stop(*asked),
        code.frees(*asked),
        code.effects(*asked),
    )
