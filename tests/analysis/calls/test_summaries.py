"""Calls to functions that are too long, or too deep, to be run in their callers."""

import pytest

from gate.analysis import limits
from tests.analysis.calls.padding import HEADERS, LONG
from tests.analysis.marks import scan
from tests.support import Repo, strgate


@pytest.fixture
def found(tmp_path):
    def write_and_scan(**files):
        texts = {f"{name}.c": HEADERS + text.replace("LONG", LONG) for name, text in files.items()}
        Repo(tmp_path / "program").write(texts)
        return scan(tmp_path / "program")

    return write_and_scan


def shown(findings):
    return sorted((f.level, f.rule) for f in findings if f.level != "note")


OVERFLOW = [("error", "out-of-bounds-write")]


def chain(count, padding, guard):
    text = f"void f0(const char *s) {{ {padding} char b[16]; strcpy(b, s); puts(b); }}\n"
    for n in range(1, count):
        text += f"void f{n}(const char *s) {{ {padding} f{n - 1}(s); }}\n"
    call = f"if (argc > 1 && strlen(argv[1]) {guard}) f{count - 1}(argv[1]);"
    return text + f"int main(int argc, char **argv) {{ {call} return 0; }}\n"


@pytest.mark.parametrize(("count", "padding"), [(20, ""), (3, "LONG")], ids=["deep", "long"])
def test_input_is_followed_down_a_chain_to_its_copy(found, count, padding):
    assert shown(found(a=chain(count, padding, "<= 16"))) == OVERFLOW
    assert found(a=chain(count, padding, "< 16")) == []


def lookup(kind, missing):
    tests = {
        "text": [f'if (!strcmp(s, "key{n}")) return {n};' for n in range(200)],
        "number": [f"if (n == {3 * n}) return {n};" for n in range(200)],
        "merged": [f'if (!strcmp(s, "key{n}")) at = {n};' for n in range(200)],
    }[kind]
    return f"int find(const char *s, int n) {{ int at = {missing}; {' '.join(tests)} return at; }}"


INDEX = """int find(const char *s, int n);
int counts[200];
int main(int argc, char **argv) {{ if (argc > 1) counts[find({})] = 1; return 0; }}
"""


@pytest.mark.parametrize("kind", ["text", "number"])
def test_a_long_lookup_that_returns_minus_one_breaks_its_caller_s_index(found, kind):
    user = INDEX.format("argv[1], atoi(argv[1])")
    assert shown(found(a=lookup(kind, -1), b=user)) == OVERFLOW
    assert found(a=lookup(kind, 0), b=user) == []


def test_a_result_that_is_merged_from_many_constants_keeps_its_range(found):
    user = INDEX.format("argv[1], atoi(argv[1])")
    assert [f.rule for f in found(a=lookup("merged", -1), b=user)] == ["out-of-bounds-write"]
    assert found(a=lookup("merged", 0), b=user) == []


@pytest.mark.parametrize("kind", ["text", "number", "merged"])
def test_a_guard_that_is_only_approximated_never_convicts(found, kind):
    assert shown(found(a=lookup(kind, -1), b=INDEX.format('"key7", 21'))) == []


@pytest.mark.parametrize(
    ("callee", "faulty", "fixed"),
    [
        ("char b[8]; if (n >= 0) b[n] = 0;", "0, 0, 8", "0, 0, 7"),
        ("for (int i = 0; i < n; i++) to[i] = 0;", "small, 0, 9", "small, 0, 8"),
        ("strcpy(to, s);", 'small, "12345678", 0', 'small, "1234567", 0'),
        ("while (*s) *to++ = *s++; *to = 0;", 'small, "12345678", 0', 'small, "1234567", 0'),
        ("if (n) memset(to, 0, 16);", "small, 0, 1", "small, 0, 0"),
        ("char b[4]; if (n > 2) b[4] = *s;", None, '0, "a", 2'),
        ("to[0] = 0; strncat(to, s, n);", 'small, "123456789", 8', 'small, "123456789", 7'),
    ],
)
def test_a_need_is_proved_or_reported_in_the_caller(found, callee, faulty, fixed):
    put = f"void put(char *to, const char *s, int n) {{ LONG {callee} }}\n"
    use = "void put(char *, const char *, int);\nvoid use(void) {{ char small[8]; put({}); }}\n"
    if faulty:
        assert shown(found(a=put, b=use.format(faulty))) == OVERFLOW
    assert [f for f in found(a=put, b=use.format(fixed)) if f.cited & {("b.c", 6)}] == []


