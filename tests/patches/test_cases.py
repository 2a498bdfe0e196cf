"""Patches on the cases: how many get one, and that each compiles and proves its access."""

import re
import shutil

from tests.analysis.marks import scan
from tests.support import ROOT, execute, strgate

GROUPS = ("copy", "terminator", "loops")


def test_half_of_the_faults_of_copies_terminators_and_loops_get_a_patch(tmp_path):
    cases = [
        path for group in GROUPS for path in sorted((ROOT / "tests/cases" / group).glob("*.c"))
    ]
    mended = 0
    for case in cases:
        (folder := tmp_path / case.stem).mkdir()
        shutil.copy(case, folder)
        patch = strgate(folder, "fix", "-DBUG=1", "--no-cache", "--jobs=1").out
        if not patch:
            continue
        assert execute(folder, "git", "apply", input=patch).status == 0
        assert execute(folder, "cc", "-fsyntax-only", "-DBUG=1", case.name).status == 0
        lines = (folder / case.name).read_text().splitlines()
        marked = {(case.name, n) for n, line in enumerate(lines, 1) if re.search("// BUG", line)}
        assert [f for f in scan(folder / case.name, "-DBUG=1") if f.cited & marked] == [], case
        mended += 1
    assert 2 * mended >= len(cases)
