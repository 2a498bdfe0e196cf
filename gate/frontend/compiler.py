"""The user's C compiler, run only as a preprocessor and under caps on memory, output and time."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from gate.errors import GateError
from gate.frontend import limits
from gate.frontend.errors import UnitError
from gate.ir.nodes import Platform

# A shell sets the caps, because `preexec_fn` is unsafe beside threads. Not every system has -v.
_CAPPED = 'ulimit -c 0; ulimit -f {blocks}; ulimit -v {kib} 2>/dev/null; exec "$@"'
_WRITES_FILES = ("DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES")
_SEARCH_LIST = re.compile(r"<\.\.\.> search starts here:\n(.*?)End of search list", re.DOTALL)
_CURE = "install gcc or clang, or name one in the CC environment variable"


class Output(NamedTuple):
    text: str
    messages: str
    status: int


class Compiler:
    """`CC`, or else the first of `cc`, `gcc` and `clang`. Nothing runs until it is needed."""

    def __init__(self) -> None:
        try:
            self._words = shlex.split(os.environ.get("CC", ""))
        except ValueError as error:
            raise GateError(f"the CC environment variable cannot be read: {error}") from None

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

    def preprocess(self, arguments: Sequence[str], folder: str) -> Output:
        if "__clang__" in self.macros:
            own = ["-fno-caret-diagnostics", "-ferror-limit=0", "-fno-crash-diagnostics"]
        else:
            own = ["-fno-diagnostics-show-caret", "-ftrack-macro-expansion=0"]
        return self._run(["-w", *own, *arguments], folder)

    @cached_property
    def _command(self) -> list[str]:
        for name in self._words[:1] or ("cc", "gcc", "clang"):
            if found := shutil.which(name):
                return [os.path.abspath(found), *self._words[1:]]
        named = f" `{self._words[0]}`" if self._words else ""
        raise GateError(f"the C preprocessor{named} was not found; {_CURE}")

    @cached_property
    def _probe(self) -> Output:
        failed = f"`{shlex.join(self._command)}` does not work as a C preprocessor; {_CURE}"
        try:
            output = self._run(["-dM", "-v", os.devnull], None)
        except UnitError:
            raise GateError(failed) from None
        if output.status or "#define" not in output.text:
            raise GateError(failed)
        return output

    def _run(self, arguments: Sequence[str], folder: str | None) -> Output:
        environment = {k: v for k, v in os.environ.items() if k not in _WRITES_FILES}
        capped = _CAPPED.format(blocks=limits.OUTPUT_BYTES // 512, kib=limits.COMPILER_MEMORY >> 10)
        command = ["/bin/sh", "-c", capped, "sh", *self._command, "-E", "-x", "c", *arguments]
        try:
            with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
                process = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                    cwd=folder,
                    env=environment | {"LC_ALL": "C"},
                    start_new_session=True,
                )
                status = _wait(process)
                if os.fstat(out.fileno()).st_size >= limits.OUTPUT_BYTES:
                    size = limits.OUTPUT_BYTES // limits.MIB
                    raise UnitError(f"its macros and includes expand past the limit of {size} MiB")
                out.seek(0)
                err.seek(0)
                text = out.read().decode("utf-8", "surrogateescape")
                return Output(text, err.read().decode("utf-8", "replace"), status)
        except OSError as error:
            raise GateError(f"cannot run the C preprocessor: {error.strerror}") from None


def _wait(process: subprocess.Popen[bytes]) -> int:
    """`wait(timeout)` polls, which would add up to 50 ms to each file."""
    expired = threading.Event()

    def stop() -> None:
        expired.set()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    timer = threading.Timer(limits.COMPILER_SECONDS, stop)
    timer.start()
    try:
        status = process.wait()
    finally:
        timer.cancel()
        if process.returncode is None:
            stop()
            process.wait()
    if expired.is_set():
        raise UnitError(f"preprocessing passed the limit of {limits.COMPILER_SECONDS} seconds")
    return status
