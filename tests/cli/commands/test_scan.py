"""`strgate scan`, and the options and files that shape an analysis."""

import json
import shutil

import pytest

from tests.support import FAULTY, SAFE, copier, strgate

SIZED = """#include <sizes.h>
#ifndef EXTRA
#define EXTRA 0
#endif
char table[SIZE + EXTRA];
void mark(void) { table[8] = 1; }
"""


def paths(run):
    return [r["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] for r in run.results]


def test_it_needs_no_git(tmp_path):
    (tmp_path / "a b.c").write_text(FAULTY)
    run = strgate(tmp_path, "scan", "--no-cache", "--format=sarif")
    assert run.status == 1 and paths(run) == ["a%20b.c"] and "baselineState" not in run.out


def test_paths_are_given_from_here_and_reported_from_the_root(project):
    project.commit({"src/a.c": copier("a"), "src/b.c": copier("b"), "lib/c.c": copier("c")})
    run = strgate(project.path / "src", "scan", "a.c", "--format=sarif", "../lib")
    assert paths(run) == ["lib/c.c", "src/a.c"]
    assert len(strgate(project.path / "src", "scan").ids) == 3


def test_a_repository_is_scanned_from_outside_with_its_own_config(project, tmp_path):
    project.commit({"a.c": copier("a"), "b.c": copier("b"), ".strgate.yaml": "exclude: [b.c]"})
    (tmp_path / "elsewhere").mkdir()
    assert paths(strgate(tmp_path / "elsewhere", "scan", project.path, "--format=sarif")) == ["a.c"]
    assert paths(strgate(tmp_path, "scan", "project", "--format=sarif")) == ["a.c"]


def test_cpp_is_named_as_not_analysed(project):
    project.commit({"a.c": SAFE, "gui/old.cc": ""})
    run = project.check({"b.C": FAULTY, "gui/c.cpp": FAULTY})
    assert run.status == 0 and "b.C was not analysed: it is C++" in run.out
    for _ in "with git", "without":
        run = project.strgate("scan", "a.c", "gui", "--format=markdown", "--no-cache")
        assert run.status == 0 and "gui/old.cc" in run.out and "2 files not read" in run.out
        shutil.rmtree(project.path / ".git", ignore_errors=True)


def database(flags):
    return json.dumps([{"directory": "..", "file": "a.c", "command": f"arm-cc -mfoo {flags} a.c"}])


@pytest.mark.parametrize(
    ("files", "options", "status"),
    [
        ({}, ["-I", "small"], 1),
        ({}, ["-Ilarge"], 0),
        ({}, ["-Ismall", "-D", "EXTRA=1"], 0),
        ({".strgate.yaml": "include-dirs: [large]"}, [], 0),
        ({".strgate.yaml": "include-dirs: [large]"}, ["-Ismall"], 1),
        ({".strgate.yaml": "defines: [EXTRA]"}, ["-Ismall"], 0),
        ({".strgate.yaml": "defines: [EXTRA]"}, ["-Ismall", "-UEXTRA"], 1),
        ({"ci/gate.yaml": "defines: [EXTRA]"}, ["-Ismall", "--config=ci/gate.yaml"], 0),
        ({"build/compile_commands.json": database("-Ismall")}, [], 1),
        ({"build/compile_commands.json": database("-Ilarge")}, [], 0),
        ({"out/db.json": database("-Ismall -DEXTRA")}, ["--compile-commands=out/db.json"], 0),
    ],
)
def test_where_flags_come_from(project, files, options, status):
    headers = {"small/sizes.h": "#define SIZE 8\n", "large/sizes.h": "#define SIZE 9\n"}
    project.write({"a.c": SIZED, **headers, **files})
    assert project.strgate("scan", "--strict", *options).status == status


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_files_as_windows_saves_them(project, encoding):
    project.write({"é.c": FAULTY, "b.c": copier("b")})
    project.strgate("baseline", "create", "--reason=déjà vu")
    project.write({"c.c": copier("c"), ".strgate.yaml": "# café\nexclude: [c.c]"})
    project.write({"compile_commands.json": '[\n{"file": "é.c", "command": "cc é.c"}\n]'})
    for name in "baselines/strgate.yaml", ".strgate.yaml", "compile_commands.json":
        project.write({name: project.read(name).replace("\n", "\r\n").encode(encoding)})
    run = project.strgate("scan")
    assert run.status == 0 and "No findings (2 suppressed)" in run.out
    assert run.err.count("is read as Latin-1") == (2 if encoding == "latin-1" else 0)


def test_jobs_and_the_cache_change_no_result(project, tmp_path):
    project.write({f"{name}.c": copier(name) for name in "abcd"} | {"safe.c": SAFE})
    cached = ["--cache-dir", tmp_path / "cache"]
    choices = ["--no-cache", "--jobs=1"], ["--jobs=3", *cached], cached
    runs = [project.strgate("scan", "--format=sarif", *options) for options in choices]
    assert len(runs[0].results) == 4 and runs[0].out == runs[1].out == runs[2].out
