"""From altered functions up to the callers whose findings may differ, and no further.

A caller knows three things of a callee: its traits, its summary, and its body if that is small.
So the climb goes on from a function only while one of those differs from the base's.

A caller whose calls are all routine knows only the traits. The climb passes through it without
picking it, since its own callers may run its body, or follow the data that it forwards.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from gate.analysis import limits, sizes
from gate.engine.demand import Demand
from gate.engine.users import Users
from gate.ir.nodes import Function
from gate.program.codebase import Codebase
from gate.program.linker import Body, Key
from gate.program.mentions import Mention


class Outlook(NamedTuple):
    """How a function differs from the base's, as its callers see it."""

    traits: bool = False
    weight: bool = False  # enough to change which calls run its body
    cases: bool = False
    needs: bool = False
    needs_data: bool = False
    forwards: frozenset[str] = frozenset()  # the functions that it hands its data on to
    is_near: bool = False  # its summary is the same in the configuration that other units see


class Doubt(IntEnum):
    """How much of what callers see of a picked function may differ. Each includes those before.

    No summary is made from another. So a caller that meets a change only through a summary keeps
    its own, and hands the change on only with the data that it forwards.
    """

    NONE = 0
    FORWARDS = 1
    SUMMARY = 2
    TRAITS = 3


class _Way(NamedTuple):
    """How a difference reaches a function's callers."""

    spare: int  # the depth that is left for the bodies that it is run in
    doubt: Doubt = Doubt.SUMMARY  # that it casts on them
    is_near: bool = False  # only those in its own unit notice it

    @property
    def is_by_summary(self) -> bool:
        """Of some function below, whose body they do not run."""
        return self.doubt < Doubt.SUMMARY

    def covers(self, other: _Way) -> bool:
        is_as_wide = self.doubt >= other.doubt and self.is_near <= other.is_near
        return is_as_wide and self.spare >= other.spare


class Climb:
    def __init__(
        self, base: Codebase, head: Codebase, prepare: Callable[[list[Mention]], None]
    ) -> None:
        """`prepare` is told which items are about to be read."""
        self._base, self._head = base, head
        self.users = Users(head, prepare)
        self.demand = Demand(base, head, self.users)
        self.picked: dict[Key, str] = {}  # with the reason
        self.doubts: dict[Key, Doubt] = {}
        self._news: set[Key] = set()
        self._ways: dict[Key, list[_Way]] = defaultdict(list)  # by which its callers were picked
        self._run_differently: set[Key] = set()  # small, and their body or what it calls differs
        self._outlooks: dict[Key, Outlook] = {}
        self._forwarders: dict[str, list[Key]] = defaultdict(list)  # by whom they hand data on to
        self._other_needs: set[str] = set()
        self._due: list[Key] = []  # whose outlook is still to be followed

    def take_news(self) -> set[Key]:
        """The functions that were picked, or came into more doubt, since this was last asked."""
        news, self._news = self._news, set()
        return news

    def pick(self, key: Key, reason: str, doubt: Doubt = Doubt.SUMMARY) -> None:
        if self._head.linker.variants(key) and key not in self.picked:
            self.picked[key] = reason
            self._news.add(key)
        self._doubt(key, doubt)

    def _doubt(self, key: Key, doubt: Doubt) -> None:
        if self._head.linker.variants(key) and doubt > self.doubts.get(key, -1):
            self.doubts[key] = doubt
            self._news.add(key)

    def start(self, key: Key, reason: str, is_near: bool = False) -> None:
        """Its body does something else now. With `is_near`, only in a configuration of its unit."""
        self.pick(key, reason, Doubt.TRAITS)
        self._through_body(key, _Way(limits.BODIES_DEEP, is_near=is_near))

    def hear(self, key: Key, outlook: Outlook) -> None:
        self._outlooks[key] = outlook
        for name in outlook.forwards:
            self._forwarders[name].append(key)
        self._due.append(key)
        while self._due:
            self._follow(self._due.pop())

    def _follow(self, key: Key) -> None:
        """A body that ends a chain of forwarded calls is run there, and uses no summaries."""
        outlook = self._outlooks[key]
        is_last = outlook.needs_data and not outlook.forwards
        is_run_for_needs = is_last and key in self._run_differently
        is_forwarding = not outlook.forwards.isdisjoint(self._other_needs)
        has_other_needs = outlook.needs or is_forwarding
        if (has_other_needs or is_run_for_needs) and key.name not in self._other_needs:
            self._other_needs.add(key.name)
            self._due += self._forwarders[key.name]
        if outlook.traits:
            for caller in self._callers(key, _Way(limits.BODIES_DEEP)):
                self.pick(caller, f"calls {key.name}", Doubt.TRAITS)
        elif outlook.weight:
            self._callers(key, _Way(limits.BODIES_DEEP))
        elif has_other_needs or outlook.cases:
            doubt = Doubt.FORWARDS if key.name in self._other_needs else Doubt.NONE
            is_near = outlook.is_near and not (is_forwarding or is_run_for_needs)
            self._callers(key, _Way(limits.BODIES_DEEP, doubt, is_near))
        elif is_run_for_needs:
            self._callers(key, _Way(0))

    def _through_body(self, key: Key, way: _Way) -> None:
        for code in (self._head, self._base):
            for body in code.linker.variants(key)[:1]:
                weight = code.linker.weight(body)
                left = way.spare - sizes.depth_of(weight)
                if sizes.is_small(weight) and left >= 0:
                    self._run_by_callers(code, body, way._replace(spare=left))
                    return

    def _run_by_callers(self, code: Codebase, body: Body, way: _Way) -> None:
        function = code.linker.lower(body)
        if not isinstance(function, Function):
            return
        signature, key = function.signature, body.key
        is_run_for_needs = sizes.is_run_for_needs(signature) and not way.is_by_summary
        if is_run_for_needs and key not in self._run_differently:
            self._run_differently.add(key)
            self._due += [key] if key in self._outlooks else []
        if not sizes.works_on_state(signature) or code.frees(key.name, body.unit, ()):
            self._callers(key, way)
        elif not sizes.is_only_for_main(signature, code.linker.weight(body)):
            self._callers(key, way._replace(is_near=True))
        else:
            for main in self.users.mains(key):
                self.pick(main.key, f"calls {key.name}", way.doubt)

    def _callers(self, key: Key, way: _Way) -> list[Key]:
        users = self.users.of(key, way.is_near)
        direct = [body for body, directly in users if directly]
        if way.is_by_summary:
            direct = [body for body in direct if not self.demand.only_logs(body, key.name)]
        holders = [body for body, directly in users if not directly]
        indirect = [caller for body in holders for caller in self.users.dispatchers(body)]
        if not any(earlier.covers(way) for earlier in self._ways[key]):
            self._ways[key].append(way)
            for body in (*direct, *indirect):
                if body in indirect or self.demand.looks_into(body, key):
                    self.pick(body.key, f"calls {key.name}", way.doubt)
                else:
                    self._doubt(body.key, min(way.doubt, Doubt.FORWARDS))
                # An address may be handed back to a caller, who then makes the call itself.
                spare = limits.BODIES_DEEP if body in indirect else way.spare
                self._through_body(body.key, way._replace(spare=spare, is_near=False))
        return [body.key for body in (*direct, *indirect)]
