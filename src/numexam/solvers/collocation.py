"""The polynomial through given points, by Vandermonde's system, Lagrange's basis and Neville's scheme."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num, product
from numexam.maths.polynomial import Polynomial
from numexam.solvers.differences import newton_formula, triangle
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector

_MOST_MULTIPLIED = 10  # beyond what is done by hand, dividing one product saves a factor n of the work


def _distinct(nodes: VectorLike) -> Vector:
    x = as_vector(nodes)
    for first, second in combinations(x, 2):
        if first == second:
            raise InputError(f"the node {first} is repeated; nodes must be distinct.")
    return x


def vandermonde_matrix(nodes: VectorLike) -> Matrix:
    """A row for each node, with the columns 1, x, x², …

    >>> vandermonde_matrix([2, 3]) == ((1, 2), (1, 3))
    True
    """
    x = as_vector(nodes)
    return tuple((Num(1), *(node**k if k > 1 else node for k in range(1, len(x)))) for node in x)


def vandermonde_determinant(nodes: VectorLike) -> Num:
    return product(later - earlier for earlier, later in combinations(as_vector(nodes), 2))


@dataclass(frozen=True)
class LagrangeFactor:
    """One basis polynomial: 1 at its node, and 0 at the others."""

    node: Num
    others: Vector
    numerator: Polynomial
    denominator: Num

    @property
    def polynomial(self) -> Polynomial:
        return self.numerator / self.denominator

    @property
    def product(self) -> Formula:
        """The numerator in its factors, for printing."""
        return newton_formula(self.others, [0] * len(self.others) + [1])


def lagrange_basis(nodes: VectorLike) -> tuple[LagrangeFactor, ...]:
    """One basis polynomial for each node, in their order.

    >>> [str(factor.polynomial) for factor in lagrange_basis([0, 2])]
    ['-x/2 + 1', 'x/2']
    """
    x = _distinct(nodes)
    by_division = len(x) > _MOST_MULTIPLIED and all(node.is_rational for node in x)  # else it would cancel
    everywhere = Polynomial.with_roots(x) if by_division else None

    def factor(i: int) -> LagrangeFactor:
        others = x[:i] + x[i + 1 :]
        numerator = Polynomial.with_roots(others) if everywhere is None else _deflated(everywhere, x[i])
        return LagrangeFactor(x[i], others, numerator, product(x[i] - other for other in others))

    return tuple(map(factor, range(len(x))))


def _deflated(p: Polynomial, root: Num) -> Polynomial:
    """p / (x - root), by Horner's scheme."""
    quotient = [p.coefficients[-1]]
    for coefficient in p.coefficients[-2:0:-1]:
        quotient.append(coefficient + root * quotient[-1])
    return Polynomial(reversed(quotient))


def lagrange_form(values: VectorLike, basis: Iterable[Polynomial]) -> Polynomial:
    return reduce(Polynomial.__add__, (one * value for value, one in zip(values, basis, strict=True)))


def neville_step(at: Num, first: Num, last: Num, without_last: Num, without_first: Num) -> Num:
    """The interpolant on the nodes from `first` to `last`, from the two that lack one of them."""
    return ((at - first) * without_first - (at - last) * without_last) / (last - first)


def neville(nodes: VectorLike, values: VectorLike, at: Scalar) -> Matrix:
    """The table: entry i of column k is the value of the interpolant on the nodes i to i + k.

    >>> neville([0, 1, 2], [0, 1, 4], 3)[-1] == (9,)
    True
    """
    x, place = _distinct(nodes), as_num(at)
    return triangle(as_vector(values), lambda k, i, *pair: neville_step(place, x[i], x[i + k], *pair))
