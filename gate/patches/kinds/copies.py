"""A library call that nothing bounds, in its bounded form.

strcpy(b, s)       snprintf(b, sizeof b, "%s", s), or strlcpy where the file uses it
sprintf(b, ...)    snprintf(b, sizeof b, ...)
scanf("%s", b)     scanf("%15s", b)
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from gate.frontend.text import tokens_of
from gate.patches.scene import Candidate, Scene
from gate.patches.source import Call, Replacement, Span

_PRINTS = {"sprintf": "snprintf", "vsprintf": "vsnprintf"}
_SCANS = {"scanf": 0, "fscanf": 1, "sscanf": 1}  # where the format is
_BEFORE_ONE = (";", "{", "}", ")", ":", "else", "do")  # a statement, whose result nothing uses
_CONVERSION = re.compile(r"%%|%(\*?)(\d*)(m?)[hljztL]*(\[\^?\]?[^\]]*\]|[a-zA-Z])")


def candidates(scene: Scene) -> Iterator[Candidate]:
    call = scene.call
    if call is None:
        return
    if call.name == "memcpy" and scene.finding.rule == "overlapping-copy":
        yield scene.offer("copy with memmove, which allows an overlap", _renamed(scene, "memmove"))
    elif call.name in _SCANS:
        yield from _with_a_width(scene, call)
    elif scene.finding.rule == "out-of-bounds-write":
        for room in scene.rooms(call.args[0]):
            yield from _bounded(scene, call, room)


def _renamed(scene: Scene, name: str) -> Replacement:
    return scene.source.replace(Span(scene.at, scene.at + 1), name)


def _bounded(scene: Scene, call: Call, room: str) -> Iterator[Candidate]:
    source, style, target = scene.source, scene.style, call.args[0]
    buffer = scene.place(target)[0]
    is_statement = source.word(call.span.stop) == ";" and source.word(scene.at - 1) in _BEFORE_ONE

    def offer(name: str, after: Span, *more: str, aside: str = "") -> Candidate:
        added = source.append(after, "".join(style.comma + arg for arg in more))
        edits = [
            *(style.include_stdio() if name == "snprintf" else ()),
            _renamed(scene, name),
            added,
        ]
        summary = f"use {name}; this truncates what `{buffer}` cannot hold{aside}"
        return scene.offer(summary, *edits, truncates=True)

    if call.name in _PRINTS:
        yield offer(_PRINTS[call.name], target, room)
    elif call.name == "gets":
        yield offer("fgets", target, room, "stdin", aside=", and keeps the newline")
    elif call.name in ("strcpy", "strcat") and is_statement and style.uses(f"strl{call.name[3:]}"):
        yield offer(f"strl{call.name[3:]}", call.args[-1], room)
    elif call.name == "strcpy" and is_statement:
        yield offer("snprintf", target, room, '"%s"')
    elif call.name == "strcat":
        left = style.join(room, "-", style.call("strlen", source.written(target)))
        yield offer("strncat", call.args[-1], style.plus(left, -1))


def _with_a_width(scene: Scene, call: Call) -> Iterator[Candidate]:
    """Each argument that may be the buffer gets the width that leaves room for the NUL."""
    source, capacity, position = scene.source, scene.finding.capacity, _SCANS[call.name]
    if capacity is None or capacity < 2 or len(call.args) <= position:
        return
    written, targets = source.tokens[call.args[position].start], call.args[position + 1 :]
    stored = [each for each in _CONVERSION.finditer(written.text) if each[4] and not each[1]]
    for conversion, target in zip(stored, targets, strict=False):
        name = scene.place(target)[0]
        is_buffer = tokens_of(name) in map(tokens_of, scene.names)
        if is_buffer and conversion[4][0] in "s[" and not conversion[3]:
            start, end = (written.start + at for at in conversion.span(2))
            summary = f"limit the field; this truncates it to {capacity - 1} characters"
            yield scene.offer(summary, Replacement(start, end, str(capacity - 1)), truncates=True)
