import pytest

from gate.findings.rules import rule, rule_ids
from tests.support import ROOT, execute, snippet, strgate

LENGTH = "int length(const char *s) { int n = 0; while (s[n]) n++; return n; }\n"


@pytest.mark.parametrize("rule_id", rule_ids())
def test_each_rule_s_page_shows_a_fault_that_blocks_and_a_fix_that_is_quiet(project, rule_id):
    page, printed = rule(rule_id), project.strgate("explain", rule_id).out
    assert page.faulty in printed and page.fixed in printed
    project.write({"faulty.c": page.faulty, "fixed.c": page.fixed})
    results = project.strgate("scan", "faulty.c", "--format=sarif").results
    assert [(result["ruleId"], result["level"]) for result in results] == [(rule_id, "error")]
    run = project.strgate("scan", "fixed.c", "--strict", "--fail-on=warning")
    assert run.status == 0, run.out


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("length", "a.c:1: length, as inferred"),
        ("strcpy", "requires"),
        ("set_volume", "requires: percent in [0, 100]"),
    ],
)
def test_a_function_s_contract(project, name, expected):
    project.write({"a.c": LENGTH, "b.c": rule("contract-violation").fixed})
    run = project.strgate("explain", name)
    assert run.status == 0 and expected in run.out


@pytest.mark.parametrize(
    ("name", "cure"), [("double-fre", "did you mean `double-free`"), ("absent", "is not a rule")]
)
def test_an_unknown_name(project, name, cure):
    run = project.strgate("explain", name)
    assert run.status == 2 and cure in run.err


def test_the_dumps_that_contributing_shows():
    for command in snippet("CONTRIBUTING.md", "gate.cli.debug").splitlines():
        run = execute(
            ROOT, "sh", "-c", command.replace(".venv/bin/", "").replace(" #", " --no-cache #")
        )
        assert run.status == 0 and "out" in run.out, run.err


def test_the_examples_pass_only_with_their_baseline():
    assert strgate(ROOT, "scan", "examples", "--strict", "--no-cache").status == 0
    assert len(strgate(ROOT, "scan", "examples", "--no-baseline", "--no-cache").ids) == 1