@pytest.mark.parametrize(
    "guard",
    [
        "if (!acceptable(s)) return;",
        'if (strlen(s) >= sizeof b) give_up("too long");',
        "if (strict) { if (strlen(s) >= sizeof b) return; }",
    ],
)
def test_a_callee_s_own_test_protects_its_callers(found, guard):
    put = "int acceptable(const char *); void give_up(const char *);\n"
    put += f"void put(const char *s, int strict) {{ char b[8]; {guard} LONG strcpy(b, s); }}\n"
    main = "int main(int argc, char **argv) { if (argc > 1) put(argv[1], 1); return 0; }"
    assert shown(found(a=put + main)) == []


@pytest.mark.parametrize(
    ("sink", "rule"),
    [
        ("printf(s);", "format-string"),
        ('char c[64]; snprintf(c, sizeof c, "ls %s", s); system(c);', "command-injection"),
    ],
)
def test_input_that_reaches_a_format_or_a_shell(found, sink, rule):
    run = f"void run(const char *s) {{ LONG {sink} }}\n"
    main = "int main(int argc, char **argv) {{ if (argc > 1) run({}); return 0; }}"
    assert shown(found(a=run + main.format("argv[1]"))) == [("error", rule)]
    assert shown(found(a=run + main.format('"fixed"'))) == []


def test_a_long_allocator_gives_its_block_a_size(found):
    make = "char *make(size_t n) { LONG char *p = malloc(n); if (!p) exit(1); return p; }\n"
    use = "char *use(void) {{ char *p = make(8); p[{}] = 0; return p; }}"
    assert shown(found(a=make + use.format(8))) == OVERFLOW
    assert found(a=make + use.format(7)) == []


def test_a_long_callee_leaves_the_string_that_it_wrote(found):
    name = 'void name(char *to) { LONG strcpy(to, "12345678"); }\n'
    use = "void use(void) {{ char a[16], b[{}]; name(a); strcpy(b, a); puts(b); }}"
    assert shown(found(a=name + use.format(8))) == OVERFLOW
    assert found(a=name + use.format(9)) == []


def test_one_buffer_in_two_parameters_is_not_taken_for_two(found):
    both = "void both(char *a, char *b) { LONG a[0] = 0; memset(b, 1, 8); }\n"
    use = "size_t use(void) { char x[8]; both(x, x); return strlen(x); }"
    assert "unterminated-string" in {finding.rule for finding in found(a=both + use)}


CONNECTION = "struct conn { int fd; char *buffer; char name[200]; };\n"


@pytest.mark.parametrize("padding", ["", "LONG"])
def test_a_struct_that_another_file_frees(found, padding):
    close = (
        f"void conn_close(struct conn *c) {{ if (!c) return; {padding} close(c->fd); free(c); }}"
    )
    use = "void conn_close(struct conn *);\nint done(struct conn *c) {{ {} }}"
    faulty = use.format("puts(c->name); conn_close(c); return c->fd;")
    fixed = use.format("int fd = c->fd; conn_close(c); return fd;")
    assert shown(found(a=CONNECTION + close, b=CONNECTION + faulty)) == [
        ("error", "use-after-free")
    ]
    assert shown(found(a=CONNECTION + close, b=CONNECTION + fixed)) == []


