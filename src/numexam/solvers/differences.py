"""Divided differences, with repeated nodes too, and Newton's form of the interpolant."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import factorial

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar
from numexam.maths.polynomial import Polynomial
from numexam.maths.rewriting import leaf
from numexam.maths.tree import Power, Product, Sum, Symbol
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector


@dataclass(frozen=True)
class DifferenceTable:
    nodes: Vector
    columns: Matrix  # columns[k][i] is f[x_i, …, x_(i+k)]

    @property
    def top_edge(self) -> Vector:
        """Newton's coefficients."""
        return tuple(column[0] for column in self.columns)


def divided_differences(
    nodes: VectorLike, values: VectorLike, derivative: Callable[[Num, int], Num] | None = None
) -> DifferenceTable:
    """The table. Equal nodes must be neighbours, and need `derivative(node, order)`.

    >>> divided_differences([0, 1, 2], [0, 1, 0]).top_edge == (0, 1, -1)
    True
    """
    x, columns = as_vector(nodes), [as_vector(values)]

    def entry(i: int, order: int) -> Num:
        if x[i + order] != x[i]:
            return (columns[-1][i + 1] - columns[-1][i]) / (x[i + order] - x[i])
        if derivative is None:
            raise InputError(f"the node {x[i]} is repeated; nodes must be distinct.")
        return derivative(x[i], order) / factorial(order) if order > 1 else derivative(x[i], order)

    for order in range(1, len(x)):
        columns.append(tuple(entry(i, order) for i in range(len(x) - order)))
    return DifferenceTable(x, tuple(columns))


def forward_differences(values: VectorLike) -> Matrix:
    """The values, their differences, the differences of those, and so on."""
    columns = [as_vector(values)]
    while len(columns[-1]) > 1:
        columns.append(tuple(after - before for before, after in pairwise(columns[-1])))
    return tuple(columns)


def common_gap(nodes: VectorLike) -> Num | None:
    """The step from each node to the next, if it is always the same."""
    gaps = [after - before for before, after in pairwise(as_vector(nodes))]
    return gaps[0] if gaps and all(gap == gaps[0] for gap in gaps) else None


def newton_form(nodes: VectorLike, coefficients: VectorLike, variable: str = "x") -> Polynomial:
    """c0 + c1 (x - x0) + c2 (x - x0)(x - x1) + …, multiplied out from the inside."""
    *others, highest = as_vector(coefficients)
    result = Polynomial([highest], variable)
    for node, coefficient in reversed(list(zip(nodes, others, strict=False))):
        result = result * Polynomial([-node, 1], variable) + coefficient
    return result


def newton_formula(nodes: Iterable[Scalar], coefficients: VectorLike, variable: str = "x") -> Formula:
    """The same polynomial, left in Newton's form for printing."""
    x = as_vector(nodes)

    def factors(count: int) -> list[Power]:
        return [
            Power(Sum((Symbol(variable), leaf(-node))), leaf(Num(x[:count].count(node))))
            for node in dict.fromkeys(x[:count])
        ]

    terms = [Product((leaf(value), *factors(k))) for k, value in enumerate(as_vector(coefficients))]
    return Formula(Sum(tuple(terms)))
