"""The rule pages in `rules/checks/`: the one source of `explain RULE` and the reports' help."""

from __future__ import annotations

import os
from functools import cache
from typing import NamedTuple

from gate.findings.document import load
from gate.resources import RULES

_KEYS = ("summary", "cwe", "security-severity", "description", "fix", "faulty", "fixed")


class Rule(NamedTuple):
    id: str
    summary: str
    cwes: tuple[int, ...]
    security_severity: str
    description: str
    fix: str
    faulty: str  # a whole C file
    fixed: str

    def page(self) -> str:
        """Markdown that also reads well as plain text."""
        cwes = ", ".join(f"CWE-{number}" for number in self.cwes)
        return (
            f"# {self.id} ({cwes})\n\n{self.summary}.\n\n{self.description}\n\n"
            f"## Faulty\n\n```c\n{self.faulty}\n```\n\n"
            f"## Fixed\n\n{self.fix}\n\n```c\n{self.fixed}\n```\n"
        )


@cache
def rule_ids() -> tuple[str, ...]:
    names = os.listdir(RULES / "checks")
    return tuple(sorted(name.removesuffix(".yaml") for name in names if name.endswith(".yaml")))


@cache
def rule(rule_id: str) -> Rule:
    path = RULES / "checks" / f"{rule_id}.yaml"
    fields = load(path.read_text("utf-8"), str(path)).fields("a rule page", _KEYS)
    cwes = tuple(item.number("a CWE") for item in fields.pop("cwe").items("`cwe`"))
    texts = {name.replace("-", "_"): node.text(name) for name, node in fields.items()}
    return Rule(id=rule_id, cwes=cwes, **texts)
