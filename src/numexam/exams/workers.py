"""Running batches of work in order: here, on every core, or on a caller's executor."""

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from numexam.errors import InputError
from numexam.exams.processes import helping_processes

Item = TypeVar("Item")
Result = TypeVar("Result")

Progress: TypeAlias = Callable[[str, int, int], None]
"""Told what is being done, how many items are finished, and how many there are."""

MOST_PROCESSES = 62  # Windows can wait for 61 others
BATCHES_AHEAD = 64  # bounds the memory that finished but uncollected batches hold


@dataclass(frozen=True)
class Workers:
    """Where work runs. `jobs=None` takes every core. This process counts as one of the jobs."""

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
        helpers = min(self.jobs or _cores(), len(batches), MOST_PROCESSES) - 1
        if self.executor is not None:
            yield from _on_executor(self.executor, work, batches)
        elif helpers < 1:
            yield from map(work, batches)
        else:
            with helping_processes(helpers, work) as submit:
                yield from _side_by_side(submit, work, batches)


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _on_executor(
    executor: Executor, work: Callable[[Item], Result], batches: deque[Item]
) -> Iterator[Result]:
    running: deque[Future[Result]] = deque()
    try:
        while batches or running:
            while batches and len(running) < BATCHES_AHEAD:
                running.append(executor.submit(work, batches.popleft()))
            yield running.popleft().result()
    finally:
        for future in running:
            future.cancel()


def _side_by_side(
    submit: Callable[[Item], Future[Result]], work: Callable[[Item], Result], batches: deque[Item]
) -> Iterator[Result]:
    """Rather than wait, this process takes back a batch that no helper has begun."""
    running: deque[tuple[Item, Future[Result]]] = deque()
    while batches or running:
        while batches and len(running) < BATCHES_AHEAD:
            running.append((batches[0], submit(batches.popleft())))
        waiting = (place for place, (_, future) in enumerate(running) if future.cancel())
        place = None if running[0][1].done() else next(waiting, None)
        if place is None:
            yield running.popleft()[1].result()
        else:
            running[place] = running[place][0], _worked_here(work, running[place][0])


def _worked_here(work: Callable[[Item], Result], batch: Item) -> Future[Result]:
    """An error waits for its turn, so that the same one is reported for any number of jobs."""
    future: Future[Result] = Future()
    try:
        future.set_result(work(batch))
    except Exception as error:
        future.set_exception(error)
    return future
