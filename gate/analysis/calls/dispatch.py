"""Chooses what a call does: its contract, a small body, its summary, or only its effects."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from gate.analysis import inferred, limits, sizes
from gate.analysis.calls import (
    allocators,
    bodies,
    demand,
    effects,
    fills,
    handed_back,
    needs,
    recursion,
    repeats,
    stated_sizes,
    unknown,
)
from gate.analysis.calls.bodies import Interpret
from gate.analysis.calls.callee import Callee, Prepared, Uses
from gate.analysis.inferred import Summary
from gate.analysis.library import apply, byte_order, floating
from gate.analysis.library.apply import Outcome
from gate.analysis.memory import havoc, inputs
from gate.analysis.memory.state import State, decide
from gate.analysis.run.obligation import Call, Usage
from gate.analysis.semantics import checks
from gate.analysis.semantics.checks import Use
from gate.analysis.semantics.expressions import convert, evaluate, pointer
from gate.analysis.semantics.instructions import assign
from gate.analysis.values import Obj, Ptr, Sizing, Value
from gate.contracts.fit import fits_call, is_another
from gate.domains.inequalities import Infeasible
from gate.domains.linear import ONE, ZERO, Origin
from gate.ir import nodes as ir
from gate.ir.nodes import uncast

_RETURN_TWICE = ("setjmp", "sigsetjmp", "getcontext")
_UNKNOWN = ("", "")  # as a target


def call(states: list[State], site: ir.Call, uses: Uses, interpret: Interpret) -> list[State]:
    if not states:
        return states
    by_target: dict[tuple[str, str], list[Prepared]] = {}
    for state in states:
        try:
            args = [evaluate(state, arg) for arg in site.args]
            _check_members(state, site, args)
            targets, chooser = _targets(state, site, args)
        except Infeasible:
            continue
        state.registers = {k: v for k, v in state.registers.items() if k in uses.live}
        allocators.ask(state, site, args)
        ways = [state, *[state.copy() for _ in targets[1:]]]
        decide(ways, chooser)
        for target, own in zip(targets, ways, strict=True):
            by_target.setdefault(target, []).append((own, args))
    after = []
    for (name, unit), batch in by_target.items():
        states[0].stack.site, states[0].fresh.shared = site.site, {}
        since = states[0].fresh.symbols.now()
        outputs = handed_back.outputs(batch[0][0], site, batch[0][1])
        for state, result in _once(name, unit, batch, site, uses, interpret):
            try:
                if site.dest is not None:
                    value = _result(state, result, site.dest.type)
                    fills.note(state, site, batch, value, since)
                    result = allocators.sized(state, value, since)
                    assign(state, site.dest, result)
                if outputs:
                    handed_back.count(state, outputs, result, since)
                after.append(state)
            except Infeasible:
                continue
    return after


def _once(
    name: str, unit: str, batch: list[Prepared], site: ir.Call, uses: Uses, interpret: Interpret
) -> list[Outcome]:
    """A pure call that was made before is not made again."""
    repeats.forget_after(name, batch)
    if site.dest is None or not repeats.is_worth_keeping(batch[0][0], name, unit, uses):
        return _dispatch(name, unit, batch, site, uses, interpret)
    outcomes: list[Outcome] = []
    groups: dict[tuple[tuple[Value, ...], bool], list[Prepared]] = {}
    for state, args in batch:
        earlier = repeats.earlier(state, name, unit, args)
        if earlier and repeats.still_holds(state, earlier):
            outcomes.append((state, earlier.result))
        else:
            groups.setdefault((tuple(args), earlier is not None), []).append((state, args))
    for (given, is_again), group in groups.items():
        made = _dispatch(name, unit, group, site, uses, interpret)
        decide([state for state, _ in made], Origin.LOST if is_again else Origin.CONST)
        for state, result in made:
            outcomes.append((state, value := _result(state, result, site.dest.type)))
            repeats.keep(state, name, given, value, is_again)
    return outcomes


def _check_members(state: State, site: ir.Call, args: Sequence[Value]) -> None:
    """`&a[i]` may be the end of the array, but `&a[i].field` needs the element to be there."""
    for expr, value in zip(map(uncast, site.args), args, strict=True):
        match expr, value:
            case ir.Member(ir.Offset(), is_open=False) as member, Ptr(Obj() as obj) as address:
                own = address.window if member.extent else None
                element = address._replace(window=own.parent) if own else address
                if member.field and (element.window or obj.sizing == Sizing.EXACT):
                    checks.access(state, element, ONE, False, Use(member.name))


def _result(state: State, value: Value | None, kind: ir.Type) -> Value:
    if value is None:
        return state.fresh.once(
            "result", lambda: inputs.arbitrary(state.fresh, kind, Origin.UNKNOWN)
        )
    return convert(state, value, kind)


def _targets(
    state: State, site: ir.Call, args: Sequence[Value]
) -> tuple[Sequence[tuple[str, str]], Origin]:
    """With who chooses between them. Each function that is stored in a field is meant to run.

    But a caller that hands on a struct may know which of them it holds.
    """
    unit = state.stack.frame.function.unit
    if isinstance(site.target, ir.FunctionRef):
        return [(site.target.name, unit)], Origin.CONST
    written = state.stack.written().code.partition("(")[0]
    obj = checks.not_null(state, pointer(state, site.target), Use(written))
    if 0 < len(obj.targets) <= limits.CALL_TARGETS:
        return obj.targets, Origin.LOST
    if obj.field and not obj.targets and demand.gives_data(state, site, args):
        stored = state.answers.program.targets(obj.field, unit)
        if len(stored) > 1:
            state.journal.dispatched.add(state.stack.place)
        is_callers_choice = len(stored) > 1 and bool(state.stack.frame.calls)
        return [*stored, _UNKNOWN], Origin.LOST if is_callers_choice else Origin.INPUT
    return [_UNKNOWN], Origin.CONST


def _dispatch(
    name: str, unit: str, batch: list[Prepared], site: ir.Call, uses: Uses, interpret: Interpret
) -> list[Outcome]:
    if name.strip("_").removeprefix("builtin_") in _RETURN_TWICE:
        return [(havoc.return_again(state), None) for state, _ in batch]
    program = batch[0][0].answers.program
    contract = program.contract(name, unit) if name else None
    if contract is not None and contract.needs_fit and not fits_call(contract, site.args):
        contract = None
    if contract is not None and contract.source == "libc" and is_another(contract, site.args):
        contract = None
    if contract is not None and contract.source == "libc" and byte_order.is_swap(name):
        return [(state, byte_order.swapped(state, args, site)) for state, args in batch]
    if contract is not None and contract.source == "libc" and floating.is_exact(name, site):
        return [(state, floating.exact(state, name, args, site)) for state, args in batch]
    if contract is not None and contract.source != "attributes":
        return apply.apply(contract, batch, site)
    callee = Callee.at(batch[0], name, unit, site, uses)
    for state, args in batch if contract is None else ():
        unknown.check_strings(state, callee, args)
    for state, args in batch:
        unknown.check_arrays(state, callee, args)
        stated_sizes.check_slips(state, callee, args)
    if callee.weight is not None:
        return _in_the_program(callee, batch, interpret)
    outcomes = []
    for state, args in batch:
        stated_sizes.check(state, callee, args)
        described = apply.apply(contract, [(state, args)], site) if contract else [(state, None)]
        for after, result in described:
            arbitrary = effects.call(after, callee, args)
            outcomes.append((after, result or arbitrary))
    return outcomes


def _in_the_program(callee: Callee, batch: list[Prepared], interpret: Interpret) -> list[Outcome]:
    first = batch[0][0]
    stack, journal, program = first.stack, first.journal, first.answers.program
    call = (*stack.frame.calls, stack.place), callee.name
    active = stack.activations(callee.name)
    if active and recursion.covered(active[-1], batch):
        return [(state, unknown.call(state, callee, args)) for state, args in batch]
    wanted = demand.of_call(batch, callee)
    outcomes = bodies.run(callee, batch, wanted.steps, interpret) if wanted.steps else None
    if outcomes is not None:
        journal.unfollowed.pop(call, None)
        return outcomes
    for state, args in batch:
        unknown.check_variable_strings(state, callee, args)
        stated_sizes.check(state, callee, args)
    is_last = bool(stack.summarised)  # in the body that ends a chain of forwarded calls
    is_log = stack.frame.is_in_log or sizes.is_plain_log(callee.signature, callee.site)
    summary = _summary(first, callee) if wanted.wants_summary and not (is_last or is_log) else None
    if summary is None or not summary.is_complete:
        journal.unfollowed[call] = None
    if summary is not None:
        return [each for one in batch for each in _apply(summary, callee, one, interpret)]
    journal.passed_over.add(call[0])
    for state, args in batch:
        _leave_to_callers(state, callee, args)
    if program.never_returns(callee.name, callee.unit):
        journal.has_stopped = True
        return []
    return [(state, effects.call(state, callee, args)) for state, args in batch]


def _leave_to_callers(state: State, callee: Callee, args: list[Value]) -> None:
    """A log only reads the strings that it prints. So one more of them changes no summary."""
    if not sizes.is_plain_log(callee.signature, callee.site):
        state.rely_on(Call(callee.name, callee.unit, callee.signature, callee.site, tuple(args)))
        return
    for text in (args[position] for position in callee.printed or ()):
        if isinstance(text, Ptr) and text.obj and text.obj.sizing == Sizing.STRING:
            state.rely_on(Usage.STRING, text, ZERO, text.obj.name, callee.name)


def _summary(state: State, callee: Callee) -> Summary | None:
    """An analysis that makes a summary uses none, so that no summary waits for another."""
    if state.answers.is_summarising:
        state.budget.is_rough = True
        return None
    state.journal.used_summaries = True
    return state.answers.program.summary(callee.name, callee.unit)


def _apply(
    summary: Summary, callee: Callee, prepared: Prepared, interpret: Interpret
) -> list[Outcome]:
    state, args = prepared
    state.journal.followed[callee.unit, callee.name] = None
    call = (*state.stack.frame.calls, state.stack.place)[0]
    if state.journal.open_loops and not (state.stack.frame.calls or state.answers.is_trial):
        _decide_in_a_loop(summary, callee, prepared, interpret)
    elif not state.answers.is_trial or call.site in state.journal.goals:
        _decide_needs(summary, callee, prepared, interpret)
    if not summary.contract.cases:
        state.journal.has_stopped = True
        return []
    if not (_has_aliases(args) and summary.changes_memory):
        seen = unknown.seen_by(state, callee, args)
        if outcomes := apply.apply(summary.contract, [(state.copy(), args)], callee.site):
            return [(s, value or unknown.value(s, callee, seen)) for s, value in outcomes]
    return [(state, effects.call(state, callee, args))]


def _has_aliases(args: Sequence[Value]) -> bool:
    """A summary's cases are for different objects."""
    written = [
        (v.obj, v.window) for v in args if isinstance(v, Ptr) and v.obj and not v.obj.constant
    ]
    return len(set(written)) < len(written)


