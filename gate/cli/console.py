"""Standard output and standard error. rich is loaded only for a terminal."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING

from gate.errors import GateError
from gate.reports.escape import plain, plain_lines

if TYPE_CHECKING:
    from rich.progress import Progress

    from gate.reports.text import Line

BAR_AFTER_SECONDS = 1.0
LOG_EVERY_SECONDS = 20.0


def notify(first: str, *more: str) -> None:
    lines = [f"strgate: {plain(first)}\n", *(f"  {plain(line)}\n" for line in more)]
    with suppress(OSError):
        sys.stderr.write("".join(lines))


def program() -> str:
    """What the user must type to run strgate. pre-commit installs it where only its hooks look."""
    import shlex
    import shutil

    started = sys.argv[0]
    if started.endswith("__main__.py") and not (os.environ.get("CI") or shutil.which("strgate")):
        return f"{shlex.quote(sys.executable)} -P -m gate"
    if os.environ.get("CI") or not os.path.basename(started).startswith("strgate"):
        return "strgate"
    is_on_path = shutil.which("strgate") and not os.environ.get("PRE_COMMIT")
    return "strgate" if is_on_path else shlex.quote(os.path.abspath(started))


def write_exactly(data: bytes) -> None:
    """For a program to read. A terminal would obey the escapes in it, so it gets them as text."""
    text = data.decode("utf-8", "surrogateescape")
    if sys.stdout.isatty():
        write(plain_lines(line.expandtabs() for line in re.split("\r?\n", text)[:-1]))
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")
    write(text)


def write(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python would try the same bytes again at exit, and change the status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # as in `| head`, where the verdict stands
            raise GateError(f"cannot write to standard output: {error.strerror}") from None


def wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR")


def write_styled(lines: Iterable[Line]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    with console.capture() as capture:
        console.print(Text("\n").join(Text.assemble(*line) for line in lines))
    write(capture.get())


@contextmanager
def progress() -> Iterator[Callable[[int, int], None]]:
    """Silent on short work. On long work, a bar for a terminal or an occasional line for a log."""
    meter = _Meter()
    try:
        yield meter.update
    finally:
        if meter.bar is not None:
            meter.bar.stop()


class _Meter:
    def __init__(self) -> None:
        self.bar: Progress | None = None
        self._terminal = sys.stderr.isatty()
        self._due = monotonic() + (BAR_AFTER_SECONDS if self._terminal else LOG_EVERY_SECONDS)

    def update(self, done: int, total: int) -> None:
        if monotonic() < self._due:
            return
        self._due = monotonic() + (0.1 if self._terminal else LOG_EVERY_SECONDS)
        if self._terminal:
            self.bar = self.bar if self.bar is not None else _start_bar()
            self.bar.update(self.bar.task_ids[0], completed=done, total=total, refresh=True)
        else:
            notify(f"analysing, {done} of {total} done")


def _start_bar() -> Progress:
    from rich.console import Console
    from rich.progress import Progress

    # No refresh thread: the engine forks.
    bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False)
    bar.add_task("Analysing")
    bar.start()
    return bar
