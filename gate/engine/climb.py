"""From altered functions up to the callers whose analysis may enter one.

The first callers are taken on `may_follow` alone, which misses none. It allows far more than an
analysis really enters, so in a wide change the climb goes on only through a caller that did enter
an altered function, or that can hand it a buffer.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping

from gate.analysis.reach import handles_bytes, handles_state, may_follow
from gate.ir.nodes import Function, Variable
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key
from gate.program.mentions import Mention, mentions
from gate.program.search import is_source
from gate.program.uses import uses_of

Chain = tuple[tuple[Function, int], ...]
Cost = tuple[int, int, int]  # a chain's length, and its weight in each kind of function

CALLERS_TAKEN_ON_TRUST = 12


def link(code: Codebase, body: Body) -> Chain | None:
    """The body as a chain of one."""
    function = code.linker.lower(body)
    return None if isinstance(function, str) else ((function, code.linker.weight(body)),)


class Climb:
    def __init__(self, head: Codebase, exhaustive: bool) -> None:
        self._head, self._exhaustive = head, exhaustive
        self.waiting: list[tuple[Key, Chain]] = []  # to hear what these callers entered
        self._altered: set[str] = set()
        self._callers = 0
        self.picked: dict[Key, str] = {}  # with the reason
        self._costs: dict[Key, list[Cost]] = {}
        self._users: dict[tuple[Key, bool], list[tuple[Body, bool]]] = {}
        self._queue: deque[tuple[Key, Chain]] = deque()

    def pick(self, key: Key, reason: str) -> None:
        if self._head.linker.variants(key):
            self.picked.setdefault(key, reason)

    def start(self, key: Key, reason: str, *revisions: Codebase) -> None:
        """Its callers may enter it as it is, or as it was in one of these."""
        self.pick(key, reason)
        self._altered.add(key.name)
        for code in (self._head, *revisions):
            for body in code.linker.variants(key):
                self._reach(key, link(code, body), ())

    def users_of_name(self, name: str) -> Iterator[Body]:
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

    def users(self, key: Key, near: bool = False) -> list[tuple[Body, bool]]:
        """Each body that may call it, and whether it only does so by name.

        With `near`, of many users only those that can share its unit are taken, and `main`.
        """
        if (key, near) not in self._users:
            linker, usage = self._head.linker, self._head.usage
            bodies = linker.variants(key)
            found = usage.of_function(key, linker.is_static(bodies[0])) if bodies else []
            if near and is_source(key.path) and self._callers + len(found) > CALLERS_TAKEN_ON_TRUST:
                found = [m for m in found if m.path == key.path or "main" in m.item.names]
            self._users[key, near] = [
                (body, directly)
                for mention in found
                for body, directly in self._naming(mention, key.name)
                if not directly or usage.means(body, key)
            ]
        return self._users[key, near]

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

    def run(self) -> None:
        while self._queue:
            key, chain = self._queue.popleft()
            is_wide = self._callers >= CALLERS_TAKEN_ON_TRUST and not self._exhaustive
            if is_wide and len(chain) > 1 and not all(handles_bytes(f.signature) for f, _ in chain):
                self.waiting.append((key, chain))
            else:
                self._step(key, chain)

    def resume(self, entered: Mapping[Key, Collection[str]]) -> None:
        """Callers that were analysed and entered nothing altered are left in `waiting`."""
        waiting, self.waiting = self.waiting, []
        for key, chain in waiting:
            if key in entered and self._altered.isdisjoint(entered[key]):
                self.waiting.append((key, chain))
            else:
                self._step(key, chain)
        self.run()

    def _step(self, key: Key, chain: Chain) -> None:
        near = handles_state(chain[0][0].signature) and not self._exhaustive
        for body, directly in self.users(key, near):
            self._callers += body.key not in self.picked
            self.pick(body.key, f"calls {key.name}")
            # An address may be handed back to a caller, who then makes the call itself.
            self._reach(body.key, link(self._head, body), chain if directly else ())

    def _reach(self, key: Key, first: Chain | None, rest: Chain) -> None:
        if first is None or not may_follow(chain := first + rest):
            return
        on_state = sum(weight for function, weight in chain if handles_state(function.signature))
        cost = len(chain), on_state, sum(weight for _, weight in chain) - on_state
        known = self._costs.setdefault(key, [])
        if not any(all(a <= b for a, b in zip(other, cost, strict=True)) for other in known):
            known.append(cost)
            self._queue.append((key, chain))
