"""What the string domains cost, and what each proves. Times are CPU times of this process."""

from __future__ import annotations

import tempfile
import time
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any
from unittest import mock

from benchmarks.tools import BenchmarkError, Figures
from gate.analysis import function
from gate.analysis.interface import Program
from gate.analysis.library import numerals
from gate.analysis.memory import cells
from gate.analysis.memory.state import State
from gate.changes.trees import FolderTree
from gate.domains import segments
from gate.domains.characters import NONZERO, NUL
from gate.domains.segments import Segment, Segments
from gate.engine.api import Settings, find_function, scan
from gate.findings.finding import Outcome
from gate.ir.nodes import Function
from gate.sources import Flags

LENGTHS = (8, 64, 1024, 4096)
ROUNDS = 25
OPERATIONS = {
    "nothing": "return 0;",
    "read": "return a[N / 2];",
    "write": "a[N / 2] = 'x'; return 0;",
    "strlen": "return strlen(a);",
    "strcpy": "strcpy(a, b); return 0;",
    "strcat": "strcat(a, b); return 0;",
    "strchr": "return strchr(a, 'z') != 0;",
    "strcmp": "return strcmp(a, b);",
    "join": "for (int i = 0; i < 9; i++) if (rand()) strcpy(a, b); return 0;",
    "loop": "int i = 0; while (a[i]) i++; return i;",
}
SETUPS = {
    "runs": "memset(a, 'a', N); memset(b, 'b', N); a[N] = b[N] = 0;",
    "text": "strcpy(a, TEXT); strcpy(b, TEXT);",
}


def operations(args: Namespace) -> Figures:
    """Milliseconds to analyse one string operation, on runs of a character and on literal text."""
    growth = {}
    print(f"{'':14}", *(f"{length:8}" for length in LENGTHS))
    for kind, setup in SETUPS.items():
        rows = {name: _costs(f"{setup} {body}") for name, body in OPERATIONS.items()}
        for name, costs in rows.items():
            print(f"{kind} {name:9}", *(f"{cost:8.2f}" for cost in costs))
        growth[f"growth_on_{kind}"] = max(costs[-1] / costs[0] for costs in rows.values())
    return growth


def _costs(body: str) -> list[float]:
    """At each length. It includes making the two strings, which is all that `nothing` does."""
    with tempfile.TemporaryDirectory() as folder:
        for length in LENGTHS:
            Path(folder, f"{length}.c").write_text(
                "#include <stdlib.h>\n#include <string.h>\n"
                f'#define N {length}\n#define TEXT "{("abcdefg" * length)[:length]}"\n'
                f"int f(void) {{ char a[2 * N + 1], b[N + 1]; {body} }}\n"
            )
        tree = FolderTree(Path(folder))
        found = [find_function(tree, [f"{length}.c"], "f", Settings())[0] for length in LENGTHS]
        rounds = [[_milliseconds(*each) for each in found] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def _milliseconds(body: Function, program: Program) -> float:
    started = time.process_time()
    result = function.analyse(body, program)
    if result.skipped or result.alarms:
        raise BenchmarkError(f"an operation was not proved safe in {body.path}")
    return 1000 * (time.process_time() - started)


def _without_character_sets() -> AbstractContextManager[object]:
    """A segment that has no known text tells only NUL from the rest."""
    make = Segment.__new__

    def coarse(mask: int) -> int:
        return mask | NONZERO if mask & NONZERO else mask

    def new(cls: type[Segment], *fields: Any) -> Segment:
        segment = make(cls, *fields)
        if segment.text is not None:
            return segment
        return segment._replace(mask=coarse(segment.mask), free=coarse(segment.free))

    return mock.patch.object(Segment, "__new__", new)


def _without_known_text() -> AbstractContextManager[object]:
    """Constants keep their text, since formats need it. A copy keeps only the set."""
    added = segments.added

    def add(known: Segments, new: Iterable[Segment]) -> tuple[Segments, bool]:
        return added(known, [segment._replace(text=None) for segment in new])

    return mock.patch.object(segments, "added", add)


def _without_numerals() -> AbstractContextManager[object]:
    """A number that is read from a string has the string's origin, and any value."""
    spell = numerals.spell

    def unbounded(state: State, *args: Any) -> None:
        facts, state.facts = state.facts, state.facts.copy()
        spell(state, *args)
        state.facts = facts

    return mock.patch.object(numerals, "spell", unbounded)


def _without_tails() -> AbstractContextManager[object]:
    """Characters after a certain NUL are forgotten whenever an array is read."""
    settled = cells.settled

    def cut(state: State, obj: Any) -> Segments:
        known, at_most = settled(state, obj), state.facts.at_most
        ends = [s.lo + 1 for s in known if s.mask == NUL and at_most(s.lo + 1, s.hi)]
        kept = tuple(s for s in known if not any(at_most(end, s.lo) for end in ends))
        if kept != known:
            state.memory[obj] = state.content(obj)._replace(segments=kept)
        return kept

    return mock.patch.object(cells, "settled", cut)


VARIANTS: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "all": nullcontext,
    "without_character_sets": _without_character_sets,
    "without_known_text": _without_known_text,
    "without_numerals": _without_numerals,
    "without_tails": _without_tails,
}


def measure(path: Path, variant: str) -> tuple[Outcome, float]:
    """The outcome of a file or folder, and the seconds of interpretation. z3 is left out."""
    execute, seconds = function.execute, []

    def timed(*args: Any) -> list[State]:
        started = time.process_time()
        try:
            return execute(*args)
        finally:
            seconds.append(time.process_time() - started)

    settings = Settings(lambda _: Flags(defines=("BUG=0",)), notes=True)
    with VARIANTS[variant](), mock.patch.object(function, "execute", timed):
        return scan(FolderTree(path.parent), [path.name], settings), sum(seconds)


def domains(args: Namespace) -> Figures:
    """Proofs and time with each content domain switched off, on the fixed variants of `cases`."""
    paths = [
        path
        for path in sorted(args.folder.resolve().glob("*/*"))
        if path.suffix == ".c" or any(path.glob("*.c"))
        if not args.only or path.parent.name in args.only.split(",")
    ]
    if not paths:
        raise BenchmarkError(f"{args.folder} has no case as GROUP/NAME")
    cases: Counter[str] = Counter()
    unproved: Counter[str] = Counter()
    seconds = dict.fromkeys(VARIANTS, 0.0)
    for path in paths:
        measure(path, "all")  # loads the contracts that it uses
        for variant in VARIANTS:
            outcome, spent = measure(path, variant)
            cases[variant] += not (outcome.findings or outcome.skipped)
            unproved[variant] += outcome.checks - outcome.proved
            seconds[variant] += spent
    print(f"{'':22} cases proved  checks unproved  seconds")
    for variant in VARIANTS:
        print(f"{variant:22} {cases[variant]:12} {unproved[variant]:16} {seconds[variant]:8.2f}")
    return {"cases": len(paths), **{f"proved_{variant}": cases[variant] for variant in VARIANTS}}
