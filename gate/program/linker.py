"""Which definition a name means, and in which unit and configuration a function is read."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

from gate.frontend.preprocessor.configurations import Configuration
from gate.frontend.unit import Definition
from gate.ir.nodes import Function, Variable
from gate.program.outline import Item
from gate.program.search import Search, closeness, is_source
from gate.program.units import Units
from gate.program.uses import Uses, uses_of

_HOMES_TRIED = 3
_BULKY_CHARACTERS = 20_000
_CPP = re.compile(r"\w::\w|\btemplate\s*<|\b(?:class|namespace)\s+\w+\s*[:{]")
_INVOCATION = re.compile(r"(?:static\s+)?\w+\s*\(")


class Key(NamedTuple):
    """A function of the repository, whichever unit and configuration it is read in."""

    path: str
    name: str


class Body(NamedTuple):
    path: str
    name: str
    unit: str
    configuration: Configuration

    @property
    def key(self) -> Key:
        return Key(self.path, self.name)


class Linker:
    def __init__(self, search: Search, units: Units) -> None:
        self._search, self._units = search, units
        self.home = cache(self._home)
        self.variants = cache(self._variants)
        self.definers = cache(self._definers)
        self.foreign = cache(self._foreign)
        self.variable = cache(self._variable)
        self.uses = cache(self._uses)

    def lower(self, body: Body) -> Function | str:
        """Or why it cannot be lowered."""
        return self._units.function(body.unit, body.configuration, body.name)

    def _uses(self, body: Body) -> Uses | None:
        function = self.lower(body)
        return None if isinstance(function, str) else uses_of(function)

    def lines(self, body: Body) -> range:
        found = self._units.contents(body.unit, body.configuration).functions[body.name]
        return range(found.first_line, found.last_line + 1)

    def is_static(self, body: Body) -> bool:
        return self._units.contents(body.unit, body.configuration).functions[body.name].static

    def weight(self, body: Body) -> int:
        if written := self._search.outline(body.path).functions(body.name):
            return max(item.weight for item in written)
        return self._units.contents(body.unit, body.configuration).functions[body.name].weight

    # The functions of a file

    def _home(self, path: str) -> str:
        """A header or fragment is read as part of the nearest source file that includes it."""
        if not self._is_fragment(path):
            return path
        stem = posixpath.splitext(path)[0]
        ranked = sorted(
            (other != f"{stem}.c", steps, -closeness(path, other), other)
            for other, steps in self._search.includers(path).items()
            if other != path and is_source(other) and not self._is_fragment(other)
        )
        homes = (rank[-1] for rank in ranked[:_HOMES_TRIED])
        return next((home for home in homes if path in self._units.contents(home, ()).inputs), path)

    def _is_fragment(self, path: str) -> bool:
        if not is_source(path) or path not in self._search.tree.own:
            return True
        items = self._search.outline(path).items
        exports = any(item.kind == "function" and not item.static for item in items)
        return not exports and bool(self._search.naming(path))

    def is_cpp(self, path: str) -> bool:
        """A header that only C++ can read."""
        if is_source(path) or any(map(is_source, self._search.includers(path))):
            return False
        items = self._search.outline(path).items
        return any(_CPP.search(item.code) for item in items if not item.conditions)

    def defined(self, path: str, items: Collection[Item] | None = None) -> list[Body]:
        """The functions that these items, or the whole file, give in any configuration."""
        outline = self._search.outline(path)
        wanted = list(filter(may_define_function, outline.items if items is None else items))
        if not (wanted or (items is None and is_source(path))) or self.is_cpp(path):
            return []
        unit = self.home(path)
        varying = [item for item in wanted if varies(item)]
        found = self._bodies(path, unit, (), None if items is None else wanted)
        for configuration in self._units.configurations(unit)[1:] if varying else ():
            found += self._bodies(path, unit, configuration, varying)
        return found

    def _bodies(
        self, path: str, unit: str, configuration: Configuration, items: Iterable[Item] | None
    ) -> list[Body]:
        lines = None if items is None else {line for item in items for line in item.lines}
        is_loose = self._search.outline(path).has_statements

        def is_among_them(found: Definition) -> bool:
            first = found.first_line if is_loose else found.last_line
            return lines is None or not lines.isdisjoint(range(first, found.last_line + 1))

        return [
            Body(path, name, unit, configuration)
            for name, found in self._units.contents(unit, configuration).functions.items()
            if found.path == path and is_among_them(found)
        ]

    def _variants(self, key: Key) -> tuple[Body, ...]:
        """One for each different text that the configurations give it; the usual one first."""
        if key.path not in self._search.files:
            return ()
        written = self._search.outline(key.path).functions(key.name)
        bodies = [body for body in self.defined(key.path, written) if body.name == key.name]
        bodies = bodies or [body for body in self.defined(key.path) if body.name == key.name]
        if len(bodies) < 2:
            return tuple(bodies)
        distinct: dict[object, Body] = {}
        for body in bodies:
            function = self.lower(body)
            text = function if isinstance(function, str) else (function.signature, function.blocks)
            distinct.setdefault((self.lines(body), ascii(text)), body)
        return tuple(distinct.values())

    # Names

    def local(self, name: str, unit: str, configuration: Configuration) -> Body | None:
        found = self._units.contents(unit, configuration).functions.get(name)
        return Body(found.path, name, unit, configuration) if found else None

    def _definers(self, name: str) -> tuple[str, ...]:
        """The source files whose text defines it for others."""
        return tuple(
            path
            for path in filter(is_source, self._search.declaring(name))
            if any(not item.static for item in self._search.outline(path).functions(name))
        )

    def _foreign(self, name: str, unit: str) -> str | None:
        """The file that the unit would be linked with. Nothing is preprocessed."""
        return _nearest(self.definers(name), unit)

    def defining_file(self, name: str, unit: str, configuration: Configuration) -> str | None:
        body = self.local(name, unit, configuration)
        return body.path if body else self.foreign(name, unit)

    def function(self, name: str, unit: str, configuration: Configuration) -> Body | None:
        if body := self.local(name, unit, configuration):
            return body
        if (path := self.foreign(name, unit)) is None:
            return None
        body = self.local(name, self.home(path), ())
        body = body or next(iter(self.variants(Key(path, name))), None)
        return None if body is None or self.is_static(body) else body

    def _variable(self, name: str, unit: str, configuration: Configuration) -> Variable | None:
        contents = self._units.contents(unit, configuration)
        if "." in name:
            return self._units.variable(unit, configuration, name)
        if name in contents.variables:
            files = [path for path in self._search.declaring(name) if path in contents.inputs]
            items = (item for path in files for item in self._search.outline(path).items)
            is_opaque = any(is_bulky(item) and name in item.names for item in items)
            return None if is_opaque else self._units.variable(unit, configuration, name)
        paths = [
            path
            for path in filter(is_source, self._search.declaring(name))
            if any(
                defines_variable(item, name)
                for item, _ in self._search.outline(path).occurrences(name)
            )
        ]
        if (path := _nearest(paths, unit)) is None:
            return None
        home = self.home(path)
        if name not in self._units.contents(home, ()).variables:
            return None
        variable = self.variable(name, home, ())
        return None if variable is None or variable.static else variable


def may_define_function(item: Item) -> bool:
    """Or be a part of one."""
    if item.kind != "declaration":
        return item.kind == "function"
    return bool(_INVOCATION.match(item.code)) or item.file.has_statements


def is_bulky(item: Item) -> bool:
    """A long table that is not const. It takes seconds to parse, so it is taken as unknown."""
    if item.kind != "declaration" or item.end - item.start < _BULKY_CHARACTERS:
        return False
    declarator, equals, _ = item.code.partition("=")
    return bool(equals) and "const" not in declarator.replace("*", " ").split()


def varies(item: Item) -> bool:
    if not item.file.conditionals:
        return False
    return bool(
        item.conditions or item.has_conditionals or item.words & item.file.conditional_names
    )


def defines_variable(item: Item, name: str) -> bool:
    if item.kind != "declaration" or name not in item.names or item.static:
        return False
    return "=" in item.code or "extern" not in item.words


def _nearest(paths: Collection[str], unit: str) -> str | None:
    """A repository may hold several programs. Between equally near files there is no choosing."""
    best = max((closeness(path, unit) for path in paths), default=0)
    nearest = [path for path in paths if closeness(path, unit) == best]
    return nearest[0] if len(nearest) == 1 else None
