"""The polynomials of Chebyshev and Legendre, and those that are orthogonal on equidistant points."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb, factorial, perm
from typing import Literal

from numexam.maths.number import PI, Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Vector

Family = Literal["chebyshev", "legendre"]
FAMILIES: tuple[Family, ...] = ("chebyshev", "legendre")


def _as_datum(p: Polynomial) -> Polynomial:
    """Without its history: a student looks such a polynomial up, or knows its fractions exactly."""
    return p.with_numbers(lambda coefficient: Num(coefficient.fraction))


def recurrence_factors(family: Family, n: int) -> tuple[Fraction, Fraction]:
    """The a and b of p_(n+1) = a t p_n - b p_(n-1)."""
    if family == "chebyshev":
        return Fraction(2), Fraction(1)
    return Fraction(2 * n + 1, n + 1), Fraction(n, n + 1)


def next_polynomial(family: Family, n: int, current: Polynomial, previous: Polynomial) -> Polynomial:
    a, b = recurrence_factors(family, n)
    return Polynomial([0, a], current.variable) * current - previous * b


@cache
def orthogonal_polynomials(family: Family, degree: int, variable: str = "t") -> tuple[Polynomial, ...]:
    """All up to that degree.

    >>> str(orthogonal_polynomials("chebyshev", 3)[-1])
    '4*t^3 - 3*t'
    """
    if degree < 2:
        return (Polynomial([1], variable), Polynomial.identity(variable))[: degree + 1]
    lower = orthogonal_polynomials(family, degree - 1, variable)
    return (*lower, _as_datum(next_polynomial(family, degree - 1, lower[-1], lower[-2])))


def rodrigues(n: int, variable: str = "t") -> Polynomial:
    """Legendre's P_n as a derivative."""
    return (Polynomial([-1, 0, 1], variable) ** n).diff(n) / Num(2**n * factorial(n))


def total_weight(family: Family) -> Num:
    """The integral of the weight function over [-1, 1]."""
    return PI if family == "chebyshev" else Num(2)


def mean_square(family: Family, k: int) -> Fraction:
    """The weighted mean of p_k^2."""
    return Fraction(1, 2 * k + 1) if family == "legendre" else Fraction(1, 2 if k else 1)


def norm_square(family: Family, k: int) -> Num:
    """The weighted integral of p_k^2."""
    return total_weight(family) * mean_square(family, k)


def mean_power(family: Family, j: int) -> Fraction:
    """The weighted mean of t^j."""
    if j % 2:
        return Fraction(0)
    return Fraction(1, j + 1) if family == "legendre" else Fraction(comb(j, j // 2), 2**j)


@dataclass(frozen=True)
class Expansion:
    coefficients: Vector
    remainders: tuple[Polynomial, ...]  # the k-th is what was left when coefficient k was read off


def expand(p: Polynomial, basis: Sequence[Polynomial]) -> Expansion:
    """Write p in a basis of the degrees 0, 1, 2, ..., by taking away the highest power again and again.

    >>> expand(Polynomial([0, 0, 1], "t"), orthogonal_polynomials("chebyshev", 2)).coefficients
    (Num('1/2'), Num('0'), Num('1/2'))
    """
    coefficients: list[Num] = []
    remainders: list[Polynomial] = []
    for k in reversed(range(len(basis))):
        share = p.coefficient(k) / basis[k].coefficient(k)
        coefficients.insert(0, share)
        remainders.insert(0, p)
        p = Polynomial([p.coefficient(j) - share * basis[k].coefficient(j) for j in range(k)], p.variable)
    return Expansion(tuple(coefficients), tuple(remainders))


def discrete_factors(k: int, last: int) -> list[Fraction]:
    """What multiplies 1, t, t(t - 1), ... in p_(k,N), with N = `last`."""
    return [Fraction((-1) ** i * comb(k, i) * comb(k + i, i), perm(last, i)) for i in range(k + 1)]


@cache
def discrete_polynomial(k: int, last: int) -> Polynomial:
    """p_(k,N): of degree k, 1 at t = 0, and orthogonal to the lower ones on t = 0, ..., N.

    >>> str(discrete_polynomial(2, 4))
    't^2/2 - 2*t + 1'
    """
    result = Polynomial([0], "t")
    for i, factor in reversed(list(enumerate(discrete_factors(k, last)))):
        result = result * Polynomial([-i, 1], "t") + factor
    return _as_datum(Polynomial(result.coefficients[: k + 1], "t"))
