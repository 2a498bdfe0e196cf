"""A loop that takes too long to settle is hurried, and still covers every run."""

import pytest

from gate.analysis import limits
from tests.support import strgate

PROGRAM = """#include <stdio.h>
void drain(FILE *in) {
    char line[16];
    char small[4];
    while (fgets(line, sizeof line, in)) {
        small[4] = 0;
    }
}
void fill(FILE *in) {
    char copy[8] = "";
    int used = 0, c;
    while ((c = getc(in)) > 0) {
        for (int i = 0; i < c; i++)
            copy[used++] = c;
        puts(copy);
    }
}
"""


@pytest.mark.parametrize("limit", ["LOOP_STEPS", "PATIENT_PASSES"])
def test_it_is_named_and_neither_skipped_nor_called_safe(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, -1)
    (tmp_path / "a.c").write_text(PROGRAM)
    run = strgate(tmp_path, "scan", "a.c", "--show=note", "--no-cache", "--jobs=1")
    assert "a.c:5: this loop of drain is too long to find an invariant for" in run.err
    assert "a.c:12: this loop of fill" in run.err
    assert "a.c:13:" not in run.err
    assert "0 skipped" in run.out
    assert "a.c:6:9: error:" in run.out
    assert "a.c:14:13:" in run.out
    assert "a.c:15:9: note: puts may read past the end of `copy`" in run.out
