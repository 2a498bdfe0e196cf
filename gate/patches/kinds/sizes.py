"""A call that is told of more room than its buffer has.

read(fd, b, sizeof b); b[n] = 0;     sizeof b - 1
fgets(b + used, sizeof b, in)        sizeof b - used
strncat(b, s, sizeof b)              sizeof b - strlen(b) - 1
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from gate.frontend.text import tokens_of
from gate.patches.scene import Candidate, Scene
from gate.patches.source import Call, Span

# The argument that is the most that the call may store. Any value of it can give way to the room.
_CAPACITIES = {
    **dict.fromkeys(("snprintf", "vsnprintf", "fgets", "strftime", "getcwd", "gethostname"), 1),
    **dict.fromkeys(("strncpy", "strncat", "strlcpy", "strlcat", "read", "recv", "readlink"), 2),
    **dict.fromkeys(("recvfrom", "pread", "fread", "mbstowcs", "wcstombs", "wcsncpy"), 2),
}
_CALLS = 3  # that are tried in one function


def candidates(scene: Scene) -> Iterator[Candidate]:
    for name in scene.names:
        sized = (each for each in scene.calls_with(name) if _size_of(scene, *each))
        if scene.finding.rule == "out-of-bounds-read":  # to fill less would only hide it
            sized = (each for each in sized if each[0] == scene.call)
        for call, buffer in islice(sized, _CALLS):
            yield from _resized(scene, call, buffer)


def _size_of(scene: Scene, call: Call, buffer: Span) -> Span | None:
    position = _CAPACITIES.get(call.name, len(call.args))
    if position < len(call.args):
        return call.args[position] if buffer.start < call.args[position].start else None
    later = [arg for arg in call.args if arg.start > buffer.start and scene.is_size(arg)]
    return next((arg for arg in reversed(later) if scene.source.words(arg) != ["0"]), None)


def _resized(scene: Scene, call: Call, buffer: Span) -> Iterator[Candidate]:
    source, size = scene.source, _size_of(scene, call, buffer)
    assert size is not None
    name = scene.place(buffer)[0]
    summary = f"tell {call.name} the room that `{name}` has; this truncates what does not fit"
    for other in dict.fromkeys(_other_sizes(scene, call, buffer, size)):
        if tokens_of(other) != source.words(size):
            yield scene.offer(summary, source.replace(size, other), truncates=True)


def _other_sizes(scene: Scene, call: Call, buffer: Span, size: Span) -> Iterator[str]:
    style, written = scene.style, scene.source.written(buffer)
    counts_records = call.name == "fread" and scene.source.words(call.args[1]) != ["1"]
    for room in () if counts_records else scene.rooms(buffer):
        if call.name == "strncat":
            yield style.plus(style.join(room, "-", style.call("strlen", written)), -1)
        elif call.name in ("mbstowcs", "wcsncpy") and scene.is_array(written):
            yield f"{room} / {style.sizeof(f'{written}[0]')}"
        else:
            yield from (room, style.plus(room, -1))
    if scene.is_size(size) and call.name != "strncat" and scene.source.words(size) != ["1"]:
        yield style.plus(scene.source.written(size), -1)
