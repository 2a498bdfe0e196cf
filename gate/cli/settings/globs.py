"""Path patterns, read as in .gitignore but without negation.

Matching goes segment by segment, so no pattern can take exponential time.
"""

from __future__ import annotations

from collections.abc import Iterable
from fnmatch import fnmatchcase


class Globs:
    def __init__(self, patterns: Iterable[str]) -> None:
        self._patterns = [_segments(pattern) for pattern in patterns]

    def __call__(self, path: str) -> bool:
        """Whether a pattern matches the path or a folder above it."""
        return any(_matches(pattern, path.split("/")) for pattern in self._patterns)


def _segments(pattern: str) -> list[str]:
    segments = [segment for segment in pattern.split("/") if segment not in ("", ".")]
    return segments if "/" in pattern.rstrip("/") else ["**", *segments]


def _matches(pattern: list[str], parts: list[str]) -> bool:
    used = {0}  # how many parts the segments so far can have matched
    for segment in pattern:
        if segment == "**":
            used = set(range(min(used), len(parts) + 1))
        else:
            used = {n + 1 for n in used if n < len(parts) and fnmatchcase(parts[n], segment)}
        if not used:
            return False
    return True
