"""Edits as whole lines: made from replacements, applied to a file, and written as a diff."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher, unified_diff
from itertools import takewhile
from operator import eq

from gate.findings.finding import Edit
from gate.patches.source import Replacement, Source, lines_of

Read = Callable[[str], bytes]


def edits_of(source: Source, replacements: Iterable[Replacement]) -> tuple[Edit, ...]:
    text = source.text
    for start, end, new in sorted(replacements, reverse=True):
        kept = text[:start] if new else text[:start].rstrip(" ")
        text = kept + new + text[end:]
    before, after = source.lines, lines_of(text)
    same = _in_common(before, after)  # a matcher is slow on a whole file
    tail = _in_common(before[same:][::-1], after[same:][::-1])
    before, after = before[same : len(before) - tail], after[same : len(after) - tail]
    return tuple(
        Edit(source.path, same + old + 1, tuple(before[old:old_end]), tuple(after[new:new_end]))
        for kind, old, old_end, new, new_end in SequenceMatcher(None, before, after).get_opcodes()
        if kind != "equal"
    )


def _in_common(one: list[str], other: list[str]) -> int:
    return sum(takewhile(bool, map(eq, one, other)))


def clash(one: Edit, other: Edit) -> bool:
    """Whether they change the same line in different ways."""
    lines = set(range(one.line, one.line + len(one.old)))
    is_same_line = not lines.isdisjoint(range(other.line, other.line + len(other.old)))
    return one != other and one.path == other.path and is_same_line


def applied(edits: Sequence[Edit], read: Read) -> dict[str, bytes]:
    """The new content of each file that they change."""
    files = {}
    for path in sorted({edit.path for edit in edits}):
        lines = Source(path, read(path)).lines
        own = {edit for edit in edits if edit.path == path}
        for edit in sorted(own, key=lambda edit: (edit.line, len(edit.old), edit), reverse=True):
            lines[edit.line - 1 : edit.line - 1 + len(edit.old)] = edit.new
        files[path] = "".join(lines).encode("utf-8", "surrogateescape")
    return files


def moved(edits: Sequence[Edit], path: str, line: int) -> range:
    """The lines that stand for an old one afterwards."""
    start, length = line, 1
    for edit in {edit for edit in edits if edit.path == path and edit.line <= line}:
        growth = len(edit.new) - len(edit.old)
        if line < edit.line + len(edit.old):
            length += max(growth, 0)
        else:
            start += growth
    return range(start, start + length)


def diff(edits: Sequence[Edit], read: Read) -> bytes:
    """As `git apply` takes it."""
    parts = [
        line
        for path, data in applied(edits, read).items()
        for line in _of_file(path, Source(path, read(path)).lines, Source(path, data).lines)
    ]
    return "".join(parts).encode("utf-8", "surrogateescape")


def _of_file(path: str, before: list[str], after: list[str]) -> Iterator[str]:
    old, new = _quoted(f"a/{path}"), _quoted(f"b/{path}")
    yield f"diff --git {old} {new}\n"
    for line in unified_diff(before, after, old, new):
        yield line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n"


def _quoted(path: str) -> str:
    """As git spells a name that is not plain."""
    if re.fullmatch(r"[!#-\[\]-~]+", path):
        return path
    is_plain = re.compile(r"[ !#-\[\]-~]").match
    spelled = (chr(byte) if is_plain(chr(byte)) else f"\\{byte:03o}" for byte in os.fsencode(path))
    return f'"{"".join(spelled)}"'
