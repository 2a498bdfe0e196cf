"""The range that a command line, a branch or pre-commit gives."""

import pytest

from gate.changes.listing import Stage
from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.errors import GateError
from tests.support import Repo


def choose(repo, base=None, head=None, staged=False, folder="", **environ):
    return choose_range(Repository.discover(repo.path / folder), base, head, staged, environ)


@pytest.fixture
def branched(project):
    """`topic` is checked out, two commits past its fork from `main`, which has moved on."""
    project.fork = project.commit({"a.c": "int a;\n"})
    project.commit({"later.c": "int later;\n"})
    project.git("switch", "--quiet", "--create", "topic", project.fork)
    project.commit({"b.c": "int b;\n"})
    project.tip = project.commit({"src/c.c": "int c;\n"})
    return project


def test_a_branch_is_compared_with_its_fork_and_not_with_the_tip_of_main(branched):
    span = choose(branched)
    assert (span.base.commit, span.changed_paths) == (branched.fork, {"b.c", "src/c.c"})
    assert "merge base with main" in span.description


def test_a_branch_that_was_started_from_another_is_compared_with_that(branched):
    branched.git("switch", "--quiet", "main")
    clone = branched.clone("clone")
    clone.git("switch", "--quiet", "--create", "more", "origin/topic")
    clone.commit({"d.c": "int d;\n"})
    assert choose(clone).changed_paths == {"d.c"}


def test_the_default_branch_is_compared_with_its_upstream(branched):
    clone = branched.clone("clone")
    clone.commit({"d.c": "int d;\n"})
    assert choose(clone).changed_paths == {"d.c"}


@pytest.mark.parametrize("remote", ["origin", "mine"])
@pytest.mark.parametrize("default", ["main", "stable"])
@pytest.mark.parametrize("refspec", ["topic", "topic:for-review"])
@pytest.mark.parametrize("head", [None, "topic"])
def test_a_pushed_branch_is_not_compared_with_its_own_copy(
    branched, tmp_path, remote, default, refspec, head
):
    server = Repo.create(tmp_path / "server", "--bare")
    branched.git("branch", "--move", "main", default)
    branched.git("remote", "add", remote, server.path)
    branched.git("push", "--quiet", remote, default)
    branched.git("push", "--quiet", "--set-upstream", remote, refspec)
    assert choose(branched, head=head).changed_paths == {"b.c", "src/c.c"}


def test_the_working_tree_has_edited_and_untracked_files_but_not_ignored_ones(project):
    project.commit({"a.c": "int a;\n", "gone.c": "int g;\n", ".gitignore": "built.c\n"})
    project.write({"a.c": "long a;\n", "new.c": "int n;\n", "built.c": "", "gone.c": None})
    span = choose(project)
    assert span.changed_paths == {"a.c", "new.c", "gone.c"}
    assert set(span.head.tree().own) == {"a.c", "new.c"}
    assert span.head.tree().read("a.c") == b"long a;\n"


def test_a_file_that_was_only_touched_has_not_changed(project):
    project.commit({"a.c": "int a;\n"})
    project.write({"a.c": None})
    project.write({"a.c": "int a;\n"})
    assert not choose(project).touches_c


def test_staged_reads_the_index_and_leaves_it_alone(project):
    project.commit({"a.c": "int a;\n"})
    project.write({"a.c": "int staged;\n"})
    project.git("add", "a.c")
    project.write({"a.c": "int unstaged;\n"})
    index = (project.path / ".git/index").read_bytes()
    span = choose(project, staged=True)
    assert (span.changed_paths, span.head.tree().read("a.c")) == ({"a.c"}, b"int staged;\n")
    assert choose(project).touches_c
    assert (project.path / ".git/index").read_bytes() == index


def test_a_subfolder_gives_the_same_range(branched):
    assert choose(branched, folder="src").changed_paths == {"b.c", "src/c.c"}


def test_before_the_first_commit_everything_is_new(project):
    project.write({"a.c": "int a;\n"})
    span = choose(project)
    assert (span.base, span.changed_paths) == (None, {"a.c"})


def test_unrelated_histories_are_compared_directly(project):
    first = project.commit({"a.c": "int a;\n"})
    project.git("switch", "--quiet", "--orphan", "other")
    project.commit({"b.c": "int b;\n"})
    assert choose(project, "main", "other").base.commit == first


@pytest.mark.parametrize("name", ["nowhere", "--output=x", "HEAD:a.c"])
def test_a_name_that_is_no_commit_is_an_error(branched, name):
    with pytest.raises(GateError, match="is not a commit"):
        choose(branched, name)


def test_a_sha256_repository(tmp_path):
    repo = Repo.create(tmp_path / "long", "--object-format=sha256")
    repo.commit({"a.c": "int a;\n"})
    repo.write({"copy.c": "int a;\n"})
    span = choose(repo)
    tree = span.head.tree()
    assert (span.changed_paths, tree.digest("copy.c")) == ({"copy.c"}, tree.digest("a.c"))


def test_a_linked_worktree_shares_its_repository(branched):
    linked = Repo(branched.path.parent / "linked")
    branched.git("worktree", "add", "--quiet", "--detach", linked.path, "main")
    linked.write({"w.c": "int w;\n"})
    span = choose(linked)
    assert span.changed_paths == {"w.c"}
    assert span.head.repo.common_dir == branched.path / ".git"


def test_changed_lines_mark_a_deletion_on_the_line_before(project):
    project.commit({"a.c": "1\n2\n3\n4\n5\n"})
    project.commit({"a.c": "1\n3\n4\nfive\nsix\n"})
    assert choose(project, "HEAD^", "HEAD").changed_lines("a.c") == {1, 4, 5}


def test_pre_commit_gives_the_pushed_range(branched):
    refs = {"PRE_COMMIT_FROM_REF": "main", "PRE_COMMIT_TO_REF": "topic^"}
    span = choose(branched, PRE_COMMIT="1", **refs)
    assert (span.base.commit, span.changed_paths) == (branched.fork, {"b.c"})


@pytest.mark.parametrize("variables", [{}, {"PRE_COMMIT_LOCAL_BRANCH": "refs/heads/topic"}])
def test_pre_commit_with_no_range_checks_everything(branched, variables):
    span = choose(branched, PRE_COMMIT="1", **variables)
    assert (span.base, span.changed_paths) == (None, {"a.c", "b.c", "src/c.c"})


def test_pre_commit_during_a_commit_checks_the_index(branched):
    span = choose(branched, PRE_COMMIT="1", GIT_INDEX_FILE=".git/index")
    assert (span.head.stage, span.base.commit) == (Stage.INDEX, branched.tip)


def test_outside_ci_a_shallow_clone_is_named_and_nothing_is_fetched(branched):
    clone = branched.clone("shallow", "--depth=1", "--no-single-branch")
    with pytest.raises(GateError, match=r"shallow.*git fetch --unshallow"):
        choose(clone, "origin/main")
    assert clone.git("rev-list", "--count", "HEAD") == "1"


@pytest.mark.parametrize(("newline", "encoding"), [("\r", "utf-8"), ("\r\n", "utf-16")])
def test_changed_lines_are_counted_as_an_editor_does(project, newline, encoding):
    for lines in "12345", "13456":
        project.commit({"a.c": newline.join(lines).encode(encoding)})
    assert choose(project, "HEAD^", "HEAD").changed_lines("a.c") == {1, 5}
