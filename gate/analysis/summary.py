"""A digest of what a function asks of its callers and gives them.

Callers run the body and never read this. It only tells a check that a change stays inside.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence

from gate.analysis.case import Case
from gate.analysis.interface import Summary
from gate.analysis.outcomes import outcome
from gate.analysis.state import Run, State
from gate.analysis.values import Ptr

_UNNAMED = re.compile(r"\bt\d+\b")


def summary(run: Run, returned: Sequence[State], left: Iterable[Case]) -> Summary:
    """`left` are the failures that callers decide."""
    parts = {*map(_obligation, left), *_uses(run)}
    parts.update(["; ".join([*outcome(state), *_pointers(run, state)]) for state in returned])
    text = "\n".join(sorted({_renumbered(part) for part in parts}))
    functions = {obj.name for obj in run.objects.values() if obj.kind == "function"}
    named = functions.intersection(re.findall(r"\w+", text)) if functions else functions
    return Summary(
        digest=hashlib.blake2b(ascii(text).encode(), digest_size=12).hexdigest(),
        passes_on=tuple(sorted(named.union([name for _, name in run.unfollowed]))),
    )


def _obligation(case: Case) -> str:
    demand, facts = case.demand, case.facts
    guards = [(guard.kind, guard.value) for guard in case.cone.guards]
    amounts = [demand.fact, demand.amount, *([demand.pointer.offset] if demand.pointer else [])]
    ranges = [(facts.minimum(amount), facts.maximum(amount)) for amount in amounts]
    return repr((demand.rule, demand.fault, demand.pointer, amounts, ranges, guards))


def _uses(run: Run) -> Iterator[str]:
    """What is trusted here, and checked where a caller knows more."""
    for obj, actor in run.trusted:
        yield f"{actor} uses {obj!r}"
    for calls, name in run.unfollowed:
        yield f"calls {name}: {run.written(calls[-1]).code}"


def _pointers(run: Run, state: State) -> Iterator[str]:
    for value in (*run.frames[0].arguments, state.registers.get("return")):
        if isinstance(value, Ptr):
            yield f"{state.facts.interval(value.valid)} {value.obj and value.obj.targets}"


def _renumbered(text: str) -> str:
    """An unnamed symbol's number depends on all the code before it."""
    numbers: dict[str, str] = {}
    return _UNNAMED.sub(lambda found: numbers.setdefault(found[0], f"#{len(numbers)}"), text)
