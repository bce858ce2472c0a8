"""Least-squares polynomials of a function on an interval, as series in t on [-1, 1]."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, total
from numexam.maths.polynomial import NotPolynomial, Polynomial
from numexam.maths.tree import Product
from numexam.solvers.integrals import integral, numerical_integral
from numexam.solvers.least_squares import combined
from numexam.solvers.matrices import Matrix, Vector, dot
from numexam.solvers.orthogonal_polynomials import (
    Family,
    expand,
    mean_power,
    mean_square,
    norm_square,
    orthogonal_polynomials,
    total_weight,
)

if TYPE_CHECKING:
    from numexam.maths.symbolic import Expr

_HIGHEST_CLOSED_FORM = 8  # of an index; later coefficients are too long to write, and slow to find


@dataclass(frozen=True)
class Mapping:
    """x = center + radius * t."""

    center: Num
    radius: Num

    @staticmethod
    def onto(left: Num, right: Num) -> "Mapping":
        return Mapping((left + right) / 2, (right - left) / 2)

    @property
    def is_identity(self) -> bool:
        return self.center == 0 and self.radius == 1

    @property
    def x(self) -> Polynomial:
        return Polynomial([self.center, self.radius], "t")

    @property
    def t(self) -> Polynomial:
        return Polynomial([-self.center / self.radius, 1 / self.radius])


def as_polynomial(f: Formula) -> Polynomial | None:
    try:
        p = Polynomial.of(f)
    except NotPolynomial:
        return None
    return Polynomial(p.coefficients[: p.degree + 1])


def series_sum(coefficients: Vector, family: Family) -> Polynomial:
    """In powers of t."""
    return combined(coefficients, orthogonal_polynomials(family, len(coefficients) - 1))


def node_angles(count: int) -> Vector:
    """Their cosines are the zeros of T_count, from right to left."""
    return tuple(PI * (2 * i + 1) / (2 * count) for i in range(count))


@lru_cache(maxsize=64)
def chebyshev_table(count: int, degree: int) -> Matrix:
    """A row for each T_k, with its values at the zeros of T_count."""
    return tuple(
        tuple((angle * k).call("cos") if k else Num(1) for angle in node_angles(count))
        for k in range(degree + 1)
    )


def discrete_coefficients(values: Vector, degree: int) -> Vector:
    """The Chebyshev fit to values at the zeros of T_n. The first coefficient is not to be halved.

    >>> discrete_coefficients(tuple(angle.call("cos") ** 2 for angle in node_angles(3)), 2)
    (Num('1/2'), Num('0'), Num('1/2'))
    """
    count = len(values)
    rows = enumerate(chebyshev_table(count, degree))
    return tuple(dot(row, values) * (2 if k else 1) / count for k, row in rows)


def aliased_coefficients(g: Polynomial, count: int, degree: int) -> Vector:
    """The same for a polynomial, without the nodes: on them T_(2mn + k) and T_(2mn - k) are (-1)^m T_k."""
    full = expand(g, orthogonal_polynomials("chebyshev", g.degree)).coefficients
    shares: list[list[Num]] = [[] for _ in range(count + 1)]
    for j, coefficient in enumerate(full):
        m = (j + count) // (2 * count)
        shares[abs(j - 2 * m * count)].append(-coefficient if m % 2 else coefficient)
    return tuple(map(total, shares[: degree + 1]))


def weighted_mean(p: Polynomial, family: Family) -> Num:
    return dot([mean_power(family, j) for j in range(len(p.coefficients))], p.coefficients)


def on_circle(g: Formula) -> Formula:
    """g(cos(theta)) for theta in [0, pi], where sqrt(1 - t^2) is sin(theta) and arccos(t) is theta."""
    import sympy

    from numexam.maths.symbolic import symbol

    t, theta = symbol("t"), symbol("theta")

    squares = {
        (1, 0, -1): sympy.sin(theta),
        (1, 1): sympy.sqrt(2) * sympy.cos(theta / 2),
        (1, -1): sympy.sqrt(2) * sympy.sin(theta / 2),
    }  # the roots of 1 - t^2, 1 + t and 1 - t

    def without_root(base: "Expr", power: "Expr") -> "Expr":
        is_low = base.count_ops() < 20 and base.is_polynomial(t)
        if is_low and all(node.exp <= 2 for node in base.atoms(sympy.Pow)) and base.subs(t, 0).is_positive:
            terms = sympy.Poly(base, t).all_coeffs()[::-1]
            if (root := squares.get(tuple(term / terms[0] for term in terms))) is not None:
                return terms[0] ** power * root ** (2 * power)
        return base**power

    def changed(expression: "Expr") -> "Expr":
        angles = expression.xreplace({sympy.acos(t): theta, sympy.asin(t): sympy.pi / 2 - theta})
        rootless = angles.replace(
            lambda node: node.is_Pow and not node.exp.is_Integer and node.base.has(t),
            lambda node: without_root(node.base, node.exp),
        )
        return rootless.subs(t, sympy.cos(theta))

    return g.transformed(changed)


@dataclass(frozen=True)
class Projection:
    """The weighted integral of g times p_k over [-1, 1], and the coefficient that it gives."""

    integrand: Polynomial | Formula  # in theta, without a weight, if it is a formula of Chebyshev's family
    integral: Num
    coefficient: Num


def project(g: Polynomial | Formula, family: Family, k: int) -> Projection:
    """Coefficient k of the continuous fit to g(t). Raises InputError if the integral does not exist.

    >>> project(Formula("exp(t)"), "legendre", 1).coefficient
    Num('3*exp(-1)')
    """
    p, weight = orthogonal_polynomials(family, k)[k], total_weight(family)
    if isinstance(g, Polynomial):
        product = g * p
        mean = weighted_mean(product, family)
        return Projection(product, weight * mean, mean / mean_square(family, k))
    if family == "chebyshev":
        integrand = on_circle(g)
        integrand = Formula(Product((integrand.tree, Formula("cos(k*theta)", k=k).tree))) if k else integrand
    else:
        integrand = Formula(Product((p.formula.tree, g.tree))) if k else g
    area = (integral if k <= _HIGHEST_CLOSED_FORM else numerical_integral)(integrand, *limits(family))
    return Projection(integrand, area, area / norm_square(family, k))


def square_integral(g: Polynomial | Formula, family: Family) -> Num:
    """The weighted integral of g^2 over [-1, 1]."""
    if isinstance(g, Polynomial):
        return total_weight(family) * weighted_mean(g * g, family)
    return integral(square_integrand(g, family), *limits(family))


def square_integrand(g: Formula, family: Family) -> Formula:
    return (on_circle(g) if family == "chebyshev" else g).transformed(lambda expression: expression**2)


def series_square_integral(coefficients: Vector, family: Family) -> Num:
    """The same for a series, by orthogonality."""
    return total_weight(family) * total(c**2 * mean_square(family, k) for k, c in enumerate(coefficients))


def limits(family: Family) -> tuple[Num, Num]:
    """Of the integral of a formula: in theta for Chebyshev's weight, in t for Legendre's."""
    return (Num(0), PI) if family == "chebyshev" else (Num(-1), Num(1))
