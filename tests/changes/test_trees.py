"""Which files a revision or a folder holds."""

import pytest

from gate.changes.listing import Stage
from gate.changes.repository import Repository
from gate.changes.trees import FolderTree, Revision
from gate.errors import GateError
from gate.sources import MAX_FILE_BYTES
from tests.support import Repo


def head(repo):
    return Revision(Repository.discover(repo.path), Stage.COMMIT, repo.git("rev-parse", "HEAD"))


def test_a_built_header_is_borrowed_and_a_built_source_is_not(project):
    project.commit({"a.c": "", "a.h": "", ".gitignore": "build/\n"})
    project.write({"build/config.h": "#define N 8\n", "build/gen.c": "", "build/a.h": ""})
    tree = head(project).tree()
    assert (set(tree.own), set(tree.paths())) == (
        {"a.c", "a.h"},
        {"a.c", "a.h", "build/config.h", ".gitignore"},
    )
    assert tree.read("build/config.h") == b"#define N 8\n"


def test_a_submodule_lends_its_headers_only(project, tmp_path):
    library = Repo.create(tmp_path / "library")
    library.commit({"lib.h": "", "lib.c": ""})
    project.git("-c", "protocol.file.allow=always", "submodule", "add", library.path, "vendor")
    project.commit({"a.c": ""})
    tree = head(project).tree()
    assert (set(tree.own), set(tree.paths())) == ({"a.c"}, {"a.c", "vendor/lib.h", ".gitmodules"})


def test_a_link_that_leaves_the_repository_is_no_source(project, tmp_path):
    (tmp_path / "outside.c").write_text("int outside;\n")
    (project.path / "link.c").symlink_to(tmp_path / "outside.c")
    project.commit({"a.c": ""})
    assert set(head(project).tree().paths()) == set(FolderTree(project.path).paths()) == {"a.c"}
    with pytest.raises(GateError, match="leaves the repository"):
        head(project).read_file("link.c")


def test_odd_file_names(project):
    names = {"with space.c", "é.c", "-dash.c", "star*.c", "new\nline.c"}
    project.commit({name: f"/* {name} */" for name in names})
    tree = head(project).tree()
    assert {name: tree.read(name).decode() for name in tree.own} == {n: f"/* {n} */" for n in names}


def test_named_paths_own_only_their_files_and_borrow_the_rest(tmp_path):
    Repo(tmp_path).write({"src/a.c": "", "src/b.c": "", "include/a.h": "", ".hidden/h.c": ""})
    tree = FolderTree(tmp_path.resolve()).around(["src/a.c"], [])
    assert (set(tree.own), set(tree.paths())) == (
        {"src/a.c"},
        {"src/a.c", "src/b.c", "include/a.h"},
    )


@pytest.mark.parametrize("excess", [0, 1, 2, 1 << 20])
def test_a_huge_file_is_not_read_whole(project, excess):
    project.commit({"big.c": b" " * (MAX_FILE_BYTES + excess), "next.c": "int a;"})
    for tree in head(project).tree(), FolderTree(project.path):
        assert len(tree.read("big.c")) == MAX_FILE_BYTES + min(excess, 1)
        assert tree.read("next.c") == b"int a;"


def test_a_missing_object_is_named(project):
    project.commit({"a.c": "int a;\n"})
    blob = project.git("rev-parse", "HEAD:a.c")
    (project.path / ".git/objects" / blob[:2] / blob[2:]).unlink()
    with pytest.raises(GateError, match=r"cannot read a\.c"):
        head(project).tree().read("a.c")
