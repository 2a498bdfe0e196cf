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
# Those of the libraries in `rules/libraries`. PCRE2_UCHAR is left out: a macro sets its width.
_OF_LIBRARIES = """
typedef char gchar; typedef unsigned char guchar, Bytef, PCRE2_UCHAR8;
typedef short gshort; typedef unsigned short gushort;
typedef int gint, gboolean; typedef unsigned guint, uInt;
typedef long glong; typedef unsigned long gulong, uLong, uLongf;
typedef float gfloat; typedef double gdouble;
typedef size_t gsize, PCRE2_SIZE; typedef ssize_t gssize;
typedef void *gpointer, *voidp; typedef const void *gconstpointer, *voidpc;
typedef const unsigned char *PCRE2_SPTR8;
enum { Z_NULL = 0, Z_OK = 0 };
enum { MD4_DIGEST_LENGTH = 16, MD5_DIGEST_LENGTH = 16, RIPEMD160_DIGEST_LENGTH = 20 };
enum { SHA_DIGEST_LENGTH = 20, SHA224_DIGEST_LENGTH = 28, SHA256_DIGEST_LENGTH = 32 };
enum { SHA384_DIGEST_LENGTH = 48, SHA512_DIGEST_LENGTH = 64, EVP_MAX_MD_SIZE = 64 };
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
            text += f"typedef {signed} gint{bits}; typedef {unsigned} guint{bits};"
        expanded = Expanded(text + _OF_LIBRARIES)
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
