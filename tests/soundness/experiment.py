"""Sets what the gate reports on each program against what its runs do."""

import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from gate.changes.trees import FolderTree
from gate.engine.api import Settings, scan
from tests.soundness import generator
from tests.soundness.changes import check_change
from tests.soundness.faults import explains, reproduces
from tests.soundness.inputs import inputs
from tests.soundness.programs import Program, write_tree
from tests.soundness.witnesses import claim

BATCH = 100
INPUTS = list(inputs(0, 400))
MAX_FAULTS = 8
ATTEMPTS = (2, 20, 200, 2000)  # runs for each error that has not yet been reproduced


class Problem(NamedTuple):
    kind: str  # unsound, unsound check, false witness, faulty base or skipped
    program: Program
    detail: str

    def __str__(self):
        heading = f"{self.kind}: program {self.program.number}: {self.detail}"
        return f"{heading}\n{self.program.listing()}"


def analyse(programs):
    with tempfile.TemporaryDirectory() as name:
        write_tree(Path(name), programs)
        return scan(FolderTree(Path(name)), None, Settings(notes=True))


def batches(numbers):
    return [numbers[start : start + BATCH] for start in range(0, len(numbers), BATCH)]


def _about(program, outcome):
    return [finding for finding in outcome.findings if finding.location.path in program.paths]


def _disarmed(program, findings):
    """Only a trap that was ruled out can show anything, and the others would end runs early."""
    lines = program.main.split("\n")
    for finding in filter(_is_trap, findings):
        lines[finding.location.line - 1] = f"    ; /* {finding.access_code} */"
    return program.with_main("\n".join(lines))


def _is_trap(finding):
    return finding.access_code.startswith("trap[")


def _unexplained(kind, faulting, findings):
    """One problem for each program with a fault that none of its findings explains."""
    problems = {}
    for program, given, fault in faulting:
        if not any(explains(finding, fault) for finding in findings.get(program, ())):
            problems.setdefault(program, Problem(kind, program, f"{fault} on {given}"))
    return list(problems.values())


class Experiment:
    def __init__(self, sanitizers):
        self.sanitizers = sanitizers
        self.figures = Counter()

    def run(self, numbers):
        """Yields the problems."""
        for batch in batches(numbers):
            programs = [generator.program(number) for number in batch]
            bases = {n: generator.base(n) for n in batch if generator.is_compared(n)}
            yield from self.judge(programs, analyse(programs), bases)

    def run_bases(self, numbers):
        """Yields a problem for each program that faults with no slips. Nothing is analysed."""
        for batch in batches(numbers):
            programs = [generator.base(number) for number in batch]
            self.sanitizers.build(programs)
            problems = _unexplained("faulty base", self._faulting(programs), {})
            self.figures.update(programs=len(programs), faulty_bases=len(problems))
            yield from problems

    def judge(self, programs, outcome, bases=None):
        """`bases` holds, by number, the base of each program that is to be compared with one."""
        findings = {program: _about(program, outcome) for program in programs}
        self.figures.update(programs=len(programs), checks=outcome.checks, proved=outcome.proved)
        for program in programs:
            if reasons := [each.reason for each in outcome.skipped if each.path in program.paths]:
                del findings[program]
                self.figures["skipped"] += 1
                yield Problem("skipped", program, reasons[0])
        findings = {_disarmed(program, found): found for program, found in findings.items()}
        claims = [
            claim(program, finding)
            for program, found in findings.items()
            for finding in found
            if finding.level == "error" and not _is_trap(finding)
        ]
        bases = {p: bases[p.number] for p in findings if p.number in (bases or {})}
        self.sanitizers.build([*findings, *bases.values(), *(each.program for each in claims)])
        faulting = self._faulting(findings)
        yield from self._unsound(faulting, findings)
        yield from self._unsound_checks(faulting, bases)
        yield from self._false_witnesses(claims)

    def _faulting(self, programs):
        runs = self.sanitizers.run([(p, given) for p in programs for given in INPUTS], MAX_FAULTS)
        faulting = [(program, given, fault) for program, given, fault in runs if fault]
        self.figures.update(runs=len(runs), faulting_runs=len(faulting))
        return faulting

    def _unsound(self, faulting, findings):
        problems = _unexplained("unsound", faulting, findings)
        self.figures.update(
            faulty=len({program for program, _, _ in faulting}),
            silent=sum(not found for found in findings.values()),
            unsound=len(problems),
        )
        return problems

    def _unsound_checks(self, faulting, bases):
        """Only a change that brings a fault can show anything, so no other is checked.

        A check leaves out what a scan of the base has too, so such a finding also explains one.
        """
        heads = [(head, given, fault) for head, given, fault in faulting if head in bases]
        before = self.sanitizers.run([(bases[head], given) for head, given, _ in heads])
        brought = [run for run, (_, _, fault) in zip(heads, before, strict=True) if not fault]
        changes = {head: bases[head] for head, _, _ in brought}
        outcome = check_change(changes.values(), changes.keys())
        findings = {head: _about(head, outcome) for head in changes}
        for head in {problem.program for problem in _unexplained("", brought, findings)}:
            findings[head] += _about(head, analyse([changes[head]]))
        problems = _unexplained("unsound check", brought, findings)
        faulty_bases = _unexplained("faulty base", [run for run in before if run[2]], {})
        self.figures.update(
            changes=sum(head != base for head, base in bases.items()),
            faulty_changes=len(changes),
            unsound_checks=len(problems),
            faulty_bases=len(faulty_bases),
        )
        return problems + faulty_bases

    def _false_witnesses(self, claims):
        left, reached = dict.fromkeys(claims), set()
        for count in ATTEMPTS:
            # A run that faults earlier costs a process, and shows nothing.
            wanted = [each for each in left if count < 100 or each in reached]
            trials = [(each, given) for each in wanted for given in each.inputs(count)]
            runs = self.sanitizers.run([(each.program, given) for each, given in trials])
            for (each, _), (_, _, fault) in zip(trials, runs, strict=True):
                if not fault:
                    reached.add(each)
                elif reproduces(fault, each.finding):
                    left.pop(each, None)
        self.figures.update(
            errors=len(claims),
            naming_inputs=sum(bool(each.given) for each in claims),
            reproduced=len(claims) - len(left),
            preempted=sum(each not in reached for each in left),
        )
        for each in left:
            program, finding, *_ = each
            at = finding.location
            detail = f"{at.path}:{at.line}: {finding.message}; {finding.witness}"
            yield Problem("false witness" if each in reached else "preempted", program, detail)
