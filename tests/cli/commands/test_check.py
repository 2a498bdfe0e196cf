"""`strgate check` as a user meets it. Ranges have their own tests, in tests/changes."""

import json
import sys

import pytest

from gate.reports.formats import FORMATS
from tests.support import FAULTY, SAFE, copier, execute, strgate

IGNORED = copier(comment="  /* strgate: ignore out-of-bounds-write -- NAME is ours */")
CALLEE = "#include <string.h>\nvoid put(char *out, const char *text) { strcpy(out, text); }\n"
CALLER = """void put(char *out, const char *text);
void label(void)
{
    char name[4];
    put(name, "four");
}
"""
UNREADABLE = "int odd(void) { return 1 +* / 2; }\n"


def test_a_new_fault_blocks_and_an_old_one_is_left_out(project):
    project.commit({"old.c": copier("old")})
    run = project.check({"a.c": FAULTY})
    assert run.status == 1 and run.out.startswith("a.c:11:5: error: ")
    assert "old.c" not in run.out and "1 new error. 1 changed function analysed" in run.out
    assert run.err.startswith("strgate: checking ")


def test_a_deleted_guard_blocks_and_its_line_is_linked(project):
    guard = "    if (strlen(text) >= sizeof buffer)\n        return;\n"
    project.commit({"a.c": FAULTY.replace("    strcpy", guard + "    strcpy")})
    [result] = project.check({"a.c": FAULTY}, "--format=sarif").results
    assert result["baselineState"] == "new" and "[change]" in result["message"]["text"]


def test_the_report_says_why_each_function_was_picked(project):
    project.commit({"put.c": CALLEE.replace("strcpy(out, text)", "*out = *text"), "a.c": CALLER})
    run = project.check({"put.c": CALLEE})
    assert run.status == 1 and run.out.startswith("a.c:5:5: error: ")
    assert "analysed put (put.c): changed" in run.out and "analysed label (a.c): call" in run.out
    assert "1 changed function and 1 caller analysed" in run.out


def test_a_header_s_macro_is_followed_into_its_users(project):
    source = '#include "size.h"\nchar table[SIZE];\nvoid mark(void) { table[7] = 1; }\n'
    project.commit({"a.c": source, "include/size.h": "#define SIZE 8\n"})
    run = project.check({"include/size.h": "#define SIZE 7\n"})
    assert run.status == 1 and run.out.startswith("a.c:3:") and "in include/size.h:" in run.out


@pytest.mark.parametrize("name", ["README.md", "Makefile"])
def test_a_change_with_no_c_loads_no_analysis(project, name):
    project.commit({"a.c": FAULTY})
    project.write({name: "no C"})
    run = execute(project.path, sys.executable, "-X", "importtime", "-m", "gate", "check")
    assert run.status == 0 and run.out.startswith("No new findings.")
    loaded = {line.split("|")[-1].strip() for line in run.err.splitlines()}
    heavy = {"git", "yaml", "rich", "z3", "pycparser", "sarif_om", "gate.engine", "gate.analysis"}
    assert "gate.changes.ranges" in loaded and not loaded & heavy


def test_a_subfolder_gives_the_same_report_and_nothing_is_touched(project):
    project.commit({"src/a.c": SAFE, "doc/notes.txt": ""})
    project.write({"src/a.c": FAULTY})
    index = (project.path / ".git/index").read_bytes()
    run = strgate(project.path / "doc", "check")
    assert run.out.startswith("src/a.c:11:5: ") and run.ids == project.strgate("check").ids
    assert (project.path / ".git/index").read_bytes() == index
    assert project.git("status", "--porcelain", "--ignored") == "M src/a.c"


def test_all_formats_come_from_one_run_and_honour_the_baseline(project, tmp_path):
    project.commit({"old.c": copier("old")})
    project.strgate("baseline", "create")
    project.commit()
    reports = [f"--report={name}:{tmp_path / name}" for name in FORMATS]
    run = project.check({"new.c": FAULTY}, "--complete", "--format=gitlab-codequality", *reports)
    assert run.status == 1 and len(json.loads(run.out)) == 1
    for name in FORMATS:
        text = (tmp_path / name).read_text()
        assert "new.c" in text and "old.c" not in text


def test_complete_reports_hold_old_findings_which_do_not_block(project):
    project.commit({"old.c": copier("old")})
    run = project.check({"a.c": SAFE}, "--complete", "--format=sarif")
    assert run.status == 0 and [r["baselineState"] for r in run.results] == ["unchanged"]
    run = project.check({"a.c": FAULTY}, "--complete", "--format=sarif")
    assert run.status == 1 and [r["baselineState"] for r in run.results] == ["new", "unchanged"]


