"""Analyses one function."""

from collections.abc import Callable
from contextlib import suppress

from gate.analysis import limits
from gate.analysis.control.body import Observer
from gate.analysis.control.flow import plan_of
from gate.analysis.control.interpreter import interpret
from gate.analysis.evidence import trials
from gate.analysis.evidence.alarms import Alarms
from gate.analysis.evidence.bounds import bounds_of
from gate.analysis.evidence.echoes import Judged
from gate.analysis.inferred import Summary
from gate.analysis.interface import Alarm, Bounds, Program, Result
from gate.analysis.library import verify
from gate.analysis.memory import buffers, inputs
from gate.analysis.memory.state import State, first_state
from gate.analysis.run.answers import Purpose
from gate.analysis.run.budget import Calls, OverBudget
from gate.analysis.run.obligation import ONLY_EVIDENCE, Rule
from gate.analysis.summaries.summarise import forwarded, is_too_long, summarise
from gate.ir.nodes import Function

OnSummary = Callable[[Summary | None], None]

# One access that is proved counts once.
_IMPLIED = (Rule.NULL_DEREFERENCE, Rule.USE_AFTER_FREE, *ONLY_EVIDENCE)


def execute(state: State, observer: Observer | None = None) -> list[State]:
    """Run the function from its first state, and give the states in which it returns."""
    function = state.stack.root
    inputs.enter(state, function)
    buffers.bound_arrays(state, function)
    buffers.bound_parameters(state, function)
    contract = state.answers.program.contract(function.name, function.unit)
    if contract is None or contract.source != "user":
        return interpret([state], observer)
    return verify.against(contract, state, lambda states: interpret(states, observer))


def summary_of(function: Function, program: Program) -> Summary | None:
    """None if it takes too long."""
    first = first_state(function, program, Purpose.SUMMARY)
    first.stack.frame.deadline = limits.SUMMARY_STEPS
    try:
        return None if is_too_long(first) else summarise(first, execute(first))
    except OverBudget:
        return None


def _tried(
    function: Function, program: Program, goals: set[int], proof: list[Judged], given_up: Calls
) -> State:
    """The first state of a trial that has been run. Only at a goal is a long body tried again."""
    first = first_state(function, program, Purpose.TRIAL)
    wanted = plan_of(first.answers, function).leading_to(goals)
    size = sum(len(function.blocks[block].instructions) + 1 for block in wanted)
    first.stack.frame.deadline = limits.TRIAL_STEPS + limits.STEPS_PER_INSTRUCTION * size
    first.stack.frame.wanted = wanted
    first.journal.goals = goals
    first.journal.long_runs = trials.long_runs(proof)
    first.journal.measured = trials.measured(proof)
    first.journal.unbounded = trials.unbounded(proof)
    first.budget.given_up = {calls for calls in given_up if calls[0].site not in goals}
    with suppress(OverBudget):
        execute(first)
    first.journal.drop_open_loops()
    return first


def _alarms(proof: Alarms, function: Function, program: Program, given_up: Calls) -> list[Alarm]:
    judged = proof.judged()
    goals = trials.goals(proof.journal, judged)
    if not goals:
        return [proof.alarm(*each) for each in judged]
    first = _tried(function, program, goals, judged, given_up)
    trial = Alarms(first.journal, first.stack, program, is_trial=True)
    found = trials.new_errors(judged, trial.judged())
    proof.open |= found.keys()
    proof.journal.followed |= first.journal.followed
    kept = [proof.alarm(*each) for each in judged if each[0] not in found]
    return kept + [trial.alarm(*each) for each in found.values()]


def _prove(first: State, on_summary: OnSummary | None) -> None:
    """A run that used no summary gives its own too."""
    returned = execute(first)
    if on_summary and not first.journal.used_summaries:
        on_summary(summarise(first, returned))


def bounds_in(
    function: Function, program: Program, on_summary: OnSummary | None = None
) -> tuple[Bounds, ...]:
    """Those of its result, without the work of judging the checks that are open."""
    first = first_state(function, program)
    try:
        _prove(first, on_summary)
    except OverBudget:
        return ()
    return tuple(bounds_of(first.journal.by_check(), first.stack))


def analyse(function: Function, program: Program, on_summary: OnSummary | None = None) -> Result:
    """Check the function with its inputs unknown."""
    first = first_state(function, program)
    stack, journal = first.stack, first.journal
    try:
        _prove(first, on_summary)
    except OverBudget:
        reason = f"it needs more than {limits.FUNCTION_STEPS:,} steps, or a loop does not settle"
        return Result((), (), tuple(journal.followed), 0, 0, skipped=reason)
    judge = Alarms(journal, stack, program)
    bounds = tuple(bounds_of(judge.checks, stack))
    alarms = tuple(_alarms(judge, function, program, first.budget.given_up))
    counted = [
        key for key in judge.checks if not key[1] and (key in judge.open or key[0] not in _IMPLIED)
    ]
    inherited = sum(bool(alarm.calls) for alarm in alarms)
    proved = sum(key not in judge.open for key in counted)
    return Result(
        alarms=alarms,
        unfollowed=tuple(journal.unfollowed),
        followed=tuple(journal.followed),
        checks=len(counted) + inherited,
        proved=proved,
        is_too_long=is_too_long(first),
        forwarded=forwarded(first),
        bounds=bounds,
        hurried=tuple(first.budget.hurried),
    )
