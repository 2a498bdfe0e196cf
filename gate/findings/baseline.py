"""The baseline: findings that someone has read and accepted, each with a reason."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, cast

from gate.findings import identity
from gate.findings.document import VERSION, Node, load
from gate.findings.finding import RANK, Finding, Level, Step
from gate.findings.pairing import Pairing, has_shrunk
from gate.findings.rules import rule_ids

ADOPTED = "Present when strgate was adopted."
KEYS = ("path", "function", "rule", "code", "level", "capacity", "id", "reason")


class Entry(NamedTuple):
    path: str
    function: str
    rule: str
    code: str
    level: Level
    capacity: int | None
    id: str
    reason: str
    lines: tuple[tuple[str, int], ...] = ()  # each key and where it was read; empty if new

    @property
    def key(self) -> identity.Key:
        return identity.key(self.rule, self.path, self.function, self.code)

    @property
    def line(self) -> int:
        return self.lines[0][1]


def entry_for(finding: Finding, reason: str) -> Entry:
    rule, path, function, _ = identity.key_of(finding)
    code, reason = (" ".join(identity.portable(text).split()) for text in (finding.code, reason))
    return Entry(path, function, rule, code, finding.level, finding.capacity, finding.id, reason)


def parse_baseline(text: str, file: str) -> tuple[Entry, ...]:
    root = load(text, file)
    fields = root.fields("a baseline", ("version", "findings"))
    if "version" not in fields:
        root.fail(f"a baseline starts with `version: {VERSION}`")
    findings = fields["findings"].items("`findings`") if "findings" in fields else []
    return tuple(map(_entry, findings))


def _entry(node: Node) -> Entry:
    fields = node.fields("an entry", KEYS)
    for name in KEYS:
        if name not in fields and name != "capacity":
            node.fail(f"this entry has no `{name}`")
    entry = Entry(
        path=fields["path"].verbatim("`path`"),
        function=fields["function"].text("`function`"),
        rule=fields["rule"].choice("rule", rule_ids()),
        code=fields["code"].text("`code`"),
        level=cast(Level, fields["level"].choice("level", RANK)),
        capacity=fields["capacity"].number("`capacity`") if "capacity" in fields else None,
        id=fields["id"].text("`id`"),
        reason=fields["reason"].text("`reason`"),
        lines=tuple((name, field.line) for name, field in fields.items()),
    )
    if not re.fullmatch("[0-9a-f]{12}", entry.id):
        fields["id"].fail("`id` must be the 12 hexadecimal digits that a report gives")
    return entry


def match_baseline(
    findings: Iterable[Finding],
    entries: Sequence[Entry],
    is_gone: Callable[[str, str], bool],
    added: Collection[Entry] = (),
) -> Pairing[Entry]:
    """Give each entry one finding. `is_gone` takes a path and a function.

    In a change, an entry goes to the old twin before the new one, or a copy of an accepted fault
    would pass. Entries that the change itself `added` were written for its new findings.
    """
    pairing = Pairing(sorted(findings, key=lambda f: f.state == "new"), entries)
    pairing.match(
        lambda finding: finding.id,
        lambda entry: entry.id,
        lambda finding, entry: (
            entry.key == identity.key_of(finding)
            and (finding.state != "new" or (entry in added and entry.reason != ADOPTED))
        ),
    )
    pairing.match(identity.key_of, lambda entry: entry.key)
    pairing.match(
        lambda finding: (finding.rule, identity.squeezed(finding.code)),
        lambda entry: (entry.rule, identity.squeezed(entry.code)),
        lambda finding, entry: (
            (finding.state != "new" or entry in added) and is_gone(entry.path, entry.function)
        ),
    )
    _match_moved(pairing)
    return pairing


def _match_moved(pairing: Pairing[Entry]) -> None:
    """Another release may give the same fault another owner, up or down the calls.

    A sink's entry then stands for all of its callers, and a caller's for the callee.
    """
    entries: dict[str, list[Entry]] = defaultdict(list)
    for entry in pairing.known:
        entries[entry.rule].append(entry)
    left: list[Finding] = []
    used: set[Entry] = set()
    for finding in pairing.findings:
        candidates = entries[finding.rule] if finding.state != "new" else []
        found = next((entry for entry in candidates if _has_moved(finding, entry)), None)
        if found is None:
            left.append(finding)
        else:
            pairing.pairs.append((finding, found))
            used.add(found)
    pairing.findings = left
    pairing.known = [entry for entry in pairing.known if entry not in used]


def _has_moved(finding: Finding, entry: Entry) -> bool:
    """A sink that no caller could decide was at most a warning, so that level may have risen."""
    is_too_low = entry.level == "note" and finding.level != "note"
    if entry.function == finding.function or is_too_low or has_shrunk(finding, entry):
        return False
    code = identity.squeezed(entry.code)
    if code.startswith(f"{finding.function}("):
        is_as_large = finding.capacity in (entry.capacity, None)  # a callee may only be told a size
        return is_as_large and RANK[finding.level] <= RANK[entry.level]
    return any(
        (identity.portable(step.location.path), step.function) == (entry.path, entry.function)
        and _is_quoted(code, step, finding)
        for step in finding.steps
    )


def _is_quoted(code: str, step: Step, finding: Finding) -> bool:
    """A step has only the first line of its call."""
    if step.role == "access":
        return code == identity.squeezed(finding.access_code)
    at = step.location
    first_line = identity.squeezed(at.text[at.column - 1 : at.end_column - 1])
    return step.role == "call" and bool(first_line) and code.startswith(first_line)
