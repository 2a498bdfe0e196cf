"""How far up from a changed function a check goes."""

import pytest

from tests.analysis.calls.padding import HEADERS, LONG
from tests.engine.changes import PUT, caller

SIZES = pytest.mark.parametrize("padding", ["", LONG], ids=["small", "long"])

# A helper, its two versions, and a use that only the second breaks.
HELPERS = {
    "keyword": (
        "int helper(const char *s)",
        'return !strcmp(s, "%s");',
        ("on", "a much longer word"),
        'char b[8]; const char *s = getenv("V"); if (s && helper(s)) strcpy(b, s);',
    ),
    "formatted": (
        "void helper(char *to, const char *a, const char *b)",
        'sprintf(to, "%%s", %s);',
        ("a", "b"),
        'char b[8]; helper(b, "short", "a much longer word");',
    ),
    "operator": (
        "unsigned helper(unsigned n)",
        "return n %s 7;",
        ("&", "|"),
        "char b[8]; b[helper(8)] = 0;",
    ),
    "product": (
        "int helper(int a, int b)",
        "return a * %s;",
        ("a", "b"),
        "char b[8]; b[helper(2, 4)] = 0;",
    ),
    "constant": ("int helper(void)", "return %s;", ("7", "8"), "char b[8]; b[helper()] = 0;"),
}


@SIZES
@pytest.mark.parametrize("kind", HELPERS)
def test_a_changed_helper_breaks_each_of_nine_callers_in_nine_files(change, kind, padding):
    head, body, versions, use = HELPERS[kind]
    before, after = (f"{HEADERS}{head} {{ {padding} {body % each} }}" for each in versions)
    users = {f"u{n}.c": f"{HEADERS}{head};\nvoid user{n}(void) {{ {use} }}" for n in range(9)}
    result = change({"helper.c": before, **users}, {"helper.c": after})
    assert sorted(result.blocking) == [f"user{n}" for n in range(9)]


@SIZES
def test_a_change_is_judged_many_files_up_and_among_many_callers(change, padding):
    put = HEADERS + PUT.replace("{", "{" + padding)
    files = {"f0.c": put.replace(" put(", " f0(")}
    for n in range(1, 6):
        body = f"void f{n}(int i) {{ {padding} f{n - 1}(i); }}"
        files[f"f{n}.c"] = f"{HEADERS}void f{n - 1}(int);\n{body}"
    files["top.c"] = HEADERS + "void f5(int);\nvoid top(void) { f5(getchar() & 7); }"
    files["many.c"] = "".join(caller(1, f"user{n}", "f0") for n in range(20))
    assert change(files, {"f0.c": files["f0.c"].replace("[8]", "[4]")}).blocking == ["top"]


COPY = """int put(char *to, size_t size, const char *s) {
    PADDING
    size_t n = strlen(s);
    if (n >= size) return -1;
    for (size_t i = 0; i <= n; i++) to[i] = s[i];
    return 0;
}"""
REWORDINGS = {
    "names": [(" n ", " length "), ("(n ", "(length "), (" n;", " length;"), ("to", "out")],
    "test": [("n >= size", "!(size > n)")],
    "else": [("-1;", "-1; else {"), ("return 0;", "return 0; }")],
    "temporary": [("return 0;", "int result = 0; return result;")],
    "loop": [
        ("for (size_t i = 0; i <= n; i++)", "size_t i = 0; while (i <= n) {"),
        ("s[i];", "s[i]; i += 1; }"),
    ],
    "pointers": [("to[i] = s[i]", "*(to + i) = *(s + i)")],
}


@SIZES
@pytest.mark.parametrize("kind", REWORDINGS)
def test_a_rewording_stops_at_the_function(change, kind, padding):
    reworded = COPY
    for old, new in REWORDINGS[kind]:
        reworded = reworded.replace(old, new)
    before, after = (HEADERS + text.replace("PADDING", padding) for text in (COPY, reworded))
    use = 'void user{}(void) {{ char b[8]; put(b, sizeof b, "text"); puts(b); }}\n'
    users = HEADERS + "int put(char *, size_t, const char *);\n"
    users += "".join(map(use.format, range(60)))
    assert change({"put.c": before, "users.c": users}, {"put.c": after}).analysed == {"put"}


def test_a_long_logger_s_change_reaches_only_the_callers_that_give_it_a_format(change):
    def logger(body):
        return f"{HEADERS}int note(const char *format, ...) {{ {LONG} {body} }}\n"

    declared = f"{HEADERS}int note(const char *format, ...);\n"
    users = {
        "plain.c": declared + 'void plain(void) { char b[8] = "x"; note("%s", b); }',
        "given.c": declared + 'void given(void) { char b[8] = "x"; note(b); }',
    }
    result = change({**users, "log.c": logger("return 0;")}, {"log.c": logger("return format[9];")})
    assert result.analysed == {"note", "given"}
    assert result.blocking == ["given"]


@SIZES
def test_an_edit_in_a_rare_configuration_reaches_only_its_own_unit(change, padding):
    text = HEADERS + "int last(void) {{ {}\n#ifdef RARE\nreturn {};\n#endif\nreturn 7; }}\n"
    use = "void {}(void) {{ char b[8]; b[last()] = 0; }}\n"
    near = f"#ifdef RARE\n{use.format('near')}#endif\n"
    far = {"far.c": "int last(void);\n" + use.format("far")}
    before, after = ({"a.c": text.format(padding, n) + near} for n in (6, 8))
    result = change(before | far, after)
    assert result.analysed == {"last", "near"}
    assert [finding.function for finding in result.new] == ["near"]


STATE = HEADERS + "struct s { int row, rows[40]; struct s *next; };\nint at(struct s *, int);\n"
AT = STATE + "int at(struct s *s, int i) { char line[%d]; %s line[i] = 1; return i; }"
BUSY = "s->row++; s->rows[0] = 1; s->rows[1] = 2;"


@SIZES
@pytest.mark.parametrize(
    ("call", "is_picked"),
    [
        ("at(s, s->row);", False),
        ("if (at(s->next, n + 1)) s->row = 0;", False),
        ("s->rows[at(s, n)] = 0;", True),
        ("at(s, getchar());", True),
        ("s->row = getchar(); at(s, s->row);", True),
        ('scanf("%d", &s->row); at(s, s->row);', True),
        ("read(0, s, sizeof *s); at(s, s->row);", True),
        ("struct s own = {0}; at(&own, n);", True),
        ("at(malloc(sizeof *s), n);", True),
    ],
)
def test_a_caller_that_only_passes_on_what_it_was_given_is_not_analysed(
    change, call, is_picked, padding
):
    user = STATE + f"void user(struct s *s, int n) {{ {BUSY} {call} }}"
    result = change({"at.c": AT % (512, padding), "user.c": user}, {"at.c": AT % (8, padding)})
    assert ("user" in result.analysed) == is_picked


@SIZES
def test_the_climb_passes_through_such_a_caller(change, padding):
    files = {
        "at.c": AT % (512, padding),
        "mid.c": STATE + f"void mid(struct s *s, int n) {{ {BUSY} {padding} at(s, n); }}",
        "top.c": STATE + "void mid(struct s *, int);\n"
        "void top(struct s *s) { mid(s, getchar() & 255); }",
    }
    result = change(files, {"at.c": AT % (8, padding)})
    assert result.analysed == {"at", "top"}
    assert result.blocking == ["top"]
