"""Runs the `run` steps of action.yml with a runner's variables. Only `uses` steps are mocked."""

import json
import re
import sys
from pathlib import Path

import yaml

from tests.support import ROOT, Repo, copier, execute

ACTION = yaml.safe_load((ROOT / "action.yml").read_text())


class Job:
    def __init__(
        self, origin, event_name, ref, event, inputs=(), refuse=False, source=None, has_path=False,
        token="may-write",
    ):  # fmt: skip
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
        self.context["github.token"] = token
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
    event = {"pull_request": {"number": 1, "base": {"sha": base}, "head": {"sha": head}}}
    return Job(origin, "pull_request", "refs/pull/1/merge", event, **options)
