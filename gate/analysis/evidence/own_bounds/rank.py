"""Tries each kind of bound in turn."""

from __future__ import annotations

from gate.analysis.evidence.margins import (
    comes_in_blocks,
)
from gate.analysis.evidence.own_bounds import (
    afterwards,
    branches,
    capacity,
    copies,
    guards,
    late,
    sizes,
)
from gate.analysis.evidence.suspicion import (
    ENTRY_ERROR,
    ERROR,
    PARAM,
    WARNING,
    Suspicion,
    Verdict,
)
from gate.analysis.run.obligation import Fault, Rule
from gate.analysis.values import Sizing
from gate.domains.linear import Origin


def rank(suspicion: Suspicion) -> Verdict | None:
    is_lost = max(suspicion.path, suspicion.depends.level(control=False)) >= Origin.LOST
    if suspicion.is_tried and is_lost:
        return None
    if branches.is_tested_in_vain(suspicion) or afterwards.is_tested_afterwards(suspicion):
        return ERROR
    if branches.sets_constants_that_fail(suspicion):
        return ERROR
    if suspicion.obligation.fault == Fault.BELOW:
        is_admitted = guards.minimum_is_too_low(suspicion) or late.goes_back_first(suspicion)
        return ERROR if is_admitted else None
    if suspicion.sizing == Sizing.STRING:
        return None
    if (
        guards.guard_admits(suspicion)
        or sizes.size_falls_short(suspicion)
        or sizes.overstated(suspicion)
    ):
        return ERROR
    if sizes.miscounted(suspicion) or sizes.beyond_the_declared(suspicion):
        return ERROR
    if sizes.grown_regardless(suspicion) or sizes.is_scaled_twice(suspicion):
        return ERROR
    if copies.limit_admits(suspicion) or guards.end_is_tested_too_late(suspicion):
        return ERROR
    if sizes.unchecked_print(suspicion):
        return ENTRY_ERROR if suspicion.data <= PARAM else WARNING
    is_write = suspicion.obligation.rule == Rule.OUT_OF_BOUNDS_WRITE
    if is_write and suspicion.has_own_size and (filled := sizes.ends_a_full_buffer(suspicion)):
        return ERROR if filled.is_raw else WARNING
    if suspicion.has_own_size:
        is_admitted = guards.counts_bytes(suspicion) or sizes.sized_by_its_count(suspicion)
        return ERROR if is_admitted or late.pass_admits(suspicion) else None
    if verdict := capacity.rank(suspicion):
        return verdict
    if is_write:  # a caller may give a capacity that leaves out the NUL
        is_admitted = suspicion.sizing == Sizing.CAPACITY and late.pass_admits(suspicion)
        return ENTRY_ERROR if is_admitted and not comes_in_blocks(suspicion) else None
    if comes_in_blocks(suspicion):
        return None
    return ERROR if late.guard_forces(suspicion) or late.read_before_the_test(suspicion) else None
