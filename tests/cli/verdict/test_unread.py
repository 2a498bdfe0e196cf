"""What is C is analysed whatever it is called, and the rest is named in every format."""

import shutil

import pytest

from gate.reports.formats import FORMATS
from tests.support import BASELINE, FAULTY, SAFE, Repo, copier

POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 300\n"
FILLS = 'char table[4];\nvoid fill(void)\n{\n#include "body.x"\n}\n'


def assert_named(project, name):
    """By the check of the last commit."""
    reports = [f"--report={kind}:{project.path.parent / kind}" for kind in FORMATS]
    assert project.strgate("check", "--base=HEAD^", "--head=HEAD", *reports).status == 0
    for kind in FORMATS:
        text = (project.path.parent / kind).read_text()
        assert name in text and "not analysed" in text, kind
    assert project.strgate("check", "--base=HEAD^", "--strict").status == 1
    project.write({".strgate.yaml": f"exclude: [{name}]"})
    assert project.strgate("check", "--base=HEAD^", "--strict").status == 0


@pytest.mark.parametrize(
    "includers",
    [
        {"a.c": '#include "body.x"\n'},
        {"a.c": '#include "body.x"\n'.encode("utf-16")},
        {"a.c": '#include "outer.txt"\n', "outer.txt": '#include "body.x"\n'},
        {"a.c": '#define BODY "body.x"\n#include BODY\n'},
    ],
    ids=["plain", "utf-16", "nested", "computed"],
)
def test_an_included_file_is_c_whatever_its_suffix(project, includers):
    project.commit({**includers, "body.x": SAFE})
    run = project.check({"body.x": FAULTY})
    assert run.status == 1 and run.out.startswith("body.x:11:")
    assert project.strgate("scan").ids == project.strgate("scan", "a.c").ids == run.ids
    shutil.rmtree(project.path / ".git")
    assert project.strgate("scan").ids == project.strgate("scan", "a.c").ids == run.ids


def test_a_file_that_is_included_inside_a_function(project):
    project.commit({"a.c": FILLS, "body.x": "table[3] = 0;\n"})
    assert project.check({"body.x": "table[4] = 0;\n"}).status == 1


def test_an_old_file_is_new_code_once_it_is_included(project):
    project.commit({"a.c": "", "body": FAULTY})
    assert project.check({"a.c": '#include "body"\n'}).status == 1


def test_a_file_that_nothing_includes_is_not_c(project):
    project.commit({"a.c": "#ifdef __cplusplus\n#include <version>\n#endif\n" + SAFE})
    assert project.check({"notes.txt": FAULTY, "version": "f() {\n:\n}\n"}, "--strict").status == 0


@pytest.mark.parametrize("name", ["parse.y", "scan.l", "main.c.in", "config.h.cmake", "main.cpp"])
def test_a_file_that_becomes_c_or_is_linked_with_it_is_named(project, name):
    project.commit({"a.c": SAFE})
    project.commit({name: FAULTY})
    assert name in project.strgate("scan").out and project.strgate("scan", "--strict").status == 1
    assert_named(project, name)


def test_deleting_such_a_file_passes(project):
    project.commit({"main.cpp": FAULTY})
    assert project.check({"main.cpp": None}, "--strict").status == 0


def test_an_lfs_pointer_is_named(project):
    project.commit()
    project.commit({"big.c": POINTER})
    assert_named(project, "big.c")


def test_a_submodule_bump_is_named(project, tmp_path):
    library = Repo.create(tmp_path / "library")
    library.commit({"lib.c": SAFE})
    project.git("-c", "protocol.file.allow=always", "submodule", "add", library.path, "vendor")
    project.commit()
    Repo(project.path / "vendor").commit({"lib.c": FAULTY})
    assert "vendor:1: skipped" in project.strgate("check").out
    project.commit()
    assert_named(project, "vendor")


@pytest.mark.parametrize("target", ["../outside.c", "nowhere.c", "link.c"])
def test_a_link_to_no_file_of_the_repository_is_named(project, tmp_path, target):
    (tmp_path / "outside.c").write_text(FAULTY)
    project.commit()
    (project.path / "link.c").symlink_to(target)
    project.commit()
    assert_named(project, "link.c")


@pytest.mark.parametrize(("target", "reported"), [("real.txt", "link.c"), ("real.c", "real.c")])
def test_a_linked_source_is_analysed_once(project, target, reported):
    (project.path / "link.c").symlink_to(target)
    project.commit({target: SAFE})
    project.write({target: FAULTY})
    for run in project.strgate("check"), project.strgate("scan"), project.check({}):
        assert len(run.ids) == 1 and run.out.startswith(f"{reported}:11:")


@pytest.mark.parametrize("name", ["size.h", "public.h"])
def test_a_linked_header_changes_with_its_target(project, name):
    source = f'#include "api/{name}"\nchar table[SIZE];\nvoid mark(void) {{ table[7] = 1; }}\n'
    project.write({"a.c": source, "src/size.h": "#define SIZE 8\n", "api/README": ""})
    (project.path / "api" / name).symlink_to("../src/size.h")
    project.commit()
    assert project.check({"src/size.h": "#define SIZE 7\n"}).status == 1


def spoil(project, name, content):
    blob = project.git("rev-parse", f"HEAD:{name}")
    stored = project.path / ".git/objects" / blob[:2] / blob[2:]
    stored.unlink()
    if content:
        stored.write_bytes(content)


@pytest.mark.parametrize("content", [None, b"not zlib"], ids=["missing", "damaged"])
def test_a_blob_that_the_change_does_not_need_is_named(project, content):
    project.commit({"far.c": copier("far", guard=">=")})
    project.commit({"a.c": FAULTY})
    spoil(project, "far.c", content)
    run = project.strgate("check", "--base=HEAD^", "--head=HEAD")
    assert run.status == 1 and run.out.startswith("a.c:11:") and "far.c:1: skipped" in run.out


def test_a_blob_that_the_change_needs_is_an_error(project):
    project.commit()
    project.commit({"a.c": FAULTY})
    spoil(project, "a.c", None)
    run = project.strgate("check", "--base=HEAD^", "--head=HEAD")
    assert run.status == 2 and "cannot read a.c" in run.err


def test_a_sparse_checkout_keeps_the_baseline_and_the_ignores(project):
    ignored = copier("far", comment="  // strgate: ignore out-of-bounds-write -- ours")
    project.commit({"src/a.c": FAULTY, "far/b.c": ignored})
    project.strgate("baseline", "create")
    project.commit()
    project.git("sparse-checkout", "set", "src")
    assert not (project.path / BASELINE).exists()
    run = project.strgate("scan")
    assert run.status == 0 and "(2 suppressed)" in run.out
    assert "exists" in project.strgate("baseline", "create").err
