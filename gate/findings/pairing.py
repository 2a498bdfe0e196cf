"""One-to-one matching of findings with what is already known: older findings or baseline entries.

Each known fault excuses one finding, so a second copy of it is left over.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, Protocol, TypeVar

from gate.findings.finding import RANK, Finding, Level


class Known(Protocol):
    @property
    def level(self) -> Level: ...

    @property
    def capacity(self) -> int | None: ...


K = TypeVar("K", bound=Known)


def _is_same(finding: Finding, known: Known) -> bool:
    return (finding.level, finding.capacity) == (known.level, known.capacity)


def has_shrunk(finding: Finding, known: Known) -> bool:
    now, before = finding.capacity, known.capacity
    return now is not None and before is not None and now < before


def _is_no_worse(finding: Finding, known: Known) -> bool:
    return RANK[finding.level] <= RANK[known.level] and not has_shrunk(finding, known)


class Pairing(Generic[K]):
    """Pairs in rounds. Where twins compete, the one that comes first in `findings` wins."""

    def __init__(self, findings: Sequence[Finding], known: Sequence[K]) -> None:
        self.findings = list(findings)  # those not yet paired
        self.known = list(known)
        self.pairs: list[tuple[Finding, K]] = []

    def match(
        self,
        finding_key: Callable[[Finding], Hashable],
        known_key: Callable[[K], Hashable],
        allowed: Callable[[Finding, K], bool] = lambda finding, known: True,
    ) -> None:
        """Pair those with equal keys, unless the level rose or the buffer shrank."""
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for index, known in sorted(enumerate(self.known), key=lambda item: _reach(item[1])):
            groups[known_key(known)].append(index)
        taken = set()
        for fits in (_is_same, _is_no_worse):
            left = []
            for finding in self.findings:
                group = groups[finding_key(finding)]
                for index in group:
                    if fits(finding, self.known[index]) and allowed(finding, self.known[index]):
                        group.remove(index)
                        taken.add(index)
                        self.pairs.append((finding, self.known[index]))
                        break
                else:
                    left.append(finding)
            self.findings = left
        self.known = [known for index, known in enumerate(self.known) if index not in taken]


def _reach(known: Known) -> tuple[int, int]:
    """Spend first what would excuse the least."""
    return RANK[known.level], -(known.capacity or 0)
