"""What the functions of a program show of two fields: that the one bounds the other.

fwrite(b->data, 1, b->size, f);     in any function, so `size` counts `data` in all of them
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

from gate.analysis.extents.extent import Extent
from gate.analysis.extents.inference import extents_of
from gate.analysis.inferred import Shown
from gate.analysis.interface import Program
from gate.analysis.places import Place
from gate.analysis.values import Sizing
from gate.ir.nodes import Function
from gate.program.linker import Body, Linker
from gate.program.mentions import member_mentions
from gate.program.search import Search
from gate.program.usage import Usage


class Fields:
    """A pair is a buffer's field, a space, and the field of its count."""

    def __init__(
        self, search: Search, linker: Linker, usage: Usage, view: Callable[[Body], Program]
    ) -> None:
        self._search, self._linker, self._usage, self._view = search, linker, usage, view
        self.shown = cache(self._shown)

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
