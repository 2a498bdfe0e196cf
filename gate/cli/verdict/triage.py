"""From what the engine found to what a user is told: exclusions, caps, ignores and the baseline."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, cast

from gate.cli import console
from gate.cli.project import Project
from gate.findings.baseline import Entry, match_baseline
from gate.findings.finding import RANK, Finding, Level, Outcome
from gate.findings.identity import identify, key_of, portable, position
from gate.findings.ignores import Ignore, IgnoresIn, ignores_in, without_ignored
from gate.findings.pairing import Pairing
from gate.reports.report import Report, Waiver, count

if TYPE_CHECKING:
    from gate.engine.api import Settings


class Waived(NamedTuple):
    """A finding that does not block, and what excuses it."""

    finding: Finding
    by: str
    reason: str = ""
    ignore: Ignore | None = None

    def for_review(self) -> Waiver:
        finding, at = self.finding, self.finding.location
        what = (
            f"adds {finding.rule} at `{finding.code}` in {finding.function}, "
            f"which passes only by {self.by}"
        )
        return Waiver(at.path, at.line, what, self.reason)


class Sifted(NamedTuple):
    outcome: Outcome
    suppressed: int = 0
    waived: tuple[Waived, ...] = ()

    def with_findings(self, findings: Iterable[Finding]) -> Sifted:
        return self._replace(outcome=self.outcome._replace(findings=tuple(findings)))


def fail_on(project: Project) -> str:
    return str(getattr(project.args, "fail_on", None) or project.config.fail_on)


def lowest_shown(project: Project) -> str:
    """What blocks is always shown."""
    levels = [level for level in (project.args.show, fail_on(project)) if level in RANK]
    return min(levels, key=RANK.__getitem__)


def capped(project: Project, findings: Iterable[Finding]) -> list[Finding]:
    return [
        finding._replace(level=cast(Level, min(finding.level, cap, key=RANK.__getitem__)))
        for finding in findings
        if (cap := project.cap(finding.rule, finding.location.path)) != "off"
        and not project.is_excluded(finding.location.path)
    ]


def sift(policy: Project, outcome: Outcome, ignores: IgnoresIn | None = None) -> Sifted:
    """Apply all but the baseline. Ids are given first, so an ignore changes no other's id."""
    findings = identify(capped(policy, outcome.findings))
    ignored = without_ignored(findings, ignores or ignores_in(policy.source))
    waived = [
        Waived(finding, f"the ignore at {ignore.path}:{ignore.first}", ignore.reason, ignore)
        for finding, ignore in ignored.dropped
    ]
    waived += _waived_by_caps(policy, outcome.findings)
    flags = policy.flags.notices(sorted({path for path, _, _ in outcome.analysed}))
    outcome = outcome._replace(
        findings=tuple(ignored.kept),
        skipped=tuple(skip for skip in outcome.skipped if not policy.is_excluded(skip.path)),
        notices=(*outcome.notices, *flags, *ignored.notices),
    )
    return Sifted(outcome, len(ignored.dropped), tuple(waived))


def _waived_by_caps(policy: Project, findings: Iterable[Finding]) -> Iterator[Waived]:
    blocking = RANK.get(fail_on(policy), RANK["error"])
    for finding in findings:
        cap = policy.cap(finding.rule, finding.location.path)
        is_lowered = RANK.get(cap, -1) < blocking <= RANK[finding.level]
        if is_lowered and not policy.is_excluded(finding.location.path):
            yield Waived(finding, f"the setting `{finding.rule}: {cap}`")


class Coverage:
    """What a run can tell of the functions that baseline entries name."""

    def __init__(
        self, project: Project, policy: Project, settings: Settings, outcome: Outcome, whole: bool
    ) -> None:
        self._project, self._policy, self._settings, self._whole = project, policy, settings, whole
        self._analysed = {(portable(path), name) for path, name, _ in outcome.analysed}
        gaps = (*outcome.skipped, *outcome.unread)
        self._skipped = {(portable(skip.path), skip.function) for skip in gaps}
        self.is_gone = cache(self._is_gone)

    def is_hidden(self, path: str, function: str) -> bool:
        if self._policy.is_excluded(path):
            return path in self._project.tree.paths()
        return bool({(path, function), (path, "")} & self._skipped)

    def _is_gone(self, path: str, function: str) -> bool:
        from gate.engine.api import find_function

        if (path, function) in self._analysed or self.is_hidden(path, function):
            return False
        if self._whole or path not in self._project.tree.paths():
            return True
        found = find_function(self._project.tree, [path], function, self._settings)
        return not any(definition.path == path for definition, _ in found)

    def stale(self, pairing: Pairing[Entry]) -> list[Entry]:
        """The unmatched entries whose finding was looked for, and is not there at any level."""
        worse = set(map(key_of, pairing.findings))
        return [
            entry
            for entry in pairing.known
            if (self._whole or (entry.path, entry.function) in self._analysed)
            and not self.is_hidden(entry.path, entry.function)
            and (self._settings.notes or entry.level != "note")
            and self._policy.cap(entry.rule, entry.path) != "off"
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
    waived = [*sifted.waived, *_waived_by_entries(project, pairing)]
    return Report(
        outcome._replace(findings=tuple(shown), notices=notices),
        fail_on=fail_on(project),
        strict=project.args.strict,
        suppressed=sifted.suppressed + len(pairing.pairs),
        waivers=tuple(w.for_review() for w in waived if RANK[w.finding.level] >= lowest),
    )


def _waived_by_entries(project: Project, pairing: Pairing[Entry]) -> Iterator[Waived]:
    name = project.name(project.baseline_path)
    for finding, entry in pairing.pairs:
        if finding.state == "new" and not finding.orphaned:
            yield Waived(finding, f"the entry at {name}:{entry.line}", entry.reason)


def _stale_notice(project: Project, stale: Sequence[Entry]) -> tuple[str, ...]:
    if not stale:
        return ()
    first, more = stale[0], f" and {count(len(stale) - 1, 'other')}" if stale[1:] else ""
    return (
        f"{project.name(project.baseline_path)}:{first.line}: no finding is left for the entry of "
        f"{first.function}{more}; `{console.program()} baseline prune` removes such entries",
    )
