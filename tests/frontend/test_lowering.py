"""The shapes of IR that the analysis relies on."""

import pytest

from gate.frontend.unit import LoweringError
from gate.ir import nodes as ir
from gate.ir.printer import format_image
from tests.frontend.sources import body, called, instructions, lowered, unit_of

SHAPES = {
    "constants fold": (
        "enum { N = 4 }; int f(void) { return sizeof(short[N]) * 2 + (N > 3 ? 1 : 1 / 0); }",
        "return 17",
    ),
    "a constant fault stays": ("int f(void) { return 2147483647 + 1; }", "return 2147483647 + 1"),
    "conditions branch directly": (
        "int f(int a, char *p) { if (__builtin_expect(!!(a > 1 && !p), 0)) return 1; return 0; }",
        "if a > 1 goto L1 else L3; L1: if p != NULL goto L3 else L2; L2: return 1; L3: return 0",
    ),
    "a post-increment keeps the old value": (
        "void f(char *p) { *p++ = 0; }",
        "%1 = p; p = p + 1; store i8 %1, 0; return",
    ),
    "an earlier operand is kept from a later assignment": (
        "void g(int, int); void f(int a) { g(a, ({ a = 2; 3; })); }",
        "%1 = a; a = 2; g(%1, 3); return",
    ),
    "discarded loads stay": (
        "void f(char *p) { (void)p[3]; *p; }",
        "%1 = load i8 p[3]; %2 = load i8 p; return",
    ),
    "sizeof runs nothing": ("int f(char *p) { return sizeof *p++; }", "return 1"),
    "array members have extents, but for an open end": (
        "struct s { char a[4], b[1]; }; void g(char *, char *);"
        "void f(struct s *p) { g(p->a, p->b); }",
        "g(p.0<4>, p.4); return",
    ),
    "rows have extents": (
        "char m[2][3]; void f(int i) { m[i][1] = 0; }",
        "store i8 @m[i * 3].0<3>[1], 0; return",
    ),
    "an address is formed, an access is not": (
        "int *f(int *a, int i) { *(a + i) = 0; return &a[i]; }",
        "store i32 a[i * 4], 0; return a + i * 4",
    ),
    "noreturn stops": (
        "void die(void) __attribute__((noreturn)); [[noreturn]] void a(); _Noreturn void b();"
        "void f(int n) { if (n) die(); else if (n > 1) a(); else b(); n = 1; }",
        "if n != 0 goto L1 else L2; L1: die(); stop; L2: if n > 1 goto L3 else L4;"
        " L3: a(); stop; L4: b(); stop",
    ),
    "a parameter whose address is taken moves to memory": (
        "void g(void *); void f(int n) { g((void *)&(n)); }",
        "declare n, 4; store i32 &n, n; g((void*)&n); return",
    ),
    "a VLA has a computed size": (
        "void f(int n) { int a[n]; }",
        "%1 = (u64)n; declare a, %1 * 4; return",
    ),
    "what is not constant follows the image": (
        'void f(int n) { struct { char s[2]; int a, b; } v = { "abc", 1, n }; }',
        'declare v, 12 = {0: "ab", 4: 1}; %1 = n; store i32 &v.8, %1; return',
    ),
    "bit-fields": (
        "struct s { unsigned a: 7, b: 3; }; int f(struct s *p) { p->a = 1; return p->b; }",
        "store u8 p.0, ?u8; %1 = load u16:3 p.0; return (i32)%1",
    ),
    "va_list is a pointer": (
        "#include <stdarg.h>\nint f(int n, ...) { va_list a, b; va_start(a, n); va_copy(b, a);"
        " n = va_arg(b, int); va_end(a); return n; }",
        "a = ...; b = a; %1 = b; %2 = argument(%1, i32); b = %1[1]; n = %2; return n",
    ),
    "assert": (
        "#include <assert.h>\nint f(int n) { assert(n); return n; }",
        "if n != 0 goto L2 else L1; L1: failed assert; goto L2; L2: return n",
    ),
    "a block ends": (
        "void g(char *); void f(int n) { while (n--) { char b[2]; if (n) break; g(b); } }",
        "goto L1; L1: %1 = n; n = n - 1; if %1 != 0 goto L2 else L5;"
        " L2: declare b, 2; if n != 0 goto L3 else L4; L3: retire b; goto L5;"
        " L4: g(&b); retire b; goto L1; L5: return",
    ),
    "assembly": (
        'void f(char *p, int n) { if (n) __asm__ volatile("" : "=r"(n) : [x] "r"(p) : "cc"); }',
        "if n != 0 goto L1 else L2; L1: clobber p; n = ?i32; goto L2; L2: return",
    ),
    "computed goto": (
        "int f(int n) { static void *t[] = { &&a, &&b }; goto *t[n]; a: return 1; b: return 2; }",
        "%1 = load void* @f.t[n * 8]; switch ?i32 {0: L1, else L2}; L1: return 1; L2: return 2",
    ),
    "names that GNU dialects define": ("int f(int unix) { return unix; }", "return unix"),
    "a variable named like its type": (
        "typedef struct n { char c[3]; } n; void *g(long); void h(void *);"
        "void f(void) { n *n = g(sizeof(*n) + sizeof(struct n)); h(n); }",
        "%1 = g(6); n = ([3]*)%1; h((void*)n); return",
    ),
    "K&R": (
        "static f(s, n, m) register char *s; long n; { register i; i = m; return s[n]; }",
        "i = m; %1 = load i8 s[n]; return (i32)%1",
    ),
    "C23": (
        "enum e : unsigned char { A = 0b11 }; constexpr int n = 1'000;"
        "int f([[maybe_unused]] int) { auto x = n + A; bool b = true; typeof(x) y = sizeof(enum e);"
        " static_assert(n); char *p = nullptr; end: }",
        "x = 1003; b = 1; y = 1; p = NULL; return",
    ),
    "C23's keywords as names": (
        "typedef int bool; enum { true = 5 }; int typeof(int);"
        "int f(int constexpr) { bool asm = true; return typeof(asm); }",
        "asm = 5; %1 = typeof(asm); return %1",
    ),
    "a program's own size_t and strlen": (
        "typedef unsigned short size_t; size_t strlen(char *s) { return 0; }"
        "size_t f(char *s) { return strlen(s) + sizeof(size_t); }",
        "%1 = strlen(s); return (u16)((u64)(i32)%1 + 2)",
    ),
    "libc without its header": (
        "char *malloc(); char *f(char *s) { if (!s) exit(1); return malloc(strlen(s)); }",
        "if s != NULL goto L1 else L2; L1: %1 = strlen((const char*)s); %2 = malloc(%1);"
        " return (char*)%2; L2: exit(1); stop",
    ),
}


