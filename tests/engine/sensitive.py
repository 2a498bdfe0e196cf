"""A stand-in for the analysis whose one alarm changes with anything that it is allowed to see."""

import zlib

from gate.analysis import limits, sizes
from gate.analysis.interface import Alarm, Result
from gate.analysis.places import Place
from gate.program.uses import uses_of


def analyse(function, program, on_summary=None):
    seen = zlib.crc32(repr(list(_sights(function, program, 0))).encode())
    here = Place(function.unit, function.name, 0)
    alarm = Alarm(
        "out-of-bounds-write", (), here, "error", "warning", "", seen, (), "", "", "always"
    )
    return Result((alarm,), (), (), 1, 0)


def _sights(function, program, depth):
    uses, unit = uses_of(function), function.unit
    yield function.digest
    for name in sorted(uses.variables):
        if (variable := program.variable(name, unit)) and program.is_constant(name, unit):
            yield name, variable.size, variable.image
    for name in sorted(uses.functions if uses.calls_indirectly else uses.calls):
        if contract := program.contract(name, unit):
            yield contract.text
        elif callee := program.function(name, unit):
            summary = program.summary(name, unit) if sizes.has_summary(callee.signature) else None
            yield summary and summary.cases_digest, program.effects(name, unit)
            if sizes.is_small(program.weight(name, unit)) and depth < limits.BODIES_DEEP:
                yield from _sights(callee, program, depth + 1)
