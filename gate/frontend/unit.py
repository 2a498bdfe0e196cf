"""The front end's entry point: a revision's translation units, and the IR of what they define.

Preprocessing and splitting happen when a unit is made. The parser is loaded, and a declaration
parsed, only when a function or variable is asked for.
"""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from gate.errors import GateError
from gate.frontend import limits
from gate.frontend.errors import LoweringError, UnitError
from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.preprocessor.conditionals import Branch, code_branches
from gate.frontend.preprocessor.configurations import (
    Configuration,
    Coverage,
    Unreached,
    configured,
    derive,
    forced,
    undoing_build,
)
from gate.frontend.preprocessor.export import Export, read_source
from gate.frontend.preprocessor.preprocess import Expanded, preprocess
from gate.frontend.questions import Question, Questions
from gate.frontend.split import Piece, Pieces
from gate.frontend.text import decode
from gate.ir.nodes import Function, Signature, Site, Variable
from gate.sources import Flags, Tree

if TYPE_CHECKING:
    from gate.frontend.library import Library
    from gate.frontend.reader import Reader

__all__ = ["Definition", "LoweringError", "Unit", "UnitError", "Unreached", "Workspace", "placed"]

_T = TypeVar("_T")
_KEPT_UNITS = 48
_PUNCTUATION = "(,;=["
_lowering = threading.RLock()  # scopes are filled in as they are read, and some are shared
if hasattr(os, "register_at_fork"):  # a system without it has no fork either
    os.register_at_fork(
        before=_lowering.acquire,
        after_in_parent=_lowering.release,
        after_in_child=_lowering.release,
    )


class Definition(NamedTuple):
    name: str
    path: str
    first_line: int
    last_line: int
    static: bool
    weight: int  # about the number of tokens in the expanded body


class Workspace:
    """A private folder for one revision. Threads and forked processes may share it."""

    def __init__(self, tree: Tree, compiler: Compiler, flags_for: Callable[[str], Flags]) -> None:
        self.tree, self._compiler, self._flags_for = tree, compiler, flags_for
        try:
            self._folder = tempfile.mkdtemp(prefix="strgate-")
        except OSError as error:
            raise GateError(f"cannot make a temporary folder: {error.strerror}") from None
        self._owner = os.getpid()
        self._exports: dict[tuple[Compiler, tuple[str, ...]], Export] = {}
        self._libraries: dict[Compiler, Library] = {}
        self._header_branches = cache(self._branches)
        self._units: dict[tuple[str, Configuration], Unit] = {}
        self._coverage: dict[str, Coverage] = {}
        sys.setrecursionlimit(max(sys.getrecursionlimit(), limits.PYTHON_FRAMES))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if os.getpid() == self._owner:
            shutil.rmtree(self._folder, ignore_errors=True)

    def compiler(self, path: str) -> Compiler:
        return self._compiler.for_target(self._flags_for(path).target)

    def configurations(self, path: str) -> tuple[Configuration, ...]:
        """The default, `()`, then the derived ones that reach more of the file's code."""
        return self.coverage(path).configurations

    def coverage(self, path: str) -> Coverage:
        if path not in self._coverage:
            coverage = derive(
                decode(read_source(self.tree, path)),
                self._flags_for(path),
                self.compiler(path).macros,
                partial(self._live_lines, path),
            )
            every = dict.fromkeys([*coverage.configurations, self._for_headers(path)])
            self._coverage[path] = coverage._replace(configurations=tuple(every))
        return self._coverage[path]

    def _for_headers(self, path: str) -> Configuration:
        """Headers get no configurations of their own, yet the build must not hide their code."""
        flags = self._flags_for(path)
        if not flags.from_build:
            return ()
        unit = self.unit(path)
        headers = {
            header: self._header_branches(header) for header in unit.inputs if header != path
        }
        return undoing_build(flags, headers, unit.expanded.live_lines)

    def _branches(self, path: str) -> list[Branch]:
        return code_branches(decode(read_source(self.tree, path)), {})

    def holds(self, path: str, configuration: Configuration) -> bool:
        return (path, configuration) in self._units

    def unit(
        self, path: str, configuration: Configuration = (), expanded: Expanded | None = None
    ) -> Unit:
        """Its text may be given, if that is known. Raises UnitError."""
        key = (path, tuple(configuration))
        unit = self._units.pop(key, None) or Unit(self, *key, expanded or self._preprocess(*key))
        self._units[key] = unit
        for stale in list(self._units)[:-_KEPT_UNITS]:
            self._units.pop(stale, None)
        return unit

    def library(self, compiler: Compiler) -> Library:
        from gate.frontend.library import Library

        if compiler not in self._libraries:
            self._libraries[compiler] = Library(compiler, self._folder)
        return self._libraries[compiler]

    def _live_lines(self, path: str, configuration: Configuration) -> set[int]:
        try:
            return self.unit(path, configuration).expanded.live_lines(path)
        except UnitError:
            if not configuration:
                raise
            return set()

    def _preprocess(self, path: str, configuration: Configuration) -> Expanded:
        flags = configured(self._flags_for(path), configuration)
        folders = tuple("" if folder == "." else folder for folder in flags.include_dirs)
        compiler = self.compiler(path)
        key = (compiler, folders)
        if key not in self._exports:
            self._exports.setdefault(key, Export(self.tree, compiler, self._folder, folders))
        export = self._exports[key]
        name = export.closure(path, forced(configuration))
        return preprocess(compiler, export, self._folder, name, flags)


