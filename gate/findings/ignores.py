"""Inline ignores: `/* strgate: ignore RULE -- reason */`, or the same after `//`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from gate.findings.document import unknown
from gate.findings.finding import Finding, Location
from gate.findings.identity import squeezed
from gate.findings.rules import rule_ids

# Literals are matched too, so that a comment inside one is not taken for a comment.
_TOKEN = (
    r"(?s)/\*.*?(?:\*/|\Z)|//(?:\\\n|[^\n])*"
    r"""|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?"""
    r"|\b\d\w*+(?:'\w++)+"  # a number with separators
)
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
    code: str = ""  # beside it or else below it, without comments or spacing

    @property
    def mistake(self) -> str:
        """Why it suppresses nothing; empty if it is well formed."""
        if self.rule and self.rule not in rule_ids():
            return unknown("rule", self.rule, rule_ids())
        return "" if self.rule and self.reason else "write `strgate: ignore RULE -- reason`"


IgnoresIn = Callable[[str], list[Ignore]]  # those that apply, by path


def comments(text: str) -> Iterator[Comment]:
    line, at = 1, 0
    for token in re.finditer(_TOKEN, text):
        if token[0][0] == "/":
            line, at = line + text.count("\n", at, token.start()), token.start()
            yield Comment(line, line + token[0].count("\n"), token[0])


def find_ignores(path: str, text: str) -> Iterator[Ignore]:
    if "strgate:" not in text:
        return
    lines = re.sub(_TOKEN, _without_comment, text).split("\n")
    for comment in comments(text):
        if found := re.search(_DIRECTIVE, comment.text.removesuffix("*/")):
            reason = " ".join(word for word in (found[2] or "").split() if word != "*")
            own = squeezed("".join(lines[comment.first - 1 : comment.last]))
            code = own or squeezed("".join(lines[comment.last : comment.last + 1]))
            yield Ignore(path, comment.first, comment.last, found[1] or "", reason, code)


def _without_comment(token: re.Match[str]) -> str:
    return "\n" * token[0].count("\n") if token[0][0] == "/" else token[0]


def ignores_in(read: Callable[[str], str]) -> IgnoresIn:
    return lambda path: list(find_ignores(path, read(path)))


def kept_from_base(
    head: Callable[[str], str], base: Callable[[str], str], changed: Collection[str]
) -> IgnoresIn:
    """The head's ignores that the base had for the same rule and code, in any changed file."""
    spare = Counter(
        (ignore.rule, ignore.code)
        for path in changed
        for ignore in find_ignores(path, base(path))
        if not ignore.mistake
    )

    @cache
    def kept(path: str) -> list[Ignore]:
        found = []
        for ignore in find_ignores(path, head(path)):
            if path not in changed or ignore.mistake:
                found.append(ignore)
            elif spare[ignore.rule, ignore.code]:
                spare[ignore.rule, ignore.code] -= 1
                found.append(ignore)
        return found

    return kept


class Ignored(NamedTuple):
    kept: list[Finding]
    dropped: list[tuple[Finding, Ignore]]
    notices: list[str]  # one for each malformed comment


def without_ignored(findings: Sequence[Finding], ignores: IgnoresIn) -> Ignored:
    """A comment covers its own line. Only if that has no such finding does it cover the next, so
    that it cannot hide a fault added below the one it was written for.
    """
    lines = [[(at.path, at.line, f.rule) for at in _places(f)] for f in findings]
    faulty = set().union(*lines)
    covered: dict[tuple[str, int, str], Ignore] = {}
    result = Ignored([], [], [])
    for path in sorted({path for path, _, _ in faulty}):
        for ignore in ignores(path):
            if ignore.mistake:
                result.notices.append(
                    f"{path}:{ignore.first}: this ignores nothing: {ignore.mistake}"
                )
                continue
            own = {(path, line, ignore.rule) for line in (ignore.first, ignore.last)} & faulty
            covered |= dict.fromkeys(own or {(path, ignore.last + 1, ignore.rule)}, ignore)
    for finding, places in zip(findings, lines, strict=True):
        if covering := [covered[place] for place in places if place in covered]:
            result.dropped.append((finding, covering[0]))
        else:
            result.kept.append(finding)
    return result


def _places(finding: Finding) -> list[Location]:
    return [finding.location, *(step.location for step in finding.steps if step.role == "access")]
