"""Runs a small callee's body in its caller's state.

That tells more than a summary can of known text, literal formats, function pointers and arguments
that alias each other.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gate.analysis import sizes
from gate.analysis.calls import demand, recursion, unknown
from gate.analysis.calls.callee import Callee, Prepared
from gate.analysis.joins.merge import reduce
from gate.analysis.library.apply import Outcome
from gate.analysis.memory import havoc
from gate.analysis.memory.state import State
from gate.analysis.run.budget import TooLong
from gate.analysis.run.stack import Frame
from gate.analysis.semantics import lifetimes
from gate.analysis.semantics.expressions import convert
from gate.analysis.values import Cell, Content, Obj, Ptr, Sizing, Storage, Value
from gate.domains.inequalities import Infeasible
from gate.domains.linear import Origin, constant
from gate.ir import nodes as ir

Interpret = Callable[[list[State]], list[State]]


def run(
    callee: Callee, batch: list[Prepared], steps: int, interpret: Interpret
) -> list[Outcome] | None:
    """None if it is not run, or does not finish in time. The states are then as they were."""
    first, args = batch[0]
    stack, budget, outer = first.stack, first.budget, first.stack.frame
    calls = (*outer.calls, stack.place)
    active = stack.activations(callee.name)
    if len(active) > 1 or calls in budget.given_up:
        return None
    function = first.answers.program.function(callee.name, callee.unit)
    if function is None:
        return None
    own = [(state.copy(), values) for state, values in batch]
    if active:
        state, values = recursion.as_one(own)
        unknown.call(state, callee, values)
        kinds = [param.type for param in function.signature.params]
        own = [(state, recursion.generalised(state, active[0].arguments, values, kinds))]
    frame = Frame(function, calls, outer.since or first.fresh.symbols.now())
    frame.arguments, frame.general = own[0][1], bool(active)
    frame.depth = outer.depth + (0 if active else sizes.depth_of(callee.weight or 0))
    frame.is_bound = callee.uses.is_bound or (callee.uses.is_returned and outer.is_bound)
    frame.is_in_log = outer.is_in_log or sizes.is_plain_log(callee.signature, callee.site)
    frame.passed = [arg.type for arg in callee.site.args]
    frame.told = demand.told(first, callee, args)
    frame.deadline = budget.steps + steps * (1 + len(active))
    if outer.calls:  # its caller keeps a third in hand
        frame.deadline = min(
            frame.deadline, budget.steps + (outer.deadline - budget.steps) * 2 // 3
        )
    return _follow_or_give_up(frame, own, interpret)


def _follow_or_give_up(
    frame: Frame, batch: list[Prepared], interpret: Interpret
) -> list[Outcome] | None:
    """The checks that were made before it gave up stand, except in a loop that had not settled."""
    first = batch[0][0]
    stack, journal = first.stack, first.journal
    outer, site = stack.frame, stack.site
    loops, unfollowed = len(journal.open_loops), len(journal.unfollowed)
    try:
        return _follow(frame, batch, interpret)
    except TooLong:
        first.budget.given_up.add(frame.calls)
        journal.drop_open_loops(loops)
        del stack.frames[stack.frames.index(outer) + 1 :]
        journal.unfollowed = dict.fromkeys(list(journal.unfollowed)[:unfollowed])
        stack.frame, stack.site, first.fresh.shared = outer, site, {}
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
            registers["..."] = _variable_arguments(state, args[len(params) :], frame.passed)
            spare += args[len(params) :]
        state.callers, state.registers = (*state.callers, state.registers), registers
        states.append(state)
    stack.functions[callee.unit, callee.name] = callee
    journal.followed[callee.unit, callee.name] = None
    site, outer = stack.site, stack.frame
    stack.site, stack.frame = 0, frame
    stack.frames.append(frame)
    started = fresh.symbols.now()
    returned = interpret(states)
    stack.frames.pop()
    stack.site, stack.frame = site, outer
    for state in returned:
        for obj in frame.locals.values():
            lifetimes.retire(state, obj)
    outcomes = []
    for state in reduce(returned, max(budget.width, 3)):
        result = state.registers.get("return")
        _give_up_the_name(result, started)
        state.callers, state.registers = state.callers[:-1], state.callers[-1].copy()
        for value in spare if frame.reads_arguments else ():
            if isinstance(value, Ptr) and value.obj in state.memory and not value.obj.plain:
                havoc.hand_over(state, value, keeps=False)
        outcomes.append((state, result))
    outer.reads_arguments |= frame.reads_arguments and not spare
    fresh.shared = {}
    return outcomes


def _give_up_the_name(result: Value | None, started: int) -> None:
    """A block that the callee made is from now on called what its caller calls it."""
    obj = result.obj if isinstance(result, Ptr) else None
    if obj is not None and obj.kind == Storage.HEAP and obj.age > started:
        obj.former_name, obj.name = obj.name or obj.former_name, ""


def _variable_arguments(state: State, values: Sequence[Value], kinds: Sequence[ir.Type]) -> Ptr:
    """A `va_list` points to an object with a cell for each argument."""
    blank = Content(None, state.fresh.fill(Origin.LOST))
    obj = state.fresh.once(
        "...", lambda: Obj(Storage.ARGUMENTS, "...", blank, state.fresh.symbols.now())
    )
    obj.stable, obj.sizing = True, Sizing.UNKNOWN
    given = enumerate(zip(values, kinds[len(kinds) - len(values) :], strict=True))
    cells = {constant(i): Cell(1, kind, value, True) for i, (value, kind) in given}
    state.memory[obj] = obj.initial._replace(cells=cells)
    return Ptr(obj)
