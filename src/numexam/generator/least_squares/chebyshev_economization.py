from collections.abc import Iterable
from functools import cached_property

from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Function, Interval, Positive
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares import series
from numexam.generator.least_squares.series import Degree, draw_interval, draw_polynomial
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, Scalar, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.function_fits import Mapping, chebyshev_table
from numexam.solvers.matrices import Vector, dot, transpose
from numexam.solvers.orthogonal_polynomials import Expansion, Family, expand, orthogonal_polynomials


def _expanded(g: Polynomial, degree: int) -> Expansion:
    return expand(g, orthogonal_polynomials("chebyshev", degree))


def _bounds(coefficients: Vector) -> Vector:
    """For each degree that might be kept."""
    return tuple(total(map(abs, coefficients[kept + 1 :])) for kept in range(len(coefficients)))


class ChebyshevEconomization(Kind):
    """A polynomial's degree lowered by dropping its last Chebyshev terms."""

    f: Function
    interval: Interval
    degree: Degree
    tolerance: Positive | None = None  # asks for the lowest degree that keeps the bound within it

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        interval = (
            (Num(-1), Num(1)) if level is Level.EASY else draw_interval(rng, level.pick((), (1, 2), (1,)))
        )
        f = draw_polynomial(rng, level.pick(3, 3, 4), rng.nonzero(level.pick(6, 4, 2)))
        coefficients = _expanded(f.compose(Mapping.onto(*interval).x), f.degree).coefficients
        require(all(coefficients) and is_tidy(coefficients, 8, 40))
        require(abs(coefficients[3]) < max(map(abs, coefficients[1:3])), "too much is dropped")
        tolerance = None
        if level is Level.HARD:
            lowest, bounds = rng.integer(1, 3), _bounds(coefficients)
            round_values = [Num(value) for value in ("0.2", "0.5", "1", "2", "3", "5", "8", "10", "15", "20")]
            tolerance = rng.choice(
                [value for value in round_values if bounds[lowest] < value < bounds[lowest - 1]]
            )
        return {"f": f, "interval": interval, "degree": 2, "tolerance": tolerance}

    @property
    def minutes(self) -> int:
        return (
            2 + self.powers.degree * (2 if self.mapping.is_identity else 4) + 2 * (self.tolerance is not None)
        )

    @property
    def family(self) -> Family:
        return "chebyshev"

    @cached_property
    def mapping(self) -> Mapping:
        return Mapping.onto(*self.interval)

    @cached_property
    def powers(self) -> Polynomial:
        return series.required_polynomial(self.f)

    @property
    def basis(self) -> tuple[Polynomial, ...]:
        return orthogonal_polynomials("chebyshev", self.powers.degree)

    @cached_property
    def expansion(self) -> Expansion:
        return _expanded(self.mapped or Polynomial(self.powers.coefficients, "t"), self.powers.degree)

    @property
    def in_t(self) -> Polynomial:
        return series.kept_sum(self, self.coefficients)

    @property
    def bounds(self) -> Vector:
        return _bounds(self.coefficients)

    mapped = series.mapped

    @part(3)
    def coefficients(self, mapped: Polynomial | None) -> Vector:
        return _expanded(mapped or self.powers, self.powers.degree).coefficients

    @coefficients.mistake("leading-terms-only")
    def _(self, mapped: Polynomial | None) -> Vector | None:
        g = mapped or self.powers
        return unless_right(
            tuple(g.coefficient(k) / p.coefficient(k) for k, p in enumerate(self.basis)), self.coefficients
        )

    @coefficients.mistake("not-mapped")
    def _(self) -> Vector | None:
        return unless_right(_expanded(self.powers, self.powers.degree).coefficients, self.coefficients)

    polynomial = series.polynomial

    @part(1)
    def bound(self, coefficients: Vector) -> Num:
        return total(map(abs, coefficients[self.degree + 1 :]))

    @bound.mistake("signed-sum")
    def _(self, coefficients: Vector) -> Num | None:
        return unless_right(abs(total(coefficients[self.degree + 1 :])), self.bound)

    @bound.mistake("dropped-powers")
    def _(self, mapped: Polynomial | None) -> Num | None:
        return unless_right(
            total(map(abs, (mapped or self.powers).coefficients[self.degree + 1 :])), self.bound
        )

    @part(1, exact=True)
    def lowest_degree(self, coefficients: Vector) -> Num | None:
        if self.tolerance is None:
            return None
        return Num(next(kept for kept, bound in enumerate(_bounds(coefficients)) if bound <= self.tolerance))

    def decisions(self) -> Iterable[tuple[Num, Scalar]]:
        return [] if self.tolerance is None else [(bound, self.tolerance) for bound in self.bounds[:-1]]

    def verify(self) -> bool:
        """f - p is the dropped terms, at more points than its degree. There T_k is a cosine."""
        dropped = [c if k > self.degree else Num(0) for k, c in enumerate(self.coefficients)]
        scale = total(map(abs, self.coefficients))
        rows = transpose(chebyshev_table(len(dropped) + 1, max(len(dropped) - 1, 1)))
        places = [(self.mapping.x(row[1].approximate()), row[: len(dropped)]) for row in rows]
        return all(
            agrees(self.f(x) - self.polynomial(x), dot(dropped, row), scale=scale) for x, row in places
        )
