"""Writes a baseline for code review: sorted, one line a key, with the old file's comments.

A comment belongs to the key on its line or, on a line of its own, to the next key. It moves with
that key's entry, and goes when the entry goes.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import yaml

from gate.findings.baseline import KEYS, Entry, parse_baseline
from gate.findings.document import LINE_BREAK, VERSION, events

_HEADER = "# Findings that strgate does not report. Change it with `strgate baseline`."


def render_baseline(entries: Iterable[Entry], old_text: str | None = None) -> str:
    """`entries` may come from `old_text`, and then keep their comments."""
    comments = _Comments(old_text or "")
    ordered = sorted(entries, key=lambda e: (e.path, e.function, e.rule, e.code, e.id))
    lines = [_HEADER] if old_text is None else comments.header
    lines += [f"version: {VERSION}", "findings:" if ordered else "findings: []"]
    for entry in ordered:
        lines += _entry_lines(entry, comments)
    newline = "\r\n" if "\r\n" in (old_text or "") else "\n"
    return newline.join([*lines, *comments.footer, ""])


def _entry_lines(entry: Entry, comments: _Comments) -> Iterator[str]:
    was_at = dict(entry.lines)
    for name in KEYS:
        indent, lead = ("  ", "- ") if name == KEYS[0] else ("    ", "")
        line = was_at.get(name, 0)
        yield from (indent + comment for comment in comments.above.pop(line, []))
        beside = comments.beside.pop(line, [])
        if (value := getattr(entry, name)) is not None:
            yield "  ".join([f"{indent}{lead}{_field(name, value)}", *beside])
        else:
            yield from (indent + comment for comment in beside)


@cache  # most values repeat
def _field(name: str, value: str | int) -> str:
    if name == "id" and re.fullmatch(r"\d+(e\d+)?", str(value)):  # a number in YAML 1.2
        return f"id: '{value}'"
    if isinstance(value, str) and not value.isprintable():
        return f"{name}: {yaml.safe_dump(value, default_style=chr(34), width=2**30).strip()}"
    return yaml.safe_dump({name: value}, allow_unicode=True, width=2**30).strip()


class _Comments:
    def __init__(self, text: str) -> None:
        self.header: list[str] = []
        self.footer: list[str] = []
        self.above: dict[int, list[str]] = defaultdict(list)  # by the line of the key
        self.beside: dict[int, list[str]] = defaultdict(list)
        entries = parse_baseline(text, "") if text else ()
        keys = sorted(line for entry in entries for _, line in entry.lines)
        opening = _opening(text, keys)
        for line, alone, comment in _scan(text):
            if line <= opening:
                self.header.append(comment)
            elif not keys or (alone and line > keys[-1]):
                self.footer.append(comment)
            elif alone or line < keys[0]:
                self.above[keys[bisect_left(keys, line)]].append(comment)
            else:
                self.beside[keys[bisect_right(keys, line) - 1]].append(comment)


def _opening(text: str, keys: Sequence[int]) -> int:
    """The last line before the list of entries."""
    lines = re.split(LINE_BREAK, text)[: keys[0] - 1 if keys else None]
    return max(
        (n for n, line in enumerate(lines, 1) if re.match(r"\s*\W?findings", line)), default=0
    )


def _scan(text: str) -> Iterator[tuple[int, bool, str]]:
    """Each comment: its line, whether it is alone there, and its text."""
    lines = re.split(LINE_BREAK, text)
    masked = [*lines, ""]
    for event in events(text, ""):
        if isinstance(event, yaml.ScalarEvent) and event.start_mark and event.end_mark:
            start, end = event.start_mark, event.end_mark
            # The first line of a block scalar holds only `|` or `>`, and perhaps a comment.
            for row in range(start.line + (event.style in ("|", ">")), end.line + 1):
                low = start.column if row == start.line else 0
                high = end.column if row == end.line else len(masked[row])
                masked[row] = masked[row][:low] + "x" * (high - low) + masked[row][high:]
    for row, line in enumerate(lines):
        if (column := masked[row].find("#")) >= 0:
            yield row + 1, not line[:column].strip(), line[column:].rstrip()
