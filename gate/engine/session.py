"""What the revisions of one run share: the compiler, the cache and the files' outlines."""

from __future__ import annotations

import gc
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from gate.changes.trees import Snapshot
from gate.engine.results import Known, Results
from gate.engine.settings import Settings
from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.preprocessor.headers import Headers
from gate.program.cache import Cache
from gate.program.codebase import Codebase
from gate.program.included import Included, operands
from gate.program.lowered import Lowered
from gate.program.outline import Outline
from gate.program.search import Search
from gate.program.units import Units
from gate.program.words import Texts
from gate.program.written import ContractFiles, WrittenContracts

_RECURSION_LIMIT = 5000
_ALLOCATIONS_BETWEEN_COLLECTIONS = 2_000_000  # some 200 MB; most checks end before the first


class AllowanceSpent(Exception):
    """The work would pass `Settings.allowance`."""


class Session(ExitStack):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        self.cache = Cache(settings.cache_dir)
        self.known = Known(self.cache)
        self.results: dict[Codebase, Results] = {}
        self.unreadable: dict[str, str] = {}  # files of either revision, with the cause
        self._spent = 0
        self._compiler, self._texts = Compiler(), Texts(self.cache)
        self._lowered = Lowered(self.cache)
        self.callback(self.cache.close)

    def __enter__(self) -> Self:
        self.enter_context(_tuned_interpreter())
        return self

    @contextmanager
    def shared(self) -> Iterator[None]:
        """Processes that are forked meanwhile share their work, if need be in a passing cache."""
        if not (self.cache.enabled or self.cache.trouble):
            with suppress(OSError):
                folder = self.enter_context(tempfile.TemporaryDirectory(prefix="strgate-"))
                self.callback(self.cache.close)
                self.cache.move_to(Path(folder))
        with self.known.shared():
            yield

    def spend(self, weight: int) -> None:
        self._spent += weight
        if self.settings.allowance is not None and self._spent > self.settings.allowance:
            raise AllowanceSpent

    def edited(self, code: Codebase, files: Mapping[str, bytes]) -> Codebase:
        tree = code.search.tree.with_contents(files)
        return self._open(code.search.in_tree(tree, self._texts.words(tree, files)), code.contracts)

    def head(self, tree: Snapshot, contracts: WrittenContracts | None = None) -> Codebase:
        """By default, with the contracts that are written in it."""
        return self._open(self._search(tree), contracts)

    def part(self, tree: Snapshot) -> Codebase:
        """Some files of a folder. What they include belongs to the program too."""
        words = self._texts.words(tree, self._with_includes(tree))
        return self._open(Search(tree, self._texts, words), None)

    def base(self, tree: Snapshot, contracts: ContractFiles) -> Codebase:
        """A faulty contract is no error here: the change may be the one that mends it."""
        search = self._search(tree)
        return self._open(search, WrittenContracts(search, contracts, lambda path: True))

    def _search(self, tree: Snapshot) -> Search:
        included = Included(tree, self._texts)
        self.unreadable |= included.unreadable
        return Search(tree, self._texts, included.words)

    def _with_includes(self, tree: Snapshot) -> set[str]:
        headers = Headers(tree, self._compiler.system_dirs)
        queue = [(path, self.settings.flags_for(path).include_dirs) for path in tree.own]
        seen = set(queue)

        def outlines(_: str) -> list[Outline]:
            return [self._texts.outline(tree, path) for path, _ in queue]

        for path, folders in queue:
            includes = (
                i for i in self._texts.outline(tree, path).directives if i.kind == "include"
            )
            for operand in (name for item in includes for name in operands(item, outlines)):
                where, name = headers.find(operand, path, folders)
                if where == "tree" and (name, folders) not in seen:
                    seen.add((name, folders))
                    queue.append((name, folders))
        return {path for path, _ in seen}

    def _open(self, search: Search, contracts: WrittenContracts | None) -> Codebase:
        if contracts is None:
            contracts = WrittenContracts(search, self.settings.contracts, self.settings.exclude)
        units = Units(search, self._compiler, self.settings.flags_for, self.cache, self._lowered)
        self.callback(units.close)
        code = Codebase(search, units, contracts)
        self.results[code] = Results(code, self.known)
        code.summary_of = self.results[code].summary
        return code


@contextmanager
def _tuned_interpreter() -> Iterator[None]:
    limit, thresholds = sys.getrecursionlimit(), gc.get_threshold()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 20, 20)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        gc.set_threshold(*thresholds)
