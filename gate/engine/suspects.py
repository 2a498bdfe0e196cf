"""Which items of the head a change may have altered, judged from the text alone.

An edited macro, type or variable spreads by name through the declarations that use it, as far as
the files that can share a unit with it. The IR decides later what really differs.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from gate.engine.layouts import Resized
from gate.program.declarators import ANY
from gate.program.linker import defines_variable, varies
from gate.program.mentions import hosts, pasted_mentions, pasters
from gate.program.outline import Item, Outline, tokens
from gate.program.renames import rename_of
from gate.program.search import Search, is_source

Items = dict[str, set[Item]]  # by path

_ABSENT = Outline("")


class Suspects:
    def __init__(self, base: Search, head: Search, changed_paths: Collection[str]) -> None:
        self._head = head
        self.edited: Items = defaultdict(set)  # the head's items that the base lacks
        self.dropped: Items = defaultdict(set)  # and the reverse
        self.reached: Items = defaultdict(set)  # the head's that use something edited
        self.overriding: set[str] = set()  # sources that now set a macro for their headers
        self.linked: set[Item] = set()  # reached through a variable of another unit
        self.pragmas = False  # which leave no trace in preprocessed text
        self._resized = Resized(head)
        self._names: set[str] = set()
        self._any_name = False
        self._seen: set[tuple[str, str | None]] = set()
        self._queue: list[tuple[str, str | None]] = []
        for path in sorted(changed_paths):
            if path in base.files or path in head.files:
                self._compare(path, _outline(base, path), _outline(head, path))
        while self._queue:
            self._spread(*self._queue.pop())

    def may_differ(self, variable: str) -> bool:
        return self._any_name or "." in variable or variable in self._names

    def _compare(self, path: str, old: Outline, new: Outline) -> None:
        before, after = _meanings(old, new), _meanings(new, old)
        dropped, kept_before = _unmatched(before, after)
        edited, kept_after = _unmatched(after, before)
        self.dropped[path].update(dropped)
        self.edited[path].update(edited)
        heads = Counter(_declarator(item) for item in (*dropped, *edited))
        records = {_declarator(item): item for item in edited if item.members}
        for item in dropped:
            twin = records.get(_declarator(item)) if item.members else None
            if twin and item.members and twin.members:
                gone = [names for text, names in item.members.items() if text not in twin.members]
                self._relaid(path, twin, gone, path)
        for item in (*dropped, *edited):
            keeps_head = heads[_declarator(item)] > 1
            if not (keeps_head and (item.kind == "function" or item.members)):
                self._declares(path, item, path)
        if kept_before != kept_after:  # a macro or a pragma may now apply to something else
            self.reached[path].update(new.items)
            self.pragmas |= any(item.kind == "pragma" for item in new.directives)
            for item in new.directives:
                for name in item.names:
                    self._add(name, path)
        if [text for _, text in old.conditionals] != [text for _, text in new.conditionals]:
            self.reached[path].update(filter(varies, new.items))  # other configurations
        if _ABSENT in (old, new) and self._head.naming(path):  # a header is missing on one side
            self._everything(path)
        if (dropped or edited) and old is not _ABSENT:
            for host in hosts(self._head, path):
                self._reach(host.path, host.item, host.path, declares=True)

    def _declares(self, path: str, item: Item, scope: str | None) -> None:
        scope = path if is_source(path) else scope
        if item.kind in ("include", "pragma") or ANY in item.names or rename_of(item):
            self._everything(path)
        self.pragmas |= item.kind == "pragma"
        for name in item.names:
            if item.kind == "macro" or not self._head.is_attribute(name):
                self._add(name, None if is_source(path) and _exports(item, name) else scope)
        if item.kind == "macro" and is_source(path) and self._is_for_headers(path, item):
            self.overriding.add(path)
            self._everything(path)

    def _relaid(
        self, path: str, record: Item, members: Iterable[tuple[str, ...]], scope: str | None
    ) -> None:
        """These members of a struct are gone or of another type, and the rest may have moved."""
        scope = path if is_source(path) else scope
        names = {name for member in members for name in member}
        if ANY in names:
            self._declares(path, record, scope)
            return
        for name in names:
            self._add(f".{name}", scope)
        for use in self._resized.uses(record.names, scope):
            self._reach(*use, declares=use.item.kind != "function")

    def _is_for_headers(self, path: str, macro: Item) -> bool:
        """Such as NDEBUG or _GNU_SOURCE, which no name in the file itself leads to."""
        if not any(i.kind == "include" and i.start > macro.start for i in macro.file.directives):
            return False
        in_headers = any(set(self._head.with_word(name, path)) - {path} for name in macro.names)
        return in_headers or any(name[0] == "_" or name == "NDEBUG" for name in macro.names)

    def _add(self, name: str, scope: str | None) -> None:
        if (name, scope) not in self._seen and name != ANY:
            self._names.add(name)
            self._seen.add((name, scope))
            self._queue.append((name, scope))

    def _everything(self, path: str) -> None:
        if (ANY, path) not in self._seen:
            self._seen.add((ANY, path))
            self._any_name = True
            for other in self._head.includers(path):
                self.reached[other].update(_outline(self._head, other).items)

    def _spread(self, name: str, scope: str | None) -> None:
        """`.name` is a member."""
        is_member, name = name.startswith("."), name.lstrip(".")
        for path in self._head.with_word(name, scope):
            outline = self._head.outline(path)
            for item, at in outline.occurrences(name):
                if is_member and not outline.is_member(at):
                    continue
                if scope is None:
                    self.linked.add(item)
                if item.members and name not in item.names and "{" in item.code[: at - item.start]:
                    users = [names for text, names in item.members.items() if name in text]
                    if users := [names for names in users if name not in names]:
                        self._relaid(path, item, users, scope)
                else:
                    self._reach(path, item, scope, declares=at < item.body)
            if any(name in text.split() for _, text in outline.conditionals):
                for item in (*outline.items, *outline.directives):
                    if any(name in condition.split() for condition in item.conditions):
                        self._reach(path, item, scope, declares=True)
            if not path.endswith((".c", ".h")):
                for host in hosts(self._head, path):
                    self._reach(host.path, host.item, scope, declares=True)
        self._spread_pasted(name, scope)

    def _spread_pasted(self, name: str, scope: str | None) -> None:
        """A macro that can spell the name means something else only where it is given the words."""
        for macro, ways in pasters(self._head, name, scope):
            if any(not way or self._is_tested(way, scope) for way in ways):
                self._add(macro, scope)
        for user in pasted_mentions(self._head, name, scope):
            if scope is None:
                self.linked.add(user.item)
            self._reach(user.path, user.item, scope, declares=True)

    def _is_tested(self, words: set[str], scope: str | None) -> bool:
        """Whether some `#if` has them."""
        outlines = map(self._head.outline, self._head.with_word(min(words), scope))
        return any(words <= set(text.split()) for each in outlines for _, text in each.conditionals)

    def _reach(self, path: str, item: Item, scope: str | None, declares: bool) -> None:
        self.reached[path].add(item)
        if declares and not (item.kind == "include" and item.operand and not item.conditions):
            self._declares(path, item, scope)


def _outline(search: Search, path: str) -> Outline:
    return search.outline(path) if path in search.files else _ABSENT


def _meanings(outline: Outline, other: Outline) -> list[tuple[Item, object]]:
    """In the order written. Only an item whose text the other file lacks is cut into tokens."""
    items = sorted((*outline.items, *outline.directives), key=lambda item: item.start)
    texts = {_as_written(item) for item in (*other.items, *other.directives)}
    return [(i, text if (text := _as_written(i)) in texts else i.meaning()) for i in items]


def _as_written(item: Item) -> tuple[object, ...]:
    return item.conditions, item.ignores, item.text


def _unmatched(
    these: list[tuple[Item, object]], those: Iterable[tuple[Item, object]]
) -> tuple[list[Item], list[object]]:
    """The items with no equal among those, and the meanings of the rest."""
    spare = Counter(meaning for _, meaning in those)
    left, matched = [], []
    for item, meaning in these:
        spare[meaning] -= 1
        if spare[meaning] < 0:
            left.append(item)
        else:
            matched.append(meaning)
    return left, matched


def _declarator(item: Item) -> tuple[str, ...]:
    """All of a function or a struct but its body."""
    if item.members:
        before, after = item.code.partition("{")[0], item.code.rpartition("}")[2]
        return (*item.conditions, *tokens(f"{before}{{}}{after}"))
    return (*item.conditions, *tokens(item.file.code[item.start : item.body]))


def _exports(item: Item, name: str) -> bool:
    """Whether it may define a variable that other units read."""
    is_other = "typedef" in item.words or re.search(rf"\b{re.escape(name)}\s*[({{]", item.code)
    return defines_variable(item, name) and not is_other
