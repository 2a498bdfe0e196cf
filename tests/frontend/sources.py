"""Units made from text, and programs built with the real compiler."""

import contextlib
import os
import shlex
import subprocess
import textwrap

from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.unit import Workspace
from gate.ir import nodes as ir
from gate.ir.printer import format_function
from gate.sources import Flags

COMPILER = Compiler()
NO_FLAGS = Flags()


class MemoryTree:
    def __init__(self, files):
        self.files = {k: v.encode() if isinstance(v, str) else v for k, v in files.items()}
        self.opened = set()

    def paths(self):
        return self.files.keys()

    def read(self, path):
        self.opened.add(path)
        return self.files[path]


def workspace(files, flags=NO_FLAGS):
    return Workspace(MemoryTree(files), COMPILER, lambda path: flags)


@contextlib.contextmanager
def unit_of(source, others=(), flags=NO_FLAGS):
    with workspace({"a.c": source, **dict(others)}, flags) as space:
        yield space.unit("a.c")


def lowered(source, name="f", others=()):
    with unit_of(source, others) as unit:
        return unit.function(name)


def body(source, name="f", others=()):
    """The printed IR on one line, without the signature and the first label."""
    lines = format_function(lowered(source, name, others)).splitlines()[2:]
    return "; ".join(map(str.strip, lines)).replace(":;", ":")


def instructions(function, kind):
    return [i for block in function.blocks for i in block.instructions if type(i) is kind]


def called(function):
    targets = (call.target for call in instructions(function, ir.Call))
    return [target.name for target in targets if type(target) is ir.FunctionRef]


def output_of(source, folder):
    """Builds the program, and gives the numbers that it prints."""
    (folder / "program.c").write_text(textwrap.dedent(source))
    compiler = shlex.split(os.environ.get("CC", "cc"))
    build = [*compiler, "-w", "-fwrapv", "-std=gnu2x", "-o", "program", "program.c"]
    subprocess.run(build, cwd=folder, check=True)
    return list(map(int, subprocess.check_output([folder / "program"]).split()))
