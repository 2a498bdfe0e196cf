"""From altered functions up to the callers whose analysis may enter one.

The first callers are taken on `may_follow` alone, which misses none. It allows far more than an
analysis really enters, so in a wide change the climb goes on only through a function whose summary
differs, or that can hand a buffer down to an altered one.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from gate.analysis.calls.reach import handles_bytes, handles_state, may_follow
from gate.ir.nodes import Function, Variable
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key, may_define_function
from gate.program.mentions import Mention, mentions
from gate.program.search import is_source
from gate.program.uses import uses_of

Chain = tuple[tuple[Function, int], ...]
Cost = tuple[int, int, int]  # a chain's length, and its weight in each kind of function

CALLERS_TAKEN_ON_TRUST = 6


class Outlook(NamedTuple):
    """What the analysis of a function says of whether its callers matter."""

    differs: bool  # its summary, from the base's
    passes_on: frozenset[str]


class Ascent(NamedTuple):
    """A function whose callers may be next, and the calls that lead down from it."""

    key: Key
    chain: Chain
    directly: bool  # otherwise it only takes the address of the function below


def link(code: Codebase, body: Body) -> Chain | None:
    """The body as a chain of one."""
    function = code.linker.lower(body)
    return None if isinstance(function, str) else ((function, code.linker.weight(body)),)


class Climb:
    def __init__(
        self, head: Codebase, exhaustive: bool, prepare: Callable[[Iterable[str]], None]
    ) -> None:
        """`prepare` is told which files are about to be read."""
        self._head, self._exhaustive, self._prepare = head, exhaustive, prepare
        self.waiting: list[Ascent] = []  # for an outlook
        self._below: set[str] = set()  # the names that the climb has come to
        self._callers = 0
        self.picked: dict[Key, str] = {}  # with the reason
        self._costs: dict[Key, list[Cost]] = {}
        self._users: dict[tuple[Key, bool], list[tuple[Body, bool]]] = {}
        self._queue: deque[Ascent] = deque()

    def pick(self, key: Key, reason: str) -> None:
        if self._head.linker.variants(key):
            self.picked.setdefault(key, reason)

    def start(self, key: Key, reason: str, *revisions: Codebase) -> None:
        """Its callers may enter it as it is, or as it was in one of these."""
        self.pick(key, reason)
        for code in (self._head, *revisions):
            for body in code.linker.variants(key):
                self._reach(key, link(code, body), (), True)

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
            found = self._mentions(key, near)
            self._prepare(dict.fromkeys(mention.path for mention in found))
            self._users[key, near] = [
                (body, directly)
                for mention in found
                for body, directly in self._naming(mention, key.name)
                if not directly or self._head.usage.means(body, key)
            ]
        return self._users[key, near]

    def _mentions(self, key: Key, near: bool) -> list[Mention]:
        linker = self._head.linker
        bodies = linker.variants(key)
        found = self._head.usage.of_function(key, linker.is_static(bodies[0])) if bodies else []
        found = [m for m in found if may_define_function(m.item) or "=" in m.item.code]
        if near and is_source(key.path) and self._callers + len(found) > CALLERS_TAKEN_ON_TRUST:
            return [m for m in found if m.path == key.path or "main" in m.item.names]
        return found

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

    @property
    def is_wide(self) -> bool:
        return self._callers >= CALLERS_TAKEN_ON_TRUST

    def run(self) -> None:
        while self._queue:
            ascent = self._queue.popleft()
            users = len(self._mentions(ascent.key, self._stays_near(ascent)))
            few = ascent.directly and self._callers + users <= CALLERS_TAKEN_ON_TRUST
            if few or self._exhaustive:
                self._step(ascent)
            elif users:
                self.waiting.append(ascent)

    def resume(self, outlooks: Mapping[Key, Outlook]) -> None:
        """Those whose callers do not matter are left in `waiting`."""
        waiting, self.waiting = self.waiting, []
        for ascent in waiting:
            outlook = outlooks.get(ascent.key)
            if outlook is None or outlook.differs or self._hands_down(ascent, outlook):
                self._step(ascent)
            else:
                self.waiting.append(ascent)
        self.run()

    def _hands_down(self, ascent: Ascent, outlook: Outlook) -> bool:
        if self._below.isdisjoint(outlook.passes_on - {ascent.key.name}):
            return False
        return not self.is_wide or all(handles_bytes(f.signature) for f, _ in ascent.chain)

    def _stays_near(self, ascent: Ascent) -> bool:
        return handles_state(ascent.chain[0][0].signature) and not self._exhaustive

    def _step(self, ascent: Ascent) -> None:
        for body, directly in self.users(ascent.key, self._stays_near(ascent)):
            self._callers += body.key not in self.picked
            self.pick(body.key, f"calls {ascent.key.name}")
            # An address may be handed back to a caller, who then makes the call itself.
            rest = ascent.chain if directly else ()
            self._reach(body.key, link(self._head, body), rest, directly)

    def _reach(self, key: Key, first: Chain | None, rest: Chain, directly: bool) -> None:
        if first is None or not may_follow(chain := first + rest):
            return
        self._below.add(key.name)
        on_state = sum(weight for function, weight in chain if handles_state(function.signature))
        cost = len(chain), on_state, sum(weight for _, weight in chain) - on_state
        known = self._costs.setdefault(key, [])
        if not any(all(a <= b for a, b in zip(other, cost, strict=True)) for other in known):
            known.append(cost)
            self._queue.append(Ascent(key, chain, directly))