@pytest.mark.parametrize(
    ("config", "options", "status", "shown"),
    [
        ("", ["--fail-on=never"], 0, 1),
        ("fail-on: never", [], 0, 1),
        ("fail-on: never", ["--fail-on=error"], 1, 1),
        ("rules: {out-of-bounds-write: warning}", [], 0, 1),
        ("rules: {out-of-bounds-write: warning}", ["--show=error"], 0, 0),
        ("rules: {out-of-bounds-write: warning}", ["--show=error", "--fail-on=warning"], 1, 1),
        ("rules: {out-of-bounds-write: note}", [], 0, 0),
        ("rules: {out-of-bounds-write: note}", ["--show=note"], 0, 1),
        ("rules: {out-of-bounds-write: off}", ["--fail-on=note"], 0, 0),
        ("exclude: [a.c]", [], 0, 0),
    ],
)
def test_what_is_shown_and_what_blocks(project, config, options, status, shown):
    project.commit({".strgate.yaml": config})
    run = project.check({"a.c": FAULTY}, *options)
    assert (run.status, len(run.ids)) == (status, shown)


def test_skipped_code_is_named_and_blocks_only_when_strict(project):
    project.commit()
    run = project.check({"a.c": UNREADABLE + SAFE})
    assert run.status == 0 and "skipped: odd was not analysed" in run.out
    assert project.strgate("check", "--base=HEAD^", "--strict").status == 1


def test_excluded_code_is_still_understood(project):
    project.commit({".strgate.yaml": "exclude: [vendor/**]", "vendor/put.c": CALLEE})
    run = project.check({"a.c": CALLER, "vendor/b.c": FAULTY + UNREADABLE}, "--strict")
    assert len(run.ids) == 1 and run.out.startswith("a.c:5:5: ") and " 0 skipped" in run.out


def test_a_fault_is_new_when_it_leaves_an_excluded_folder_but_not_when_it_only_moves(project):
    project.commit({".strgate.yaml": "exclude: [vendor/**]", "vendor/a.c": FAULTY})
    assert project.check({"vendor/a.c": None, "src/a.c": FAULTY}).status == 1
    assert project.check({"src/a.c": None, "lib/b.c": copier("renamed")}).status == 0
    run = project.check({"lib/b.c": None, "vendor/b.c": FAULTY})
    assert run.status == 0 and "vendor/b.c:1: adds this file where findings are excluded" in run.out


def test_an_added_ignore_passes_and_is_listed_and_its_removal_blocks(project):
    project.commit()
    run = project.check({"a.c": IGNORED})
    assert run.status == 0 and "a.c:11: ignores out-of-bounds-write: NAME is ours" in run.out
    assert project.check({"a.c": FAULTY}).status == 1


def test_removing_an_ignore_at_the_access_blocks_its_caller(project):
    comment = "// strgate: ignore out-of-bounds-write -- callers check\n"
    project.commit({"put.c": CALLEE.replace("void", comment + "void"), "a.c": CALLER})
    assert project.strgate("scan").status == 0
    assert project.check({"put.c": CALLEE}).status == 1


def test_a_config_change_is_listed_even_with_no_c(project):
    project.commit({".strgate.yaml": "defines: [A]"})
    run = project.check({".strgate.yaml": "\nexclude: [src]"})
    assert ".strgate.yaml:2: adds `exclude: src`" in run.out and "removes `defines: A`" in run.out


def test_a_committed_compilation_database_is_listed(project):
    project.commit()
    assert "compile_commands.json:1: edits" in project.check({"compile_commands.json": "[]"}).out


def test_a_contract_can_say_that_malloc_never_fails_and_is_listed(project):
    source = "#include <stdlib.h>\nchar *make(void) { char *p = malloc(4); *p = 0; return p; }\n"
    project.commit({".strgate.yaml": "contracts: [contracts/*.h]\nfail-on: warning"})
    assert "[null-dereference]" in project.check({"a.c": source}).out
    contract = """/*$
 * alloc: void *p = new Memory;
 * ensures: size(p) == n and return == p;
 */
void *malloc(size_t n);
"""
    run = project.check({"contracts/alloc.h": contract})
    assert run.status == 0 and "contracts/alloc.h:1: edits a contract file" in run.out
    assert project.strgate("scan").status == 0
    assert project.check({"contracts/alloc.h": None}).status == 1


def test_a_change_to_a_linked_config_is_listed(project):
    (project.path / ".strgate.yaml").symlink_to("ci/gate.yml")
    project.commit({"ci/gate.yml": ""})
    assert "adds `fail-on: never`" in project.check({"ci/gate.yml": "fail-on: never"}).out


def test_the_config_comes_from_the_head_and_not_from_the_disk(project):
    project.commit()
    project.commit({"a.c": FAULTY})
    project.write({".strgate.yaml": "fail-on: never"})
    assert project.strgate("check", "--base=HEAD^", "--head=HEAD").status == 1


def test_a_change_that_mends_the_config_can_pass(project):
    project.commit({".strgate.yaml": "exclude: ["})
    assert project.check({".strgate.yaml": "exclude: []", "a.c": SAFE}).status == 0


def test_a_file_name_stays_text(project):
    project.commit()
    run = project.check({"::error::é [b]\x1b[2J\n.c": FAULTY})
    assert run.status == 1 and "\x1b" not in run.out
    assert not any(line.lstrip().startswith("::") for line in run.out.splitlines())
