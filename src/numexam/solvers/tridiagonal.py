"""The systems in which each unknown meets only its neighbours, solved with the working kept."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from numexam.maths.number import Scalar
from numexam.solvers.elimination import Elimination, back_substitute, eliminate
from numexam.solvers.matrices import Matrix, Vector, as_matrix, transpose


def tridiagonal(bands: Iterable[Iterable[Scalar]]) -> Matrix:
    """The matrix with these (left, diagonal, right) entries a row, without the two that fall outside it.

    >>> tridiagonal([(-1, 2, -1)] * 2) == ((2, -1), (-1, 2))
    True
    """
    rows = list(bands)
    return as_matrix([*[0] * i, *band, *[0] * (len(rows) - 1 - i)][1:-1] for i, band in enumerate(rows))


@dataclass(frozen=True)
class System:
    """A square system with one or more right sides, which share an elimination."""

    matrix: Matrix
    right_sides: Matrix

    @cached_property
    def elimination(self) -> Elimination:
        rows = zip(self.matrix, transpose(self.right_sides), strict=True)
        return eliminate([[*row, *right] for row, right in rows], "on-zero")

    @cached_property
    def solutions(self) -> Matrix:
        """One for each right side. Raises SingularMatrix."""
        echelon = self.elimination.U
        return tuple(back_substitute(echelon, right) for right in transpose(echelon)[len(echelon) :])

    @property
    def solution(self) -> Vector:
        return self.solutions[0]