@pytest.mark.parametrize("name", ["report_error", "report_oops", "check_and_die"])
@pytest.mark.parametrize("padding", ["", "LONG"])
def test_a_callee_s_body_says_whether_it_returns_and_its_name_does_not(found, name, padding):
    report = f"void {name}(const char *why) {{{{ {padding} fputs(why, stderr); {{}} }}}}"
    use = f"""void {name}(const char *);
void greet(void) {{
    char b[8]; const char *s = getenv("NAME");
    if (!s) return;
    if (strlen(s) >= sizeof b) {name}("too long");
    strcpy(b, s); puts(b);
}}"""
    assert shown(found(a=report.format(""), b=use)) == OVERFLOW
    assert shown(found(a=report.format("exit(1);"), b=use)) == []


LOGGER = """#include <stdarg.h>
static int lines;
void note(const char *format, ...) {
    va_list args; va_start(args, format); vfprintf(stderr, format, args); va_end(args); lines++;
}
"""
WAITING = {
    "use-after-free": "free(AT buffer); CALL; AT buffer[0] = 0;",
    "null-dereference": "AT buffer = NULL; CALL; AT buffer[0] = 0;",
    "unterminated-string": "if (read(0, AT name, 200) < 0) return; CALL; puts(AT name);",
}


@pytest.mark.parametrize("call", ['note("%d", 1)', "library()"])
@pytest.mark.parametrize("holder", ["c->", "the."])
@pytest.mark.parametrize("rule", WAITING)
def test_a_call_that_writes_neither_keeps_a_fault_in_a_field_or_a_global(found, rule, holder, call):
    body = WAITING[rule].replace("AT ", holder).replace("CALL", call)
    head = "struct conn the; void note(const char *, ...), library(void);\n"
    head += "void reset(char *p) { the.buffer = p; }\n"
    use = CONNECTION + head + f"void use(struct conn *c) {{ {body} }}"
    assert [each for _, each in shown(found(a=LOGGER, b=use))] == [rule]


def test_a_call_that_writes_the_field_mends_it(found):
    renew = 'void renew(struct conn *c) { LONG c->buffer = strdup("new"); }'
    use = "void renew(struct conn *);\n"
    use += "void use(struct conn *c) { free(c->buffer); renew(c); c->buffer[0] = 0; }"
    assert shown(found(a=CONNECTION + renew, b=CONNECTION + use)) == []


@pytest.mark.parametrize(
    "text",
    [
        """struct s { char tag[4]; int n; }; void keep(char *), later(void);
        void f(void) { struct s v; char b[4]; keep(v.tag); *v.tag = 1; later(); b[*v.tag] = 0; }""",
        """struct s { int a, n; }; void keep(int *), later(void);
        void f(void) { struct s v; char b[4]; keep(&v.n); v.n = 1; later(); b[v.n] = 0; }""",
        """static int at;
        __attribute__((constructor)) static void early(void) { at = 100; }
        int main(void) { char b[4]; b[at] = 0; return 0; }""",
        """void f(void) { union { float x; int n; } u; char b[4]; u.x = 1; b[u.n] = 0; }""",
        """static size_t length(const char *s) { return *s ? 1 + length(s + 1) : 0; }
        size_t f(void) { char b[8]; memset(b, 'a', sizeof b); return length(b); }""",
    ],
    ids=["kept array", "kept field", "constructor", "union", "recursion"],
)
def test_faulty_code_is_not_proved(found, text):
    rules = {finding.rule for finding in found(a=text)}
    assert rules & {"out-of-bounds-write", "out-of-bounds-read", "unterminated-string"}


@pytest.mark.parametrize(
    "statement",
    ['{{ char b[8]; const char *s = getenv("V{}"); if (s) strcpy(b, s); }}', "put(rand(), {});"],
)
def test_each_of_many_overflows_is_an_error(found, statement):
    put = "static void put(int i, int c) { char b[8]; b[i] = c; }\n"
    body = "\n".join(statement.format(n) for n in range(40))
    assert shown(found(a=f"{put}void f(void) {{\n{body}\n}}")).count(OVERFLOW[0]) == 40


