"""`strgate init`, in real repositories."""

import json
import os
import shutil

import pytest
import yaml

from gate.cli.setup import origin
from gate.cli.setup.yaml_file import YamlFile
from gate.errors import GateError
from tests.support import BIN, FAULTY, SAFE, Repo, execute

SOURCE = "--source=https://github.com/owner/strgate.git@v1"
HOOKS, WORKFLOW, PIPELINE = (
    ".pre-commit-config.yaml",
    ".github/workflows/strgate.yml",
    ".gitlab-ci.yml",
)
ENTRY = {"repo": "https://github.com/owner/strgate.git", "rev": "v1", "hooks": [{"id": "strgate"}]}


@pytest.fixture(autouse=True)
def no_pre_commit(monkeypatch, tmp_path):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))
    folders = os.environ["PATH"].split(os.pathsep)
    kept = [folder for folder in folders if not shutil.which("pre-commit", path=folder)]
    monkeypatch.setenv("PATH", os.pathsep.join(kept))


def written(project):
    return project.git("ls-files", "--others", "--modified").split()


@pytest.mark.parametrize(
    ("remote", "files"),
    [
        ("git@github.com:me/c.git", [WORKFLOW, HOOKS]),
        ("https://gitlab.example.org/me/c", [PIPELINE, HOOKS, "strgate.gitlab-ci.yml"]),
        ("https://example.org/github/c", [HOOKS]),
    ],
)
def test_the_remotes_choose_the_host_and_a_second_run_changes_nothing(project, remote, files):
    project.git("remote", "add", "origin", remote)
    run = project.strgate("init", SOURCE)
    assert run.status == 0 and written(project) == files
    assert all(f"wrote {name}" in run.out for name in files) and "next: commit " in run.out
    project.commit()
    again = project.strgate("init", "--source=https://example.org/other@v2")
    assert again.status == 0 and written(project) == []
    assert "wrote" not in again.out and "next:" not in again.out


@pytest.mark.parametrize("source", [SOURCE, "--source=git@example.org:owner/strgate@v1"])
def test_the_files_pass_their_validators(project, source):
    assert project.strgate("init", "github", source, "gitlab", "hook").status == 0
    for command in (
        ["check-jsonschema", "--builtin-schema=vendor.github-workflows", WORKFLOW],
        ["check-jsonschema", "--builtin-schema=vendor.gitlab-ci", "strgate.gitlab-ci.yml"],
        ["pre-commit", "validate-config"],
    ):
        run = execute(project.path, *command)
        assert run.status == 0, run.out + run.err
    package = yaml.safe_load(project.read("strgate.gitlab-ci.yml"))["variables"]["STRGATE_PACKAGE"]
    if source == SOURCE:
        assert "uses: owner/strgate@v1\n" in project.read(WORKFLOW)
    else:
        assert package == "git+ssh://git@example.org/owner/strgate@v1"
        assert json.dumps(package) in project.read(WORKFLOW)
    assert yaml.safe_load(project.read(PIPELINE))["strgate"] == {"stage": "test"}


@pytest.mark.parametrize(
    "text",
    [
        "# ours\nrepos:\n-   repo: local  # why\n    hooks: []\n\n# next\nci: {skip: [a]}\n",
        "repos:\r\n  - repo: local\r\n    hooks:\r\n      - entry: |\r\n          x\r\n",
        "repos:\n  - repo: local\n    hooks:\n      - entry: >\n          x\n\nci: {}\n",
        "\ufeffrepos: []  # none yet\nci: {}\n",
        "repos:\n# none yet\n",
        "repos: [{repo: local, hooks: []},\n  ]\n",
        "ci: {}",
        "# only a comment\n",
        "x: &h [{id: a}]\nrepos:\n- repo: local\n  hooks: *h\nci: {}\n",
    ],
)
def test_an_existing_config_keeps_its_comments_and_entries(project, text):
    project.write({HOOKS: text})
    assert "added to" in project.strgate("init", SOURCE).out
    after, before = (project.path / HOOKS).read_bytes().decode(), yaml.safe_load(text) or {}
    assert yaml.safe_load(after) == before | {"repos": [*(before.get("repos") or ()), ENTRY]}
    kept = iter(after)
    assert all(character in kept for character in text.replace(" []  #", "  #"))
    assert "\n" not in after.replace("\r\n", "") or "\r" not in text


