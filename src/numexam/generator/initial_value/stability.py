from functools import cached_property
from math import factorial, floor

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Number, SquareMatrix
from numexam.generator.initial_value.methods import draw_tableau
from numexam.generator.initial_value.tableau_givens import TableauGiven
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.linear_ode import characteristic_roots
from numexam.solvers.matrices import Vector, dot
from numexam.solvers.runge_kutta import step
from numexam.solvers.stability import (
    Boundary,
    first_crossing,
    stability_boundary,
    stability_polynomial,
    stage_polynomials,
)


def _draw_matrix(rng: Rng) -> list[list[int]]:
    """One with a slow and a fast negative eigenvalue, neither of them on its diagonal."""
    slow, fast = -rng.integer(1, 3), -rng.integer(6, 20)
    a = rng.integer(fast + 1, slow - 1)
    d = slow + fast - a
    off_diagonal = a * d - slow * fast
    b = rng.sign() * rng.choice([k for k in range(1, 13) if not off_diagonal % k and off_diagonal <= 12 * k])
    return [[a, b], [off_diagonal // b, d]]


class Stability(Kind):
    """A method's stability polynomial and interval, and the largest stable step for y' = λy or y' = My."""

    tableau: TableauGiven
    lambda_: Number | None = None
    matrix: SquareMatrix | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        # Fewer orders than stages, so that the answers are not the well-known ones.
        tableau = draw_tableau(rng, *level.pick((1, 2), (2, 3), (2, 3)))
        R = stability_polynomial(tableau)
        top = R.coefficients[-1]
        require(
            is_tidy(R, 48) and 0 < top < 1 and top * factorial(tableau.size) != 1, "an unsuitable polynomial"
        )
        require(abs(top - level.pick(Num("1/8"), *[Num("1/16")] * 2)) * 100 > 1, "R almost touches its bound")
        require(R(-2) ** 2 != 1, "the interval is that of Euler's method")
        if level is Level.HARD:
            return {"tableau": tableau, "matrix": _draw_matrix(rng)}
        return {"tableau": tableau, "lambda": -rng.choice([*range(2, 21), 25, 30, 40, 50, 60, 80, 100])}

    def check(self) -> None:
        if self.lambda_ is not None and self.lambda_ >= 0:
            raise InputError(
                f"lambda must be negative, not {self.lambda_}: only a decaying solution limits the step."
            )
        if self.matrix is None:
            return
        if self.lambda_ is not None:
            raise InputError("give either lambda or matrix, not both.")
        if len(self.matrix) != 2 or not all(value.is_real and value < 0 for value in self.eigenvalues):
            raise InputError("matrix must be 2×2, with real and negative eigenvalues.")

    @property
    def minutes(self) -> int:
        return 3 * self.tableau.size + (4 if self.matrix else bool(self.lambda_))

    @property
    def stage_factors(self) -> list[Polynomial]:
        return [Polynomial(g.coefficients, "z", center=0) for g in stage_polynomials(self.tableau)]

    @cached_property
    def boundary(self) -> Boundary:
        return stability_boundary(self.polynomial)

    @property
    def other_crossing(self) -> Num | None:
        return first_crossing(self.polynomial, -self.boundary.level)

    @property
    def bracket(self) -> tuple[Num, Num]:
        """The tenths on either side of the left end."""
        tenths = floor(10 * self.left_end)
        return Num(tenths, decimal=True) / 10, Num(tenths + 1, decimal=True) / 10

    @cached_property
    def characteristic(self) -> Vector:
        (a, b), (c, d) = self.matrix or ()
        return Num(1), -(a + d), a * d - b * c

    @property
    def eigenvalues(self) -> Vector:
        return characteristic_roots(self.characteristic)

    def _rate(self, eigenvalue: Num | None) -> Num | None:
        return self.lambda_ if eigenvalue is None else eigenvalue

    def _unless_right(self, coefficients: list[Num]) -> Polynomial | None:
        wrong = Polynomial(coefficients, "z", center=0)
        return wrong if wrong != self.polynomial else None

    @part(3)
    def polynomial(self) -> Polynomial:
        return stability_polynomial(self.tableau)

    @polynomial.mistake("exponential-series")
    def _(self) -> Polynomial | None:
        return self._unless_right([Num(1) / factorial(k) for k in range(self.tableau.size + 1)])

    @polynomial.mistake("stages-not-nested")
    def _(self) -> Polynomial | None:
        return self._unless_right([Num(1), Num(1), dot(self.tableau.b, self.tableau.c)])

    @part(2)
    def left_end(self, polynomial: Polynomial) -> Num:
        return stability_boundary(polynomial).z

    @left_end.mistake("zero-of-polynomial")
    def _(self, polynomial: Polynomial) -> Num | None:
        return first_crossing(polynomial, 0)

    @left_end.mistake("other-bound")
    def _(self, polynomial: Polynomial) -> Num | None:
        return first_crossing(polynomial, -stability_boundary(polynomial).level)

    @part(1)
    def eigenvalue(self) -> Num | None:
        return self.eigenvalues[-1] if self.matrix else None

    @eigenvalue.mistake("slow-eigenvalue")
    def _(self) -> Num | None:
        slow, fast = self.eigenvalues
        return slow if slow != fast else None

    @part(1)
    def max_step(self, left_end: Num, eigenvalue: Num | None) -> Num | None:
        return None if (rate := self._rate(eigenvalue)) is None else left_end / rate

    @max_step.mistake("inverted-quotient")
    def _(self, left_end: Num, eigenvalue: Num | None) -> Num | None:
        return None if (rate := self._rate(eigenvalue)) is None else rate / left_end

    @max_step.mistake("euler-limit")
    def _(self, left_end: Num, eigenvalue: Num | None) -> Num | None:
        return None if (rate := self._rate(eigenvalue)) is None or left_end == -2 else -2 / rate

    def verify(self) -> bool:
        """Real steps on y' = y: they multiply by R, by at most 1 inside the interval, and by more beyond."""

        def factor(z: Num) -> Num:
            return step(lambda _, y: y, self.tableau, Num(0), (Num(1),), z).next_y[0]

        end, slack = self.left_end, 1 + Num("1e-30")
        inside = {z: factor(z) for z in (end * k / 6 for k in range(1, 7))}
        return abs(factor(end * (1 + Num("1e-6")))) > 1 and all(
            abs(value) <= slack and agrees(value, self.polynomial(z), scale=1) for z, value in inside.items()
        )
