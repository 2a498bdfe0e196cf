"""Why a check is neither proved nor shown to fail, and what would settle it.

    p[i] = 0;          `size-unknown`: nothing says how far `p` reaches
    b[lookup(k)] = 0;  `callee-unknown`: nothing says what `lookup` gives

The first cause that applies is given. `docs/analysis.md` lists them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from gate.analysis.evidence.messages import buffer_name, condition
from gate.analysis.evidence.suspicion import Suspicion
from gate.analysis.run.decisions import DOUBT
from gate.analysis.run.obligation import Fault
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Sizing, Storage
from gate.contracts.loader import libc_contract
from gate.domains.linear import Origin, Role, sources, unwrapped
from gate.domains.path import Kind
from gate.findings.finding import Gap

_OF_SIZES = (Fault.ABOVE, Fault.BELOW, Fault.UNSIZED)
_CALL = re.compile(r"([\w$]+) ?\(")
_LOST = Gap(
    "facts-lost",
    "a fact that was dropped where paths meet, or that is not linear",
    "test the condition just before this line",
)


def gap(suspicion: Suspicion, stack: CallStack) -> Gap:
    return next(_gaps(suspicion, stack), _LOST)


def _gaps(suspicion: Suspicion, stack: CallStack) -> Iterator[Gap]:
    obligation, symbols = suspicion.obligation, suspicion.depends.symbols
    if suspicion.is_echo:
        yield Gap("follows-another", "nothing; it follows from another finding", "mend that one")
    if obligation.fault in _OF_SIZES and suspicion.sizing != Sizing.EXACT:
        yield _size(suspicion, stack)
    if suspicion.path == DOUBT:
        yield _doubt(suspicion, stack)
    unknown = [s for s in sources(tuple(symbols), 2) if s.origin == Origin.UNKNOWN and s.place]
    for symbol in unknown:
        yield _unknown(stack.code_at(symbol.place))
    if obligation.origin == Origin.UNKNOWN:
        yield _unknown(buffer_name(obligation))
    if suspicion.depends.has(Role.COUNTER):
        cure = _requirement(suspicion)
        yield Gap("loop-invariant", "an invariant of the loop", cure and f"test {cure} in the loop")
    if Origin.TEXT <= suspicion.level <= Origin.PARAM:
        yield _from_callers(suspicion, stack)


def _size(suspicion: Suspicion, stack: CallStack) -> Gap:
    obj, name = suspicion.buffer, buffer_name(suspicion.obligation)
    what = f"the size of `{name}`" if name else "the size of the block"
    if obj is None or obj.is_untracked or obj.kind == Storage.MERGED:
        return Gap("facts-lost", f"{what}, which was lost in a loop or where paths meet", "")
    if obj.is_parameter:
        cure = f"give {stack.root.name} the contract `requires: valid_range({obj.name}, N);`"
    elif obj.loaded_at:
        cure = "write a contract for the function that sets it, or mark the field `counted_by(N)`"
    else:
        made_by = _CALL.match(stack.code_at(obj.place)) if obj.place else None
        is_named = made_by is not None and libc_contract(made_by[1]) is None
        whose = made_by[1] if made_by and is_named else "the function that makes it"
        cure = f"give {whose} a contract with `ensures: size(return) == N;`"
    return Gap("size-unknown", what, cure)


def _doubt(suspicion: Suspicion, stack: CallStack) -> Gap:
    places = (step.place for step in suspicion.depends.steps if step.kind == Kind.DOUBT)
    code = next((stack.code_at(place) for place in places if place), "")
    if code.partition("(")[0] in ("assert", "__assert_fail"):
        return Gap("assert-only", "a test that `NDEBUG` does not remove", "test it with an `if`")
    name = call[1] if (call := _CALL.match(code)) else "a call on the way"
    cure = "if it does not, declare it `_Noreturn` or give it the contract `ensures: false;`"
    return Gap("may-not-return", f"whether {name} returns", cure)


def _unknown(code: str) -> Gap:
    if call := _CALL.match(code):
        cure = f"write a contract for {call[1]}, with `ensures:`"
        return Gap("callee-unknown", f"what {call[1]} gives", cure)
    what = f"what `{code}` holds" if code else "what memory holds"
    cure = "write a contract for the function that is called before it, with `assigns:`"
    return Gap("callee-unknown", f"{what} after a call that was not followed", cure)


def _from_callers(suspicion: Suspicion, stack: CallStack) -> Gap:
    root, needed = stack.root, _requirement(suspicion)
    parameters = {param.name for param in root.signature.params}
    named = (re.sub(r"strlen\((.*)\)", r"\1", s.name) for s in unwrapped(suspicion.fact).symbols)
    is_of_parameters = bool(needed) and parameters.issuperset(named)
    cure = f"give {root.name} the contract `requires: {needed};`" if is_of_parameters else ""
    what = f"what the callers of {root.name} pass"
    return Gap("caller-unknown", what, cure or (needed and f"test {needed}"))


def _requirement(suspicion: Suspicion) -> str:
    is_ordered = suspicion.obligation.fault in (Fault.ABOVE, Fault.BELOW, Fault.OVERFLOW)
    return condition(unwrapped(suspicion.fact)) if is_ordered else ""
