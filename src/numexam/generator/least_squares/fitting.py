"""The parts that every fit by the normal equations has, with their mistakes."""

from typing import Protocol

from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import total
from numexam.solvers.elimination import Elimination, eliminate, solve
from numexam.solvers.least_squares import gram_matrix, residuals_of
from numexam.solvers.matrices import Matrix, Vector, dot, times, transpose


class Fitting(Protocol):
    @property
    def G(self) -> Matrix: ...
    @property
    def observed(self) -> Vector: ...


def is_coupled(normal: Matrix) -> bool:
    return any(any(row[:i]) for i, row in enumerate(normal))


def below_diagonal(_: object, row: int, column: int) -> bool:
    return column < row


@part(2, structural=below_diagonal)
def normal_matrix(fit: Fitting, design: Matrix | None) -> Matrix:
    return gram_matrix(design or fit.G)


@normal_matrix.mistake("product-of-sums")
def _(fit: Fitting, design: Matrix | None) -> Matrix | None:
    G = design or fit.G
    sums = [total(column) for column in transpose(G)]
    return tuple(tuple(first * second for second in sums) for first in sums) if len(G) > 1 else None


@normal_matrix.mistake("outer-product")
def _(fit: Fitting, design: Matrix | None) -> Matrix | None:
    G = design or fit.G
    return gram_matrix(transpose(G)) if len(G[0]) < len(G) <= 10 else None


@part(1)
def rhs(fit: Fitting, design: Matrix | None) -> Vector:
    return times(transpose(design or fit.G), fit.observed)


@rhs.mistake("observations-as-right-side")
def _(fit: Fitting) -> Vector:
    return fit.observed


@part(2)
def coefficients(_: Fitting, normal_matrix: Matrix, rhs: Vector) -> Vector:
    if len(normal_matrix) != len(rhs):
        raise ArithmeticError("the matrix and the right side differ in size")
    return solve(normal_matrix, rhs)


@coefficients.mistake("diagonal-only")
def _(_: Fitting, normal_matrix: Matrix, rhs: Vector) -> Vector | None:
    return tuple(b / normal_matrix[k][k] for k, b in enumerate(rhs)) if is_coupled(normal_matrix) else None


@coefficients.mistake("interpolated")
def _(fit: Fitting) -> Vector | None:
    size = len(fit.G[0])
    return solve(fit.G[:size], fit.observed[:size]) if size < len(fit.G) else None


def elimination_of(normal: Matrix, right: Vector) -> Elimination:
    return eliminate([[*row, value] for row, value in zip(normal, right, strict=True)])


def is_best_fit(design: Matrix, observed: Vector, found: Vector) -> bool:
    """The residuals of the best fit are orthogonal to every basis function."""
    residuals = residuals_of(design, observed, found)
    size = total(map(abs, observed))
    return all(
        agrees(dot(column, residuals), 0, scale=size * total(map(abs, column)))
        for column in transpose(design)
    )
