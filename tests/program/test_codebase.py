"""The answers that the analysis gets, and the whole-program facts behind them."""

import pytest

from gate.changes.trees import FolderTree
from gate.engine.session import Session
from gate.engine.settings import Settings
from gate.errors import GateError
from gate.frontend.preprocessor.compiler import Compiler
from gate.program.linker import Key
from gate.program.usage import MAX_USERS_OF_A_CONSTANT
from tests.support import Repo

CONTRACT = "/*$ requires: n > 0; */\n"


@pytest.fixture
def load(tmp_path):
    def opened(files, **settings):
        Repo(tmp_path).write(files)
        session.settings = Settings(**settings)
        return session.head(FolderTree(tmp_path.resolve()).whole)

    with Session(Settings()) as session:
        yield opened


def test_a_static_hides_a_namesake_and_is_hidden_from_other_units(load):
    static, public = "static int f(void) { return 1; }", "int f(void) { return 2; }"
    code = load({"a.c": static, "b.c": public, "c.c": "int f(void);"})
    assert [code.function("f", unit, ()).path for unit in ("a.c", "c.c")] == ["a.c", "b.c"]


def test_of_several_definitions_the_nearest_is_taken_or_none(load):
    body = "int f(void) { return 1; }"
    code = load({"x/f.c": body, "y/f.c": body, "x/use.c": "", "z/use.c": ""})
    assert code.function("f", "x/use.c", ()).path == "x/f.c"
    assert (code.function("f", "z/use.c", ()), code.weight("f", "z/use.c", ())) == (None, None)


def test_a_weight_preprocesses_no_other_unit(load, monkeypatch):
    code = load({"a.c": "int f(void);", "b.c": "int f(void) { return 1; }"})
    code.units.contents("a.c", ())
    monkeypatch.delattr(Compiler, "preprocess")
    assert code.weight("f", "a.c", ()) == 5


def test_a_header_is_read_in_a_source_that_includes_it(load):
    header = "static int f(void) { return N; }"
    code = load({"a.h": header, "z.c": '#define N 1\n#include "a.h"', "lone.h": header})
    assert [code.linker.home(path) for path in ("a.h", "lone.h")] == ["z.c", "lone.h"]


def test_each_text_of_a_function_is_a_variant(load):
    text = (
        "int f(void) {\n#ifdef A\nreturn 1;\n#else\nreturn 2;\n#endif\n}\nint g(void) { return 3; }"
    )
    code = load({"a.c": text})
    assert [body.configuration for body in code.linker.variants(Key("a.c", "f"))] == [(), ("A",)]
    assert len(code.linker.variants(Key("a.c", "g"))) == 1


@pytest.mark.parametrize(
    ("user", "role"),
    [
        ("", "uncalled"),
        ("void g(void) { f(); }", "called"),
        ("void g(void) { /* f(); */ }", "uncalled"),
        ("void g(int f) { f++; }", "uncalled"),
        ("#if 0\nvoid g(void) { f(); }\n#endif", "uncalled"),
        ("#ifdef A\nvoid g(void) { f(); }\n#endif", "called"),
        ("#define F() f()\nvoid g(void) { F(); }", "called"),
        ("#define CALL(x) fu##x()\nvoid g(void) { CALL(n); }", "uncalled"),
        ("void g(void) { void (*p)(void) = f; p(); }", "called"),
        ("void keep(void (*)(void));\nvoid g(void) { f(); keep(f); }", "escapes"),
        ("void keep(void (*)(void));\nvoid g(void) { void (*p)(void) = f; keep(p); }", "escapes"),
        ("void (*hook)(void) = f;", "escapes"),
        ("static void (*const t[])(void) = {f};\nvoid g(int i) { t[i](); }", "called"),
        ("void g(int i) { static void (*const t[])(void) = {f}; t[i](); }", "called"),
        (
            "static void (*const t[])(void) = {f,f,f,f,f,f,f,f,f};\nvoid g(int i) { t[i](); }",
            "escapes",
        ),
        (
            "static void (*const t[])(void) = {f};\nconst void *g(void) { return t; }",
            "escapes",
        ),
    ],
)
def test_the_role_of_a_function(load, user, role):
    code = load({"a.c": "void f(void) { f(); }", "b.c": f"void f(void);\n{user}\n"})
    assert code.usage.role(Key("a.c", "f")) == role


def test_a_long_writable_table_is_unknown_and_its_entries_escape(load):
    code = load({"a.c": "void f(void) {}\nvoid (*table[])(void) = {" + "f, " * 8000 + "};"})
    assert code.variable("table", "a.c", ()) is None
    assert code.usage.role(Key("a.c", "f")) == "escapes"


