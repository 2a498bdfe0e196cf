"""C's types, and the basic ones of a compiler's target.

A type that no header declared is `Unknown`. It gets a nominal size so that what holds it can be
laid out, and all that holds it is then not `exact`: `sizeof` of it is an opaque value.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, Self

from gate.ir.nodes import Expr, Target, Type

NOMINAL_LENGTH = 4096  # of an array whose length is not a known constant
OPAQUE = Type("opaque", 8, True)


class CType:
    const = False
    volatile = False
    aligned = 0  # by an attribute on a typedef

    @property
    def size(self) -> int:
        return 0

    @property
    def exact(self) -> bool:
        """Whether `size` is the true size."""
        return False

    @property
    def natural_alignment(self) -> int:
        return self.size or 1

    @property
    def alignment(self) -> int:
        return self.aligned or self.natural_alignment

    @property
    def ir(self) -> Type:
        return OPAQUE

    def qualified(self, const: bool, volatile: bool) -> Self:
        if const <= self.const and volatile <= self.volatile:
            return self
        return self.changed(const=const or self.const, volatile=volatile or self.volatile)

    def changed(self, **attributes: object) -> Self:
        result = copy.copy(self)
        vars(result).update(attributes)
        return result


class Void(CType):
    pass


class Unknown(CType):
    size = OPAQUE.size

    def __init__(self, name: str = "") -> None:
        self.name = name


class Number(CType):
    """`rank` orders the types for the usual conversions. `wide` marks wchar_t."""

    exact = True
    wide = False
    size = natural_alignment = 0
    ir = OPAQUE

    def __init__(
        self,
        name: str,
        kind: Literal["int", "bool", "float"],
        size: int,
        signed: bool,
        rank: int,
        alignment: int = 0,
    ) -> None:
        self.name, self.kind, self.signed, self.rank = name, kind, signed, rank
        self.size, self.natural_alignment = size, alignment or size
        self.ir = Type(kind, size, signed)


class Pointer(CType):
    exact = True
    size = 0

    def __init__(self, target: CType, size: int) -> None:
        self.target, self.size = target, size
        self._ir: Type | None = None

    @property
    def ir(self) -> Type:
        if self._ir is not None:
            return self._ir
        target = self.target
        size = target.size if target.exact else 0
        result = Type("pointer", self.size, False, _target(target), size, is_const(target))
        if size or not isinstance(target, Struct):  # a struct may yet be completed
            self._ir = result
        return result


class Array(CType):
    """`count` stands in for a `length` that is not a constant. Neither: it is incomplete."""

    def __init__(self, element: CType, length: int | None, count: Expr | None = None) -> None:
        self.element, self.length, self.count = element, length, count

    @property
    def size(self) -> int:
        return self.element.size * (NOMINAL_LENGTH if self.count else self.length or 0)

    @property
    def exact(self) -> bool:
        return self.length is not None and self.element.exact

    @property
    def natural_alignment(self) -> int:
        return self.element.alignment

    def qualified(self, const: bool, volatile: bool) -> Self:
        element = self.element.qualified(const, volatile)
        return self if element is self.element else self.changed(element=element)


class Member(NamedTuple):
    """A field. A bit-field has `bits`, and lies in `storage` bytes from `offset`."""

    name: str  # empty for an anonymous struct or union
    type: CType
    offset: int
    bits: int = 0
    storage: int = 0
    open_ended: bool = False  # an array that may run on to the end of the allocation
    field: str = ""  # as `ir.Member` names it
    bound: tuple[str, str] | None = None  # an attribute such as `counted_by`, and the field in it
    is_nonstring: bool = False  # it is declared to hold text that may have no NUL


class Layout(NamedTuple):
    members: tuple[Member, ...]
    by_name: Mapping[str, Member]  # with the fields of anonymous members
    size: int
    alignment: int
    exact: bool


class Record:
    """What a tag names. `complete` is asked for the definition when that is first needed."""

    def __init__(self, tag: str, union: bool, complete: Callable[[], object] | None = None) -> None:
        self.tag, self.union = tag, union
        self.transparent = False
        self.defined: Layout | None = None
        self._complete = complete

    @property
    def layout(self) -> Layout | None:
        if self.defined is None and self._complete:
            self._complete()
        return self.defined


class Struct(CType):
    """A struct or a union."""

    def __init__(self, record: Record) -> None:
        self.record = record

    @property
    def size(self) -> int:
        return layout.size if (layout := self.record.layout) else OPAQUE.size

    @property
    def exact(self) -> bool:
        return bool((layout := self.record.layout) and layout.exact)

    @property
    def natural_alignment(self) -> int:
        return layout.alignment if (layout := self.record.layout) else 1


class Parameter(NamedTuple):
    name: str
    type: CType


class Func(CType):
    def __init__(
        self, result: CType, params: Sequence[Parameter], variadic: bool, prototyped: bool
    ) -> None:
        self.result, self.params = result, params
        self.variadic, self.prototyped = variadic, prototyped


VOID, UNKNOWN = Void(), Unknown()


def is_const(ctype: CType) -> bool:
    return is_const(ctype.element) if isinstance(ctype, Array) else ctype.const


def is_volatile(ctype: CType) -> bool:
    return is_volatile(ctype.element) if isinstance(ctype, Array) else ctype.volatile


def is_integer(ctype: CType) -> bool:
    return isinstance(ctype, Number) and ctype.kind != "float"


def _target(ctype: CType) -> Target:
    match ctype:
        case Number(wide=True):
            return "wide"
        case Number(kind="int", size=1):
            return "char" if ctype.name == "char" else "byte"
        case Void():
            return "void"
        case Pointer(target=Number(name="char")):
            return "text"
        case Func():
            return "function"
    return "other"


def compatible(left: CType, right: CType) -> bool:
    """Ignores the outermost qualifiers."""
    match left, right:
        case Number(), Number():
            return left.name == right.name
        case Pointer(target=first), Pointer(target=second):
            return is_const(first) == is_const(second) and compatible(first, second)
        case Array(), Array():
            lengths = left.length == right.length or None in (left.length, right.length)
            return lengths and compatible(left.element, right.element)
        case Struct(), Struct():
            return left.record is right.record
        case Func(), Func():
            return len(left.params) == len(right.params) and compatible(left.result, right.result)
    return isinstance(left, Void) and isinstance(right, Void)


class Model:
    """The basic types, from the compiler's predefined macros."""

    def __init__(self, macros: Mapping[str, str]) -> None:
        def size_of(name: str, default: int) -> int:
            return int(macros.get(f"__SIZEOF_{name.upper().replace(' ', '_')}__", default))

        self.max_alignment = int(macros.get("__BIGGEST_ALIGNMENT__", 16))
        self.unnamed_bits_align = "__aarch64__" in macros or "__arm__" in macros
        cap = 4 if "__i386__" in macros else self.max_alignment
        char_signed = "__CHAR_UNSIGNED__" not in macros
        numbers = [Number("_Bool", "bool", 1, False, 0), Number("char", "int", 1, char_signed, 1)]
        integers = {"char": 1, "short": 2, "int": 4, "long": 8, "long long": 8, "__int128": 16}
        for rank, (name, usual) in enumerate(integers.items(), 1):
            size = size_of(name, usual)
            plain = "signed char" if name == "char" else name
            numbers.append(Number(plain, "int", size, True, rank, min(size, cap)))
            numbers.append(Number(f"unsigned {name}", "int", size, False, rank, min(size, cap)))
        for rank, (name, usual) in enumerate({"float": 4, "double": 8, "long double": 16}.items()):
            size = size_of(name, usual)
            numbers.append(Number(name, "float", size, True, 10 + rank, min(size, cap)))
            numbers.append(
                Number(f"{name} _Complex", "float", 2 * size, True, 20 + rank, min(size, cap))
            )
        self.numbers = {number.name: number for number in numbers}
        self.pointer_size = size_of("pointer", 8)
        self.int, self.char, self.double = (self.numbers[n] for n in ("int", "char", "double"))
        self.size_t = self.named(macros.get("__SIZE_TYPE__", "unsigned long").split())
        self.ptrdiff_t = self.named(macros.get("__PTRDIFF_TYPE__", "long").split())
        self.wchar_t = self.named(macros.get("__WCHAR_TYPE__", "int").split()).changed(wide=True)
        self.void_pointer = self.pointer(VOID)

    def pointer(self, target: CType) -> Pointer:
        return Pointer(target, self.pointer_size)

    def named(self, words: Sequence[str]) -> Number:
        """The type that keywords such as `long unsigned int` name."""
        if "_Bool" in words:
            return self.numbers["_Bool"]
        if "float" in words or "double" in words or "_Complex" in words:
            name = "float" if "float" in words else "long double" if "long" in words else "double"
            return self.numbers[name + " _Complex" * ("_Complex" in words)]
        by_length = ("int", "long", "long long")[min(words.count("long"), 2)]
        name = next((word for word in ("char", "short", "__int128") if word in words), by_length)
        if "unsigned" in words:
            return self.numbers[f"unsigned {name}"]
        return self.numbers["signed char" if name == "char" and "signed" in words else name]

    def integer(self, size: int, signed: bool) -> Number:
        for number in self.numbers.values():
            plain = number.kind == "int" and number.name != "char"
            if plain and (number.size, number.signed) == (size, signed):
                return number
        return Number(
            f"{size}-byte {'signed' if signed else 'unsigned'}", "int", size, signed, 7, 1
        )