def test_a_bad_write_hides_no_other_bad_read(found):
    text = "int f(void) { char b[8] = {0};\nb[8] = 1;\nreturn b[12]; }"
    assert shown(found(a=text)) == [("error", "out-of-bounds-read"), *OVERFLOW]


def test_explain_prints_the_summary_in_force(project):
    project.write({"a.c": HEADERS + "void put(char *to, const char *s) { strcpy(to, s); }\n"})
    printed = strgate(project.path, "explain", "put").out
    assert "s is a string" in printed and "strlen(s) + 1 bytes can be written at to" in printed


def test_a_shell_command_in_an_argument_vector(found):
    text = """int main(int argc, char **argv) {
        char *args[] = {"sh", "-c", argc > 1 ? argv[1] : "true", NULL};
        return execv("/bin/sh", args);
    }"""
    assert shown(found(a=text)) == [("error", "command-injection")]


def test_a_loop_that_overruns_on_every_path_is_an_error_whatever_chose_the_path(found):
    library = """void flip(char *b, unsigned n) {
        for (unsigned i = 0; i < n; i++) b[i] = 2; }"""
    use = """void flip(char *, unsigned); int unknown(void);
    int use(void) {{ char b[9]; int p = 0; if (unknown()) p = 1; flip(b, {}); return p; }}"""
    assert shown(found(a=library, b=use.format(11))) == OVERFLOW
    assert found(a=library, b=use.format(9)) == []


def test_a_tiny_callee_that_lies_too_deep_to_be_run_is_still_known(found):
    text = """static int yes(void) { return 1; }
    static void third(void) { char b[8]; b[yes()] = 0; char *p = 0; if (yes()) p = b; *p = 0; }
    static void second(void) { third(); }
    static void first(void) { second(); }
    int main(void) { first(); return 0; }"""
    assert found(a=text) == []


def test_a_callee_that_ends_the_string_itself_asks_for_none(found):
    text = """void join(char *d, size_t cap, const char *s) {
        LONG if (strlen(s) + 2 > cap) return; strcpy(d, s); strcat(d, "/"); }
    int main(int argc, char **argv) { char b[8]; join(b, sizeof b, argv[0]); }"""
    assert shown(found(a=text)) == []


def test_a_need_after_a_loop_convicts_only_within_the_loops_test(found):
    text = """void cut(char *d, size_t cap, const char *s) {
        LONG for (; cap > ROOM && *s; cap--) *d++ = *s++; *d = 0; }
    int main(int argc, char **argv) { char b[4]; cut(b, sizeof b, argv[0]); }"""
    assert shown(found(a=text.replace("ROOM", "1"))) == []
    assert shown(found(a=text.replace("ROOM", "0"))) == OVERFLOW


def test_a_callee_frees_what_was_never_set(found):
    text = """struct pair { char *key, *value; };
    void release(struct pair *p) { LONG free(p->key); free(p->value); }
    void use(void) { struct pair p; p.key = strdup("a"); release(&p); }"""
    assert "invalid-free" in {finding.rule for finding in found(a=text)}


def test_a_callee_leaves_a_freed_node_in_its_callers_list(found):
    text = """struct node { struct node *next; int key; };
    void drop(struct node *p) { LONG for (; p; p = p->next) if (p->next && p->key) {
        struct node *gone = p->next; free(gone); return; } }
    int use(void) { struct node a = {malloc(sizeof a), getchar()}; if (!a.next) return 0;
        *a.next = (struct node){0}; drop(&a); return a.next->key; }"""
    assert "use-after-free" in {finding.rule for finding in found(a=text)}


def test_a_callee_writes_to_a_literal(found):
    text = """void blank(char *s) { LONG for (; *s; s++) *s = ' '; }
    void use(void) { char *name = "name"; blank(name); }"""
    assert shown(found(a=text)) == OVERFLOW


