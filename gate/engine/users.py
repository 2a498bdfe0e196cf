"""The functions that call a function, take its address, or read a variable."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from gate.analysis import limits, sizes
from gate.ir.nodes import Function, Variable
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key, may_define_function
from gate.program.mentions import Mention, mentions
from gate.program.search import is_source
from gate.program.uses import uses_of


class Users:
    def __init__(self, head: Codebase, prepare: Callable[[list[Mention]], None]) -> None:
        """`prepare` is told which items are about to be read."""
        self._head, self._prepare = head, prepare
        self._known: dict[tuple[Key, bool], list[tuple[Body, bool]]] = {}
        self.dispatchers = cache(self._dispatchers)
        self._calls_indirectly = cache(self._has_indirect_call)

    def of(self, key: Key, near: bool = False) -> list[tuple[Body, bool]]:
        """Each body that may call it, and whether it only does so by name.

        With `near`, only those that can share its unit, and `main`.
        """
        if (key, near) not in self._known:
            found = self.mentions(key, near)
            self._prepare(found)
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

    def _dispatchers(self, holder: Body, spare: int = limits.BODIES_DEEP) -> list[Body]:
        """The nearest functions whose analysis may call an address that this body holds."""
        if self._calls_indirectly(holder, limits.BODIES_DEEP):
            return [holder]
        weight = self._head.linker.weight(holder)
        left = spare - sizes.depth_of(weight)
        if not sizes.is_small(weight) or left < 0 or self._never_returns(holder):
            return []
        callers = (body for body, _ in self.of(holder.key))
        return [found for body in callers for found in self.dispatchers(body, left)]

    def _never_returns(self, body: Body) -> bool:
        return self._head.never_returns(body.name, body.unit, body.configuration)

    def _has_indirect_call(self, body: Body, spare: int) -> bool:
        """In the body, or in a small one that is run in its state."""
        uses = self._head.linker.uses(body)
        if uses is None or uses.calls_indirectly:
            return uses is not None
        for name in sorted(uses.calls):
            asked = name, body.unit, body.configuration
            weight = self._head.weight(*asked)
            if weight is None or sizes.depth_of(weight) > spare or not self._may_run(body, name):
                continue
            callee = self._head.linker.function(*asked)
            if callee and self._calls_indirectly(callee, spare - sizes.depth_of(weight)):
                return True
        return False

    def _may_run(self, caller: Body, name: str) -> bool:
        """Whether the caller's analysis can run that body, which is then worth reading."""
        head, asked = self._head, (name, caller.unit, caller.configuration)
        function, weight = head.linker.lower(caller), head.weight(*asked) or 0
        signature = function.callees.get(name) if isinstance(function, Function) else None
        if not sizes.is_small(weight):
            return False
        if signature is None or caller.name == "main" or not sizes.works_on_state(signature):
            return True
        is_near = head.is_local(*asked) and not sizes.is_only_for_main(signature, weight)
        return is_near or bool(head.frees(*asked))

    def mains(self, key: Key) -> Iterator[Body]:
        """The short ones, which run any small body that they call."""
        for mention in self.mentions(key):
            for body, _ in self._naming(mention, key.name) if "main" in mention.item.names else ():
                main = self._head.linker.lower(body)
                if isinstance(main, Function) and len(main.sites) <= limits.SHORT_MAIN:
                    yield body

    def mentions(self, key: Key, near: bool = False) -> list[Mention]:
        """From the text alone."""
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
