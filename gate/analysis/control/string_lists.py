"""A loop whose every pass ends behind a NUL means to: it walks a list of strings.

for (s = block; *s; s += strlen(s) + 1)     the list ends at an empty one
"""

from __future__ import annotations

from collections.abc import Sequence

from gate.analysis.joins.shape import Shape
from gate.analysis.memory.state import State
from gate.analysis.run.obligation import Fault, Obligation
from gate.analysis.values import Sizing


def mark(shape: Shape, backs: Sequence[State], open_checks: Sequence[Obligation]) -> None:
    for check in open_checks if backs else ():
        obj = check.pointer.obj if check.pointer else None
        if obj is None or obj.sizing != Sizing.STRING or check.fault != Fault.ABOVE:
            continue
        if not obj.is_a_list and not shape.readers().keys().isdisjoint(check.fact.symbols):
            following = ((back, check.fact.substitute(shape.values(back))) for back in backs)
            obj.is_a_list = all(back.facts.refutes(fact) for back, fact in following)
