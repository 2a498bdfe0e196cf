"""The one result set that every format shows, and the words that they share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from gate.findings.finding import RANK, Finding, Outcome, Patch, Skipped


class Waiver(NamedTuple):
    """Something that a change adds or relies on, which may silence the gate."""

    path: str
    line: int
    what: str
    reason: str = ""

    @property
    def sentence(self) -> str:
        return f"This change {self.what}" + (f": {self.reason}" if self.reason else "")


class Report(NamedTuple):
    outcome: Outcome  # its findings are those to show
    range: str | None = None  # what `check` compared; None for a scan
    fail_on: str = "error"
    strict: bool = False
    suppressed: int = 0
    waivers: tuple[Waiver, ...] = ()
    started: float = 0.0  # since the epoch
    seconds: float = 0.0
    program: str = "strgate"  # as the user of this terminal must type it
    source: Callable[[str], str] = lambda path: ""  # the text of a file that a finding cites

    @property
    def not_analysed(self) -> tuple[Skipped, ...]:
        return (*self.outcome.skipped, *self.outcome.unread)

    @property
    def current(self) -> list[Finding]:
        """What this run is about: the new findings of a change, or all those of a scan."""
        return [finding for finding in self.outcome.findings if finding.state != "unchanged"]

    @property
    def blocked(self) -> bool:
        return any(map(self.blocks, self.current)) or (self.strict and bool(self.not_analysed))

    def blocks(self, finding: Finding) -> bool:
        if self.fail_on == "never" or finding.state == "unchanged" or finding.orphaned:
            return False
        return RANK[finding.level] >= RANK[self.fail_on]

    def headline(self) -> str:
        """Such as `1 new error and 2 new warnings.`"""
        new = "" if self.range is None else "new "
        levels = Counter[str](finding.level for finding in self.current)
        parts = [count(levels[level], new + level) for level in reversed(RANK) if levels[level]]
        older = len(self.outcome.findings) - len(self.current)
        aside = [f"{older} older"] * bool(older)
        aside += [f"{self.suppressed} suppressed"] * bool(self.suppressed)
        words = " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
        return (words or f"No {new}findings") + (f" ({', '.join(aside)})." if aside else ".")

    def coverage(self) -> str:
        """Such as `2 changed functions and 3 callers analysed, 41 of 43 checks proved, ...`"""
        outcome = self.outcome
        strict = ", which --strict blocks" if self.strict and self.not_analysed else ""
        unread = f", {count(len(outcome.unread), 'file')} not read" if outcome.unread else ""
        return (
            f"{self._analysed()} analysed, {outcome.proved} of {count(outcome.checks, 'check')} "
            f"proved, {len(outcome.skipped)} skipped{unread}{strict}"
        )

    def _analysed(self) -> str:
        reasons = [why for _, _, why in self.outcome.analysed]
        changed = sum(why.startswith(("changed", "new", "added")) for why in reasons)
        callers = sum(why.startswith("call") for why in reasons)
        if self.range is None or not changed:
            return count(len(reasons), "function")
        rest = len(reasons) - changed
        others = count(rest, "caller" if callers == rest else "other")
        return count(changed, "changed function") + (f" and {others}" if rest else "")


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    """The order in which findings survive a host's limit."""
    return sorted(findings, key=lambda f: (-RANK[f.level], f.state == "unchanged"))


def details(finding: Finding) -> list[tuple[str, str]]:
    """The labelled lines that follow a finding's message."""
    orphaned = "it appears only because its function lost its last caller"
    lines = [
        ("fails when", finding.witness),
        ("reached by", _route(finding)),
        ("missing", finding.gap.missing if finding.gap else ""),
        ("fix", finding.gap.cure if finding.gap else finding.fix),
        ("not blocking", orphaned if finding.orphaned else ""),
    ]
    return [(label, text) for label, text in lines if text]


def sentences(finding: Finding) -> list[str]:
    """The message and its details as prose."""
    rest = (f"{label.capitalize()}: {text}" for label, text in details(finding))
    return [text.removesuffix(".") + "." for text in (finding.message, *rest)]


def accept_command(finding: Finding, program: str = "strgate") -> str:
    return f'{program} baseline accept {finding.id} --reason "..."'


def fix_command(finding: Finding, program: str = "strgate") -> str:
    return f"{program} fix {finding.id} --apply"


def patch_lines(patch: Patch) -> Iterator[tuple[str, str]]:
    """Each with its mark, as in a diff with no context. The repository's text is not escaped."""
    for edit in patch.edits:
        yield "@", f"{edit.path}:{edit.line}"
        yield from (("-", line.rstrip("\r\n")) for line in edit.old)
        yield from (("+", line.rstrip("\r\n")) for line in edit.new)


def skip_message(skipped: Skipped) -> str:
    return f"{skipped.function or skipped.path} was not analysed: {skipped.reason}"


def _route(finding: Finding) -> str:
    calls = [step for step in finding.steps if step.role == "call"]
    if not calls:
        return ""
    last = [step.function for step in finding.steps if step.role == "access"][-1:]
    hops = [f"{step.function} ({step.location.path}:{step.location.line})" for step in calls]
    return " -> ".join(hops + last)
