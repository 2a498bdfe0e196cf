"""Calls to code that is not analysed."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

from gate.analysis.library import printf
from gate.analysis.memory import havoc, inputs
from gate.analysis.memory.state import State
from gate.analysis.run.answers import Answers
from gate.analysis.run.decisions import DOUBT
from gate.analysis.run.stack import CallStack
from gate.analysis.semantics import conditions, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Ptr, Sizing, Storage, Value
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, Lin, Origin, Role, sources
from gate.domains.path import Kind
from gate.ir import nodes as ir

# A call that is not followed says nothing of itself, so its name is the only hint.
_MAY_EXIT = re.compile(
    r"(?i)die|fatal|abort|panic|exit|quit|usage|throw|raise|bail|err|fail|assert"
)
_MAY_CHECK = re.compile(r"(?i)check|valid|verify|assert|require|ensure|expect|sanit")


class Callee(NamedTuple):
    """What a call says of its target, without the body."""

    name: str  # empty where a pointer's target is not known
    site: ir.Call
    signature: ir.Signature | None
    printed: list[int] | None  # if it looks like printf, the arguments that `%s` takes whole
    unit: str
    weight: int | None  # of its body, if the program has one

    @classmethod
    def at(
        cls,
        stack: CallStack,
        answers: Answers,
        name: str,
        unit: str,
        site: ir.Call,
        args: list[Value],
    ) -> Callee:
        signature = stack.frame.function.callees.get(name)
        weight = answers.program.weight(name, unit) if name else None
        return cls(name, site, signature, _printed_strings(name, args, signature), unit, weight)

    @property
    def is_foreign(self) -> bool:
        return bool(self.name) and self.weight is None


def call(state: State, callee: Callee, args: list[Value]) -> Value | None:
    """It may write all that it can reach, and its result may test all that it was given."""
    (name, site, signature, printed, *_) = callee
    seen = tuple([symbol for arg in args for symbol in conditions.described_by(state, arg)])
    params = signature.params if signature else ()
    for index, (arg, expr) in enumerate(zip(args, site.args, strict=True)):
        kind = params[index].type if index < len(params) else expr.type
        read_only = kind.target_const or (printed is not None and index >= len(params))
        havoc.hand_over(state, arg, writable=not read_only)
    havoc.run_unknown_code(state, library=callee.is_foreign)
    if _MAY_CHECK.search(name):
        state.lost = state.lost.union(sources(seen))
    if site.dest is None:
        if _MAY_EXIT.search(name) or not name:
            state.facts.record(Kind.DOUBT, state.mark(DOUBT), state.stack.place)
        return None
    kind = site.dest.type

    def make() -> Value:
        result = inputs.arbitrary(state.fresh, kind, Origin.UNKNOWN)
        symbol = (result if isinstance(result, Lin) else result.valid).symbols[0]
        symbol.deps = seen
        if symbol.role == Role.NONE:
            symbol.role = Role.OPAQUE
        return result

    return state.fresh.once(("result", seen), make)


def _printed_strings(
    name: str, args: list[Value], signature: ir.Signature | None
) -> list[int] | None:
    fixed = len(signature.params) if signature and signature.variadic else 0
    last = args[fixed - 1] if 0 < fixed <= len(args) and "scan" not in name.lower() else None
    if not isinstance(last, Ptr) or last.obj is None or last.obj.kind != Storage.LITERAL:
        return None
    kinds = printf.argument_kinds(last.obj.initial.segments[0].text or ())
    pointers = [isinstance(arg, Ptr) for arg in args[fixed:]]
    if not kinds or [kind != "number" for kind in kinds] != pointers:
        return None
    return [fixed + index for index, kind in enumerate(kinds) if kind == "string"]


def check_strings(state: State, callee: Callee, args: list[Value]) -> None:
    """A logging wrapper reads its strings, even if only at some level of logging."""
    written = state.stack.written().operands
    raw = _without_length(state, callee, args) if callee.is_foreign else []
    for index in callee.printed or raw:
        text = args[index]
        if (
            isinstance(text, Ptr)
            and text.obj
            and text.obj.sizing == Sizing.EXACT
            and not text.obj.constant
        ):
            with suppress(Infeasible):
                use = Use(written[index] if index < len(written) else "", callee.name)
                strings.measure(state.copy(), text._replace(valid=ONE), 1, use)


def _without_length(state: State, callee: Callee, args: list[Value]) -> list[int]:
    """Raw input that is given as text, with nothing that could be its length or end."""
    if any(isinstance(a, Lin) and (a.terms or a.const > 0) for a in args):
        return []
    objects = [arg.obj for arg in args if isinstance(arg, Ptr)]
    if callee.signature and callee.signature.params:
        kinds = [param.type for param in callee.signature.params]
    else:  # its header is missing
        kinds = [arg.type._replace(target_const=len(args) == 1) for arg in callee.site.args]
    return [
        index
        for index, (kind, arg) in enumerate(zip(kinds, args, strict=False))
        if kind.target == "char"
        and kind.target_const
        and isinstance(arg, Ptr)
        and arg.obj
        and objects.count(arg.obj) == 1
        and any(havoc.is_raw(s) and s.lo == arg.offset for s in state.content(arg.obj).segments)
    ]
