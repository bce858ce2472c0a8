"""Vectors and matrices as tuples of numbers."""

from collections.abc import Iterable
from typing import TypeAlias

from numexam.maths.number import Num, Scalar, as_num, total

Vector: TypeAlias = tuple[Num, ...]
Matrix: TypeAlias = tuple[Vector, ...]
VectorLike: TypeAlias = Iterable[Scalar]
MatrixLike: TypeAlias = Iterable[VectorLike]


def as_vector(values: VectorLike) -> Vector:
    return tuple(map(as_num, values))


def as_matrix(rows: MatrixLike) -> Matrix:
    return tuple(map(as_vector, rows))


def identity(size: int) -> Matrix:
    return as_matrix([int(row == column) for column in range(size)] for row in range(size))


def transpose(rows: MatrixLike) -> Matrix:
    return as_matrix(zip(*rows, strict=True))


def is_structural_zero(value: Num) -> bool:
    """A zero that was never computed. Leaving it out of a sum hides no step that a student could slip in."""
    return not value.operands and not value


def dot(left: VectorLike, right: VectorLike) -> Num:
    pairs = zip(as_vector(left), right, strict=True)
    return total(first * second for first, second in pairs if not is_structural_zero(first))


def times(rows: MatrixLike, vector: VectorLike) -> Vector:
    """A matrix times a vector."""
    column = as_vector(vector)
    return tuple(dot(row, column) for row in rows)


def matrix_product(left: MatrixLike, right: MatrixLike) -> Matrix:
    columns = transpose(right)
    return tuple(tuple(dot(row, column) for column in columns) for row in as_matrix(left))
