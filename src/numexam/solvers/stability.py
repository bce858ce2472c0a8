"""What an explicit Runge–Kutta method does to y' = λy."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import sympy

from numexam.maths.arithmetic import floating
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Vector, as_vector, is_structural_zero
from numexam.solvers.tableaux import Tableau

_ROOT_BITS = 210


def _advanced(weights: Vector, stages: list[Polynomial]) -> Polynomial:
    """1 + z Σ w_j g_j."""
    terms = [weight * g for weight, g in zip(weights, stages, strict=False) if not is_structural_zero(weight)]
    return Polynomial([1, *(sum(terms[1:], terms[0]).coefficients if terms else ())], "z")


def stage_polynomials(tableau: Tableau) -> list[Polynomial]:
    """The g_i: stage i evaluates f at g_i(z)·y_n, where z = hλ."""
    stages: list[Polynomial] = []
    for row in tableau.A:
        stages.append(_advanced(row, stages))
    return stages


def stability_polynomial(tableau: Tableau) -> Polynomial:
    """The R(z) by which a step multiplies y, in rising powers."""
    R = _advanced(tableau.b, stage_polynomials(tableau))
    return Polynomial(R.coefficients[: R.degree + 1], "z", center=0)


@dataclass(frozen=True)
class Boundary:
    """Where |R| first exceeds 1, going left from 0. A point where it only touches 1 does not count."""

    z: Num
    level: int  # R(z): 1 or -1


def stability_boundary(R: Polynomial) -> Boundary:
    """The left end of the real stability interval.

    >>> str(stability_boundary(Polynomial([1, 1, Num("1/2")])).z)
    '-2'
    """
    if R.coefficient(0) != 1 or R.coefficient(1) <= 0:
        raise ArithmeticError("the polynomial is stable nowhere to the left of 0")
    crossings = [Boundary(z, level) for level in (1, -1) if (z := first_crossing(R, level)) is not None]
    return max(crossings, key=lambda crossing: crossing.z)


def first_crossing(R: Polynomial, level: int) -> Num | None:
    """The negative z nearest to 0 at which R passes through that level."""
    shifted = (R - level).coefficients
    root = _largest_negative_root(tuple(value.fraction for value in shifted))
    is_exact = all(value.is_rational for value in shifted)
    return root if root is None or is_exact else Num.approximately(floating(root.value))


@lru_cache(maxsize=1024)
def _largest_negative_root(coefficients: tuple[Fraction, ...]) -> Num | None:
    """Among those of odd multiplicity. It is exact if it solves a linear or quadratic factor."""
    polynomial = sympy.Poly(coefficients[::-1], sympy.Symbol("z"), domain=sympy.QQ)
    factors = [factor for factor, multiplicity in polynomial.factor_list()[1] if multiplicity % 2]
    return max((root for factor in factors for root in _real_roots(factor) if root < 0), default=None)


def _real_roots(factor: sympy.Poly) -> list[Num]:
    """Of an irreducible polynomial."""
    coefficients = [int(value) for value in factor.clear_denoms()[1].all_coeffs()]
    a, b, *rest = as_vector(coefficients)
    if not rest:
        return [-b / a]
    if len(rest) == 1:
        discriminant = b**2 - 4 * a * rest[0]
        return [(sign * discriminant.sqrt() - b) / (2 * a) for sign in (1, -1) if discriminant > 0]
    brackets = [ends for ends, _ in factor.intervals(sup=0, fast=True)]
    return [_bisected(coefficients, *(Fraction(end.p, end.q) for end in ends)) for ends in brackets]


def _bisected(coefficients: list[int], left: Fraction, right: Fraction) -> Num:
    """In whole numbers, so that the root is the same on every platform."""
    scale = left.denominator * right.denominator << _ROOT_BITS
    scaled = [value * scale**power for power, value in enumerate(coefficients)]

    def is_positive(z: int) -> bool:
        value = 0
        for coefficient in scaled:
            value = value * z + coefficient
        return value > 0

    low, high = int(left * scale), int(right * scale)
    low_is_positive = is_positive(low)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_positive(middle) == low_is_positive else (low, middle)
    return Num.approximately(floating(Fraction(low, scale)))
