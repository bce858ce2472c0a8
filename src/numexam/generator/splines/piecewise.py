"""What the splines through a table of points have in common."""

from functools import cached_property

from numexam.errors import InputError
from numexam.generator.givens import Number, SortedPoints
from numexam.generator.kind import Kind
from numexam.generator.rng import Rng
from numexam.generator.verification import agrees
from numexam.maths.number import Num, Scalar, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Vector
from numexam.solvers.splines import Pieces, differences, piece_index


def draw_place(rng: Rng, knots: list[int]) -> Num:
    """A whole or half number between two knots."""
    halves = range(2 * knots[0], 2 * knots[-1])
    return Num(rng.choice([half for half in halves if half % 2 or half // 2 not in knots])) / 2


def reaches(piece: Polynomial, x: Num, value: Scalar, order: int = 0) -> bool:
    """Has the piece's derivative of that order this value at x, to a tiny part of the size of its terms?"""
    derivative, offset = piece.diff(order), abs(x - (piece.center or 0))
    size = total(abs(term) * offset**power for power, term in enumerate(derivative.coefficients))
    return agrees(derivative(x), value, 20, scale=size)


class Piecewise(Kind):
    points: SortedPoints
    at: Number | None = None

    def check(self) -> None:
        first, last = self.points.x[0], self.points.x[-1]
        if len(self.points) < 2:
            raise InputError("points: a spline needs at least two points.")
        if self.at is not None and not first <= self.at <= last:
            raise InputError(f"at: {self.at} lies outside the knots, which run from {first} to {last}.")

    @cached_property
    def gaps(self) -> Vector:
        return differences(self.points.x)

    @cached_property
    def piece_at(self) -> int:
        """The index of the piece that holds at `at`."""
        return 0 if self.at is None else piece_index(self.points.x, self.at)

    def evaluated(self, pieces: Pieces) -> Num | None:
        return None if self.at is None else pieces[self.piece_at](self.at)

    def from_neighbour(self, pieces: Pieces) -> Num | None:
        """The value of the piece before the right one, or after it if that is the first."""
        if self.at is None or self.at in self.points.x or len(pieces) < 2:
            return None
        return pieces[abs(self.piece_at - 1)](self.at)

    def interpolates(self, pieces: Pieces) -> bool:
        ends = zip(pieces, self.points, self.points[1:], strict=False)
        return all(reaches(piece, *left) and reaches(piece, *right) for piece, left, right in ends)

    @property
    def undivided(self) -> Vector | None:
        """The rises, where they are not the chord slopes."""
        return None if all(gap == 1 for gap in self.gaps) else differences(self.points.y)
