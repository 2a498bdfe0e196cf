"""Code whose types and macros come from headers that are not there."""

import pytest

from gate.ir import nodes as ir
from tests.frontend.sources import body, called, instructions, lowered, unit_of

# Each calls `mark` once, which must survive.
TOLERATED = {
    "types": "gint f(GList *l, const gchar *s, gsize n) { gchar *p, **q = &p; T a[2]; mark(); }",
    "casts": "void f(void *p) { mark((T *)p, (U)1, (const V *const)p, (w_t)-1, sizeof(X *)); }",
    "function pointers": "void f(R (*g)(T *, U)) { R (*h)(T *x) = (R (*)(T *))g; mark(); }",
    "decorated heads": "EXPORT int WINAPI f(IN char *s, int n UNUSED) NOTHROW { mark(); }",
    "a macro as the type": "API(char *) f(STACK_OF(X509) *s) { STACK_OF(X) *t = s; mark(); }",
    "kernel": "static int __init __printf(1, 2) f(char __user *p, u32 n) __acquires(l)"
    " { int __maybe_unused x; void __iomem *r = (void __iomem *)p; mark(); }",
    "vendors": "__declspec(dllexport) __interrupt void __cdecl f(char __far *p, unsigned __int64 n)"
    " { __asm { nop } mark(); }",
    "prototype macros": "int g OF((int a, char *b)); int ZEXPORT f(a) T FAR *a; { mark(g(1, 0)); }",
    "block macros": "BEGIN_DECLS\nvoid f(void) {\nBEGIN_THREADS\nmark();\nEND_THREADS\n}",
    "no semicolon": "RB_GENERATE(t, n, e, cmp)\nstatic void f(int a) {\nCHECK(a)\nmark();\n}",
    "loops": "void f(struct h *h) { struct n *n; RB_FOREACH(n, tree, h) { if (n) break; }"
    " list_for_each_entry(n, h, link) mark(); }",
    "type arguments": "void f(void *p) { mark(container_of(p, struct s, m), g_new(char *, 2),"
    " timercmp(p, p, <), EMPTY(,)); }",
    "format macros": 'void f(long n) { mark("%" PRIu64 "\\n", n, PREFIX "x"); }',
    "members": "struct s { TAILQ_ENTRY(s) link; HEAD\n int n; T *t; DECLARE(x, 3); FLAG b: 1; };"
    " void f(struct s *s) { mark(s->link.next, s->n, s->t->u.v[2], s->x, s->b); }",
    "cases": "void f(int n) { switch (n) { case A: case B + 1: mark(); } }",
    "initialisers": "void f(void) { T t = { 1, .a = mark() }; int a[] = { [K] = 1 }; U u = {0}; }",
    "elided braces": "void f(void) { struct absent a[] = { 1, mark() }; }",
    "declared loops": "void f(void) { for (T *p = 0; p;) for (U i = 0; i;) mark(); }",
    "variadics": "void f(int n, ...) { va_list a; va_start(a, n); mark(va_arg(a, T *)); }",
    "extern C": 'extern "C" {\nvoid f(void) { mark(); }\n}',
}


@pytest.mark.parametrize("source", TOLERATED.values(), ids=TOLERATED)
def test_tolerated(source):
    assert called(lowered(source)).count("mark") == 1


def test_a_product_is_not_a_declaration():
    source = "int f(int a, int b) { int v[] = { a * b, 1 }; for (; a * b;) ; return ({ a * b; }); }"
    assert body(source).count("a * b") == 3


def test_known_fields_keep_their_bounds_beside_unknown_ones():
    source = "struct s { T t; char a[4]; }; void f(void) { struct s v; g(v.a, sizeof v); }"
    assert body(source) == "declare v, ?sizeof(s); g(&v.8<4>, ?sizeof(s)); return"


def test_an_unknown_length_is_not_guessed():
    assert body("void f(void) { char a[MAX]; }") == "%1 = (u64)?MAX; declare a, %1; return"


def test_an_unknown_macro_may_assign_its_arguments():
    assert body("void f(void) { char *p = 0; ALLOCATE(p); }").endswith("p = (char*)?opaque; return")


def test_an_undeclared_name_that_is_written_is_a_variable():
    function = lowered("int f(void) { optind++; return optind; }")
    assert {load.address.name for load in instructions(function, ir.Load)} == {"optind"}


def test_functions_that_a_macro_heads():
    with unit_of("TEST(io, reads) { one(); }\nTEST(io, writes) { two(); }\nINIT { go(); }") as unit:
        found = {name: called(unit.function(name)) for name in unit.functions}
    assert found == {"TEST(io,reads)": ["one"], "TEST(io,writes)": ["two"], "INIT()": ["go"]}


def test_functions_between_macros_that_start_and_end_them():
    with unit_of("START_TEST(a) { one(); } END_TEST START_TEST(b) { two(); } END_TEST") as unit:
        found = {name: called(unit.function(name)) for name in unit.functions}
    assert found == {"START_TEST(a)": ["one"], "START_TEST(b)": ["two"]}


def test_x_macros():
    source = """
        #define X(name) name,
        enum {
        #include "list.def"
        COUNT };
        #undef X
        #define X(name) int get_##name(void) { return name + COUNT; }
        #include "list.def"
    """
    assert body(source, "get_b", {"list.def": "X(a)\nX(b)\n"}) == "return 3"
