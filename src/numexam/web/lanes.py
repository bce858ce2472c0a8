"""Worker processes for jobs with a time limit. A thread cannot be stopped, but a process can."""

from __future__ import annotations

import asyncio
import faulthandler
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from functools import partial
from importlib import import_module
from multiprocessing import resource_tracker
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from numexam.web.limits import Limits, Refusal

if TYPE_CHECKING:
    from multiprocessing.connection import _ConnectionBase

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_PRELOAD = "numexam.web.preload"
_SPARE_MEMORY = 2**30  # bytes that a worker may take beyond what it starts with
_GRACE_SECONDS = 3

# Forked from a server that has imported everything, a stopped worker is replaced in milliseconds.
if sys.platform == "linux":
    _CONTEXT = multiprocessing.get_context("forkserver")
else:
    _CONTEXT = multiprocessing.get_context("spawn")


class WorkerFailed(Exception):
    """A fault of ours, with the worker's traceback."""


class Lane:
    """Up to `size` workers, each started when it is first needed, and a queue before them."""

    def __init__(self, size: int, seconds: float, limits: Limits, *, yielding: bool = False) -> None:
        """The workers of a `yielding` lane leave the processor to the others."""
        self._new_worker = partial(_Worker, seconds, yielding)
        self._seconds, self._limits = seconds, limits
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._is_closed = False
        self._free = asyncio.Semaphore(size)
        self._waiting = 0
        self._threads = ThreadPoolExecutor(2 * size)  # that of a stopped worker may linger

    async def run(
        self, job: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result:
        """The job's result. Raises Refusal. Cancelling this stops the job."""
        in_thread = partial(asyncio.get_running_loop().run_in_executor, self._threads)
        async with self._turn():
            worker = self._idle_worker() or self._new_worker()
            self._busy.add(worker)
            try:
                if not worker.is_ready:
                    await in_thread(worker.start)
                async with asyncio.timeout(self._seconds):
                    outcome = await in_thread(worker.call, partial(job, *args, **kwargs))
            except BaseException as error:
                worker.stop()
                if isinstance(error, TimeoutError):
                    raise Refusal(422, "too-slow", {"seconds": f"{self._seconds:g}"}) from None
                if self._is_closed and isinstance(error, EOFError | OSError):
                    raise Refusal(503, "stopping") from None
                raise
            finally:
                self._busy.remove(worker)
            if isinstance(outcome, MemoryError):
                worker.stop()
                raise Refusal(422, "too-large")
            self._idle.append(worker)
        if isinstance(outcome, Refusal | WorkerFailed):
            raise outcome
        result: Result = outcome
        return result

    def close(self) -> None:
        """Stops every worker. Jobs that are running or waiting are refused."""
        self._is_closed = True
        for worker in (*self._idle, *self._busy):
            worker.stop()

    def _idle_worker(self) -> _Worker | None:
        while self._idle:
            if (worker := self._idle.pop()).is_alive:
                return worker
        return None

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        if self._free.locked() and self._waiting >= self._limits.most_waiting:
            raise Refusal(429, "busy")
        self._waiting += 1
        try:
            async with asyncio.timeout(self._limits.waiting_seconds):
                await self._free.acquire()
        except TimeoutError:
            raise Refusal(429, "busy") from None
        finally:
            self._waiting -= 1
        try:
            if self._is_closed:
                raise Refusal(503, "stopping")
            yield
        finally:
            self._free.release()


class Lanes:
    """No check waits behind a PDF, and no PDF behind a problem that somebody made too hard."""

    def __init__(self, workers: int, limits: Limits) -> None:
        self.quick = Lane(workers, limits.quick_seconds, limits)
        self.papers = Lane(workers, limits.heavy_seconds, limits, yielding=True)
        self.problems = Lane(2 * workers, limits.heavy_seconds, limits, yielding=True)

    def close(self) -> None:
        for lane in (self.quick, self.papers, self.problems):
            lane.close()


class _Worker:
    """`start` and `call` block, and `stop` may come from another thread at any time."""

    def __init__(self, seconds: float, yielding: bool) -> None:
        self._pipe, self._far_end = _CONTEXT.Pipe()
        self._process = _CONTEXT.Process(target=_work, args=(self._far_end, seconds, yielding), daemon=True)
        self._stopped = threading.Event()
        self.is_ready = False

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def start(self) -> None:
        _CONTEXT.set_forkserver_preload([_PRELOAD])
        if sys.platform != "win32":
            # The new process inherits this thread's mask, so Ctrl-C cannot break into its imports.
            resource_tracker.ensure_running()  # which would lift the mask again
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        self._process.start()
        self._far_end.close()
        if self._stopped.is_set():
            self._process.kill()
        self.is_ready = self._pipe.recv()

    def call(self, job: Callable[[], object]) -> Any:
        self._pipe.send(job)
        return self._pipe.recv()

    def stop(self) -> None:
        self._stopped.set()
        if self._process.pid is not None:
            self._process.kill()


def _work(pipe: _ConnectionBase[object, Any], seconds: float, yielding: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops us
    import_module(_PRELOAD)
    _restrain(yielding)
    with suppress(EOFError, OSError), Path(os.devnull).open("w") as nowhere:
        pipe.send(True)
        while True:
            job = pipe.recv()
            # Ends this process even if the server has died and cannot.
            faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True, file=nowhere)
            outcome = _outcome(job)
            faulthandler.cancel_dump_traceback_later()
            pipe.send(outcome)


def _outcome(job: Callable[[], object]) -> object:
    try:
        return job()
    except Refusal as refusal:
        return refusal
    except (MemoryError, RecursionError):
        return MemoryError()
    except Exception:
        return WorkerFailed(traceback.format_exc())


def _restrain(yielding: bool) -> None:
    if sys.platform != "win32" and yielding:
        os.nice(5)
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError):  # a stricter limit may be set already
            in_use = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_DATA, (in_use + _SPARE_MEMORY,) * 2)
