"""Calls. Each gets its contract, or is followed into its body, or is taken to do anything."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from gate.analysis import (
    apply,
    checks,
    conditions,
    havoc,
    inputs,
    interest,
    printf,
    recursion,
    strings,
)
from gate.analysis.checks import Use
from gate.analysis.expressions import convert, evaluate, pointer
from gate.analysis.instructions import assign
from gate.analysis.merge import reduce
from gate.analysis.state import DOUBT, Frame, Run, State
from gate.analysis.values import Cell, Content, Obj, Ptr, Value
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, Lin, Origin, constant
from gate.ir import nodes as ir

MAX_TARGETS = 8

# A call that is not followed says nothing of itself, so its name is the only hint.
_MAY_EXIT = re.compile(
    r"(?i)die|fatal|abort|panic|exit|quit|usage|throw|raise|bail|err|fail|assert"
)
_MAY_CHECK = re.compile(r"(?i)check|valid|verify|assert|require|ensure|expect|sanit")

Interpret = Callable[[Run, list[State]], list[State]]
Prepared = tuple[State, list[Value]]


def call(states: list[State], site: ir.Call, live: set[str], interpret: Interpret) -> list[State]:
    if not states:
        return states
    run = states[0].run
    by_target: dict[tuple[str, str], list[Prepared]] = {}
    for state in states:
        try:
            args = [evaluate(state, arg) for arg in site.args]
            targets = _targets(state, site)
        except Infeasible:
            continue
        state.registers = {k: v for k, v in state.registers.items() if k in live}
        for target in targets:
            own = state.copy() if len(targets) > 1 else state
            own.decide(Origin.LOST if len(targets) > 1 else Origin.CONST)
            by_target.setdefault(target, []).append((own, args))
    after = []
    for (name, unit), batch in by_target.items():
        run.site, run.shared = site.site, {}
        for state, result in _dispatch(run, name, unit, batch, site, interpret):
            try:
                if site.dest is not None:
                    value = _result(state, result, site.dest.type)
                    assign(state, site.dest, value)
                after.append(state)
            except Infeasible:
                continue
    return after


def _result(state: State, value: Value | None, kind: ir.Type) -> Value:
    run = state.run
    if value is None:
        return run.once("result", lambda: inputs.arbitrary(run, kind, Origin.UNKNOWN))
    return convert(state, value, kind)


def _targets(state: State, site: ir.Call) -> Sequence[tuple[str, str]]:
    if isinstance(site.target, ir.FunctionRef):
        return [(site.target.name, state.run.frame.function.unit)]
    written = state.run.written().code.partition("(")[0]
    obj = checks.not_null(state, pointer(state, site.target), Use(written))
    return obj.targets if 0 < len(obj.targets) <= MAX_TARGETS else [("", "")]


def _dispatch(
    run: Run, name: str, unit: str, batch: list[Prepared], site: ir.Call, interpret: Interpret
) -> list[tuple[State, Value | None]]:
    contract = run.program.contract(name, unit) if name else None
    if contract is not None and contract.source != "attributes":
        return apply.apply(contract, batch, site)
    signature = run.frame.function.callees.get(name)
    for state, args in batch if contract is None else ():
        _check_printed(state, name, args, signature)
    weight = run.program.weight(name, unit) if name else None
    active = [frame for frame in run.frames if frame.function.name == name]
    if weight is not None and active:
        if recursion.covered(active[-1], batch):
            return [
                (state, _unknown(state, "again", args, site, signature)) for state, args in batch
            ]
        allowed = interest.budget(batch[0][0], batch[0][1], site, weight)
        if (
            len(active) == 1
            and run.lent < allowed == interest.BUFFER_STEPS
            and interest.may_enter(run, active[0].function, weight)
        ):
            state, args = recursion.as_one(batch)
            _unknown(state, "again", args, site, signature)
            general = recursion.generalised(state, active[0], args)
            return _follow(run, active[0].function, weight, [(state, general)], interpret, general)
        run.unfollowed[(*run.frame.calls, run.place), name] = None
    elif weight is not None:
        allowed = max(interest.budget(state, args, site, weight) for state, args in batch)
        callee = interest.chosen(run, name, unit, weight, allowed)
        if callee is not None:
            return _follow(run, callee, weight, batch, interpret)
        run.unfollowed[(*run.frame.calls, run.place), name] = None
    outcomes = []
    if contract is not None:
        outcomes = apply.apply(contract, batch, site)
        batch = [(state, batch[0][1]) for state, _ in outcomes]
    results = [_unknown(state, name, args, site, signature) for state, args in batch]
    return [
        (state, outcomes[i][1] if outcomes and outcomes[i][1] else result)
        for i, ((state, _), result) in enumerate(zip(batch, results, strict=True))
    ]


def _follow(
    run: Run,
    callee: ir.Function,
    weight: int,
    batch: list[Prepared],
    interpret: Interpret,
    general: list[Value] | None = None,
) -> list[tuple[State, Value | None]]:
    params = callee.signature.params
    states = []
    spare: list[Value] = []
    for state, args in batch:
        try:
            registers: dict[str | int, Value] = {
                p.name: convert(state, arg, p.type) for p, arg in zip(params, args, strict=False)
            }
        except Infeasible:
            continue
        if callee.signature.variadic:
            registers["..."] = _variable_arguments(state, args[len(params) :])
            spare += args[len(params) :]
        state.callers, state.registers = (*state.callers, state.registers), registers
        states.append(state)
    run.functions[callee.unit, callee.name] = callee
    run.followed[callee.unit, callee.name] = None
    site, outer = run.site, run.frame
    frame = run.frame = Frame(
        callee, (*outer.calls, run.place), weight, outer.since or run.symbols.now()
    )
    frame.arguments, frame.general = batch[0][1], general is not None
    run.frames.append(frame)
    returned = interpret(run, states)
    run.frames.pop()
    run.site, run.frame = site, outer
    for state in returned:
        for obj in frame.locals.values():
            state.memory.pop(obj, None)
    outcomes = []
    for state in reduce(returned, max(run.width, 3)):
        result = state.registers.get("return")
        state.callers, state.registers = state.callers[:-1], state.callers[-1].copy()
        for value in spare if frame.reads_arguments else ():
            if isinstance(value, Ptr) and value.obj in state.memory and not value.obj.plain:
                havoc.hand_over(state, value, keeps=False)
        outcomes.append((state, result))
    outer.reads_arguments |= frame.reads_arguments and not spare
    run.shared = {}
    return outcomes


def _variable_arguments(state: State, values: Sequence[Value]) -> Ptr:
    """A `va_list` points to an object with a cell for each argument."""
    run = state.run
    blank = Content(None, run.fill(Origin.LOST))
    obj = run.once("...", lambda: Obj("arguments", "...", blank, run.symbols.now()))
    obj.stable, obj.sizing = True, ""
    kind = ir.Type("opaque", 1)
    cells = {constant(i): Cell(1, kind, value, True) for i, value in enumerate(values)}
    state.memory[obj] = obj.initial._replace(cells=cells)
    return Ptr(obj)


def _unknown(
    state: State, name: str, args: list[Value], site: ir.Call, signature: ir.Signature | None
) -> Value | None:
    """It may write all that it can reach, and its result may test all that it was given."""
    run = state.run
    seen = tuple([symbol for arg in args for symbol in conditions.described_by(state, arg)])
    params = signature.params if signature else ()
    printing = _printed_strings(name, args, signature) is not None
    for index, (arg, expr) in enumerate(zip(args, site.args, strict=True)):
        kind = params[index].type if index < len(params) else expr.type
        read_only = kind.target_const or (printing and index >= len(params))
        havoc.hand_over(state, arg, writable=not read_only)
    havoc.run_unknown_code(state)
    if _MAY_CHECK.search(name):
        state.lost = state.lost.union(conditions.sources(seen))
    if site.dest is None:
        if _MAY_EXIT.search(name) or not name:
            state.decide(DOUBT)
            state.facts.record("doubt", max(state.decisions), run.place)
        return None
    kind = site.dest.type

    def make() -> Value:
        result = inputs.arbitrary(run, kind, Origin.UNKNOWN)
        symbol = (result if isinstance(result, Lin) else result.valid).symbols[0]
        symbol.deps, symbol.role = seen, symbol.role or "opaque"
        return result

    return run.once(("result", seen), make)


def _printed_strings(
    name: str, args: list[Value], signature: ir.Signature | None
) -> list[int] | None:
    """If the call looks like one of printf, the places of the arguments that `%s` takes whole."""
    fixed = len(signature.params) if signature and signature.variadic else 0
    last = args[fixed - 1] if 0 < fixed <= len(args) and "scan" not in name.lower() else None
    if not isinstance(last, Ptr) or last.obj is None or last.obj.kind != "literal":
        return None
    kinds = printf.argument_kinds(last.obj.initial.segments[0].text or ())
    pointers = [isinstance(arg, Ptr) for arg in args[fixed:]]
    if not kinds or [kind != "number" for kind in kinds] != pointers:
        return None
    return [fixed + index for index, kind in enumerate(kinds) if kind == "string"]


def _check_printed(
    state: State, name: str, args: list[Value], signature: ir.Signature | None
) -> None:
    """A logging wrapper reads its strings, even if only at some level of logging."""
    written = state.run.written().operands
    for index in _printed_strings(name, args, signature) or ():
        text = args[index]
        if isinstance(text, Ptr) and text.obj and text.obj.kind in ("stack", "heap"):
            with suppress(Infeasible):
                use = Use(written[index] if index < len(written) else "", name)
                strings.measure(state.copy(), text._replace(valid=ONE), 1, use)
