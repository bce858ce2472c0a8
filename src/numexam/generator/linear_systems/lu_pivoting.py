from collections.abc import Iterator, Sequence
from functools import cached_property

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import SquareMatrix, Vector
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.linear_systems.systems import (
    check_right_side,
    draw_right_side,
    is_product,
    negated_below,
    solves,
)
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num, product
from numexam.solvers.elimination import Elimination, back_substitute, eliminate, forward_substitute
from numexam.solvers.matrices import Matrix, as_matrix, identity, matrix_product, transpose


def _draw_pivoted(rng: Rng, size: int, tie: tuple[int, int] | None) -> Matrix:
    """PA, from multipliers below 1 in size but for the one at `tie`, a row and a column.

    Each row of U clears the denominators of its column of L.
    """
    denominators = [rng.choice((2,) if tie else (2, 2, 3, 4)) for _ in range(size - 1)] + [1]
    lower = [
        [Num(rng.nonzero(d - 1)) / d if j < i else int(i == j) for j, d in enumerate(denominators)]
        for i in range(size)
    ]
    if tie:
        lower[tie[0]][tie[1]] = rng.sign()
    upper = [
        [0 if j < i else d * rng.nonzero(max(2, 6 // d)) for j in range(size)]
        for i, d in enumerate(denominators)
    ]
    return matrix_product(lower, upper)


def _harmless_ties(order: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The places in the first two columns of L whose row stands below the pivot's when that is chosen."""
    rows = sorted(order)
    for column, pivot in enumerate(order[:2]):
        at = rows.index(pivot)
        yield from ((order.index(row), column) for row in rows[at + 1 :])
        rows[column], rows[at] = pivot, rows[column]


def _order(P: Matrix) -> list[int]:
    """Which row of A each row of PA is."""
    units = identity(len(P))
    if not all(unit in P for unit in units):
        raise InputError("P is not a permutation matrix.")
    return [units.index(row) for row in P]


def _sign(order: Sequence[int]) -> int:
    inversions = sum(later < row for i, row in enumerate(order) for later in order[i + 1 :])
    return -1 if inversions % 2 else 1


class LuPivoting(Kind):
    """The factorisation PA = LU with partial pivoting."""

    A: SquareMatrix
    b: Vector | None = None
    with_determinant: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        hard = level is Level.HARD
        # One swap, or two so that multipliers move, or three so that the determinant changes sign.
        orders = level.pick(["102", "210"], ["120", "201"], ["1230", "1302", "2031", "2310", "3012", "3201"])
        order = list(map(int, rng.choice(orders)))
        tie = rng.choice(list(_harmless_ties(order))) if hard else None
        pivoted = _draw_pivoted(rng, len(order), tie)
        require(is_tidy(pivoted, 1, 12))
        A = tuple(pivoted[order.index(row)] for row in range(len(order)))
        b = draw_right_side(rng, A) if level is Level.MEDIUM else None
        return {"A": A, "b": b, "with_determinant": hard or None}

    def check(self) -> None:
        if self.b is not None:
            check_right_side(self.A, self.b)

    @property
    def minutes(self) -> int:
        return len(self.A) ** 2 + 2 + 5 * (self.b is not None) + 2 * self.with_determinant

    @cached_property
    def elimination(self) -> Elimination:
        return eliminate(self.A, "partial")

    @property
    def permuted(self) -> Matrix:
        return tuple(self.A[row] for row in self.elimination.order)

    def decisions(self) -> Iterator[tuple[Num, Num]]:
        """A tie between short decimals is no close call: nobody rounds those."""
        for step in self.elimination.steps:
            for row, candidate in enumerate(step.candidates, start=step.column):
                plain_tie = abs(candidate) == abs(step.pivot) == abs(candidate).rounded(4)
                if row != step.pivot_row and not plain_tie:
                    yield abs(candidate), abs(step.pivot)

    def _factors(self, P: Matrix) -> Elimination:
        if P == self.elimination.P:
            return self.elimination
        if identity(len(P)) == P:
            raise InputError("factors without any pivoting do not answer the task.")
        return eliminate([self.A[row] for row in _order(P)])

    @part(2, exact=True, whole=True)
    def P(self) -> Matrix:
        return self.elimination.P

    @P.mistake("no-pivoting")
    def _(self) -> Matrix | None:
        return unless_right(identity(len(self.A)), self.P)

    @P.mistake("transposed-permutation")
    def _(self) -> Matrix | None:
        return unless_right(transpose(self.P), self.P)

    @P.mistake("signed-pivot")
    def _(self) -> Matrix | None:
        P = eliminate(self.A, "signed").P
        return None if P in (self.P, transpose(self.P), identity(len(P))) else P

    @part(2, structural=lambda _, row, column: column >= row)
    def L(self, P: Matrix) -> Matrix:
        return self._factors(P).L

    @L.mistake("negated-multipliers")
    def _(self, P: Matrix) -> Matrix | None:
        return unless_right(negated_below(self._factors(P).L), self.L)

    @L.mistake("unswapped-multipliers")
    def _(self) -> Matrix | None:
        lower = [list(row) for row in identity(len(self.A))]
        for step in self.elimination.steps:
            for row, multiplier in zip(lower[step.column + 1 :], step.multipliers, strict=True):
                row[step.column] = multiplier
        return unless_right(as_matrix(lower), self.L)

    @part(2)
    def U(self, P: Matrix) -> Matrix:
        return self._factors(P).U

    @part(1)
    def y(self, P: Matrix, L: Matrix) -> Vector | None:
        return None if self.b is None else forward_substitute(L, [self.b[row] for row in _order(P)])

    @y.mistake("unpermuted-right-side")
    def _(self, L: Matrix) -> Vector | None:
        return None if self.b is None else unless_right(forward_substitute(L, self.b), self.y)

    @part(2)
    def x(self, U: Matrix, y: Vector | None) -> Vector | None:
        return None if y is None else back_substitute(U, y)

    @part(1)
    def determinant(self, P: Matrix, U: Matrix) -> Num | None:
        diagonal = product(row[i] for i, row in enumerate(U))
        return _sign(_order(P)) * diagonal if self.with_determinant else None

    @determinant.mistake("swaps-ignored")
    def _(self, U: Matrix) -> Num | None:
        return unless_right(product(row[i] for i, row in enumerate(U)), self.determinant)

    def verify(self) -> bool:
        """PA = LU with no multiplier above 1, which is what partial pivoting achieves."""
        return (
            is_product(matrix_product(self.P, self.A), self.L, self.U)
            and all(abs(entry) <= 1 for row in self.L for entry in row)
            and (self.b is None or self.x is None or solves(self.A, self.x, self.b))
        )
