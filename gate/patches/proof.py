"""Lets a patch through only if the patched code has no finding at the access, and no new one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from gate.engine.editor import Editor
from gate.findings.finding import RANK, Edit, Finding, Location, Patch
from gate.patches import edits as lines
from gate.patches.kinds import allocations, bounds, copies, sizes, terminators
from gate.patches.scene import Candidate, scenes
from gate.patches.source import Source

_KINDS = (bounds, allocations, terminators, sizes, copies)
_OF_BUFFERS = (
    "out-of-bounds-write", "out-of-bounds-read", "unterminated-string", "overlapping-copy",
    "invalid-pointer-arithmetic",
)  # fmt: skip
_CANDIDATES = 16  # that are analysed for one finding


class Patcher:
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self._source = cache(self._editable)

    def _editable(self, path: str) -> Source | None:
        source = Source(path, self.editor.read(path)) if self.editor.may_edit(path) else None
        return source if source and source.is_editable else None

    def patch(self, finding: Finding) -> Patch | None:
        for edits, summary in islice(self._guesses(finding).items(), _CANDIDATES):
            if self.mends(edits, [finding]):
                return Patch(summary, edits)
        return None

    def _guesses(self, finding: Finding) -> dict[tuple[Edit, ...], str]:
        """Those that keep all the data first, and among them the smallest."""
        guesses: dict[tuple[Edit, ...], str] = {}
        for guess in sorted(self._candidates(finding), key=lambda c: (c.truncates, _size(c))):
            guesses.setdefault(lines.edits_of(guess.source, guess.replacements), guess.summary)
        return guesses

    def _candidates(self, finding: Finding) -> Iterator[Candidate]:
        for scene in scenes(finding, self._source) if finding.rule in _OF_BUFFERS else ():
            for kind in _KINDS:
                yield from kind.candidates(scene)

    def mends(self, edits: Sequence[Edit], findings: Sequence[Finding]) -> bool:
        """Their owners are analysed first, which is cheap and turns most guesses down."""
        edited = self.editor.edited(lines.applied(edits, self.editor.read))
        for finding in findings:
            left = edited.findings_in(finding.location.path, finding.function)
            if left is None or _is_still_open(finding, left, edits):
                return False
        before, after = edited.difference()
        if after is None or any(_is_still_open(finding, after, edits) for finding in findings):
            return False
        return not _tally(after) - _tally(before)


def _size(candidate: Candidate) -> int:
    """How many characters it adds or takes away."""
    return sum(max(abs(len(new) - (end - start)), 1) for start, end, new in candidate.replacements)


def _access(finding: Finding) -> Location:
    places = [step.location for step in finding.steps if step.role == "access"]
    return places[-1] if places else finding.location


def _is_still_open(finding: Finding, left: Iterable[Finding], edits: Sequence[Edit]) -> bool:
    """By its line, since a patch may reword it."""
    at = _access(finding)
    now = lines.moved(edits, at.path, at.line)
    others = (_access(each) for each in left if each.rule in _OF_BUFFERS)
    return any(other.path == at.path and other.line in now for other in others)


def _tally(findings: Iterable[Finding]) -> Counter[tuple[str, str, str, int]]:
    """Each counts at its own level and at all below, so one that got milder is not new."""
    return Counter(
        (finding.location.path, finding.function, finding.rule, rank)
        for finding in findings
        for rank in range(RANK[finding.level] + 1)
    )
