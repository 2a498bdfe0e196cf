"""Files as people save them, and finding a site in them."""

import codecs

import pytest

from gate.frontend.locate import locate
from gate.frontend.text import decode
from gate.ir import nodes as ir
from tests.frontend.sources import body, instructions, lowered, workspace

SOURCE = """/* café */
#include "my header.h"
#define COPY(to, from) \\
    copy(to, from)
void f(char *größe)
{
    char name[SIZE]; /* é */ name[SIZE] = *größe;
    COPY(name, größe);
}
"""
SAVED = {
    "UTF-8 with a mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16BE with a mark": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16LE with none": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").replace("my\t", "my ").encode(),
    "form feeds": lambda text: text.replace("void ", "void\f").replace("}", "}\f").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "a DOS end mark": lambda text: text.encode() + b"\x1a",
}


def places(save):
    path = 'a dir/-ü "x".c'
    files = {path: save(SOURCE), "a dir/my header.h": save("#define SIZE 4\n")}
    with workspace(files) as space:
        function = space.unit(path).function("f")
    assert function.path == path
    found = [locate(site, decode(files[path])) for site in function.sites]
    return function.digest, [(location[:4], code) for location, code in found]


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_the_same_function_at_the_same_places(save):
    assert places(save) == places(str.encode)


def test_a_literal_keeps_the_bytes_of_its_file():
    source = 'int f(void) { return sizeof "é"; }'
    assert (body(source.encode()), body(source.encode("latin-1"))) == ("return 3", "return 2")


def test_continued_lines_keep_later_lines_in_place():
    function = lowered('void f(char *s) {\n  pu\\\nts("a\\\nb");\n  *s = 0;\n}')
    assert function.sites[instructions(function, ir.Store)[0].site].line == 5


@pytest.mark.parametrize(
    ("line", "kind", "span", "code"),
    [
        ("if (n) s[ n+1 ] = 0;", ir.Store, "s[ n+1 ]", "s[n + 1]"),
        ("n = 1; /* s[N] */ s[N] = 0;", ir.Store, "s[N]", "s[N]"),
        ("*(s+n) = 0;", ir.Store, "*(s+n)", "*(s + n)"),
        ("(*s ++) = 0;", ir.Store, "*s ++", "*s++"),
        ("(s + 1)[n] = 0;", ir.Store, "(s + 1)[n]", "(s + 1)[n]"),
        ("n = g((char*)s, -n, N) + 1;", ir.Call, "g((char*)s, -n, N)", "g((char *)s, -n, N)"),
        ("g(s, // to\n  (n));", ir.Call, "g(s,", "g(s, (n))"),
        ("if (n) PUT(s, 'x');", ir.Store, "PUT(s, 'x')", "PUT(s, 'x')"),
        ("n = g();", ir.Call, "g()", "g()"),
        ("CLEAR;", ir.Store, "CLEAR", "CLEAR"),
        ("ID(\n  s[n] = 0);", ir.Store, "s[n]", "s[n]"),
    ],
)
def test_locate(line, kind, span, code):
    text = "#define N 4\n#define PUT(p, c) (*(p) = c)\n#define CLEAR *s = 0\n#define ID(x) x\n"
    text += f"void f(char *s, int n) {{\n{line}\n}}"
    function = lowered(text)
    location, found = locate(function.sites[instructions(function, kind)[0].site], text)
    assert (location.text[location.column - 1 : location.end_column - 1], found) == (span, code)


def test_a_site_past_the_end_of_the_text():
    location, code = locate(ir.Site("a.c", 9, "x[1]"), "")
    assert (location.line, location.text, code) == (9, "", "x[1]")
