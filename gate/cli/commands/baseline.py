"""`strgate baseline create`, `accept`, `prune` and `list`: the only code that writes a baseline."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Sequence

from gate.cli import console, listing, worktree
from gate.cli.files import write_file
from gate.cli.project import MAX_BASELINE_BYTES, Project
from gate.errors import GateError
from gate.findings.baseline import ADOPTED, Entry, entry_for, parse_baseline
from gate.findings.baseline_writer import render_baseline
from gate.findings.finding import Finding
from gate.findings.identity import key_of
from gate.findings.pairing import Pairing
from gate.frontend.text import decode, is_unicode
from gate.reports.escape import plain, plain_lines
from gate.reports.report import count


def run(args: Namespace) -> int:
    edit = _Edit(Project.on_disk(args))
    if args.action == "list":
        console.write(plain_lines(listing.waivers(edit.project, edit.entries)))
        return 0
    done = {"create": _create, "accept": _accept, "prune": _prune}[args.action](edit, args)
    console.write(plain(f"{edit.name}: {done}") + "\n")
    return 0


class _Edit:
    """The baseline is read, and so checked, before any analysis."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.name = project.name(project.baseline_path)
        self._data = self._stored()
        self.exists = self._data is not None or os.path.lexists(project.baseline_path)
        if self._data and not is_unicode(self._data):  # a guess would garble its comments for good
            raise GateError(f"{self.name} is not UTF-8; save it as UTF-8 before you change it")
        self._text = None if self._data is None else decode(self._data)
        self.entries = () if self._text is None else parse_baseline(self._text, self.name)

    def _stored(self) -> bytes | None:
        return self.project.stored(self.project.baseline_path, MAX_BASELINE_BYTES)

    def match(self) -> worktree.Matched:
        return worktree.match(self.project, self.entries, notes=False)

    def save(self, entries: Sequence[Entry]) -> None:
        if self._text is not None and tuple(entries) == self.entries:
            return
        if self._stored() != self._data:
            raise GateError(f"{self.name} changed during the analysis; run the command again")
        text = render_baseline(entries, self._text)
        write_file(self.project.root, self.project.baseline_path, text)


def _create(edit: _Edit, args: Namespace) -> str:
    if edit.exists:
        raise GateError(f"{edit.name} exists; change it with `strgate baseline accept` or `prune`")
    findings = [f for f in edit.match().pairing.findings if f.level != "note"]
    edit.save([entry_for(finding, args.reason or ADOPTED) for finding in findings])
    return f"recorded {count(len(findings), 'finding')}; commit this file"


def _accept(edit: _Edit, args: Namespace) -> str:
    pairing, wanted = worktree.find(edit.project, edit.entries, dict.fromkeys(args.ids))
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
    pairing, coverage, _ = edit.match()
    stale = set(coverage.stale(pairing))
    moved = {
        entry: entry_for(finding, entry.reason)._replace(lines=entry.lines)
        for finding, entry in pairing.pairs
        if entry.key != key_of(finding)
    }
    edit.save([moved.get(entry, entry) for entry in edit.entries if entry not in stale])
    kept = len(edit.entries) - len(stale)
    return f"removed {len(stale)}, kept {kept}, followed {count(len(moved), 'rename')}"
