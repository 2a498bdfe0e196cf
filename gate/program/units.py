"""Translation units through the cache. One is preprocessed only when something is not there."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

from gate.changes import folders
from gate.errors import GateError
from gate.frontend.errors import LoweringError, UnitError
from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.preprocessor.configurations import Configuration, Coverage, Unreached
from gate.frontend.unit import Definition, Unit, Workspace
from gate.ir.nodes import Function, Signature, Variable
from gate.program.cache import Cache, fingerprint, text_fingerprint
from gate.program.codec import Codec
from gate.program.expansions import Expansions
from gate.program.lowered import Address, Lowered
from gate.program.renames import Rename, in_force, renames_in
from gate.program.search import Search
from gate.sources import Flags

T = TypeVar("T")

FATAL = (GateError, OSError, MemoryError, ImportError)  # these are not one function's fault

_FUNCTIONS_KEPT = 3000
_VERSIONS_KEPT = 6  # of one file, with different headers
_OUTSIDE_ENTRIES = 5000


class Contents(NamedTuple):
    """What a unit holds. `key` names everything that went into it."""

    key: str
    inputs: tuple[str, ...]
    missing: tuple[str, ...]
    functions: dict[str, Definition]
    variables: tuple[str, ...]
    text: str  # a digest of the preprocessed text, and of what decides the contracts of new names
    error: str = ""
    renames: tuple[Rename, ...] = ()


CODEC = Codec(Contents, Coverage, Definition, Unreached, Address)


class Units:
    def __init__(
        self,
        search: Search,
        compiler: Compiler,
        flags_for: Callable[[str], Flags],
        store: Cache,
        lowered: Lowered,
    ) -> None:
        self._search, self._tree, self._store = search, search.tree, store
        self.flags_for, self._lowered = flags_for, lowered
        self._exits = ExitStack()
        self._workspace = self._exits.enter_context(Workspace(self._tree, compiler, flags_for))
        self._expansions = Expansions(store)
        self._renames_in = cache(partial(renames_in, search))
        self.contents = cache(self._contents)
        self.coverage = cache(self._coverage)
        self.function = lru_cache(_FUNCTIONS_KEPT)(self._function)
        self.variable = cache(self._variable)

    def close(self) -> None:
        self._exits.close()

    def _contents(self, path: str, configuration: Configuration) -> Contents:
        request, versions = self._stored(path, configuration)
        if known := self._current(request, versions):
            return known
        found = self._read(path, configuration)
        found = found._replace(key=self._key(request, found))
        if not found.error:  # or else its inputs are not known
            self._store.put(request, CODEC.encode((found, *versions)[:_VERSIONS_KEPT]))
            self._expansions.keep(found.key, self._workspace.unit(path, configuration).expanded)
        return found

    def _unit(self, path: str, configuration: Configuration) -> Unit:
        """One whose contents are known. Raises UnitError."""
        if self._workspace.holds(path, configuration):
            return self._workspace.unit(path, configuration)
        key = self.contents(path, configuration).key
        known = self._expansions.recall(key)
        unit = self._workspace.unit(path, configuration, known)
        if known is None:
            self._expansions.keep(key, unit.expanded)
        return unit

    def head_start(self, path: str, with_configurations: bool) -> Callable[[], None] | None:
        """Preprocessing that the unit still needs, which another thread can do."""

        def preprocess() -> None:
            with suppress(GateError):  # it is met again when the unit is asked for
                self._workspace.unit(path)
                if with_configurations:
                    self._workspace.configurations(path)

        return None if self._current(*self._stored(path, ())) else preprocess

    def _stored(self, path: str, configuration: Configuration) -> tuple[str, tuple[Contents, ...]]:
        flags = self.flags_for(path)
        outside = [_outside(folder) for folder in flags.include_dirs if os.path.isabs(folder)]
        compiler = self._workspace.compiler(path).identity
        request = fingerprint(
            compiler, path, self._tree.digest(path), configuration, flags, outside
        )
        stored = self._store.get(request)
        return request, CODEC.decode(stored) if stored else ()

    def _current(self, request: str, versions: tuple[Contents, ...]) -> Contents | None:
        return next((known for known in versions if known.key == self._key(request, known)), None)

    def _key(self, request: str, contents: Contents) -> str:
        """A new file with the name of a header that was read, or was missing, may replace it."""
        tree, paths = self._tree, self._tree.paths()
        digests = [(path, path in paths and tree.digest(path)) for path in contents.inputs]
        rivals = [self._search.namesakes(path) for path in (*contents.inputs, *contents.missing)]
        return fingerprint(request, digests, rivals)

    def _read(self, path: str, configuration: Configuration) -> Contents:
        try:
            unit = self._workspace.unit(path, configuration)
        except UnitError as error:
            return Contents("", (path,), (), {}, (), "", str(error))
        text = "\n".join(filter(None, unit.expanded.text.split("\n")))
        renames = in_force((each for file in unit.inputs for each in self._renames_in(file)), text)
        return Contents(
            key="",
            inputs=tuple(sorted(unit.inputs)),
            missing=tuple(sorted(unit.missing)),
            functions=dict(unit.functions),
            variables=tuple(sorted(unit.variables)),
            text=fingerprint(text_fingerprint(text), renames, bool(renames and unit.missing)),
            renames=renames,
        )

    def configurations(self, path: str) -> tuple[Configuration, ...]:
        return self.coverage(path).configurations

    def unreached(self, path: str) -> tuple[Unreached, ...]:
        """The branches of the unit's own file that no configuration activates."""
        return self.coverage(path).unreached

    def _coverage(self, path: str) -> Coverage:
        def derive() -> Coverage:
            with suppress(UnitError):
                self._unit(path, ())  # its text may be in the cache
                return self._workspace.coverage(path)
            return Coverage(((),), ())

        return self._remember(self.contents(path, ()), "coverage", derive)

    def _function(self, path: str, configuration: Configuration, name: str) -> Function | str:
        """Or why it cannot be lowered."""
        contents = self.contents(path, configuration)
        key = f"{contents.key} function {name}"
        if (stored := self._store.get(key)) is not None:
            known: Address | str = CODEC.decode(stored)
            if isinstance(known, str):
                return known
            if function := self._lowered.at(known, path, configuration):
                return function
        found, known = self._lower(path, configuration, name)
        if not contents.error:
            self._store.put(key, CODEC.encode(known))
        return found

    def _lower(
        self, path: str, configuration: Configuration, name: str
    ) -> tuple[Function, Address] | tuple[str, str]:
        try:
            return self._lowered.of(self._unit(path, configuration), name)
        except (LoweringError, UnitError) as error:
            reason = str(error)
        except FATAL:
            raise
        except Exception as error:
            reason = crash_reason(error)
        return reason, reason

    def _variable(self, path: str, configuration: Configuration, name: str) -> Variable | None:
        return self._declared(path, configuration, Unit.variable, name)

    def signature(self, path: str, configuration: Configuration, name: str) -> Signature | None:
        return self._declared(path, configuration, Unit.signature, name)

    def declares(self, path: str, configuration: Configuration, name: str) -> bool | None:
        return self._declared(path, configuration, Unit.declares, name)

    def _declared(
        self, path: str, configuration: Configuration, read: Callable[[Unit, str], T], name: str
    ) -> T | None:
        contents = self.contents(path, configuration)
        if contents.error:
            return None
        what = f"{read.__name__} {name}"
        return self._remember(contents, what, lambda: read(self._unit(path, configuration), name))

    def _remember(self, contents: Contents, what: str, make: Callable[[], T]) -> T:
        key = f"{contents.key} {what}"
        if (stored := self._store.get(key)) is not None:
            return cast(T, CODEC.decode(stored))
        value = make()
        if self._store.enabled and not contents.error:
            with suppress(RecursionError):
                self._store.put(key, CODEC.encode(value))
        return value


def crash_reason(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return "it is nested too deeply"
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    place = f" in {trace.tb_frame.f_code.co_qualname}" if trace else ""
    return f"a bug in strgate ({type(error).__name__}{place}: {str(error)[:200]})"


@cache
def _outside(folder: str) -> str:
    """An include folder that is not in the tree, such as an out-of-tree build's."""
    stamps = []
    for path in folders.walk(Path(folder), limit=_OUTSIDE_ENTRIES):
        with suppress(OSError):
            status = Path(folder, path).stat()
            stamps.append((path, status.st_size, status.st_mtime_ns))
    return fingerprint(stamps)
