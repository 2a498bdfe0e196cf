"""What the command line asks of the engine."""

from __future__ import annotations

import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from gate.analysis.interface import Program
from gate.changes.ranges import Range
from gate.changes.trees import FolderTree, Snapshot
from gate.engine.ownership import Ownership
from gate.engine.session import Session
from gate.engine.settings import Settings
from gate.engine.whole import judge_files, outcome
from gate.errors import GateError
from gate.findings.finding import Finding, Outcome
from gate.ir.nodes import Function
from gate.program.codebase import Codebase
from gate.program.linker import Key
from gate.program.written import ContractFiles
from gate.sources import Tree

if TYPE_CHECKING:
    from gate.engine.editor import Editor

__all__ = ["Settings", "check", "editor", "find_function", "scan"]


def scan(
    tree: Tree,
    paths: Sequence[str] | None,
    settings: Settings,
    contracts_from: Snapshot | None = None,
) -> Outcome:
    """Analyses the paths, or with None the whole tree, as one program."""
    with Session(settings) as session:
        if contracts_from and isinstance(tree, Snapshot):
            code = session.head(tree, session.base(contracts_from, settings.contracts).contracts)
        else:
            code = _program(session, tree, paths)
        return outcome(session, judge_files(session, Ownership(code, session)), {})


def check(
    span: Range,
    settings: Settings,
    base_contracts: ContractFiles | None,
    only_base_contracts: bool = False,
) -> tuple[Outcome, tuple[Finding, ...]]:
    """The head's findings that the change can have altered, and the base's to set against them."""
    if span.base is None:
        return scan(span.head.tree(), None, settings), ()
    from gate.engine.change import judge_change

    with Session(settings) as session:
        base = session.base(span.base.tree(), base_contracts or ())
        head = session.head(span.head.tree())
        if only_base_contracts:
            _ = head.contracts.by_name  # a mistake in the head's must not be merged either
            head = session.head(span.head.tree(), base.contracts)
        for path in sorted(span.changed_paths.intersection(session.unreadable)):
            raise GateError(session.unreadable[path])
        came_or_went = set(base.search.files) ^ set(head.search.files)  # with their `#include`
        return judge_change(session, base, head, span.changed_paths | came_or_went)


@contextmanager
def editor(tree: Tree, paths: Sequence[str] | None, settings: Settings) -> Iterator[Editor]:
    """The program that `scan` would take, to try edits on."""
    from gate.engine.editor import Editor

    with Session(settings) as session:
        yield Editor(session, _program(session, tree, paths))


def find_function(
    tree: Tree, paths: Sequence[str] | None, name: str, settings: Settings
) -> list[tuple[Function, Program]]:
    """Each definition in those paths that can be read. A repository is taken as a whole."""
    session = Session(settings)
    whole = not isinstance(tree, FolderTree) or tree.tracks(paths or ())
    code = _program(session, tree, None if whole else paths)
    weakref.finalize(code, session.close)  # the programs that are returned still need it
    keys = (Key(path, name) for path in _defining(code, paths, name))
    return [
        (function, code.view(body))
        for key in keys
        for body in code.linker.variants(key)
        if isinstance(function := code.linker.lower(body), Function)
    ]


def _defining(code: Codebase, paths: Sequence[str] | None, name: str) -> list[str]:
    """A macro may make up the name, so a file that was asked for is always tried."""
    if named := [path for path in paths or () if path in code.search.files]:
        return named
    return [p for p in code.search.declaring(name) if code.search.outline(p).functions(name)]


def _program(session: Session, tree: Tree, paths: Sequence[str] | None) -> Codebase:
    if not isinstance(tree, FolderTree):
        assert isinstance(tree, Snapshot)
        return session.head(tree)
    if paths is None:
        return session.head(tree.whole)
    folders = {folder for path in paths for folder in session.settings.flags_for(path).include_dirs}
    return session.part(tree.around(paths, sorted(folders)))
