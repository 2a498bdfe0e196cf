"""Digit separators, and array lengths that start with a star."""

import pytest

from gate.frontend.text import blank_comments, replace_separators
from gate.program.outline import Outline, tokens
from gate.sources import Flags
from tests.frontend.sources import unit_of

NUMBERS = ["1'000", "1'0", "0xf'f", "0xa'b'c", "0b1'0", "0'7", "1'0.2'5", ".2'5e1'0", "0x1.a'bp1'0"]


@pytest.mark.parametrize("number", [*NUMBERS, "1'\\\n000"])
@pytest.mark.parametrize(("index", "status"), [(7, 0), (8, 1)])
def test_a_macro_after_a_separator_is_expanded(project, number, index, status):
    project.commit()
    source = f"#define AT {index}\nvoid f(double *d) {{ char a[8]; *d = {number}; a[AT] = 0; }}\n"
    run = project.check({"a.c": source}, "--strict")
    assert run.status == status, run.out
    assert ("out-of-bounds-write" in run.out) == bool(status)


@pytest.mark.parametrize("std", [None, "c89", "c11", "c23"])
def test_separators_in_headers_macros_tests_and_flags(std):
    header = {"b.h": "#define TWO 2\n#if 1'0 == TEN\n#define N (1'000 * TWO) /* it's */\n#endif"}
    flags = Flags(defines=("TEN=0b10'1 * TWO",), std=std)
    with unit_of('#include "b.h"\nchar a[N];', header, flags) as unit:
        assert unit.variable("a").size == 2000


def test_separators_in_a_header_outside_the_repository(tmp_path):
    (tmp_path / "sdk.h").write_text("#define TWO 2\n#define N (1'000 * TWO)\n")
    with unit_of("#include <sdk.h>\nchar a[N];", flags=Flags((str(tmp_path),))) as unit:
        assert unit.variable("a").size == 2000


@pytest.mark.parametrize(
    "text", ['"1\'000"', "/* 1'000 */", "// 1'000", "u8'a'", "case'ab':", "'1'", 'R"(\n1\'0)"']
)
def test_other_quotes_stay(text):
    assert replace_separators(f"{text}\n1'0") == f"{text}\n10"


@pytest.mark.parametrize("number", NUMBERS)
def test_a_comment_after_a_separator_is_one(number):
    assert blank_comments(f"{number}; /* it's */ x") == f"{number};            x"
    assert tokens(f"{number};/*'*/x")[-2:] == [";", "x"]


def test_a_function_after_separators_is_found(project):
    source = "int n[] = {1'0},m=2'0;\nvoid f(void) { char a[8]; a[7] = 0; }\n"
    assert [item.names for item in Outline(source).items] == [("n", "m"), ("f",)]
    project.commit({"a.c": source})
    assert project.check({"a.c": source.replace("a[7]", "a[8]")}).status == 1


def test_columns_are_those_of_the_text_as_written(project):
    line = "void f(void) { char a[1'000]; a[9'9] = 0; a[1'0'0'0] = 0; }"
    project.commit()
    [result] = project.check({"a.c": line}, "--format=sarif").results
    region = result["locations"][0]["physicalLocation"]["region"]
    assert line[region["startColumn"] - 1 : region["endColumn"] - 1] == "a[1'0'0'0]"


@pytest.mark.parametrize("length", ["*n", "*n + 1", "**p", "*n * 2"])
@pytest.mark.parametrize(("less", "status"), [(1, 0), (0, 1)])
def test_a_length_that_is_read_through_a_pointer(project, length, less, status):
    project.commit()
    source = (
        "void f(void) { int size = 8, *n = &size, **p = &n;\n"
        f"    char a[{length}]; a[{length} - {less}] = 0; }}\n"
    )
    run = project.check({"a.c": source}, "--strict")
    assert run.status == status, run.out
    assert ("out-of-bounds-write" in run.out) == bool(status)


@pytest.mark.parametrize(
    "array", ["a[*n]", "a[*n + 1]", "a[static *n]", "a[const *n]", "a[restrict static *n]"]
)
@pytest.mark.parametrize(("index", "status"), [(7, 0), (8, 1)])
def test_such_a_parameter(project, array, index, status):
    project.commit()
    source = (
        "void put(int *n, char [*]);\nvoid put(int *n, char [*n]);\n"
        f"void put(int *n, char {array}) {{ a[*n] = 0; }}\n"
        f"void f(void) {{ char b[8]; int n = {index}; put(&n, b); }}\n"
    )
    run = project.check({"a.c": source}, "--strict")
    assert run.status == status, run.out
    assert ("out-of-bounds-write" in run.out) == bool(status)
