from functools import cached_property
from math import comb, gcd
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import Interval, Number, whole_number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.splines.polygons import HIGHEST_DEGREE
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.grader.rules import Form
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.bezier import bernstein, bernstein_derivative, bernstein_factors
from numexam.solvers.matrices import Vector


class Bernstein(Kind):
    """One Bernstein polynomial on an interval: multiplied out, differentiated, and at its peak."""

    index: Annotated[int, whole_number(0, HIGHEST_DEGREE)]
    degree: Annotated[int, whole_number(0, HIGHEST_DEGREE)]
    interval: Interval
    at: Number | None = None
    slope_at: Number | None = None
    order: Annotated[int, whole_number(1, HIGHEST_DEGREE)] | None = None  # of a derivative in Bernstein form

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        degree = rng.integer(3, 5) if level is Level.EASY else 4
        index = rng.integer(max(1, degree - 3), min(3, degree - 1))
        shares = [Num(k) / d for d in (2, 3, 4, 5, 10) for k in range(d) if gcd(k, d) == 1]
        if level is Level.EASY:
            left, length, places = 0, 1, shares
        else:
            left, length = rng.integer(-5, 3), rng.integer(2, 5)
            require(
                left + length <= 5 and abs(left) ** index * abs(left + length) ** (4 - index) <= 130, "large"
            )
            parts = 4 if length < 4 else 2
            places = [left + Num(k) / parts for k in range(1, parts * length)]
        peak = left + Num(index * length) / degree
        at = left + length * rng.choice(shares)
        slope_at = rng.choice([x for x in places if x not in (peak, 0)])  # where it takes some work
        return {
            "index": index,
            "degree": degree,
            "interval": (left, left + length),
            "at": at,
            "slope_at": slope_at,
            "order": 2 if level is Level.HARD else None,
        }

    def check(self) -> None:
        for name, value in [("index", self.index), ("order", self.order or 0)]:
            if value > self.degree:
                raise InputError(f"{name}: it must not exceed the degree {self.degree}, but it is {value}.")

    @property
    def minutes(self) -> int:
        extras = [self.at is not None, self.slope_at is not None, 4 * bool(self.order)]
        return 2 + self.degree * (2 if self.interval[0] or self.length != 1 else 1) + sum(extras)

    @cached_property
    def length(self) -> Num:
        return self.interval[1] - self.interval[0]

    @cached_property
    def factors(self) -> tuple[Num, Polynomial, Polynomial]:
        return bernstein_factors(self.index, self.degree, *self.interval)

    @property
    def binomial(self) -> int:
        return comb(self.degree, self.index)

    def in_basis(self, order: int) -> Vector:
        """A derivative by t, in the Bernstein basis."""
        return bernstein_derivative(self.index, self.degree, order)

    def _factored(self, index: int) -> Formula:
        """For a figure: unlike the powers of x, it does not cancel in floating point."""
        t = Formula("(x - a)/h", a=self.interval[0], h=self.length)
        return comb(self.degree, index) * t**index * (1 - t) ** (self.degree - index)

    @property
    def product_form(self) -> Formula:
        return self._factored(self.index)

    @property
    def siblings(self) -> list[Formula]:
        return [self._factored(i) for i in range(self.degree + 1) if i != self.index]

    @part(3, form=Form.EXPANDED)
    def polynomial(self) -> Polynomial:
        return bernstein(self.index, self.degree, *self.interval)

    @polynomial.mistake("no-binomial")
    def _(self) -> Polynomial | None:
        return self.polynomial / self.binomial if self.binomial > 1 else None

    @polynomial.mistake("swapped-powers")
    def _(self) -> Polynomial | None:
        mirror = self.degree - self.index
        return bernstein(mirror, self.degree, *self.interval) if mirror != self.index else None

    @polynomial.mistake("unscaled")
    def _(self) -> Polynomial | None:
        return self.polynomial * self.length**self.degree if self.length != 1 and self.degree else None

    @part(1)
    def derivative(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.diff()

    @part(1)
    def peak(self) -> Num | None:
        return self.interval[0] + self.index * self.length / self.degree if self.degree else None

    @peak.mistake("unit-peak")
    def _(self) -> Num | None:
        share = Num(self.index) / self.degree
        return None if share == self.peak else share

    @peak.mistake("peak-height")
    def _(self) -> Num | None:
        height = self.polynomial(self.peak or 0)
        return None if height == self.peak else height

    @part(1)
    def value(self, polynomial: Polynomial) -> Num | None:
        return None if self.at is None else polynomial(self.at)

    @part(1)
    def slope(self, derivative: Polynomial) -> Num | None:
        return None if self.slope_at is None else derivative(self.slope_at)

    @part(2)
    def coefficients(self) -> Vector | None:
        if self.order is None:
            return None
        return bernstein_derivative(self.index, self.degree, self.order, self.length)

    @coefficients.mistake("no-inner-derivative")
    def _(self) -> Vector | None:
        return self.in_basis(self.order or 0) if self.length != 1 else None

    def verify(self) -> bool:
        """The zeros at the ends have the right orders, and the area is (b - a)/(n + 1)."""
        (left, right), n, p = self.interval, self.degree, self.polynomial
        reach = max(abs(left), abs(right))

        def has(q: Polynomial, x: Num, value: Num | int) -> bool:
            size = total(abs(term) * reach**power for power, term in enumerate(q.coefficients))
            return agrees(q(x), value, 30, size)

        zeros = [(left, k) for k in range(self.index)] + [(right, k) for k in range(n - self.index)]
        area = p.antiderivative()
        if self.order and self.coefficients:
            lower, x = n - self.order, left + self.length * Num("3/7")
            terms = (c * bernstein(j, lower, left, right)(x) for j, c in enumerate(self.coefficients) if c)
            if not has(p.diff(self.order), x, total(terms)):
                return False
        return (
            all(has(p.diff(order), x, 0) for x, order in zeros)
            and has(area, right, area(left) + self.length / (n + 1))
            and (self.index in (0, n) or has(self.derivative, self.peak or Num(0), 0))
        )