@pytest.mark.parametrize(("source", "expected"), SHAPES.values(), ids=SHAPES)
def test_shape(source, expected):
    assert body(source) == expected


def test_macros_do_not_hide_libc():
    headers = "alloca assert ctype errno string arpa/inet sys/select"
    source = "#define _FORTIFY_SOURCE 2\n" + "".join(f"#include <{h}.h>\n" for h in headers.split())
    source += """
        void f(char *s, fd_set *set) {
            char *p = alloca(4);
            strcpy(p, s); __builtin_memcpy(p, s, 1);
            *p = isdigit(*s) + toupper(*s) + htons(1);
            FD_SET(3, set);
        }"""
    expected = "alloca strcpy memcpy isdigit toupper htons FD_SET"
    assert called(lowered(source)) == expected.split()


def test_a_raw_string_hides_no_code():
    source = 'int g(void) { return sizeof R"x(")x"; } int f(void) { return sizeof R"(\\\\")"; }'
    with unit_of(source) as unit:
        assert list(unit.functions) == ["g", "f"]
        assert [unit.function(name).blocks[0].end.value.value for name in "gf"] == [2, 4]


def test_pointer_targets():
    source = """#include <wchar.h>
        struct s { int n; char rest[]; };
        void f(wchar_t *a, const char *b, unsigned char *c, char *d[], struct s *e, struct t *g,
               int h(void), int *i) {}"""
    params = lowered(source).signature.params
    assert [(p.type.target, p.type.target_size) for p in params] == [
        ("wide", 4), ("char", 1), ("byte", 1), ("text", 8), ("other", 4), ("other", 0),
        ("function", 0), ("other", 4),
    ]  # fmt: skip
    assert [p.name for p in params if p.type.target_const] == ["b"]


