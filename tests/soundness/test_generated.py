"""A quick slice of `python -m tests.soundness`, and checks that the experiment can fail."""

import pytest

from gate.domains import segments
from tests.soundness.experiment import Experiment, analyse
from tests.soundness.generator import Program
from tests.soundness.sanitizers import Sanitizers, Unavailable

OFF_BY_ONE = Program(
    0,
    """#include "libc.h"
int main(int argc, char **argv) {
    char out[8];
    if (argc < 4 || strlen(argv[1]) > sizeof out) return 0;
    strcpy(out, argv[1]);
    return 0;
}
""",
)


@pytest.fixture(scope="module")
def sanitizers(tmp_path_factory):
    try:
        return Sanitizers(tmp_path_factory.mktemp("sanitizers"))
    except Unavailable as error:
        pytest.skip(str(error))


def test_no_generated_program_faults_where_it_was_proved(sanitizers):
    experiment = Experiment(sanitizers)
    problems = [str(p) for p in experiment.run(range(80)) if p.kind != "false witness"]
    assert not problems, "\n".join(problems)
    figures = experiment.figures
    assert figures["faulty"] >= 8 and figures["silent"] >= 16
    assert figures["reproduced"] >= 0.85 * figures["errors"] > 0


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
