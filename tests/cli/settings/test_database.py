"""What a compilation database changes in a run: the default macros, the target and the notices."""

import json
import shutil

import pytest

from gate.cli.settings.database import CompileCommands
from gate.cli.settings.flags import FileFlags
from gate.frontend.preprocessor import compiler, targets
from gate.frontend.preprocessor.compiler import Compiler

DATABASE = "build/compile_commands.json"
OVERFLOW = "char a[8]; a[8] = 0;"
# Eight bytes fit in a `long` only where it has 64 bits.
NARROW = "#include <stdio.h>\n#include <string.h>\nvoid f(void) { %s v; memset(&v, 0, 8); }\n"

on_x86_64 = pytest.mark.skipif("__x86_64__" not in Compiler().macros, reason="needs -m32 and -m64")
with_gcc = pytest.mark.skipif("__clang__" in Compiler().macros, reason="clang takes any triple")
with_clang = pytest.mark.skipif(not shutil.which("clang"), reason="needs clang")


def entries(commands):
    return json.dumps([{"directory": "..", "file": f, "command": c} for f, c in commands.items()])


def build(project, command, **others):
    project.commit({".gitignore": "build\n"})
    project.write({DATABASE: entries({"a.c": command} | {f"{k}.c": v for k, v in others.items()})})


def notices(root, command, paths=("a.c",)):
    database = CompileCommands(entries({"a.c": command}), root / DATABASE, root, True)
    return FileFlags([], database).notices(paths)


@pytest.mark.parametrize(
    ("flag", "test"),
    [
        ("-DNDEBUG", "#ifndef NDEBUG"),
        ("-DTRACE=0", "#if TRACE"),
        ("-DLEVEL=1", "#if LEVEL > 2"),
        ("-DLEVEL=3", "#if LEVEL == 2"),
        ("-UTRACE", "#ifdef TRACE"),
    ],
)
@pytest.mark.parametrize("options", [[], ["--compile-commands", DATABASE]])
def test_its_macros_rule_out_no_branch(project, flag, test, options):
    build(project, f"cc {flag}")
    run = project.check({"a.c": f"void f(void) {{\n{test}\n{OVERFLOW}\n#endif\n}}\n"}, *options)
    assert run.status == 1, run.out


@pytest.mark.parametrize(
    "header",
    [
        f"#ifndef NDEBUG\nstatic void f(void) {{ {OVERFLOW} }}\n#endif\n",
        f"static void f(void) {{\n#ifndef NDEBUG\n{OVERFLOW}\n#endif\n}}\n",
    ],
)
def test_nor_a_branch_of_a_header(project, header):
    build(project, "cc -DNDEBUG")
    project.commit({"a.c": '#include "a.h"\nint n;\n', "a.h": header.replace("[8] =", "[7] =")})
    assert project.check({"a.h": header}).status == 1


def test_the_user_s_macros_do(project):
    build(project, "cc -DNDEBUG")
    source = {"a.c": f"void f(void) {{\n#ifndef NDEBUG\n{OVERFLOW}\n#endif\n}}\n"}
    assert project.check(source, "-DNDEBUG", "--strict").status == 0
    project.write({".strgate.yaml": "defines: [NDEBUG]"})
    assert project.strgate("scan", "--strict").status == 0


@pytest.mark.parametrize(("size", "status"), [(8, 1), (9, 0)])
def test_its_macros_give_the_default_configuration(project, size, status):
    build(project, f"cc -DSIZE={size}")
    assert project.check({"a.c": "void f(void) { char a[SIZE]; a[8] = 0; }"}).status == status


@on_x86_64
@pytest.mark.parametrize("ctype", ["long", "void *", "size_t"])
def test_an_overflow_that_needs_32_bits_blocks_despite_the_cache(project, ctype):
    project.commit({"a.c": NARROW % ctype})
    for flag, status in ("-m64", 0), ("-m32", 1), ("-mx32", 1), ("-m32 -m64", 0):
        project.write({DATABASE: entries({"a.c": f"cc {flag}"})})
        run = project.strgate("scan", "--strict")
        assert run.status == status, run.out
        assert "stubs" not in run.out + run.err


@on_x86_64
def test_each_file_has_its_own_target(project):
    build(project, "cc", b="cc -m32")
    other = (NARROW % "long").replace("#include <string.h>", "").replace("f(void)", "g(void)")
    run = project.check({"a.c": NARROW % "long", "b.c": other}, "--format=sarif")
    places = [result["locations"][0]["physicalLocation"] for result in run.results]
    assert [place["artifactLocation"]["uri"] for place in places] == ["b.c"]


@pytest.mark.parametrize(
    ("flag", "index", "status"),
    [
        ("-funsigned-char", "(char)-1 > 0 ? 8 : 0", 1),
        ("-fsigned-char", "(char)-1 > 0 ? 8 : 0", 0),
        ("-fshort-wchar", "16 / sizeof(wchar_t)", 1),
        ("", "16 / sizeof(wchar_t)", 0),
    ],
)
def test_character_types_follow(project, flag, index, status):
    build(project, f"cc {flag}")
    assert project.check({"a.c": f"void f(void) {{ char a[8]; a[{index}] = 0; }}"}).status == status


