"""Taylor polynomials in any number of variables, and Lagrange's bound on their remainders."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num
from numexam.maths.tree import Symbol
from numexam.solvers.power_series import Exponents, power_series


def multi_indices(count: int, degree: int) -> Iterator[Exponents]:
    """Those of one total degree, in the order xx, xy, yy."""
    if count == 1:
        yield (degree,)
        return
    for first in range(degree, -1, -1):
        yield from ((first, *rest) for rest in multi_indices(count - 1, degree - first))


def factorial_of(powers: Exponents) -> int:
    return math.prod(map(math.factorial, powers))


def derivatives_at(f: Formula, at: Mapping[str, Scalar], order: int) -> dict[Exponents, Num]:
    """The value of each derivative up to that order, by how often it is taken by each variable.

    The values forget the series that they came from, whose steps are not those of a hand calculation.
    """
    series = power_series(f, at, order)
    return {
        powers: series.get(powers, Num(0)).as_given() * factorial_of(powers)
        for degree in range(order + 1)
        for powers in multi_indices(len(at), degree)
    }


def power_form(coefficients: Mapping[Exponents, Num], at: Mapping[str, Scalar]) -> Formula:
    """The sum of each coefficient times its powers of the distances from the point."""
    offsets = [Formula("x - a", x=Formula(Symbol(name)), a=center) for name, center in at.items()]

    def monomial(powers: Exponents) -> Formula:
        factors = (offset**power for offset, power in zip(offsets, powers, strict=True) if power)
        return reduce(Formula.__mul__, factors, Formula(1))

    return Formula.combination(coefficients.values(), map(monomial, coefficients))


def taylor_polynomial(f: Formula, at: Mapping[str, Scalar], order: int) -> Formula:
    """Up to that total degree.

    >>> str(taylor_polynomial(Formula("exp(x)*y"), {"x": 0, "y": 0}, 2))
    'y + x*y'
    """
    derivatives = derivatives_at(f, at, order)
    return power_form({powers: value / factorial_of(powers) for powers, value in derivatives.items()}, at)


def along_segment(f: Formula, start: Mapping[str, Scalar], end: Sequence[Scalar], parameter: str) -> Formula:
    """f on the straight way between two points, as the parameter runs from 0 to 1."""
    t = Formula(Symbol(parameter))
    return f.substitute(
        **{name: a + (b - as_num(a)) * t for (name, a), b in zip(start.items(), end, strict=True)}
    )


def remainder_bound(maximum: Scalar, distance: Scalar, order: int) -> Num:
    """`maximum` is that of the next derivative's absolute value on the way."""
    return maximum * abs(as_num(distance)) ** (order + 1) / math.factorial(order + 1)
