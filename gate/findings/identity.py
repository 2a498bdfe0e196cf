"""What makes a finding the same finding tomorrow.

An identity holds no line, column, spacing or solver value. Ids are written in users' baselines
and in the hosts' alert histories, so their recipe can never change.
"""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable

from gate.findings.finding import RANK, Finding

Key = tuple[str, ...]


def portable(text: str) -> str:
    """The text as valid Unicode: a byte of a file name that is not UTF-8 becomes `\\xe9`."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")


def squeezed(code: str) -> str:
    return "".join(portable(code).split())


def key(rule: str, path: str, function: str, code: str) -> Key:
    return rule, portable(path), portable(function), squeezed(code)


def key_of(finding: Finding) -> Key:
    return key(finding.rule, finding.location.path, finding.function, finding.code)


def position(finding: Finding) -> tuple[str, int, int, str, str, str]:
    """A total order that follows the source."""
    where = finding.location
    return where.path, where.line, where.column, finding.rule, finding.access_code, finding.message


def identify(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Set each `id`, and sort by position.

    Twins are numbered from the highest level down, so asking for notes changes no other id.
    """
    seen: Counter[Key] = Counter()
    named = []
    for finding in sorted(findings, key=lambda f: (-RANK[f.level], position(f))):
        identity = key_of(finding)
        seen[identity] += 1
        digest = hashlib.sha256("\0".join((*identity, str(seen[identity]))).encode())
        named.append(finding._replace(id=digest.hexdigest()[:12]))
    return tuple(sorted(named, key=position))
