"""What a call says of its target, without the body."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis.library import printf
from gate.analysis.memory.state import State
from gate.analysis.values import Ptr, Storage, Value
from gate.ir import nodes as ir

Prepared = tuple[State, list[Value]]  # a state at a call, and its arguments


class Uses(NamedTuple):
    """What the caller's code does around a call."""

    live: frozenset[str] = frozenset()  # the registers that it reads afterwards
    is_bound: bool = False  # the result reaches a size or an offset
    is_returned: bool = False
    ends_branch: bool = False  # nothing follows it in its branch, so it may be meant not to return
    is_repeated: bool = False  # the function has another call with the same text
    loads: frozenset[object] = frozenset()  # the variables and fields that the function reads


class Callee(NamedTuple):
    name: str  # empty where a pointer's target is not known
    unit: str
    site: ir.Call
    uses: Uses
    signature: ir.Signature | None
    printed: list[int] | None  # if it looks like printf, the arguments that `%s` takes whole
    weight: int | None  # of its body, if the program has one

    @classmethod
    def at(cls, first: Prepared, name: str, unit: str, site: ir.Call, uses: Uses) -> Callee:
        state, args = first
        signature = state.stack.frame.function.callees.get(name)
        weight = state.answers.program.weight(name, unit) if name else None
        if signature is None and weight is not None and not ir.function_named(site.target):
            body = state.answers.program.function(name, unit)
            signature = body.signature if body else None
        return cls(name, unit, site, uses, signature, _printed_strings(args, signature), weight)

    @property
    def is_foreign(self) -> bool:
        return bool(self.name) and self.weight is None


def _printed_strings(args: list[Value], signature: ir.Signature | None) -> list[int] | None:
    """A format that takes only strings, and is given arrays, may as well be one for scanf."""
    fixed = len(signature.params) if signature and signature.variadic else 0
    last = args[fixed - 1] if 0 < fixed <= len(args) else None
    if not isinstance(last, Ptr) or last.obj is None or last.obj.kind != Storage.LITERAL:
        return None
    if signature and any(a.name == "format" and "scanf" in a.args[0] for a in signature.attributes):
        return None
    kinds = printf.argument_kinds(last.obj.initial.segments[0].text or ())
    pointers = [isinstance(arg, Ptr) for arg in args[fixed:]]
    if not kinds or [kind != "number" for kind in kinds] != pointers:
        return None
    return [fixed + index for index, kind in enumerate(kinds) if kind == "string"]