def test_a_user_of_a_pasting_macro_counts_only_if_it_gives_the_missing_piece(load):
    text = "#define ON(x) on_##x()\nvoid on_open(void) {}\nvoid g(void) { ON(open); }\n"
    code = load({"a.c": text + "void h(void) { ON(close); }"})
    users = code.usage.of_function(Key("a.c", "on_open"), False)
    assert [user.item.names for user in users] == [("g",)]


def test_a_call_whose_name_is_pasted_is_found(load):
    text = "static void on_open(void) {}\n#define ON(x) on_##x()\nvoid g(void) { ON(open); }"
    assert load({"a.c": text}).usage.role(Key("a.c", "on_open")) == "called"


@pytest.mark.parametrize(
    ("user", "constant"),
    [
        ("int g(void) { return v; }", True),
        ("void g(void) { int v; v = 2; }", True),
        ("void g(void) { v++; }", False),
        ("#define SET(x) ((x) = 2)\nvoid g(void) { SET(v); }", False),
        ("#define BUMP v++\nvoid g(void) { BUMP; }", False),
        ("#ifdef A\nvoid g(void) { v = 2; }\n#endif", False),
        ("int *g(void) { return &v; }", False),
        ("int *p = &v;", False),
    ],
)
def test_a_global_is_constant_unless_some_code_can_write_it(load, user, constant):
    code = load({"a.c": "int v = 1;", "b.c": f"extern int v;\n{user}\n", "c.c": "extern int v;"})
    assert code.is_constant("v", "c.c", ()) is constant


@pytest.mark.parametrize("more", [0, 1])
def test_a_global_with_too_many_users_is_not_read_for_writers(load, more):
    users = (f"int g{n}(void) {{ return GET; }}\n" for n in range(MAX_USERS_OF_A_CONSTANT + more))
    code = load({"a.c": "int v = 1;\n#define GET v\n" + "".join(users)})
    assert code.is_constant("v", "a.c", ()) is not bool(more)


def test_const_volatile_static_and_undefined_variables(load):
    text = "const int c = 1; volatile int v; static int s = 1; extern int e; const int *p = &c;"
    code = load({"a.c": text, "b.c": "static int s; void g(void) { s = 2; }"})
    assert [code.is_constant(name, "a.c", ()) for name in "cvse"] == [True, False, True, False]


def test_a_contract_comes_from_the_user_then_the_program_then_libc(load):
    files = {
        "a.c": "",
        "api.h": CONTRACT + "int abs(int n);",
        "own.c": "int atoi(const char *s) { return 0; }",
        "compat.c": "#ifndef HAVE_IT\nunsigned long strlen(const char *s) { return 0; }\n#endif",
    }
    code = load(files, contracts=(("rules.h", CONTRACT + "int outside(int n);"),))
    found = [code.contract(name, "a.c", ()) for name in ("abs", "outside", "atoi", "strlen")]
    assert [contract and contract.source for contract in found] == ["user", "user", None, "libc"]


def test_the_contract_of_a_static_stays_in_its_file(load):
    code = load({"a.c": CONTRACT + "static int f(int n) { return n; }", "b.c": "int f(int);"})
    assert [bool(code.contract("f", unit, ())) for unit in ("a.c", "b.c")] == [True, False]


def test_a_faulty_contract_is_an_error_unless_its_file_is_excluded(load):
    files = {"a.c": "", "vendor.h": "/*$ requires: ) */\nint f(int n);"}
    with pytest.raises(GateError, match=r"vendor\.h:1"):
        load(files).contract("f", "a.c", ())
    assert load(files, exclude=lambda path: path == "vendor.h").contract("f", "a.c", ()) is None


def test_one_more_function_of_a_known_unit_preprocesses_nothing(tmp_path, monkeypatch):
    header = "#pragma pack(1)\nstruct s { char a; int b; };\n" + "int unused(void);\n" * 200
    source = (
        '#include "a.h"\n#include "gone.h"\nint f(void) { return sizeof(struct s) + "é"[0]; }\n'
    )
    Repo(tmp_path / "tree").write({"a.h": header, "a.c": source})

    def ask(question, cache_dir):
        with Session(Settings(cache_dir=cache_dir)) as session:
            return question(session.head(FolderTree((tmp_path / "tree").resolve()).whole))

    right = ask(lambda code: code.function("f", "a.c", ()), None)
    ask(lambda code: code.units.contents("a.c", ()), tmp_path / "cache")
    monkeypatch.delattr(Compiler, "preprocess")
    assert ask(lambda code: code.function("f", "a.c", ()), tmp_path / "cache") == right
