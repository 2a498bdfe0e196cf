"""The Action, on real clones."""

import re

import pytest
import yaml

from tests.integrations.runner import ACTION, Job, pull_request
from tests.support import FAULTY, ROOT, SAFE, copier, execute, snippet

GUIDE = "docs/github.md"


def test_a_new_fault_is_annotated_summarised_uploaded_and_then_fails(project):
    job = pull_request(project, {"a.c": FAULTY})
    assert job.failed == "verdict", job.log
    assert re.findall(r"^::error file=(.*?),line=(\d+)", job.log, re.M) == [("a.c", "11")]
    assert "`a.c:11`" in (job.temp / "summary.md").read_text()
    assert job.uploaded == ["new"] and job.outputs["new-findings"] == "1"
    assert any((job.temp / "strgate-cache").iterdir())
    assert job.checkout.git("status", "--porcelain", "--ignored") == ""


@pytest.mark.installs
def test_the_action_installs_itself(project, release):
    job = pull_request(project, {"a.c": FAULTY}, source=release.path)
    assert job.failed == "verdict" and job.uploaded == ["new"], job.log
    assert job.context["steps.install.outputs.python"].startswith(str(job.temp))


def test_a_refused_upload_is_only_a_notice(project):
    job = pull_request(project, {"a.c": SAFE}, refuse=True)
    assert not job.failed and "::notice title=strgate::The SARIF upload was refused" in job.log


def test_nothing_is_uploaded_when_the_check_could_not_run(project):
    job = pull_request(project, {"a.c": SAFE, ".strgate.yaml": "exclud: []"})
    assert job.failed == "check" and job.uploaded is None and job.outputs["sarif-file"] == ""
    assert ".strgate.yaml:1: unknown key" in job.log


def test_inputs(project):
    inputs = {"fail-on": "never", "upload-sarif": "false", "base": "HEAD~2"}
    inputs["args"] = "--report 'markdown:my $HOME.md'"
    job = pull_request(project, {"a.c": FAULTY}, inputs=inputs)
    assert not job.failed and job.uploaded is None and job.outputs["new-findings"] == "2", job.log
    assert "later.c" in job.checkout.read("my $HOME.md")


def test_the_fail_on_input_overrides_the_change_s_own_config(project):
    files = {"a.c": FAULTY, ".strgate.yaml": "fail-on: never"}
    job = pull_request(project, files, inputs={"fail-on": "error"})
    assert job.failed == "verdict" and "This change adds `fail-on: never`" in job.log


def test_the_policy_input_keeps_a_change_from_turning_its_rule_off(project):
    files = {"a.c": FAULTY, ".strgate.yaml": "rules: {out-of-bounds-write: off}"}
    job = pull_request(project, files, inputs={"policy": "base"})
    assert job.failed == "verdict", job.log


def test_a_checkout_in_a_subfolder(project):
    inputs = {"working-directory": "checkout"}
    job = pull_request(project, {"a.c": FAULTY}, inputs=inputs, has_path=True)
    assert job.failed == "verdict" and job.uploaded == ["new"], job.log
    assert job.context["steps.check.outputs.root"] == str(job.checkout.path)


def test_a_checkout_that_is_not_found_names_the_input(project):
    job = pull_request(project, {"a.c": FAULTY}, has_path=True)
    assert job.failed == "check" and "the input `working-directory`" in job.log


def test_the_install_step_finds_python_where_windows_puts_it(tmp_path):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\nmkdir "$4/Scripts"\nln -s /bin/true "$4/Scripts/python.exe"\n')
    python.chmod(0o755)
    [script] = [step["run"] for step in ACTION["runs"]["steps"] if step["id"] == "install"]
    env = {"PYTHON": python, "RUNNER_TEMP": tmp_path, "GITHUB_OUTPUT": tmp_path / "output"}
    assert execute(tmp_path, "bash", "-ec", script, env=env).status == 0
    assert (tmp_path / "output").read_text().endswith("/Scripts/python.exe\n")


def test_no_python_module_comes_from_the_repository(project):
    stop = "raise SystemExit(9)"
    job = pull_request(project, {"a.c": SAFE, "gate/__init__.py": stop, "yaml.py": stop})
    assert not job.failed, job.log


def test_the_default_branch_uploads_complete_results_even_for_a_change_with_no_c(project):
    before = project.commit({"old.c": FAULTY})
    project.commit({"notes.txt": "no C"})
    job = Job(project, "push", "refs/heads/main", {"before": before})
    assert not job.failed and job.uploaded == ["unchanged"], job.log
    assert job.outputs["new-findings"] == "0" and "::error" not in job.log


def test_a_merge_queue_is_gated_and_uploads_nothing(project):
    base = project.commit({"old.c": copier("old")})
    project.git("switch", "--quiet", "--create", "gh-readonly-queue/main/pr-1")
    project.commit({"a.c": FAULTY})
    ref = project.git("symbolic-ref", "HEAD")
    job = Job(project, "merge_group", ref, {"merge_group": {"base_sha": base}})
    assert job.failed == "verdict" and job.uploaded is None and job.outputs["new-findings"] == "1"


def test_no_expression_is_pasted_into_a_script():
    assert not [step for step in ACTION["runs"]["steps"] if "${{" in step.get("run", "")]


def test_the_action_and_the_workflows_pass_their_validators(tmp_path):
    workflows = [ROOT / ".github/workflows/ci.yml", tmp_path / "gate.yml", tmp_path / "shards.yml"]
    workflows[1].write_text((ROOT / "templates/strgate.github.yml").read_text())
    workflows[2].write_text(snippet(GUIDE, "--shard"))
    for command in (
        ["check-jsonschema", "--builtin-schema", "vendor.github-actions", "action.yml"],
        ["check-jsonschema", "--builtin-schema", "vendor.github-workflows", *workflows],
        ["zizmor", "--offline", "--config", ".github/zizmor.yml", "action.yml", workflows[0]],
    ):
        run = execute(ROOT, *command)
        assert run.status == 0, run.out + run.err


def test_the_shards_of_the_guide_add_up_to_the_scan(project):
    project.commit({f"{name}.c": copier(name) for name in "abcdef"})
    job = yaml.safe_load(snippet(GUIDE, "--shard"))["jobs"]["scan"]
    [script] = [step["run"] for step in job["steps"] if "--shard" in step.get("run", "")]
    shards, found = job["strategy"]["matrix"]["shard"], []
    for shard in shards:
        run = execute(project.path, "sh", "-ec", script, env={"SHARD": f"{shard}/{len(shards)}"})
        assert run.status == bool(run.ids), run.err
        found += run.ids
    assert len(found) == 6 and sorted(found) == sorted(project.strgate("scan").ids)
