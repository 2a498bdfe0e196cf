"""From altered functions up to the callers whose findings may differ, and no further.

A caller knows three things of a callee: its traits, its summary, and its body if that is small.
So the climb goes on from a function only while one of those differs from the base's.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from gate.analysis import limits, sizes
from gate.engine.users import Users
from gate.ir.nodes import Function
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key


class Outlook(NamedTuple):
    """How a function differs from the base's, as its callers see it."""

    traits: bool = False
    cases: bool = False
    needs: bool = False
    needs_data: bool = False
    forwards: frozenset[str] = frozenset()  # the functions that it hands its data on to


class Climb:
    def __init__(
        self, base: Codebase, head: Codebase, prepare: Callable[[Iterable[str]], None]
    ) -> None:
        """`prepare` is told which files are about to be read."""
        self._base, self._head = base, head
        self.users = Users(head, prepare)
        self.picked: dict[Key, str] = {}  # with the reason
        self.edited: set[Key] = set()  # whose traits must be compared
        self._spares: dict[tuple[Key, bool], int] = {}
        self._run_differently: set[Key] = set()  # small, and their body or what it calls differs
        self._other_needs: set[str] = set()

    def pick(self, key: Key, reason: str) -> None:
        if self._head.linker.variants(key):
            self.picked.setdefault(key, reason)

    def start(self, key: Key, reason: str) -> None:
        """Its body does something else now."""
        self.pick(key, reason)
        self.edited.add(key)
        self._through_body(key, limits.BODIES_DEEP)

    def resume(self, outlooks: Mapping[Key, Outlook]) -> None:
        while True:
            known = len(self._other_needs)
            for key, outlook in sorted(outlooks.items()):
                self._follow(key, outlook)
            if known == len(self._other_needs):
                return

    def _follow(self, key: Key, outlook: Outlook) -> None:
        is_run_for_needs = outlook.needs_data and key in self._run_differently
        has_other_needs = (
            outlook.needs or is_run_for_needs or not outlook.forwards.isdisjoint(self._other_needs)
        )
        if has_other_needs:
            self._other_needs.add(key.name)
        if has_other_needs or outlook.traits or outlook.cases:
            callers = self._callers(key, limits.BODIES_DEEP, near=False)
            self.edited.update(callers if outlook.traits else ())

    def _through_body(self, key: Key, spare: int) -> None:
        """`spare` is the depth that is left for it, and for the bodies that it is run in."""
        for code in (self._head, self._base):
            for body in code.linker.variants(key)[:1]:
                weight = code.linker.weight(body)
                left = spare - sizes.depth_of(weight)
                if sizes.is_small(weight) and left >= 0:
                    self._run_by_callers(code, body, left)
                    return

    def _run_by_callers(self, code: Codebase, body: Body, spare: int) -> None:
        function = code.linker.lower(body)
        if not isinstance(function, Function):
            return
        signature, key = function.signature, body.key
        if sizes.is_run_for_needs(signature):
            self._run_differently.add(key)
        if not sizes.works_on_state(signature) or code.frees(key.name, body.unit, ()):
            self._callers(key, spare, near=False)
        elif not sizes.is_only_for_main(signature, code.linker.weight(body)):
            self._callers(key, spare, near=True)
        else:
            for main in self.users.mains(key):
                self.pick(main.key, f"calls {key.name}")

    def _callers(self, key: Key, spare: int, near: bool) -> list[Key]:
        users = self.users.of(key, near)
        direct = [body for body, directly in users if directly]
        holders = [body for body, directly in users if not directly]
        indirect = [caller for body in holders for caller in self.users.dispatchers(body)]
        if max(self._spares.get((key, False), -1), self._spares.get((key, near), -1)) < spare:
            self._spares[key, near] = spare
            for body in (*direct, *indirect):
                self.pick(body.key, f"calls {key.name}")
                # An address may be handed back to a caller, who then makes the call itself.
                self._through_body(body.key, limits.BODIES_DEEP if body in indirect else spare)
        return [body.key for body in (*direct, *indirect)]
