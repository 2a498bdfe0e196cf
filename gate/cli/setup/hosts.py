"""The CI jobs for GitHub and GitLab."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator

from gate.changes.repository import Repository
from gate.cli.setup.origin import Origin
from gate.cli.setup.plan import Plan
from gate.cli.setup.yaml_file import YamlFile, document
from gate.errors import GateError
from gate.resources import TEMPLATES

WORKFLOW = ".github/workflows/strgate.yml"
PIPELINE = ".gitlab-ci.yml"
JOBS = "strgate.gitlab-ci.yml"

_HOST = re.compile(r"(?:\w+://)?(?:[^@/]*@)?([^:/]+)[:/]")
_RUNS_IT = re.compile(r"(?m)^[^#\n]*(?:/strgate@|\bstrgate check\b)")


def named_by_remotes(repo: Repository) -> Iterator[str]:
    urls = (repo.ask("config", "--get-regexp", r"^remote\..*\.url$") or "").split()[1::2]
    hosts = " ".join(found[1].lower() for url in urls if (found := _HOST.match(url)))
    yield from (name for name in ("github", "gitlab") if name in hosts)


def github(plan: Plan, origin: Callable[[], Origin], repo: Repository) -> None:
    for path in sorted((plan.root / WORKFLOW).parent.glob("*.y*ml")):
        name = path.relative_to(plan.root).as_posix()
        if _RUNS_IT.search(plan.read(name) or ""):
            plan.keep(name)
            return
    if plan.read(WORKFLOW) is not None:
        raise GateError(f"{WORKFLOW} exists, and does not run strgate; give it another name")
    action = origin().action
    template = "strgate.github.yml" if action else "strgate.github-pip.yml"
    values = {
        "[main]": json.dumps([_default_branch(repo)]),
        "OWNER/strgate@REVISION": action,
        "GIT_ADDRESS": json.dumps(origin().package),
    }
    text = (TEMPLATES / template).read_text("utf-8")
    text = re.sub("|".join(map(re.escape, values)), lambda found: values[found[0]] or "", text)
    plan.write(WORKFLOW, text, "a job for pull requests and pushes")
    plan.next_steps.append("on GitHub, make the job `strgate` a required check")


def _default_branch(repo: Repository) -> str:
    remote = repo.ask("symbolic-ref", "--short", "refs/remotes/origin/HEAD")
    own = repo.ask("symbolic-ref", "--short", "HEAD")
    usual = (name for name in ("main", "master") if repo.commit(f"refs/heads/{name}"))
    return remote.removeprefix("origin/") if remote else next(usual, own or "main")


def gitlab(plan: Plan, origin: Callable[[], Origin]) -> None:
    text = plan.read(PIPELINE)
    pipeline = YamlFile(PIPELINE, text or "")
    included = [word for word in pipeline.words("include") if word.endswith(JOBS)]
    if plan.read(JOBS) is not None:
        plan.keep(JOBS)
    elif not included or JOBS in (word.lstrip("/") for word in included):
        package = document({"variables": {"STRGATE_PACKAGE": origin().package}})
        jobs = (TEMPLATES / JOBS).read_text("utf-8")
        plan.write(JOBS, f"{jobs}\n{package}", "the jobs `strgate` and `strgate-report`")
    if included:
        plan.keep(PIPELINE)
        return
    text = pipeline.with_item("include", {"local": JOBS})
    if pipeline.is_empty:  # GitLab starts no pipeline for the template's stage alone
        text += document({"strgate": {"stage": "test"}})
    plan.write(PIPELINE, text, f"it includes {JOBS}")
