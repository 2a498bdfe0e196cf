"""A test of order that an edit deletes, with nothing in its place, before an unproved access.

if (c->received < 3) return -1;     the analysis may not know what this is about,
return c->message[2];               but the author put it there for something
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeGuard

from gate.analysis.interface import Alarm, Result
from gate.ir import nodes as ir


def lost_refusal(before: ir.Function, after: ir.Function, result: Result) -> Iterator[Alarm]:
    """The first such access. A new call or a new test of order may take the test's place."""
    codes = {site.code for site in before.sites}
    steps = (step for block in after.blocks for step in (*block.instructions, block.end))
    may_replace = (s for s in steps if isinstance(s, ir.Call) or _is_order(s))
    if any(after.sites[step.site].code not in codes for step in may_replace):
        return
    kept = {after.sites[b.end.site].code for b in after.blocks if _is_order(b.end)}
    tests = (b.end for b in before.blocks if _is_order(b.end))
    for test in (each for each in tests if before.sites[each.site].code not in kept):
        guarded = _only_one_way(before, test)
        for alarm in sorted(result.alarms, key=lambda each: (*each.calls, each.access)):
            site = after.sites[(*alarm.calls, alarm.access)[0].site]
            if alarm.rule.startswith("out-of-bounds") and site.code in guarded:
                loss = f"before this change `{before.sites[test.site].code}` was tested"
                yield alarm._replace(message=f"{alarm.message}; {loss}")
                return


def _is_order(step: ir.Instruction | ir.End) -> TypeGuard[ir.Branch]:
    return isinstance(step, ir.Branch) and step.condition.op not in ("==", "!=")


def _only_one_way(function: ir.Function, test: ir.Branch) -> set[str]:
    """The code that one side of the test leads to, and the other does not."""
    reached = [_reachable(function, start) for start in (test.then, test.otherwise)]
    blocks = (function.blocks[index] for index in reached[0] ^ reached[1])
    sites = (getattr(step, "site", 0) for block in blocks for step in block.instructions)
    return {function.sites[site].code for site in sites}


def _reachable(function: ir.Function, start: int) -> set[int]:
    queue, seen = [start], {start}
    for index in queue:
        fresh = set(ir.successors(function.blocks[index].end)) - seen
        seen |= fresh
        queue += fresh
    return seen
