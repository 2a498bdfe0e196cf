"""The functions that the program stores in a field, and the functions that call through it.

    static const struct backend tcp = { tcp_send };     `backend.send` may hold `tcp_send`
    b->send = serial_send;                              or `serial_send`

A function that comes from a parameter or from outside is not seen, so there may always be more.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from gate.analysis import limits
from gate.program.linker import Body, Linker
from gate.program.mentions import Mention, member_mentions
from gate.program.search import Search
from gate.program.usage import Usage
from gate.program.uses import Uses, uses_of

Target = tuple[str, str]  # a function's name, and the unit that uses it


class Callbacks:
    def __init__(self, search: Search, linker: Linker, usage: Usage) -> None:
        self._search, self._linker, self._usage = search, linker, usage
        self.targets = cache(self._targets)
        self.callers = cache(self._callers)

    def _targets(self, field: str) -> tuple[Target, ...]:
        """None at all if there are too many to follow each."""
        name = field.rpartition(".")[2]
        found: dict[Target, None] = {}
        for mention in (*self._initialisers(name), *member_mentions(self._search, name, True)):
            for uses, unit in self.uses_in(mention):
                found |= {(function, unit): None for at, function in uses.callbacks if at == field}
            if len(found) > limits.CALL_TARGETS:
                return ()
        return tuple(sorted(found))

    def _callers(self, field: str) -> list[Body]:
        return [
            body
            for mention in member_mentions(self._search, field.rpartition(".")[2])
            for body in self._usage.bodies(mention)
            if (uses := self._linker.uses(body)) and field in uses.hooks
        ]

    def uses_in(self, mention: Mention) -> Iterator[tuple[Uses, str]]:
        """Of the functions and the variables that the item defines, each with its unit."""
        for body in self._usage.bodies(mention):
            if uses := self._linker.uses(body):
                yield uses, body.unit
        yield from ((uses_of(table), table.unit) for table in self._usage.tables(mention))

    def _initialisers(self, member: str) -> Iterator[Mention]:
        """Those that go by position name only their type."""
        records = (m.item for m in self._declarations(member) if m.item.members)
        types = list(dict.fromkeys(name for item in records for name in item.names))
        for name in types:
            for mention in self._declarations(name):
                item = mention.item
                if "typedef" in item.words and "{" not in item.code:
                    types += [alias for alias in item.names if alias not in types]
                elif "=" in item.code and "{" in item.code.partition("=")[2]:
                    yield mention

    def _declarations(self, word: str) -> Iterator[Mention]:
        for path in self._search.with_word(word):
            items = dict.fromkeys(item for item, _ in self._search.outline(path).occurrences(word))
            yield from (Mention(path, item, False) for item in items if item.kind == "declaration")
