from functools import cached_property

from numexam.generator.givens import SquareMatrix, Vector
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.linear_systems.systems import check_right_side, draw_system, is_product, solves
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.maths.number import Num, product
from numexam.solvers.elimination import Elimination, back_substitute, eliminate
from numexam.solvers.matrices import Matrix, as_matrix, dot


def _right_side(echelon: Matrix) -> Vector:
    return tuple(row[-1] for row in echelon)


class GaussElimination(Kind):
    """Gaussian elimination on the augmented matrix, and back substitution."""

    A: SquareMatrix
    b: Vector
    with_determinant: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        system = draw_system(rng, level.pick(3, 3, 4), halves=level is Level.MEDIUM)
        return system | {"with_determinant": level is Level.HARD or None}

    def check(self) -> None:
        check_right_side(self.A, self.b)

    @property
    def minutes(self) -> int:
        return len(self.A) ** 2 + 1 + self.with_determinant

    @cached_property
    def system(self) -> Matrix:
        return tuple((*row, value) for row, value in zip(self.A, self.b, strict=True))

    @cached_property
    def elimination(self) -> Elimination:
        return eliminate(self.system)

    @part(4)
    def echelon(self) -> Matrix:
        return self.elimination.U

    @echelon.mistake("right-side-untouched")
    def _(self) -> Matrix | None:
        rows = zip(self.echelon, self.b, strict=True)
        return unless_right(tuple((*row[:-1], value) for row, value in rows), self.echelon)

    @echelon.mistake("added-multiple")
    def _(self) -> Matrix | None:
        rows = [list(row) for row in self.system]
        for k, pivot_row in enumerate(rows):
            for row in rows[k + 1 :]:
                factor = row[k] / pivot_row[k]
                row[:] = [Num(0) if j <= k else entry + factor * pivot_row[j] for j, entry in enumerate(row)]
        return unless_right(as_matrix(rows), self.echelon)

    @part(2)
    def x(self, echelon: Matrix) -> Vector:
        return back_substitute(echelon, _right_side(echelon))

    @x.mistake("added-terms")
    def _(self, echelon: Matrix) -> Vector | None:
        flipped = [
            [-entry if j > i else entry for j, entry in enumerate(row)] for i, row in enumerate(echelon)
        ]
        return unless_right(back_substitute(flipped, _right_side(echelon)), self.x)

    @x.mistake("undivided")
    def _(self, echelon: Matrix) -> Vector | None:
        x: Vector = ()
        for i, row in reversed(list(enumerate(echelon))):
            x = (row[-1] - dot(row[i + 1 : -1], x), *x)
        return unless_right(x, self.x)

    @part(1)
    def determinant(self, echelon: Matrix) -> Num | None:
        return product(row[i] for i, row in enumerate(echelon)) if self.with_determinant else None

    @determinant.mistake("original-diagonal")
    def _(self) -> Num | None:
        return unless_right(product(row[i] for i, row in enumerate(self.A)), self.determinant)

    def verify(self) -> bool:
        """The echelon form is triangular, the row operations can be undone, and x solves the system."""
        return (
            not any(any(row[:i]) for i, row in enumerate(self.echelon))
            and is_product(self.system, self.elimination.L, self.echelon)
            and solves(self.A, self.x, self.b)
        )
