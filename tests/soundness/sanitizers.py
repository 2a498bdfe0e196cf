"""Builds programs with AddressSanitizer and UBSan, and finds where their runs fault."""

import re
import shutil
import struct
import subprocess
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
SANITIZE = [
    "-fsanitize=address,undefined,bounds-strict",
    "-static-libasan",
    "-static-libubsan",
    "-no-pie",
]
STAND_INS = (
    "fgets", "getenv", "malloc", "read", "snprintf", "sscanf", "strndup", "strsep", "strtok",
)  # fmt: skip
COMPILE = [
    *("-gdwarf-4", "-g1", "-w", "-fno-builtin", "-fno-pie", "-ftrivial-auto-var-init=pattern"),
    *(f"-D{name}=given_{name}" for name in STAND_INS),
    "-fno-sanitize=alignment,pointer-overflow,vla-bound",
]
OWN_NAME = re.compile(r"\b(main|[fgs]\d+_\w+)\b")  # those of file scope
TIMEOUT = 600


class Unavailable(Exception):
    """This machine cannot build or run a sanitized program."""


class Fault(NamedTuple):
    kind: str
    lines: tuple[int, ...]  # the access, then the calls that lead to it


class Sanitizers:
    def __init__(self, folder):
        self.folder, self.index = folder, {}
        if not (shutil.which("gcc") and shutil.which("addr2line")):
            raise Unavailable("gcc and addr2line are needed")
        try:
            self._call("gcc", "-w", "-fno-builtin", "-c", HERE / "driver.c")
            self.build([])
            self.run([])
        except subprocess.CalledProcessError as error:
            raise Unavailable(f"gcc 12 with its sanitizers is needed: {error.stderr}") from error

    def _call(self, *command, text=""):
        options = {"capture_output": True, "check": True, "timeout": TIMEOUT, "errors": "replace"}
        return subprocess.run(command, cwd=self.folder, input=text, **options).stdout

    def run(self, runs, limit=-1):
        """Each run that was made, with its fault or None. A run is a program and an input.

        A program's runs end after `limit` faults, since each fault costs a process.
        """
        inputs = {given: at for at, given in enumerate(dict.fromkeys(given for _, given in runs))}
        records = [struct.pack("i", len(inputs))]
        for given in inputs:
            fields = (given.a, given.b, b"%d" % given.n, given.stdin)
            records += [struct.pack("i", len(field)) + field for field in fields]
        records.append(struct.pack("i", len(runs)))
        records += [struct.pack("ii", self.index[p], inputs[given]) for p, given in runs]
        (self.folder / "runs").write_bytes(b"".join(records))
        self._call("./programs", str(limit))
        rows = [line.split() for line in (self.folder / "faults").read_text().splitlines()]
        places = self._locate({address for row in rows for address in row[2:]})
        results = [(*run, None) for run in runs]
        for at, kind, *addresses in rows:
            program, given = runs[int(at)]
            lines = tuple(int(places[a][1]) for a in addresses if places[a][0] == program.path)
            results[int(at)] = kind != "skipped" and (program, given, Fault(kind, lines))
        return [result for result in results if result]

    def build(self, programs):
        self.index = {program: index for index, program in enumerate(dict.fromkeys(programs))}
        parts = [
            f'#line 1 "{program.path}"\n' + OWN_NAME.sub(rf"\g<0>_{index}", program.text)
            for program, index in self.index.items()
        ]
        table = "".join(f"main_{index}, " for index in self.index.values())
        parts.append(f"int (*const programs[])(int, char **) = {{{table}0}};\n")
        (self.folder / "programs.c").write_text("".join(parts))
        files = ["-I", HERE, "programs.c", "driver.o", "-o", "programs"]
        self._call("gcc", *SANITIZE, *COMPILE, *files)

    def _locate(self, addresses):
        """The file and line of the call before each return address."""
        calls = "".join(f"{int(address, 16) - 1:#x}\n" for address in addresses)
        found = self._call("addr2line", "--basenames", "--exe=programs", text=calls).splitlines()
        return {a: line.split()[0].split(":") for a, line in zip(addresses, found, strict=True)}
