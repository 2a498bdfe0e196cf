"""The baseline: findings that someone has read and accepted, each with a reason."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, cast

from gate.findings import identity
from gate.findings.document import VERSION, Node, load
from gate.findings.finding import RANK, Finding, Level
from gate.findings.pairing import Pairing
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
    return pairing
