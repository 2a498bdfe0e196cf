"""What a change brings, on real repositories."""

import pytest

from gate.engine import schedule
from gate.engine.layouts import FEW_FUNCTIONS
from gate.frontend.preprocessor.compiler import Compiler
from tests.analysis.calls.padding import HEADERS, LONG
from tests.engine.changes import PUT, Change, caller
from tests.support import FAULTY, SAFE, copier


@pytest.mark.parametrize(
    "after",
    [
        {"a.c": FAULTY.replace("puts(buffer);", "puts(buffer); puts(text);")},
        {"a.c": "/* a new first line */\n" + FAULTY.replace("(buffer, text)", "( buffer,\ntext )")},
        {"a.c": None, "src/moved.c": FAULTY},
        {"a.c": copier("renamed")},
        {"a.c": copier("static_part") + "void greet(void) { static_part(); }\n"},
    ],
    ids=["edited", "reformatted", "moved", "renamed", "extracted"],
)
def test_an_old_fault_passes(change, after):
    assert not change({"a.c": FAULTY}, after).new


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (SAFE, FAULTY),
        (FAULTY, FAULTY + copier("again")),
        (FAULTY, copier(size=4)),
        (FAULTY, FAULTY + "void f(void) { char b[1]; b[1] = 0; }"),
    ],
    ids=["deleted guard", "second copy", "smaller buffer", "another fault"],
)
def test_a_new_fault_blocks(change, before, after):
    assert len(change({"a.c": before}, {"a.c": after}).blocking) == 1


def test_a_function_whose_braces_macros_write_is_checked(change):
    header = "#define BEGIN(name) void name(int on) {\n#define END }\n"
    source = '#include "a.h"\nstatic int at;\nBEGIN(f)\nchar b[8];\nif (on)\nat = {};\nb[at] = 0;\n'
    source += "if (on)\nreturn;\nEND\n"
    result = change({"a.h": header, "a.c": source.format(7)}, {"a.c": source.format(7 + 1)})
    assert (result.analysed, result.outcome.skipped) == ({"f"}, ())
    assert [finding.access_code for finding in result.new] == ["b[at]"]


def test_a_new_unsafe_caller_of_an_old_sink_owns_the_finding(change):
    result = change({"put.c": PUT, "a.c": caller(1)}, {"b.c": caller(8, "other")})
    [finding] = result.new
    assert (finding.function, finding.code, finding.access_code) == ("other", "put(8)", "b[i]")
    assert {"call", "access"} <= {step.role for step in finding.steps}


def test_a_changed_callee_is_judged_at_its_callers_callers(change):
    files = {"put.c": PUT, "mid.c": "void put(int);\nvoid mid(int i) { put(i); }\n"}
    files |= {"top.c": caller(6, "top", "mid"), "other.c": "int other(void) { return 0; }"}
    result = change(files, {"put.c": PUT.replace("[8]", "[4]")})
    assert (result.blocking, result.analysed) == (["top"], {"put", "mid", "top"})


@pytest.mark.parametrize(
    ("header", "declaration"),
    [
        ("#define N {}\n#define SIZE (N)", "char b[SIZE];"),
        ("enum {{ N = {} }};\ntypedef char name[N];", "name b;"),
        ("struct r {{ char t[{}]; }};\ntypedef struct r row;", "char b[sizeof(row)];"),
        ("#define N {}\n#if N > 6\n#define SIZE 8\n#else\n#define SIZE 2\n#endif", "char b[SIZE];"),
        ("#define SIZE_OF_b {}\n#define ARRAY(x) char x[SIZE_OF_##x]", "ARRAY(b);"),
        ("static inline int size(void) {{ return {}; }}", "char b[size()];"),
    ],
)
def test_a_header_change_reaches_only_the_functions_that_it_alters(change, header, declaration):
    source = f'#include "a.h"\nvoid f(void) {{ {declaration} b[5] = 0; }}\nvoid g(void) {{ }}\n'
    result = change({"a.h": header.format(8), "a.c": source}, {"a.h": header.format(4)})
    assert (result.blocking, result.analysed - {"size"}) == (["f"], {"f"})


