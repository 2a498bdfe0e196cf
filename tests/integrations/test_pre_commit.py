"""Real commits and pushes, through pre-commit itself and the guide's own configuration."""

import pytest
import yaml

from tests.support import FAULTY, ROOT, SAFE, Repo, copier, execute, snippet

GUIDE = "docs/pre-commit.md"
CONFIG = ".pre-commit-config.yaml"


@pytest.fixture
def adopt(project, release, tmp_path, monkeypatch):
    """Follow the guide. Unless told to `install`, the hook runs this environment's strgate."""
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))

    def adopt(files=(), push=True, install=False, **hook):
        config = yaml.safe_load(snippet(GUIDE, "repos:"))
        [source] = config["repos"]
        source.update(repo=str(release.path), rev=release.git("rev-parse", "HEAD"))
        source["hooks"][0].update(hook, **({} if install else {"language": "system"}))
        project.commit({CONFIG: yaml.safe_dump(config), **dict(files)})
        project.git("remote", "add", "origin", Repo.create(tmp_path / "remote", "--bare").path)
        if push:
            project.git("push", "--quiet", "--set-upstream", "origin", "main")
        assert execute(project.path, "sh", "-ec", snippet(GUIDE, "pre-commit install")).status == 0

    return adopt


def stopped(repo, *command):
    """The files whose findings stopped the git command. It fails for no other cause."""
    run = execute(repo.path, "git", *command)
    lines = (run.out + run.err).splitlines()
    files = sorted({line.split(":")[0] for line in lines if line.endswith("-write]")})
    assert any(" skipped (" in line for line in lines), lines
    assert bool(run.status) == bool(files), lines
    return files


def test_the_manifest_has_only_keys_that_pre_commit_knows():
    from pre_commit.clientlib import MANIFEST_HOOK_DICT, load_manifest

    path = ROOT / ".pre-commit-hooks.yaml"
    assert [hook["id"] for hook in load_manifest(str(path))] == ["strgate", "strgate-scan"]
    known = {item.key for item in MANIFEST_HOOK_DICT.items}
    assert all(set(hook) <= known for hook in yaml.safe_load(path.read_text()))


@pytest.mark.installs
def test_pre_commit_installs_the_hook_by_itself(project, adopt):
    adopt(install=True)
    project.commit({"a.c": FAULTY})
    assert stopped(project, "push") == ["a.c"]


def test_a_push_of_several_commits_is_judged_as_a_whole(project, adopt):
    adopt({"old.c": copier("old")})
    project.commit({"a.c": FAULTY})
    project.commit({"notes.txt": "later"})
    assert stopped(project, "push") == ["a.c"]
    project.commit({"a.c": SAFE})
    assert stopped(project, "push") == []


def test_a_new_branch_that_is_not_checked_out(project, adopt):
    adopt({"old.c": copier("old")})
    project.git("switch", "--quiet", "--create", "topic")
    project.commit({"a.c": FAULTY})
    project.git("switch", "--quiet", "main")
    assert stopped(project, "push", "origin", "topic") == ["a.c"]


def test_a_push_of_the_root_commit_checks_everything(project, adopt):
    adopt({"a.c": FAULTY}, push=False)
    assert stopped(project, "push", "origin", "main") == ["a.c"]


def test_a_force_push(project, adopt):
    adopt({"old.c": copier("old")})
    project.commit({"a.c": SAFE})
    project.git("push", "--quiet", "--no-verify")
    project.git("reset", "--quiet", "--hard", "HEAD^")
    project.commit({"a.c": FAULTY})
    assert stopped(project, "push", "--force") == ["a.c"]


def test_a_push_from_a_dirty_tree_judges_the_commits(project, adopt):
    adopt()
    project.commit({"a.c": FAULTY})
    project.write({"a.c": SAFE, "untracked.c": copier("other")})
    assert stopped(project, "push") == ["a.c"]
    assert project.read("a.c") == SAFE


def test_a_commit_judges_only_what_is_staged(project, adopt):
    adopt({"old.c": copier("old")})
    project.write({"a.c": SAFE})
    project.git("add", "a.c")
    project.write({"a.c": FAULTY, "untracked.c": copier("other")})
    assert stopped(project, "commit", "--message=safe") == []
    assert stopped(project, "commit", "--message=faulty", "--all") == ["a.c"]
    assert stopped(project, "commit", "--message=faulty", "a.c") == ["a.c"]


def test_the_first_commit(project, adopt):
    adopt({"a.c": FAULTY}, push=False)
    project.git("checkout", "--quiet", "--orphan", "fresh")
    assert stopped(project, "commit", "--message=first") == ["a.c"]


def test_a_commit_that_only_deletes_a_file(project, adopt):
    source = '#include "size.h"\n#ifndef SIZE\n#define SIZE 4\n#endif\n'
    source += "char table[SIZE];\nvoid mark(void) { table[7] = 1; }\n"
    adopt({"a.c": source, "size.h": "#define SIZE 8\n"})
    project.git("rm", "--quiet", "size.h")
    assert stopped(project, "commit", "--message=tidy") == ["a.c"]


def test_a_linked_worktree(project, adopt, tmp_path):
    adopt({"a.c": SAFE})
    project.git("worktree", "add", "--quiet", tmp_path / "linked")
    linked = Repo(tmp_path / "linked")
    linked.write({"a.c": FAULTY})
    assert stopped(linked, "commit", "--all", "--message=faulty") == ["a.c"]
    linked.commit()
    assert stopped(linked, "push", "origin", "linked") == ["a.c"]


@pytest.mark.parametrize("hook", ["strgate", "strgate-scan"])
def test_all_files_means_everything_against_the_baseline(project, adopt, hook):
    adopt({"a.c": FAULTY}, id=hook)
    run = execute(project.path, "pre-commit", "run", "--all-files")
    assert run.status == 1 and "a.c:11:5: error" in run.out
    project.strgate("baseline", "create")
    run = execute(project.path, "pre-commit", "run", "--all-files")
    assert run.status == 0 and "1 suppressed" in run.out


def test_the_plain_git_hook_of_the_guide(project):
    project.commit({"a.c": SAFE})
    assert execute(project.path, "sh", "-ec", snippet(GUIDE, "--staged")).status == 0
    project.write({"a.c": FAULTY})
    assert stopped(project, "commit", "--all", "--message=faulty") == ["a.c"]
