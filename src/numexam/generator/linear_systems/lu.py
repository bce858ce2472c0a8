from functools import cached_property

from numexam.errors import InputError
from numexam.generator.givens import SquareMatrix, Vector
from numexam.generator.kind import Givens, Kind
from numexam.generator.linear_systems.systems import (
    check_right_side,
    draw_system,
    is_product,
    negated_below,
    solves,
)
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.solvers.elimination import Elimination, back_substitute, eliminate, forward_substitute
from numexam.solvers.matrices import Matrix, as_matrix, identity, times


def _column_of(lower: Matrix, column: int) -> Matrix:
    """The identity matrix with one column of L."""
    return tuple(
        (*unit[:column], row[column], *unit[column + 1 :])
        for row, unit in zip(lower, identity(len(lower)), strict=True)
    )


class Lu(Kind):
    """The factorisation A = LU without row swaps, and the two substitutions."""

    A: SquareMatrix
    b: Vector
    elimination_matrices: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        system = draw_system(rng, 3, halves=level is not Level.EASY)
        return system | {"elimination_matrices": level is Level.HARD or None}

    def check(self) -> None:
        check_right_side(self.A, self.b)
        if self.elimination_matrices and len(self.A) > 4:
            raise InputError("elimination_matrices can be asked only up to size 4×4.")

    @property
    def minutes(self) -> int:
        return len(self.A) ** 2 + 3 + 4 * self.elimination_matrices

    @cached_property
    def elimination(self) -> Elimination:
        return eliminate(self.A)

    @part(2, structural=lambda _, row, column: column >= row)
    def L(self) -> Matrix:
        return self.elimination.L

    @L.mistake("negated-multipliers")
    def _(self) -> Matrix | None:
        return negated_below(self.L) if len(self.A) > 1 else None

    @L.mistake("stale-multipliers")
    def _(self) -> Matrix | None:
        if len(self.A) < 3:
            return None
        return as_matrix(
            [row[j] / self.A[j][j] if j < i else int(i == j) for j in range(len(row))]
            for i, row in enumerate(self.A)
        )

    @part(2)
    def U(self) -> Matrix:
        return self.elimination.U

    def _elimination_matrix(self, L: Matrix, column: int) -> Matrix | None:
        asked = self.elimination_matrices and column < len(L) - 1
        return negated_below(_column_of(L, column)) if asked else None

    @part(1, structural=lambda _, row, column: column != 0 or row <= 0)
    def M1(self, L: Matrix) -> Matrix | None:
        return self._elimination_matrix(L, 0)

    @part(1, structural=lambda _, row, column: column != 1 or row <= 1)
    def M2(self, L: Matrix) -> Matrix | None:
        return self._elimination_matrix(L, 1)

    @part(1, structural=lambda _, row, column: column != 2 or row <= 2)
    def M3(self, L: Matrix) -> Matrix | None:
        return self._elimination_matrix(L, 2)

    @M1.mistake("inverse-elimination")
    def _(self, L: Matrix) -> Matrix:
        return _column_of(L, 0)

    @M2.mistake("inverse-elimination")
    def _(self, L: Matrix) -> Matrix:
        return _column_of(L, 1)

    @M3.mistake("inverse-elimination")
    def _(self, L: Matrix) -> Matrix:
        return _column_of(L, 2)

    @part(2)
    def y(self, L: Matrix) -> Vector:
        return forward_substitute(L, self.b)

    @y.mistake("added-terms")
    def _(self, L: Matrix) -> Vector:
        return forward_substitute(negated_below(L), self.b)

    @y.mistake("multiplied-by-L")
    def _(self, L: Matrix) -> Vector:
        return times(L, self.b)

    @part(2)
    def x(self, U: Matrix, y: Vector) -> Vector:
        return back_substitute(U, y)

    @x.mistake("original-right-side")
    def _(self, U: Matrix) -> Vector:
        return back_substitute(U, self.b)

    def verify(self) -> bool:
        return (
            is_product(self.A, self.L, self.U)
            and solves(self.L, self.y, self.b)
            and solves(self.A, self.x, self.b)
        )
