"""Analyses one function."""

from gate.analysis import inputs, verify
from gate.analysis.interface import Program, Result, Summary
from gate.analysis.interpreter import Observer, interpret
from gate.analysis.judge import Judge
from gate.analysis.state import MAX_STEPS, OverBudget, Run, State
from gate.analysis.summary import summary
from gate.ir.nodes import Function

_IMPLIED = ("null-dereference", "use-after-free")  # one access that is proved counts once


def execute(run: Run, observer: Observer | None = None) -> list[State]:
    """Run the function from unknown inputs, and give the states in which it returns."""
    function = run.frame.function
    state = State(run)
    inputs.enter(state, function)
    contract = run.program.contract(function.name, function.unit)
    if contract is None or contract.source != "user":
        return interpret(run, [state], observer)
    return verify.against(contract, state, lambda states: interpret(run, states, observer))


def analyse(function: Function, program: Program) -> Result:
    """Check the function, with its inputs unknown, and the callees that it follows."""
    run = Run(function, program)
    try:
        returned = execute(run)
    except OverBudget:
        reason = f"it needs more than {MAX_STEPS:,} steps, or a loop does not settle"
        return Result((), (), tuple(run.followed), 0, 0, skipped=reason)
    judge = Judge(run)
    alarms = tuple(judge.alarms())
    counted = [
        key for key in judge.checks if not key[1] and (key in judge.open or key[0] not in _IMPLIED)
    ]
    inherited = sum(bool(alarm.calls) for alarm in alarms)
    proved = sum(key not in judge.open for key in counted)
    return Result(
        alarms=alarms,
        unfollowed=tuple(run.unfollowed),
        followed=tuple(run.followed),
        checks=len(counted) + inherited,
        proved=proved,
        summary=Summary() if run.is_main else summary(run, returned, judge.left),
    )
