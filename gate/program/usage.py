"""Whole-program facts, each answered by a search for one name: who calls it, who writes it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property, partial
from typing import Literal

from gate.ir.nodes import FunctionRef, Type, Variable
from gate.program.linker import Body, Key, Linker, is_bulky
from gate.program.mentions import Mention, assigns, has_more_mentions, looks_assigned, mentions
from gate.program.search import Search, is_source
from gate.program.uses import uses_of

# `called`: the analysis sees every use. The other two make the function an entry point.
Role = Literal["called", "uncalled", "escapes"]

_BEFORE_MAIN = ("constructor", "__constructor__", "init_array", "preinit_array", "ctors")
_RUNS_EARLY = re.compile(
    r'(?:\(\s*\(|,|gnu::)\s*_*constructor_*\s*[(),\]]|"\.(?:\w*init_array|ctors)'
)

MAX_TABLE_ENTRIES = 8
MAX_FILES_NAMING_A_CONSTANT = 12
MAX_USERS_OF_A_CONSTANT = 40  # each must be read, and a macro can give a variable thousands
MAX_WRITERS = 6
MAX_WRITER_WEIGHT = 400


class Usage:
    def __init__(self, search: Search, linker: Linker) -> None:
        self._search, self._linker = search, linker
        self._mentions = cache(partial(mentions, search))
        self.role = cache(self._role)
        self.is_plainly_written = cache(self._is_plainly_written)
        self._unwritten = cache(self._is_unwritten)

    def bodies(self, mention: Mention) -> list[Body]:
        return self._linker.defined(mention.path, [mention.item])

    def of_function(self, key: Key, static: bool) -> list[Mention]:
        """Nearest first."""
        found = self._mentions(key.name, key.path if static else None)
        return sorted(found, key=lambda mention: mention.path != key.path)

    def of_variable(self, variable: Variable) -> list[Mention]:
        if "." in variable.name:
            path, line = variable.site.path, variable.site.line
            item = self._search.outline(path).at_line(line) if path in self._search.files else None
            return [Mention(path, item, False)] if item else []
        home = variable.unit if variable.static else None
        found = self._mentions(variable.name, home)
        return sorted(found, key=lambda mention: mention.path != variable.unit)

    def means(self, user: Body, key: Key) -> bool:
        """Whether the name, in that body, is this function."""
        return self._linker.defining_file(key.name, user.unit, user.configuration) == key.path

    def tables(self, mention: Mention) -> Iterator[Variable]:
        """The variables whose initialisers the mention may be in."""
        if mention.item.kind == "declaration" and "=" in mention.item.code:
            unit = self._linker.home(mention.path)
            found = [self._linker.variable(name, unit, ()) for name in mention.item.names]
        else:
            found = [
                self._linker.variable(name, body.unit, body.configuration)
                for body in self.bodies(mention)
                if (uses := self._linker.uses(body))
                for name in sorted(uses.variables)
                if "." in name
            ]
        return filter(None, found)

    # Functions

    def _role(self, key: Key) -> Role:
        variants = self._linker.variants(key)
        if key.name == "main" or not variants:
            return "uncalled"
        found = self.of_function(key, self._linker.is_static(variants[0]))
        tabled = False
        for mention in found:
            if not mention.is_call:
                if self._escapes(key, mention):
                    return "escapes"
                tabled |= any(_holds(table, key.name) for table in self.tables(mention))
        return "called" if tabled or any(self._callers(key, found)) else "uncalled"

    def callers(self, key: Key) -> Iterator[Key]:
        static = self._linker.is_static(self._linker.variants(key)[0])
        return self._callers(key, self.of_function(key, static))

    def _callers(self, key: Key, found: list[Mention]) -> Iterator[Key]:
        for mention in found:
            for body in self.bodies(mention):
                uses = self._linker.uses(body)
                if body.key != key and uses and key.name in uses.calls and self.means(body, key):
                    yield body.key

    def _escapes(self, key: Key, mention: Mention) -> bool:
        if is_bulky(mention.item):
            return True
        for body in self.bodies(mention):
            uses = self._linker.uses(body)
            if (uses is None or key.name in uses.addresses) and self.means(body, key):
                return True
        for table in self.tables(mention):
            if self._linker.defining_file(key.name, table.unit, ()) != key.path:
                continue
            if table.image is None or (_holds(table, key.name) and not self._is_dispatch(table)):
                return True
        return False

    def _is_dispatch(self, table: Variable) -> bool:
        """A small constant table, through which some function makes calls."""
        values = [value for _, value in table.image.items] if table.image else []
        entries = sum(isinstance(value, FunctionRef) for value in values)
        return (
            table.const
            and entries <= MAX_TABLE_ENTRIES
            and any(
                uses.calls_indirectly and table.name in uses.variables
                for mention in self.of_variable(table)
                for uses in filter(None, map(self._linker.uses, self.bodies(mention)))
            )
        )

    @cached_property
    def has_constructors(self) -> bool:
        """An attribute or a section that runs a function before `main`, if only in a macro."""
        paths = {path for word in _BEFORE_MAIN for path in self._search.with_word(word)}
        return any(_RUNS_EARLY.search(self._search.outline(path).text) for path in sorted(paths))

    # Variables

    def is_constant(self, variable: Variable | None) -> bool:
        if variable is None or variable.volatile:
            return False
        return variable.const or self._unwritten(variable._replace(image=None))

    def _is_plainly_written(self, name: str) -> bool:
        """For a variable that is not static, from the text alone."""
        files = self._search.with_word(name)
        return len(files) > MAX_FILES_NAMING_A_CONSTANT or any(
            assigns(self._search.outline(path), name) for path in filter(is_source, files)
        )

    def _is_unwritten(self, variable: Variable) -> bool:
        if not variable.static and self.is_plainly_written(variable.name):
            return False
        home = variable.unit if variable.static else None
        if has_more_mentions(self._search, variable.name, home, MAX_USERS_OF_A_CONSTANT):
            return False
        found = self.of_variable(variable)
        if "." in variable.name and not found:
            return False
        found.sort(key=lambda mention: not looks_assigned(mention.item, variable.name))
        return not any(self._writes(mention, variable) for mention in found)

    def writers(self, variable: Variable) -> tuple[Type, list[Body]] | None:
        """The type of a static integer, and all that stores to it, if that is a few functions."""
        if not variable.static or variable.volatile or variable.image is None:
            return None
        name, kinds, found = variable.name, set(), []
        for mention in self.of_variable(variable):
            if mention.path != variable.unit or is_bulky(mention.item):
                return None
            if any(t.image is None or name in uses_of(t).written for t in self.tables(mention)):
                return None
            for body in self.bodies(mention):
                uses = self._linker.uses(body)
                if uses is None or name in uses.stored:
                    kinds.add(uses and uses.stored[name])
                    found.append(body)
            if len(found) > MAX_WRITERS:
                return None
        kind = kinds.pop() if len(kinds) == 1 else None
        small = all(self._linker.weight(body) <= MAX_WRITER_WEIGHT for body in found)
        whole = kind is not None and kind.kind == "int" and kind.size == variable.size
        return (kind, found) if kind and small and whole else None

    def _writes(self, mention: Mention, variable: Variable) -> bool:
        name = variable.name
        if is_bulky(mention.item):
            return True
        for body in self.bodies(mention):
            uses = self._linker.uses(body)
            if uses is None or name in uses.written:
                meant = self._linker.variable(name, body.unit, body.configuration)
                if meant is None or not meant.static or meant.site == variable.site:
                    return True
        tables = self.tables(mention)
        return any(table.image is None or name in uses_of(table).written for table in tables)


def _holds(table: Variable, function: str) -> bool:
    return function in uses_of(table).addresses
