"""Each room of the analysis has a folder of programs, with findings marked `// LEVEL: RULE`.

Every other check is proved. In a file that says `// notes allowed`, notes do not count.
"""

import re
import shutil
from pathlib import Path

import pytest

from tests.analysis.marks import scan

PROGRAMS = sorted(p for p in Path(__file__).parent.glob("*/*.c") if p.parent.name != "strings")


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_reports_what_is_marked(program, tmp_path):
    text = program.read_text()
    marked = {
        (number, level, rule)
        for number, line in enumerate(text.splitlines(), 1)
        for level, rule in re.findall(r"// (error|warning|note): ([\w-]+)", line)
    }
    found = scan(Path(shutil.copy(program, tmp_path)))
    if "// notes allowed" in text:
        found = [finding for finding in found if finding.level != "note"]
    assert {(finding.line, finding.level, finding.rule) for finding in found} == marked
