"""`python -m gate.cli.debug VIEW FILE FUNCTION`, for developers. Not stable."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence

from gate.cli import console
from gate.cli.main import guarded
from gate.cli.options import add_analysis_options
from gate.cli.project import Project
from gate.engine.api import find_function
from gate.errors import GateError


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m gate.cli.debug")
    parser.add_argument("view", choices=("ir", "states", "obligations", "summary"))
    parser.add_argument("file")
    parser.add_argument("function")
    add_analysis_options(parser)
    args = parser.parse_args(argv)
    return guarded(lambda: _dump(args))


def _dump(args: argparse.Namespace) -> int:
    project = Project.on_disk(args, [args.file])
    paths, settings = project.locate([args.file]), project.settings(notes=True)
    found = find_function(project.tree, paths, args.function, settings)
    if not found:
        raise GateError(f"{args.file} has no function `{args.function}` that could be read")
    for function, program in found:
        if args.view == "ir":
            from gate.ir.printer import format_function

            text = format_function(function)
        else:
            from gate.analysis.explain import describe, dump_obligations, dump_states

            views = {"states": dump_states, "obligations": dump_obligations, "summary": describe}
            text = views[args.view](function, program)
        console.write(text.rstrip() + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
