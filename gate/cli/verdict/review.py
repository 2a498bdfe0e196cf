"""What a change does to the gate itself, listed so that it cannot slip past a reviewer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from gate.changes.kinds import is_c
from gate.cli.files import DATABASES
from gate.cli.project import MAX_BASELINE_BYTES, MAX_CONFIG_BYTES, Project
from gate.cli.settings.config import Config, parse_config
from gate.cli.settings.globs import Globs
from gate.errors import GateError
from gate.findings.baseline import Entry, parse_baseline
from gate.findings.ignores import comments, find_ignores
from gate.frontend.text import decode
from gate.reports.report import Waiver

if TYPE_CHECKING:
    from gate.changes.ranges import Range
    from gate.contracts.syntax import Contract


def added_entries(head: Project, base: Project, span: Range) -> list[Entry]:
    """The entries that the base lacks, or has only for a milder finding."""
    name = head.name(head.baseline_path)
    if name not in span.changed_paths and not head.baseline_path.is_symlink():
        return []
    try:
        data = base.stored(head.baseline_path, MAX_BASELINE_BYTES)
        before = parse_baseline(decode(data), name) if data else ()
    except GateError:  # the change may be the one that mends it
        before = ()
    ids = {entry.id for entry in before}
    spare = Counter((entry.key, entry.level, entry.capacity) for entry in before)
    added = []
    for entry in sorted(head.baseline, key=lambda entry: entry.id not in ids):
        excuse = entry.key, entry.level, entry.capacity
        spare[excuse] -= 1
        if spare[excuse] < 0:
            added.append(entry)
    return added


def edits(head: Project, base: Project, span: Range, added: Sequence[Entry]) -> Iterator[Waiver]:
    yield from _config_changes(head, base)
    for name in sorted(span.changed_paths.intersection(DATABASES)):
        yield Waiver(name, 1, "edits the macros and include folders of the analysis")
    yield from _source_changes(head, base, span)
    yield from _contracts_removed(head, base, span)
    for entry in sorted(added, key=lambda entry: entry.line):
        what = f"accepts {entry.rule} at `{entry.code}` in {entry.function} ({entry.path})"
        yield Waiver(head.name(head.baseline_path), entry.line, what, entry.reason)


def _config_changes(head: Project, base: Project) -> Iterator[Waiver]:
    name = head.name(head.config_path)
    try:
        data = base.stored(head.config_path, MAX_CONFIG_BYTES)
        if data == head.stored(head.config_path, MAX_CONFIG_BYTES):
            return
        before = parse_config(decode(data or b""), name).settings()
    except GateError:
        before = Config().settings()
    now, lines = head.config.settings(), dict(head.config.lines)
    for verb, these, those in (("adds", now, before), ("removes", before, now)):
        for key, value in these:
            if (key, value) not in those:
                yield Waiver(name, lines.get(key, 1), f"{verb} `{key}: {value}`")
    kept = {setting for setting in set(now) & set(before) if setting[0] == "overrides"}
    if [each for each in now if each in kept] != [each for each in before if each in kept]:
        yield Waiver(name, lines["overrides"], "reorders `overrides`, of which the later win")


def _source_changes(head: Project, base: Project, span: Range) -> Iterator[Waiver]:
    is_contract = Globs(head.config.contracts)
    for path in sorted(span.changed_paths):
        text = head.comments(path)
        if not text:
            continue
        if is_c(path) and is_contract(path):
            yield Waiver(path, 1, "edits a contract file")
        elif is_c(path) and head.is_excluded(path) and path not in base.tree.paths():
            yield Waiver(path, 1, "adds this file where findings are excluded")
        elif "strgate:" in text or "/*$" in text:
            yield from _comments_added(path, text, span)


def _contracts_removed(head: Project, base: Project, span: Range) -> Iterator[Waiver]:
    """With a contract go the checks that it asked of the callers and of the body."""
    before = list(_contracts(base, span))
    kept = Counter(contract.name for contract in _contracts(head, span)) if before else Counter()
    for contract in before:
        kept[contract.name] -= 1
        if kept[contract.name] < 0:
            line = min(span.changed_lines(contract.path), default=1)
            yield Waiver(contract.path, line, f"removes the contract of {contract.name}")


def _contracts(project: Project, span: Range) -> Iterator[Contract]:
    for path in sorted(span.changed_paths):
        if "/*$" in (text := project.comments(path)):
            from gate.contracts.loader import parse_contracts

            with suppress(GateError):  # the analysis reports it
                yield from parse_contracts(text, path)


def _comments_added(path: str, text: str, span: Range) -> Iterator[Waiver]:
    changed = span.changed_lines(path)

    def is_touched(first: int, last: int) -> bool:
        return any(line in changed for line in range(first, last + 1))

    for ignore in find_ignores(path, text):
        if not ignore.mistake and is_touched(ignore.first, ignore.last):
            yield Waiver(path, ignore.first, f"ignores {ignore.rule}", ignore.reason)
    for comment in comments(text):
        if comment.text.startswith("/*$") and is_touched(comment.first, comment.last):
            yield Waiver(path, comment.first, "writes or edits a contract")
