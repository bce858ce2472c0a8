from functools import cached_property
from math import lcm
from typing import Annotated

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import Positive, vector, whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares.fitting import below_diagonal
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, total
from numexam.solvers.least_squares import (
    combined,
    filter_weights,
    filtered,
    gram_matrix,
    inverse_row,
    square_sum,
    window_design,
)
from numexam.solvers.matrices import Matrix, Vector, dot, times, transpose
from numexam.solvers.orthogonal_polynomials import discrete_polynomial

MOST_VALUES = 200


class SavitzkyGolay(Kind):
    """Smoothing by the polynomial fitted to a moving window, which comes down to fixed weights."""

    settings = ("window", "degree")

    values: Annotated[Vector, PlainValidator(lambda value: vector(value, most=MOST_VALUES))]
    window: Annotated[int, whole_number(1, 51)]
    degree: Annotated[int, whole_number(0, 19)]
    spacing: Positive | None = None  # of the samples; asks for the smoothed slopes too

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        fixed_window = rng.setting("window", [0])
        degree = rng.setting("degree", [1 if level is Level.EASY or fixed_window == 3 else 2])
        window = fixed_window or degree // 2 * 2 + rng.setting("spare points", [3, 5])
        start, rise, bend = rng.integer(15, 60), rng.nonzero(5), rng.integer(-1, 1)
        trend = [
            start + rise * i + bend * i * (i - window) // 2
            for i in range(window - 1 + max(3, level.pick(15, 20, 20) // window))
        ]
        unit = Num(1) if level is Level.EASY else Num("0.1")
        values = [(height + rng.integer(-4, 4)) * unit for height in trend]
        spacing = Num(rng.choice(["0.1", "0.2", "0.5", "2"])) if level is Level.HARD and degree else None
        return {"values": values, "window": window, "degree": degree, "spacing": spacing}

    def check(self) -> None:
        if self.window % 2 == 0:
            raise InputError(f"window: it must be odd, so that it has a middle, not {self.window}.")
        if self.degree >= self.window:
            raise InputError(f"degree: it must be less than the window of {self.window}, not {self.degree}.")
        if len(self.values) < self.window:
            raise InputError(f"values: {len(self.values)} are too few to fill a window of {self.window}.")
        if self.spacing is not None and not self.degree:
            raise InputError("spacing: a fit of degree 0 has no slope. Raise the degree, or leave it out.")

    @property
    def minutes(self) -> int:
        return (3 + 3 * self.degree + len(self.smoothed) * self.window // 4) * (3 if self.spacing else 2) // 2

    @property
    def reach(self) -> int:
        return self.window // 2

    @cached_property
    def G(self) -> Matrix:
        return window_design(self.window, self.degree)

    def of_inverse(self, row: int) -> Vector:
        return inverse_row(self.normal_matrix, row)

    def over_one_denominator(self, weights: Vector) -> tuple[int, Vector]:
        unit = lcm(*(weight.fraction.denominator for weight in weights))
        return unit, tuple(weight * unit for weight in weights)

    @part(1, structural=lambda _, row, column: below_diagonal(_, row, column) or (row + column) % 2 == 1)
    def normal_matrix(self) -> Matrix:
        return gram_matrix(self.G)

    @normal_matrix.mistake("one-sided-sums")
    def _(self) -> Matrix | None:
        halved = tuple(
            tuple(entry / 2 if j + k else entry for k, entry in enumerate(row))
            for j, row in enumerate(self.normal_matrix)
        )
        return unless_right(halved, self.normal_matrix)

    @part(3)
    def weights(self, normal_matrix: Matrix) -> Vector:
        return filter_weights(self.window, normal_matrix)

    @weights.mistake("moving-average")
    def _(self) -> Vector | None:
        return (Num(1) / self.window,) * self.window if self.degree > 1 else None

    @weights.mistake("not-inverted")
    def _(self, normal_matrix: Matrix) -> Vector | None:
        return unless_right(times(self.G, normal_matrix[0]), self.weights)

    @part(2)
    def smoothed(self, weights: Vector) -> Vector:
        return filtered(self.values, weights)

    @smoothed.mistake("smoothed-in-place")
    def _(self, weights: Vector) -> Vector | None:
        values, reach = list(self.values), self.reach
        for i in range(reach, len(values) - reach):
            values[i] = dot(values[i - reach : i + reach + 1], weights)
        return unless_right(tuple(values[reach : len(values) - reach]), self.smoothed)

    @smoothed.mistake("not-smoothed", skips=True)
    def _(self) -> Vector | None:
        return self.values[self.reach : -self.reach] if self.degree < self.window - 1 else None

    @part(2)
    def slope_weights(self, normal_matrix: Matrix) -> Vector | None:
        return None if self.spacing is None else filter_weights(self.window, normal_matrix, row=1)

    @part(2)
    def slopes(self, slope_weights: Vector | None) -> Vector | None:
        if self.spacing is None or slope_weights is None:
            return None
        return tuple(change / self.spacing for change in filtered(self.values, slope_weights))

    @slopes.mistake("no-spacing")
    def _(self, slope_weights: Vector) -> Vector | None:
        return unless_right(filtered(self.values, slope_weights), self.slopes)

    def verify(self) -> bool:
        """The first and the last window, fitted in orthogonal polynomials."""
        basis = [discrete_polynomial(k, self.window - 1) for k in range(self.degree + 1)]
        rows = transpose([p(t) for p in basis] for t in range(self.window))
        scale = total(map(abs, self.values))
        pairs = []
        for index, window in ((0, self.values[: self.window]), (-1, self.values[-self.window :])):
            fit = combined([dot(row, window) / square_sum(row) for row in rows], basis)
            pairs.append((fit(self.reach), self.smoothed[index]))
            if self.slopes and self.spacing:
                pairs.append((fit.diff()(self.reach), self.slopes[index] * self.spacing))
        return all(agrees(*pair, scale=scale) for pair in pairs)