def test_a_result_that_was_merged_many_times_is_summarised(found):
    steps = "if (getchar()) { last = result; result = other; } else other = last;\n" * 40
    text = f"""int pick(void) {{ int result = 0, other = 1, last = 2; {steps} return result; }}
    int use(void) {{ char b[3] = ""; return b[pick()]; }}"""
    assert shown(found(a=text)) == []


def test_a_block_that_is_returned_after_its_free_is_dead(found):
    maker = "char *make(int n) { LONG char *p = malloc(8); if (!p) return 0; FREE; return p; }\n"
    user = "char *make(int);\nvoid use(void) { char *p = make(8); if (p) p[0] = 0; }"
    assert ("error", "use-after-free") in shown(found(a=maker.replace("FREE", "free(p)"), b=user))
    assert found(a=maker.replace("FREE", ""), b=user) == []


def test_a_pointer_that_a_callee_may_leave_unset_is_not_proved(found):
    loader = "void load(int n, char **out) { LONG if (n) *out = malloc(8); }\n"
    user = "void load(int, char **);\nvoid f(void) { char *p START; load(rand(), &p); free(p); }"
    [note] = found(a=loader, b=user.replace("START", ""))
    assert (note.level, note.rule) == ("note", "invalid-free")
    assert found(a=loader, b=user.replace("START", "= 0")) == []


def test_a_fault_that_a_callee_owns_hides_no_other_check_of_the_call(found):
    parser = """long parse(const unsigned char *data, size_t len) {
        LONG const unsigned char *end = data + len;
        long sum = 0;
        while (end - data >= 1) {
            long size = data[1];
            data += 2;
            if (size) sum = data[size - 1];
            data += size;
        }
        return sum;
    }"""
    user = """long parse(const unsigned char *, size_t);
    long use(const char *s) {
        size_t n = strlen(s);
        unsigned char *copy = malloc(n);
        if (!copy) return 0;
        memcpy(copy, s, n);
        return parse(copy, n);
    }
    int main(int argc, char **argv) { return argc > 1 && use(argv[1]); }"""
    cited = {file for finding in found(a=parser, b=user) for file, _ in finding.cited}
    assert cited == {"a.c", "b.c"}


@pytest.mark.parametrize(("last", "rules"), [("NULL", ["null-dereference"]), ("&only", [])])
def test_a_result_that_can_be_null_is_not_trusted_in_a_call_not_followed(found, last, rules):
    record = "struct record { int width; };\n"
    finder = f"static struct record only;\nstruct record *find(void) {{ LONG return {last}; }}"
    user = "struct record *find(void);\nint width(void) { return find()->width; }"
    assert [(f.level, f.rule) for f in found(a=record + finder, b=record + user)] == [
        ("note", rule) for rule in rules
    ]


def test_a_comparison_that_starts_a_callee_has_a_place_in_it(found):
    text = """static int pick(long n) { int is_large = n > 3; return is_large; }
    int main(int argc, char **argv) {
        char b[7];
        long n = argc > 1 ? atoi(argv[1]) : 0;
        putchar(0); putchar(1); putchar(2); putchar(pick(n));
        return b[n] = 0;
    }"""
    assert shown(found(a=text)) == OVERFLOW


def test_steps_that_run_out_inside_a_summary_are_the_caller_s_and_no_crash(tmp_path, monkeypatch):
    stores = " ".join(f"to[{n}] = 0;" for n in range(20))
    (tmp_path / "a.c").write_text(f"""{HEADERS}
        void inner(char *to) {{ {LONG} {stores} }}
        void outer(char *to) {{ {LONG} inner(to); }}
        void caller(void) {{ char b[32]; outer(b); }}
    """)
    monkeypatch.setattr(limits, "FUNCTION_STEPS", 20)
    run = strgate(tmp_path, "scan", "a.c", "--no-cache", "--jobs=1")
    assert "caller was not analysed: it needs more than 20 steps" in run.out