class Unit:
    """One file, preprocessed under one configuration."""

    def __init__(
        self, workspace: Workspace, path: str, configuration: Configuration, expanded: Expanded
    ) -> None:
        self._workspace, self.expanded = workspace, expanded
        self.path, self.configuration = path, configuration
        self.inputs = expanded.inputs  # the files of the tree that were read
        self.missing = tuple(name for _, name in expanded.notes)  # headers that were taken as empty
        self._pieces = Pieces(expanded.text)
        self._questions = Questions(expanded, self._pieces)
        self._lowered: dict[str, tuple[Function, tuple[Question, ...]]] = {}
        if self._pieces.unclosed is not None:
            where, line = expanded.origin(self._pieces.unclosed)
            raise UnitError(f"the brace at {where or 'a system header'}:{line} is never closed")

    @cached_property
    def functions(self) -> dict[str, Definition]:
        """Those defined in the repository's files, included ones too."""
        found = map(self._definition, self._pieces.functions.values())
        return {definition.name: definition for definition in found if definition}

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names of the file-scope variables that the repository's files define."""
        spans = self.expanded.own_spans()
        defining = (piece for span in spans for piece in self._pieces.starting_in(*span))
        return frozenset(name for piece in defining for name in piece.variables)

    def declares(self, name: str) -> bool:
        """Whether a file of the repository does, and not only a system header."""
        return any(self.expanded.origin(p.end - 1).path for p in self._pieces.declaring(name))

    def function(self, name: str) -> Function:
        """Raises LoweringError."""
        return self._lower(name)[0]

    def questions(self, name: str) -> tuple[Question, ...]:
        """What the function's lowering asks of the rest of the unit."""
        return self._lower(name)[1]

    def answers(self, questions: Iterable[Question]) -> str:
        return self._questions.answers(questions)

    def written(self, name: str) -> tuple[str, int]:
        """A key to all else that its IR depends on, and the line at which it starts."""
        piece, path = self._body(name)
        line = self.expanded.origin(piece.start).line
        moves_as_one = self.expanded.is_one_file(piece.start, piece.end)
        static = name in self._pieces.static_names
        compiler = self._workspace.compiler(self.path).identity
        parts = (compiler, path, static, moves_as_one or line, self._questions.text(piece))
        return ascii(parts), line

    def _body(self, name: str) -> tuple[Piece, str]:
        piece = self._pieces.functions.get(name)
        path = self.expanded.origin(piece.body).path if piece else ""
        if not (piece and path):
            raise LoweringError(f"{self.path} does not define `{name}`")
        return piece, path

    def _lower(self, name: str) -> tuple[Function, tuple[Question, ...]]:
        def lower(reader: Reader) -> tuple[Function, tuple[Question, ...]]:
            piece, path = self._body(name)
            with self._questions.of_function() as asked:
                function = reader.function(piece, path, name in self._pieces.static_names)
            return placed(function, self.path, self.configuration), tuple(sorted(asked))

        if name not in self._lowered:
            self._lowered[name] = self._read(lower)
        return self._lowered[name]

    def variable(self, name: str) -> Variable | None:
        """None if the unit does not define it, or its declaration cannot be read."""
        try:
            if "." not in name:
                return self._read(lambda reader: reader.variable(name))
            self.function(name.rpartition(".")[0])
        except LoweringError:
            return None
        return self._reader.statics.get(name)

    def signature(self, name: str) -> Signature | None:
        try:
            return self._read(lambda reader: reader.signature(name))
        except LoweringError:
            return None

    def _read(self, action: Callable[[Reader], _T]) -> _T:
        with _lowering:
            try:
                return action(self._reader)
            except RecursionError:
                raise LoweringError("its statements or expressions nest too deeply") from None

    @cached_property
    def _reader(self) -> Reader:
        from gate.frontend.reader import Reader

        compiler = self._workspace.compiler(self.path)
        library = self._workspace.library(compiler)
        scope = library.scope(self.expanded, self._pieces, self._questions)
        return Reader(scope, self._pieces, self.path, compiler.platform)

    def _definition(self, piece: Piece) -> Definition | None:
        start, body, end = map(self.expanded.origin, (piece.start, piece.body, piece.end - 1))
        if not body.path:
            return None
        first = start.line if start.path == body.path else body.line
        last = end.line if end.path == body.path else body.line
        text = self._pieces.text
        weight = 2 * sum(text.count(mark, piece.body, piece.end) for mark in _PUNCTUATION)
        static = piece.function in self._pieces.static_names
        return Definition(piece.function, body.path, first, last, static, weight)


def placed(function: Function, unit: str, configuration: Configuration, down: int = 0) -> Function:
    """The same function as another unit or configuration reads it, so many lines further down."""
    sites = function.sites
    if down:
        sites = tuple([Site(path, line + down, code, args) for path, line, code, args in sites])
    digest = " ".join([function.digest.partition(" ")[0], *configuration])
    return function._replace(unit=unit, configuration=configuration, sites=sites, digest=digest)
