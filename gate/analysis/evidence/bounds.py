"""What keeps each access inside its buffer, for a check to compare with the revision before.

if (n > 16) return; memcpy(to, s, n);     the size of `to` is not known, but `n` has a bound
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from gate.analysis import limits
from gate.analysis.evidence.dependencies import Dependencies
from gate.analysis.interface import Bounds, Guarded
from gate.analysis.places import Place
from gate.analysis.run.obligation import Fault, Key, Obligation, Proved, Rule
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Sizing
from gate.domains.linear import Lin, unwrapped
from gate.domains.path import Kind

_RULES = (Rule.OUT_OF_BOUNDS_READ, Rule.OUT_OF_BOUNDS_WRITE, Rule.UNTERMINATED_STRING)


def bounds_of(
    checks: Mapping[Key, Sequence[Obligation | Proved]], stack: CallStack
) -> Iterator[Bounds]:
    for (rule, calls, place), entries in checks.items():
        if rule in _RULES:
            failures = [entry for entry in entries if isinstance(entry, Obligation)]
            faults = sorted({fault.name for failure in failures for fault in _faults(failure)})
            is_near = len(calls) < 2  # a function's own tests seldom reach further
            guards = _shared_guards(failures[: limits.RANKED_PATHS], stack) if is_near else ()
            code = " ".join(stack.written(at).code for at in (*calls[:1], place))
            subject = " ".join(_subject(stack, at) for at in (*calls[:1], place))
            buffer = "".join(stack.written((*calls, place)[0]).operands[:1]) or code
            yield Bounds(
                rule.value, calls, place, code, subject, buffer, tuple(faults), guards,
                _room(failures),
            )  # fmt: skip


def _room(failures: Sequence[Obligation]) -> tuple[tuple[int, ...], int] | None:
    sizes = {
        (_factors(size := unwrapped(failure.room)), size.const)
        for failure in failures
        if failure.room is not None and failure.pointer and failure.pointer.obj
        if failure.pointer.window or failure.pointer.obj.sizing in (Sizing.EXACT, Sizing.ASKED)
    }
    return sizes.pop() if len(sizes) == 1 else None


def _factors(value: Lin) -> tuple[int, ...]:
    return tuple(sorted(factor for _, factor in value.terms))


def _subject(stack: CallStack, place: Place) -> str:
    """The function and the buffer, which stay the same when a size or an index is edited."""
    site = stack.written(place)
    is_call = site.code.endswith(")") and site.code[0].isidentifier()
    return site.code.partition("(")[0] * is_call + "".join(site.operands[:1] or [site.code])


def _faults(failure: Obligation) -> list[Fault]:
    """An access within an extent is not proved, yet it is inside all that is known."""
    if failure.fault != Fault.UNSIZED:
        return [failure.fault]
    has_extent = failure.content is not None and failure.content.size is not None
    if has_extent:
        return [Fault.UNSIZED]
    is_ahead = failure.pointer is None or failure.facts.proves(failure.pointer.offset)
    return [Fault.UNSIZED, Fault.ABOVE, *[Fault.BELOW] * (not is_ahead)]


def _shared_guards(failures: Sequence[Obligation], stack: CallStack) -> tuple[Guarded, ...]:
    shared = list(_guards(failures[0], stack)) if failures else []
    for failure in failures[1:]:
        own = set(_guards(failure, stack)) if shared else set()
        shared = [guard for guard in shared if guard in own]
    return tuple(shared)


def _guards(failure: Obligation, stack: CallStack) -> Iterator[Guarded]:
    """The tests that hold back its offset or its size."""
    fact = failure.fact
    if failure.fault == Fault.UNSIZED and failure.pointer:
        fact = -failure.pointer.offset - failure.amount
    for step in Dependencies(failure, fact).guards if fact.terms else ():
        is_known = (step.place.unit, step.place.function) in stack.functions
        if step.kind == Kind.GUARD and is_known:
            test = unwrapped(step.value)
            yield Guarded(stack.written(step.place).code, _factors(test), test.const)
