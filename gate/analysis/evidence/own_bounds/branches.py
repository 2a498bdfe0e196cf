"""A branch that the code has written is one that it believes can be taken.

if (open_log() < 0) goto out; ... out: free(name);     every run of that branch fails
if (i >= 8) puts("bad index"); slot[i] = 0;            the test is to no effect
if (!p) p = malloc(2); ... memset(p, 0, 8);            and of this one
if (bold) sprintf(code, "%d", n); puts(code);          the other branch leaves it blank
"""

from __future__ import annotations

from gate.analysis.evidence.suspicion import UNKNOWN, Suspicion
from gate.analysis.run.decisions import FAILED, still_open
from gate.analysis.run.obligation import Fault
from gate.domains.linear import Origin, unwrapped
from gate.domains.path import Kind

_CHOICES = (Kind.GUARD, Kind.NONZERO, Kind.EITHER, Kind.LOOP)


def one_test_leads_to_it(suspicion: Suspicion) -> bool:
    """The last choice on its path is the only one that sets it apart, and is the function's own."""
    obligation = suspicion.obligation
    is_exact = obligation.origin == Origin.CONST and not obligation.fact.terms
    if not is_exact or obligation.calls or suspicion.is_tried or len(suspicion.apart) != 1:
        return False
    [choice] = suspicion.apart
    is_last = choice == max(still_open(obligation.decisions))
    return is_last and (choice.level <= UNKNOWN or choice.level == FAILED) and _is_own(suspicion)


def sets_constants_that_fail(suspicion: Suspicion) -> bool:
    """The size and the offset are both constants, and one branch of its own has selected them.

    It is the last choice on the path, so no later test can stand for it.
    """
    obligation, room = suspicion.obligation, suspicion.obligation.room
    is_fixed = obligation.origin == Origin.CONST and not obligation.fact.terms
    if not is_fixed or room is None or room.terms or not suspicion.has_own_size:
        return False
    choices = still_open(obligation.decisions)
    if not choices or not suspicion.apart <= {max(choices)} or suspicion.path > UNKNOWN:
        return False
    if obligation.calls and max(choices).time > obligation.since:
        return False
    test = next((step for step in suspicion.depends.steps if step.kind in _CHOICES), None)
    is_own = test is not None and test.place in suspicion.journal.branches
    return is_own and not any(obligation.passes)


def skips_the_only_write(suspicion: Suspicion) -> bool:
    """One statement fills the array, and the last choice on the path goes around it."""
    obligation, obj = suspicion.obligation, suspicion.buffer
    if obj is None or len(obj.written_at) != 1 or obligation.calls or suspicion.is_tried:
        return False
    choices = still_open(obligation.decisions)
    has_looped = any(step.kind == Kind.LOOP for step in suspicion.depends.steps)
    if not choices or has_looped or suspicion.path > UNKNOWN or not _is_own(suspicion):
        return False
    last, key = max(choices), (obligation.rule, obligation.calls, obligation.place)
    others = (each for each in suspicion.journal.by_check()[key] if last not in each.decisions)
    return any(decision.time == last.time for each in others for decision in each.decisions)


def is_tested_in_vain(suspicion: Suspicion) -> bool:
    """The function has just found the offset to be outside the buffer, and goes on to use it."""
    obligation, fact = suspicion.obligation, unwrapped(suspicion.fact)
    if not (suspicion.certain and suspicion.has_own_size and fact.terms) or obligation.calls:
        return False
    if suspicion.is_tried and obligation.fault == Fault.BELOW:  # a loop that was passed says so
        return False
    last = next((s for s in suspicion.depends.steps if s.kind in _CHOICES), None)
    if last is None or last.kind != Kind.GUARD or not _is_own(suspicion):
        return False
    rest = fact + unwrapped(last.value) * (fact.stride // max(last.value.stride, 1))
    is_at_the_end = not rest.terms and -fact.stride <= rest.const < 0
    return is_at_the_end and suspicion.data <= UNKNOWN and suspicion.path <= UNKNOWN


def _is_own(suspicion: Suspicion) -> bool:
    """A callee's test is written for all of its callers, and says nothing of this one."""
    tests = (step for step in suspicion.depends.steps if step.kind in _CHOICES)
    last = next(tests, None)
    function = suspicion.obligation.place.function
    return last is not None and last.place is not None and last.place.function == function
