"""A block or a local array that is a little too small.

malloc(strlen(s))           malloc(strlen(s) + 1)
malloc(n * sizeof *p + 1)   malloc((n + 1) * sizeof *p)
p = malloc(sizeof p)        p = malloc(sizeof *p)
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.frontend.text import is_name, tokens_of
from gate.patches.scene import Candidate, Scene
from gate.patches.source import Span

_NULS = ("0", "'\\0'", "L'\\0'")


def candidates(scene: Scene) -> Iterator[Candidate]:
    for name in scene.names:
        if scene.is_array(name):
            yield from _longer_array(scene, name)
        for made in scene.allocations(name):
            for size in made.args:
                yield from _of_its_target(scene, name, size)
                yield from _larger(scene, name, size)


def _of_its_target(scene: Scene, name: str, size: Span) -> Iterator[Candidate]:
    source = scene.source
    for operand in source.find(tokens_of(name), size):
        before, after = source.words(Span(size.start, operand.start)), source.word(operand.stop)
        if "sizeof" in before[-2:] and before[-1] != "*" and after not in ("[", "->"):
            summary = f"allocate the size of what `{name}` points to, and not of the pointer"
            yield scene.offer(summary, source.replace(operand, f"*{name}"))


def _larger(scene: Scene, name: str, size: Span) -> Iterator[Candidate]:
    source, style, summary = scene.source, scene.style, f"allocate room for the end of `{name}`"
    words = source.words(size)
    is_unit = words == ["1"] or (words[0] == "sizeof" and len(source.split(size, "*", "+")) == 1)
    if words == tokens_of(name) or is_unit:
        return
    length = source.call_at(size.start)
    if length and length.span == size and words[-3:] == ["+", "1", ")"]:  # `strlen(s + 1)`
        inner = source.written(Span(size.start, size.stop - 3))
        yield scene.offer(summary, source.replace(size, style.plus(f"{inner})", 1)))
    if count := _count_of_elements(scene, size):
        counted, spare = count
        more = source.replace(counted, f"({style.plus(source.written(counted), 1)})")
        yield scene.offer(summary, more, *([source.replace(spare, "")] if spare else ()))
        return
    for extra in (1, 2):
        yield scene.offer(summary, source.replace(size, style.plus(source.written(size), extra)))


def _count_of_elements(scene: Scene, size: Span) -> tuple[Span, Span] | None:
    """In `n * sizeof x`: the `n`, and a `+ 1` after the product that was meant for it."""
    source = scene.source
    product, *rest = source.split(size, "+")
    stars = [i for i in source.outermost(product) if source.word(i) == "*"]
    star = next((i for i in stars if source.word(i - 1) != "sizeof"), None)
    if star is None or [source.words(each) for each in rest] not in ([], [["1"]]):
        return None
    factors = Span(product.start, star), Span(star + 1, product.stop)
    counts = [each for each in factors if source.word(each.start) != "sizeof"]
    return (counts[0], Span(product.stop, size.stop)) if len(counts) == 1 else None


def _longer_array(scene: Scene, name: str) -> Iterator[Candidate]:
    """Only by the NUL, and only a local: other code may rely on a struct's layout."""
    source, overflow = scene.source, scene.finding.overflow
    stores_a_nul = source.word(scene.statement.stop - 1) in _NULS
    if not overflow or overflow.start + overflow.length != overflow.size + 1:
        return
    for declared in source.find([name, "["], scene.before)[:1]:
        before = source.word(declared.start - 1)
        length = Span(declared.stop, source.after_group(declared.stop - 1) - 1)
        if length and (is_name(before) or before == ",") and (scene.call or stores_a_nul):
            longer = source.replace(length, scene.style.plus(source.written(length), 1))
            yield scene.offer(f"make room for the NUL in `{name}`", longer)
