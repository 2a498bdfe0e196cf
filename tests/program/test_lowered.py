"""IR that is taken from another revision is what lowering it again would give."""

import pytest

from gate.frontend.reader import Reader
from gate.program.cache import Cache
from gate.program.lowered import Lowered
from tests.frontend.sources import unit_of, workspace

HEADER = """
enum { BASE = 4 };
enum { SIZE = BASE * 2 };
typedef short count;
struct inner { char name[SIZE]; count used; };
typedef struct outer { char tag; struct inner inner; } outer;
struct unused { int a; };
int helper(int);
static const char table[] = "abc";
static const int steps[] = { 1, 2 };
"""
FIRST = "int first(outer *o) { return o->inner.used + helper(SIZE); }\n"
SECOND = """int second(outer *o, struct later *l) {
    char room[sizeof table + sizeof steps];
    maybe * other;
    room[(size_t)1] = o->inner.name[1];
    return helper(sizeof *l);
}
"""
SOURCE = f'#include "a.h"\n{FIRST}{SECOND}'

MATTERS = {
    "a constant behind a constant": ("BASE = 4", "BASE = 5"),
    "a typedef in a nested struct": ("short count", "long count"),
    "a member before it": ("char tag;", "char tag[9];"),
    "packing": ("typedef struct outer", "#pragma pack(1)\ntypedef struct outer"),
    "a prototype": ("helper(int)", "helper(long)"),
    "a string's length": ('"abc"', '"abcd"'),
    "a table's length": ("{ 1, 2 }", "{ 1, 2, 3 }"),
    "a tag that is now defined": ("struct unused", "struct later"),
    "a name that is now a variable": ("int helper", "int maybe, other; int helper"),
    "a usual type that is now the program's": ("int helper", "int size_t(int); int helper"),
    "its linkage": ("int helper", "static int second(); int helper"),
}


@pytest.fixture
def lowered(tmp_path):
    """Each revision is a run of its own, and what `first` asked is known when `second` asks."""

    def second(source=SOURCE, header=HEADER):
        cache = Cache(tmp_path)
        with unit_of(source, {"a.h": header}) as unit:
            found = [Lowered(cache).of(unit, name)[0] for name in ("first", "second")]
        cache.close()
        return found[1]

    return second


def afresh(source=SOURCE, header=HEADER):
    with unit_of(source, {"a.h": header}) as unit:
        return unit.function("second")


@pytest.mark.parametrize("edit", MATTERS.values(), ids=MATTERS)
def test_an_edit_to_what_it_uses_is_seen(lowered, edit):
    before, header = lowered(), HEADER.replace(*edit)
    assert repr(lowered(header=header)) == repr(afresh(header=header)) != repr(before)


def test_a_new_line_inside_it_moves_only_the_later_sites(lowered):
    before, source = lowered(), SOURCE.replace("    return helper", "\n" * 20 + "return helper")
    assert lowered(source) == afresh(source) != before


def test_lines_from_another_file_do_not_move_with_it(lowered):
    def second(gap):
        source = gap + 'int second(int *p) {\n#include "a.h"\n}\nint first(void) {}'
        return lowered(source, "p[1] = 0;\n"), afresh(source, "p[1] = 0;\n")

    for found, right in map(second, ("", "\n")):
        assert found == right


def test_other_edits_lower_nothing(lowered, monkeypatch):
    source = "\n\nint third(void) { return 3; }\n" + SOURCE
    header = HEADER.replace("int a;", "long a;") + "int more(void);\n"
    right = afresh(source, header)
    lowered()
    monkeypatch.delattr(Reader, "function")
    assert repr(lowered(source, header)) == repr(right)


def test_it_serves_another_unit_and_configuration(monkeypatch):
    files = {"a.h": "static int f(void) { return 1; }"}
    files |= dict.fromkeys(("a.c", "b.c"), '#include "a.h"')
    kept = Lowered(Cache(None))
    with workspace(files) as space:
        kept.of(space.unit("a.c"), "f")
        right = space.unit("b.c", ("A",)).function("f")
    monkeypatch.delattr(Reader, "function")
    with workspace(files) as space:
        assert kept.of(space.unit("b.c", ("A",)), "f")[0] == right
