"""Calls. Each gets its contract, or is followed into its body, or is taken to do anything."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gate.analysis import limits
from gate.analysis.calls import allowances, recursion, unknown
from gate.analysis.calls.recursion import Prepared
from gate.analysis.joins.merge import reduce
from gate.analysis.library import apply
from gate.analysis.library.apply import Outcome
from gate.analysis.memory import havoc, inputs
from gate.analysis.memory.state import State, decide
from gate.analysis.run.budget import TooLong
from gate.analysis.run.stack import Frame
from gate.analysis.semantics import checks
from gate.analysis.semantics.checks import Use
from gate.analysis.semantics.expressions import convert, evaluate, pointer
from gate.analysis.semantics.instructions import assign
from gate.analysis.values import Cell, Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Origin, constant
from gate.ir import nodes as ir

_RETURN_TWICE = ("setjmp", "sigsetjmp", "getcontext")

Interpret = Callable[[list[State]], list[State]]


def call(states: list[State], site: ir.Call, live: set[str], interpret: Interpret) -> list[State]:
    if not states:
        return states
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
        states[0].stack.site, states[0].fresh.shared = site.site, {}
        for state, result in _dispatch(name, unit, batch, site, interpret):
            try:
                if site.dest is not None:
                    value = _result(state, result, site.dest.type)
                    assign(state, site.dest, value)
                after.append(state)
            except Infeasible:
                continue
    return after


def _result(state: State, value: Value | None, kind: ir.Type) -> Value:
    if value is None:
        return state.fresh.once(
            "result", lambda: inputs.arbitrary(state.fresh, kind, Origin.UNKNOWN)
        )
    return convert(state, value, kind)


def _targets(state: State, site: ir.Call) -> Sequence[tuple[str, str]]:
    if isinstance(site.target, ir.FunctionRef):
        return [(site.target.name, state.stack.frame.function.unit)]
    written = state.stack.written().code.partition("(")[0]
    obj = checks.not_null(state, pointer(state, site.target), Use(written))
    return obj.targets if 0 < len(obj.targets) <= limits.CALL_TARGETS else [("", "")]


def _dispatch(
    name: str, unit: str, batch: list[Prepared], site: ir.Call, interpret: Interpret
) -> list[Outcome]:
    stack, answers = batch[0][0].stack, batch[0][0].answers
    if name.strip("_").removeprefix("builtin_") in _RETURN_TWICE:
        return [(havoc.return_again(state), None) for state, _ in batch]
    contract = answers.program.contract(name, unit) if name else None
    if contract is not None and contract.source != "attributes":
        return apply.apply(contract, batch, site)
    callee = unknown.Callee.at(stack, answers, name, unit, site, batch[0][1])
    for state, args in batch if contract is None else ():
        unknown.check_strings(state, callee, args)
    if callee.weight is not None:
        followed = _try_body(callee, batch, interpret)
        if followed is not None:
            return followed
        if site.dest is None and answers.program.never_returns(name, unit):
            return []
    outcomes = []
    for state, args in batch:
        described = apply.apply(contract, [(state, args)], site) if contract else [(state, None)]
        for after, result in described:
            arbitrary = unknown.call(after, callee, args)
            outcomes.append((after, result or arbitrary))
    return outcomes


def _try_body(
    callee: unknown.Callee, batch: list[Prepared], interpret: Interpret
) -> list[Outcome] | None:
    """None if the call is not followed, or is given up. The states are then as they were."""
    first = batch[0][0]
    stack, answers, journal, fresh = first.stack, first.answers, first.journal, first.fresh
    name, weight = callee.name, callee.weight or 0
    active = [frame for frame in stack.frames if frame.function.name == name]
    if active and recursion.covered(active[-1], batch):
        return None
    deadline = allowances.deadline(batch, callee, len(active))
    function = answers.program.function(name, callee.unit) if deadline else None
    calls = (*stack.frame.calls, stack.place)
    outcomes = None
    if function and allowances.may_enter(stack, function, weight):
        own = [(state.copy(), args) for state, args in batch]
        if active:
            state, args = recursion.as_one(own)
            unknown.call(state, callee, args)
            own = [(state, recursion.generalised(state, active[0], args))]
        frame = Frame(function, calls, weight, stack.frame.since or fresh.symbols.now())
        frame.arguments, frame.general, frame.deadline = own[0][1], bool(active), deadline
        frame.oversold = stack.frame.oversold + allowances.oversold(
            batch[0][0], callee, batch[0][1]
        )
        outcomes = _follow_or_give_up(frame, own, interpret)
    else:
        journal.passed_over.add(calls)
    if outcomes is None:
        journal.unfollowed[calls, name] = None
    else:
        journal.unfollowed.pop((calls, name), None)
    return outcomes


def _follow_or_give_up(
    frame: Frame, batch: list[Prepared], interpret: Interpret
) -> list[Outcome] | None:
    """The checks that were made before it gave up stand, except in a loop that had not settled."""
    first = batch[0][0]
    stack, budget, journal, fresh = first.stack, first.budget, first.journal, first.fresh
    outer, site, start = stack.frame, stack.site, budget.steps
    loops, unfollowed = len(journal.open_loops), len(journal.unfollowed)
    try:
        return _follow(frame, batch, interpret)
    except TooLong:
        budget.given_up[frame.function.name] = frame.deadline - start
        budget.cut_short |= frame.deadline - start == allowances.BUFFER_STEPS
        del journal.checks[min(journal.open_loops[loops:], default=len(journal.checks)) :]
        del stack.frames[stack.frames.index(outer) + 1 :], journal.open_loops[loops:]
        journal.unfollowed = dict.fromkeys(list(journal.unfollowed)[:unfollowed])
        stack.frame, stack.site, fresh.shared = outer, site, {}
        return None


def _follow(frame: Frame, batch: list[Prepared], interpret: Interpret) -> list[Outcome]:
    first = batch[0][0]
    stack, budget, journal, fresh = first.stack, first.budget, first.journal, first.fresh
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
    stack.functions[callee.unit, callee.name] = callee
    journal.followed[callee.unit, callee.name] = None
    site, outer, stack.frame = stack.site, stack.frame, frame
    stack.frames.append(frame)
    returned = interpret(states)
    stack.frames.pop()
    stack.site, stack.frame = site, outer
    for state in returned:
        for obj in frame.locals.values():
            state.memory.pop(obj, None)
    outcomes = []
    for state in reduce(returned, max(budget.width, 3)):
        result = state.registers.get("return")
        state.callers, state.registers = state.callers[:-1], state.callers[-1].copy()
        for value in spare if frame.reads_arguments else ():
            if isinstance(value, Ptr) and value.obj in state.memory and not value.obj.plain:
                havoc.hand_over(state, value, keeps=False)
        outcomes.append((state, result))
    outer.reads_arguments |= frame.reads_arguments and not spare
    fresh.shared = {}
    return outcomes


def _variable_arguments(state: State, values: Sequence[Value]) -> Ptr:
    """A `va_list` points to an object with a cell for each argument."""
    blank = Content(None, state.fresh.fill(Origin.LOST))
    obj = state.fresh.once(
        "...", lambda: Obj(Storage.ARGUMENTS, "...", blank, state.fresh.symbols.now())
    )
    obj.stable, obj.sizing = True, Sizing.UNKNOWN
    kind = ir.Type("opaque", 1)
    cells = {constant(i): Cell(1, kind, value, True) for i, value in enumerate(values)}
    state.memory[obj] = obj.initial._replace(cells=cells)
    return Ptr(obj)
