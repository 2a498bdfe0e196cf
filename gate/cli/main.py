"""The entry point: runs one command and turns whatever happens into an exit status."""

from __future__ import annotations

import io
import signal
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from gate.cli.console import notify
from gate.cli.options import parse
from gate.errors import GateError

FAILED = 2  # a command itself gives 0 for passed and 1 for blocked


def main(argv: Sequence[str] | None = None) -> int:
    args = parse(sys.argv[1:] if argv is None else argv)
    # Only the command that runs is imported: a hook pays for start-up on every commit.
    return guarded(lambda: import_module(f"gate.cli.commands.{args.command}").run(args))


def guarded(command: Callable[[], int]) -> int:
    """No failure may look like a verdict, and Python's own status for a crash is 1."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return command()
    except GateError as error:
        notify(*f"error: {error}".split("\n"))
    except KeyboardInterrupt:
        notify("error: interrupted before there was a verdict")
    except OSError as error:
        notify(f"error: {error}")
    except MemoryError:
        notify("error: out of memory; try fewer --jobs")
    except Exception:
        import traceback

        notify("error: a bug in strgate stopped the run", *traceback.format_exc().splitlines())
    finally:
        signal.signal(signal.SIGTERM, previous)
    return FAILED
