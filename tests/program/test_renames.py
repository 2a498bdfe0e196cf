"""A macro that only renames a library's function or variable keeps its contract."""

import pytest

from gate.program.outline import Outline
from gate.program.renames import rename_of

COMPAT = """#include "config.h"
#ifndef HAVE_GETOPT
#define getopt(ac, av, o) own_getopt(ac, av, o)
#define optarg own_optarg
#endif
int getopt(int argc, char *const *argv, const char *letters);
extern char *optarg;
"""
MAIN = """#include <string.h>
#include "compat.h"
int main(int argc, char **argv)
{
    char small[8];
    while (getopt(argc, argv, "n:") != -1)
        if (GUARD)
            strcpy(small, optarg);
    return 0;
}
"""
FAULTY, SAFE = MAIN.replace("GUARD", "argc"), MAIN.replace("GUARD", "strlen(optarg) < 8")

RENAME = "#define strcpy copy\n"
DECLARED = '#include "config.h"\nchar *copy(char *to, const char *from);\n'
CALLER = '#include "compat.h"\nvoid f(void) { char b[2]; copy(b, "long"); }\n'
BODY = "char *copy(char *to, const char *from) { *to = *from; return to; }\n"


def blocks(project, files=()):
    project.commit(files)
    run = project.strgate("scan")
    assert run.status in (0, 1), run.err
    return run.status == 1


@pytest.mark.parametrize(
    ("macro", "new"),
    [
        ("strcpy copy", "copy"),
        ("optarg (own) /* why */", "own"),
        ("strcpy(a, b) \\\n copy((a), (b))", "copy"),
        ("strlen(s) (length((s)))", "length"),
        ("getpid() pid()", "pid"),
        ("printf(f, ...) say(f, ##__VA_ARGS__)", "say"),
        ("printf(args...) say(args)", "say"),
        ("strcpy(a, b) copy(b, a)", None),
        ("strcpy(a, b) copy(a, b, 8)", None),
        ("strcpy(a, b) copy(a, b) + 1", None),
        ("strcpy(a, b) copy", None),
        ("strcpy table.copy", None),
        ("strcpy strcpy", None),
        ("strlen(s) s(s)", None),
        ("free(p) (p)", None),
        ("strcpy", None),
        ("not_a_library_name copy", None),
    ],
)
def test_what_counts_as_a_rename(macro, new):
    [item] = Outline(f"#define {macro}\n").directives
    found = rename_of(item)
    assert (found and found[1]) == new


def test_a_renamed_variable_is_still_input_and_keeps_its_new_name(project):
    assert not blocks(project, {"compat.h": COMPAT, "main.c": SAFE})
    run = project.check({"main.c": FAULTY})
    assert run.status == 1
    assert "strlen(own_optarg)" in run.out


def test_a_rename_that_is_switched_off_changes_nothing(project):
    assert blocks(project, {"config.h": "#define HAVE_GETOPT\n", "compat.h": COMPAT, "a.c": FAULTY})


def test_a_function_with_other_parameters_only_shares_the_name(project):
    source = (
        "#define getline read_line\nint getline(char *line, int cap);\n"
        "int f(void) { char b[2]; return getline(b, 2); }\n"
    )
    assert not blocks(project, {"a.c": source})


def test_an_allocator_with_a_body_is_read(project):
    source = (
        '#include "config.h"\n#define free release\nvoid release(void *p) { (void)p; }\n'
        "void f(void) { static char pool[8]; free(pool); }\n"
    )
    assert not blocks(project, {"a.c": source})


# What passes, and the change after which `copy` has the contract of `strcpy`.
CHANGES = {
    "the macro is added": ({"compat.h": DECLARED}, {"compat.h": RENAME + DECLARED}),
    "the body is removed": ({"config.h": "\n", "copy.c": BODY}, {"copy.c": None}),
    "a header goes missing": ({"config.h": "\n", "copy.c": BODY}, {"config.h": None}),
    "a missing header is included": (
        {"config.h": "\n", "copy.c": BODY},
        {"config.h": '#include "absent.h"\n'},
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_check_reports_what_two_scans_differ_by(project, change):
    before, after = CHANGES[change]
    assert not blocks(project, {"compat.h": RENAME + DECLARED, "a.c": CALLER} | before)
    assert project.check(after).status == 1
    assert blocks(project)
    assert not blocks(project, before)
