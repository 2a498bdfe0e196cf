"""Reading C as written."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gate.program.declarators import ANY
from gate.program.outline import Outline


def items(text):
    return [(item.kind, *item.names) for item in Outline(text).items]


@pytest.mark.parametrize(
    "text",
    [
        "static int f(void) { return 0; }",
        'char *\nf(const char *s)\n{\n\tif (s) { return "}"; } /* } */ return 0;\n}',
        "int f(a, b)\n  int a;\n  char *b;\n{ return a; }",
        "API(char *) f(int n) { return 0; }",
        "API int (f)(int n) { return '}'; }",
        "void (*f(int n))(int) { return 0; }",
        "__attribute__((noreturn)) void f(void) { for (;;); }",
        "struct point f(void) { struct point p = {0}; return p; }",
        "int f(int n) LOCKS(mutex) { return n; }",
        "#if A\nint f(int n) {\n#else\nint f(void) {\n#endif\n return 0; }",
        "int f(void) {\n#if A\n if (a) {\n#else\n if (b) {\n#endif\n }\n}",
        "#if 0\nint g(void) { don't {\n#endif\nint f(void) { }",
    ],
)
def test_a_definition(text):
    assert items(text + "\nint after;") == [("function", "f"), ("declaration", "after")]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("static size_t a = N, *b, c[M] = {x, y};", {"a", "b", "c"}),
        ("typedef struct tag { size_t field; } name, *pointer;", {"tag", "name", "pointer"}),
        ("struct __attribute__((packed)) tag { struct inner { int i; } x; };", {"tag", "inner"}),
        ("enum colour { RED = BASE, GREEN };", {"colour", "RED", "GREEN"}),
        ("enum { LIST(X) };", {ANY}),
        ("extern size_t f(size_t n, struct tag *p) __attribute__((pure));", {"f"}),
        ("typedef size_t (*callback)(size_t n);", {"callback"}),
        ("EXPORT int CALL f OF((stream s));", {"f"}),
        ("EXPORT offset_t CALL f(int n);", {"f"}),
        ("static size_t LIMIT = 1;", {"LIMIT"}),
        ("API(char *) f(int n);", {"f"}),
        ("static LIST_HEAD(names, name) all;", {"names", "name", "all"}),
        ("struct tag *p;", {"p"}),
        ("int f(int n)\n#if defined(X)\n__attribute__((pure))\n#endif\n;", {"f"}),
        ("enum { A,\n#ifdef X\nB,\n#else\nC\n#endif\n};", {"A", "B", "C"}),
    ],
)
def test_what_a_declaration_declares(text, names):
    [item] = Outline(text).items
    assert (item.kind, set(item.names)) == ("declaration", names)


def test_an_include_guard_and_a_linkage_block_are_transparent():
    text = '#ifndef A_H\n#define A_H\nextern "C" {\nint a;\n'
    text += "#ifdef B\nint b;\n#else\nint c;\n#endif\n}\n#endif"
    found = {item.names[0]: item.conditions for item in Outline(text).items if item.names}
    assert found == {"a": (), "b": ("ifdef B",), "c": ("ifdef B else",)}


def test_lines_count_through_comments_and_splices():
    outline = Outline("/* a\n b */\n#define A \\\n 1\nint f(void)\n{\n}\n")
    assert (outline.directives[0].lines, outline.items[0].lines) == (range(3, 5), range(5, 8))
    assert (outline.at_line(6), outline.at_line(2)) == (outline.items[0], None)


def test_meaning_leaves_out_layout_and_comments_but_not_literals():
    def meaning(text):
        outline = Outline(text)
        return [item.meaning() for item in (*outline.items, *outline.directives)]

    assert meaning('int f(){g("a b");}') == meaning('int f()\n{\n  g("a b"); // why\n}')
    assert meaning('int f(){g("a b");}') != meaning('int f(){g("a  b");}')
    assert meaning("int f(){a+ +b;}") != meaning("int f(){a++b;}")
    assert meaning("#define A(x)") != meaning("#define A (x)")


def test_a_name_is_not_found_in_prose_or_inside_another():
    outline = Outline('int a(){ /* f */ g("f"); ff(); }\nint b(){ f(); }')
    assert [item.names for item, _ in outline.occurrences("f")] == [("b",)]


def test_a_macro_with_no_semicolon_ends_before_an_include():
    outline = Outline('STAMP("1.0")\n#include <string.h>\nint f(void) { return 0; }\n')
    [function] = outline.functions("f")
    assert "STAMP" not in function.names


@pytest.mark.parametrize(
    "body",
    [
        "#if A\n if (a) {\n#else\n#endif\n g();\n#if A\n }\n#endif\n if (b) { g(); }",
        "#if A\n if (a) {\n#endif\n#if !A\n if (b) {\n#endif\n g();\n }",
    ],
)
def test_branches_with_uneven_braces_hide_no_later_function(body):
    outline = Outline(f"void f(void) {{\n{body}\n}}\nint later(void) {{\n return 0; }}\n")
    assert [item.names for item in outline.items] == [("f",), ("later",)]


PIECES = [*"{}();=,*[]\"'\n\\", "/*", "*/", "a", "enum", "struct", "static", " "]
PIECES += [f"\n#{word} " for word in ("if", "if 0", "else", "endif", "define", "include")]


@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_gives_items_in_order(text):
    outline = Outline(text)
    ends = [at for item in outline.items for at in (item.start, item.end)]
    assert ends == sorted(ends)
    assert all(item.meaning() and item.names is not None for item in outline.items)
