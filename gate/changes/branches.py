"""Which branch a local branch will be merged into.

Git records only an upstream. That is the target after `git switch -c topic origin/release`, but
after `git push -u` it is the branch's own copy, which already has all of its faults.
"""

from __future__ import annotations

from collections.abc import Iterator

from gate.changes.repository import Repository

_USUAL_NAMES = ("main", "master", "trunk", "develop")


def merge_target(repo: Repository, head: str | None) -> str | None:
    """A name that the clone has. `head` is a branch or a commit; None is what is checked out."""
    branch = _full_name(repo, head or "HEAD")
    upstream = _upstream(repo, branch)
    if upstream and not _is_own_copy(repo, branch, upstream):
        return _short(upstream)
    remote = _setting(repo, branch, "remote") or "origin"
    default = next(filter(repo.commit, _default_names(repo, remote)), None)
    if default is None and upstream:
        return _latest_other(repo, branch, upstream) or _short(upstream)
    if default and upstream and _is_default(repo, default, upstream):
        return _short(upstream)
    return default


def _full_name(repo: Repository, name: str) -> str:
    options = ("--verify", "-q", "--symbolic-full-name", "--end-of-options")
    return repo.ask("rev-parse", *options, name) or ""


def _short(ref: str) -> str:
    return ref.removeprefix("refs/heads/").removeprefix("refs/remotes/")


def _setting(repo: Repository, branch: str, key: str) -> str | None:
    return repo.ask("config", "--get", f"branch.{_short(branch)}.{key}")


def _upstream(repo: Repository, branch: str) -> str:
    is_local = branch.startswith("refs/heads/")
    return _full_name(repo, f"{_short(branch)}@{{upstream}}") if is_local else ""


def _is_own_copy(repo: Repository, branch: str, upstream: str) -> bool:
    """It has the branch's name, or began with a push under a name that no local branch has."""
    name_there = _setting(repo, branch, "merge") or ""
    if name_there == branch:
        return True
    history = repo.ask("reflog", "show", "--format=%gs", upstream, "--") or ""
    return history.endswith("update by push") and repo.commit(name_there) is None


def _default_names(repo: Repository, remote: str) -> Iterator[str]:
    """A fork calls the repository that it is merged into `upstream`."""
    remotes = dict.fromkeys(("upstream", "origin", remote))
    known = (repo.ask("remote") or "").split()
    for name in filter(known.__contains__, remotes):
        yield from (f"{name}/{branch}" for branch in ("HEAD", *_USUAL_NAMES))
    yield from _USUAL_NAMES


def _is_default(repo: Repository, default: str, upstream: str) -> bool:
    return _full_name(repo, default) == upstream


def _latest_other(repo: Repository, branch: str, upstream: str) -> str | None:
    """Where no branch is known as the default: the most recent one that lacks this one's work."""
    options = ("--sort=-committerdate", "--format=%(refname)", f"--no-contains={branch}")
    refs = (repo.ask("for-each-ref", *options, "refs/heads", "refs/remotes") or "").split()
    return next((_short(ref) for ref in refs if ref != upstream), None)
