"""Each error and warning says in SARIF which principle it rests on."""

import pytest

HEAD = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
EXAMPLES = {
    "always": "void f(void) { char b[8]; b[8] = 0; }",
    "input": "void f(void) { char b[8]; b[getchar() & 15] = 0; }",
    "own-bound": "void f(unsigned i) { char b[8]; if (i <= 8) b[i] = 0; }",
    "any-length": "void f(const char *s) { char b[8]; strcpy(b, s); }",
    "plausible": "char *name(void);\nvoid f(void) { char b[8]; strcpy(b, name()); }",
}


@pytest.mark.parametrize("principle", EXAMPLES)
def test_a_finding_names_its_evidence(project, principle):
    project.commit({"a.c": HEAD + EXAMPLES[principle]})
    [result] = project.strgate("scan", "--format", "sarif").results
    assert result["properties"]["evidence"] == principle
    assert result["level"] == ("warning" if principle == "plausible" else "error")
