"""The main step of `action.yml`: `strgate check`, with what a GitHub runner needs around it.

The step succeeds on any verdict, so that the upload can follow; a later step fails the job. If the
check could not run, this step fails, and nothing is uploaded.
"""

from __future__ import annotations

import os
import shlex
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

from gate.changes.repository import Repository
from gate.cli import console
from gate.cli.commands import check
from gate.cli.main import guarded
from gate.cli.options import parse
from gate.errors import GateError
from gate.reports import markdown
from gate.reports.formats import render

# A merge queue's ref vanishes. The other two carry the default branch's ref for other code.
_NO_UPLOAD_EVENTS = ("merge_group", "pull_request_target", "workflow_run")
_PULL_REQUEST_EVENTS = ("pull_request", "pull_request_target")
_COMMENT_SECTION_BYTES = 10_000  # GitHub takes 65,536 characters, and a report has six sections
_QUEUE = "refs/heads/gh-readonly-queue/"


def run(env: Mapping[str, str]) -> int:
    _enter(env.get("INPUT_WORKING_DIRECTORY", "").strip() or ".")
    upload = _is_set(env, "upload-sarif", "true") and _may_upload(env)
    comment = _is_set(env, "comment", "false") and env["GITHUB_EVENT_NAME"] in _PULL_REQUEST_EVENTS
    folder = tempfile.mkdtemp(dir=env["RUNNER_TEMP"])
    sarif, comment_file = (os.path.join(folder, name) for name in ("strgate.sarif", "comment.md"))
    complete = ["--complete"] if upload and _may_be_default_branch(env) else []
    report = check.gate(parse(["check", f"--report=sarif:{sarif}", *complete, *_options(env)]))
    console.write(render("github", report))
    _append(env["GITHUB_STEP_SUMMARY"], render("markdown", report))
    if comment:
        _append(comment_file, markdown.render(report, _COMMENT_SECTION_BYTES))
    outputs = {
        "sarif-file": sarif,
        "new-findings": len(report.current),
        "upload": str(upload).lower(),
        "comment": str(comment).lower(),
        "comment-file": comment_file,
        "has-news": str(bool(report.current or report.waivers or report.blocked)).lower(),
        "root": Repository.require(Path.cwd()).root,
        "blocked": str(report.blocked).lower(),
    }
    _append(env["GITHUB_OUTPUT"], "".join(f"{key}={value}\n" for key, value in outputs.items()))
    return 0


def _enter(folder: str) -> None:
    try:
        os.chdir(folder)
    except OSError as error:
        raise GateError(f"the input `working-directory`: {folder}: {error.strerror}") from None
    try:
        Repository.require(Path.cwd())
    except GateError as error:
        raise GateError(
            f"{error}\nif actions/checkout has a `path`, give it as the input `working-directory`"
        ) from None


def _options(env: Mapping[str, str]) -> list[str]:
    given = {
        "--cache-dir": os.path.join(env["RUNNER_TEMP"], "strgate-cache"),
        "--base": env["INPUT_BASE"].strip(),
        "--fail-on": env["INPUT_FAIL_ON"].strip(),
        "--policy": env.get("INPUT_POLICY", "").strip(),
    }
    try:
        more = shlex.split(env["INPUT_ARGS"])
    except ValueError as error:
        raise GateError(f"the input `args`: {str(error).lower()}") from None
    return [*(f"{name}={value}" for name, value in given.items() if value), *more]


def _is_set(env: Mapping[str, str], name: str, default: str) -> bool:
    word = env.get(f"INPUT_{name.upper().replace('-', '_')}", "").strip().lower() or default
    if word not in ("true", "false"):
        raise GateError(f"the input `{name}` must be true or false, but is `{word}`")
    return word == "true"


def _may_upload(env: Mapping[str, str]) -> bool:
    return not (
        env["GITHUB_EVENT_NAME"] in _NO_UPLOAD_EVENTS or env["GITHUB_REF"].startswith(_QUEUE)
    )


def _may_be_default_branch(env: Mapping[str, str]) -> bool:
    """There, code scanning closes every alert that an upload leaves out."""
    ref, default = env["GITHUB_REF"], env["DEFAULT_BRANCH"]
    return ref == f"refs/heads/{default}" if default else not ref.startswith("refs/pull/")


def _append(path: str, text: str) -> None:
    with open(path, "a", encoding="utf-8") as file:
        file.write(text)


if __name__ == "__main__":
    sys.exit(guarded(lambda: run(os.environ)))
