"""Analyses a program as it would be with some files edited. Nothing is written."""

from __future__ import annotations

from collections.abc import Mapping

from gate.engine.change import judge_change
from gate.engine.ownership import Ownership
from gate.engine.session import Session
from gate.engine.whole import weight_of
from gate.findings.finding import Finding
from gate.program.codebase import Codebase
from gate.program.linker import Key

_WEIGHT_OF_READING = 200  # tokens whose analysis takes as long as preprocessing an edited file


class Editor:
    def __init__(self, session: Session, code: Codebase) -> None:
        self._session, self._code = session, code

    def may_edit(self, path: str) -> bool:
        """Not a link, nor a header that git does not hold."""
        tree = self._code.search.tree
        return (path in tree.own or path in tree.others) and path not in tree.links

    def read(self, path: str) -> bytes:
        return self._code.search.tree.read(path)

    def edited(self, files: Mapping[str, bytes]) -> Edited:
        self._session.spend(_WEIGHT_OF_READING)
        return Edited(self._session, self._code, self._session.edited(self._code, files), files)


class Edited:
    def __init__(
        self, session: Session, before: Codebase, after: Codebase, files: Mapping[str, bytes]
    ) -> None:
        self._session, self._before, self._after, self._files = session, before, after, files

    def findings_in(self, path: str, function: str) -> tuple[Finding, ...] | None:
        """None if it could not be analysed."""
        key = Key(path, function)
        self._session.spend(weight_of(self._after, key))
        verdict = Ownership(self._after, self._session).verdict(key)
        return verdict.findings if verdict.analysed else None

    def difference(self) -> tuple[tuple[Finding, ...], tuple[Finding, ...] | None]:
        """The findings before and after, wherever they can differ. None if more is now skipped."""
        outcome, before = judge_change(self._session, self._before, self._after, self._files.keys())
        old = Ownership(self._before, self._session)
        for skip in outcome.skipped:
            key = Key(skip.path, skip.function)
            if old.verdict(key).analysed and key not in {each[:2] for each in outcome.analysed}:
                return before, None
        return tuple(each for each in before if not each.orphaned), outcome.findings
