"""A digest of what a function asks of its callers and gives them.

Callers run the body and never read this. It only tells a check that a change stays inside.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence

from gate.analysis.describe import outcome
from gate.analysis.evidence.suspicion import Suspicion
from gate.analysis.interface import Summary
from gate.analysis.memory.state import State
from gate.analysis.values import Ptr, Storage

_UNNAMED = re.compile(r"\bt\d+\b")


def summary(first: State, returned: Sequence[State], left: Iterable[Suspicion]) -> Summary:
    """`left` are the failures that callers decide."""
    parts = {*map(_obligation, left), *_uses(first)}
    parts.update(["; ".join([*outcome(state), *_pointers(first, state)]) for state in returned])
    text = "\n".join(sorted({_renumbered(part) for part in parts}))
    functions = {obj.name for obj in first.answers.objects.values() if obj.kind == Storage.FUNCTION}
    named = functions.intersection(re.findall(r"\w+", text)) if functions else functions
    return Summary(
        digest=hashlib.blake2b(ascii(text).encode(), digest_size=12).hexdigest(),
        passes_on=tuple(sorted(named.union([name for _, name in first.journal.unfollowed]))),
    )


def _obligation(suspicion: Suspicion) -> str:
    obligation, facts = suspicion.obligation, suspicion.facts
    guards = [(guard.kind, guard.value) for guard in suspicion.depends.guards]
    amounts = [
        obligation.fact,
        obligation.amount,
        *([obligation.pointer.offset] if obligation.pointer else []),
    ]
    ranges = [(facts.minimum(amount), facts.maximum(amount)) for amount in amounts]
    return repr((obligation.rule, obligation.fault, obligation.pointer, amounts, ranges, guards))


def _uses(first: State) -> Iterator[str]:
    """What is trusted here, and checked where a caller knows more."""
    for obj, actor in first.journal.trusted:
        yield f"{actor} uses {obj!r}"
    for calls, name in first.journal.unfollowed:
        yield f"calls {name}: {first.stack.written(calls[-1]).code}"


def _pointers(first: State, state: State) -> Iterator[str]:
    for value in (*first.stack.frames[0].arguments, state.registers.get("return")):
        if isinstance(value, Ptr):
            yield f"{state.facts.interval(value.valid)} {value.obj and value.obj.targets}"


def _renumbered(text: str) -> str:
    """An unnamed symbol's number depends on all the code before it."""
    numbers: dict[str, str] = {}
    return _UNNAMED.sub(lambda found: numbers.setdefault(found[0], f"#{len(numbers)}"), text)
