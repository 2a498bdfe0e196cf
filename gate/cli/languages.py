"""C++ is not analysed. It is named, so that a pass is not taken to cover it."""

from __future__ import annotations

from collections.abc import Iterable

from gate.reports.report import Report, count

_SUFFIXES = (".C", ".H", ".cc", ".cpp", ".cxx", ".c++", ".CPP", ".hh", ".hpp", ".hxx", ".h++")
_NAMED = 8


def is_cpp(path: str) -> bool:
    return path.endswith(_SUFFIXES)


def with_cpp_named(report: Report, paths: Iterable[str]) -> Report:
    found = sorted(filter(is_cpp, paths))
    if not found:
        return report
    names = ", ".join(found[:_NAMED]) + (", ..." if found[_NAMED:] else "")
    notices = (*report.outcome.notices, f"{count(len(found), 'C++ file')} not analysed: {names}")
    return report._replace(outcome=report.outcome._replace(notices=notices))