def _decide_in_a_loop(
    summary: Summary, callee: Callee, prepared: Prepared, interpret: Interpret
) -> None:
    """Only the last pass counts, and forwarded calls are dear. So they wait until it is known."""
    forwards = tuple(need for need in summary.needs if isinstance(need.check, inferred.Forward))
    own = tuple(need for need in summary.needs if not isinstance(need.check, inferred.Forward))
    _decide_needs(summary._replace(needs=own), callee, prepared, interpret)
    state, args = prepared[0].copy(), prepared[1]

    def follow() -> None:
        state.stack.site = callee.site.site
        _decide_needs(summary._replace(needs=forwards), callee, (state, args), interpret)

    if forwards:
        state.journal.postponed.append(follow)


def _decide_needs(
    summary: Summary, callee: Callee, prepared: Prepared, interpret: Interpret
) -> None:
    """The calls that it forwards are followed too, on one budget for all of them."""
    state, args = prepared
    stack, budget, frame = state.stack, state.budget, state.stack.frame
    on_forward = partial(_forward, interpret=interpret)
    told = frame.told
    if not stack.summarised:
        budget.allow_forwards()
    stack.summarised.append((callee.name, args))
    frame.told = demand.told(state, callee, args)
    try:
        needs.check(summary, prepared, callee.site, on_forward)
    finally:
        stack.summarised.pop()
        frame.told = told


def _forward(
    prepared: Prepared, forward: inferred.Forward, site: ir.Call, interpret: Interpret
) -> None:
    """Only the obligations of such a call count. What it does is already in the summary."""
    state, args = prepared
    stack, budget = state.stack, state.budget
    callee = Callee.at(prepared, forward.name, forward.unit, site, Uses())
    call = (*stack.frame.calls, stack.place), callee.name
    earlier = [values for name, values in stack.summarised if name == callee.name]
    general = recursion.widened(state, earlier, args, [arg.type for arg in site.args])
    if general is None:
        return
    wanted = demand.of_call([(state, general)], callee)
    summary = None
    if wanted.wants_summary and len(earlier) <= limits.RECURSIONS and budget.take_forward():
        summary = _summary(state, callee)
    if summary is not None and not summary.needs_data:
        return
    is_last = summary is not None and not summary.forwards
    is_plain = callee.signature is not None and sizes.is_run_for_needs(callee.signature)
    steps = wanted.steps if is_last and is_plain else 0
    if steps and bodies.run(callee, [(state, general)], steps, interpret) is not None:
        return
    if summary is None or not summary.is_complete:
        state.journal.unfollowed[call] = None
    if summary is not None:
        _decide_needs(summary, callee, (state, general), interpret)
