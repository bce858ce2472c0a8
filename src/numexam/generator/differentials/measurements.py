"""Formulas of measured quantities, with the range in which each is drawn."""

from dataclasses import dataclass
from functools import cached_property

from numexam.generator.givens import formula
from numexam.generator.rng import Rng
from numexam.maths.formula import Formula
from numexam.maths.number import Num

Range = tuple[float, float, float]  # from, to, step


@dataclass(frozen=True)
class Measurement:
    pattern: str
    ranges: dict[str, Range]

    @cached_property
    def f(self) -> Formula:
        return formula(self.pattern, list(self.ranges))

    def draw(self, rng: Rng) -> tuple[list[Num], list[Num]]:
        """Values, and errors of a few units in a place that makes them some per cent of the values."""
        at = [rng.decimal(*span) for span in self.ranges.values()]
        units = [Num("0.01" if x < 5 else "0.1" if x < 50 else "1") for x in at]
        return at, [rng.choice([1, 2, 3, 4, 5]) * unit for unit in units]


TWO = {
    "cylinder": Measurement("pi*r^2*h", {"r": (2, 9, 0.5), "h": (5, 20, 1)}),
    "pendulum": Measurement("4*pi^2*L/T^2", {"L": (0.95, 1.05, 0.01), "T": (1.95, 2.05, 0.01)}),
    "resistors": Measurement("R*S/(R + S)", {"R": (10, 90, 10), "S": (10, 90, 10)}),
}
THREE = {
    "density": Measurement("m/(pi*r^2*h)", {"m": (60, 240, 10), "r": (1, 2.5, 0.1), "h": (2, 8, 0.5)}),
    "triangle": Measurement("a*b*sin(t)/2", {"a": (5, 15, 1), "b": (5, 15, 1), "t": (1.9, 2.6, 0.1)}),
    "tube": Measurement("pi*h*(R^2 - r^2)", {"R": (3, 4.5, 0.1), "r": (1, 2.5, 0.1), "h": (10, 40, 5)}),
    "decay": Measurement("N*exp(-k*t)", {"N": (60, 200, 10), "k": (0.3, 0.9, 0.1), "t": (1, 4, 0.5)}),
    "third-side": Measurement(
        "sqrt(a^2 + b^2 - 2*a*b*cos(t))", {"a": (5, 15, 1), "b": (5, 15, 1), "t": (0.5, 1.3, 0.1)}
    ),
}
