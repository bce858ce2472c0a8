"""Runge's example, in floats for a figure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import cos, pi, prod


def runge(x: float) -> float:
    return 1 / (1 + 25 * x * x)


def _interpolant(nodes: Sequence[float]) -> Callable[[float], float]:
    weighted = [(u, runge(u) / prod(u - v for v in nodes if v != u)) for u in nodes]
    return lambda x: sum(weight * prod(x - v for v in nodes if v != u) for u, weight in weighted)


@dataclass(frozen=True)
class RungesExample:
    count: int = 11
    function: Callable[[float], float] = runge

    @property
    def equidistant(self) -> Callable[[float], float]:
        return _interpolant([2 * k / (self.count - 1) - 1 for k in range(self.count)])

    @property
    def chebyshev(self) -> Callable[[float], float]:
        return _interpolant([cos((2 * k + 1) * pi / (2 * self.count)) for k in range(self.count)])
