"""From what the engine found to what a user is told: exclusions, caps, ignores and the baseline."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, cast

from gate.cli.project import Project
from gate.findings.baseline import Entry, match_baseline
from gate.findings.finding import RANK, Finding, Level, Outcome
from gate.findings.identity import identify, key_of, portable, position
from gate.findings.ignores import without_ignored
from gate.findings.pairing import Pairing
from gate.reports.report import Report, count

if TYPE_CHECKING:
    from gate.engine.api import Settings


class Sifted(NamedTuple):
    outcome: Outcome
    suppressed: int = 0

    def with_findings(self, findings: Iterable[Finding]) -> Sifted:
        return self._replace(outcome=self.outcome._replace(findings=tuple(findings)))


def fail_on(project: Project) -> str:
    return str(project.args.fail_on or project.config.fail_on)


def lowest_shown(project: Project) -> str:
    """What blocks is always shown."""
    levels = [level for level in (project.args.show, fail_on(project)) if level in RANK]
    return min(levels, key=RANK.__getitem__)


def capped(project: Project, findings: Iterable[Finding]) -> list[Finding]:
    caps = dict(project.config.rules)
    return [
        finding._replace(level=cast(Level, min(finding.level, cap, key=RANK.__getitem__)))
        for finding in findings
        if (cap := caps.get(finding.rule, "error")) != "off"
        and not project.is_excluded(finding.location.path)
    ]


def sift(project: Project, outcome: Outcome) -> Sifted:
    """Apply all but the baseline. Ids are given first, so an ignore changes no other's id."""
    findings = identify(capped(project, outcome.findings))
    kept, notices = without_ignored(findings, project.source)
    outcome = outcome._replace(
        findings=tuple(kept),
        skipped=tuple(skip for skip in outcome.skipped if not project.is_excluded(skip.path)),
        notices=(*outcome.notices, *notices),
    )
    return Sifted(outcome, len(findings) - len(kept))


class Coverage:
    """What a run can tell of the functions that baseline entries name."""

    def __init__(self, project: Project, settings: Settings, outcome: Outcome, whole: bool) -> None:
        self._project, self._settings, self._whole = project, settings, whole
        self._analysed = {(portable(path), name) for path, name, _ in outcome.analysed}
        self._skipped = {(portable(skip.path), skip.function) for skip in outcome.skipped}
        self.is_gone = cache(self._is_gone)

    def _is_hidden(self, path: str, function: str) -> bool:
        if self._project.is_excluded(path):
            return path in self._project.tree.paths()
        return bool({(path, function), (path, "")} & self._skipped)

    def _is_gone(self, path: str, function: str) -> bool:
        from gate.engine.api import find_function

        if (path, function) in self._analysed or self._is_hidden(path, function):
            return False
        if self._whole or path not in self._project.tree.paths():
            return True
        found = find_function(self._project.tree, [path], function, self._settings)
        return not any(definition.path == path for definition, _ in found)

    def stale(self, pairing: Pairing[Entry]) -> list[Entry]:
        """The unmatched entries whose finding was looked for, and is not there at any level."""
        worse = set(map(key_of, pairing.findings))
        off = {rule for rule, cap in self._project.config.rules if cap == "off"}
        return [
            entry
            for entry in pairing.known
            if (self._whole or (entry.path, entry.function) in self._analysed)
            and not self._is_hidden(entry.path, entry.function)
            and (self._settings.notes or entry.level != "note")
            and entry.rule not in off
            and entry.key not in worse
        ]


def verdict(
    project: Project, sifted: Sifted, coverage: Coverage, added: Collection[Entry] = ()
) -> Report:
    """Apply the baseline, and keep the levels that are shown."""
    outcome, lowest = sifted.outcome, RANK[lowest_shown(project)]
    pairing = match_baseline(outcome.findings, project.baseline, coverage.is_gone, added)
    shown = sorted((f for f in pairing.findings if RANK[f.level] >= lowest), key=position)
    notices = outcome.notices + _stale_notice(project, coverage.stale(pairing))
    return Report(
        outcome._replace(findings=tuple(shown), notices=notices),
        fail_on=fail_on(project),
        strict=project.args.strict,
        suppressed=sifted.suppressed + len(pairing.pairs),
    )


def _stale_notice(project: Project, stale: Sequence[Entry]) -> tuple[str, ...]:
    if not stale:
        return ()
    first, more = stale[0], f" and {count(len(stale) - 1, 'other')}" if stale[1:] else ""
    return (
        f"{project.name(project.baseline_path)}:{first.line}: no finding is left for the entry of "
        f"{first.function}{more}; `strgate baseline prune` removes such entries",
    )
