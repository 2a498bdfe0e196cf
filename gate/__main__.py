"""`python -m gate` is the `strgate` command."""

import sys

from gate.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
