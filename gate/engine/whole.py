"""Analyses many functions, and sums up what was found."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from gate.engine.gaps import undefined
from gate.engine.ownership import Ownership, Verdict, total
from gate.engine.pool import run_tasks
from gate.engine.session import Session
from gate.findings.finding import Outcome, Skipped
from gate.findings.identity import position
from gate.program.codebase import Codebase
from gate.program.linker import Key

T = TypeVar("T")

POOL_FROM_WEIGHT = 250  # tokens
_FILES_FOR_EACH_JOB = 4  # with fewer, functions are shared out instead of files
_HEADERS_NAMED = 8


def judge_files(session: Session, judge: Ownership) -> Verdict:
    """Every function of the program, or of this shard's files."""
    settings, code = session.settings, judge.code
    paths = [p for p in sorted(code.search.files) if settings.is_in_shard(p)]
    paths = [path for path in paths if not settings.exclude(path)]

    def keys(path: str) -> list[Key]:
        return list(dict.fromkeys(body.key for body in code.linker.defined(path)))

    def gaps(path: str) -> Verdict:
        return Verdict(skipped=tuple(undefined(code, path, None)))

    def whole(path: str) -> Verdict:
        return total([*map(judge.verdict, keys(path)), gaps(path)])

    _ = code.contracts.by_name  # a mistake is reported at once, and workers inherit the search
    if len(paths) < settings.jobs * _FILES_FOR_EACH_JOB:
        every = [key for path in paths for key in keys(path)]
        return total([*for_functions(session, code, every, judge.verdict), *map(gaps, paths)])
    paths.sort(key=lambda path: (path.rpartition("/")[0], -code.search.size(path)))
    return total(run_tasks(session, whole, paths, large=True))


def for_functions(
    session: Session, code: Codebase, keys: Iterable[Key], work: Callable[[Key], T]
) -> list[T]:
    tasks = heaviest_first(code, (key for key in keys if not session.settings.exclude(key.path)))
    weight = sum(weight_of(code, key) for key in tasks)
    return run_tasks(session, work, tasks, large=weight >= POOL_FROM_WEIGHT)


def heaviest_first(code: Codebase, keys: Iterable[Key]) -> list[Key]:
    """So that none is left to run alone at the end."""
    return sorted(set(keys), key=lambda key: (-weight_of(code, key), key))


def weight_of(code: Codebase, key: Key) -> int:
    return sum(map(code.linker.weight, code.linker.variants(key)))


def outcome(session: Session, verdict: Verdict, reasons: Mapping[Key, str]) -> Outcome:
    notices = []
    if missing := verdict.missing:
        more = f" and {len(missing) - _HEADERS_NAMED} more" if missing[_HEADERS_NAMED:] else ""
        names = ", ".join(missing[:_HEADERS_NAMED])
        notices.append(f"headers that were not found are taken as empty: {names}{more}")
    notices += [
        f"{loop.path}:{loop.line}: this loop of {loop.function} is too long to find an invariant "
        "for, so less is proved and found in it"
        for loop in verdict.hurried
    ]
    session.cache.flush()
    if session.cache.trouble:
        notices.append(f"the cache could not be used: {session.cache.trouble}")
    order = {key: index for index, key in enumerate(reasons)}
    analysed = sorted(verdict.analysed, key=lambda key: order.get(key, 0))
    return Outcome(
        findings=tuple(sorted(verdict.findings, key=position)),
        skipped=verdict.skipped,
        analysed=tuple((*key, reasons.get(key, "")) for key in analysed),
        checks=verdict.checks,
        proved=verdict.proved,
        notices=tuple(notices),
        unread=tuple(Skipped(path, 1, "", why) for path, why in sorted(session.unreadable.items())),
    )