@on_x86_64
def test_a_flag_in_cc_wins(monkeypatch):
    monkeypatch.setenv("CC", "cc -m64")
    platform = Compiler().for_target(("-fshort-wchar", "-m32")).platform
    assert (platform.long, platform.wchar) == (8, 2)


@with_clang
@on_x86_64
@pytest.mark.parametrize(
    "command",
    ["arm-none-eabi-gcc", "clang -target armv7-linux-gnueabihf", "cc --target=x86_64-w64-mingw32"],
)
def test_clang_follows_a_triple(project, monkeypatch, command):
    monkeypatch.setenv("CC", "clang")
    build(project, command)
    assert project.check({"a.c": NARROW % "long"}).status == 1
    assert len(notices(project.path, command)) == 1


def test_its_compiler_is_never_run(project):
    project.write({"tools/arm-none-eabi-gcc": f"#!/bin/sh\ntouch {project.path}/ran\n"})
    (project.path / "tools/arm-none-eabi-gcc").chmod(0o755)
    build(project, f"{project.path}/tools/arm-none-eabi-gcc -B{project.path}/tools")
    assert project.check({"a.c": f"void f(void) {{ {OVERFLOW} }}"}).status == 1
    assert not (project.path / "ran").exists()


@pytest.mark.parametrize("flag", ["-fplugin=x.so", "-Btools", "--target=../x", "--target=arm-/x"])
def test_no_other_flag_reaches_the_compiler(flag):
    assert targets.target_of(["cc", flag]).flags == ()
    retargeted = Compiler().for_target((flag,))
    assert (retargeted.refused, retargeted.identity) == ((flag,), Compiler().identity)


@pytest.mark.parametrize("command", ["cc -DA", "ccache gcc-12", "/usr/bin/clang -fsigned-char"])
@pytest.mark.parametrize("path", ["a.c", "a.h"])
def test_the_database_is_named(tmp_path, command, path):
    assert notices(tmp_path, command, [path]) == (f"flags come from {DATABASE}",)


def test_a_database_that_gave_nothing_is_not(tmp_path):
    assert notices(tmp_path, "cc -m32", ["b.c"]) == ()


@on_x86_64
def test_a_native_compiler_with_a_triple_is_no_cross_compiler(tmp_path):
    assert len(notices(tmp_path, "/usr/bin/x86_64-linux-gnu-gcc-12")) == 1


@pytest.mark.parametrize(
    ("command", "parts"),
    [
        pytest.param("ccache /sdk/avr-gcc", ["`avr-gcc`", "CC=avr-gcc"], marks=with_gcc),
        pytest.param("clang -target avr", ["`--target=avr`", "CC=clang"], marks=with_gcc),
        ("xc32-gcc", ["`xc32-gcc`", "CC=xc32-gcc"]),
        ("cl.exe", ["`cl`", "CC="]),
        ("clang-cl", ["`clang-cl`", "CC="]),
        ("cc -mabi=ilp32", ["`-mabi=ilp32`", "CC='cc -mabi=ilp32'"]),
        ("cc '--target=$(x)'", ["`--target=??x?`"]),
        ("cc -fshort-enums", ["`-fshort-enums`"]),
    ],
)
def test_what_is_not_followed_is_named(tmp_path, command, parts):
    _, notice = notices(tmp_path, command)
    assert all(part in notice for part in [DATABASE, *parts]), notice


def test_the_cure_ends_the_notice(tmp_path, monkeypatch):
    (tmp_path / "xc32-gcc").symlink_to(shutil.which("cc"))
    monkeypatch.setenv("CC", str(tmp_path / "xc32-gcc"))
    assert len(notices(tmp_path, "xc32-gcc")) == 1


def test_a_refused_flag_is_named_and_the_others_still_count(project, tmp_path, monkeypatch):
    picky = tmp_path / "cc"
    picky.write_text('#!/bin/sh\ncase "$*" in *-m32*) exit 1;; esac\nexec cc "$@"\n')
    picky.chmod(0o755)
    monkeypatch.setenv("CC", str(picky))
    build(project, "cc -m32 -fshort-wchar")
    source = "void f(void) { char a[8]; a[16 / sizeof(wchar_t)] = 0; }"
    assert project.check({"a.c": source}).status == 1
    _, notice = notices(project.path, "cc -m32 -fshort-wchar")
    assert "refuses `-m32`" in notice and "CC=" in notice


def test_no_compiler_runs_without_a_target(tmp_path, monkeypatch):
    monkeypatch.delattr(compiler, "run_capped")
    assert FileFlags([], None).notices(["a.c"]) == ()
    assert len(notices(tmp_path, "cc -DA")) == 1
