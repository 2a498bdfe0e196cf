"""Runs tasks in this process or, where the work repays it, in forked ones."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import nullcontext
from importlib import import_module
from typing import Any, TypeVar

from gate.engine.session import Session
from gate.errors import GateError
from gate.program.codebase import Codebase

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_AT_ONCE = 32  # fewer than a workspace keeps
_inherited: list[Callable[[int], Any]] = []  # a worker's job, which only a fork can hand over


def run_tasks(
    session: Session, work: Callable[[Task], Answer], tasks: Sequence[Task], large: bool
) -> list[Answer]:
    """The answers are in the order of the tasks."""
    jobs = min(session.settings.jobs, len(tasks)) if large and hasattr(os, "fork") else 1

    def job(index: int) -> tuple[int, Answer]:
        answer = work(tasks[index])
        if jobs > 1:
            session.cache.flush()
        return index, answer

    if jobs > 1:
        session.cache.close()
    answers: dict[int, Answer] = {}
    done = _forked(job, len(tasks), jobs) if jobs > 1 else map(job, range(len(tasks)))
    with session.known.claims.shared() if jobs > 1 and session.cache.enabled else nullcontext():
        for index, answer in done:
            answers[index] = answer
            if session.settings.progress:
                session.settings.progress(len(answers), len(tasks))
    return [answers[index] for index in range(len(tasks))]


def preprocess_at_once(
    units: Iterable[tuple[Codebase, str]], jobs: int, varying: Container[str] = ()
) -> None:
    """The `varying` files are read in all their configurations.

    The analysis is imported meanwhile, once for this process and any that it forks.
    """
    wanted = [(code, path) for code, path in units if jobs > 1 and path in code.search.files]
    needed = [code.units.head_start(path, path in varying) for code, path in wanted[:_AT_ONCE]]
    starts = list(filter(None, needed))
    queue = iter(starts)

    def work() -> None:
        for start in queue:
            start()

    threads = [threading.Thread(target=work) for _ in starts[: jobs + 1]]
    for thread in threads:
        thread.start()
    try:
        if threads:
            import_module("gate.analysis.function")
            import_module("gate.frontend.reader")
    except BaseException:
        starts.clear()
        raise
    finally:
        for thread in threads:
            thread.join()


def _forked(job: Callable[[int], Answer], count: int, jobs: int) -> Iterator[Answer]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    others = set(multiprocessing.active_children())
    _inherited.append(job)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _start_worker)
    try:
        for future in as_completed([pool.submit(_run, index) for index in range(count)]):
            yield future.result()
    except BaseException as error:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        if isinstance(error, BrokenExecutor):
            raise GateError(
                "a worker was killed before it finished, perhaps for memory; try fewer --jobs"
            ) from None
        raise
    finally:
        pool.shutdown()
        _inherited.pop()


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(index: int) -> Any:
    return _inherited[-1](index)
