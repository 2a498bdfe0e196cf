"""What the analysis knows of the contents of strings.

The examples are in `strings`, a C function each. `ALWAYS(c)` must be proved, `SOMETIMES(c)` must
not be ruled out, and `// LEVEL: RULE` marks a finding. Every other check must be proved.
"""

import re
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.analysis.marks import scan
from tests.support import strgate

FOLDER = Path(__file__).parent / "strings"
FUNCTION = re.compile(r"^void (\w+)\(void\)\n\{\n(?s:.*?)^\}", re.M)
BY_HAND = ("strlen", "strcpy", "strcat", "strchr", "strcmp")


class Example(NamedTuple):
    file: str
    lines: dict[int, str]


def examples(file):
    text = (FOLDER / file).read_text()
    for match in FUNCTION.finditer(text):
        lines = enumerate(match[0].splitlines(), text.count("\n", 0, match.start()) + 1)
        yield pytest.param(Example(file, dict(lines)), id=match[1])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return shutil.copytree(FOLDER, tmp_path_factory.mktemp("copy") / "strings")


@pytest.fixture(scope="module")
def findings(folder):
    scans = {}

    def of(example, *options):
        key = (example.file, *options)
        if key not in scans:
            scans[key] = scan(folder / example.file, *options)
        return [finding for finding in scans[key] if finding.line in example.lines]

    return of


def mismatches(example, found):
    for number, line in example.lines.items():
        here = {(finding.level, finding.rule) for finding in found if finding.line == number}
        if "SOMETIMES(" in line:
            right = {rule for _, rule in here} == {"out-of-bounds-write"}
        else:
            right = here == set(re.findall(r"// (error|warning|note): ([\w-]+)", line))
        if not right:
            yield f"{example.file}:{number}: {line.strip()} gave {sorted(here)}"


@pytest.mark.parametrize("example", [*examples("papers.c"), *examples("pitfalls.c")])
def test_example(example, findings):
    assert list(mismatches(example, findings(example))) == []


@pytest.mark.parametrize("example", list(examples("five_functions.c")))
def test_by_hand_agrees_with_the_built_in_functions(example, findings):
    by_hand = [f"-D{name.upper()}=own_{name}" for name in BY_HAND]
    assert list(mismatches(example, findings(example, *by_hand))) == []


@pytest.mark.parametrize(
    "example", [pytest.param(*each.values, id=each.id) for each in examples("five_functions.c")]
)
def test_the_built_in_functions(example, findings):
    built_in = [f"-D{name.upper()}={name}" for name in BY_HAND]
    assert list(mismatches(example, findings(example, *built_in))) == []


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ('strcpy(out, "bee");', ['out[0, 3) is "bee"', "out[3, 4) is NUL"]),
        ("memset(out, 'a', 4); out[4] = 0;", ["out[0, 4) is [a]", "out[4, 5) is NUL"]),
        ("strcpy(out, in);", ["out[0, strlen(in)) is not NUL"]),
        ('strcpy(out, "id="); strcat(out, in);', ['out[0, 3) is "id="', "strlen(in) + 3"]),
        ('sprintf(out, "%u", (unsigned)rand());', ["is [0-9], from input"]),
        ("out[0] = rand() ? 'x' : 'y'; out[1] = 0;", ["out[1, 2) is NUL"]),
    ],
)
def test_explain_shows_contents(project, body, shown):
    headers = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "string"))
    project.write({"a.c": f"{headers}void fill(char *out, const char *in) {{ {body} }}\n"})
    run = strgate(project.path, "explain", "fill")
    assert [text for text in shown if text not in run.out] == [], run.out


def test_the_values_of_a_callers_string_fit_its_capacity(project):
    body = "if (strlen(to) + strlen(more) <= cap) strcat(to, more);"
    source = f"#include <string.h>\nvoid add(char *to, size_t cap, const char *more) {{ {body} }}\n"
    project.write({"a.c": source})
    assert "cap = 16, strlen(more) = 16, strlen(to) = 0" in strgate(project.path, "scan").out
