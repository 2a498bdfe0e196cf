"""Sets what the gate reports on each program against what its runs do."""

import random
import re
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from gate.changes.trees import FolderTree
from gate.engine.api import Settings, scan
from tests.soundness import generator
from tests.soundness.generator import Program
from tests.soundness.sanitizers import HERE

BATCH = 100
INPUTS = list(generator.inputs(0, 400))
MAX_FAULTS = 8
LONGEST = 1 << 16
ATTEMPTS = (2, 20, 200, 2000)  # runs for each error that has not yet been reproduced
MEMORY = {"out-of-bounds-write", "out-of-bounds-read", "unterminated-string", "use-after-free"}
RULES = {
    "integer-divide-by-zero": {"division-by-zero"},
    "signed-integer-overflow": {"integer-overflow"},
    "null-pointer-use": {"null-dereference"},
    "invalid-null-argument": {"null-dereference"},
    "null-deref": {"null-dereference"},
    "double-free": {"double-free"},
}
FIELDS = {"strlen(a)": "a", "strlen(argv[1])": "a", "strlen(b)": "b", "strlen(argv[2])": "b"}
FIELDS |= {'strlen(getenv("A"))': "a", 'strlen(getenv("B"))': "b", "n": "n", "atoi(digits)": "n"}
PARAMETERS = {"strlen(s)": "a", "strlen(t)": "b", "strlen(d)": "b", "n": "n"}


class Problem(NamedTuple):
    kind: str  # unsound, false witness or skipped
    program: Program
    detail: str

    def __str__(self):
        lines = enumerate(self.program.text.splitlines(), 1)
        listing = "".join(f"\n{number:4} {line}" for number, line in lines)
        return f"{self.kind}: program {self.program.number}: {self.detail}{listing}"


def analyse(programs):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "libc.h").write_bytes((HERE / "libc.h").read_bytes())
        for program in programs:
            (folder / program.path).write_text(program.text)
        return scan(FolderTree(folder), None, Settings(notes=True))


def cited(finding):
    """The lines where it says that the program may fault."""
    steps = [s for s in finding.steps if s.role == "access" or "too far" in s.message]
    return {finding.location.line, *(step.location.line for step in steps)}


def explains(finding, fault):
    rules = {"overlapping-copy"} if "overlap" in fault.kind else RULES.get(fault.kind, MEMORY)
    if fault.kind in ("out-of-bounds-index", "negative-size-param"):
        rules = rules | {"invalid-pointer-arithmetic", "integer-overflow"}
    return finding.rule in rules and not cited(finding).isdisjoint(fault.lines)


def _values(finding):
    pairs = re.findall(r"(?:^|, )(.+?) = (-?\d+)", finding.witness)
    return {name: int(value) for name, value in pairs}


def given_values(finding):
    """The values of "fails when" that a run can be given. The program computes the rest."""
    fields = FIELDS if finding.function == "main" else PARAMETERS
    return {fields[name]: value for name, value in _values(finding).items() if name in fields}


def _disarmed(program, findings):
    """Only a trap that was ruled out can show anything, and the others would end runs early."""
    lines = program.text.split("\n")
    for finding in filter(_is_trap, findings):
        lines[finding.location.line - 1] = f"; /* {finding.access_code} */"
    return program._replace(text="\n".join(lines))


def _is_trap(finding):
    return finding.access_code.startswith("trap[")


def _showing(program, finding):
    """An error that a callee owns is about any caller, so it gets one of its own."""
    if finding.function == "main":
        return program
    return generator.calling(program, finding.function, _values(finding).get("cap", 8))


def witnesses(program, finding, count):
    """Inputs with the reported values, and boundary values for all that is not reported."""
    values, rng = given_values(finding), random.Random(count)
    for given in generator.inputs(program.number + count, count):
        alphabet = rng.choice(generator.ALPHABETS).replace(b"\0", b"")
        same = given.a == given.b
        for field, value in values.items():
            chosen = value if field == "n" else generator.text_of(rng, value % LONGEST, alphabet)
            given = given._replace(**{field: chosen})
        yield given._replace(b=given.a) if same and "b" not in values else given


class Experiment:
    def __init__(self, sanitizers):
        self.sanitizers = sanitizers
        self.figures = Counter()

    def run(self, numbers):
        """Yields the problems."""
        for start in range(0, len(numbers), BATCH):
            programs = [generator.program(number) for number in numbers[start : start + BATCH]]
            yield from self.judge(programs, analyse(programs))

    def judge(self, programs, outcome):
        findings = {p: [f for f in outcome.findings if f.location.path == p.path] for p in programs}
        self.figures.update(programs=len(programs), checks=outcome.checks, proved=outcome.proved)
        for program in programs:
            if reasons := [each.reason for each in outcome.skipped if each.path == program.path]:
                del findings[program]
                self.figures["skipped"] += 1
                yield Problem("skipped", program, reasons[0])
        findings = {_disarmed(program, found): found for program, found in findings.items()}
        errors = [
            (_showing(program, finding), finding)
            for program, found in findings.items()
            for finding in found
            if finding.level == "error" and not _is_trap(finding)
        ]
        self.sanitizers.build([*findings, *(program for program, _ in errors)])
        yield from self._unsound(findings)
        yield from self._false_witnesses(errors)

    def _unsound(self, findings):
        runs = self.sanitizers.run([(p, given) for p in findings for given in INPUTS], MAX_FAULTS)
        faulting = [(program, given, fault) for program, given, fault in runs if fault]
        unsound = {}
        for program, given, fault in faulting:
            if not any(explains(finding, fault) for finding in findings[program]):
                detail = f"{fault.kind} at lines {fault.lines} on {given}"
                unsound.setdefault(program, Problem("unsound", program, detail))
        faulty = {program for program, _, _ in faulting}
        self.figures.update(
            runs=len(runs),
            faulting_runs=len(faulting),
            faulty=len(faulty),
            silent=sum(not found for found in findings.values()),
            unsound=len(unsound),
        )
        return unsound.values()

    def _false_witnesses(self, errors):
        """`errors` pairs each with the program that should show it."""
        left, reached = dict.fromkeys(errors), set()
        for count in ATTEMPTS:
            # A run that faults earlier costs a process, and shows nothing.
            wanted = [error for error in left if count < 100 or error in reached]
            trials = [(error, given) for error in wanted for given in witnesses(*error, count)]
            runs = self.sanitizers.run([(error[0], given) for error, given in trials])
            for (error, _), (_, _, fault) in zip(trials, runs, strict=True):
                if not fault:
                    reached.add(error)
                elif explains(error[1], fault):
                    left.pop(error, None)
        self.figures.update(
            errors=len(errors),
            naming_inputs=sum(bool(given_values(finding)) for _, finding in errors),
            reproduced=len(errors) - len(left),
            preempted=sum(error not in reached for error in left),
        )
        for program, finding in filter(reached.__contains__, left):
            detail = f"line {finding.location.line}: {finding.message}; {finding.witness}"
            yield Problem("false witness", program, detail)
