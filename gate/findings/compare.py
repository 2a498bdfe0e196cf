"""Which findings of the head are new.

Findings match as a multiset on rule, path, function and code. The leftovers then pair on rule
and the access's code, so that moving, renaming or extracting a function brings nothing new.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from gate.findings.finding import Finding, Location
from gate.findings.identity import Key, key_of, position, squeezed
from gate.findings.pairing import Pairing


def mark_new(
    head_findings: Iterable[Finding],
    base_findings: Iterable[Finding],
    is_changed: Callable[[Location], bool] = lambda location: False,
) -> tuple[Finding, ...]:
    """Set `state` and `orphaned` on the findings of the head.

    A base finding with `orphaned` set is dormant: the base would have had it if its owner had
    had no caller. `is_changed` only decides which of several twins is the new one.
    """
    head, base = list(head_findings), list(base_findings)
    twins = Counter(map(_access, head))
    head.sort(key=lambda f: (twins[_access(f)] > 1 and is_changed(f.location), position(f)))
    old = _pair(head, [f for f in base if not f.orphaned])
    woken = _pair([f for f in old.findings if f.entry_only], [f for f in base if f.orphaned])
    marked = [f._replace(state="unchanged", orphaned=False) for f, _ in old.pairs]
    marked += [f._replace(state="new", orphaned=True) for f, _ in woken.pairs]
    marked += [f._replace(state="new") for f in woken.findings]
    marked += [f._replace(state="new") for f in old.findings if not f.entry_only]
    return tuple(sorted(marked, key=position))


def _pair(head: list[Finding], base: list[Finding]) -> Pairing[Finding]:
    pairing = Pairing(head, base)
    for key in (_whole, key_of, _access):
        pairing.match(key, key)
    return pairing


def _access(finding: Finding) -> Key:
    return finding.rule, squeezed(finding.access_code)


def _whole(finding: Finding) -> Key:
    return key_of(finding) + _access(finding)
