"""The intermediate representation.

A function is a control-flow graph over *registers* (scalar variables whose address is never
taken, and temporaries) and *memory* (everything else). Expressions are pure trees: every
read, write and call is an instruction, and `&&`, `||` and `?:` are branches. Every conversion
is an explicit `Cast`, all layout is in bytes, and constant expressions are folded.

Nodes hold no positions. A `site` indexes `Function.sites`, so moving or reformatting a
function leaves its blocks equal. Nodes are tuples: tell them apart by class, not by `==`.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

# What a pointer points to. `char` is plain char, `byte` the signed and unsigned ones, `wide`
# is wchar_t, `text` a pointer to char, and `other` any other type, complete or not.
Target = Literal["", "void", "char", "byte", "wide", "text", "function", "other"]
BYTES: tuple[Target, ...] = ("void", "char", "byte", "wide")  # raw memory or text


class Type(NamedTuple):
    """A scalar type. `opaque` is a type that no header declared. Enums are `int`."""

    kind: Literal["int", "bool", "float", "pointer", "opaque"]
    size: int
    signed: bool = False
    target: Target = ""
    target_size: int = 0  # 0: void, incomplete or unknown; a flexible member counts as empty
    target_const: bool = False


class Site(NamedTuple):
    """Where an operation was written, and its operands in the program's own words."""

    path: str
    line: int
    code: str  # the whole access, call or condition, after preprocessing
    operands: tuple[str, ...] = ()  # a call's arguments; the base, then the index, of an access


# Expressions


class Const(NamedTuple):
    """An integer. With a pointer type, 0 is NULL; with a float type, it is an ordinal."""

    value: int
    type: Type


class Reg(NamedTuple):
    """Named as in the source; `x#2` shadows `x`, and `%7` is a temporary."""

    name: str
    type: Type


class Local(NamedTuple):
    """The address of a variable that a `Declare` made."""

    name: str
    type: Type


class Global(NamedTuple):
    """The address of a variable with static storage. `f.x` is the static `x` of function `f`."""

    name: str
    size: int | None  # as declared here; None for an incomplete or unknown type
    type: Type


class String(NamedTuple):
    """The address of a string literal. `units` leaves out the final NUL."""

    units: tuple[int, ...]  # unsigned
    width: int  # bytes in a unit
    type: Type


class FunctionRef(NamedTuple):
    name: str
    type: Type


class Opaque(NamedTuple):
    """Any value of the type: an undeclared name, or a size that is not known."""

    name: str  # not empty for an undeclared name, which has the same value at every use
    type: Type


class Argument(NamedTuple):
    """The variable argument that a `va_list` is at. `va_arg` then moves the list on by 1."""

    list: Expr
    type: Type


class Unary(NamedTuple):
    op: Literal["-", "~"]  # `!x` is `x == 0`
    operand: Expr
    type: Type
    site: int


