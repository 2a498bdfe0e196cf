"""The user's C compiler, run only as a preprocessor: what it predefines, and for which target."""

from __future__ import annotations

import hashlib
import os
import re
import shlex
from collections.abc import Sequence
from copy import copy
from functools import cached_property

from gate.errors import GateError
from gate.frontend.errors import UnitError
from gate.frontend.preprocessor import targets
from gate.frontend.preprocessor.process import Output, find_program, run_capped
from gate.ir.nodes import Platform

EMPTY_SOURCE = "-"  # the standard input

_STAND_INS = os.path.join(os.path.dirname(os.path.abspath(__file__)), "include")
_WRITES_FILES = ("DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES")
_SEARCH_LIST = re.compile(r"<\.\.\.> search starts here:\n(.*?)End of search list", re.DOTALL)
_CURE = "install gcc or clang, or name one in the CC environment variable"


class Compiler:
    """`CC`, or else the first of `cc`, `gcc` and `clang`. Nothing runs until it is needed."""

    def __init__(self, words: Sequence[str] | None = None) -> None:
        self.words = _named_in_environment() if words is None else list(words)
        self.refused: tuple[str, ...] = ()  # the flags of its target that it does not follow
        self._by_target: dict[tuple[str, ...], Compiler] = {}

    def for_target(self, flags: tuple[str, ...]) -> Compiler:
        """The same program with those of the flags that it accepts. Flags in `CC` win."""
        if not flags:
            return self
        if flags not in self._by_target:
            self._by_target.setdefault(flags, self._retargeted(flags))
        return self._by_target[flags]

    def _retargeted(self, flags: Sequence[str]) -> Compiler:
        wanted = [flag for flag in flags if not self._has_settled(flag)]
        if not wanted:
            return self
        taken = list(filter(self._may_take, wanted))
        compiler = self._with(taken)
        if compiler is None:
            taken = [flag for flag in taken if self._with([flag])]
            compiler = self._with(taken)
        if compiler is None:
            taken, compiler = [], copy(self)
        compiler.refused = tuple(flag for flag in wanted if flag not in taken)
        return compiler

    def _has_settled(self, flag: str) -> bool:
        """Whether a flag in `CC` decides the same thing, or it builds for that machine as it is."""
        own = targets.target_of(["cc", *self.words[1:]]).flags
        if targets.decides(flag) in map(targets.decides, own):
            return True
        triple = targets.triple_in([flag])
        return bool(triple) and targets.is_same_machine(triple, self._triple)

    def _may_take(self, flag: str) -> bool:
        if targets.triple_in([flag]):
            return "__clang__" in self.macros
        return bool(targets.decides(flag))

    def _with(self, flags: Sequence[str]) -> Compiler | None:
        """None if it refuses them."""
        if not flags:
            return copy(self)
        words = [*self._command, *flags]
        is_foreign = bool(targets.triple_in(flags))
        if not is_foreign and "width" in map(targets.decides, flags):
            # A libc's headers serve both widths, but a compiler finds them only with multilib.
            words += [f"-idirafter{folder}" for folder in (*self.system_dirs, _STAND_INS)]
        compiler = Compiler(words)
        if not compiler._works():
            return None
        if is_foreign and compiler.preprocess(["-include", "stdio.h", EMPTY_SOURCE], None).status:
            return Compiler([*words, "-nostdlibinc"])  # this machine's libc does not fit
        return compiler

    def _works(self) -> bool:
        try:
            return bool(self.macros)
        except GateError:
            return False

    @cached_property
    def _triple(self) -> str:
        named = re.search(r"^Target: (\S+)", self._probe.messages, re.MULTILINE)
        return named[1] if named else ""

    @cached_property
    def identity(self) -> str:
        """Changes with the compiler's version and target, and when headers are installed."""
        stamps = [(folder, os.stat(folder).st_mtime_ns) for folder in self.system_dirs]
        facts = (self._command, sorted(self.macros.items()), stamps)
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:32]

    @cached_property
    def macros(self) -> dict[str, str]:
        return dict(re.findall(r"^#define (\w+) ?(.*)", self._probe.text, re.MULTILINE))

    @cached_property
    def system_dirs(self) -> tuple[str, ...]:
        listed = _SEARCH_LIST.search(self._probe.messages)
        folders = map(str.strip, listed[1].splitlines() if listed else ())
        return tuple(os.path.realpath(folder) for folder in folders if os.path.isdir(folder))

    @cached_property
    def platform(self) -> Platform:
        return Platform(
            int=self._size_of("INT", 4),
            long=self._size_of("LONG", 8),
            pointer=self._size_of("POINTER", 8),
            wchar=self._size_of("WCHAR_T", 4),
            char_signed="__CHAR_UNSIGNED__" not in self.macros,
        )

    def has(self, header: str) -> bool:
        return any(os.path.isfile(os.path.join(folder, header)) for folder in self.system_dirs)

    def _size_of(self, name: str, default: int) -> int:
        return int(self.macros.get(f"__SIZEOF_{name}__", default))

    def preprocess(self, arguments: Sequence[str], folder: str | None) -> Output:
        if "__clang__" in self.macros:
            own = ["-fno-caret-diagnostics", "-ferror-limit=0", "-fno-crash-diagnostics"]
        else:
            own = ["-fno-diagnostics-show-caret", "-ftrack-macro-expansion=0"]
        return self._run(["-w", *own, *arguments], folder)

    @cached_property
    def _command(self) -> list[str]:
        for name in self.words[:1] or ("cc", "gcc", "clang"):
            if found := find_program(name):
                return [found, *self.words[1:]]
        named = f" `{self.words[0]}`" if self.words else ""
        raise GateError(f"the C preprocessor{named} was not found; {_CURE}")

    @cached_property
    def _probe(self) -> Output:
        failed = f"`{shlex.join(self._command)}` does not work as a C preprocessor; {_CURE}"
        try:
            output = self._run(["-dM", "-v", EMPTY_SOURCE], None)
        except UnitError:
            raise GateError(failed) from None
        if output.status or "#define" not in output.text:
            raise GateError(failed)
        return output

    def _run(self, arguments: Sequence[str], folder: str | None) -> Output:
        environment = {k: v for k, v in os.environ.items() if k not in _WRITES_FILES}
        command = [*self._command, "-E", "-x", "c", *arguments]
        try:
            return run_capped(command, folder, environment | {"LC_ALL": "C"})
        except OSError as error:
            raise GateError(f"cannot run the C preprocessor: {error.strerror}") from None


def _named_in_environment() -> list[str]:
    text = os.environ.get("CC", "")
    if os.sep == "\\":  # there it separates folders, and escapes nothing
        text = text.replace("\\", "/")
    try:
        return shlex.split(text)
    except ValueError as error:
        raise GateError(f"the CC environment variable cannot be read: {error}") from None
