"""From a share of the points to a grade."""

import math
from dataclasses import dataclass
from fractions import Fraction

from numexam.exams.points import Exact
from numexam.exams.tables import decimal_text


@dataclass(frozen=True, slots=True)
class Bands:
    bands: dict[str, Exact]  # each grade's lowest percentage; one of them is 0

    def __post_init__(self) -> None:
        if 0 not in self.bands.values():
            raise ValueError("no grade starts at 0")

    def grade(self, percent: Fraction) -> str:
        return max((start, grade) for grade, start in self.bands.items() if start <= percent)[1]


@dataclass(frozen=True, slots=True)
class Linear:
    worst: Exact
    best: Exact
    step: Exact
    best_at: Exact  # the percentage that earns the best grade

    def __post_init__(self) -> None:
        if self.step <= 0 or self.best_at <= 0:
            raise ValueError("step and best_at must be positive")

    def grade(self, percent: Fraction) -> str:
        """Rounded to a step; halfway goes to the better grade."""
        span = abs(self.best - self.worst)
        steps = math.floor(span * percent / self.best_at / self.step + Fraction(1, 2))
        gain = min(steps * self.step, span)
        return decimal_text(self.worst + gain if self.best > self.worst else self.worst - gain)
