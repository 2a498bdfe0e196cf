"""A NUL that is not stored, or is stored one too far.

strncpy(b, s, sizeof b);     b[sizeof b - 1] = '\\0';
n = read(fd, b, size);       b[n] = '\\0';
while (...) b[i++] = c;      b[i] = '\\0';
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.frontend.text import is_name, tokens_of
from gate.patches.scene import Candidate, Scene
from gate.patches.source import Call, Span

_PADDING = ("strncpy", "stpncpy")
_COUNTED = ("memcpy", "memmove", "memset")
_RETURNING = ("read", "pread", "recv", "recvfrom", "fread", "readlink")  # how many they stored


def candidates(scene: Scene) -> Iterator[Candidate]:
    for name in scene.names:
        if scene.finding.rule == "unterminated-string":
            yield from _stored(scene, name)
        else:
            yield from _stored_earlier(scene, name)


def _stored(scene: Scene, name: str) -> Iterator[Candidate]:
    """Just before the statement that uses the buffer, where all that fills it has run."""
    start = _statement_start(scene)
    if start is None:
        return
    nul, summary = scene.style.nul, f"end `{name}` with a NUL"
    cut = f"{summary}; this truncates a text that fills it"
    for end, truncates in dict(_ends(scene, name)).items():
        store = scene.style.statement_before(start, f"{name}[{end}] = {nul};")
        yield scene.offer(cut if truncates else summary, store, truncates=truncates)
    for call, _ in scene.calls_with(name):  # a fill of the whole buffer must leave it room
        if call.name in _RETURNING and (count := _result_of(scene, call)) and call.args[2:]:
            store = scene.style.statement_before(start, f"{name}[{count}] = {nul};")
            less = scene.style.plus(scene.source.written(call.args[2]), -1)
            yield scene.offer(cut, scene.source.replace(call.args[2], less), store, truncates=True)


def _ends(scene: Scene, name: str) -> Iterator[tuple[str, bool]]:
    """Where its text may end, and whether a NUL there takes a character's place."""
    source = scene.source
    for call, buffer in scene.calls_with(name):
        is_filled = buffer == call.args[0] and len(call.args) == 3 and not scene.place(buffer)[1]
        count = source.written(call.args[-1]) if scene.can_repeat(call.args[-1]) else ""
        if call.name in _RETURNING and (result := _result_of(scene, call)):
            yield result, False
        elif is_filled and count and call.name in (*_PADDING, *_COUNTED):
            yield count, False
            if call.name in _PADDING:
                yield from ((scene.style.plus(size, -1), True) for size in scene.sizes(name))
    for element in reversed(source.find([*tokens_of(name), "["], scene.before)):
        end = source.after_group(element.stop - 1)
        index = [word for word in source.words(Span(element.stop, end - 1)) if word != "++"]
        if source.word(end) == "=" and len(index) == 1 and is_name(index[0]):
            yield index[0], False


def _result_of(scene: Scene, call: Call) -> str:
    is_assigned = scene.source.word(call.span.start - 1) == "="
    is_plain = scene.source.word(call.span.start - 3) not in (".", "->", "*")
    name = scene.source.word(call.span.start - 2)
    return name if is_assigned and is_plain and is_name(name) else ""


def _statement_start(scene: Scene) -> int | None:
    """Of the statement of a block that holds the access. None where nothing can go before it."""
    source, start, depth = scene.source, scene.at, 0
    while start > scene.body.start:
        word = source.word(start - 1)
        depth = max(depth + (word == ")") - (word == "("), 0)
        if word in ("{", "}") or (word == ";" and not depth):
            break
        start -= 1
    is_in_header = source.word(source.split(Span(start, scene.body.stop), ")", "}")[0].stop) == ")"
    is_tail = source.word(start) in ("else", "case", "default") or source.word(start + 1) == ":"
    ends_a_do = source.words(Span(start - 1, start + 1)) == ["}", "while"]
    return None if is_tail or ends_a_do or is_in_header else start


def _stored_earlier(scene: Scene, name: str) -> Iterator[Candidate]:
    """`b[sizeof b] = 0`."""
    source = scene.source
    opener = scene.at + len(tokens_of(name))
    index = Span(opener + 1, source.after_group(opener) - 1)
    is_nul = source.words(Span(index.stop + 1, scene.statement.stop)) in (
        ["=", "0"],
        ["=", "'\\0'"],
    )
    if source.word(opener) == "[" and index and is_nul and scene.is_size(index):
        last = scene.style.plus(source.written(index), -1)
        summary = f"store the NUL in the last byte of `{name}`; this truncates a text that fills it"
        yield scene.offer(summary, source.replace(index, last), truncates=True)
