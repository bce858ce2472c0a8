from functools import cached_property
from typing import Annotated, Literal

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Function, Interval, whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares import series
from numexam.generator.least_squares.orthogonality import is_orthogonal
from numexam.generator.least_squares.series import draw_interval, draw_polynomial
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.function_fits import (
    Mapping,
    Projection,
    as_polynomial,
    limits,
    on_circle,
    project,
    series_square_integral,
    square_integral,
    square_integrand,
)
from numexam.solvers.integrals import antiderivatives_by_piece
from numexam.solvers.least_squares import square_sum
from numexam.solvers.matrices import Vector
from numexam.solvers.orthogonal_polynomials import (
    FAMILIES,
    Family,
    expand,
    mean_power,
    norm_square,
    orthogonal_polynomials,
    total_weight,
)

# Functions whose integrals a student can find, with their intervals and the degree. r is a drawn length.
_BY_HAND = {
    "legendre": [
        ("a*exp(x/r)", "0", "2*r", 1),
        ("a*exp(-x/r)", "0", "2*r", 1),
        ("a*sqrt(x)", "0", "r^2", 1),
        ("a/x", "r", "3*r", 1),
        ("a*sin(x/r)", "0", "pi*r/2", 1),
        ("a*abs(x - r)", "0", "2*r", 2),
    ],
    "chebyshev": [
        ("a*abs(x - r)", "0", "2*r", 2),
        ("a*sqrt(2*r*x - x^2)", "0", "2*r", 2),
        ("a*sqrt(x)", "0", "r^2", 1),
        ("a*arccos(x/r)", "-r", "r", 1),
        ("a*arcsin(x/r)", "-r", "r", 1),
    ],
}


class ContinuousFit(Kind):
    """The polynomial closest to a function in the mean square, with Legendre's or Chebyshev's weight."""

    settings = ("family",)

    f: Function
    interval: Interval
    degree: Annotated[int, whole_number(0, 20)]
    family: Family
    measure: Literal["next-term", "square"] = "next-term"  # of the error

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        family = rng.setting("family", FAMILIES)
        if level is Level.HARD:
            f, *ends, degree = rng.setting("function", _BY_HAND[family])
            sizes = {"a": rng.nonzero(9), "r": rng.integer(1, 4)}
            interval = [Formula(str(end), **sizes)() for end in ends]
            given = {"f": Formula(f, **sizes), "interval": interval, "degree": degree}
            return {**given, "family": family, "measure": "square"}
        degree, (left, right) = level.pick(1, 2, 0), draw_interval(rng)
        leading = rng.nonzero(3) * (3 if family == "legendre" and degree == 1 else 1)
        p = draw_polynomial(rng, degree + 1, leading)
        g = p.compose(Mapping.onto(left, right).x)
        coefficients = expand(g, orthogonal_polynomials(family, degree + 1)).coefficients
        require(all(coefficients) and is_tidy(coefficients, 5, 30))
        require(abs(coefficients[-1]) < max(map(abs, coefficients[1:-1])), "a poor fit")
        return {"f": p, "interval": (left, right), "degree": degree, "family": family}

    @property
    def minutes(self) -> int:
        return 4 + (self.degree + 2) * (3 if self.powers else 5)

    @cached_property
    def mapping(self) -> Mapping:
        return Mapping.onto(*self.interval)

    @cached_property
    def powers(self) -> Polynomial | None:
        return as_polynomial(self.f)

    @cached_property
    def g(self) -> Polynomial | Formula:
        if self.powers is None:
            return self.f.substitute(x=self.mapping.x.formula).transformed(lambda tidied: tidied)
        return self.mapped or Polynomial(self.powers.coefficients, "t")

    @property
    def g_on_circle(self) -> Formula | None:
        return on_circle(self.g) if isinstance(self.g, Formula) and self.family == "chebyshev" else None

    @property
    def basis(self) -> tuple[Polynomial, ...]:
        return orthogonal_polynomials(self.family, self.next_index or self.degree)

    @property
    def in_t(self) -> Polynomial:
        return series.kept_sum(self, self.coefficients)

    def norm(self, k: int) -> Num:
        return norm_square(self.family, k)

    def moment(self, j: int) -> Num:
        return total_weight(self.family) * mean_power(self.family, j)

    @property
    def squared(self) -> Formula | None:
        return square_integrand(self.g, self.family) if isinstance(self.g, Formula) else None

    def primitives(self, integrand: Formula) -> list[tuple[Formula, Num, Num]]:
        return antiderivatives_by_piece(integrand, *limits(self.family))

    @cached_property
    def _projections(self) -> dict[int, Projection]:
        return {}

    def projection(self, k: int, mapped: Polynomial | None = None) -> Projection:
        if mapped is not None and mapped is not self.mapped:
            return project(mapped, self.family, k)
        if k not in self._projections:
            try:
                self._projections[k] = project(self.g, self.family, k)
            except InputError as error:
                raise self._refusal(f"the integral for c_{k}", error) from error
        return self._projections[k]

    def _refusal(self, what: str, error: InputError) -> InputError:
        change = self.mapping.x.formula
        if self.g_on_circle:
            change = change.substitute(t=Formula("cos(theta)"))
        return InputError(f"f: {what} does not exist on this interval. With x = {change}, {error}")

    @cached_property
    def square(self) -> Num | None:
        try:
            return square_integral(self.g, self.family) if self.measure == "square" else None
        except InputError as error:
            raise self._refusal("the integral of its square", error) from error

    @cached_property
    def next_index(self) -> int | None:
        """The first term left out. Symmetry can make every second one vanish."""
        later = range(self.degree + 1, self.degree + 3) if self.measure == "next-term" else ()
        return next((k for k in later if self.projection(k).coefficient), None)

    mapped = series.mapped

    @part(4)
    def coefficients(self, mapped: Polynomial | None) -> Vector:
        found = tuple(self.projection(k, mapped).coefficient for k in range(self.degree + 1))
        if not all(c.is_real for c in found):
            raise InputError("f: it must be a real function.")
        return found

    @coefficients.mistake("not-divided-by-norm")
    def _(self, mapped: Polynomial | None) -> Vector | None:
        return unless_right(
            tuple(self.projection(k, mapped).integral for k in range(self.degree + 1)), self.coefficients
        )

    @coefficients.mistake("one-norm-for-all")
    def _(self, mapped: Polynomial | None) -> Vector | None:
        norm = self.norm(1 if self.family == "chebyshev" else 0)
        found = tuple(self.projection(k, mapped).integral / norm for k in range(self.degree + 1))
        return unless_right(found, self.coefficients)

    polynomial = series.polynomial

    @part(2)
    def error(self, mapped: Polynomial | None, coefficients: Vector) -> Num | None:
        if self.square is not None:
            square = (
                self.square if mapped is self.mapped or not mapped else square_integral(mapped, self.family)
            )
            return square - series_square_integral(coefficients, self.family)
        return None if self.next_index is None else abs(self.projection(self.next_index, mapped).coefficient)

    @error.mistake("no-norms")
    def _(self, coefficients: Vector) -> Num | None:
        return self.square - square_sum(coefficients) if self.square is not None else None

    def verify(self) -> bool:
        return is_orthogonal(self.f, self.polynomial, self.mapping, self.family, self.degree)
