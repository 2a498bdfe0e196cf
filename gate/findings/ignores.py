"""Inline ignores: `/* strgate: ignore RULE -- reason */`, or the same after `//`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gate.findings.document import unknown
from gate.findings.finding import Finding, Location
from gate.findings.rules import rule_ids

# Literals are matched too, so that a comment inside one is not taken for a comment.
_TOKEN = r"""(?s)/\*.*?(?:\*/|\Z)|//(?:\\\n|[^\n])*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?"""
_DIRECTIVE = r"(?s)strgate:\s*ignore\b\s*(\w+(?:-\w+)*)?\s*(?:--(.*))?"


class Comment(NamedTuple):
    first: int  # lines
    last: int
    text: str


class Ignore(NamedTuple):
    path: str
    first: int
    last: int
    rule: str
    reason: str

    @property
    def mistake(self) -> str:
        """Why it suppresses nothing; empty if it is well formed."""
        if self.rule and self.rule not in rule_ids():
            return unknown("rule", self.rule, rule_ids())
        return "" if self.rule and self.reason else "write `strgate: ignore RULE -- reason`"


def comments(text: str) -> Iterator[Comment]:
    line, at = 1, 0
    for token in re.finditer(_TOKEN, text):
        if token[0][0] == "/":
            line, at = line + text.count("\n", at, token.start()), token.start()
            yield Comment(line, line + token[0].count("\n"), token[0])


def find_ignores(path: str, text: str) -> Iterator[Ignore]:
    for comment in comments(text) if "strgate:" in text else ():
        if found := re.search(_DIRECTIVE, comment.text.removesuffix("*/")):
            words = [word for word in (found[2] or "").split() if word != "*"]
            yield Ignore(path, comment.first, comment.last, found[1] or "", " ".join(words))


def without_ignored(
    findings: Sequence[Finding], read: Callable[[str], str]
) -> tuple[list[Finding], list[str]]:
    """The findings that no comment ignores, and a notice for each malformed comment.

    A comment covers its own line. Only if that has no such finding does it cover the next, so
    that it cannot hide a fault added below the one it was written for.
    """
    lines = [{(at.path, at.line, f.rule) for at in _places(f)} for f in findings]
    faulty = set().union(*lines)
    covered, notices = set(), []
    for path in sorted({path for path, _, _ in faulty}):
        for ignore in find_ignores(path, read(path)):
            if ignore.mistake:
                notices.append(f"{path}:{ignore.first}: this ignores nothing: {ignore.mistake}")
                continue
            own = {(path, line, ignore.rule) for line in (ignore.first, ignore.last)} & faulty
            covered |= own or {(path, ignore.last + 1, ignore.rule)}
    return [f for f, at in zip(findings, lines, strict=True) if not at & covered], notices


def _places(finding: Finding) -> list[Location]:
    return [finding.location, *(step.location for step in finding.steps if step.role == "access")]
