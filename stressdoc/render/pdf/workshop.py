"""Gets parts laid out: from the cache, in this process, or in parallel ones."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Self

from stressdoc import command
from stressdoc.calc.program import calculating
from stressdoc.render.maths.model import Atom, Equation
from stressdoc.render.pdf import cache
from stressdoc.render.pdf.layout import Job, LaidOut, lay_out
from stressdoc.render.template_files import stylesheet

_MOST_WORKERS = 8
_WORTH_A_PROCESS = 150_000
"""Characters of HTML and equations, about two seconds' work."""
_EQUATION_AS_CHARACTERS = 400
_early_pools: list[ProcessPoolExecutor] = []


def _start_worker() -> None:
    command.collect_garbage_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


def _work(job: Job, use_cache: bool, alias: str) -> LaidOut:
    with calculating():
        if not use_cache:
            return lay_out(job)
        if not (part := cache.load(name := cache.key(job))):
            cache.store(name, part := lay_out(job))
    if alias:
        cache.store_alias(alias, name)
    return part


def _warm_up() -> None:
    """Load the libraries and fonts."""
    cache.key(None)
    letter = Equation((Atom("x", "italic"),))
    lay_out(Job("<h1>x</h1><!--maths 0-->", stylesheet("report", "print"), (letter,)))


def _worker_count() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS) if command.current.get() else 1


def _new_pool() -> ProcessPoolExecutor:
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(_worker_count(), context, _start_worker)


def start_early() -> None:
    """Let one worker get ready for the next `Workshop` while a long report is evaluated."""
    if _worker_count() > 1:
        _early_pools.append(_new_pool())
        _early_pools[-1].submit(_warm_up)  # any fault comes up again in the real work


class Workshop:
    """Jobs wait until there is enough work to pay for starting processes."""

    def __init__(self, total: int, *, use_cache: bool) -> None:
        self._total, self.use_cache = total, use_cache
        self._done: dict[str, LaidOut] = {}
        self._waiting: dict[str, tuple[Job, bool, str]] = {}
        self._running: dict[str, Future[LaidOut]] = {}
        self._pool = _early_pools.pop() if _early_pools else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(wait=True, cancel_futures=True)
        if self.use_cache:
            cache.trim()

    @property
    def is_parallel(self) -> bool:
        return self._pool is not None

    def submit(self, part: str, make_job: Callable[[], Job], identity: object = None) -> None:
        """An `identity` stands for the job, so that one that is cached need not even be made."""
        self._done.pop(part, None)
        self._running.pop(part, None)
        alias = cache.key(("alias", identity)) if self.use_cache and identity else ""
        if alias and (cached := cache.load_by_alias(alias)):
            self._finish(part, cached)
            return
        self._waiting[part] = make_job(), self.use_cache, alias
        jobs = [job for job, _, _ in self._waiting.values()]
        size = sum(len(job.html) + _EQUATION_AS_CHARACTERS * len(job.equations) for job in jobs)
        if _worker_count() == 1:
            self.result(part)
        elif self._pool or (len(jobs) > 1 and size > _WORTH_A_PROCESS):
            self._hand_out()

    def result(self, part: str) -> LaidOut:
        if part in self._waiting:
            self._finish(part, _work(*self._waiting.pop(part)))
        elif part in self._running:
            self._finish(part, self._running.pop(part).result())
        return self._done[part]

    def _hand_out(self) -> None:
        self._pool = self._pool or _new_pool()
        self._running |= {
            part: self._pool.submit(_work, *job) for part, job in self._waiting.items()
        }
        self._waiting.clear()

    def _finish(self, part: str, result: LaidOut) -> None:
        self._done[part] = result
        if running := command.current.get():
            running.on_progress(len(self._done), self._total)