def test_a_new_member_reaches_the_code_that_measures_or_casts_the_struct(change):
    header = "struct r {{ {} char id; }};"
    source = '#include "a.h"\nvoid f(void) { char b[8]; ((struct r *)b)->id = 0; }\n'
    source += "".join(
        f"int get{n}(struct r *p) {{ return p->id; }}\n" for n in range(FEW_FUNCTIONS)
    )
    files = {"a.h": header.format(""), "a.c": source}
    result = change(files, {"a.h": header.format("char name[8];")})
    assert (result.blocking, result.analysed) == (["f"], {"f"})


def test_a_changed_initialiser_reaches_its_readers(change):
    reader = "extern int at;\nvoid f(void) { char b[8]; b[at] = 0; }"
    assert change({"v.c": "int at = 1;", "a.c": reader}, {"v.c": "int at = 8;"}).blocking == ["f"]


def test_a_variable_that_loses_its_last_writer_is_constant(change):
    reader = "int at = 8;\nvoid f(void) { char b[8]; b[at] = 0; }"
    writer = "extern int at;\nvoid reset(void) { at = 0; }"
    assert change({"a.c": reader, "b.c": writer}, {"b.c": None}).blocking == ["f"]


def test_a_writer_that_widens_a_range_reaches_the_readers(change):
    source = "static char b[8]; static int at;\nvoid step(void) {{ if (at < {}) at++; }}\n"
    source += "void mark(void) {{ b[at] = 1; }}\n"
    result = change({"a.c": source.format(7)}, {"a.c": source.format(8)})
    assert [(f.function, f.level) for f in result.outcome.findings] == [("mark", "warning")]


def test_a_changed_contract_reaches_the_callers(change):
    header = "/*$ requires: n < {}; */\nvoid put(int n);\n"
    result = change({"a.h": header.format(9), "a.c": caller(5)}, {"a.h": header.format(3)})
    assert result.blocking == ["run"]


def test_code_under_an_inactive_conditional_counts(change):
    text = "void f(void) {{\nchar b[8];\n#ifdef RARE\nb[{}] = 0;\n#endif\n}}\n"
    assert change({"a.c": text.format(7)}, {"a.c": text.format(8)}).blocking == ["f"]


@pytest.mark.parametrize(("test", "level"), [("#ifndef ON", "error"), ("#if ON > 1", "warning")])
def test_code_that_the_file_rules_out_is_forced(change, test, level):
    source = "#define ON 1\nvoid f(void) {{ char b[8];\n" + test + "\nb[{}] = 0;\n#endif\n}}\n"
    result = change({"a.c": source.format(7)}, {"a.c": source.format(8)})
    assert ([f.level for f in result.outcome.findings], result.outcome.skipped) == ([level], ())


def test_a_fragment_included_in_a_body_belongs_to_that_function(change):
    host = 'void f(void) {\nchar b[8];\n#include "steps.inc"\n}\n'
    result = change({"a.c": host, "steps.inc": "b[1] = 0;\n"}, {"steps.inc": "b[8] = 0;\n"})
    assert result.blocking == ["f"]


def test_losing_the_last_caller_is_shown_and_does_not_block(change):
    sink = "#include <string.h>\nvoid put(const char *s) { char b[8]; strcpy(b, s); }\n"
    user = 'void put(const char *);\nvoid run(void) { put("a"); }'
    [finding] = change({"a.c": sink, "b.c": user}, {"b.c": None}).new
    assert (finding.function, finding.entry_only, finding.orphaned) == ("put", True, True)


def test_a_comment_preprocesses_nothing(change, monkeypatch):
    monkeypatch.delattr(Compiler, "preprocess")
    assert not change({"a.c": FAULTY}, {"a.c": FAULTY + "/* why */\n"}).analysed


