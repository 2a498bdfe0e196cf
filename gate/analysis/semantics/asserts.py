"""An `assert` is a claim, and no guard: a build with `NDEBUG` goes on where it fails.

assert(strlen(argv[1]) < 8);     input breaks the claim, so what follows may be an error
assert(i < 8);                   callers may keep it, so what follows is only not proved
"""

from __future__ import annotations

from gate.analysis.memory.state import State
from gate.analysis.run.decisions import DOUBT
from gate.domains.linear import Origin, Role
from gate.domains.path import Kind, history


def go_past(state: State) -> list[State]:
    """A pointer from outside is trusted not to be NULL, and to assert that changes nothing.

    What drives a counter is not known until its loop has settled.
    """
    tests = (step for step in history(state.facts.path) if step.kind in (Kind.GUARD, Kind.NONZERO))
    symbols = next((step.value.symbols for step in tests), ())
    if symbols and all(symbol.role == Role.GIVEN for symbol in symbols):
        return []
    is_input = bool(symbols) and all(symbol.level <= Origin.INPUT for symbol in symbols)
    is_input = is_input and not any(s.role == Role.COUNTER and not s.origin for s in symbols)
    if not (is_input and state.lost.isdisjoint(symbols)):
        state.facts.record(Kind.DOUBT, state.mark(DOUBT), state.stack.place)
    return [state]
