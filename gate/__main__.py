"""The `strgate` command, which is also `python -m gate`."""

import gc
import sys

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # modules and the IR are long-lived, and have no cycles


def run() -> int:
    """The process ends with the command, so what is left then is not searched for cycles."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 20, 20)
    from gate.cli.main import main

    try:
        return main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    sys.exit(run())
