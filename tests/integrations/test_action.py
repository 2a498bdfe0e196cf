"""The real `run` steps of action.yml, with a runner's variables. Only `uses` steps are mocked."""

import json
import re
import sys
from pathlib import Path

import pytest
import yaml

from tests.support import FAULTY, ROOT, SAFE, Repo, copier, execute, snippet

ACTION = yaml.safe_load((ROOT / "action.yml").read_text())
GUIDE = "docs/github.md"


class Job:
    def __init__(
        self, origin, event_name, ref, event, inputs=(), refuse=False, source=None, has_path=False
    ):
        """With a `source`, the install step really runs. `has_path` is for actions/checkout."""
        self.checkout = Repo.create(origin.path.parent / "checkout")
        self.workspace = self.checkout.path.parent if has_path else self.checkout.path
        self.checkout.git("remote", "add", "origin", origin.path.as_uri())
        self.checkout.git("fetch", "--quiet", "--depth=1", "origin", ref)
        self.checkout.git("checkout", "--quiet", "--detach", "FETCH_HEAD")
        self.temp = origin.path.parent / "runner temp"
        self.temp.mkdir()
        event = {"repository": {"default_branch": "main"}, **event}
        (self.temp / "event.json").write_text(json.dumps(event))
        self.env = {
            "GITHUB_ACTIONS": "true",
            "GITHUB_ACTION_PATH": str(source or ROOT),
            "GITHUB_EVENT_NAME": event_name,
            "GITHUB_EVENT_PATH": str(self.temp / "event.json"),
            "GITHUB_REF": ref,
            "GITHUB_STEP_SUMMARY": str(self.temp / "summary.md"),
            "RUNNER_TEMP": str(self.temp),
        }
        given = {name: spec["default"] for name, spec in ACTION["inputs"].items()} | dict(inputs)
        self.context = {f"inputs.{name}": value for name, value in given.items()}
        self.context["github.event.repository.default_branch"] = "main"
        self.context["steps.python.outputs.python-path"] = sys.executable
        self.context["steps.install.outputs.python"] = sys.executable
        self.refuse, self.installs = refuse, source is not None
        self.log, self.uploaded, self.failed = "", None, None
        for step in ACTION["runs"]["steps"]:
            if not self.failed and self._holds(step.get("if")):
                self._step(step)
        self.outputs = {name: self._expand(o["value"]) for name, o in ACTION["outputs"].items()}

    def _expand(self, text):
        return re.sub(r"\$\{\{ (\S+) \}\}", lambda name: self.context.get(name[1], ""), text)

    def _holds(self, condition):
        if condition is None:
            return True
        name, operator, value = re.fullmatch(r"(\S+) ([=!]=) '(\w+)'", condition).groups()
        return (self.context.get(name) == value) == (operator == "==")

    def _step(self, step):
        passed = True
        if "upload-sarif" in step.get("uses", ""):
            log = json.loads(Path(self._expand(step["with"]["sarif_file"])).read_text())
            self.uploaded = [result["baselineState"] for result in log["runs"][0]["results"]]
            passed = not self.refuse
        elif "run" in step and (step["id"] != "install" or self.installs):
            passed = self._shell(step)
        self.context[f"steps.{step['id']}.outcome"] = "success" if passed else "failure"
        if not passed and not step.get("continue-on-error"):
            self.failed = step["id"]

    def _shell(self, step):
        output = self.temp / f"{step['id']}.output"
        output.touch()
        env = {name: self._expand(value) for name, value in step.get("env", {}).items()}
        env |= self.env | {"GITHUB_OUTPUT": str(output)}
        shell = "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c"
        run = execute(self.workspace, *shell, step["run"], env=env)
        self.log += run.out + run.err
        for line in output.read_text().splitlines():
            name, _, value = line.partition("=")
            self.context[f"steps.{step['id']}.outputs.{name}"] = value
        return run.status == 0


def pull_request(origin, files, **options):
    """The target moves on after the branch point, and gains a fault of its own."""
    origin.commit({"old.c": copier("old")})
    origin.git("switch", "--quiet", "--create", "topic")
    head = origin.commit(files)
    origin.git("switch", "--quiet", "main")
    base = origin.commit({"later.c": copier("later")})
    origin.git("switch", "--quiet", "--detach")
    origin.git("merge", "--quiet", "--no-edit", "topic")
    origin.git("update-ref", "refs/pull/1/merge", "HEAD")
    event = {"pull_request": {"base": {"sha": base}, "head": {"sha": head}}}
    return Job(origin, "pull_request", "refs/pull/1/merge", event, **options)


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
    workflows[1].write_text(snippet(GUIDE, "merge_group:"))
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
