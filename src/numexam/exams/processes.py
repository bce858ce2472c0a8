"""Worker processes that leave nothing behind, however this one ends."""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from numexam.errors import InputError
from numexam.exams.tuning import tune_process

if TYPE_CHECKING:
    from multiprocessing.connection import _ConnectionBase

Arguments = ParamSpec("Arguments")
Item = TypeVar("Item")
Result = TypeVar("Result")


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
def helping_processes(
    size: int, work: Callable[[Item], Result]
) -> Iterator[Callable[[Item], Future[Result]]]:
    """A way to submit items, each of which can be cancelled until a process is free and ready for it.

    The processes end as soon as we leave the block or die, because their lifeline closes.
    """
    context = multiprocessing.get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)

    def await_imports() -> None:
        with suppress(Exception):  # the first item meets the same fault, and reports it
            pool.submit(callable, work).result()

    with tempfile.TemporaryDirectory(prefix="numexam-", ignore_cleanup_errors=True) as scratch:
        pool = _Pool(size, context, initializer=_start_worker, initargs=(theirs, scratch))
        feeders = ThreadPoolExecutor(size, initializer=await_imports)
        try:
            yield lambda item: feeders.submit(lambda: pool.submit(work, item).result())
        except BrokenProcessPool as error:
            raise InputError(
                "A worker process ended early, perhaps for lack of memory. Nothing was changed. "
                "Try again with --jobs 1."
            ) from error
        finally:
            ours.close()
            feeders.shutdown(cancel_futures=True)
            pool.shutdown()
            theirs.close()


def _start_worker(lifeline: "_ConnectionBase[None, None]", scratch: str) -> None:
    def end_with_the_parent() -> None:
        with suppress(OSError):
            wait([lifeline.fileno() if sys.platform != "win32" else lifeline])
        os._exit(1)

    tune_process()
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, lambda *_: None)  # unlike SIG_IGN, TeX does not inherit this
    _mask_interrupts(False)
    threading.Thread(target=end_with_the_parent, daemon=True).start()
