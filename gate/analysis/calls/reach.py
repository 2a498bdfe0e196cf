"""How far a function's analysis follows its calls.

The limits depend on the code alone, so the engine can tell from a changed function which
callers might enter it, without analysing them.
"""

from collections.abc import Sequence

from gate.ir.nodes import BYTES, Function, Signature

MAX_DEPTH = 6
MAX_WEIGHT = 1800
STATE_WEIGHT = 400
SMALL_STRUCT = 64  # bytes


def handles_bytes(signature: Signature) -> bool:
    """Whether it takes or returns a pointer to raw memory or text."""
    types = [param.type for param in signature.params]
    return any(t is not None and t.target in (*BYTES, "text") for t in (*types, signature.result))


def handles_state(signature: Signature) -> bool:
    """Whether it works on a large struct, and on no buffer. Most of a big program does."""
    types = [param.type for param in signature.params]
    large = any(t.target == "other" and not 0 < t.target_size <= SMALL_STRUCT for t in types)
    return large and not handles_bytes(signature)


def may_follow(chain: Sequence[tuple[Function, int]]) -> bool:
    """Whether some caller may enter these functions, each called by the one before.

    Each comes with its weight. If a chain may be followed, so may each of its tails. A function
    that handles state is entered from another file only in the analysis of `main`.
    """
    used = sum(
        weight / (STATE_WEIGHT if handles_state(function.signature) else MAX_WEIGHT)
        for function, weight in chain
    )
    return len(chain) <= MAX_DEPTH and used <= 1
