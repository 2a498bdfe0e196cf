"""A NUL that the base stored in a buffer from outside, and that an edit no longer stores.

    memcpy(c->name, s, n);
    c->name[n] = 0;           with this line gone, nothing ends the name

The analysis trusts such a buffer to hold a string, so it has no proof to lose. The edit shows it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from gate.analysis.interface import Alarm
from gate.analysis.places import Place
from gate.analysis.run.obligation import Rule
from gate.ir import nodes as ir
from gate.ir.nodes import uncast


def lost_terminators(before: ir.Function, after: ir.Function) -> Iterator[Alarm]:
    """At the first call that was given the buffer after the store, or else the last before it."""
    stores = dict(_terminators(before))
    kept = Counter(buffer for _, buffer in _terminators(after))
    codes = {site.code for site in after.sites}
    for buffer in Counter(stores.values()) - kept:
        gone = [at for at in stores if stores[at] == buffer and before.sites[at].code not in codes]
        earlier, calls = _calls(before, buffer), _calls(after, buffer)
        if gone and calls and _worded(before, earlier) == _worded(after, calls):
            position = min(sum(at < gone[0] for at in earlier), len(calls) - 1)
            yield _alarm(after, calls[position], buffer, before.sites[gone[0]].code)


def _terminators(function: ir.Function) -> Iterator[tuple[int, str]]:
    """The site and the buffer of each NUL that is stored where some count ends."""
    for block in function.blocks:
        for step in block.instructions:
            match step:
                case ir.Store(ir.Offset(base, index), value, site) if _is_nul(value):
                    operands = function.sites[site].operands
                    is_first = isinstance(index, ir.Const) and not index.value
                    if operands and not is_first and not isinstance(uncast(base), ir.Local):
                        yield site, operands[0]


def _is_nul(value: ir.Expr) -> bool:
    constant = uncast(value)
    return value.type.size == 1 and isinstance(constant, ir.Const) and not constant.value


def _calls(function: ir.Function, buffer: str) -> list[int]:
    """The sites of those that are given the buffer. A new one may store the NUL itself."""
    steps = (step for block in function.blocks for step in block.instructions)
    sites = sorted({step.site for step in steps if isinstance(step, ir.Call)})
    return [at for at in sites if any(buffer in arg for arg in function.sites[at].operands)]


def _worded(function: ir.Function, sites: list[int]) -> list[str]:
    return [function.sites[at].code.partition("(")[0] for at in sites]


def _alarm(function: ir.Function, site: int, buffer: str, store: str) -> Alarm:
    return Alarm(
        rule=Rule.UNTERMINATED_STRING.value,
        calls=(),
        access=Place(function.unit, function.name, site),
        level="warning",
        level_if_called="warning",
        message=f"`{buffer}` may have no NUL; before this change one was stored at `{store}`",
        capacity=None,
        remarks=(),
        witness="",
        fix="store a NUL after the last character",
        evidence="lost-proof",
    )
