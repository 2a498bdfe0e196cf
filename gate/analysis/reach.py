"""How far a function's analysis follows its calls.

The limits depend on the code alone, so the engine can tell from a changed function which
callers might enter it, without analysing them.
"""

from collections.abc import Sequence

from gate.ir.nodes import Function

MAX_DEPTH = 6
PLAIN_WEIGHT = 300
BUFFER_WEIGHT = 1800
_BYTES = ("char", "byte", "wide", "void", "text")


def handles_bytes(function: Function) -> bool:
    """Whether it takes or returns a pointer to raw memory or text."""
    signature = function.signature
    types = [param.type for param in signature.params]
    return any(t is not None and t.target in _BYTES for t in (*types, signature.result))


def may_follow(chain: Sequence[tuple[Function, int]]) -> bool:
    """Whether some caller may enter these functions, each called by the one before.

    Each comes with its weight. If a chain may be followed, so may each of its tails.
    """
    used = sum(
        weight / (BUFFER_WEIGHT if handles_bytes(function) else PLAIN_WEIGHT)
        for function, weight in chain
    )
    return len(chain) <= MAX_DEPTH and used <= 1
