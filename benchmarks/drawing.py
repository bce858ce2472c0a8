"""Drawing one fair variant, rejected draws included."""

from collections.abc import Iterator, Sequence
from statistics import median
from time import perf_counter

import numexam

SEEDS = 30
LEVELS = ("easy", "medium", "hard")
SLOWEST = 5


def _milliseconds(kind: str, level: str, seed: int) -> float:
    start = perf_counter()
    numexam.generate(kind, seed, level)
    return (perf_counter() - start) * 1000


def table() -> Iterator[Sequence[object]]:
    yield "Kind", *(f"Median, {level}" for level in LEVELS), "Longest draw"
    medians, longest = {}, {}
    for kind in (kind.id for kind in numexam.kinds()):
        for level in LEVELS:
            _milliseconds(kind, level, SEEDS)  # pays for the imports
        times = [[_milliseconds(kind, level, seed) for seed in range(SEEDS)] for level in LEVELS]
        medians[kind], longest[kind] = list(map(median, times)), max(map(max, times))
    overall = [median(level) for level in zip(*medians.values(), strict=True)]
    rows = [(f"all {len(medians)}", *overall, max(longest.values()))]
    slowest = sorted(medians, key=lambda kind: -max(medians[kind]))[:SLOWEST]
    rows += [(kind, *medians[kind], longest[kind]) for kind in slowest]
    for name, *figures in rows:
        yield name, *(f"{figure:.1f} ms" for figure in figures)
