"""`strgate baseline create`, `accept` and `prune`: the only code that writes a baseline."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from gate.changes.ranges import Range, choose_range
from gate.cli import console
from gate.cli.files import write_file
from gate.cli.project import MAX_BASELINE_BYTES, Project, with_progress
from gate.cli.verdict.triage import Coverage, sift
from gate.engine.api import check, scan
from gate.errors import GateError
from gate.findings.baseline import ADOPTED, Entry, entry_for, match_baseline, parse_baseline
from gate.findings.baseline_writer import render_baseline
from gate.findings.finding import Finding
from gate.findings.identity import key_of
from gate.findings.pairing import Pairing
from gate.frontend.text import decode, is_unicode
from gate.reports.escape import plain
from gate.reports.report import count, skip_message


def run(args: Namespace) -> int:
    edit = _Edit(Project.on_disk(args))
    done = {"create": _create, "accept": _accept, "prune": _prune}[args.action](edit, args)
    console.write(plain(f"{edit.name}: {done}") + "\n")
    return 0


class _Edit:
    """The baseline is read, and so checked, before any analysis."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self.name = project.name(project.baseline_path)
        self._data = self._stored()
        self.exists = self._data is not None or os.path.lexists(project.baseline_path)
        if self._data and not is_unicode(self._data):  # a guess would garble its comments for good
            raise GateError(f"{self.name} is not UTF-8; save it as UTF-8 before you change it")
        self._text = None if self._data is None else decode(self._data)
        self.entries = () if self._text is None else parse_baseline(self._text, self.name)

    def _stored(self) -> bytes | None:
        return self._project.stored(self._project.baseline_path, MAX_BASELINE_BYTES)

    def match(self, notes: bool, span: Range | None = None) -> tuple[Pairing[Entry], Coverage]:
        """The entries, against the working tree's findings: all, or those that a change reaches."""
        project = self._project
        settings = project.settings(notes or any(e.level == "note" for e in self.entries))
        with with_progress(settings) as watched:
            if span:
                outcome, _ = check(span, watched, settings.contracts)
            else:
                outcome = scan(project.tree, None, watched)
        outcome = sift(project, outcome).outcome
        gaps = (*outcome.skipped, *outcome.unread)
        skips = (f"{skip.path}:{skip.line}: {skip_message(skip)}" for skip in gaps)
        for notice in () if span else (*outcome.notices, *skips):
            console.notify(notice)
        coverage = Coverage(project, project, settings, outcome, whole=span is None)
        return match_baseline(outcome.findings, self.entries, coverage.is_gone), coverage

    def branch_changes(self) -> Iterator[Range]:
        """What the branch adds to its target, then to its upstream, then to the default branch."""
        if (repo := self._project.repo) is None:
            return
        for base in None, "@{upstream}", "origin/HEAD":
            with suppress(GateError):
                if (span := choose_range(repo, base, None, False, {})).base:
                    yield span

    def save(self, entries: Sequence[Entry]) -> None:
        if self._text is not None and tuple(entries) == self.entries:
            return
        if self._stored() != self._data:
            raise GateError(f"{self.name} changed during the analysis; run the command again")
        text = render_baseline(entries, self._text)
        write_file(self._project.root, self._project.baseline_path, text)


def _create(edit: _Edit, args: Namespace) -> str:
    if edit.exists:
        raise GateError(f"{edit.name} exists; change it with `strgate baseline accept` or `prune`")
    findings = [f for f in edit.match(notes=False)[0].findings if f.level != "note"]
    edit.save([entry_for(finding, args.reason or ADOPTED) for finding in findings])
    return f"recorded {count(len(findings), 'finding')}; commit this file"


def _accept(edit: _Edit, args: Namespace) -> str:
    pairing, wanted = _find(edit, dict.fromkeys(args.ids))
    entries, accepted = list(edit.entries), 0
    for named in wanted:
        if finding := _unaccepted(named, pairing):
            outdated = next((e for e in pairing.known if e.key == key_of(finding)), None)
            if outdated:  # the finding got worse since; its comments stay
                pairing.known.remove(outdated)
                entries.remove(outdated)
            lines = outdated.lines if outdated else ()
            entries.append(entry_for(finding, args.reason)._replace(lines=lines))
            accepted += 1
    edit.save(entries)
    already = f", {len(wanted) - accepted} already there" if accepted < len(wanted) else ""
    return f"accepted {count(accepted, 'finding')}{already}"


def _find(edit: _Edit, ids: Collection[str]) -> tuple[Pairing[Entry], list[Finding]]:
    """An id usually comes from a check of this branch, which is far quicker than a scan."""
    for span in chain(edit.branch_changes(), [None]):
        pairing, _ = edit.match(notes=span is None, span=span)
        found = {f.id: f for f in (*pairing.findings, *(f for f, _ in pairing.pairs))}
        if not (missing := [name for name in ids if name not in found]):
            return pairing, [found[name] for name in ids]
    raise GateError(
        f"no finding in the working tree has the id {', '.join(missing)}; check out the "
        "revision that was reported, and give the same -I, -D and -U"
    )


def _unaccepted(finding: Finding, pairing: Pairing[Entry]) -> Finding | None:
    """The finding or, if it took the entry that was written for its twin, that twin."""
    twins = [other for other in pairing.findings if key_of(other) == key_of(finding)]
    if not twins:
        return None
    chosen = finding if finding in twins else twins[0]
    pairing.findings.remove(chosen)
    return chosen


def _prune(edit: _Edit, args: Namespace) -> str:
    if not edit.exists:
        raise GateError(f"{edit.name}: no such file; `strgate baseline create` makes it")
    pairing, coverage = edit.match(notes=False)
    stale = set(coverage.stale(pairing))
    moved = {
        entry: entry_for(finding, entry.reason)._replace(lines=entry.lines)
        for finding, entry in pairing.pairs
        if entry.key != key_of(finding)
    }
    edit.save([moved.get(entry, entry) for entry in edit.entries if entry not in stale])
    kept = len(edit.entries) - len(stale)
    return f"removed {len(stale)}, kept {kept}, followed {count(len(moved), 'rename')}"
