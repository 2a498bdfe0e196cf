import sys

from tests.support import execute

SOURCE = """static void put(char *b, int i) { b[i] = 0; }
void f(int i) { char b[8]; if (i >= 0 && i <= 8) put(b, i); }
"""


def test_an_obligation_prints_its_trace_its_condition_and_its_guard(project):
    project.write({"a.c": SOURCE})
    run = execute(project.path, sys.executable, "-m", "gate.cli.debug", "obligations", "a.c", "f")
    [line] = run.out.splitlines()
    assert line.startswith("f:") and " -> put:" in line
    assert line.endswith("out-of-bounds-write (above) unless 7 - i >= 0, after i >= 0, 8 - i >= 0")
