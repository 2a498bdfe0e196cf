"""The scripts of the GitLab template and its guide, with a pipeline's variables."""

import json

import pytest
import yaml

from tests.support import FAULTY, ROOT, SAFE, copier, execute, snippet

TEMPLATE = ROOT / "templates/strgate.gitlab-ci.yml"
JOBS = yaml.safe_load(TEMPLATE.read_text())
GUIDE = "docs/gitlab.md"


def run_job(repo, job, **variables):
    env = {"GITLAB_CI": "true", "CI_DEFAULT_BRANCH": "main", **variables}
    return execute(repo.path, "sh", "-ec", "\n".join(job["script"]), env=env)


@pytest.mark.parametrize(("source", "status"), [(FAULTY, 1), (SAFE, 0)], ids=["faulty", "safe"])
def test_the_report_job_succeeds_with_complete_reports_and_the_gate_decides(
    project, source, status
):
    variables = {"CI_MERGE_REQUEST_DIFF_BASE_SHA": project.commit({"old.c": copier("old")})}
    project.commit({"a.c": source})
    checkout = project.clone("checkout", "--depth=1")
    assert run_job(checkout, JOBS["strgate"], **variables).status == status
    assert run_job(checkout, JOBS["strgate-report"], **variables).status == 0
    files = JOBS["strgate-report"]["artifacts"]["reports"]
    reports = {kind: json.loads(checkout.read(name)) for kind, name in files.items()}
    assert len(reports["codequality"]) == 1 + status
    assert len(reports["sast"]["vulnerabilities"]) == 1 + status
    assert len(reports["sarif"]["runs"][0]["results"]) == 1 + status


@pytest.mark.parametrize(("variables", "status"), [({}, 0), ({"STRGATE_POLICY": "base"}, 1)])
def test_the_policy_variable(project, variables, status):
    base = project.commit()
    project.commit({"a.c": FAULTY, ".strgate.yaml": "rules: {out-of-bounds-write: off}"})
    run = run_job(project, JOBS["strgate"], CI_MERGE_REQUEST_DIFF_BASE_SHA=base, **variables)
    assert run.status == status


def test_the_jobs_join_either_kind_of_pipeline_and_start_none():
    """GitLab creates no pipeline whose jobs are all in `.pre` or `.post`, and has both always."""
    for name in "strgate", "strgate-report":
        job = JOBS[JOBS[name]["extends"]] | JOBS[name]
        assert (job["stage"], job["needs"]) == (".post", [])
        assert [rule["if"] for rule in job["rules"]] == [
            '$CI_PIPELINE_SOURCE == "merge_request_event"',
            "$CI_COMMIT_BRANCH",
        ]


def test_a_job_says_which_variable_it_lacks(project):
    run = run_job(project, {"script": JOBS[".strgate"]["before_script"]})
    assert run.status != 0 and "STRGATE_PACKAGE" in run.err


def test_the_template_and_the_guide_fit_gitlab_s_schema(tmp_path):
    (tmp_path / "include.yml").write_text(snippet(GUIDE, "include:"))
    (tmp_path / "shards.yml").write_text(snippet(GUIDE, "--shard"))
    files = TEMPLATE, "include.yml", "shards.yml"
    run = execute(tmp_path, "check-jsonschema", "--builtin-schema", "vendor.gitlab-ci", *files)
    assert run.status == 0, run.out


def test_the_shards_of_the_guide_add_up_to_the_scan(project):
    project.commit({f"{name}.c": copier(name) for name in "abcdef"})
    [(name, override)] = yaml.safe_load(snippet(GUIDE, "--shard")).items()
    job = JOBS[name] | override
    total, found = job["parallel"], []
    for index in range(1, total + 1):
        assert run_job(project, job, CI_NODE_INDEX=str(index), CI_NODE_TOTAL=str(total)).status == 0
        issues = json.loads(project.read(job["artifacts"]["reports"]["codequality"]))
        found += [issue["fingerprint"] for issue in issues]
    assert len(found) == 6 and sorted(found) == sorted(project.strgate("scan").ids)
