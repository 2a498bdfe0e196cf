"""Which functions really differ between the base and the head, and which facts about them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from gate.analysis import sizes
from gate.contracts.loader import libc_contract, library_names
from gate.engine.pool import preprocess_at_once, run_tasks
from gate.engine.session import Session
from gate.engine.suspects import Suspects
from gate.ir.nodes import Function, Site, Variable
from gate.ir.normal import behaviour
from gate.program.cache import fingerprint
from gate.program.codebase import Codebase
from gate.program.exits import only_looks
from gate.program.linker import Body, Key, may_define_function, varies
from gate.program.outline import Item
from gate.program.search import is_source
from gate.program.uses import uses_of

_POOL_FROM_FILES = 6
_NOWHERE = Site("", 0, "")


class Shape(NamedTuple):
    """A function in one revision, as far as its findings and other functions' depend on it."""

    stamp: str  # empty where there is no such function
    behaviour: str = ""  # the same stamp, but for how it is worded
    usual: str = ""  # the same stamp, for the one configuration that other units see
    calls: frozenset[str] = frozenset()
    addresses: frozenset[str] = frozenset()
    variables: frozenset[tuple[str, bool]] = frozenset()  # and whether it may write each
    callbacks: frozenset[tuple[str, str]] = frozenset()


class Altered(NamedTuple):
    key: Key
    edited: bool  # in its own text
    before: Shape
    after: Shape


class Comparison:
    def __init__(self, base: Codebase, head: Codebase, suspects: Suspects) -> None:
        self._base, self._head, self._suspects = base, head, suspects

    def functions(self, session: Session) -> list[Altered]:
        suspects = self._suspects
        sides = (suspects.edited, suspects.dropped, suspects.reached)
        paths = sorted(
            {
                p
                for side in sides
                for p, items in side.items()
                if any(map(may_define_function, items))
            }
        )
        large = len(paths) >= _POOL_FROM_FILES
        if not large:
            units = product((self._head, self._base), filter(is_source, paths))
            varying = {p for side in sides for p, items in side.items() if any(map(varies, items))}
            preprocess_at_once(units, session.settings.jobs, varying)
        found = run_tasks(session, self._in_file, paths, large)
        return [altered for in_file in found for altered in in_file]

    def _in_file(self, path: str) -> list[Altered]:
        suspects = self._suspects
        edited = _keys(self._head, path, suspects.edited[path])
        edited |= _keys(self._base, path, suspects.dropped[path])
        reached = _keys(self._head, path, suspects.reached[path] & suspects.linked)
        items = None if self._is_mended(path) else suspects.reached[path]
        bodies = self._head.linker.defined(path, items) if path in self._head.search.files else []
        reached |= {body.key for body in bodies if not self._has_same_unit(body)}
        found = []
        for key in sorted(edited | reached):
            before, after = self._shape(self._base, key), self._shape(self._head, key)
            if _may_be_reworded(before, after):
                before = _unworded(self._base, key, before)
                after = _unworded(self._head, key, after)
            else:
                before, after = (each._replace(behaviour=each.stamp) for each in (before, after))
            if key in edited or before.stamp != after.stamp:
                found.append(Altered(key, key in edited, before, after))
        return found

    def _has_same_unit(self, body: Body) -> bool:
        """As after an edit to a branch that is not active here. It saves parsing both."""
        base, head, unit = self._base, self._head, body.unit
        if self._suspects.pragmas or unit not in base.search.files:
            return False
        if body.configuration and body.configuration not in base.units.configurations(unit):
            return False
        return (
            len({code.units.contents(unit, body.configuration).text for code in (base, head)}) == 1
        )

    def _is_mended(self, path: str) -> bool:
        base = self._base
        known = path in base.search.files and path in self._head.search.files
        return known and bool(base.units.contents(base.linker.home(path), ()).error)

    def _shape(self, code: Codebase, key: Key) -> Shape:
        bodies = code.linker.variants(key)
        if not bodies:
            return Shape("")
        parts: list[object] = []
        digests: list[str] = []
        uses = []
        for body in bodies:
            function = code.linker.lower(body)
            item = code.search.outline(key.path).at_line(code.linker.lines(body)[-1])
            digests.append(function if isinstance(function, str) else function.digest)
            parts.append(item and item.ignores)
            if key.path in self._suspects.overriding:
                parts += _inline_callees(code, body)
            if used := code.linker.uses(body):
                uses.append(used)
                parts += _shipped_contracts(code, body, used.functions)
                for variable in self._variables(code, body, used.variables):
                    parts.append(variable._replace(unit="", site=_NOWHERE))
                    uses += [uses_of(variable)] if "." in variable.name else []
        return Shape(
            stamp=fingerprint(parts, digests, list(map(code.linker.weight, bodies))),
            behaviour=fingerprint(parts),
            usual=fingerprint(parts, digests[0]),
            calls=frozenset(name for used in uses for name in used.calls),
            addresses=frozenset(name for used in uses for name in used.addresses),
            variables=frozenset((v, v in used.written) for used in uses for v in used.variables),
            callbacks=frozenset(pair for used in uses for pair in used.callbacks),
        )

    def _variables(self, code: Codebase, body: Body, names: Iterable[str]) -> Iterator[Variable]:
        """Those that may differ, among these and what their initialisers point to."""
        queue = sorted(names)
        for name in filter(self._suspects.may_differ, queue):
            if variable := code.linker.variable(name, body.unit, body.configuration):
                queue += sorted(uses_of(variable).variables.difference(queue))
                yield variable