@pytest.mark.parametrize(
    "include",
    ["'a.yml'  # ours", "\n  local: a.yml", "\n  - a.yml", "[a.yml]", "\n  - local: a.yml"],
)
def test_any_form_of_include_is_added_to(include):
    text = f"spec: {{}}\n---\ninclude: {include}\nbuild:\n  script: !reference [a, b]\n"
    after = YamlFile("f", text).with_item("include", {"local": "b.yml"})
    assert YamlFile("f", after).words("include") == {"local", "a.yml", "b.yml"}
    assert after.endswith("\nbuild:\n  script: !reference [a, b]\n")


def test_a_layout_that_cannot_be_added_to_is_left_to_the_user():
    with pytest.raises(GateError, match="add this to its `repos`:\n- repo: a"):
        YamlFile("f", "{ci: 1}").with_item("repos", {"repo": "a"})


@pytest.mark.parametrize(
    ("files", "source", "cause"),
    [
        ({}, "--source=https://example.org/strgate", "--source names no revision"),
        ({}, "--source=git@example.org:owner/strgate", "--source names no revision"),
        ({}, "--source=https://me:secret@example.org/s@v1", "holds a password or a token"),
        ({}, "--source=https://example.org/${{secrets.A}}@v1", "a CI file would expand"),
        ({PIPELINE: "a: [\n"}, SOURCE, ".gitlab-ci.yml:2: not valid YAML"),
        ({PIPELINE: "- a\n"}, SOURCE, "must hold `key: value` pairs"),
        ({PIPELINE: "a: b".encode("utf-16")}, SOURCE, "is not UTF-8"),
        ({WORKFLOW: "name: other\n"}, SOURCE, "exists, and does not run strgate"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(project, files, source, cause):
    project.commit(files)
    run = project.strgate("init", "hook", "github", "gitlab", source)
    assert run.status == 2 and cause in run.err and "secret@" not in run.err
    assert written(project) == [] and not (project.path / ".git/hooks/pre-push").exists()


def test_the_source_is_by_default_where_it_was_installed_from(project, monkeypatch):
    commit = project.commit()
    records = [
        {"url": "https://example.org/s", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
        {"url": project.path.as_uri(), "dir_info": {}},
        {"url": "file:///a.whl", "archive_info": {}},
    ]
    monkeypatch.setattr(origin, "_record", iter(records).__next__)
    assert origin.installed() == ("https://example.org/s", "abc")
    assert origin.installed() == (str(project.path), commit)
    with pytest.raises(GateError, match="give --source URL@REV"):
        origin.installed()


def test_a_hook_of_someone_elses_is_left(project):
    project.write({".git/hooks/pre-push": "#!/bin/sh\nmake\n"})
    assert "next: add `strgate check` to your pre-push hook" in project.strgate("init", SOURCE).out
    assert project.read(".git/hooks/pre-push") == "#!/bin/sh\nmake\n"


@pytest.mark.parametrize("with_pre_commit", [False, True])
def test_init_a_push_a_fix_and_a_second_push_do_the_whole_job(
    project, tmp_path, monkeypatch, with_pre_commit
):
    project.commit({"a.c": SAFE})
    project.git("remote", "add", "origin", Repo.create(tmp_path / "remote", "--bare").path)
    project.git("push", "--quiet", "--set-upstream", "origin", "main")
    if with_pre_commit:  # the hook's own tests have it install strgate
        monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")
        own = {"id": "strgate", "name": "s", "entry": "strgate check", "language": "system"}
        hooks = [own | {"pass_filenames": False}]
        project.write({HOOKS: yaml.safe_dump({"repos": [{"repo": "local", "hooks": hooks}]})})
    assert project.strgate("init", SOURCE).status == 0
    assert ("pre-commit" in project.read(".git/hooks/pre-push")) == with_pre_commit
    project.commit({"a.c": FAULTY})
    blocked = execute(project.path, "git", "push")
    assert blocked.status != 0 and "[out-of-bounds-write]" in blocked.out
    assert project.strgate("fix", "--apply").status == 0
    project.commit()
    assert execute(project.path, "git", "push").status == 0
    assert execute(project.path, "git", "push", "origin", "main:topic").status == 0
    assert execute(project.path, "git", "push", "origin", ":topic").status == 0
