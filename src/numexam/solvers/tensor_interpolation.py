"""Interpolation on a rectangular grid, one direction after the other."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.rewriting import leaf
from numexam.maths.tree import Power, Product, Sum, Symbol
from numexam.solvers.differences import DifferenceTable, divided_differences, newton_formula, triangle
from numexam.solvers.matrices import Matrix, MatrixLike, Vector, VectorLike, as_vector, transpose


def section_tables(x: VectorLike, values: MatrixLike) -> tuple[DifferenceTable, ...]:
    """For each y of the grid, the table of the interpolant in x. Row i of the values belongs to x_i."""
    nodes = as_vector(x)
    return tuple(divided_differences(nodes, column) for column in transpose(values))


@dataclass(frozen=True)
class Blend:
    """A table of divided differences in y whose entries are polynomials in x."""

    y: Vector
    columns: tuple[tuple[Polynomial, ...], ...]

    @property
    def top_edge(self) -> tuple[Polynomial, ...]:
        return tuple(column[0] for column in self.columns)

    @property
    def formula(self) -> Formula:
        """In Newton's form, for printing."""
        factors = [newton_formula(self.y, [0] * k + [1], "y") for k in range(len(self.y))]
        terms = (entry.formula * factor for entry, factor in zip(self.top_edge, factors, strict=True))
        return reduce(Formula.__add__, terms)

    @property
    def coefficients(self) -> Matrix:
        """Row i and column j belong to x^i y^j."""
        basis = [Polynomial.with_roots(self.y[:k]) for k in range(len(self.y))]
        return tuple(
            reduce(
                Polynomial.__add__,
                (factor * entry.coefficient(i) for entry, factor in zip(self.top_edge, basis, strict=True)),
            ).coefficients
            for i in range(max(len(entry.coefficients) for entry in self.top_edge))
        )


def blend(y: VectorLike, sections: Sequence[Polynomial]) -> Blend:
    """The interpolant in y through polynomials in x.

    >>> sections = [table.polynomial for table in section_tables([0, 1], [[0, 0], [1, 3]])]
    >>> str(in_two_variables(blend([0, 1], sections).coefficients))
    '2*x*y + x'
    """
    nodes = as_vector(y)
    return Blend(nodes, triangle(sections, lambda k, i, up, low: (low - up) / (nodes[i + k] - nodes[i])))


def in_two_variables(coefficients: Matrix) -> Formula:
    """The sum of coefficients[i][j] x^i y^j, by falling degree."""
    powers = [(i, j) for i, row in enumerate(coefficients) for j in range(len(row))]
    terms = (
        Product(
            (leaf(coefficients[i][j]), Power(Symbol("x"), leaf(Num(i))), Power(Symbol("y"), leaf(Num(j))))
        )
        for i, j in sorted(powers, key=lambda power: (sum(power), power), reverse=True)
    )
    return Formula(Sum(tuple(terms)))
