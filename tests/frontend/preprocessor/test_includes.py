"""Finding headers with no build, and opening nothing else."""

import os

import pytest

from gate.errors import GateError
from gate.frontend.preprocessor import directives
from gate.frontend.preprocessor.compiler import Compiler
from gate.frontend.unit import UnitError
from gate.sources import Flags
from tests.frontend.sources import NO_FLAGS, body, unit_of, workspace


def inputs(source, headers, flags=NO_FLAGS, path="src/app/a.c"):
    with workspace({path: source, **dict.fromkeys(headers, "")}, flags) as space:
        return space.unit(path).inputs[1:]


@pytest.mark.parametrize(
    ("written", "headers"),
    [
        ('"x.h"', ["src/app/x.h", "x.h", "include/x.h"]),
        ('"../x.h"', ["src/x.h", "x.h"]),
        ("<lib/x.h>", ["include/lib/x.h", "other/x.h"]),
        ('"x.h"', ["src/util/x.h", "deps/x.h"]),
        ('"Sub\\X.h"', ["far/sub/x.h"]),
        ('"string.h"', ["src/app/string.h"]),
        ("<project/lib/x.h>", ["lib/x.h", "x.h"]),
    ],
)
def test_the_nearest_header_is_found(written, headers):
    assert inputs(f"#include {written}", headers) == (headers[0],)


def test_given_folders_come_first():
    flags = Flags(include_dirs=("deps",))
    assert inputs('#include "x.h"', ["deps/x.h", "src/x.h"], flags) == ("deps/x.h",)


def test_far_replacements_and_configs_are_not_taken():
    source = '#include <string.h>\n#include "config.h"'
    assert inputs(source, ["include/string.h", "deps/z/config.h"]) == ()


def test_include_next_reaches_the_system():
    wrapper = {"lib/limits.h": "#include_next <limits.h>"}
    source = "#include <limits.h>\nchar a[CHAR_BIT];"
    with unit_of(source, wrapper, Flags(include_dirs=("lib",))) as unit:
        assert (unit.inputs, unit.variable("a").size) == (("a.c", "lib/limits.h"), 8)


def test_only_active_missing_headers_are_named_and_only_the_closure_is_read():
    source = (
        '#include "gone.h"\n#include <gone.h>\n#ifdef W\n#include <windows.h>\n#endif\n#error x'
    )
    with workspace({"a.c": source, "other.h": ""}) as space:
        assert space.unit("a.c").missing == ("gone.h",)
        assert space.tree.opened == {"a.c"}


def test_computed_includes():
    others = {"one.h": "#define NEXT <two.h>\n#include NEXT", "inc/two.h": "#define N 7"}
    source = "#define S(x) #x\n#include S(one.h) // why\n#include UNSET\nint f(void) { return N; }"
    assert body(source, others=others) == "return 7"


def test_has_include():
    source = '#if __has_include("x.h") && !__has_include(<y.h>)\nint f(void) { return 1; }\n#endif'
    assert body(source, others={"inc/x.h": ""}) == "return 1"


def test_text_that_only_looks_like_a_directive():
    source = """
        /* usage:
        #include "a.h" */
        /*
        #include the header first */
        #define NAME(line) \\
            #line
        int f(void) { return sizeof "#include <x.h>" + sizeof NAME(abc); }"""
    assert body(source) == "return 19"


def test_line_directives_do_not_move_findings():
    with unit_of('#line 90 "parser.y"\n# 7 "x"\n#\\\ninclude \\\n"b.h"\nvoid f(void) {}') as unit:
        assert unit.functions["f"][1:3] == ("a.c", 6)


OUTSIDE = [
    '#include "{path}"',
    "#include <{path}>",
    '#include "../../../../../../../..{path}"',
    "#include <../../../../../../..{path}>",
    '#define P "{path}"\n#include P',
    '#import "{path}"',
    '#include_next "{path}"',
    '%:include "{path}"',
    '%\\\n:inc\\\nlude "{path}"',
    '/* a\n */ # /* b\n */ include /* c */ "{path}"',
    "#/*" + "x" * 1000 + '*/include "{path}"',
    "#" + " /**/" * 100 + 'include "{path}"',
    "#include" + " /**/" * 100 + '"{path}"',
    '\f\0#\0include "{path}"',
    '\\\n#include "{path}"',
    '??=include "{path}"\n;',
    'char data[] = {{\n#embed "{path}"\n}};',
    '#if __has_include("{path}")\nint leaked;\n#endif',
    '#pragma GCC dependency "{path}"',
    '#line 1 "{path}"\n#if (\n#endif',
]


@pytest.mark.parametrize("directive", OUTSIDE, ids=range(len(OUTSIDE)))
@pytest.mark.parametrize("kind", ["file", "fifo"])
def test_nothing_outside_is_opened(directive, kind, tmp_path):
    path = tmp_path / "private.h"
    if kind == "fifo":
        os.mkfifo(path)
    else:
        path.write_text("int leaked;")
    source = directive.format(path=path) + "\nvoid f(void) {}"
    with unit_of(source, flags=Flags(std="c99")) as unit:
        assert "leaked" not in unit.expanded.text
        assert "f" in unit.functions


def test_an_include_that_escaped_the_rewrite_is_refused(tmp_path, monkeypatch):
    (tmp_path / "private.h").write_text("int leaked;")
    monkeypatch.setattr(directives, "rewrite", lambda text, *_: text)
    source = f'#include "{tmp_path}/private.h"'
    with pytest.raises(UnitError, match="outside the repository"), unit_of(source):
        pass


def test_embedded_data_has_no_known_size():
    with unit_of('char data[] = {\n#embed "x.bin"\n};') as unit:
        assert unit.variable("data")[5:7] == (None, None)


def test_a_folder_outside_may_be_given(tmp_path):
    (tmp_path / "sdk.h").write_text(
        "#include <far/gone.h>\n#define N 3\nstatic int sdk(void) { return 0; }"
    )
    flags = Flags(include_dirs=(str(tmp_path),))
    with unit_of("#include <sdk.h>\nchar a[N];", flags=flags) as unit:
        assert (unit.variable("a").size, unit.functions, unit.inputs) == (3, {}, ("a.c",))
        assert unit.missing == ("far/gone.h",)


@pytest.mark.parametrize("macro", ["@options", "A\n#include <x>", "-o", " X", "A=1\nB"])
def test_a_macro_cannot_become_an_option(macro):
    flags = Flags(defines=(macro,))
    with pytest.raises(UnitError, match="not a macro setting"), unit_of("", flags=flags):
        pass


@pytest.mark.parametrize("command", ["no-such-compiler", "false", "true", "'"])
def test_a_compiler_that_does_not_work(command, monkeypatch):
    monkeypatch.setenv("CC", command)
    with pytest.raises(GateError, match="CC environment variable"):
        _ = Compiler().identity


def test_the_platform_is_the_compilers(monkeypatch):
    monkeypatch.setenv("CC", "cc -funsigned-char -fshort-wchar")
    unsigned = Compiler()
    assert (unsigned.platform.char_signed, unsigned.platform.wchar) == (False, 2)
    monkeypatch.setenv("CC", "cc -fsigned-char")
    assert Compiler().identity != unsigned.identity
