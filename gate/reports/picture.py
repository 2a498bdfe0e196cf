"""Draws an access beside its buffer, in two lines of ASCII.

buffer: |................................|   `path`: 64 bytes
write:  |                             ###|!  5 bytes at offset 60: 1 past the end
"""

from __future__ import annotations

from gate.findings.finding import Finding, Overflow
from gate.reports.report import count

_CELLS = 32  # for the buffer; a smaller one gets a cell for each byte
_OUTSIDE_CELLS = 6


def picture(finding: Finding) -> list[str]:
    """The name in it is the repository's text, and not yet escaped."""
    if (overflow := finding.overflow) is None:
        return []
    size, start, length = overflow
    before = _outside(min(-start, length), gap=-start - length)[::-1]
    after = _outside(min(start + length - size, length), gap=start - size)
    buffer = f"{' ' * len(before)}|{'.' * min(size, _CELLS)}|{' ' * len(after)}"
    access = f"{before}|{_inside(overflow)}|{after}"
    name = f"`{finding.buffer}`" if finding.buffer else "the block"
    deed = "write: " if finding.rule == "out-of-bounds-write" else "read:  "
    return [
        f"buffer: {buffer}  {name}: {count(size, 'byte')}",
        f"{deed} {access}  {count(length, 'byte')} at offset {start}: {_excess(overflow)}",
    ]


def _inside(overflow: Overflow) -> str:
    size, start, length = overflow
    cells = min(size, _CELLS)
    bounds = [(cell * size // cells, (cell + 1) * size // cells) for cell in range(cells)]
    return "".join("#" if start < end and first < start + length else " " for first, end in bounds)


def _outside(length: int, gap: int) -> str:
    """Outwards from the buffer's edge."""
    if length <= 0:
        return ""
    blank = " " * max(gap, 0) if gap <= 3 else " ~ "
    return blank + ("!" * length if length <= _OUTSIDE_CELLS else "!!!~!!")


def _excess(overflow: Overflow) -> str:
    size, start, length = overflow
    if start < 0:
        return f"{min(-start, length)} before the start"
    return f"{min(start + length - size, length)} past the end"
