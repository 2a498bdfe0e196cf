"""Levels that differ by path."""

import pytest

from tests.support import FAULTY, copier

QUIET_TESTS = "  - paths: [tests/**]\n    rules: {out-of-bounds-write: off}\n"
LOUD_FUZZER = "  - paths: [fuzz.c]\n    rules: {out-of-bounds-write: error}\n"
FILES = {"a.c": FAULTY, "tests/unit.c": copier("unit"), "tests/fuzz.c": copier("fuzz")}


def levels(project, config):
    project.write(FILES | {".strgate.yaml": config})
    results = project.strgate("scan", "--format=sarif").results
    return {r["locations"][0]["logicalLocations"][0]["name"]: r["level"] for r in results}


def test_later_entries_win(project):
    assert levels(project, f"overrides:\n{QUIET_TESTS}{LOUD_FUZZER}").keys() == {"greet", "fuzz"}
    assert levels(project, f"overrides:\n{LOUD_FUZZER}{QUIET_TESTS}").keys() == {"greet"}


def test_an_override_wins_over_the_rules(project):
    config = f"rules: {{out-of-bounds-write: warning}}\noverrides:\n{LOUD_FUZZER}"
    assert levels(project, config) == {"greet": "warning", "unit": "warning", "fuzz": "error"}


def test_a_change_that_adds_or_reorders_them_says_so(project):
    project.commit({"a.c": FAULTY})
    run = project.check(FILES | {".strgate.yaml": f"overrides:\n{QUIET_TESTS}"})
    assert run.status == 0
    assert "adds `overrides: out-of-bounds-write: off in tests/**`" in run.out
    assert "in unit, which passes only by the setting `out-of-bounds-write: off`" in run.out
    project.commit({".strgate.yaml": f"overrides:\n{QUIET_TESTS}{LOUD_FUZZER}"})
    run = project.check({".strgate.yaml": f"overrides:\n{LOUD_FUZZER}{QUIET_TESTS}"})
    assert "reorders `overrides`" in run.out


def test_an_entry_under_a_rule_that_is_off_there_is_not_stale(project):
    project.write(FILES)
    project.strgate("baseline", "create")
    project.write({".strgate.yaml": f"overrides:\n{QUIET_TESTS}"})
    assert "removed 0, kept 3" in project.strgate("baseline", "prune").out


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("paths: [a]", "2: each item of `overrides` needs `rules`"),
        ("{paths: [], rules: {double-free: off}}", "2: each item of `overrides` needs `paths`"),
        ("{path: [a]}", "2: unknown key `path`; did you mean `paths`?"),
        ("{paths: a, rules: {double-free: off}}", "2: `paths` must be a list"),
        ("{paths: [../a], rules: {double-free: off}}", "2: `../a`: a pattern starts at"),
        ("tests", "2: each item of `overrides` must hold `key: value` pairs"),
    ],
)
def test_a_mistake_is_named(project, item, cause):
    project.write({"a.c": FAULTY, ".strgate.yaml": f"overrides:\n  - {item}\n"})
    run = project.strgate("scan")
    assert run.status == 2
    assert f".strgate.yaml:{cause}" in run.err
