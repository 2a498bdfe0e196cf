"""The range of a GitHub or GitLab job, in the shallow clones that they make."""

import json

import pytest

from gate.changes.ranges import choose_range
from gate.changes.repository import Repository
from gate.errors import GateError

ZEROS = "0" * 40
TOPIC = {"t0.c", "t1.c", "t2.c"}


@pytest.fixture
def origin(project):
    """`topic` forks from `main`, which moves on; `merge` joins them."""
    project.git("config", "uploadpack.allowAnySHA1InWant", "true")
    project.commit({"root.c": "int root;\n"})
    project.fork = project.commit({"a.c": "int a;\n"})
    project.target = project.commit({"later.c": "int later;\n"})
    project.git("switch", "--quiet", "--create", "topic", project.fork)
    project.topic = [project.commit({name: "int t;\n"}) for name in sorted(TOPIC)]
    project.git("switch", "--quiet", "--create", "merge", "main")
    project.git("merge", "--quiet", "--no-edit", "topic")
    return project


def job(origin, branch, environ, base=None, head=None):
    clone = origin.clone("job", "--depth=1", f"--branch={branch}")
    return choose_range(Repository.discover(clone.path), base, head, False, environ)


def github(origin, branch, name, given=(), **event):
    path = origin.path.parent / "event.json"
    path.write_text(json.dumps({"repository": {"default_branch": "main"}, **event}))
    environ = {"GITHUB_ACTIONS": "true", "GITHUB_EVENT_PATH": str(path)}
    environ |= {"GITHUB_EVENT_NAME": name, "GITHUB_REF": f"refs/heads/{branch}"}
    return job(origin, branch, environ, *given)


def gitlab(origin, branch, **variables):
    usual = {"GITLAB_CI": "true", "CI_DEFAULT_BRANCH": "main", "CI_COMMIT_BRANCH": branch}
    return job(origin, branch, usual | variables)


def request(origin, base):
    return {"base": {"sha": base}, "head": {"sha": origin.topic[-1]}}


def test_a_pull_request_uses_its_merge_commit_even_if_the_event_is_stale(origin):
    span = github(origin, "merge", "pull_request", pull_request=request(origin, origin.fork))
    assert (span.base.commit, span.changed_paths) == (origin.target, TOPIC)


@pytest.mark.parametrize(
    ("branch", "event"), [("topic", "pull_request"), ("main", "pull_request_target")]
)
def test_a_pull_request_with_another_checkout_deepens_to_the_merge_base(origin, branch, event):
    span = github(origin, branch, event, pull_request=request(origin, origin.target))
    assert (span.base.commit, span.head.commit) == (origin.fork, origin.topic[-1])


def test_a_merge_queue(origin):
    span = github(origin, "merge", "merge_group", merge_group={"base_sha": origin.target})
    assert span.changed_paths == TOPIC


def test_a_push_to_a_branch_is_judged_by_all_that_the_branch_adds(origin):
    assert github(origin, "topic", "push", before=origin.topic[1]).changed_paths == TOPIC


@pytest.mark.parametrize("given", [(), ("main",)])
def test_a_push_to_the_default_branch_is_judged_by_what_it_brings(origin, given):
    assert github(origin, "main", "push", given, before=origin.fork).changed_paths == {"later.c"}


def test_a_given_base_is_compared_with_the_pull_request_and_not_with_its_target(origin):
    event = {"pull_request": request(origin, origin.target)}
    span = github(origin, "main", "pull_request_target", ["main"], **event)
    assert (span.head.commit, span.changed_paths) == (origin.topic[-1], TOPIC)


def test_a_given_head_that_is_the_pull_request_s_target_is_refused(origin):
    event = {"pull_request": request(origin, origin.target)}
    with pytest.raises(GateError, match="is the target and not the pull request"):
        github(origin, "main", "pull_request_target", ["main", "HEAD"], **event)


@pytest.mark.parametrize("before", [ZEROS, "1" * 40], ids=["new branch", "force push"])
def test_a_push_with_no_earlier_commit_uses_the_default_branch(origin, before):
    assert github(origin, "topic", "push", before=before).base.commit == origin.fork


def test_on_the_default_branch_with_no_earlier_commit_everything_is_new(origin):
    span = github(origin, "main", "push", before=ZEROS)
    assert (span.base, span.changed_paths) == (None, {"root.c", "a.c", "later.c"})


def test_a_merge_request(origin):
    assert (
        gitlab(origin, "topic", CI_MERGE_REQUEST_DIFF_BASE_SHA=origin.fork).changed_paths == TOPIC
    )


def test_merged_results_leave_out_what_the_target_gained(origin):
    variables = {
        "CI_MERGE_REQUEST_DIFF_BASE_SHA": origin.fork,
        "CI_MERGE_REQUEST_TARGET_BRANCH_SHA": origin.target,
    }
    assert gitlab(origin, "merge", **variables).changed_paths == TOPIC


def test_a_gitlab_push(origin):
    assert gitlab(origin, "topic", CI_COMMIT_BEFORE_SHA=origin.topic[1]).changed_paths == TOPIC


def test_a_new_gitlab_branch(origin):
    assert gitlab(origin, "topic", CI_COMMIT_BEFORE_SHA=ZEROS).changed_paths == TOPIC


def test_a_given_parent_is_fetched(origin):
    clone = origin.clone("job", "--depth=1", "--branch=topic")
    span = choose_range(
        Repository.discover(clone.path), "HEAD^", "HEAD", False, {"GITLAB_CI": "true"}
    )
    assert span.changed_paths == {"t2.c"}


def test_when_deepening_fails_the_cure_is_named(origin):
    clone = origin.clone("job", "--depth=1", "--branch=topic")
    clone.git("remote", "set-url", "origin", str(origin.path.parent / "gone"))
    environ = {"GITLAB_CI": "true", "CI_MERGE_REQUEST_DIFF_BASE_SHA": origin.fork}
    with pytest.raises(GateError, match=r"(?s)shallow.*GIT_DEPTH.*fetching failed"):
        choose_range(Repository.discover(clone.path), None, None, False, environ)


def test_an_unreadable_event_is_an_error(origin):
    with pytest.raises(GateError, match="cannot read the event"):
        job(origin, "topic", {"GITHUB_ACTIONS": "true", "GITHUB_EVENT_PATH": str(origin.path)})
