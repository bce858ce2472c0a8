from functools import cached_property
from itertools import accumulate, pairwise

from numexam.errors import InputError
from numexam.generator.givens import Number
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.splines.piecewise import Piecewise, draw_place, reaches
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Vector
from numexam.solvers.splines import Pieces, chord_slopes, pieces_from


class LinearSpline(Piecewise):
    """Straight lines from point to point, and where they first reach a `target` value."""

    target: Number | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        gaps = [2] * 3 if level is Level.EASY else [rng.integer(1, 4) for _ in range(level.pick(0, 3, 4))]
        rises = [rng.nonzero(3) * gap if level is Level.EASY else rng.nonzero(6) for gap in gaps]
        require(level is Level.EASY or len(set(gaps)) > 1, "equidistant")
        knots = list(accumulate(gaps, initial=rng.integer(-4, 2)))
        values = list(accumulate(rises, initial=rng.integer(-3, 6)))
        require(all(rises[i] * gaps[i - 1] != rises[i - 1] * gaps[i] for i in range(1, len(gaps))), "no bend")
        require(max(map(abs, values)) <= 12)
        given = {"points": list(zip(knots, values, strict=True)), "at": draw_place(rng, knots)}
        if level is Level.HARD:  # a value that the first piece misses, so that the right one must be sought
            missed = set(range(min(values), max(values))) - set(range(min(values[:2]), max(values[:2])))
            given["target"] = rng.choice(sorted(missed - set(values)))
        return given

    def check(self) -> None:
        super().check()
        low, high = min(self.points.y), max(self.points.y)
        if self.target is not None and not low <= self.target <= high:
            raise InputError(f"target: the spline takes values from {low} to {high}, so never {self.target}.")

    @property
    def minutes(self) -> int:
        return 2 + len(self.points) + 3 * (self.target is not None)

    @cached_property
    def crossed(self) -> int:
        """The index of the first piece that reaches the target."""
        spans = enumerate(map(sorted, pairwise(self.points.y)))
        return 0 if self.target is None else next(i for i, (low, high) in spans if low <= self.target <= high)

    @part(1)
    def chords(self) -> Vector:
        return chord_slopes(self.points.x, self.points.y)

    @chords.mistake("undivided")
    def _(self) -> Vector | None:
        return self.undivided

    @chords.mistake("run-over-rise")
    def _(self) -> Vector:
        return chord_slopes(self.points.y, self.points.x)

    @part(2)
    def pieces(self, chords: Vector) -> Pieces:
        return tuple(piece.expanded() for piece in pieces_from(self.points.x, self.points.y, chords))

    @pieces.mistake("unshifted")
    def _(self, chords: Vector) -> Pieces | None:
        rows = zip(self.points.y, chords, strict=False)
        return tuple(map(Polynomial, rows)) if any(self.points.x[:-1]) else None

    @part(1)
    def value(self, pieces: Pieces) -> Num | None:
        return self.evaluated(pieces)

    @value.mistake("wrong-piece")
    def _(self, pieces: Pieces) -> Num | None:
        return self.from_neighbour(pieces)

    @part(2)
    def crossing(self, pieces: Pieces) -> Num | None:
        if self.target is None:
            return None
        x, y = self.points[self.crossed]
        line = pieces[self.crossed]
        return x if y == self.target else (self.target - line.coefficient(0)) / line.coefficient(1)

    @crossing.mistake("first-piece")
    def _(self, pieces: Pieces) -> Num | None:
        line = pieces[0]
        if self.target is None or not self.crossed:
            return None
        return (self.target - line.coefficient(0)) / line.coefficient(1)

    def verify(self) -> bool:
        if self.crossing is not None and self.target is not None:
            left, right = self.points.x[self.crossed : self.crossed + 2]
            if not (
                left <= self.crossing <= right
                and reaches(self.pieces[self.crossed], self.crossing, self.target)
            ):
                return False
        return all(piece.degree <= 1 for piece in self.pieces) and self.interpolates(self.pieces)
