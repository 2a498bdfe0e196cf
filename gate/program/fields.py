"""What the functions of a program show of two fields: that the one bounds the other.

fwrite(b->data, 1, b->size, f);     in any function, so `size` counts `data` in all of them
return r->slots[r->head];           so no writer may leave `head` beyond the last slot
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

from gate.analysis.extents.extent import Extent
from gate.analysis.extents.inference import extents_of
from gate.analysis.inferred import Limit, Shown
from gate.analysis.interface import Program
from gate.analysis.places import Place
from gate.analysis.values import Sizing
from gate.ir.nodes import Function
from gate.program.linker import Body, Linker
from gate.program.mentions import member_mentions
from gate.program.search import Search
from gate.program.usage import MAX_WRITER_WEIGHT, Usage


class Fields:
    """A pair is a buffer's field, a space, and the field of its count."""

    def __init__(
        self, search: Search, linker: Linker, usage: Usage, view: Callable[[Body], Program]
    ) -> None:
        self._search, self._linker, self._usage, self._view = search, linker, usage, view
        self.shown = cache(self._shown)
        self.limit = cache(self._limit)
        self.limits_in = cache(self._limits_in)

    def pairs_in(self, body: Body) -> dict[str, Extent]:
        function = self._linker.lower(body)
        if not isinstance(function, Function):
            return {}
        return {
            f"{extent.pointer.holder} {extent.bound.holder}": extent
            for extent in extents_of(function, self._view(body)).of_inputs
            if extent.pointer.is_field and extent.is_shown and extent.sizing != Sizing.END
        }

    def writers(self, pair: str) -> Iterator[Body]:
        """The functions that name the buffer and assign the count."""
        return self._naming(pair, assigning=True)

    def storing(self, field: str) -> Iterator[Body]:
        for mention in member_mentions(self._search, field.rpartition(".")[2], stored_to=True):
            yield from self._usage.bodies(mention)

    def _limits_in(self, body: Body) -> dict[str, Limit]:
        """By field. Only a small function is run to find them."""
        is_small = self._linker.weight(body) <= MAX_WRITER_WEIGHT
        function = self._linker.lower(body) if is_small else None
        if not isinstance(function, Function):
            return {}
        from gate.analysis.invariants.field_limits import limits_in

        return limits_in(function, self._view(body))

    def _limit(self, names: str) -> Limit | None:
        field, *arrays = names.split(" ")
        name, search = field.rpartition(".")[2], self._search
        paths = {path for array in arrays for path in search.with_word(array)}
        readers = [
            body
            for path in sorted(paths.intersection(search.with_word(name)))
            for item in search.outline(path).items
            if item.kind == "function" and name in item.words and not item.words.isdisjoint(arrays)
            for body in self._linker.defined(path, [item])
        ]
        found = (self.limits_in(body).get(field) for body in readers)
        return min(filter(None, found), default=None)

    def _shown(self, pair: str) -> Shown | None:
        for body in self._naming(pair, assigning=False):
            if extent := self.pairs_in(body).get(pair):
                place = Place(body.unit, body.name, extent.site)
                return Shown(extent.unit, extent.sizing == Sizing.LENGTH, str(extent), place)
        return None

    def _naming(self, pair: str, assigning: bool) -> Iterator[Body]:
        buffer, count = (field.rpartition(".")[2] for field in pair.split(" "))
        counting = {(m.path, m.item.start) for m in member_mentions(self._search, count, assigning)}
        for mention in member_mentions(self._search, buffer):
            if (mention.path, mention.item.start) in counting:
                yield from self._usage.bodies(mention)
