"""Which bodies a call may run in its caller's state. All other calls use a summary, or effects.

This depends on the code alone, so a check can tell from a changed function which callers may
notice more of it than its summary says.
"""

from __future__ import annotations

from gate.analysis import limits
from gate.ir.nodes import BYTES, Call, Const, Signature, String, Type, uncast


def is_small(weight: int) -> bool:
    return weight <= limits.SMALL_WEIGHT


def weight_class(weight: int) -> int:
    """The same for weights that no caller can tell apart."""
    return sum(weight > limit for limit in limits.WEIGHTS)


def depth_of(weight: int) -> int:
    """How much of `BODIES_DEEP` a small body takes up while it is run."""
    return 1 if weight <= limits.TINY_WEIGHT else 2


def is_buffer(kind: Type) -> bool:
    return kind.target in (*BYTES, "text")


def is_large_struct(kind: Type) -> bool:
    return kind.target == "other" and not 0 < kind.target_size <= limits.SMALL_STRUCT


def works_on_state(signature: Signature) -> bool:
    """It takes a large struct, and no buffer. Most of a big program does.

    Only its own unit and `main` run such a body, unless it frees what it is given.
    """
    kinds = [param.type for param in signature.params]
    result = [signature.result] if signature.result else []
    return any(map(is_large_struct, kinds)) and not any(map(is_buffer, kinds + result))


def is_only_for_main(signature: Signature, weight: int) -> bool:
    """Elsewhere too little is known of the program's state for such a body to tell more."""
    return works_on_state(signature) and weight > limits.TINY_WEIGHT


def is_run_for_needs(signature: Signature) -> bool:
    """Whether it is run at the end of a chain of forwarded calls. Structs go everywhere."""
    kinds = [param.type for param in signature.params]
    return any(map(is_buffer, kinds)) or all(kind.target != "other" for kind in kinds)


def is_plain_log(signature: Signature | None, call: Call) -> bool:
    """It has a literal format, and no buffer goes in or out. No summary is used in such a call.

    A summary says nothing of variable arguments, and a logger is called from everywhere.
    """
    if signature is None or not signature.variadic or len(call.args) < len(signature.params):
        return False
    fixed = [uncast(arg) for arg in call.args[: len(signature.params)]]
    if not fixed or not isinstance(fixed[-1], String):
        return False
    given = [arg.type for arg in fixed if not isinstance(arg, String | Const)]
    return not any(map(is_buffer, [*given, *filter(None, [signature.result])]))


def takes_data(signature: Signature) -> bool:
    """Only such a function forwards any to its callees."""
    return not all(is_large_struct(param.type) for param in signature.params)


def has_summary(signature: Signature) -> bool:
    """Whether data can go into it or come out. A function that frees has one regardless."""
    result = signature.result
    gives = result is not None and (result.kind == "int" or is_buffer(result))
    return gives or takes_data(signature)
