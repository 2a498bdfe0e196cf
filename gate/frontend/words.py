"""C's reserved words, and the names that a declaration declares, found without parsing it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gate.frontend.text import is_name


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


TAGS = _set("struct union enum")
BASIC_TYPES = _set(
    "void char short int long float double signed unsigned _Bool _Complex __int128 __signed "
    "__signed__ __complex__ __complex __auto_type"
)
TYPE_OPERATORS = _set("typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ _Atomic _BitInt")
MODIFIERS = _set(
    "typedef extern static auto register inline const volatile restrict _Noreturn _Thread_local "
    "_Atomic __inline __inline__ __const __const__ __volatile __volatile__ __restrict "
    "__restrict__ __thread"
)
ASM = _set("asm __asm __asm__ _asm")
ATTRIBUTES = _set("__attribute__ __attribute __declspec _Alignas alignas")
# Words of GCC, Clang and vendors' compilers that say nothing about values or layout.
NOISE = _set(
    "__extension__ _Nullable _Nonnull _Null_unspecified __cdecl _cdecl __stdcall _stdcall "
    "__fastcall __vectorcall __forceinline __unaligned __ptr32 __ptr64 __w64 __far __near __huge "
    "__interrupt __irq __no_init __root __ramfunc __flash __eeprom __xdata __idata __pdata "
    "__reentrant __seg_fs __seg_gs"
)
OPENERS = {"(": ")", "[": "]", "{": "}"}
CLOSERS = _set(") ] }")
_RESERVED = TAGS | BASIC_TYPES | TYPE_OPERATORS | MODIFIERS


def looks_like_macro(name: str) -> bool:
    return name.startswith("__") or (name.isupper() and len(name) > 1)


def likeliest_name(names: Sequence[str]) -> int:
    """Which of `EXPORT count UNUSED` is declared: the last that does not look like a macro."""
    plain = [index for index, name in enumerate(names) if not looks_like_macro(name)]
    return plain[-1] if plain else len(names) - 1


def after_group(words: Sequence[str], start: int) -> int:
    """The index past the bracket that closes the one at `start`."""
    depth = 0
    for index in range(start, len(words)):
        word = words[index]
        if word in OPENERS:
            depth += 1
        elif word in CLOSERS:
            depth -= 1
            if depth <= 0:
                return index + 1
    return len(words)


def without_attributes(words: Sequence[str]) -> list[str]:
    kept, index = [], 0
    while index < len(words):
        word = words[index]
        following = words[index + 1] if index + 1 < len(words) else ""
        if following == "(" and (word in ATTRIBUTES or word in ASM):
            index = after_group(words, index + 1)
        elif word == following == "[":
            index = after_group(words, index)
        else:
            if word not in NOISE:
                kept.append(word)
            index += 1
    return kept


def declarators(words: Sequence[str]) -> Iterator[int]:
    """The index of each name that a declaration without attributes declares."""
    start, index, end = 0, 0, None
    while index <= len(words):
        word = words[index] if index < len(words) else ","
        if word in (",", ";"):
            found = _declarator(words, start, index if end is None else end, typed=start > 0)
            if found is not None:
                yield found
            start, end = index + 1, None
        elif word == "=" and end is None:
            end = index
        index = after_group(words, index) if word in OPENERS else index + 1


def _declarator(words: Sequence[str], index: int, end: int, typed: bool) -> int | None:
    run: list[int] = []  # the names since the last keyword or `*`
    while index < end and (word := words[index]) != "[":
        following = index + 1
        if word == "(":
            following = after_group(words, index)
            after = words[following] if following < end else ""
            first = words[index + 1] if index + 1 < end else ""
            if not run or first in ("*", "^") or after in ("(", "["):
                run, typed, following, end = [], True, index + 1, min(following - 1, end)
            elif first == "(" and len(run) > 1:  # `name PROTO((int))`
                return run[-2]
            elif _is_macro_call(words, run, following, end, typed):
                run.pop()
                typed = typed or not run
            else:
                return run[-1]
        elif word == "{":
            following = after_group(words, index)
        elif word in TAGS:
            run, typed = [], True
            following += following < end and is_name(words[following])
        elif word in TYPE_OPERATORS and following < end and words[following] == "(":
            run, typed, following = [], True, after_group(words, following)
        elif word in BASIC_TYPES or word == "*":
            run, typed = [], True
        elif word not in _RESERVED and is_name(word):
            run.append(index)
        index = following
    run = run if typed or len(run) == 1 else run[1:]
    return run[likeliest_name([words[at] for at in run])] if run else None


def _is_macro_call(words: Sequence[str], run: list[int], after: int, end: int, typed: bool) -> bool:
    """Whether `name(...)` stands among the specifiers, as in `EXPORT(int) f(void)`."""
    if after >= end or not (words[after] == "*" or is_name(words[after])):
        return False
    if words[after] == "*" or words[after] in _RESERVED or (not typed and len(run) == 1):
        return True
    return looks_like_macro(words[run[-1]]) and not looks_like_macro(words[after])


def enumerators(words: Sequence[str]) -> Iterator[str]:
    for start, word in enumerate(words):
        if word != "enum":
            continue
        index = start + 1
        while index < min(len(words), start + 12) and (
            is_name(words[index]) or words[index] == ":"
        ):
            index += 1
        if index < len(words) and words[index] == "{":
            end, index = after_group(words, index) - 1, index + 1
            while index < end:
                if words[index - 1] in ("{", ","):
                    yield words[index]
                index = after_group(words, index) if words[index] in OPENERS else index + 1
