"""The syntax tree of the contract language. Predicates are expanded by the parser."""

from __future__ import annotations

from typing import Literal, NamedTuple

# Terms


class Number(NamedTuple):
    """An integer or character constant. `NULL` is 0."""

    value: int


class Name(NamedTuple):
    """A parameter, a local, a bound variable, `return`, or a limit such as `INT_MAX`."""

    name: str


class GlobalName(NamedTuple):
    """A variable of the program or of libc, such as `optarg`."""

    name: str
    ctype: CType
    primed: bool


class Element(NamedTuple):
    """`base[index]`, or `*base`: before the call or, when primed, after it."""

    base: Term
    index: Term  # type: ignore[assignment]  # hides tuple.index
    primed: bool


class Arithmetic(NamedTuple):
    """On unbounded integers. Adding to a pointer counts in its elements."""

    op: Literal["+", "-", "*", "/", "%"]
    left: Term
    right: Term


class Convert(NamedTuple):
    """A C cast."""

    ctype: CType
    operand: Term


class Apply(NamedTuple):
    """A built-in term. `s` is a pointer, and lengths count its elements.

    `size(s)` and `offset(s)` are in bytes, and `base(s)` is the start of the object.
    `strlen(s)` is the distance to the first NUL, and `strnlen(s, n)` at most `n`.
    `printed(format)` is the length of what printf makes of the format and the arguments after it.
    `sizeof(*s)` has the pointer as its argument. `min(a, b)`, `max(a, b)`.
    """

    function: Literal[
        "size", "offset", "base", "strlen", "strnlen", "printed", "sizeof", "min", "max"
    ]
    args: tuple[Term, ...]


Term = Number | Name | GlobalName | Element | Arithmetic | Convert | Apply


class CType(NamedTuple):
    """A base type and a number of stars. Typedefs of ISO C and POSIX are already resolved.

    `size_t` is unsigned `pointer`, a word of that size. A struct or unknown name is `other`.
    """

    base: Literal[
        "void", "char", "short", "int", "long", "long long", "pointer", "wchar", "float", "other"
    ]
    signed: bool | None  # None: plain char
    stars: int = 0
    const: bool = False  # of the base type


# Formulas


class Relation(NamedTuple):
    op: Literal["==", "!=", "<", "<=", ">", ">="]
    left: Term
    right: Term


class InSet(NamedTuple):
    """`x in {'0'..'9', '_'}`, with inclusive constant ranges."""

    term: Term
    ranges: tuple[tuple[int, int], ...]


class InString(NamedTuple):
    """`x in chars(s)`: x is one of the characters before the NUL of `s`."""

    term: Term
    string: Term


class InClass(NamedTuple):
    """`p in Memory`: p is a resource of that class."""

    term: Term
    resource: str


class Test(NamedTuple):
    """A built-in predicate.

    In `requires`:
      `valid_range(p, n)`, `readable(p, n)`: n elements at p may be written, or read.
      `valid_string(s)`; `valid_prefix(s, n)`: s has a NUL or n readable elements.
      `disjoint(p, n, q, m)`; `alive(p)`.
      `printf_format(f)`, `scanf_format(f)`: f fits the arguments after it, or the `va_list`.
      `shell_command(s)`: input cannot put shell syntax in s.
      `shell_arguments(path)`, `shell_vector(path, argv)`: the same for what follows `-c`.
    In `assumes`:
      `contains(s, t)`: the string t is a part of s.
    In `ensures`:
      `compared(x, a, b)`: x has the sign of `strcmp(a, b)`.
      `valid_range(p, n)`, `valid_string(s)`: what a returned or stored pointer points to.
      `input(x)`: the number, or the text that was assigned or returned, is chosen by input.
      `formatted(s, n, f)`: s starts with the first n characters that the format prints.
      `scanned(f)`, `scanned(f, s)`: the format's targets are set from input, or from s,
      and `return` counts them.
      `numeral(x, s)`, `numeral(x, s, base)`: x is the number that s spells, by default in base 10.
    """

    predicate: str
    args: tuple[Term, ...]


class Truth(NamedTuple):
    value: bool


class Not(NamedTuple):
    operand: Formula


class And(NamedTuple):
    """`x in [a, b)` is parsed to two relations."""

    operands: tuple[Formula, ...]


class Or(NamedTuple):
    """`a implies b` is parsed to `not a or b`."""

    operands: tuple[Formula, ...]


class Quantified(NamedTuple):
    """Over `[low, high)`; the parser turns closed and open ends into that form."""

    kind: Literal["forall", "exists"]
    variable: str
    low: Term
    high: Term
    body: Formula


Formula = Relation | InSet | InString | InClass | Test | Truth | Not | And | Or | Quantified


# Statements, in the order of their effect


class Condition(NamedTuple):
    kind: Literal["requires", "assumes", "ensures"]
    formula: Formula
    text: str  # as written


class Assigns(NamedTuple):
    """`assigns: p[low, high)`. `*p` is `[0, 1)`, and `p[..]` has no bounds: all that p reaches."""

    target: Term  # a pointer, or with no bounds a GlobalName
    low: Term | None
    high: Term | None


class Let(NamedTuple):
    """`local: T x;` for any value of the type, or `local: T x = term;`."""

    name: str
    ctype: CType
    value: Term | None


class Alloc(NamedTuple):
    """`alloc: T x = new Class;`. `ensures: size(x) == n` gives a block its size.

    `Memory` is what `free` takes, `Stack` is from `alloca`, and `Static` belongs to the library.
    """

    name: str
    ctype: CType
    resource: str


class Free(NamedTuple):
    target: Term


Statement = Condition | Assigns | Let | Alloc | Free


class Case(NamedTuple):
    name: str
    statements: tuple[Statement, ...]


class Contract(NamedTuple):
    """One run is `before`, one of the `cases` if there are any, then `after`.

    `ensures: false` says that the function does not return.
    """

    name: str
    params: tuple[tuple[str, CType], ...]  # a `va_list` is a pointer to `other`
    variadic: bool
    result: CType
    before: tuple[Statement, ...]
    cases: tuple[Case, ...]
    after: tuple[Statement, ...]
    source: Literal["libc", "user", "attributes", "summary"]  # `libc`: any that strgate ships
    path: str
    line: int
    text: str  # the comment and the declaration, as written
    needs_fit: bool = False  # the name may mean another function, so a call must have its shape
