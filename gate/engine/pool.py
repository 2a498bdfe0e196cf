"""Runs tasks in this process or, where the work repays it, in forked ones."""

from __future__ import annotations

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from gate.engine.session import Session
from gate.errors import GateError
from gate.program.codebase import Codebase

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_AT_ONCE = 32  # fewer than a workspace keeps
_inherited: list[Callable[[Any], Any]] = []  # a worker's job, which only a fork can hand over


class Pool(ExitStack, Generic[Task, Answer]):
    """Tasks start in the order given. Until `fork`, they wait for this process to run them.

    A worker knows what this process knew at the fork, and what any process has since put in the
    cache.
    """

    def __init__(self, session: Session, work: Callable[[Task], Answer]) -> None:
        super().__init__()
        self._session, self._work = session, work
        self._waiting: deque[Task] = deque()
        self._finished: SimpleQueue[tuple[Task, Future[Answer]]] = SimpleQueue()
        self._executor: ProcessPoolExecutor | None = None
        self._jobs = self._given = self._done = 0

    @property
    def has_idle_worker(self) -> bool:
        return self._given - self._done - self._finished.qsize() < self._jobs

    def add(self, tasks: Iterable[Task]) -> None:
        known = len(self._waiting)
        self._waiting += tasks
        self._given += len(self._waiting) - known
        if self._executor is not None:
            self._hand_out(self._executor)

    def fork(self, jobs: int) -> None:
        """Starts so many workers, if tasks are waiting and the system can fork."""
        if not self._waiting or jobs < 2 or not hasattr(os, "fork"):
            return
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        self.enter_context(self._session.shared())
        _inherited.append(self._as_worker)
        self.callback(_inherited.pop)
        executor = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _start_worker)
        self.callback(executor.shutdown)
        self.callback(self._end_unfinished, set(multiprocessing.active_children()))
        self._executor, self._jobs = executor, jobs
        self._session.cache.close()
        self._hand_out(executor)

    def answers(self) -> Iterator[tuple[Task, Answer]]:
        """As they come, and for as long as tasks are added."""
        while self._done < self._given:
            found = self._run_here() if self._executor is None else self._receive()
            self._done += 1
            if self._session.settings.progress:
                self._session.settings.progress(self._done, self._given)
            yield found

    def _run_here(self) -> tuple[Task, Answer]:
        task = self._waiting.popleft()
        return task, self._work(task)

    def _as_worker(self, task: Task) -> Answer:
        answer = self._work(task)
        self._session.cache.flush()
        return answer

    def _hand_out(self, executor: ProcessPoolExecutor) -> None:
        if self._waiting:
            self._session.cache.flush()
        while self._waiting:
            self._submit(executor, self._waiting.popleft())

    def _submit(self, executor: ProcessPoolExecutor, task: Task) -> None:
        with _killed_workers_named():
            future = executor.submit(_run, task)
        future.add_done_callback(lambda done: self._finished.put((task, done)))

    def _receive(self) -> tuple[Task, Answer]:
        task, future = self._finished.get()
        with _killed_workers_named():
            return task, future.result()

    def _end_unfinished(self, others: set[object]) -> None:
        import multiprocessing

        for worker in multiprocessing.active_children():
            if self._done < self._given and worker not in others:
                worker.kill()


def run_tasks(
    session: Session, work: Callable[[Task], Answer], tasks: Sequence[Task], large: bool
) -> list[Answer]:
    """The answers are in the order of the tasks."""
    pool: Pool[int, Answer] = Pool(session, lambda index: work(tasks[index]))
    with pool:
        pool.add(range(len(tasks)))
        if large:
            pool.fork(min(session.settings.jobs, len(tasks)))
        answers = dict(pool.answers())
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


@contextmanager
def _killed_workers_named() -> Iterator[None]:
    from concurrent.futures import BrokenExecutor

    try:
        yield
    except BrokenExecutor:
        raise GateError(
            "a worker was killed before it finished, perhaps for memory; try fewer --jobs"
        ) from None


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(task: object) -> Any:
    return _inherited[-1](task)
