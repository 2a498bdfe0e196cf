"""C types, as far as a contract needs them: a base type and a number of stars.

Contracts are read before preprocessing, so the typedefs of ISO C and POSIX are listed here.
Simple typedefs of the same file are followed. Any other name is the type `other`.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from gate.contracts.lexer import Source
from gate.contracts.syntax import CType

VOID = CType("void", None)
INT = CType("int", True)
OTHER = CType("other", None)

TAGS = frozenset({"struct", "union", "enum"})
SPECIFIERS = frozenset(
    {"void", "char", "short", "int", "long", "signed", "unsigned", "float", "double"}
)
QUALIFIERS = frozenset(
    {"const", "volatile", "restrict", "__restrict", "__restrict__", "register", "_Atomic"}
    | {"static", "extern", "inline", "__inline", "__inline__", "_Noreturn", "__extension__"}
)

_STANDARD = {
    CType("pointer", False): "size_t rsize_t uintptr_t",
    CType("pointer", True): "ssize_t ptrdiff_t intptr_t",
    CType("char", True): "int8_t",
    CType("char", False): "uint8_t u_int8_t u_char bool _Bool char8_t",
    CType("short", True): "int16_t",
    CType("short", False): "uint16_t u_int16_t u_short in_port_t char16_t",
    INT: "int32_t pid_t errno_t clockid_t key_t nl_item",
    CType("int", False): "uint32_t u_int32_t u_int uid_t gid_t id_t mode_t socklen_t wint_t "
    "useconds_t in_addr_t char32_t speed_t",
    CType("long", True): "off_t time_t clock_t",
    CType("long", False): "u_long nfds_t",
    CType("long long", True): "int64_t intmax_t off64_t",
    CType("long long", False): "uint64_t u_int64_t uintmax_t dev_t",
    CType("wchar", True): "wchar_t",
    CType("other", None, 1): "va_list __builtin_va_list __gnuc_va_list jmp_buf sigjmp_buf "
    "locale_t iconv_t",
    OTHER: "FILE DIR",
}
TYPEDEFS = {name: ctype for ctype, names in _STANDARD.items() for name in names.split()}

_TYPEDEF = re.compile(r"\btypedef\s([\w\s*]{1,200});")
_WORD = re.compile(r"\w+|\*")


class TypeNames:
    """The type names of one file."""

    def __init__(self, source: Source) -> None:
        self._names = dict(TYPEDEFS)
        own: dict[str, CType] = {}
        for match in _TYPEDEF.finditer(source.text):
            words = _WORD.findall(match[1])
            if len(words) > 1 and words[-1] != "*" and words[-1] not in TYPEDEFS:
                ctype = self.resolve(words[:-1])
                # Two branches of an #if may disagree.
                agreed = own.setdefault(words[-1], ctype) == ctype
                own[words[-1]] = self._names[words[-1]] = ctype if agreed else OTHER

    def knows(self, word: str) -> bool:
        """Whether the word can only be part of a type."""
        return word in SPECIFIERS or word in QUALIFIERS or word in TAGS or word in self._names

    def resolve(self, words: Sequence[str]) -> CType:
        """The type that these words and stars spell. Words that are not known are ignored."""
        head = words[: words.index("*")] if "*" in words else words
        base = self._base(head)
        return base._replace(
            stars=base.stars + words.count("*"),
            const=base.const or ("const" in head and not base.stars),
        )

    def _base(self, words: Sequence[str]) -> CType:
        if TAGS.intersection(words):
            return INT if "enum" in words else OTHER
        if SPECIFIERS.intersection(words):
            return _builtin(words)
        return next((self._names[word] for word in words if word in self._names), OTHER)


def _builtin(words: Sequence[str]) -> CType:
    signed = "unsigned" not in words
    if "void" in words:
        return VOID
    if "float" in words or "double" in words:
        return CType("float", True)
    if "char" in words:
        return CType("char", signed if "signed" in words or not signed else None)
    if "short" in words:
        return CType("short", signed)
    if "long" in words:
        return CType("long long" if words.count("long") > 1 else "long", signed)
    return CType("int", signed)


def is_void(ctype: CType) -> bool:
    return ctype.base == "void" and not ctype.stars


def may_point(ctype: CType) -> bool:
    """An unknown typedef may hide a pointer."""
    return ctype.stars > 0 or ctype.base == "other"


def pointee(ctype: CType) -> CType:
    """The elements of `void *` are unsigned bytes."""
    if ctype.base == "void" and ctype.stars == 1:
        return CType("char", False)
    return ctype._replace(stars=max(ctype.stars - 1, 0))
