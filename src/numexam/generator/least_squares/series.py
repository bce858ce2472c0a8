"""What the kinds share that write a function on an interval as a series in t on [-1, 1]."""

from typing import Annotated, Protocol, TypeAlias

from numexam.errors import InputError
from numexam.generator.givens import whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.rng import Rng
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.function_fits import Mapping, as_polynomial, series_sum
from numexam.solvers.matrices import Vector
from numexam.solvers.orthogonal_polynomials import Family

HIGHEST_DEGREE = 30
Degree: TypeAlias = Annotated[int, whole_number(0, HIGHEST_DEGREE)]


class Series(Protocol):
    @property
    def mapping(self) -> Mapping: ...
    @property
    def family(self) -> Family: ...
    @property
    def degree(self) -> int: ...
    @property
    def powers(self) -> Polynomial | None:
        """f multiplied out, if it is a polynomial."""


def required_polynomial(f: Formula) -> Polynomial:
    if (p := as_polynomial(f)) is None or p.degree > HIGHEST_DEGREE:
        raise InputError(
            f"f: it must be a polynomial in x of degree {HIGHEST_DEGREE} or less. "
            "For other functions use continuous-fit or chebyshev-fit."
        )
    if not all(coefficient.is_real for coefficient in p.coefficients):
        raise InputError("f: its coefficients must be real.")
    return p


def draw_interval(rng: Rng, radii: tuple[int, ...] = (1, 1, 2)) -> tuple[Num, Num]:
    """With a whole center other than 0, and a whole radius."""
    center, radius = Num(rng.choice([-1, 1, 1, 2])), rng.choice(radii)
    return center - radius, center + radius


def draw_polynomial(rng: Rng, degree: int, leading: int) -> Polynomial:
    return Polynomial([*(rng.integer(-5, 5) for _ in range(degree)), leading])


def doubled_first(coefficients: Vector) -> Vector | None:
    return (2 * coefficients[0], *coefficients[1:]) if coefficients[0] else None


def kept_sum(series: Series, coefficients: Vector) -> Polynomial:
    return series_sum(coefficients[: series.degree + 1], series.family)


@part(1)
def mapped(series: Series) -> Polynomial | None:
    p = series.powers
    return None if p is None or series.mapping.is_identity else p.compose(series.mapping.x)


@mapped.mistake("inverse-map")
def _(series: Series) -> Polynomial | None:
    p, mapping = series.powers, series.mapping
    return (
        None
        if p is None
        else unless_right(p.compose(Polynomial(mapping.t.coefficients, "t")), p.compose(mapping.x))
    )


@part(2)
def polynomial(series: Series, coefficients: Vector) -> Polynomial:
    return kept_sum(series, coefficients).compose(series.mapping.t)


@polynomial.mistake("not-mapped-back")
def _(series: Series, coefficients: Vector) -> Polynomial | None:
    p = kept_sum(series, coefficients)
    return unless_right(Polynomial(p.coefficients), p.compose(series.mapping.t))


@polynomial.mistake("coefficients-of-powers")
def _(series: Series, coefficients: Vector) -> Polynomial | None:
    powers = Polynomial(coefficients[: series.degree + 1], "t")
    return None if powers == kept_sum(series, coefficients) else powers.compose(series.mapping.t)


@polynomial.mistake("truncated", skips=True)
def _(series: Series) -> Polynomial | None:
    p = series.powers
    return Polynomial(p.coefficients[: series.degree + 1]) if p and p.degree > series.degree else None
