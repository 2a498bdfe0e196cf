"""Code that the front end gave nothing for, which must be named and not passed over."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from gate.findings.finding import Skipped
from gate.frontend.preprocessor.configurations import Unreached
from gate.program.codebase import Codebase
from gate.program.linker import Body, may_define_function
from gate.program.outline import Item
from gate.program.search import is_source

_NOT_C = frozenset({"__cplusplus", "c_plusplus", "__OBJC__"})


def unreached_within(code: Codebase, bodies: Sequence[Body]) -> Iterator[Skipped]:
    """The first `#if` branch inside a function that no configuration activates."""
    for body in bodies:
        lines = code.linker.lines(body)
        item = code.search.outline(body.path).at_line(lines[-1])
        if body.path == body.unit and item and item.has_conditionals:
            for branch in code.units.unreached(body.unit):
                if branch.first_line in lines:
                    yield Skipped(body.path, branch.first_line, body.name, _reason(branch))
                    return


def undefined(code: Codebase, path: str, items: Collection[Item] | None) -> Iterator[Skipped]:
    """The file if it cannot be read, else the functions among the items that have no body."""
    written = code.search.outline(path).items if items is None else items
    if not (is_source(path) or any(map(may_define_function, written))) or code.linker.is_cpp(path):
        return
    unit = code.linker.home(path)
    if error := code.units.contents(unit, ()).error:
        yield Skipped(path, 1, "", error)
        return
    spans = [code.linker.lines(body) for body in code.linker.defined(path, items)]
    is_loose = code.search.outline(path).has_statements
    covered = {line for span in spans for line in (span if is_loose else span[-1:])}
    for item in written:
        is_absent = item.kind == "function" and covered.isdisjoint(item.lines)
        if is_absent and (reason := _why_absent(code, path, unit, item)):
            yield Skipped(path, item.lines.start, "".join(item.names), reason)


def _why_absent(code: Codebase, path: str, unit: str, item: Item) -> str:
    """Empty where the user, or the language, rules it out."""
    if not item.conditions:
        return "it is not a function once preprocessed" if item.names else ""
    if path == unit:
        around = (b for b in code.units.unreached(unit) if b.first_line < item.lines[-1])
        return next((_reason(b) for b in around if item.lines.start < b.last_line), "")
    settled = set(code.units.flags_for(unit).fixed_macros)
    if (settled | _NOT_C).isdisjoint(" ".join(item.conditions).split()):
        return f"no configuration of {unit} activates its `#if`"
    return ""


def _reason(branch: Unreached) -> str:
    return f"no configuration activates `{branch.condition}`"
