from functools import cached_property
from itertools import pairwise
from math import comb
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import DistinctPoints, Number, PointList, whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares.data import observations
from numexam.generator.least_squares.fitting import is_best_fit
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.least_squares import combined, square_sum
from numexam.solvers.matrices import Matrix, Vector, as_matrix, dot, transpose
from numexam.solvers.orthogonal_polynomials import discrete_polynomial

Basis = tuple[Polynomial, ...]


def _table(basis: Basis, count: int) -> Matrix:
    """A row for each polynomial, with its values at t = 0, 1, ..."""
    return tuple(tuple(map(p, range(count))) for p in basis)


class OrthogonalFit(Kind):
    """A fit to equidistant data in polynomials that are orthogonal on them, so that no system is left."""

    points: DistinctPoints
    degree: Annotated[int, whole_number(0, 20)]
    at: Number | None = None
    residual: bool = False  # asks for the sum of the squared residuals, by orthogonality

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        degree, count = level.pick(1, 2, 3), level.pick(rng.integer(4, 5), 5, 5)
        step = rng.choice(level.pick([Num(1), Num(2)], *[[Num(2), Num(3), Num(5), Num("0.5")]] * 2))
        start = rng.integer(-3, 6, avoid=[0])
        design = transpose(_table(tuple(discrete_polynomial(k, count - 1) for k in range(degree + 1)), count))
        coefficients = [rng.integer(2, 12), *((count - 1) * rng.nonzero(3) for _ in range(degree))]
        halved = [c // 2 if k and count == 5 else c for k, c in enumerate(coefficients)]
        values = observations(rng, design, halved, largest=6 if degree == 3 else 3)
        require(is_tidy(values, 1, 25))
        t = rng.choice([k * Num("0.5") for k in range(1, 2 * count - 2) if k % 2 or level is not Level.HARD])
        points = [(start + i * step, y) for i, y in enumerate(values)]
        return {"points": points, "degree": degree, "at": start + t * step, "residual": degree == 3 or None}

    def check(self) -> None:
        if self.degree >= len(self.points):
            count = len(self.points)
            raise InputError(
                f"degree: {count} points allow a degree of at most {count - 1}, not {self.degree}."
            )
        for left, right in pairwise(self.data.x):
            if right - left != self.step:
                raise InputError(
                    f"points: the x must be equidistant, but the step is {self.step} at first and "
                    f"{right - left} after {left}. For uneven data use normal-equations."
                )

    @property
    def minutes(self) -> int:
        return 2 + (self.degree + 1) * len(self.points) + 3 * self.residual

    @cached_property
    def data(self) -> PointList:
        """Ascending, unless they were given descending."""
        return PointList(sorted(self.points, reverse=all(a > b for a, b in pairwise(self.points.x))))

    @cached_property
    def step(self) -> Num:
        return self.data.x[1] - self.data.x[0] if len(self.data) > 1 else Num(1)

    @property
    def t(self) -> Num | None:
        return None if self.at is None else (self.at - self.data.x[0]) / self.step

    @cached_property
    def samples(self) -> Matrix:
        return _table(self.basis, len(self.data))

    @cached_property
    def in_t(self) -> Polynomial:
        return combined(self.coefficients, self.basis)

    @property
    def in_x(self) -> Polynomial:
        powers = enumerate(self.in_t.coefficients)
        return Polynomial([c / self.step**k for k, c in powers], center=self.data.x[0])

    def binomials(self, k: int, i: int) -> tuple[int, int]:
        return comb(k, i), comb(k + i, i)

    @part(2, structural=lambda _, row, column: column == 0)
    def basis(self) -> Basis:
        return tuple(discrete_polynomial(k, len(self.data) - 1) for k in range(self.degree + 1))

    @basis.mistake("N-is-the-count")
    def _(self) -> Basis | None:
        return unless_right(
            tuple(discrete_polynomial(k, len(self.data)) for k in range(self.degree + 1)), self.basis
        )

    @part(1)
    def norms(self, basis: Basis) -> Vector:
        return tuple(map(square_sum, _table(basis, len(self.data))))

    @part(2)
    def coefficients(self, basis: Basis, norms: Vector) -> Vector:
        rows = _table(basis, len(self.data))
        return tuple(dot(row, self.data.y) / norm for row, norm in zip(rows, norms, strict=True))

    @coefficients.mistake("divided-by-count")
    def _(self, basis: Basis) -> Vector | None:
        count = len(self.data)
        return unless_right(
            tuple(dot(row, self.data.y) / count for row in _table(basis, count)), self.coefficients
        )

    @coefficients.mistake("evaluated-at-x")
    def _(self, basis: Basis, norms: Vector) -> Vector | None:
        sums = (dot(map(p, self.data.x), self.data.y) for p in basis)
        return unless_right(tuple(map(Num.__truediv__, sums, norms)), self.coefficients)

    @part(1)
    def value(self, basis: Basis, coefficients: Vector) -> Num | None:
        return None if self.t is None else dot([p(self.t) for p in basis], coefficients)

    @value.mistake("x-for-t")
    def _(self, basis: Basis, coefficients: Vector) -> Num | None:
        if self.at is None or self.at == self.t or not self.degree:
            return None
        return dot([p(self.at) for p in basis], coefficients)

    @part(1)
    def slope(self, basis: Basis, coefficients: Vector) -> Num | None:
        return None if self.t is None else dot([p.diff()(self.t) for p in basis], coefficients) / self.step

    @slope.mistake("slope-by-t")
    def _(self, basis: Basis, coefficients: Vector) -> Num | None:
        if self.t is None or self.step == 1 or not self.degree:
            return None
        return dot([p.diff()(self.t) for p in basis], coefficients)

    @part(2)
    def residual_sum(self, norms: Vector, coefficients: Vector) -> Num | None:
        explained = total(c**2 * norm for c, norm in zip(coefficients, norms, strict=True))
        return square_sum(self.data.y) - explained if self.residual else None

    @residual_sum.mistake("no-norms")
    def _(self, coefficients: Vector) -> Num:
        return square_sum(self.data.y) - square_sum(coefficients)

    def verify(self) -> bool:
        powers = as_matrix([t**k for k in range(self.degree + 1)] for t in range(len(self.data)))
        return is_best_fit(powers, self.data.y, self.in_t.coefficients)
