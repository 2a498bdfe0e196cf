"""Calls. Each gets its contract, or is followed into its body, or is taken to do anything."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gate.analysis import apply, checks, havoc, inputs, interest, recursion, unknown
from gate.analysis.apply import Outcome
from gate.analysis.checks import Use
from gate.analysis.expressions import convert, evaluate, pointer
from gate.analysis.instructions import assign
from gate.analysis.merge import reduce
from gate.analysis.recursion import Prepared
from gate.analysis.state import Frame, Run, State, TooLong, decide
from gate.analysis.values import Cell, Content, Obj, Ptr, Value
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Origin, constant
from gate.ir import nodes as ir

MAX_TARGETS = 8
_RETURN_TWICE = ("setjmp", "sigsetjmp", "getcontext")

Interpret = Callable[[Run, list[State]], list[State]]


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
        ways = [state, *[state.copy() for _ in targets[1:]]]
        decide(ways, Origin.LOST)
        for target, own in zip(targets, ways, strict=True):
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
) -> list[Outcome]:
    if name.strip("_").removeprefix("builtin_") in _RETURN_TWICE:
        return [(havoc.return_again(state), None) for state, _ in batch]
    contract = run.program.contract(name, unit) if name else None
    if contract is not None and contract.source != "attributes":
        return apply.apply(contract, batch, site)
    callee = unknown.Callee.at(run, name, unit, site, batch[0][1])
    for state, args in batch if contract is None else ():
        unknown.check_strings(state, callee, args)
    if callee.weight is not None:
        followed = _try_body(run, callee, batch, interpret)
        if followed is not None:
            return followed
        if site.dest is None and run.program.never_returns(name, unit):
            return []
    outcomes = []
    for state, args in batch:
        described = apply.apply(contract, [(state, args)], site) if contract else [(state, None)]
        for after, result in described:
            arbitrary = unknown.call(after, callee, args)
            outcomes.append((after, result or arbitrary))
    return outcomes


def _try_body(
    run: Run, callee: unknown.Callee, batch: list[Prepared], interpret: Interpret
) -> list[Outcome] | None:
    """None if the call is not followed, or is given up. The states are then as they were."""
    name, weight = callee.name, callee.weight or 0
    active = [frame for frame in run.frames if frame.function.name == name]
    if active and recursion.covered(active[-1], batch):
        return None
    deadline = interest.deadline(batch, callee, len(active))
    function = run.program.function(name, callee.unit) if deadline else None
    calls = (*run.frame.calls, run.place)
    outcomes = None
    if function and interest.may_enter(run, function, weight):
        own = [(state.copy(), args) for state, args in batch]
        if active:
            state, args = recursion.as_one(own)
            unknown.call(state, callee, args)
            own = [(state, recursion.generalised(state, active[0], args))]
        frame = Frame(function, calls, weight, run.frame.since or run.symbols.now())
        frame.arguments, frame.general, frame.deadline = own[0][1], bool(active), deadline
        frame.oversold = run.frame.oversold + interest.oversold(batch[0][0], callee, batch[0][1])
        outcomes = _follow_or_give_up(run, frame, own, interpret)
    else:
        run.passed_over.add(calls)
    if outcomes is None:
        run.unfollowed[calls, name] = None
    else:
        run.unfollowed.pop((calls, name), None)
    return outcomes


def _follow_or_give_up(
    run: Run, frame: Frame, batch: list[Prepared], interpret: Interpret
) -> list[Outcome] | None:
    """The checks that were made before it gave up stand, except in a loop that had not settled."""
    outer, site, start = run.frame, run.site, run.steps
    loops, unfollowed = len(run.open_loops), len(run.unfollowed)
    try:
        return _follow(run, frame, batch, interpret)
    except TooLong:
        run.given_up[frame.function.name] = frame.deadline - start
        run.cut_short |= frame.deadline - start == interest.BUFFER_STEPS
        del run.log[min(run.open_loops[loops:], default=len(run.log)) :]
        del run.frames[run.frames.index(outer) + 1 :], run.open_loops[loops:]
        run.unfollowed = dict.fromkeys(list(run.unfollowed)[:unfollowed])
        run.frame, run.site, run.shared = outer, site, {}
        return None


def _follow(run: Run, frame: Frame, batch: list[Prepared], interpret: Interpret) -> list[Outcome]:
    callee = frame.function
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
    site, outer, run.frame = run.site, run.frame, frame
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
