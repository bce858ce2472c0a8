from functools import cached_property
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import MOST_POINTS, Function, Interval, Number, whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.least_squares import series
from numexam.generator.least_squares.series import Degree, draw_interval, draw_polynomial
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, total
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Call, Power, symbols, walk
from numexam.solvers.function_fits import (
    Mapping,
    aliased_coefficients,
    as_polynomial,
    chebyshev_table,
    discrete_coefficients,
)
from numexam.solvers.matrices import Matrix, Vector, dot
from numexam.solvers.orthogonal_polynomials import Family

_FUNCTIONS = (
    "a*exp(x/k)",
    "a*exp(-x/k)",
    "a*x*exp(-x/k)",
    "a*ln(x + k)",
    "a*sqrt(x + k)",
    "a/(x + k)",
    "a/(k + x^2)",
    "a*sin(x/k)",
    "a*cos(x/k)",
    "a*arctan(x/k)",
)
_MOST_EXACT_NODES = 3  # more of them are nested roots, or have no roots at all


def _as_fraction(number: Num) -> Num:
    """The fraction that is left where the nodes' roots cancel. It keeps the number's history."""
    guess = number.fraction.limit_denominator(10**15)
    if number.is_rational or abs(guess - number.fraction) * 10**45 > abs(guess):
        return number
    scaled = (number * guess.denominator).rounded(40)
    return scaled / guess.denominator


class ChebyshevFit(Kind):
    """A fit at the zeros of T_n, where the Chebyshev polynomials are orthogonal."""

    f: Function
    interval: Interval
    count: Annotated[int, whole_number(1, MOST_POINTS)]
    degree: Degree
    at: Number | None = None  # asks for an estimate of the error, and for the true error there

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if level is Level.EASY:
            cubic, interval = draw_polynomial(rng, 3, rng.nonzero(2)), draw_interval(rng, (2,))
            in_t = cubic.compose(Mapping.onto(*interval).x)
            require(aliased_coefficients(in_t, 3, 1)[1] != 0, "the line is level")
            return {"f": cubic, "interval": interval, "count": 3, "degree": 1}
        f = Formula(rng.setting("function", _FUNCTIONS), a=rng.integer(1, 12), k=rng.integer(1, 4))
        left, width = rng.integer(0, 3), rng.integer(2, 5)
        interval = (Num(left), Num(left + width))
        values = tuple(
            f.numeric(Mapping.onto(*interval).x(t).approximate()) for t in chebyshev_table(4, 1)[1]
        )
        sizes = [abs(c) for c in discrete_coefficients(values, 3)]
        require(min(sizes[:3]) > max(sizes) / 200, "a coefficient cancels")
        require(level is not Level.HARD or max(sizes) / 500 < sizes[3] < sizes[2] / 2, "a poor estimate")
        at = rng.choice(interval) if level is Level.HARD else None
        return {"f": f, "interval": interval, "count": 4, "degree": 2, "at": at}

    def check(self) -> None:
        if self.degree >= self.count:
            raise InputError(
                f"degree: it must be less than the count of {self.count} nodes, not {self.degree}."
            )
        if not all(value.is_real for value in self.values):
            raise InputError("f: it must be a real function.")

    @property
    def minutes(self) -> int:
        return 3 + self.count * (self.degree + 2) + 4 * (self.at is not None)

    @property
    def family(self) -> Family:
        return "chebyshev"

    @cached_property
    def mapping(self) -> Mapping:
        return Mapping.onto(*self.interval)

    @cached_property
    def powers(self) -> Polynomial | None:
        return as_polynomial(self.f)

    @property
    def cosines(self) -> Matrix:
        """The values of each T_k at the nodes."""
        return tuple(map(self._readable, chebyshev_table(self.count, min(self.degree + 1, self.count - 1))))

    @property
    def in_t(self) -> Polynomial:
        return series.kept_sum(self, self.coefficients)

    @property
    def next_coefficient(self) -> Num:
        return self._series(self.values, self.degree + 1)[-1]

    @cached_property
    def in_decimals(self) -> bool:
        """With a transcendental f nobody would want closed forms."""
        return any(
            (isinstance(node, Call) and node.function not in ("abs", "sign", "sqrt"))
            or (isinstance(node, Power) and symbols(node.exponent))
            for node in walk(self.f.node)
        )

    def _readable(self, numbers: Vector) -> Vector:
        """Closed forms that a reader can use, or decimals. Fractions stay."""
        is_plain = self.count <= _MOST_EXACT_NODES and not self.in_decimals
        return numbers if is_plain else tuple(number.approximate() for number in numbers)

    @part(1)
    def nodes(self) -> Vector:
        return self._readable(tuple(map(self.mapping.x, chebyshev_table(self.count, 1)[1])))

    @nodes.mistake("nodes-not-mapped")
    def _(self) -> Vector | None:
        return unless_right(self._readable(chebyshev_table(self.count, 1)[1]), self.nodes)

    @nodes.mistake("extrema")
    def _(self) -> Vector:
        cosines = ((PI * i / (self.count - 1)).call("cos") for i in range(self.count))
        return self._readable(tuple(map(self.mapping.x, cosines)))

    @part(1)
    def values(self, nodes: Vector) -> Vector:
        return self._readable(tuple(map(self.f, nodes)))

    @part(3)
    def coefficients(self, values: Vector) -> Vector:
        return self._series(values, self.degree)

    def _series(self, values: Vector, degree: int) -> Vector:
        found = self._readable(discrete_coefficients(values, degree))
        if values is not self.values or self.in_decimals:
            return found
        found = tuple(map(_as_fraction, found))
        if self.powers is None or all(c.exact for c in found):
            return found
        return aliased_coefficients(self.powers.compose(self.mapping.x), self.count, degree)

    @coefficients.mistake("doubled-first")
    def _(self, values: Vector) -> Vector | None:
        return series.doubled_first(self._series(values, self.degree))

    @coefficients.mistake("no-factor-two")
    def _(self, values: Vector) -> Vector | None:
        first, *others = self._series(values, self.degree)
        return (first, *(c / 2 for c in others)) if any(others) else None

    polynomial = series.polynomial

    @part(1)
    def estimate(self, values: Vector) -> Num | None:
        is_asked = self.at is not None and self.degree + 1 < self.count
        return abs(self._series(values, self.degree + 1)[-1]) if is_asked else None

    @part(1)
    def error(self, polynomial: Polynomial) -> Num | None:
        return None if self.at is None else (self.f(self.at) - polynomial(self.at)).approximate()

    def verify(self) -> bool:
        """At the nodes, the residuals are orthogonal to every power of t up to the degree."""
        residuals = [self.f(x) - self.polynomial(x) for x in self.nodes]
        ts, scale = [self.mapping.t(x) for x in self.nodes], total(map(abs, self.values))
        return all(agrees(dot([t**k for t in ts], residuals), 0, scale=scale) for k in range(self.degree + 1))
