"""Calls to code that is not analysed."""

from __future__ import annotations

from contextlib import suppress

from gate.analysis.calls.callee import Callee
from gate.analysis.memory import havoc, inputs
from gate.analysis.memory.state import State
from gate.analysis.run.decisions import DOUBT
from gate.analysis.run.obligation import Obligation
from gate.analysis.semantics import checks, conditions, strings
from gate.analysis.semantics.checks import Use
from gate.analysis.values import Ptr, Sizing, Value
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, Lin, Origin, Role, Sym, constant, sources
from gate.domains.path import Kind
from gate.ir import nodes as ir


def call(state: State, callee: Callee, args: list[Value]) -> Value | None:
    """It may write all that it can reach, and its result may test all that it was given."""
    seen, changed = seen_by(state, callee, args), writable(callee)
    for position, arg in enumerate(args):
        havoc.hand_over(state, arg, writable=position in changed)
    havoc.run_unknown_code(state)
    return result(state, callee, seen)


def seen_by(state: State, callee: Callee, args: list[Value]) -> tuple[Sym, ...]:
    """What its result may test. Nothing is validated by being printed."""
    if callee.printed is not None and callee.signature:
        args = args[: len(callee.signature.params)]
    return tuple({symbol: None for arg in args for symbol in conditions.described_by(state, arg)})


def writable(callee: Callee) -> list[int]:
    """The positions of the arguments that it may write through."""
    params = callee.signature.params if callee.signature else ()
    kinds = [param.type for param in params]
    if callee.printed is None:
        kinds += [arg.type for arg in callee.site.args[len(params) :]]
    return [position for position, kind in enumerate(kinds) if not kind.target_const]


def result(state: State, callee: Callee, seen: tuple[Sym, ...]) -> Value | None:
    """Code that is not known may end the program, unless its caller plainly goes on after it.

    So may a function of the program that can exit, and it may do so for what it was given.
    """
    is_known = callee.weight is not None
    if callee.site.dest is not None:
        return _perhaps_null(state, callee, value(state, callee, seen))
    ends_branch = callee.uses.ends_branch and (is_known or not _takes_a_local(callee))
    may_stop = (
        is_known
        and (ends_branch or (bool(seen) and callee.printed is None))
        and state.answers.program.may_stop(callee.name, callee.unit)
    )
    if may_stop and not ends_branch:
        state.lost = state.lost.union(sources(seen))
    if may_stop or (ends_branch and not is_known) or not callee.name:
        state.journal.has_stopped = True
        state.facts.record(Kind.DOUBT, state.mark(DOUBT), state.stack.place)
    return None


def _perhaps_null(state: State, callee: Callee, given: Value | None) -> Value | None:
    """A function of the program that has a `return NULL` is not trusted to give an object."""
    if isinstance(given, Ptr) and given.obj is not None and callee.weight is not None:
        given.obj.is_doubted = state.answers.program.gives_null(callee.name, callee.unit)
    return given


def _takes_a_local(callee: Callee) -> bool:
    """A library that is given a struct of the caller's to work on is meant to come back."""
    given = [
        ir.uncast(callee.site.args[at]) for at in writable(callee) if at < len(callee.site.args)
    ]
    return any(isinstance(arg, ir.Local) and arg.type.target == "other" for arg in given)


def value(state: State, callee: Callee, seen: tuple[Sym, ...]) -> Value | None:
    """A test of it is a lost test of what the callee has seen."""
    dest = callee.site.dest

    def make() -> Value:
        assert dest is not None
        made = inputs.arbitrary(state.fresh, dest.type, Origin.UNKNOWN)
        symbol = (made if isinstance(made, Lin) else made.valid).symbols[0]
        symbol.deps, symbol.is_result = seen, True
        if symbol.role == Role.NONE:
            symbol.role = Role.OPAQUE
        return made

    return None if dest is None else state.fresh.once(("result", seen), make)


def check_arrays(state: State, callee: Callee, args: list[Value]) -> None:
    """A prototype says how long an array is. Where there is a body, what it accesses decides.

    A shorter string will do for constant text.
    """
    attributes = callee.signature.attributes if callee.signature else ()
    written = state.stack.written().operands
    for at, length, strength in (each.args for each in attributes if each.name == "wants"):
        assert callee.signature is not None
        kind, array = callee.signature.params[int(at)].type, args[int(at) : int(at) + 1]
        is_text = kind.target_const and kind.target in ("char", "wide")
        if strength != "static" and (is_text or not callee.is_foreign):
            continue
        for value, name in zip(array, written[int(at) :], strict=False):
            if (
                isinstance(value, Ptr)
                and value.obj
                and (value.window or value.obj.sizing == Sizing.EXACT)
            ):
                size, use = constant(int(length) * kind.target_size), Use(name, callee.name)
                with suppress(Infeasible):
                    checks.access(
                        state.copy(), value._replace(valid=ONE), size, not kind.target_const, use
                    )


def check_strings(state: State, callee: Callee, args: list[Value]) -> None:
    """A logging wrapper reads its strings, even if only at some level of logging."""
    raw = _without_length(state, callee, args) if callee.is_foreign else []
    _measure_arrays(state, callee, args, callee.printed or raw)


def _measure_arrays(state: State, callee: Callee, args: list[Value], positions: list[int]) -> None:
    written = state.stack.written().operands
    for index in positions:
        text = args[index]
        if isinstance(text, Ptr) and _may_lack_a_nul(text):
            with suppress(Infeasible):
                use = Use(written[index] if index < len(written) else "", callee.name)
                strings.measure(state.copy(), text._replace(valid=ONE), 1, use)


def _may_lack_a_nul(text: Ptr) -> bool:
    obj = text.obj
    if obj is None or obj.constant:
        return False
    return bool(text.window) or obj.sizing == Sizing.EXACT or (obj.is_counted and not obj.plain)


def check_variable_strings(state: State, callee: Callee, args: list[Value]) -> None:
    """A body that is not run may take its variable arguments as strings, or may not."""
    if callee.signature is None or not callee.signature.variadic or callee.printed is not None:
        return
    raised, fixed = state.journal.checks, len(callee.signature.params)
    since = len(raised)
    texts = [at for at, arg in enumerate(callee.site.args) if arg.type.target == "char"]
    _measure_arrays(state, callee, args, [at for at in texts if at >= fixed])
    raised[since:] = [
        each._replace(origin=Origin.LOST) if isinstance(each, Obligation) else each
        for each in raised[since:]
    ]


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
