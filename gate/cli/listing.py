"""`strgate baseline list`: all that the repository accepts, and whether each is still needed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from gate.changes.kinds import is_c
from gate.cli import worktree
from gate.cli.project import Project
from gate.findings.baseline import Entry
from gate.findings.ignores import find_ignores
from gate.reports.report import count

Row = tuple[str, str, str]  # its place, its state, and what it accepts

_MATCHES, _STALE, _UNKNOWN = "matches", "stale", "not analysed"


def waivers(project: Project, entries: Sequence[Entry]) -> Iterator[str]:
    matched = worktree.match(project, entries, notes=True)
    accepted, ignores = list(_entries(project, entries, matched)), list(_ignores(project, matched))
    yield from (": ".join(row) for row in (*accepted, *ignores))
    states = Counter(state for _, state, _ in (*accepted, *ignores))
    shares = "".join(f", {number} {state}" for state, number in states.items() if state != _MATCHES)
    listed = f"{len(accepted)} in the baseline and {count(len(ignores), 'inline ignore')}"
    yield f"{listed}: {states[_MATCHES]} matching{shares}"


def _entries(
    project: Project, entries: Sequence[Entry], matched: worktree.Matched
) -> Iterator[Row]:
    file = project.name(project.baseline_path)
    used = {entry for _, entry in matched.pairing.pairs}
    stale = set(matched.coverage.stale(matched.pairing))
    for entry in entries:
        if entry in used or entry in stale:
            state = _MATCHES if entry in used else _STALE
        else:
            is_hidden = matched.coverage.is_hidden(entry.path, entry.function)
            is_off = project.cap(entry.rule, entry.path) == "off"
            state = _UNKNOWN if is_hidden or is_off else "milder than its finding"
        what = f"{entry.id} {entry.rule} at `{entry.code}` in {entry.function} ({entry.path})"
        yield (
            f"{file}:{entry.line}",
            state,
            f"{what} -- {entry.reason}",
        )


def _ignores(project: Project, matched: worktree.Matched) -> Iterator[Row]:
    used = {each.ignore for each in matched.sifted.waived if each.ignore}
    cited = {ignore.path for ignore in used}
    with_gaps = {skip.path for skip in matched.sifted.outcome.skipped}
    for path in sorted(cited.union(filter(is_c, project.tree.paths()))):
        for ignore in find_ignores(path, project.comments(path)):
            place = f"{path}:{ignore.first}"
            is_off = project.is_excluded(path) or project.cap(ignore.rule, path) == "off"
            unused = _UNKNOWN if is_off or path in with_gaps else _STALE
            if ignore.mistake:
                yield place, "malformed", ignore.mistake
            else:
                state = _MATCHES if ignore in used else unused
                yield place, state, f"ignore {ignore.rule} -- {ignore.reason}"
