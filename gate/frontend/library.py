"""Declarations for names whose header a unit lacks: the usual typedefs, and libc's functions."""

from __future__ import annotations

from functools import cached_property

from gate.frontend.lower.context import Symbol
from gate.frontend.preprocessor.compiler import EMPTY_SOURCE, Compiler
from gate.frontend.preprocessor.preprocess import Expanded
from gate.frontend.questions import Questions
from gate.frontend.scope import FileScope
from gate.frontend.split import Pieces
from gate.frontend.types.ctype import Model

_HEADERS = "stdio stdlib string strings ctype wchar unistd fcntl time setjmp arpa/inet sys/socket"
_BUILT_IN = """
typedef void *__builtin_va_list, *__builtin_ms_va_list, *va_list, *nullptr_t;
typedef __int128 __int128_t; typedef unsigned __int128 __uint128_t;
typedef float _Float16, __fp16, __bf16, _Float32, _Decimal32;
typedef double _Float64, _Float32x, _Decimal64;
typedef long double _Float64x, _Float128, __float128, __float80, _Decimal128;
typedef _Bool bool; enum {{ false, true }};
typedef {size} size_t, uintptr_t; typedef {difference} ssize_t, ptrdiff_t, intptr_t;
typedef {wide} wchar_t;
typedef unsigned char u_char; typedef unsigned short u_short;
typedef unsigned u_int; typedef unsigned long u_long;
enum {{ SOCKET_ERROR = -1 }}; typedef uintptr_t SOCKET;
void *alloca(size_t);
_Noreturn void __assert_fail(const char *, const char *, unsigned, const char *);
"""


class Library:
    def __init__(self, compiler: Compiler, folder: str) -> None:
        self._compiler, self._folder = compiler, folder
        self.model = Model(compiler.macros)

    def scope(self, expanded: Expanded, pieces: Pieces, questions: Questions) -> FileScope:
        return FileScope(expanded, pieces, self.model, self._usual, self._function, questions)

    @cached_property
    def _usual(self) -> FileScope:
        model = self.model
        text = _BUILT_IN.format(
            size=model.size_t.name, difference=model.ptrdiff_t.name, wide=model.wchar_t.name
        )
        for bits in (8, 16, 32, 64):
            signed, unsigned = (model.integer(bits // 8, sign).name for sign in (True, False))
            text += f"typedef {signed} int{bits}_t, s{bits}, __s{bits}, __int{bits};"
            text += f"typedef {unsigned} uint{bits}_t, u_int{bits}_t, u{bits}, __u{bits};"
        expanded = Expanded(text)
        return FileScope(expanded, Pieces(expanded.text), model)

    def _function(self, name: str) -> Symbol | None:
        from gate.contracts.loader import libc_names

        symbol = self._usual.symbol(name)
        if symbol is None and name in libc_names():
            symbol = self._standard.symbol(name)
        return symbol if symbol and symbol.kind == "function" else None

    @cached_property
    def _standard(self) -> FileScope:
        """Costs a run of the preprocessor, so it waits for a call that has no prototype."""
        installed = [f"{name}.h" for name in _HEADERS.split() if self._compiler.has(f"{name}.h")]
        includes = [word for name in installed for word in ("-include", name)]
        arguments = ["-D_GNU_SOURCE", "-U_FORTIFY_SOURCE", *includes, EMPTY_SOURCE]
        expanded = Expanded(self._compiler.preprocess(arguments, self._folder).text)
        return FileScope(expanded, Pieces(expanded.text), self.model, self._usual)
