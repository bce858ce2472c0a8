"""Divided differences, with repeated nodes too, and Newton's form of the interpolant."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import factorial
from typing import TypeVar

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar
from numexam.maths.polynomial import Polynomial
from numexam.maths.rewriting import leaf
from numexam.maths.tree import Power, Product, Sum, Symbol
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector

T = TypeVar("T")


@dataclass(frozen=True)
class DifferenceTable:
    nodes: Vector
    columns: Matrix  # columns[k][i] is f[x_i, …, x_(i+k)]

    @property
    def top_edge(self) -> Vector:
        """Newton's coefficients."""
        return tuple(column[0] for column in self.columns)

    @property
    def polynomial(self) -> Polynomial:
        return newton_form(self.nodes, self.top_edge)


def triangle(first: Iterable[T], entry: Callable[[int, int, T, T], T]) -> tuple[tuple[T, ...], ...]:
    """Shrinking columns: `entry(k, i, upper, lower)` makes entry i of column k from its neighbours."""
    columns = [tuple(first)]
    for k in range(1, len(columns[0])):
        columns.append(tuple(entry(k, i, *pair) for i, pair in enumerate(pairwise(columns[-1]))))
    return tuple(columns)


def divided_differences(
    nodes: VectorLike, values: VectorLike, derivative: Callable[[Num, int], Num] | None = None
) -> DifferenceTable:
    """The table. Equal nodes must be neighbours, and need `derivative(node, order)`.

    >>> divided_differences([0, 1, 2], [0, 1, 0]).top_edge == (0, 1, -1)
    True
    """
    x, y = as_vector(nodes), as_vector(values)
    if len(x) != len(y):
        raise InputError(f"there are {len(x)} nodes, but {len(y)} values.")

    def entry(k: int, i: int, upper: Num, lower: Num) -> Num:
        if x[i + k] != x[i]:
            return (lower - upper) / (x[i + k] - x[i])
        if derivative is None:
            raise InputError(f"the node {x[i]} is repeated; nodes must be distinct.")
        if x[i + 1] != x[i]:
            raise InputError(f"the repeats of the node {x[i]} must stand next to each other.")
        return derivative(x[i], k) / factorial(k)

    return DifferenceTable(x, triangle(y, entry))


def forward_differences(values: VectorLike) -> Matrix:
    """The values, their differences, the differences of those, and so on."""
    return triangle(as_vector(values), lambda _k, _i, upper, lower: lower - upper)


def common_gap(nodes: VectorLike) -> Num | None:
    """The step from each node to the next, if it is always the same."""
    gaps = [after - before for before, after in pairwise(as_vector(nodes))]
    return gaps[0] if gaps and all(gap == gaps[0] for gap in gaps) else None


def newton_form(nodes: VectorLike, coefficients: VectorLike, variable: str = "x") -> Polynomial:
    """c0 + c1 (x - x0) + c2 (x - x0)(x - x1) + …, multiplied out from the inside."""
    *others, highest = as_vector(coefficients)
    result = Polynomial([highest], variable)
    for node, coefficient in reversed(list(zip(as_vector(nodes), others, strict=False))):
        result = result * Polynomial([-node, 1], variable) + coefficient
    return result


def newton_formula(nodes: Iterable[Scalar], coefficients: VectorLike, variable: str = "x") -> Formula:
    """The same polynomial, left in Newton's form for printing."""
    x = as_vector(nodes)

    def factors(count: int) -> list[Power]:
        return [
            Power(Sum((Symbol(variable), leaf(-node))), leaf(Num(x[:count].count(node))))
            for node in sorted(dict.fromkeys(x[:count]), key=bool)  # a bare x comes first
        ]

    terms = [Product((leaf(value), *factors(k))) for k, value in enumerate(as_vector(coefficients))]
    return Formula(Sum(tuple(terms)))
