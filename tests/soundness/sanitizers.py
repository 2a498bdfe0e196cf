"""Builds programs with AddressSanitizer and UBSan, and finds where their runs fault."""

import re
import shutil
import struct
import subprocess
from pathlib import Path

from tests.soundness.faults import Fault
from tests.soundness.programs import OWN_NAME

HERE = Path(__file__).parent
SANITIZE = [
    "-fsanitize=address,undefined,bounds-strict",
    "-fsanitize-address-use-after-scope",
    "-static-libasan",
    "-static-libubsan",
    "-no-pie",
]
STAND_INS = (
    "fgets", "free", "getenv", "malloc", "read", "snprintf", "sscanf", "strndup", "strsep",
    "strtok", "strtok_r", "vsnprintf",
)  # fmt: skip
COMPILE = [
    *("-gdwarf-4", "-g1", "-w", "-fno-builtin", "-fno-pie", "-ftrivial-auto-var-init=pattern"),
    *(f"-D{name}=given_{name}" for name in STAND_INS),
    "-DNDEBUG",
    "-fno-sanitize=alignment,pointer-overflow,vla-bound",
]
OWN_HEADER = re.compile(r'#include "p\d+\.h"')  # comes before the sources, so it is not included
TIMEOUT = 600


class Unavailable(Exception):
    """This machine cannot build or run a sanitized program."""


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
            fault = kind != "skipped" and _fault(program, kind, [places[a] for a in addresses])
            results[int(at)] = fault and (program, given, fault)
        return [result for result in results if result]

    def build(self, programs):
        self.index = {program: index for index, program in enumerate(dict.fromkeys(programs))}
        parts = [
            f'#line 1 "{path}"\n' + OWN_NAME.sub(rf"\g<0>_{index}", OWN_HEADER.sub("", text))
            for program, index in self.index.items()
            for path, text in program.files
        ]
        table = "".join(f"main_{index}, " for index in self.index.values())
        parts.append(f"int (*const programs[])(int, char **) = {{{table}0}};\n")
        (self.folder / "programs.c").write_text("".join(parts))
        files = ["-I", HERE, "programs.c", "driver.o", "-o", "programs"]
        self._call("gcc", *SANITIZE, *COMPILE, *files)

    def _locate(self, addresses):
        """The function, file and line of the call before each return address."""
        calls = "".join(f"{int(address, 16) - 1:#x}\n" for address in addresses)
        options = ("--functions", "--basenames", "--exe=programs")
        found = self._call("addr2line", *options, text=calls).splitlines()
        return {
            address: (function, *place.split()[0].split(":"))
            for address, function, place in zip(addresses, found[::2], found[1::2], strict=True)
        }


def _fault(program, kind, frames):
    returned = ""
    if kind == "stack-use-after-return":
        (function, _, _), *frames = frames
        returned = function.rpartition("_")[0]  # without the index that `build` adds
    places = tuple((path, int(line)) for _, path, line in frames if path in program.paths)
    return Fault(kind, places, returned)
