"""The functions that call a function, take its address, or read a variable."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from gate.analysis import limits
from gate.ir.nodes import Function, Variable
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key, may_define_function
from gate.program.mentions import Mention, mentions
from gate.program.search import is_source
from gate.program.uses import uses_of


class Users:
    def __init__(self, head: Codebase, prepare: Callable[[Iterable[str]], None]) -> None:
        """`prepare` is told which files are about to be read."""
        self._head, self._prepare = head, prepare
        self._known: dict[tuple[Key, bool], list[tuple[Body, bool]]] = {}

    def exist(self, key: Key) -> bool:
        """From the text alone."""
        return bool(self._mentions(key, False))

    def of(self, key: Key, near: bool = False) -> list[tuple[Body, bool]]:
        """Each body that may call it, and whether it only does so by name.

        With `near`, only those that can share its unit, and `main`.
        """
        if (key, near) not in self._known:
            found = self._mentions(key, near)
            self._prepare(dict.fromkeys(mention.path for mention in found))
            self._known[key, near] = [
                (body, directly)
                for mention in found
                for body, directly in self._naming(mention, key.name)
                if not directly or self._head.usage.means(body, key)
            ] + [(body, True) for body in self._through_fields(key, found)]
        return self._known[key, near]

    def _through_fields(self, key: Key, found: Iterable[Mention]) -> Iterator[Body]:
        callbacks = self._head.callbacks
        fields = {
            field
            for mention in found
            if not mention.is_call
            for uses, _ in callbacks.uses_in(mention)
            for field, function in uses.callbacks
            if function == key.name
        }
        for field in sorted(fields):
            yield from callbacks.callers(field) if callbacks.targets(field) else ()

    def mains(self, key: Key) -> Iterator[Body]:
        """The short ones, which run any small body that they call."""
        for mention in self._mentions(key, False):
            for body, _ in self._naming(mention, key.name) if "main" in mention.item.names else ():
                main = self._head.linker.lower(body)
                if isinstance(main, Function) and len(main.sites) <= limits.SHORT_MAIN:
                    yield body

    def _mentions(self, key: Key, near: bool) -> list[Mention]:
        linker = self._head.linker
        bodies = linker.variants(key)
        found = self._head.usage.of_function(key, linker.is_static(bodies[0])) if bodies else []
        found = [m for m in found if may_define_function(m.item) or "=" in m.item.code]
        if not near or not is_source(key.path) or self._head.search.naming(key.path):
            return found
        return [
            m
            for m in found
            if m.path == key.path or "main" in m.item.names or not is_source(m.path)
        ]

    def of_name(self, name: str) -> Iterator[Body]:
        """Whichever definition the name means to them, if any."""
        for mention in mentions(self._head.search, name):
            yield from (body for body, _ in self._naming(mention, name))

    def readers(self, variable: Variable) -> Iterator[Body]:
        """Also through other variables that point to it."""
        usage, queue = self._head.usage, [variable]
        for current in queue:
            for mention in usage.of_variable(current):
                for body in usage.bodies(mention):
                    uses = self._head.linker.uses(body)
                    if uses and current.name in uses.variables:
                        yield body
                queue += [
                    table
                    for table in usage.tables(mention)
                    if current.name in uses_of(table).variables and table not in queue
                ]

    def _naming(self, mention: Mention, name: str) -> Iterator[tuple[Body, bool]]:
        usage = self._head.usage
        for body in usage.bodies(mention):
            uses = self._head.linker.uses(body)
            if uses and name in uses.functions:
                yield body, name not in uses.addresses
        for table in () if mention.is_call else usage.tables(mention):
            if name in uses_of(table).addresses:
                yield from ((body, False) for body in self._table_users(table))

    def _table_users(self, table: Variable) -> Iterable[Body]:
        return self.readers(table) if self._head.usage.is_constant(table) else ()
