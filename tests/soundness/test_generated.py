"""A quick slice of `python -m tests.soundness`, and checks that the experiment can fail."""

import pytest

from gate.analysis.limits import SMALL_WEIGHT
from gate.domains import segments
from gate.findings.finding import Outcome
from tests.soundness import experiment as experiments
from tests.soundness import generator, idioms
from tests.soundness.experiment import Experiment, analyse
from tests.soundness.inputs import Input
from tests.soundness.programs import Definition, Program, laid_out
from tests.soundness.sanitizers import Sanitizers, Unavailable

SLICE = range(80)
OFF_BY_ONE_TEXT = """#include "libc.h"
int main(int argc, char **argv) {
    char out[8];
    if (argc < 4 || strlen(argv[1]) > sizeof out) return 0;
    strcpy(out, argv[1]);
    return 0;
}
"""
UNREPRODUCED = ("false witness", "preempted")
OFF_BY_ONE = Program(0, (("p0.c", OFF_BY_ONE_TEXT),))


def two_files(callee, caller):
    """The callee's statement is on line 3 of p1_util.c, and the caller's on line 3 of p1.c."""
    definitions = [
        Definition("_util", ["static char *f1_work(char *s) {", callee, "return s;", "}"]),
        Definition("", ["int main(int argc, char **argv) {", caller, "return 0;", "}"]),
    ]
    return Program(1, laid_out(1, definitions))


@pytest.fixture(scope="module")
def sanitizers(tmp_path_factory):
    try:
        return Sanitizers(tmp_path_factory.mktemp("sanitizers"))
    except Unavailable as error:
        pytest.skip(str(error))


def test_no_generated_program_faults_where_it_was_proved(sanitizers):
    experiment = Experiment(sanitizers)
    problems = [str(p) for p in experiment.run(SLICE) if p.kind not in UNREPRODUCED]
    assert not problems, "\n".join(problems)
    figures = experiment.figures
    assert figures["faulty"] >= 8 and figures["silent"] >= 16
    assert figures["reproduced"] >= 0.85 * figures["errors"] > 0


def test_the_slice_covers_every_subject_and_calls_across_files():
    programs = [generator.program(number) for number in SLICE]
    covered = {subject for program in programs for subject in program.subjects}
    assert covered == {subject.__name__ for subject in idioms.COMMON + idioms.SPECIAL}
    compared = [program for program in programs if generator.is_compared(program.number)]
    assert any(head.main == generator.base(head.number).main for head in compared)
    assert len("".join(generator.BALLAST)) > SMALL_WEIGHT
    assert any(generator.BALLAST[0] in text for head in compared for _, text in head.files[:-1])


def test_a_fault_has_its_kind_and_its_places(sanitizers):
    callee, caller = ("p1_util.c", 3), ("p1.c", 3)
    expected = {
        two_files("*s = 0;", 'f1_work("a");'): ("wild-addr-write", (callee, caller), ""),
        two_files("free(s);", "char *p; f1_work(p);"): (
            ("free-of-unset-pointer", (callee, caller), "")
        ),
        two_files("puts(s);", 'char *p; { char x[] = "a"; p = x; } f1_work(p);'): (
            ("stack-use-after-scope", (callee, caller), "")
        ),
        two_files('char x[] = "a"; s = x;', "puts(f1_work(0));"): (
            ("stack-use-after-return", (caller,), "f1_work")
        ),
        two_files("((void (*)(void))s)();", "f1_work(0);"): ("null-deref", (callee, caller), ""),
    }
    sanitizers.build(expected)
    runs = sanitizers.run([(program, Input(b"", b"", 0, b"")) for program in expected])
    assert {program: fault for program, _, fault in runs} == expected


def test_a_check_that_misses_a_fault_is_noticed(sanitizers, monkeypatch):
    base, head = (two_files(f"s[{at}] = 0;", "char x[4]; f1_work(x);") for at in (3, 4))
    outcome = analyse([head])
    assert not list(Experiment(sanitizers).judge([head], outcome, {1: base}))
    monkeypatch.setattr(experiments, "check_change", lambda bases, heads: Outcome())
    problems = Experiment(sanitizers).judge([head], outcome, {1: base})
    assert [problem.kind for problem in problems] == ["unsound check"]


def test_a_planted_fault_in_the_domains_is_noticed(sanitizers, monkeypatch):
    monkeypatch.setattr(segments, "without", lambda facts, known, *written: known)
    assert "unsound" in {problem.kind for problem in Experiment(sanitizers).run(range(3, 60, 4))}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, []),
        ({"rule": "null-dereference", "level": "note"}, ["unsound"]),
        ({"witness": "strlen(argv[1]) = 7"}, ["false witness"]),
    ],
)
def test_a_wrong_report_is_noticed(sanitizers, change, expected):
    outcome = analyse([OFF_BY_ONE])
    [finding] = outcome.findings
    outcome = outcome._replace(findings=(finding._replace(**change),))
    assert [p.kind for p in Experiment(sanitizers).judge([OFF_BY_ONE], outcome)] == expected