def test_a_pointer_field_comes_with_its_neighbours():
    source = "struct b { long cap; char *data; int len; }; char *f(struct b *b) { return b->data; }"
    [load] = instructions(lowered(source), ir.Load)
    assert [field[:2] for field in load.fields] == [("data", 0), ("cap", -8), ("len", 8)]


def test_attributes_of_all_declarations_reach_the_signature():
    source = """
        __attribute__((__format__(__printf__, 1, 2))) void say(const char *, ...);
        void *get(int) __attribute__((alloc_size(1), unused)), other(void);
        void say(const char *format, ...) {}"""
    with unit_of(source) as unit:
        assert unit.function("say").signature.attributes == (("format", ("printf", "1", "2")),)
        assert unit.signature("get").attributes == (("alloc_size", ("1",)),)
        assert unit.signature("other").attributes == ()
        assert unit.signature("absent") is None


def test_sites_use_the_programs_words():
    function = lowered("void f(char *s, int n)\n{\n  g((s), (n + 1) * 2);\n  s[n - (1)] = 0;\n}")
    [call], [store] = instructions(function, ir.Call), instructions(function, ir.Store)
    assert function.sites[0] == ("a.c", 1, "f", ())
    assert function.sites[call.site] == ("a.c", 3, "g(s, (n + 1) * 2)", ("s", "(n + 1) * 2"))
    assert function.sites[store.site] == ("a.c", 4, "s[n - 1]", ("s", "n - 1"))


def test_variables():
    source = """
        extern char text[]; extern int elsewhere; int zero, (*hook)(void), g(void);
        char text[] = "abc";
        static const struct { int n; char *p; } table[] = { { 1, text + 1 }, { 0, "x" } };
        void f(void) { static volatile int x = 3; { static int x = 4; } }"""
    with unit_of(source) as unit:
        assert unit.variables == {"text", "zero", "hook", "table"}
        table = unit.variable("table")
        assert (table.static, table.const, table.size, table.site.line) == (True, True, 32, 4)
        assert format_image(table.image) == '{0: 1, 8: @text[1], 24: "x"}'
        assert unit.variable("text").size == 4
        assert unit.variable("zero").image == ir.Image()
        assert unit.variable("f.x").volatile
        assert format_image(unit.variable("f.x#2").image) == "{0: 4}"
        assert unit.variable("elsewhere") is unit.variable("g") is None


def test_definitions():
    source = "static int g(void);\nint\ng(void)\n{\n  return 1;\n}\nvoid f(int a[static 2]) {}\n"
    with unit_of("#include <stdlib.h>\n" + source) as unit:
        found = [definition[:5] for definition in unit.functions.values()]
    assert found == [("g", "a.c", 3, 7, True), ("f", "a.c", 8, 8, False)]


def test_the_digest_follows_meaning_and_not_position():
    head = "#include <assert.h>\n#define N 8\nstruct s { char a[N]; };\n"
    code = "int f(struct s *p,int i){assert(i+1>0);log(__FILE__,__LINE__);return p->a[i]+p->a[i];}"
    digest = lowered(head + code).digest
    spread = code.replace("+", " /* and */ +\n").replace(";", ";\n\n")
    assert lowered(head + "int other;\n\n" + spread).digest == digest
    assert lowered('#include "b.c"', others={"b.c": head + code}).digest == digest
    assert lowered(head.replace("N 8", "N 9") + code).digest != digest
    assert lowered(head + code.replace("int i", "long i")).digest != digest


def test_the_order_of_lowering_changes_nothing():
    source = """
        union value; typedef int (*hook)(union value *, union value);
        union value { hook call; long number; };
        int first(hook h) { return 0; }
        int f(void) { return sizeof(union value); }"""
    with unit_of(source) as unit:
        unit.function("first")
        assert unit.function("f").digest == lowered(source).digest


def test_a_fault_costs_one_function():
    with unit_of("int bad(void) {\n return 1 +* / 2; }\nint f(void) { return bad(); }") as unit:
        with pytest.raises(LoweringError, match="syntax error near `/` on line 2"):
            unit.function("bad")
        assert called(unit.function("f")) == ["bad"]
