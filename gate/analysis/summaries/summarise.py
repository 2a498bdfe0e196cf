"""A summary from a finished run, with digests that survive a rewording."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence

from gate.analysis import limits, sizes
from gate.analysis.control.flow import Loop, plan_of
from gate.analysis.inferred import Summary
from gate.analysis.memory.state import State
from gate.analysis.places import Place
from gate.analysis.summaries.cases import cases
from gate.analysis.summaries.inputs import Inputs
from gate.analysis.summaries.needs import Lifter
from gate.contracts import syntax as c
from gate.domains.dominators import Dominators

_WORDING = frozenset({"label", "subject", "calls", "site"})


def summarise(first: State, returned: Sequence[State]) -> Summary | None:
    """None for a function that takes too long for a caller to wait for."""
    if is_too_long(first):
        return None
    root = first.stack.root
    first.stack.frame.deadline = first.budget.steps + limits.FUNCTION_STEPS
    inputs, dominators = Inputs(first.stack, for_needs=False), Dominators()
    lifter = Lifter(first.journal, first.stack, dominators)
    needs = lifter.needs()
    own = cases([state.copy() for state in returned], inputs, dominators)
    result = c.CType("other", None)
    contract = c.Contract(root.name, (), True, result, (), own, (), "summary", "", 0, "")
    about_data = [need for need in needs if need.is_about_data]
    return Summary(needs, contract, lifter.is_complete, _digest(about_data), _digest([needs, own]))


def is_too_long(first: State) -> bool:
    """One that is long and has a loop is not even tried."""
    root = first.stack.root
    if first.budget.steps > limits.SUMMARY_STEPS:
        return True
    order = plan_of(first.answers, root).order if len(root.sites) > limits.SUMMARY_SITES else ()
    return any(isinstance(element, Loop) for element in order)


def forwarded(first: State) -> tuple[tuple[tuple[Place, ...], str], ...]:
    """The calls that were not followed, and that its summary leaves to its callers."""
    journal, stack = first.journal, first.stack
    if not journal.unfollowed or not sizes.has_summary(stack.root.signature):
        return ()
    return tuple(dict.fromkeys(Lifter(journal, stack, Dominators()).forwarded()))


def _digest(nodes: Sequence[object]) -> str:
    text = ascii(sorted(map(ascii, map(_unworded, nodes))))
    return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()


def _unworded(node: object) -> object:
    if not isinstance(node, tuple):
        return node
    fields = getattr(node, "_fields", None)
    if fields is None:
        return [_unworded(item) for item in node]
    parts = [
        bool(item) if field == "place" else _unworded(item)
        for field, item in zip(fields, node, strict=True)
        if field not in _WORDING and (field, type(node).__name__) != ("name", "Reg")
    ]
    return type(node).__name__, parts
