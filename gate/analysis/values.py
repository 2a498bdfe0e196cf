"""Objects, what they hold, and pointers into them."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any, NamedTuple

from gate.analysis.places import Place
from gate.domains.linear import ONE, ZERO, Lin, Origin, Sym
from gate.domains.segments import Segments
from gate.ir.nodes import Global, Type


class Storage(Enum):
    """Where an object comes from."""

    STACK = auto()  # a variable is dead in a state whose memory lacks it
    HEAP = auto()
    GLOBAL = auto()
    LITERAL = auto()
    OUTSIDE = auto()  # it existed before the analysed function ran, or unknown code made it
    MERGED = auto()  # it stands for one of its aliases
    FUNCTION = auto()
    ARGUMENTS = auto()  # those that a `va_list` holds


class Sizing(Enum):
    """How the size is known. Only EXACT and STRING prove anything; the others are guesses."""

    UNKNOWN = auto()
    EXACT = auto()
    STRING = auto()  # the block is taken to end with its string
    CAPACITY = auto()  # a neighbouring parameter or field says how much it holds
    LENGTH = auto()  # or how much of it is data
    END = auto()  # or where it ends
    ASKED = auto()  # an allocator that is not known was asked for it


class Grounds(Enum):
    """For a size that is not known."""

    DECLARED = auto()
    USED = auto()
    TYPED = auto()  # the types leave little doubt
    GUESSED = auto()  # they only suggest it


class Belief(NamedTuple):
    words: str
    place: Place
    grounds: Grounds = Grounds.USED


class Fill:
    """The bytes of an object that no cell or segment describes.

    It remembers what was read from it, so states that share it agree on those values.
    """

    __slots__ = ("age", "bare", "blocks", "origin", "read", "table")

    def __init__(self, origin: Origin, age: int, bare: bool = False, table: Any = None) -> None:
        self.origin = origin  # CONST: not initialised
        self.age = age
        self.bare = bare  # the program put no NUL there
        self.table = table  # a `tables.Table` of initial values
        self.blocks: dict[tuple[int, int], Blocks] = {}  # by the stride and the position
        self.read: dict[tuple[Lin, int, str], Value] = {}


class Cell(NamedTuple):
    size: int
    kind: Type
    value: Value
    written: bool  # otherwise it only caches a read
    textual: bool = False  # a character, which the segments take over when it is dropped


class Content(NamedTuple):
    size: Lin | None
    fill: Fill
    cells: Mapping[Lin, Cell] = {}
    segments: Segments = ()
    live: Lin = ONE
    escaped: bool = False  # unknown code may hold its address
    freed_at: Place | None = None
    exposed: tuple[Window, ...] = ()  # arrays in it whose address unknown code may hold


class Obj:
    """The identity of a block of memory. What it holds belongs to each state."""

    address: Sym | None = None
    aliases: tuple[Obj, ...] = ()  # objects that may be the same block, at the same offsets
    once_held: tuple[Obj, ...] = ()  # buffers that it pointed to before it was forgotten
    may_be_in: tuple[Obj, ...] = ()  # those of the memory that the pointer to it was read from
    anchors: tuple[int, ...] = (0,)  # where its strings start
    former_name = ""  # what the callee that made it called it
    resource = ""  # the class of an allocated block
    sizing: Sizing = Sizing.EXACT
    trusted = 0  # bytes that the type of an outside pointer vouches for
    stable = False  # unknown code changes it only when it is handed over
    constant = False
    plain = False  # reached through a pointer to plain or wide characters
    textual = False  # the program looks for its NUL
    is_sought = False  # the function does so somewhere, if not yet on this path
    is_text = False  # it has a library function do so
    has_copied_characters = False  # the function has stored one that is not a constant
    has_other_end = False  # a cursor in it is tested against an end that is not its NUL
    is_a_list = False  # of strings: a loop means to pass its NUL
    is_prefixed = False  # only up to a limit
    internal = False  # the program itself put it in a global or in a struct of its own
    belief: Belief | None = None  # why it is taken to have its size, where that is not known
    is_counted = False  # it is data of that size: it may hold anything, and need hold no NUL
    is_measured = False  # it is counted, and the function reads that count
    reader = False  # a struct that holds a buffer and the bound of its data
    unit = 1  # bytes in a character
    targets: tuple[tuple[str, str], ...] = ()  # name and unit of the functions that it may be
    field: str = ""  # the one that its address was read from, if it is a function from outside
    source: tuple[str, str] | None = None  # name and unit, if it is a static scalar
    given_at = 0  # the site at which the analysed function returns it as text, or stores it
    filled_at: Mapping[Lin, int] = {}  # of a caller's buffer for text: sites, by the bytes written
    written_at: frozenset[Place] = frozenset()  # of a variable: where it is, or is handed over
    loaded_at = 0  # when the pointer to it was first read from memory
    is_doubted = False  # a function that can return NULL gave it, in a call that was not followed
    is_unlinked = False  # it was freed, perhaps after it was taken out of that memory
    is_untracked = False  # the function stored that pointer itself, and what it was is lost
    is_parameter = False  # what a parameter of the analysed function points to
    declared: tuple[Global, str] | None = None  # for a variable, as some unit names it
    unset: Origin | None = None  # CONST: it stands for a pointer that was never set; LOST: it may
    is_partly_set = False  # a callee of the program may have written it, and it was blank till then
    may_be_literal = False  # it stands for several, one of which is a string literal
    received: Fill | None = None  # what it held after a call that was told to fill it with bytes
    count: Lin | None = None  # of the strings in an argument vector

    def __init__(
        self, kind: Storage, name: str, initial: Content, age: int, place: Place | None = None
    ) -> None:
        self.kind, self.name, self.initial, self.age, self.place = kind, name, initial, age, place
        self._later: dict[int, Content] = {}

    @property
    def is_sized(self) -> bool:
        return self.sizing is not Sizing.UNKNOWN

    @property
    def grounds(self) -> Grounds | None:
        return self.belief.grounds if self.belief else None

    def at(self, epoch: int) -> Content:
        """What it holds if only unknown code, last run at `epoch`, has touched it."""
        if self.age >= epoch or self.stable or self.kind == Storage.STACK:
            return self.initial
        content = self._later.get(epoch)
        if content is None:
            content = self._later[epoch] = Content(self.initial.size, Fill(Origin.UNKNOWN, epoch))
        return content

    def __repr__(self) -> str:
        return self.name or self.kind.name.lower()


class Copied(NamedTuple):
    """Two ranges of `size` bytes that hold the same."""

    target: Obj
    to: Lin
    source: Obj
    start: Lin
    size: Lin


class Dangling(NamedTuple):
    """A pointer to a freed block."""

    size: int  # of the type that it points to
    read_at: Place | None


class Filled(NamedTuple):
    """What the call that gave a number was handed."""

    buffer: Obj
    size: Lin
    is_raw: bool  # as bytes and not as text, so the callee keeps no room for a NUL


class Vetted(NamedTuple):
    """A loop has gone over an array, and every element that it let pass was within these."""

    array: Obj
    stride: int
    position: int  # of the value in an element
    least: int  # of a number, or of a string's length
    most: int


class Blocks(NamedTuple):
    """What a loop has stored at one position in the elements of an array."""

    size: Lin | None
    may_have_failed: bool  # an allocation, which then left a NULL
    may_be_null: bool  # for any other reason


class Terminator(NamedTuple):
    """Where a string ends, or does if `character` is NUL, though a write may have hidden that."""

    obj: Obj
    at: Lin
    character: Lin | None


class Window(NamedTuple):
    """An array inside a larger object, with bounds of its own."""

    start: Lin
    size: int
    name: str
    parent: Window | None
    is_nonstring: bool = False
    nominal: int = 0  # as in `ir.Member`


class Ptr(NamedTuple):
    obj: Obj | None  # None: NULL
    offset: Lin = ZERO
    valid: Lin = ONE  # 0 where it is NULL, else 1
    window: Window | None = None

    def moved(self, distance: Lin | int) -> Ptr:
        return Ptr(self[0], self[1] + distance, self[2], self[3])

    def __repr__(self) -> str:
        if self.obj is None:
            return "NULL"
        text = repr(self.obj) if self.offset == ZERO else f"{self.obj!r} + {self.offset!r}"
        return text if self.valid == ONE else f"{text} or NULL"


NULL = Ptr(None, ZERO, ZERO)
Value = Lin | Ptr


class Recalled(NamedTuple):
    """A call that may be made again."""

    callee: str
    args: tuple[Value, ...]
    result: Value | None  # None once a merge or a loop has lost it
    epoch: int
    touched: int  # how many accesses the journal had
