# PYTHON_ARGCOMPLETE_OK
"""The `strgate` command, which is also `python -m gate`."""

import gc
import sys
from collections.abc import Callable
from types import FunctionType

_ALLOCATIONS_BETWEEN_COLLECTIONS = 2_000_000  # the modules are long-lived, and have no cycles
_STACK_SLOTS = 1 << 16


def run() -> int:
    """The process ends with the command, so what is left then is not searched for cycles."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 20, 20)
    from gate.cli.main import main

    try:
        return _on_one_stack(main)
    finally:
        gc.freeze()


def _on_one_stack(command: Callable[[], int]) -> int:
    """CPython keeps frames in blocks of 16 KiB, and maps one anew at each call across an edge.

    A frame that asks for half a MiB gets a block of twice that, and its callees get the rest.
    """

    def call(command: Callable[[], int]) -> int:
        return command()

    roomy = FunctionType(call.__code__.replace(co_stacksize=_STACK_SLOTS), {})
    return int(roomy(command))


if __name__ == "__main__":
    sys.exit(run())
