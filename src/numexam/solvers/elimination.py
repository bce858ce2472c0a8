"""Gaussian elimination, and the substitutions that follow it."""

from dataclasses import dataclass
from typing import Literal

from numexam.errors import InputError
from numexam.maths.number import Num, product
from numexam.solvers.matrices import (
    Matrix,
    MatrixLike,
    Vector,
    VectorLike,
    as_matrix,
    as_vector,
    dot,
    identity,
    is_structural_zero,
)

# "signed" is the common misreading of partial pivoting: the greatest entry, not the largest in size.
Pivoting = Literal["none", "partial", "on-zero", "signed"]


class SingularMatrix(InputError):
    """A linear system has no unique solution."""


@dataclass(frozen=True)
class Step:
    """The clearing of one column. Rows and columns count from 0."""

    column: int
    candidates: Vector  # the column from the diagonal down, before any swap
    pivot_row: int
    before: Matrix  # after the swap
    multipliers: Vector  # of the rows below the pivot
    after: Matrix

    @property
    def pivot(self) -> Num:
        return self.before[self.column][self.column]


@dataclass(frozen=True)
class Elimination:
    steps: tuple[Step, ...]
    order: tuple[int, ...]  # which row of the original each row was
    L: Matrix
    U: Matrix  # with any further columns of an augmented matrix

    @property
    def P(self) -> Matrix:
        return tuple(identity(len(self.order))[row] for row in self.order)

    @property
    def swaps(self) -> int:
        return sum(step.pivot_row != step.column for step in self.steps)

    @property
    def determinant(self) -> Num:
        diagonal = product(row[i] for i, row in enumerate(self.U))
        return -diagonal if self.swaps % 2 else diagonal


def eliminate(matrix: MatrixLike, pivoting: Pivoting = "none") -> Elimination:
    """Factor PA = LU. Partial pivoting takes the largest entry, and the first of equal ones.

    >>> eliminate([[2, 1], [4, 5]]).U == ((2, 1), (0, 3))
    True
    """
    rows = list(as_matrix(matrix))
    size = len(rows)
    order = list(range(size))
    multipliers: list[Vector] = [()] * size
    steps = []
    for k in range(size):
        candidates = tuple(row[k] for row in rows[k:])
        chosen = k + _pivot_among(candidates, k, pivoting)
        if k == size - 1:
            break
        rows[k], rows[chosen] = rows[chosen], rows[k]
        order[k], order[chosen] = order[chosen], order[k]
        multipliers[k], multipliers[chosen] = multipliers[chosen], multipliers[k]
        before = tuple(rows)
        for i in range(k + 1, size):
            factor = rows[i][k] / rows[k][k]
            multipliers[i] += (factor,)
            if not is_structural_zero(rows[i][k]):
                rows[i] = as_vector([0] * (k + 1)) + _reduced(rows[i][k + 1 :], factor, rows[k][k + 1 :])
        steps.append(
            Step(k, candidates, chosen, before, tuple(row[k] for row in multipliers[k + 1 :]), tuple(rows))
        )
    lower = tuple(row + unit[len(row) :] for row, unit in zip(multipliers, identity(size), strict=True))
    return Elimination(tuple(steps), tuple(order), lower, tuple(rows))


def _reduced(row: Vector, factor: Num, pivot_row: Vector) -> Vector:
    return tuple(entry - factor * above for entry, above in zip(row, pivot_row, strict=True))


def _pivot_among(candidates: Vector, column: int, pivoting: Pivoting) -> int:
    if not any(candidates):
        raise SingularMatrix(f"the matrix is singular: column {column + 1} has no pivot other than zero.")
    if pivoting == "partial":
        return max(range(len(candidates)), key=lambda row: abs(candidates[row]))
    if pivoting == "signed":
        return max((row for row, entry in enumerate(candidates) if entry), key=candidates.__getitem__)
    if pivoting == "none" and not candidates[0]:
        raise InputError(
            f"the pivot in column {column + 1} is zero, so rows must be swapped. Use lu-pivoting."
        )
    return next(row for row, candidate in enumerate(candidates) if candidate)


def forward_substitute(lower: MatrixLike, right: VectorLike) -> Vector:
    """Solve Ly = b, where L has ones on its diagonal."""
    solution: list[Num] = []
    for i, (row, value) in enumerate(zip(as_matrix(lower), as_vector(right), strict=True)):
        solution.append(value - dot(row[:i], solution) if i else value)
    return tuple(solution)


def back_substitute(upper: MatrixLike, right: VectorLike) -> Vector:
    """Solve Ux = y."""
    rows, values = as_matrix(upper), as_vector(right)
    solution: list[Num] = []
    for i in reversed(range(len(rows))):
        rest = values[i] - dot(rows[i][i + 1 : len(rows)], solution) if solution else values[i]
        solution.insert(0, rest / rows[i][i])
    return tuple(solution)


def solve(matrix: MatrixLike, right: VectorLike) -> Vector:
    """Solve Ax = b as by hand: rows are swapped only to get past a zero. Raises SingularMatrix."""
    echelon = eliminate([[*row, value] for row, value in zip(matrix, right, strict=True)], "on-zero").U
    return back_substitute(echelon, [row[-1] for row in echelon])
