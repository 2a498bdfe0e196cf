"""Runs a program under caps on time, output and, where a POSIX shell can set one, memory."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import IO, NamedTuple

from gate.frontend import limits
from gate.frontend.errors import UnitError

_SHELL = "/bin/sh"
# A shell sets the caps, because `preexec_fn` is unsafe beside threads. Not every system has -v.
_CAPPED = 'ulimit -c 0; ulimit -f {blocks}; ulimit -v {kib} 2>/dev/null; exec "$@"'
_SECONDS_BETWEEN_LOOKS = 0.05


class Output(NamedTuple):
    text: str
    messages: str
    status: int


def find_program(name: str) -> str | None:
    """On Windows, `which` alone would try the current folder first, and that is the repository."""
    folders = [""] if os.path.dirname(name) else [f or os.curdir for f in os.get_exec_path()]
    for folder in folders:
        for suffix in ("", ".exe"):
            if found := shutil.which(os.path.join(folder, name + suffix)):
                return os.path.abspath(found)
    return None


def run_capped(command: Sequence[str], folder: str | None, env: Mapping[str, str]) -> Output:
    """Its input is empty. Raises UnitError past a cap, and OSError if it cannot start."""
    if os.path.exists(_SHELL):
        capped = _CAPPED.format(blocks=limits.OUTPUT_BYTES // 512, kib=limits.COMPILER_MEMORY >> 10)
        command = [_SHELL, "-c", capped, "sh", *command]
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
            cwd=folder,
            env=env,
            start_new_session=_has_process_groups(),
        )
        status = _wait(process, (out, err))
        if _is_full(out):
            size = limits.OUTPUT_BYTES // limits.MIB
            raise UnitError(f"its macros and includes expand past the limit of {size} MiB")
        return Output(_read(out, "surrogateescape"), _read(err, "replace"), status)


def _wait(process: subprocess.Popen[bytes], outputs: Sequence[IO[bytes]]) -> int:
    """A thread watches the caps. `wait(timeout)` polls, which would add up to 50 ms to a file."""
    deadline = time.monotonic() + limits.COMPILER_SECONDS
    ended, expired = threading.Event(), threading.Event()

    def watch() -> None:
        while not ended.wait(_SECONDS_BETWEEN_LOOKS):
            if time.monotonic() > deadline:
                expired.set()
            if expired.is_set() or any(map(_is_full, outputs)):
                _kill(process)
                return

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        status = process.wait()
    finally:
        ended.set()
        if process.returncode is None:
            _kill(process)
            process.wait()
        watcher.join()
    if expired.is_set():
        raise UnitError(f"preprocessing passed the limit of {limits.COMPILER_SECONDS} seconds")
    return status


def _has_process_groups() -> bool:
    return hasattr(os, "setsid") and hasattr(os, "killpg")


def _kill(process: subprocess.Popen[bytes]) -> None:
    """With its children where the system can, since `gcc` leaves the work to `cc1`."""
    with suppress(OSError):
        if _has_process_groups():
            os.killpg(process.pid, signal.SIGKILL)
        elif windows := os.environ.get("SYSTEMROOT"):
            taskkill = os.path.join(windows, "System32", "taskkill.exe")
            subprocess.run([taskkill, "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.kill()


def _is_full(file: IO[bytes]) -> bool:
    return os.fstat(file.fileno()).st_size >= limits.OUTPUT_BYTES


def _read(file: IO[bytes], errors: str) -> str:
    file.seek(0)
    return file.read().replace(b"\r\n", b"\n").decode("utf-8", errors)
