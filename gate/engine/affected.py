"""Every function whose findings a change can alter.

A function's findings depend on its own IR, on what it knows of its callees, on contracts, on which
variables are constant or keep a range, on which functions a field holds, on which fields bound
others, and on whether it is an entry point. Each has a method here.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from gate.engine.altered import Altered
from gate.engine.climb import Climb, Doubt
from gate.engine.ownership import Ownership
from gate.engine.suspects import Suspects
from gate.ir.nodes import Variable
from gate.program.codebase import Codebase
from gate.program.linker import Key, is_bulky
from gate.program.mentions import Mention
from gate.program.uses import uses_of

Reference = tuple[str, str]  # a name, and the unit that uses it


def pick_altered(altered: Sequence[Altered], climb: Climb) -> None:
    """These need no search, so their analysis can start before that for the others."""
    for change in altered:
        is_same = change.before.stamp == change.after.stamp
        climb.pick(change.key, _reason(change), Doubt.SUMMARY if is_same else Doubt.TRAITS)


def _reason(change: Altered) -> str:
    if not change.before.stamp:
        return "new"
    return "changed" if change.edited else "changed by a macro, type or variable"


class Affected:
    def __init__(
        self,
        base: Codebase,
        head: Codebase,
        suspects: Suspects,
        altered: Sequence[Altered],
        climb: Climb,
    ) -> None:
        self._base, self._head, self._suspects = base, head, suspects
        self._climb = climb
        self.picked = self._climb.picked
        self.removed = [change.key for change in altered if not change.after.stamp]
        self._exposed: set[Reference] = set()  # functions that may have become entry points
        self._covered: set[Reference] = set()  # or ceased to be
        self._variables: set[Reference] = set()
        self._rewritten: set[Reference] = set()  # variables that an altered function writes
        self._hooks: set[str] = set()  # fields that may hold other functions now
        self._own_code(altered)
        self._initialisers()
        self._callbacks()
        self._contracts()
        self._constants()
        self._ranges()
        self._bounds(altered)
        for key in self._resolved(self._exposed):
            if head.usage.role(key) != "called" and base.usage.role(key) == "called":
                self._climb.pick(key, "became an entry point")
            elif _is_called(base, key) and not _is_called(head, key):
                self._climb.pick(key, "lost its last call")
        if base.usage.has_constructors != head.usage.has_constructors:
            for path in head.linker.definers("main"):
                self._climb.pick(Key(path, "main"), "starts after other code")

    def no_longer_entry_points(self) -> list[Key]:
        """These can only lose findings, which matters only if the findings turn up elsewhere."""
        base, head = self._base.usage, self._head.usage
        keys = (key for key in self._resolved(self._covered) if key not in self.picked)
        return [key for key in keys if base.role(key) != "called" and head.role(key) == "called"]

    def add_notes(self, base: Ownership, head: Ownership, start: Callable[[], None]) -> None:
        """A call that was not followed has a note for the checks that its callee leaves.

        `start` hands out what has been picked so far.
        """
        for key in self._resolved(self._exposed):
            self._climb.pick(key, "lost a caller")
        compared: set[Key] = set()
        while keys := sorted({*self.picked, *self.no_longer_entry_points()} - compared):
            start()
            compared.update(keys)
            for key in keys:
                if _left(base, key) != _left(head, key):
                    for body, _ in self._climb.users.of(key):
                        self._climb.start(body.key, f"calls {key.name}")

    def _own_code(self, altered: Sequence[Altered]) -> None:
        linked: dict[str, list[Altered]] = defaultdict(list)
        for change in altered:
            key, _, before, after = change
            if before.stamp == after.stamp:
                continue
            self._references(change)
            if _linkage(self._base, key) != _linkage(self._head, key):
                linked[key.name].append(change)
            elif before.behaviour != after.behaviour:
                self._climb.start(key, _reason(change), is_near=before.usual == after.usual)
        for name, changes in linked.items():
            self._definitions(name, changes)

    def _definitions(self, name: str, changes: Sequence[Altered]) -> None:
        """A definition came, went or changed its linkage, so the name may mean something else."""
        base, head = self._base.linker, self._head.linker
        keys = [change.key for change in changes]
        if name == "main":
            return
        if all(
            _linkage(code, key) != "public" for code in (self._base, self._head) for key in keys
        ):
            for key in keys:
                for body, _ in self._climb.users.of(key):
                    self._climb.start(body.key, f"calls {name}")
            return
        stamps = {
            stamp for change in changes for stamp in (change.before.stamp, change.after.stamp)
        }
        only_moved = len(stamps) == 2 and len(base.definers(name)) == len(head.definers(name)) == 1
        if not only_moved:
            self._all_users(name, f"calls {name}")
            for path in head.definers(name):
                self._climb.pick(Key(path, name), "has a namesake that changed")

    def _all_users(self, name: str, reason: str) -> None:
        for body in self._climb.users.of_name(name):
            self._climb.start(body.key, reason)

    def _references(self, change: Altered) -> None:
        key, _, before, after = change
        code = self._head if after.stamp else self._base
        unit = code.linker.variants(key)[0].unit
        exposed = (before.calls - after.calls) | (after.addresses ^ before.addresses)
        covered = (after.calls - before.calls) | (after.addresses ^ before.addresses)
        self._exposed.update((name, unit) for name in exposed)
        self._covered.update((name, unit) for name in covered)
        self._variables.update((name, unit) for name, _ in before.variables ^ after.variables)
        self._rewritten.update((name, unit) for name, written in after.variables if written)
        self._hooks.update(field for field, _ in before.callbacks ^ after.callbacks)

    def _initialisers(self) -> None:
        """A table that was edited may hold other addresses now."""
        sides = ((self._base, self._suspects.dropped), (self._head, self._suspects.edited))
        for code, edited in (*sides, (self._head, self._suspects.reached)):
            for path, items in edited.items():
                for item in items:
                    if item.kind == "declaration" and "=" in item.code:
                        for table in code.usage.tables(Mention(path, item, False)):
                            self._table(table)
        before, after = (
            {
                (word, path)
                for path in side
                for i in filter(is_bulky, side[path])
                for word in i.words
            }
            for _, side in sides
        )
        for references in (self._exposed, self._covered, self._variables):
            references.update(before ^ after)

    def _table(self, table: Variable) -> None:
        before, after = (_variable(code, (table.name, table.unit)) for code in self._revisions)
        held = [uses_of(version) for version in (before, after) if version]
        functions, variables = held[0].addresses, held[0].variables
        callbacks = held[0].callbacks
        if before and after:
            functions |= held[1].addresses
            functions = (
                functions if before.const != after.const or held[0] != held[1] else frozenset()
            )
            variables ^= held[1].variables
            callbacks ^= held[1].callbacks
        self._hooks.update(field for field, _ in callbacks)
        self._exposed.update((name, table.unit) for name in functions)
        self._covered.update((name, table.unit) for name in functions)
        self._variables.update((name, table.unit) for name in variables)

    def _callbacks(self) -> None:
        for field in sorted(self._hooks):
            if self._base.callbacks.targets(field) != self._head.callbacks.targets(field):
                for body in self._head.callbacks.callers(field):
                    self._climb.start(body.key, f"calls through {field}, whose functions changed")

    def _contracts(self) -> None:
        before, after = (
            {name: [(c.path, c._replace(line=0)) for c in found] for name, found in table.items()}
            for table in (self._base.contracts.by_name, self._head.contracts.by_name)
        )
        for name in sorted(before.keys() | after.keys()):
            if before.get(name) != after.get(name):
                for path in self._head.search.declaring(name):
                    if self._head.search.outline(path).functions(name):
                        self._climb.pick(Key(path, name), "changed its contract")
                self._all_users(name, f"calls {name}, whose contract changed")

    def _constants(self) -> None:
        for reference in sorted(self._variables):
            before, after = (_variable(code, reference) for code in self._revisions)
            if known := before or after:  # the unit that used it may be in one revision only
                before = before or _variable(self._base, (known.name, known.unit))
                after = after or _variable(self._head, (known.name, known.unit))
            if before is None or after is None:
                continue
            if self._base.usage.is_constant(before) != self._head.usage.is_constant(after):
                for body in self._climb.users.readers(after):
                    self._climb.start(body.key, f"reads {after.name}, whose writers changed")
            for name in uses_of(after).addresses:  # a table's callers decide its entries' role
                self._exposed.add((name, after.unit))
                self._covered.add((name, after.unit))

    def _ranges(self) -> None:
        for name, unit in sorted(self._variables | self._rewritten):
            own = unit in self._head.search.files and (
                "." in name or name in self._head.units.contents(unit, ()).variables
            )
            before, after = (_variable(c, (name, unit)) if own else None for c in self._revisions)
            if before and after and self._base.range_of(before) != self._head.range_of(after):
                for body in self._climb.users.readers(after):
                    self._climb.start(body.key, f"reads {name}, whose range changed")

    def _bounds(self, altered: Sequence[Altered]) -> None:
        """A new reader may need what an old writer breaks."""
        for key in (change.key for change in altered):
            before, after = (_pairs(code, key) for code in self._revisions)
            for pair, unit in sorted(after - before):
                was_shown = self._base.fields.shown(pair)
                if was_shown is None or was_shown.unit != unit:
                    for body in self._head.fields.writers(pair):
                        self._climb.pick(body.key, f"writes a count that {key.name} relies on")
            for field, _ in sorted(_limits(self._head, key) - _limits(self._base, key)):
                for body in self._head.fields.storing(field):
                    self._climb.pick(body.key, f"writes a field that {key.name} relies on")

    @property
    def _revisions(self) -> tuple[Codebase, Codebase]:
        return self._base, self._head

    def _resolved(self, references: set[Reference]) -> Iterator[Key]:
        """The functions that both revisions have."""
        found = set()
        for name, unit in references:
            for code in self._revisions:
                if unit in code.search.files and (
                    path := code.linker.defining_file(name, unit, ())
                ):
                    found.add(Key(path, name))
        return (k for k in sorted(found) if all(c.linker.variants(k) for c in self._revisions))


def _is_called(code: Codebase, key: Key) -> bool:
    return code.is_called(key.name, code.linker.variants(key)[0].unit, ())


def _pairs(code: Codebase, key: Key) -> set[tuple[str, int]]:
    found = (code.fields.pairs_in(body) for body in code.linker.variants(key))
    return {(pair, extent.unit) for pairs in found for pair, extent in pairs.items()}


def _limits(code: Codebase, key: Key) -> set[tuple[str, tuple[int, bool]]]:
    found = (code.fields.limits_in(body) for body in code.linker.variants(key))
    return {(field, limit[:2]) for limits in found for field, limit in limits.items()}


def _linkage(code: Codebase, key: Key) -> str:
    bodies = code.linker.variants(key)
    return "absent" if not bodies else "static" if code.linker.is_static(bodies[0]) else "public"


def _variable(code: Codebase, reference: Reference) -> Variable | None:
    name, unit = reference
    return code.linker.variable(name, unit, ()) if unit in code.search.files else None


def _left(judge: Ownership, key: Key) -> set[tuple[str, object]]:
    bodies = judge.code.linker.variants(key)
    return {(a.rule, a.access) for body in bodies for a in judge.left_to_callers(body)}
