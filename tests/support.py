"""Real repositories to run the command in, and findings to feed the stages after the analysis."""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from gate.cli.main import main
from gate.findings.finding import Finding, Location, Outcome, Step
from gate.findings.identity import identify
from gate.reports.report import Report

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
BASELINE = "baselines/strgate.yaml"


def copier(name="greet", size=8, guard="", comment=""):
    """A C file that copies input to an array. It overflows unless `guard` is `>=`."""
    check = f" || strlen(text) {guard} sizeof buffer" if guard else ""
    return (
        "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\n"
        f"void {name}(void)\n{{\n"
        f"    char buffer[{size}];\n"
        '    const char *text = getenv("NAME");\n'
        f"    if (text == NULL{check})\n        return;\n"
        f"    strcpy(buffer, text);{comment}\n"
        "    puts(buffer);\n}\n"
    )


FAULTY, SAFE = copier(), copier(guard=">=")
FAULTY_LINE = 11


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def results(self):
        return json.loads(self.out)["runs"][0]["results"]

    @property
    def ids(self):
        return re.findall(r"baseline accept (\w{12})", self.out)


def strgate(folder, *args):
    """Run the command in this process, which is much quicker than starting one."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.chdir(folder), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
    assert "Traceback" not in err.getvalue(), err.getvalue()
    return Run(status, out.getvalue(), err.getvalue())


def execute(folder, *command, env=(), **options):
    """Run a program, with this environment's `strgate` first on the PATH."""
    env = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", **dict(env)}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, **options)
    return Run(done.returncode, done.stdout, done.stderr)


class Repo:
    def __init__(self, path):
        self.path = path

    @classmethod
    def create(cls, path, *options):
        path.mkdir()
        repo = cls(path.resolve())
        repo.git("init", "--quiet", "--initial-branch=main", *options)
        return repo

    def git(self, *args):
        run = execute(self.path, "git", *args)
        assert run.status == 0, run.out + run.err
        return run.out.strip()

    def clone(self, name, *options):
        target = self.path.parent / name
        self.git("clone", "--quiet", *options, self.path.as_uri(), target)
        return Repo(target)

    def write(self, files):
        """Text or bytes for each path; None deletes it."""
        for name, content in files.items():
            path = self.path / name
            if content is None:
                path.unlink()
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def read(self, name):
        return (self.path / name).read_text("utf-8")

    def commit(self, files=()):
        self.write(dict(files))
        self.git("add", "--all")
        self.git("commit", "--quiet", "--allow-empty", "--no-verify", "--message=change")
        return self.git("rev-parse", "HEAD")

    def strgate(self, *args):
        return strgate(self.path, *args)

    def check(self, files, *args):
        """Commit the files, and gate that commit."""
        self.commit(files)
        return self.strgate("check", "--base", "HEAD^", "--head", "HEAD", *args)


def snippet(page, marker):
    """The one fenced block of a documentation page that holds the marker."""
    blocks = re.findall(r"^```\w*\n(.*?)^```$", (ROOT / page).read_text("utf-8"), re.M | re.S)
    [block] = [block for block in blocks if marker in block]
    return block


def place(path="src/path.c", line=31, text="    strcat(full, name);"):
    return Location(path, line, len(text) - len(text.lstrip()) + 1, len(text.rstrip(";")) + 1, text)


def finding(path="src/path.c", line=31, code="strcat(full, name)", **fields):
    at = place(path, line, f"    {code};")
    function = fields.get("function", "join_path")
    steps = (
        Step("buffer", place(path, 27, "    char full[64];"), function, "holds 64 bytes"),
        Step("access", at, function, ""),
    )
    message = "strcat can write 65 bytes into `full`, which holds 64"
    usual = Finding("out-of-bounds-write", "error", message, function, at, code, code, 64, steps)
    return usual._replace(**fields)


def report(*findings, skipped=(), **fields):
    return Report(Outcome(identify(findings), tuple(skipped)), **fields)
