"""Running batches of work in order: here, on every core, or on a caller's executor."""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import TYPE_CHECKING, ParamSpec, TypeAlias, TypeVar

from numexam.errors import InputError

if TYPE_CHECKING:
    from multiprocessing.connection import _ConnectionBase

Arguments = ParamSpec("Arguments")
Item = TypeVar("Item")
Result = TypeVar("Result")

Progress: TypeAlias = Callable[[str, int, int], None]
"""Told what is being done, how many items are finished, and how many there are."""

WORTH_A_POOL = 5.0  # seconds of work left; a new process needs a second or two for its imports
BATCHES_AHEAD = 64  # bounds the memory that finished but uncollected batches hold


@dataclass(frozen=True)
class Workers:
    """Where work runs. `jobs=None` takes every core once the work proves long enough."""

    jobs: int | None = 1
    executor: Executor | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"--jobs: {self.jobs} is not a number of processes. Give 1 or more.")

    def run(
        self,
        activity: str,
        work: Callable[[Sequence[Item]], list[Result]],
        items: Sequence[Item],
        batch_size: int,
    ) -> Generator[Result, None, None]:
        """The results in the items' order. The batches are the same for any number of jobs."""
        batches = deque(items[start : start + batch_size] for start in range(0, len(items), batch_size))
        report = self.progress if self.progress and items else lambda *_: None
        report(activity, 0, len(items))
        with closing(self._batch_results(work, batches)) as finished:
            for number, results in enumerate(finished, start=1):
                report(activity, min(number * batch_size, len(items)), len(items))
                yield from results

    def _batch_results(
        self, work: Callable[[Item], Result], batches: deque[Item]
    ) -> Generator[Result, None, None]:
        if self.executor is not None:
            yield from _in_order(self.executor, work, batches)
            return
        jobs, quickest = self.jobs or _cores(), float("inf")
        done = 0
        while batches:
            # The first batch pays for the imports, so it overstates the rest.
            long_enough = done > 1 and quickest * len(batches) > WORTH_A_POOL
            if min(jobs, len(batches)) > 1 and (self.jobs or long_enough):
                with _pool(min(jobs, len(batches))) as pool:
                    yield from _in_order(pool, work, batches)
                return
            start = time.perf_counter()
            result = work(batches.popleft())
            quickest, done = min(quickest, time.perf_counter() - start), done + 1
            yield result


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _in_order(executor: Executor, work: Callable[[Item], Result], batches: deque[Item]) -> Iterator[Result]:
    running: deque[Future[Result]] = deque()
    try:
        while batches or running:
            while batches and len(running) < BATCHES_AHEAD:
                running.append(executor.submit(work, batches.popleft()))
            yield running.popleft().result()
    finally:
        if not isinstance(executor, _Pool):  # ours is stopped outright
            for future in running:
                future.cancel()


class _Pool(ProcessPoolExecutor):
    def submit(
        self, work: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        # A process may start here. Until its imports are done, it would answer Ctrl-C with a traceback.
        _mask_interrupts(True)
        try:
            return super().submit(work, *args, **kwargs)
        finally:
            _mask_interrupts(False)


def _mask_interrupts(masked: bool) -> None:
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK if masked else signal.SIG_UNBLOCK, {signal.SIGINT})


@contextmanager
def _pool(size: int) -> Iterator[Executor]:
    """Processes that end as soon as we leave the block early or die, because their lifeline closes."""
    context = multiprocessing.get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    size = min(size, 61)  # the most that Windows can wait for
    with tempfile.TemporaryDirectory(prefix="numexam-", ignore_cleanup_errors=True) as scratch:
        pool = _Pool(size, context, initializer=_start_worker, initargs=(theirs, scratch))
        try:
            yield pool
        except BrokenProcessPool as error:
            raise InputError(
                "A worker process ended early, perhaps for lack of memory. Nothing was changed. "
                "Try again with --jobs 1."
            ) from error
        except BaseException:
            ours.close()
            raise
        finally:
            pool.shutdown()
            ours.close()
            theirs.close()


def _start_worker(lifeline: "_ConnectionBase[None, None]", scratch: str) -> None:
    def end_with_the_parent() -> None:
        with suppress(OSError):
            wait([lifeline.fileno() if sys.platform != "win32" else lifeline])
        os._exit(1)

    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, lambda *_: None)  # unlike SIG_IGN, TeX does not inherit this
    _mask_interrupts(False)
    threading.Thread(target=end_with_the_parent, daemon=True).start()