class Binary(NamedTuple):
    """Arithmetic. Both operands have `type`, except for the count of a shift."""

    op: Literal["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]
    left: Expr
    right: Expr
    type: Type
    site: int


class Compare(NamedTuple):
    """0 or 1. The operands are both pointers, or have the same type."""

    op: Literal["==", "!=", "<", "<=", ">", ">="]
    left: Expr
    right: Expr
    type: Type


class Cast(NamedTuple):
    operand: Expr
    type: Type


class Offset(NamedTuple):
    """`pointer + index * scale` bytes. The index keeps its own type; `p - n` has a negative scale.

    `site` is None where the pointer is accessed at once, as in `a[i]` and `*(p + i)`.
    """

    pointer: Expr
    index: Expr  # type: ignore[assignment]
    scale: int
    type: Type
    site: int | None


class Field(NamedTuple):
    """A scalar field of a struct, at `offset` bytes from the field being loaded."""

    name: str
    offset: int
    type: Type


class Counter(NamedTuple):
    """The field that a declaration gives as the bound of another."""

    field: Field
    unit: int  # bytes in what it counts; 1 for a pointer to the end


class Member(NamedTuple):
    """The address of a field, or of a row of an array of arrays.

    `extent` is the size of an array field or row, which has bounds of its own. It is None for
    other fields, and for a trailing array of length 0, 1 or none, which has the allocation's.
    """

    pointer: Expr
    offset: int
    extent: int | None
    name: str  # the whole lvalue as written, such as `rec->name`
    type: Type
    field: str = ""  # `tag.name`, the same in every unit; `{first}` stands for a missing tag
    is_open: bool = False  # it is such a trailing array
    counter: Counter | None = None
    is_nonstring: bool = False  # an array that is declared to hold text which may have no NUL
    nominal: int = 0  # the bytes that stand for one element of an array, if their size is not known


class Distance(NamedTuple):
    """`(left - right) / scale`, for two pointers."""

    left: Expr
    right: Expr
    scale: int
    type: Type
    site: int


Expr = (
    Const | Reg | Local | Global | String | FunctionRef | Opaque | Argument
    | Unary | Binary | Compare | Cast | Offset | Member | Distance
)  # fmt: skip


def uncast(expr: Expr) -> Expr:
    while isinstance(expr, Cast):
        expr = expr.operand
    return expr


def function_named(expr: Expr) -> str:
    """The function whose address it is, whatever its casts; else nothing."""
    expr = uncast(expr)
    return expr.name if isinstance(expr, FunctionRef) else ""


def field_at(address: Expr) -> str:
    return address.field if isinstance(address, Member) else ""


# Instructions


class Assign(NamedTuple):
    dest: Reg
    value: Expr


class Load(NamedTuple):
    """Reads `dest.type`, or so many `bits`: of a bit-field, or of a type that is not known."""

    dest: Reg
    address: Expr
    site: int
    fields: tuple[Field, ...] = ()  # for a pointer field: itself, then its nearest neighbours
    bits: int = 0
    volatile: bool = False


class Store(NamedTuple):
    """Writes `value.type`. A bit-field is stored as an `Opaque` over its storage bytes."""

    address: Expr
    value: Expr
    site: int
    arrays: tuple[str, ...] = ()  # for an integer field: those of its struct, which it may count


class Copy(NamedTuple):
    """Assigns a struct or union."""

    dest: Expr
    source: Expr
    size: int
    site: int


class Image(NamedTuple):
    """Constant initial content. Every byte that no item covers is zero.

    An item is an offset and a constant expression. `texts` are arrays initialised from string
    literals, already cut to their array.
    """

    items: tuple[tuple[int, Expr], ...] = ()
    texts: tuple[tuple[int, String], ...] = ()
    callbacks: tuple[tuple[str, str], ...] = ()  # each field that is set to a function, and that


class Declare(NamedTuple):
    """Starts the life of a variable in memory. Without an image it is uninitialised.

    Parts of an initialiser that are not constant follow as stores.
    """

    name: str
    size: Expr  # in bytes; not constant for a VLA or an unknown type
    image: Image | None
    site: int


class Retire(NamedTuple):
    """Ends the life of the variables that an inner block declared."""

    names: tuple[str, ...]


class FailedAssert(NamedTuple):
    """An `assert` has failed. The program goes on from here if it is built with `NDEBUG`."""

    site: int


class Call(NamedTuple):
    """Arguments are converted to the parameter types, or promoted where there are none.

    A struct argument is passed as the address of a copy. A struct result is written through an
    extra last argument, which a function that returns one has as its last parameter.
    `va_start(ap, last)`, `va_copy(to, from)` and `va_end(ap)` are no calls: a `va_list` is a
    pointer-typed scalar, set from the register `...` that a variadic function has on entry.
    """

    dest: Reg | None  # None where the result is not used
    target: Expr
    args: tuple[Expr, ...]
    site: int


class Clobber(NamedTuple):
    """Inline assembly: may write all that these pointers reach. Its outputs are set apart."""

    pointers: tuple[Expr, ...]
    site: int


Instruction = Assign | Load | Store | Copy | Declare | Retire | FailedAssert | Call | Clobber


# Block ends


class Jump(NamedTuple):
    target: int


class Branch(NamedTuple):
    condition: Compare
    then: int
    otherwise: int
    site: int


class Switch(NamedTuple):
    """A computed goto is a switch on an `Opaque` over the labels whose address is taken."""

    value: Expr
    cases: tuple[tuple[int, int, int], ...]  # lowest value, highest value, block
    default: int
    site: int


class Return(NamedTuple):
    value: Expr | None
    site: int


class Stop(NamedTuple):
    """Never reached: follows a call to a function declared `noreturn`."""


End = Jump | Branch | Switch | Return | Stop


def successors(end: End) -> list[int]:
    if isinstance(end, Jump):
        return [end.target]
    if isinstance(end, Branch):
        return [end.then, end.otherwise]
    if isinstance(end, Switch):
        return list({target: None for *_, target in (*end.cases, (end.default,))})
    return []


class Block(NamedTuple):
    instructions: tuple[Instruction, ...]
    end: End


class Attribute(NamedTuple):
    """A GCC attribute, without underscores: `Attribute("format", ("printf", "1", "2"))`.

    What a parameter declares of its bound is `Attribute("counted_by", ("pointer", "bound"))`, or
    for a constant `Attribute("elements", ("pointer", "4"))`. A prototype gives its callers
    `Attribute("wants", ("0", "4", "plain"))`, by position, and with "static" for `a[static 4]`.
    """

    name: str
    args: tuple[str, ...] = ()


class Signature(NamedTuple):
    """A function as one translation unit declares it. A parameter's name may be empty."""

    params: tuple[Reg, ...]
    result: Type | None
    variadic: bool
    attributes: tuple[Attribute, ...] = ()


Size = int


class Platform(NamedTuple):
    """Sizes in bytes, from the compiler's predefined macros."""

    int: Size = 4
    long: Size = 8
    pointer: Size = 8
    wchar: Size = 4
    char_signed: bool = True


class Function(NamedTuple):
    """Block 0 is the entry. A parameter whose address is taken is copied into memory there."""

    name: str
    path: str  # the file that holds the definition
    unit: str  # the file that was preprocessed
    configuration: tuple[str, ...]  # derived macro settings that reach it; empty by default
    static: bool
    signature: Signature
    blocks: tuple[Block, ...]
    sites: tuple[Site, ...]  # the first is the function's name
    callees: dict[str, Signature]  # each declared function that the body names
    platform: Platform
    digest: str  # of all of the above but paths and sites


class Variable(NamedTuple):
    """The definition of a variable with static storage."""

    name: str
    unit: str
    static: bool
    const: bool  # declared so, and not volatile
    volatile: bool
    size: int | None
    image: Image | None  # None: the initialiser could not be read
    site: Site
