"""The inputs that a summary can speak of, and how a caller finds each."""

from __future__ import annotations

from typing import NamedTuple

from gate.analysis import inferred, limits, sizes
from gate.analysis.run.stack import CallStack
from gate.analysis.values import Obj, Ptr, Sizing, Value
from gate.domains.linear import ZERO, Lin, Sym
from gate.ir.nodes import Type


class Input(NamedTuple):
    """`source` lacks the name of its `parent`, which each need and case gives for itself."""

    source: inferred.Source
    parent: Obj | None
    is_data: bool  # and not a part of the program's state, which no caller's summary follows


class Inputs:
    """The parameters, and what they point to, two pointers deep."""

    def __init__(self, stack: CallStack, for_needs: bool) -> None:
        """To name a length is to take the NUL as there. A need does so only in a copy."""
        self._for_needs = for_needs
        self.symbols: dict[Sym, Input] = {}
        self.objects: dict[Obj, Input] = {}
        given = zip(stack.root.signature.params, stack.frames[0].arguments, strict=False)
        for position, (param, value) in enumerate(given):
            is_data = not sizes.is_large_struct(param.type)
            self._add(value, Input(inferred.Argument(position, param.type), None, is_data), 0)

    def is_data(self, subject: Sym | Obj | None) -> bool:
        found = self.symbols.get(subject) if isinstance(subject, Sym) else None
        if isinstance(subject, Obj):
            found = self.objects.get(subject)
        return found is not None and found.is_data

    def _add(self, value: Value, found: Input, depth: int) -> None:
        if isinstance(value, Lin):
            if value.symbol is not None and value.symbol not in self.symbols:
                self.symbols[value.symbol] = found
            return
        obj = value.obj
        if obj is None or obj in self.objects or value.offset != ZERO:
            return
        self.objects[obj] = found
        if value.valid.symbol is not None:
            is_data = found.is_data or depth == 0
            self.symbols[value.valid.symbol] = Input(inferred.Validity(""), obj, is_data)
        if obj.sizing == Sizing.STRING and (obj.textual or (obj.is_prefixed and self._for_needs)):
            length = obj.initial.segments[0].hi.symbols[0]
            self.symbols[length] = Input(inferred.Length("", obj.unit), obj, found.is_data)
        if depth < limits.INPUT_DEPTH:
            self._add_held(obj, found.is_data, depth + 1)

    def _add_held(self, holder: Obj, is_data: bool, depth: int) -> None:
        for (offset, size, read_as), value in holder.initial.fill.read.items():
            if offset.terms or read_as == "float":
                continue
            kind = self._type_of(value, size)
            source = inferred.Held("", offset.const, kind)
            self._add(
                value, Input(source, holder, is_data and not sizes.is_large_struct(kind)), depth
            )

    def _type_of(self, value: Value, size: int) -> Type:
        if isinstance(value, Lin):
            return Type("int", size, any(symbol.lo < 0 for symbol in value.symbols))
        assert isinstance(value, Ptr)
        obj = value.obj
        if obj is not None and obj.is_sized:
            return Type("pointer", size, False, "char" if obj.plain else "byte", obj.unit)
        return Type("pointer", size, False, "other", obj.trusted if obj else 0)
