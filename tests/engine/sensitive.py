"""A stand-in for the analysis whose one alarm changes with anything that it is allowed to see."""

import zlib

from gate.analysis.calls.reach import may_follow
from gate.analysis.interface import Alarm, Place, Result
from gate.program.uses import uses_of


def analyse(function, program):
    seen = zlib.crc32(repr(list(_sights(function, program, ()))).encode())
    here = Place(function.unit, function.name, 0)
    alarm = Alarm("out-of-bounds-write", (), here, "error", "warning", "", seen, (), "", "")
    return Result((alarm,), (), (), 1, 0)


def _sights(function, program, chain):
    uses, unit = uses_of(function), function.unit
    yield function.digest
    for name in sorted(uses.variables):
        if (variable := program.variable(name, unit)) and program.is_constant(name, unit):
            yield name, variable.size, variable.image
    for name in sorted(uses.functions):
        if contract := program.contract(name, unit):
            yield contract.text
        elif callee := program.function(name, unit):
            longer = (*chain, (callee, program.weight(name, unit)))
            if callee.name not in (other.name for other, _ in chain) and may_follow(longer):
                yield from _sights(callee, program, longer)
