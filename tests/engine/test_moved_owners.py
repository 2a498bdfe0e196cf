"""An entry of an earlier release still excuses its fault when the finding has another owner."""

import pytest

from tests.analysis.calls.padding import HEADERS, LONG
from tests.support import strgate

ENTRY = """version: 1
findings:
  - path: a.c
    function: {}
    rule: out-of-bounds-write
    code: {}
    level: {}
    capacity: 8
    id: "0123456789ab"
    reason: Reviewed.
"""
SINK = f"void put(const char *s) {{ {LONG} char b[8]; strcpy(b, s); puts(b); }}\n"
MIDDLE = "void mid(const char *s) { put(s); }\n"
CALLER = 'void {}(void) {{ mid("far too long a text"); }}\n'
SOURCE = HEADERS + SINK + MIDDLE + CALLER.format("one") + CALLER.format("two")


def scanned(project, source, *entry):
    project.write({"a.c": source, "baselines/strgate.yaml": ENTRY.format(*entry)})
    return strgate(project.path, "scan")


@pytest.mark.parametrize("entry", [("put", "strcpy(b, s)", "warning"), ("mid", "put(s)", "error")])
def test_an_entry_below_stands_for_the_callers(project, entry):
    result = scanned(project, SOURCE, *entry)
    assert result.status == 0 and "no finding is left" not in result.err


def test_an_entry_above_stands_for_the_callee(project):
    source = "void put(void) { char b[8]; b[8] = 0; }\nvoid run(void) { put(); }\n"
    assert scanned(project, source, "run", "put()", "error").status == 0


def test_an_entry_for_other_code_excuses_nothing(project):
    assert scanned(project, SOURCE, "put", "strcat(b, s)", "warning").status == 1


def test_it_does_not_excuse_a_new_caller(project):
    entry = ENTRY.format("put", "strcpy(b, s)", "warning")
    project.commit({"a.c": SOURCE, "baselines/strgate.yaml": entry})
    project.commit({"a.c": SOURCE + CALLER.format("three")})
    result = strgate(project.path, "check", "--base=HEAD^", "--head=HEAD")
    assert result.status == 1 and "three" in result.out
