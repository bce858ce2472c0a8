"""Drawing one fair variant, rejected draws included."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from time import perf_counter

import numexam
from numexam.exams.tuning import tune_process

SEEDS = 30
LEVELS = ("easy", "medium", "hard")
SLOWEST = 5


def _milliseconds(kind: str, level: str, seed: int) -> float:
    start = perf_counter()
    numexam.generate(kind, seed, level)
    return (perf_counter() - start) * 1000


def _times(kind: str) -> list[list[float]]:
    for level in LEVELS:
        _milliseconds(kind, level, SEEDS)  # pays for the imports
    return [[_milliseconds(kind, level, seed) for seed in range(SEEDS)] for level in LEVELS]


def table() -> Iterator[Sequence[object]]:
    yield "Kind", *(f"Median, {level}" for level in LEVELS), "Longest draw"
    medians, longest = {}, {}
    kinds = [kind.id for kind in numexam.kinds()]
    # A process like those of `build`, without the objects that other benchmarks leave to the collector.
    with ProcessPoolExecutor(1, get_context("spawn"), tune_process) as process:
        for kind, times in zip(kinds, process.map(_times, kinds), strict=True):
            medians[kind], longest[kind] = list(map(median, times)), max(map(max, times))
    overall = [median(level) for level in zip(*medians.values(), strict=True)]
    rows = [(f"all {len(medians)}", *overall, max(longest.values()))]
    slowest = sorted(medians, key=lambda kind: -max(medians[kind]))[:SLOWEST]
    slowest = list(dict.fromkeys([*slowest, max(kinds, key=longest.__getitem__)]))
    rows += [(kind, *medians[kind], longest[kind]) for kind in slowest]
    for name, *figures in rows:
        yield name, *(f"{figure:.1f} ms" for figure in figures)
