"""Accuracy on suites in which each faulty program has a corrected twin."""

from __future__ import annotations

import os
import random
import re
import shutil
import tempfile
from argparse import Namespace
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks.tools import Figures, Line, Run, shares, strgate

_BOUNDS = (
    "out-of-bounds-write", "out-of-bounds-read", "unterminated-string",
    "invalid-pointer-arithmetic", "overlapping-copy",
)  # fmt: skip
_MOSTLY_WARNINGS = (
    "null-dereference", "integer-overflow", "division-by-zero", "invalid-pointer-arithmetic",
)  # fmt: skip
_JULIET_RULES = {
    "out-of-bounds-write": (121, 122, 124, 126, 127),
    "command-injection": (78,),
    "format-string": (134,),
    "integer-overflow": (190, 191),
    "division-by-zero": (369,),
    "double-free": (415,),
    "use-after-free": (416,),
    "invalid-pointer-arithmetic": (469,),
    "null-dereference": (476,),
}
_JULIET_UNFIT = re.compile(
    r"""w32                                               # Windows only
    | __float_ | _square_                                 # floating point decides
    | __sizeof_ | null_check_after_deref | wchar_t.*snprintf_
    | CWE19.*__(?:char|short|unsigned_int)_               # these three: no fault on LP64
    """,
    re.VERBOSE,
)
_JULIET_FILE = re.compile(r"(.+_\d\d)(?:[a-z]|_bad|_good\w*)?\.(c|cpp)")
_VERISEC_START = (
    '#include "lib/stubs.h"',
    "#undef TYPECAST_MEMCPY",
    "#define TYPECAST_MEMCPY 1",
    *(
        f"{name} nondet_{name.replace(' ', '_')}(void);"
        for name in ("char", "unsigned char", "short", "int", "long")
    ),
    "#define assert(condition) ((void)0)",
    '#include "lib/stubs.c"',
)


class Twins(NamedTuple):
    name: str
    folder: Path
    rule: str
    faulty: Sequence[str]  # arguments of `scan`; empty for correct code with no twin
    fixed: Sequence[str]
    marked: Collection[Line] | None = None  # the faulty lines, in a suite that marks them
    library: str = ""  # the suite's own support file, which is not under test
    notes_count: bool = False

    def scan(self, args: Sequence[str]) -> Run:
        run = strgate(self.folder, "scan", *args, "--show=note", "--no-cache", "--jobs=1")
        tested = [r for r in run.reports if any(name != self.library for name, _ in r.lines)]
        return run._replace(reports=tested)

    def verdict(self) -> dict[str, bool]:
        rules = _BOUNDS if self.rule in _BOUNDS else (self.rule,)
        depth = 3 if self.notes_count else 2 if self.rule in _MOSTLY_WARNINGS else 1
        levels = ("error", "warning", "note")[:depth]
        fixed = self.scan(self.fixed)
        false = any(report.rule in rules for report in fixed.at(*levels))
        false |= self.marked is not None and bool(fixed.at("error"))
        if not self.faulty:
            return {"false": false, "failed": fixed.failed}
        faulty = self.scan(self.faulty)
        found = [
            report
            for report in faulty.reports
            if (report.lines.intersection(self.marked) if self.marked else report.rule in rules)
        ]
        caught = any(report.level in levels for report in found)
        complete = not (fixed.failed or fixed.counts["functionsSkipped"])
        return {
            "exact": caught and not false and not fixed.failed,
            "caught": caught,
            "false": false,
            "proved": complete and all(report.rule not in rules for report in fixed.reports),
            "silent": not found,
            "failed": fixed.failed or faulty.failed,
        }


def _score(suite: Sequence[Twins]) -> Figures:
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        verdicts = list(threads.map(Twins.verdict, suite))
    for twins, verdict in zip(suite, verdicts, strict=True):
        wrong = [key for key in ("failed", "false", "silent") if verdict.get(key)]
        wrong += [f"not {key}" for key in ("caught", "proved") if not verdict.get(key, True)]
        if wrong:
            print(f"{twins.name}: {', '.join(wrong)}")
    return {"cases": len(suite), **shares(verdicts)}


def cases(args: Namespace) -> Figures:
    """Files or folders as GROUP/NAME, faulty with -DBUG=1 at the lines marked `// BUG: rule`."""
    with tempfile.TemporaryDirectory() as scratch:
        # In a copy, no config of a repository around the folder excludes the cases.
        root = Path(shutil.copytree(args.folder, Path(scratch, "suite")))
        return _score(_marked_cases(root, args.only))


def _marked_cases(root: Path, only: str) -> list[Twins]:
    suite = []
    for path in sorted(root.glob("*/*")):
        files = sorted(path.glob("*.[ch]")) if path.is_dir() else [path] * (path.suffix == ".c")
        if not files or (only and path.parent.name not in only.split(",")):
            continue
        marked = {
            (file.name, number): rule
            for file in files
            for number, text in enumerate(file.read_text("utf-8").split("\n"), 1)
            for rule in re.findall(r"// BUG: ([\w-]+)", text)
        }
        name, rule = f"{path.parent.name}/{path.name}", next(iter(marked.values()), _BOUNDS[0])
        faulty = (path.name, "-DBUG=1") if marked else ()
        suite.append(Twins(name, path.parent, rule, faulty, (path.name, "-DBUG=0"), marked))
    return suite


def juliet(args: Namespace) -> Figures:
    """A sample of the C cases of NIST's Juliet 1.3."""
    rules = {str(cwe): rule for rule, cwes in _JULIET_RULES.items() for cwe in cwes}
    support = ("testcasesupport/io.c", "-Itestcasesupport", "-DINCLUDEMAIN")
    suite = []
    for cwe in filter(rules.__contains__, args.cwe.split(",")):
        programs: dict[str, list[str]] = {}
        for path in sorted(args.folder.glob(f"testcases/CWE{cwe}_*/**/CWE*")):
            if (found := _JULIET_FILE.fullmatch(path.name)) and not _JULIET_UNFIT.search(path.name):
                programs.setdefault(found[1], []).append(str(path.relative_to(args.folder)))
        in_c = sorted(n for n, files in programs.items() if all(f.endswith(".c") for f in files))
        for name in random.Random(args.seed).sample(in_c, min(args.count, len(in_c))):
            faulty, fixed = ((*programs[name], *support, f"-DOMIT{x}") for x in ("GOOD", "BAD"))
            suite.append(Twins(name, args.folder, rules[cwe], faulty, fixed, library="io.c"))
    return _score(suite)


def verisec(args: Namespace) -> Figures:
    """The Verisec suite. Its inputs come from undefined functions, so a note counts."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(shutil.copytree(args.folder, Path(scratch, "suite")))
        suite = []
        for bad in sorted(root.glob("programs/apps/**/*_bad.c")):
            ok = bad.with_name(bad.name.removesuffix("bad.c") + "ok.c")
            if ok.exists():
                faulty, fixed = ([_verisec_program(root, path)] for path in (bad, ok))
                suite.append(
                    Twins(faulty[0], root, _BOUNDS[0], faulty, fixed, None, "stubs.c", True)
                )
        return _score(suite)


def _verisec_program(root: Path, case: Path) -> str:
    """One file that includes the stubs, the case's shared sources and the case."""
    sources = (*sorted(case.parent.parent.glob("*.c")), case)
    includes = [f'#include "{source.relative_to(root)}"' for source in sources]
    name = "-".join(case.relative_to(root / "programs/apps").parts)
    (root / name).write_text("\n".join((*_VERISEC_START, *includes, "")), "utf-8")
    return name