def _may_be_reworded(before: Shape, after: Shape) -> bool:
    """One that names other functions or variables now does something else."""
    is_other = bool(before.stamp and after.stamp) and before.stamp != after.stamp
    return is_other and (before.calls, before.variables) == (after.calls, after.variables)


def _unworded(code: Codebase, key: Key, shape: Shape) -> Shape:
    """Adds what its bodies do. That is slow, so it waits until their wording is known to differ."""
    bodies = code.linker.variants(key)
    deeds = [_behaviour(code, body, code.linker.lower(body)) for body in bodies]
    return shape._replace(behaviour=fingerprint(shape.behaviour, deeds))


def _behaviour(code: Codebase, body: Body, function: Function | str) -> str:
    """Callers see nothing of a large body, so its plain digest will do."""
    if isinstance(function, str):
        return function
    if not sizes.is_small(code.linker.weight(body)):
        return function.digest

    def is_pure(name: str) -> bool:
        contract = code.contract(name, body.unit, body.configuration)
        return contract is not None and only_looks(contract)

    return behaviour(function, is_pure)


def _shipped_contracts(code: Codebase, body: Body, names: Iterable[str]) -> list[object]:
    """Those that a macro or a declaration can give or take away, with no change to the IR."""
    renames = code.units.contents(body.unit, body.configuration).renames
    unsettled = sorted(name for name in names if renames or name in library_names())
    found = ((n, code.shipped.contract(n, body.unit, body.configuration)) for n in unsettled)
    return [(n, contract) for n, contract in found if contract and contract is not libc_contract(n)]


def _inline_callees(code: Codebase, root: Body) -> list[str]:
    """The digests of the headers' functions that it calls, as its own unit has them."""
    queue = [root]
    for body in queue:
        uses = code.linker.uses(body)
        for name in sorted(uses.functions if uses else ()):
            callee = code.linker.local(name, root.unit, root.configuration)
            if callee and callee.path != root.unit and callee not in queue:
                queue.append(callee)
    return [f if isinstance(f, str) else f.digest for f in map(code.linker.lower, queue[1:])]


def _keys(code: Codebase, path: str, items: set[Item]) -> set[Key]:
    if path not in code.search.files:
        return set()
    return {body.key for body in code.linker.defined(path, items)}
