"""Analyses one function."""

from gate.analysis.interface import Program, Result
from gate.ir.nodes import Function


def analyse(function: Function, program: Program) -> Result:
    """Check the function, with its inputs unknown, and the callees that it follows."""
    return Result((), (), (), 0, 0, "the analysis is not built")
