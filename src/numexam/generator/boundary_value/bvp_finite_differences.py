from collections.abc import Callable
from functools import cached_property
from typing import Annotated

from numexam.generator.boundary_value.rod import Rod
from numexam.generator.givens import MOST_POINTS, whole_number
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import BREAKDOWNS, part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest
from numexam.solvers.boundary_value import (
    Differences,
    difference_matrix,
    exact_solution,
    finite_differences,
    with_boundary,
)
from numexam.solvers.elimination import solve
from numexam.solvers.matrices import Matrix, Vector


# None is linear in x, where the differences would be exact. Each is tidy at the multiples of 1/2.
def _quadratic(rng: Rng) -> Formula:
    return Formula("a*x^2 + b", a=4 * rng.nonzero(4), b=2 * rng.integer(-8, 8))


def _cubic(rng: Rng) -> Formula:
    return Formula("a*x^3 + b*x + c", a=8 * rng.sign(), b=2 * rng.integer(-6, 6), c=rng.nonzero(9))


def _wave(rng: Rng) -> Formula:
    pattern = rng.choice(["a*sin(pi*x) + b", "a*cos(pi*x) + b"])
    return Formula(pattern, a=4 * rng.nonzero(4), b=4 * rng.nonzero(3))


def _power(rng: Rng) -> Formula:
    return Formula("a*4^x + b", a=rng.choice([-4, -2, 2, 4]), b=4 * rng.nonzero(3))


class BvpFiniteDifferences(Rod):
    """The central difference at each interior point, and the tridiagonal system that it makes."""

    n: Annotated[int, whole_number(1, MOST_POINTS)]

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        right = rng.setting("right", [level.pick("dirichlet", "dirichlet", "neumann")])
        families: list[Callable[[Rng], Formula]] = [_quadratic, _cubic, _wave, _power]
        f = rng.setting("family", families[: level.pick(2, 4, 4)])(rng)
        a = Num(rng.integer(-4, 0)) / 2 if level is Level.EASY else Num(rng.integer(-1, 0))
        boundary = [0, 0] if level is Level.EASY else [rng.nonzero(5), rng.nonzero(5)]
        require(all(0 < abs(f(a + Num(i) / 2)) <= 48 for i in (1, 2, 3)), "an idle or large load")
        return {
            "f": f,
            "interval": (a, a + 2),
            "boundary": boundary,
            "n": 3,
            "right": None if right == "dirichlet" else right,
        }

    @property
    def minutes(self) -> int:
        return 3 + 2 * self.n + any(self.boundary) + 4 * (self.right == "neumann")

    @cached_property
    def grid(self) -> Differences:
        return finite_differences(self.f, self.interval, self.boundary, self.n, self.right)

    @cached_property
    def true_solution(self) -> Formula | None:
        try:
            return exact_solution(self.f, self.interval, self.boundary, self.right)
        except BREAKDOWNS:
            return None

    @cached_property
    def true_values(self) -> Vector | None:
        return None if self.true_solution is None else tuple(map(self.true_solution, self.grid.x))

    @property
    def with_ends(self) -> Vector:
        """The computed values on the whole grid."""
        (A, B), h = self.boundary, self.grid.h
        y = (A, *self.values)
        return (*y, B if self.right == "dirichlet" else (2 * h * B + 4 * y[-1] - y[-2]) / 3)

    def _sides(self, loads: Vector, boundary: Vector) -> Vector:
        return with_boundary(loads, self.grid.h, boundary, self.right)

    @part(2, structural=lambda _, row, column: abs(row - column) > 1)
    def matrix(self) -> Matrix:
        return self.grid.system.matrix

    @matrix.mistake("opposite-signs")
    def _(self) -> Matrix:
        return difference_matrix(self.n, self.right, sign=-1)

    @matrix.mistake("value-for-slope")
    def _(self) -> Matrix | None:
        return difference_matrix(self.n) if self.right == "neumann" else None

    @part(3)
    def rhs(self) -> Vector:
        return self.grid.system.right_sides[0]

    @rhs.mistake("opposite-signs")
    def _(self) -> Vector:
        return tuple(-side for side in self.rhs)

    @rhs.mistake("value-for-slope")
    def _(self) -> Vector | None:
        return with_boundary(self.grid.loads, self.grid.h, self.boundary) if self.right == "neumann" else None

    @rhs.mistake("h-not-squared")
    def _(self) -> Vector | None:
        h = self.grid.h
        return None if h == 1 else self._sides(tuple(load / h for load in self.grid.loads), self.boundary)

    @rhs.mistake("no-boundary-terms")
    def _(self) -> Vector | None:
        return self.grid.loads if any(self.boundary) else None

    @rhs.mistake("subtracted-boundary")
    def _(self) -> Vector | None:
        return (
            self._sides(self.grid.loads, tuple(-value for value in self.boundary))
            if any(self.boundary)
            else None
        )

    @rhs.mistake("step-from-n")
    def _(self) -> Vector:
        a, b = self.interval
        h = (b - a) / self.n
        loads = tuple(h * h * self.f.numeric(a + i * h) for i in range(1, self.n + 1))
        return with_boundary(loads, h, self.boundary, self.right)

    @part(3)
    def values(self, matrix: Matrix, rhs: Vector) -> Vector:
        return self.grid.system.solution if matrix is self.matrix and rhs is self.rhs else solve(matrix, rhs)

    @values.mistake("true-solution", skips=True)
    def _(self) -> Vector | None:
        return self.true_values

    def verify(self) -> bool:
        """With the ends put back, the second differences are -h² f."""
        a, b = self.interval
        h, y = (b - a) / (self.n + 1), self.with_ends
        size = largest(map(abs, y))
        return all(
            agrees(y[i - 1] - 2 * y[i] + y[i + 1], -h * h * self.f(a + i * h), 20, size)
            for i in range(1, self.n + 1)
        )
