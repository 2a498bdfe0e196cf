"""What a compile command says of the machine that it builds for.

The command may be a stranger's, so only a fixed list of flags, and triples of known architectures,
ever reach the user's compiler. None of them names a file or a program.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

TRIPLE_FLAG = "--target="

# Of the flags that decide the same thing, the last one counts.
_DECIDES = {
    **dict.fromkeys(("-m32", "-m64", "-mx32"), "width"),
    **dict.fromkeys(("-funsigned-char", "-fno-unsigned-char"), "char"),
    **dict.fromkeys(("-fsigned-char", "-fno-signed-char"), "char"),
    **dict.fromkeys(("-fshort-wchar", "-fno-short-wchar"), "wchar"),
}
_ARCHITECTURES = (
    r"x86_64|amd64|i[3-6]86|aarch64(?:_be)?|arm64|(?:arm|thumb)(?:eb)?(?:v\d[a-z\d.]{0,10})?"
    r"|riscv(?:32|64)|mips(?:64)?(?:el)?|(?:powerpc|ppc)(?:64)?(?:le)?|s390x|sparc(?:64|v9)?"
    r"|loongarch(?:32|64)|wasm(?:32|64)|avr|msp430|m68k|xtensa|hexagon|bpf(?:e[lb])?"
)
_TRIPLE = re.compile(rf"(?:{_ARCHITECTURES})(?:-[a-z\d][a-z\d_.]{{0,23}}){{0,3}}", re.ASCII)
_ALIASES = {"amd64": "x86_64", "arm64": "aarch64", "i[3-6]86": "i386", "(arm|thumb)(v.*)?": "arm"}
_SYSTEMS = ("linux", "darwin|macos", "mingw|windows", "cygwin", "bsd")
_DRIVER = re.compile(r"(?:(.+)-)?(?:g?cc|c[89]9|clang|(?:c|g|clang)\+\+)(?:-?[\d.]+)?(?:-posix)?")
_NATIVE_WRAPPERS = (None, "musl", "afl", "llvm")
_LAUNCHERS = ("ccache", "sccache", "distcc", "icecc")
_TAKE_A_VALUE = {"-target": TRIPLE_FLAG, "--target": TRIPLE_FLAG, "-arch": "-arch "}
_OTHER_SIZE_FLAGS = re.compile(
    r"-m(?:16|31|int8|abi=.*|long-double-\d+|long32|long64)|-arch .*|--target=.*", re.DOTALL
)
_LAYOUT_FLAGS = re.compile(
    r"-f(?:short-enums|pack-struct(?:=\d+)?|unsigned-bitfields)|-m(?:ms-bitfields|align-double)"
)


class Target(NamedTuple):
    flags: tuple[str, ...] = ()  # those that may go to the user's compiler
    cross_compiler: str = ""  # its name, unless it is a usual one
    size_flags: tuple[str, ...] = ()  # withheld, though the compiler's macros would follow them
    layout_flags: tuple[str, ...] = ()  # which the front end cannot follow with any compiler


def target_of(command: Sequence[str]) -> Target:
    name = compiler_name(command)
    driver = _DRIVER.fullmatch(name)
    is_usual = not name or bool(driver and driver[1] in _NATIVE_WRAPPERS)
    words = _joined(command[1:])
    implied = [TRIPLE_FLAG + driver[1]] if driver and driver[1] else []
    allowed = {decides(word): word for word in implied + words if decides(word)}
    withheld = [word for word in words if not decides(word)]
    return Target(
        flags=tuple(sorted(allowed.values())),
        cross_compiler="" if is_usual else name,
        size_flags=tuple(filter(_OTHER_SIZE_FLAGS.fullmatch, withheld)),
        layout_flags=tuple(filter(_LAYOUT_FLAGS.fullmatch, withheld)),
    )


def compiler_name(command: Sequence[str]) -> str:
    """Without its folder, and past a launcher such as `ccache`."""
    names = (re.split(r"[/\\]", word)[-1].removesuffix(".exe") for word in command)
    return next((name for name in names if name not in _LAUNCHERS), "")


def decides(flag: str) -> str:
    """What an allowed flag decides. Empty for any other."""
    if flag.startswith(TRIPLE_FLAG):
        return "triple" if _TRIPLE.fullmatch(flag.removeprefix(TRIPLE_FLAG)) else ""
    return _DECIDES.get(flag, "")


def triple_in(flags: Sequence[str]) -> str:
    return next((flag.removeprefix(TRIPLE_FLAG) for flag in flags if decides(flag) == "triple"), "")


def is_same_machine(triple: str, other: str) -> bool:
    """Vendors and spellings aside, as for `x86_64-linux-gnu` and `amd64-pc-linux-gnu`."""
    return _machine(triple) == _machine(other)


def _machine(triple: str) -> tuple[str, list[str], bool]:
    written, _, rest = triple.partition("-")
    aliases = (usual for alias, usual in _ALIASES.items() if re.fullmatch(alias, written))
    systems = [system for system in _SYSTEMS if re.search(system, rest)]
    has_short_pointers = rest.endswith(("x32", "ilp32", "n32"))
    return next(aliases, written), systems, has_short_pointers


def _joined(words: Sequence[str]) -> list[str]:
    """`-target x` as one word."""
    rest = iter(words)
    return [_TAKE_A_VALUE[w] + next(rest, "") if w in _TAKE_A_VALUE else w for w in rest]
