"""The range of a GitHub Actions or GitLab CI job."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from gate.changes.history import History, is_commit_id
from gate.errors import GateError


class Choice(NamedTuple):
    head: str
    base: str | None
    why: str


def from_service(history: History, environ: Mapping[str, str]) -> Choice:
    choose = _github if environ.get("GITHUB_ACTIONS") == "true" else _gitlab
    return choose(history, history.require("HEAD"), environ)


def proposed_head(history: History, environ: Mapping[str, str]) -> str | None:
    """The head of a pull request whose job has checked out the target instead."""
    if environ.get("GITHUB_EVENT_NAME") != "pull_request_target":
        return None
    proposed = _Event(environ.get("GITHUB_EVENT_PATH")).text("pull_request", "head", "sha")
    checkout = history.require("HEAD")
    is_checked_out = proposed in (checkout, *history.repo.parents(checkout)[1:])
    return None if not proposed or is_checked_out else history.require(proposed)


class _Event:
    def __init__(self, path: str | None) -> None:
        try:
            self._data = json.loads(Path(path).read_bytes()) if path else {}
        except (OSError, ValueError) as error:
            raise GateError(f"cannot read the event in {path}: {error}; give --base") from None

    def text(self, *keys: str) -> str:
        value = self._data
        for key in keys:
            value = value.get(key) if isinstance(value, dict) else None
        return value if isinstance(value, str) else ""


def _github(history: History, head: str, environ: Mapping[str, str]) -> Choice:
    event = _Event(environ.get("GITHUB_EVENT_PATH"))
    if target := event.text("pull_request", "base", "sha"):
        proposed = event.text("pull_request", "head", "sha")
        parents = history.repo.parents(head)
        if len(parents) == 2 and parents[1] == proposed:
            return Choice(head, history.require(parents[0]), "the pull request's merge commit")
        head = proposed_head(history, environ) or head
        return _against(history, head, target, "the pull request's merge base")
    if queued := event.text("merge_group", "base_sha"):
        return _against(history, head, queued, "the merge queue's base")
    default = event.text("repository", "default_branch")
    on_default = environ.get("GITHUB_REF") == f"refs/heads/{default}"
    return _pushed(history, head, event.text("before"), "" if on_default else default)


def _gitlab(history: History, head: str, environ: Mapping[str, str]) -> Choice:
    if target := environ.get("CI_MERGE_REQUEST_TARGET_BRANCH_SHA"):
        return _against(history, head, target, "the merge request's target")
    if start := environ.get("CI_MERGE_REQUEST_DIFF_BASE_SHA"):
        return Choice(head, history.require(start), "the merge request's base")
    default = environ.get("CI_DEFAULT_BRANCH", "")
    on_default = environ.get("CI_COMMIT_BRANCH") == default
    before = environ.get("CI_COMMIT_BEFORE_SHA", "")
    return _pushed(history, head, before, "" if on_default else default)


def _against(history: History, head: str, base: str, why: str) -> Choice:
    return Choice(head, history.fork_point(history.require(base), head), why)


def _pushed(history: History, head: str, before: str, default: str) -> Choice:
    """`default` is empty on the default branch. Any other is judged by all that it would merge.

    A first push has no commit before it, and a force push may have dropped that commit.
    """
    if default and (tip := history.find(f"origin/{default}")):
        return _against(history, head, tip, f"merge base with {default}")
    if default:
        return Choice(head, None, f"the default branch {default} could not be fetched")
    if is_commit_id(before) and before != head and history.find(before):
        return _against(history, head, before, "before the push")
    return Choice(head, None, "the job has no earlier commit to compare with")
