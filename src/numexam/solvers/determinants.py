"""Determinants as they are worked by hand: Sarrus' rule, and expansion along a row or column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Generic, TypeVar

from numexam.maths.number import Num, product, total
from numexam.solvers.elimination import SingularMatrix, eliminate
from numexam.solvers.matrices import Matrix, MatrixLike, as_matrix

T = TypeVar("T")


@dataclass(frozen=True)
class Diagonals(Generic[T]):
    """The factors of each product that is added, and of each that is subtracted."""

    falling: tuple[tuple[T, ...], ...]
    rising: tuple[tuple[T, ...], ...]


@dataclass(frozen=True)
class Cofactor:
    row: int
    column: int
    entry: Num
    minor: Matrix
    determinant: Num  # of the minor

    @property
    def sign(self) -> int:
        return -1 if (self.row + self.column) % 2 else 1


def diagonals(rows: Sequence[Sequence[T]]) -> Diagonals[T]:
    """Sarrus' scheme. It gives the determinant only up to three rows; from three on, diagonals wrap round."""
    size = len(rows)
    starts = range(size if size > 2 else 1)
    return Diagonals(
        tuple(tuple(row[(start + i) % size] for i, row in enumerate(rows)) for start in starts),
        tuple(
            tuple(row[(start - 1 - i) % size] for i, row in enumerate(rows)) for start in starts if size > 1
        ),
    )


def sarrus(rows: Matrix) -> Num:
    scheme = diagonals(rows)
    return total(map(product, scheme.falling)) - total(map(product, scheme.rising))


def minor(rows: Sequence[Sequence[T]], row: int, column: int) -> tuple[tuple[T, ...], ...]:
    return tuple((*kept[:column], *kept[column + 1 :]) for i, kept in enumerate(rows) if i != row)


def sparsest_line(rows: Matrix) -> list[tuple[int, int]]:
    """The places of the row or column with the most zeros; on a tie the first, rows before columns."""
    span = range(len(rows))
    lines = [[(i, j) for j in span] for i in span] + [[(i, j) for i in span] for j in span]
    return min(lines, key=lambda line: sum(bool(rows[i][j]) for i, j in line))


def cofactors(rows: Matrix) -> tuple[Cofactor, ...]:
    """Laplace's expansion along the sparsest line, without its zeros."""
    return tuple(
        Cofactor(i, j, rows[i][j], rest := minor(rows, i, j), determinant(rest))
        for i, j in sparsest_line(rows)
        if rows[i][j]
    )


def by_elimination(rows: Matrix) -> tuple[int, tuple[Num, ...]]:
    """The sign that the row swaps give, and the pivots. A singular matrix has the one pivot 0."""
    try:
        elimination = eliminate(rows, "on-zero")
    except SingularMatrix:
        return 1, (Num(0),)
    swaps = sum(first > second for first, second in combinations(elimination.order, 2))
    return -1 if swaps % 2 else 1, tuple(row[i] for i, row in enumerate(elimination.U))


def determinant(matrix: MatrixLike) -> Num:
    """By Sarrus' rule up to three rows, by cofactors for four, and by elimination beyond.

    >>> int(determinant([[1, 2, 0], [3, -1, 4], [2, 1, 5]]))
    -23
    """
    rows = as_matrix(matrix)
    if len(rows) <= 3:
        return sarrus(rows)
    if len(rows) == 4:
        return total(term.sign * term.entry * term.determinant for term in cofactors(rows))
    sign, pivots = by_elimination(rows)
    return sign * product(pivots)