KEY_BEFORE_A_SIGN = """char *lookup(void);
void key_of(const char *s, char *key) {{
    LONG
    const char *sign = strchr(s, '=');
    if (sign {guard}) memcpy(key, s, sign - s);
}}
void caller(void) {{ char key[32], line[{size}]; {call} }}
"""
FROM_INPUT = "if (fgets(line, sizeof line, stdin)) key_of(line, key);"


@pytest.mark.parametrize(
    ("guard", "size", "call", "expected"),
    [
        ("", 256, FROM_INPUT, OVERFLOW),
        ("", 256, "key_of(lookup(), key);", OVERFLOW),
        ("&& sign - s <= 32", 256, FROM_INPUT, []),
        ("", 32, FROM_INPUT, []),
        ("", 256, 'key_of("key=a value that is longer than the array", key);', []),
    ],
    ids=["input", "unknown", "guarded", "short", "literal"],
)
def test_whoever_chooses_a_string_chooses_where_a_long_callee_s_search_stops(
    found, guard, size, call, expected
):
    assert shown(found(a=KEY_BEFORE_A_SIGN.format(guard=guard, size=size, call=call))) == expected


@pytest.mark.parametrize(
    "text",
    [
        """static size_t span(const void *s, size_t most) {
            const char *p = s; size_t n = 0; LONG
            while (n < most && *p) p++, n++;
            return n; }
        void f(char *out) { out[span(":", 1 << 24)] = 0; }""",
        """struct row { char *name; int value; } rows[] = {{"a"}, {"b"}, {0}};
        void keep(struct row *); void start(void) { keep(rows); }
        static void show(struct row *r) { LONG do puts(r->name); while ((++r)->name); }
        void f(void) { show(rows); }""",
        """void md5(char *out) { memset(out, 0, 16); } void sha(char *out) { memset(out, 0, 20); }
        struct hash { void (*end)(char *); } md5s = {md5}, shas = {sha};
        static void end(struct hash *h, char *out) { h->end(out); }
        void f(struct hash *h) { char sum[16]; end(h, sum); }""",
    ],
    ids=["zero in raw bytes", "last row", "one of several targets"],
)
def test_what_stops_a_callee_is_not_forgotten(found, text):
    assert shown(found(a=text)) == []


def test_two_calls_in_a_loop_that_are_forwarded_to_another_loop(found):
    findings = found(
        sink="void clear(char *out, int n) { for (int i = 0; i < n; i++) out[i] = 0; }",
        middle="void clear(char *, int); void reset(char *out, int n) { LONG clear(out, n); }",
        caller="""
            void reset(char *, int);
            void serve(void) {
                char small[8], large[64];
                while (getchar() != EOF) {
                    puts("1"); puts("2"); puts("3"); puts("4"); puts("5"); puts("6");
                    reset(large, 16);
                    reset(small, 16);
                }
            }""",
    )
    assert shown(findings) == OVERFLOW


def test_a_loop_stops_before_its_test_can_wrap_below_zero(found):
    findings = found(
        square="""
            unsigned square(const unsigned *a) {
                unsigned sum = 0;
                LONG
                for (unsigned i = 0; i < 32; i++)
                    for (unsigned j = 0; j < i - j; j++)
                        sum += a[j] * a[i - j];
                return sum;
            }""",
        caller="""
            unsigned square(const unsigned *);
            unsigned all(void) { unsigned work[32] = {1}; return square(work); }""",
    )
    assert shown(findings) == []


def test_a_buffer_that_is_handed_on_inside_a_struct_may_be_written(found):
    findings = found(
        printer="""
            struct sink { char *at; };
            void emit(struct sink *);
            void print(char *out) { struct sink sink = {out}; LONG emit(&sink); }""",
        caller="""
            void print(char *);
            void show(void) { char text[16] = "", to[4]; print(text); strcpy(to, text); }""",
    )
    assert "out-of-bounds-write" in {finding.rule for finding in findings}
