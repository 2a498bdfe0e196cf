"""The command on a machine that lacks something."""

import os
import shlex

from tests.support import BIN, FAULTY, execute


def test_a_missing_git_is_named(project, tmp_path):
    run = execute(project.path, BIN / "strgate", "check", env={"PATH": str(tmp_path)})
    assert run.status == 2 and "git was not found" in run.err


def test_a_hook_s_user_is_told_a_command_that_runs_without_the_hook_s_path(project):
    project.commit({"a.c": FAULTY})
    run = execute(project.path, "strgate", "check", env={"PRE_COMMIT": "1"})
    command = run.out.partition("accept: ")[2].split("\n")[0].replace("...", "ours")
    assert shlex.split(command)[0] == str(BIN / "strgate")
    assert execute(project.path, "sh", "-c", command, env={"PATH": os.defpath}).status == 0
    assert project.strgate("scan").status == 0


def test_settings_are_read_where_there_is_no_o_nonblock(project, monkeypatch):
    project.commit({"a.c": FAULTY, ".strgate.yaml": "fail-on: never"})
    monkeypatch.delattr(os, "O_NONBLOCK")
    assert project.strgate("scan").status == 0