@pytest.mark.parametrize(
    "header",
    [
        "#define COLD __attribute__((cold))\nvoid note({}) COLD;\nvoid greet(const char *) COLD;",
        "#define SAY(x) no##x\n#define puts SAY(ise)\nvoid note({}); // te",
        "void note({});\n#pragma weak note",
        '#pragma message "{}"',
    ],
    ids=["attribute", "paste", "pragma on it", "pragma"],
)
def test_a_prototype_that_nothing_uses_preprocesses_nothing(change, monkeypatch, header):
    monkeypatch.delattr(Compiler, "preprocess")
    user = '#include "a.h"\n' + FAULTY.replace("void greet", "void COLD greet")
    before, after = ({"a.h": header.format(kind) + "\n"} for kind in ("int", "long"))
    assert not change({"a.c": user} | before, after).analysed


def test_a_pasted_name_in_a_conditional_is_followed(change):
    user = '#include "a.h"\nvoid f(void) {\nchar b[8];\n#if IS(WIDE)\nb[8] = 0;\n#endif\n}\n'
    before, after = ({"a.h": f"#define IS(x) HAS_##x\n#define HAS_WIDE {n}\n"} for n in (0, 1))
    assert change({"a.c": user} | before, after).analysed == {"f"}


def test_a_warm_check_preprocesses_nothing(change, project, tmp_path, monkeypatch):
    cold = change({"a.c": SAFE}, {"a.c": FAULTY}, cache_dir=tmp_path / "cache")
    monkeypatch.delattr(Compiler, "preprocess")
    clone = project.clone("elsewhere")
    assert Change(clone, cache_dir=tmp_path / "cache").outcome == cold.outcome


def test_a_file_that_can_no_longer_be_read_is_named(change):
    result = change({"a.c": SAFE}, {"a.c": "#if 1\n" + SAFE})
    assert [(skip.path, skip.function) for skip in result.outcome.skipped] == [("a.c", "")]


def test_only_c_files_are_read(project):
    project.commit({"a.c": SAFE, "big.bin": "1"})
    project.commit({"a.c": FAULTY, "big.bin": "2"})
    for revision in ("HEAD", "HEAD^"):
        blob = project.git("rev-parse", f"{revision}:big.bin")
        (project.path / ".git/objects" / blob[:2] / blob[2:]).unlink()
    assert Change(project).blocking == ["greet"]


def test_workers_pick_the_same_callers_for_the_same_reasons(project, monkeypatch):
    monkeypatch.setattr(schedule, "POOL_FROM_WEIGHT", 0)
    link = HEADERS + "void f{1}(int);\nvoid f{0}(int i) {{ {2} f{1}(i); }}\n"
    files = {f"f{n}.c": link.format(n, n // 2, LONG) for n in range(1, 8)}
    files |= {f"top{n}.c": HEADERS + caller("getchar() & 7", f"top{n}", f"f{n}") for n in (4, 7)}
    project.commit({**files, "f0.c": PUT.replace("put", "f0")})
    project.commit({"f0.c": PUT.replace("put", "f0").replace("[8]", "[4]")})
    alone, shared = Change(project, jobs=1), Change(project, jobs=3)
    assert shared.outcome == alone.outcome
    assert sorted(shared.blocking) == ["top4", "top7"]


def test_the_configurations_of_a_long_function_give_the_same_on_two_cores(project, monkeypatch):
    monkeypatch.setattr(schedule, "POOL_FROM_WEIGHT", 0)
    text = "void f(void) {{\nchar b[8];\n#ifdef RARE\nb[{}] = 0;\n#endif\nb[9] = 0;\n}}\n"
    project.commit({"a.c": text.format(7)})
    project.commit({"a.c": text.format(8)})
    alone, shared = Change(project, jobs=1), Change(project, jobs=2)
    assert (shared.outcome, shared.new) == (alone.outcome, alone.new)
    assert shared.blocking == ["f"]
