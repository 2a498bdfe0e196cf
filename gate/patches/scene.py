"""One function on a finding's way, and what its text says of the buffer.

char name[8];                     `sizeof name` is its room
p = malloc(n + 1);                `n + 1` is
void f(char *out, size_t cap)     `cap` may be
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from gate.findings.finding import Finding, Location
from gate.frontend.text import is_name, tokens_of
from gate.patches.source import Call, Replacement, Source, Span
from gate.patches.style import Style

_HARMLESS_CALLS = ("sizeof", "strlen", "wcslen")
_CHANGING = frozenset({"=", "++", "--", "+=", "-="})


class Candidate(NamedTuple):
    summary: str
    source: Source
    replacements: list[Replacement]
    truncates: bool = False


class Scene:
    def __init__(
        self, finding: Finding, source: Source, place: Location, head: Span, body: Span
    ) -> None:
        """The place is the access, or a call that leads to it."""
        self.finding, self.source, self.body = finding, source, body
        self.at = source.index_at(place)
        self.call = source.call_at(self.at)
        on_its_line = place.text[place.column - 1 : place.end_column - 1]
        self.code = source.written(self.call.span) if self.call else on_its_line
        self._head = head

    @cached_property
    def style(self) -> Style:
        return Style(self.source)

    def offer(self, summary: str, *edits: Replacement, truncates: bool = False) -> Candidate:
        return Candidate(summary, self.source, list(edits), truncates)

    @property
    def before(self) -> Span:
        return Span(self.body.start, self.at)

    @cached_property
    def parameters(self) -> list[Span]:
        lists = filter(None, map(self.source.call_at, self.source.outermost(self._head)))
        return next((call.args for call in reversed(list(lists))), [])

    def is_parameter(self, name: str) -> bool:
        return any(name in self.source.words(each) for each in self.parameters)

    def is_array(self, name: str) -> bool:
        """`sizeof` measures it."""
        is_the_buffer = tokens_of(name) == tokens_of(self.finding.buffer) and self.finding.is_array
        return is_the_buffer and not self.is_parameter(name)

    @cached_property
    def names(self) -> list[str]:
        """What the buffer may be called here: as in the finding, or as a parameter."""
        source, buffer = self.source, self.finding.buffer
        if source.find(tokens_of(buffer), Span(self.body.start, self.statement.stop)):
            return [buffer]
        pointers = [each for each in self.parameters if {"*", "["} & set(source.words(each))]
        used = source.words(self.statement)
        return [name for each in pointers if (name := self._declared(each)) in used]

    @cached_property
    def statement(self) -> Span:
        """From the access to the end of its statement or condition."""
        rest = Span(self.at, self.body.stop)
        return self.source.split(rest, ";", "{", ")")[0]

    def _declared(self, parameter: Span) -> str:
        words = self.source.words(self.source.split(parameter, "[")[0])
        return words[-1] if words else ""

    def place(self, argument: Span) -> tuple[str, str]:
        """The buffer and the offset of `p`, `p + n` or `&p[n]`."""
        source = self.source
        if source.word(argument.start) == "&" and source.word(argument[-1]) == "]":
            opener = [i for i in source.outermost(argument) if source.word(i) == "["][-1]
            base, offset = Span(argument.start + 1, opener), Span(opener + 1, argument[-1])
        else:
            base = source.split(argument, "+")[0]
            offset = Span(base.stop + 1, argument.stop)
        return source.written(base), source.written(offset)

    def calls_with(self, name: str) -> Iterator[tuple[Call, Span]]:
        """Those up to the access that get the buffer, the nearest first, with that argument."""
        for call in filter(None, map(self.source.call_at, reversed([*self.before, self.at]))):
            given = (arg for arg in call.args if tokens_of(self.place(arg)[0]) == tokens_of(name))
            yield from ((call, argument) for argument in list(given)[:1])

    def allocations(self, name: str) -> Iterator[Call]:
        """The calls before the access whose result the name takes, the nearest first."""
        source = self.source
        for target in reversed(source.find([*tokens_of(name), "="], self.before)):
            is_cast = source.word(target.stop) == "("
            if call := source.call_at(source.after_group(target.stop) if is_cast else target.stop):
                yield call

    def rooms(self, argument: Span) -> Iterator[str]:
        """Expressions for what may be written at the argument."""
        name, offset = self.place(argument)
        if self.can_repeat(argument):
            for size in self.sizes(name):
                yield self.style.join(size, "-", offset) if offset else size

    def sizes(self, name: str) -> Iterator[str]:
        if self.is_array(name):
            yield self.style.sizeof(name)
        for made in self.allocations(name):
            amounts = [arg for arg in made.args if self.source.words(arg) not in (["1"], [name])]
            if len(amounts) == 1 and self.can_repeat(amounts[0]):
                yield self.source.written(amounts[0])
        for pointer, count in zip(self.parameters, self.parameters[1:], strict=False):
            if self._declared(pointer) == name and "*" not in self.source.words(count):
                yield self._declared(count)

    def can_repeat(self, span: Span) -> bool:
        """Working it out a second time changes nothing."""
        calls = filter(None, map(self.source.call_at, span))
        is_still = _CHANGING.isdisjoint(self.source.words(span))
        return is_still and all(call.name in _HARMLESS_CALLS for call in calls)

    def is_size(self, span: Span) -> bool:
        """It is made of `sizeof`, macros and numbers: a size, and no count that varies."""
        words = self.source.words(span)
        names = [word for word in words if is_name(word)]
        is_text = any(word[-1] in "\"'" for word in words)
        return not is_text and ("sizeof" in words or all(map(str.isupper, names)))


def scenes(finding: Finding, source_of: Callable[[str], Source | None]) -> Iterator[Scene]:
    """The access first, and then each call up to the finding's owner."""
    for step in reversed([step for step in finding.steps if step.role in ("call", "access")]):
        source = source_of(step.location.path)
        if source and (function := source.function_around(source.index_at(step.location))):
            yield Scene(finding, source, step.location, *function)
