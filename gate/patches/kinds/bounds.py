"""A guard or a loop that is out by a little, or that measures the wrong array.

if (n > sizeof b) return;     n >= sizeof b
while (i < sizeof b)          i < sizeof b - 1
if (n >= sizeof line)         n >= sizeof key
for (i = N; i >= 0; i--)      i = N - 1
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from gate.frontend.text import is_name, tokens_of
from gate.patches.scene import Candidate, Scene
from gate.patches.source import Span

_FLIPPED = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_LOOSER = ("&&", "||", "?", ":", ";", ",", "=", "==", "!=", "return")
_COMPARISONS = 3  # that are tried in one function
_MOST_EXCESS = 8  # bytes; a guard that lets more through is no slip


class Comparison(NamedTuple):
    left: Span
    operator: int
    right: Span


def candidates(scene: Scene) -> Iterator[Candidate]:
    for comparison in islice(_about_the_access(scene), _COMPARISONS):
        yield from _corrected(scene, comparison)
    yield from _starts_lower(scene)


def _about_the_access(scene: Scene) -> Iterator[Comparison]:
    """Those on what the access names, or on a size if the finding cites them. Cited ones first."""
    source = scene.source
    lines = [step.location for step in scene.finding.steps if step.role == "guard"]
    cited = {source.index_at(at) for at in lines if at.path == source.path}
    named = set(filter(is_name, tokens_of(scene.code))) - {"sizeof"}
    operators = [index for index in scene.body if source.word(index) in _FLIPPED]
    operators.sort(key=lambda index: (index > scene.at, abs(index - scene.at)))
    found = [each for index in operators if (each := _comparison(scene, index))]
    for each in sorted(found, key=lambda each: cited.isdisjoint(each.left)):
        is_related = not named.isdisjoint(source.words(Span(each.left.start, each.right.stop)))
        is_on_a_size = any(_is_a_bound(scene, side) for side in (each.left, each.right))
        if is_related or (is_on_a_size and not cited.isdisjoint(each.left)):
            yield each


def _is_a_bound(scene: Scene, side: Span) -> bool:
    return scene.is_size(side) or scene.is_parameter(scene.source.written(side))


def _comparison(scene: Scene, operator: int) -> Comparison | None:
    source, start, depth = scene.source, operator, 0
    while start > scene.body.start:
        word = source.word(start - 1)
        depth += (word in (")", "]")) - (word in ("(", "["))
        if depth < 0 or word in ("{", "}") or (not depth and word in _LOOSER):
            break
        start -= 1
    right = source.split(Span(operator + 1, scene.body.stop), ")", "]", *_LOOSER)[0]
    left = Span(start, operator)
    return Comparison(left, operator, right) if left and right else None


def _corrected(scene: Scene, comparison: Comparison) -> Iterator[Candidate]:
    source, style = scene.source, scene.style
    left, operator, right = comparison
    summary = "correct the bound"
    flipped = _FLIPPED[source.word(operator)]
    yield scene.offer(summary, source.replace(Span(operator, operator + 1), flipped))
    yield from _made_first(scene, comparison)
    cut = f"{summary}; this truncates, or turns away, a text that only just fitted"
    for bound, value in ((right, left), (left, right)):
        if scene.is_size(bound) and source.words(bound) != ["0"]:
            yield from _of_the_buffer(scene, summary, bound)
            for excess in _excesses(scene):
                lower = style.plus(source.written(bound), -excess)
                yield scene.offer(cut, source.replace(bound, lower), truncates=True)
        elif len(bound) == 1 and scene.is_parameter(source.word(bound.start)):
            higher = source.replace(value, style.plus(source.written(value), 1))
            yield scene.offer(cut, higher, truncates=True)


def _made_first(scene: Scene, comparison: Comparison) -> Iterator[Candidate]:
    """`s[i] && i < n`."""
    source, test = scene.source, Span(comparison.left.start, comparison.right.stop)
    read = Span(scene.at, test.start - 1)
    is_whole = source.word(scene.at - 1) in ("(", "&&", ";") and source.word(read.stop) == "&&"
    is_one_test = len(source.split(read, "||", ")", ";")) == 1
    if read and is_whole and is_one_test and scene.can_repeat(read):
        swapped = (source.replace(a, source.written(b)) for a, b in ((read, test), (test, read)))
        yield scene.offer("test the bound before the access", *swapped)


def _excesses(scene: Scene) -> list[int]:
    """The finding's values fail by the least amount, and its guard's remark tells the most."""
    remarks = (step.message.split() for step in scene.finding.steps if step.role == "guard")
    told = [int(word) for words in remarks for word in words if word.isdecimal()]
    return [1, *(excess for excess in told[:1] if 1 < excess <= _MOST_EXCESS)]


def _of_the_buffer(scene: Scene, summary: str, bound: Span) -> Iterator[Candidate]:
    source = scene.source
    for name in filter(scene.is_array, scene.names):
        measured = source.split(bound, "+", "-", "/")[0]
        if source.word(bound.start) == "sizeof" and not source.find(tokens_of(name), measured):
            yield scene.offer(summary, source.replace(measured, scene.style.sizeof(name)))


def _starts_lower(scene: Scene) -> Iterator[Candidate]:
    """A loop that counts down from the length starts one too high."""
    source = scene.source
    for loop in source.find(["for", "("], scene.before)[-1:]:
        header = source.split(Span(loop.stop, source.after_group(loop.stop - 1) - 1), ";")
        start = source.split(header[0], "=")
        if len(header) == 3 and len(start) == 2 and start[1] and "--" in source.words(header[2]):
            lower = scene.style.plus(source.written(start[1]), -1)
            yield scene.offer("start the loop at the last element", source.replace(start[1], lower))
