import pytest

from gate.contracts import syntax
from gate.contracts.loader import parse_contracts
from gate.contracts.syntax import (
    Alloc,
    And,
    Apply,
    Arithmetic,
    Assigns,
    CType,
    Element,
    Free,
    GlobalName,
    InClass,
    InSet,
    InString,
    Let,
    Name,
    Not,
    Number,
    Or,
    Quantified,
    Relation,
    Truth,
)

P, N = Name("p"), Name("n")
INT, SIZE, TEXT = CType("int", True), CType("pointer", False), CType("char", None, 1)
POSITIVE, NULL = Relation(">", N, Number(0)), Relation("==", P, Number(0))


def contract(statements, declaration="int f(char *p, size_t n);", above=""):
    return parse_contracts(f"{above}\n/*$ {statements} */\n{declaration}", "f.h")[-1]


def same(a, b):
    """Named tuples of different classes can be equal."""
    return repr(a) == repr(b)


def formula(text, above=""):
    return contract(f"ensures: {text};", above=above).before[0].formula


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("false", Truth(False)),
        ("n > 0 or p == NULL and true", Or((POSITIVE, And((NULL, Truth(True)))))),
        ("(n > 0 || p == NULL) && !true", And((Or((POSITIVE, NULL)), Not(Truth(True))))),
        ("n > 0 implies p == NULL", Or((Not(POSITIVE), NULL))),
        ("n in (0, 8]", And((POSITIVE, Relation("<=", N, Number(8))))),
        ("n in {'0'..'9', '\\n', -1}", InSet(N, ((48, 57), (10, 10), (-1, -1)))),
        ("not *p in chars(p)", Not(InString(Element(P, Number(0), False), P))),
        ("p in Memory", InClass(P, "Memory")),
        ("input(return)", syntax.Test("input", (Name("return"),))),
        ("p[n]' == p[n]", Relation("==", Element(P, N, True), Element(P, N, False))),
        ("*p' == 0", Relation("==", Element(P, Number(0), True), Number(0))),
        ("n == 1 + 2 * 0x10 - 010", Relation("==", N, Number(25))),
        ("(n + 1) > size(p)", Relation(">", Arithmetic("+", N, Number(1)), Apply("size", (P,)))),
        ("exists i in (0, 4]: true", Quantified("exists", "i", Number(1), Number(5), Truth(True))),
    ],
)
def test_formulas(text, expected):
    assert same(formula(text), expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("assigns: p[0, n);", [Assigns(P, Number(0), N)]),
        ("assigns: p[1, 3];", [Assigns(P, Number(1), Number(4))]),
        ("assigns: *p, p[..];", [Assigns(P, Number(0), Number(1)), Assigns(P, None, None)]),
        ("assigns: nothing;", []),
        ("global: int g; assigns: g;", [Assigns(GlobalName("g", INT, False), None, None)]),
        ("local: int k; local: size_t m = n;", [Let("k", INT, None), Let("m", SIZE, N)]),
        ("alloc: char *q = new Pool; free: p;", [Alloc("q", TEXT, "Pool"), Free(P)]),
    ],
)
def test_statements(text, expected):
    assert same(list(contract(text).before), expected)


def test_statements_keep_their_place_around_the_cases():
    parsed = contract('free: p; case "a" { assumes: n > 0; } case { } ensures: return  ==  0;')
    assert parsed.before == (Free(P),)
    assert [(case.name, len(case.statements)) for case in parsed.cases] == [("a", 1), ("case 2", 0)]
    assert [condition.text for condition in parsed.after] == ["return == 0"]


def test_a_predicate_does_not_capture_its_argument():
    above = "/*$ predicate below(x): forall i in [0, 2): i < x; */"
    outer = formula("forall i in [0, n): below(i)", above)
    assert outer.body.body == Relation("<", Name(outer.body.variable), Name("i"))
    assert outer.body.variable != "i"


def test_like_renames_parameters_and_keeps_locals_apart():
    parsed = contract("like: strlcpy(p, from, n);", "size_t f(char *p, size_t n, char *from);")
    assert [case.name for case in parsed.cases] == ["fits", "truncated", "no room"]
    assert parsed.before[1].text == "n == 0 or valid_range(p, n)"
    assert parsed.before[2].name != "n"


def test_like_finds_an_earlier_contract_before_libc():
    above = "/*$ ensures: return == 7; */ int abs(int x);"
    assert contract("like: abs(n);", above=above).before[0].text == "return == 7"


def test_macros_and_typedefs_of_the_file_are_followed():
    above = "#define HALF 8\n#define FULL (2 * HALF) /* bytes */\ntypedef unsigned char byte;"
    parsed = contract("requires: valid_range(p, FULL);", "void f(byte *p);", above)
    assert parsed.before[0].formula.args == (P, Number(16))
    assert parsed.params == (("p", CType("char", False, 1)),)


@pytest.mark.parametrize(
    "declaration",
    [
        "char *f(char *p, size_t n);",
        "static inline char *\nf(char *p, size_t n)\n{ return p; }",
        "extern char *f(char p[static 4], size_t n) __attribute__((nonnull(1)));",
        "API char *CALL f(char *restrict p, /* bytes */ size_t n) NOTHROW;",
        "[[nodiscard]] char *(f)(char *const p, size_t n);",
        "#ifdef X\nchar *f(char *p,\r\n\tsize_t n);\n#endif",
    ],
)
def test_ways_to_declare_a_function(declaration):
    parsed = contract("ensures: true;", declaration)
    assert (parsed.name, parsed.params, parsed.result) == ("f", (("p", TEXT), ("n", SIZE)), TEXT)


def test_one_comment_covers_every_declarator():
    first, second = parse_contracts("\n/*$ ensures: true; */\nint f(void), *g(int, ...);", "f.h")
    assert (first.name, first.result, first.line, first.source) == ("f", INT, 2, "user")
    assert (second.name, second.result.stars, second.variadic) == ("g", 1, True)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_margins_and_notes_are_skipped(newline):
    lines = ["/*$", " * // It's a note.", " * requires: n > 0", " *   or *p == 0;", " */"]
    (parsed,) = parse_contracts(newline.join([*lines, "int f(char *p, int n);"]), "f.h")
    assert parsed.before[0].text == "n > 0 or *p == 0"


@pytest.mark.parametrize(
    "text",
    [
        "/*$Id: f.c,v 1.2 $*/ int f(void);",
        "/*$ OpenBSD: f.c $ */ int f(void);",
        'char *s = "/*$ requires: x; */";',
        "// /*$ requires: x; */\nint f(void);",
    ],
)
def test_what_only_looks_like_a_contract(text):
    assert parse_contracts(text, "f.c") == []
