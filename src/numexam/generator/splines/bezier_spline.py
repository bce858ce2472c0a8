from functools import cached_property
from itertools import accumulate, pairwise
from math import floor

from numexam.errors import InputError
from numexam.generator.givens import Number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.splines.polygons import Polygon, coincide, derivative_at
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.bezier import (
    NaturalSpline,
    cubic_pieces,
    de_boor_system,
    de_casteljau,
    natural_spline,
    power_form,
    thirds,
)
from numexam.solvers.matrices import Matrix, Vector, as_vector, transpose


def _draw_coordinate(rng: Rng, count: int, advance: int) -> list[int]:
    """Whole Q_i with whole D_i, which move on by about `advance` a piece."""
    offsets = [0]  # Q_i - D_i, which is a sixth of the second difference of D
    while len(offsets) < count - 1:  # a ratio of -2 would put an inner point on the chord's third
        offsets.append(rng.choice([k for k in (-2, -1, -1, 1, 1, 2) if k * offsets[-1] not in (-2, 2, 4)]))
    bent = list(accumulate(accumulate(6 * k for k in offsets), initial=0))
    tilt = advance - bent[-1] // (count - 1) + rng.integer(-1, 1)
    values = [d + k + tilt * i for i, (d, k) in enumerate(zip(bent, [*offsets, 0], strict=True))]
    lift = rng.integer(-2, 5) - (min(values) + max(values)) // 2
    return [value + lift for value in values]


class BezierSpline(Kind):
    """The natural C² spline of cubic Bézier pieces through points, by way of its de Boor points."""

    points: Polygon
    at: Number | None = None  # piece i covers the parameters from i to i + 1

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        count = level.pick(3, 4, 5)
        points = list(zip(_draw_coordinate(rng, count, 3), _draw_coordinate(rng, count, 0), strict=True))
        require(len(set(points)) == count and all(abs(x) <= 15 for point in points for x in point))
        return {"points": points, "at": rng.integer(1, 3) + Num("1/2") if level is Level.HARD else None}

    def check(self) -> None:
        if self.at is not None and not 0 <= self.at <= len(self.points) - 1:
            raise InputError(
                f"at: the parameter must lie in [0, {len(self.points) - 1}], but it is {self.at}."
            )

    @property
    def minutes(self) -> int:
        return 4 * len(self.points) - 4 + 4 * (self.at is not None)

    @cached_property
    def spline(self) -> NaturalSpline:
        return natural_spline(self.points)

    @property
    def curves(self) -> list[tuple[Polynomial, ...]]:
        return [power_form(piece) for piece in self.spline.pieces]

    @property
    def piece_at(self) -> int:
        return min(floor(self.at or 0), len(self.points) - 2)

    def scheme(self, inner_points: Matrix) -> tuple[Matrix, ...]:
        piece = cubic_pieces(self.points, inner_points)[self.piece_at]
        return de_casteljau(piece, (self.at or Num(0)) - self.piece_at)

    def _thirds(self, de_boor_points: Matrix | None) -> Matrix:
        return thirds((self.points[0], *(de_boor_points or ()), self.points[-1]))

    @part(3)
    def de_boor_points(self) -> Matrix:
        return self.spline.de_boor_points[1:-1]

    @de_boor_points.mistake("dropped-ends")
    def _(self) -> Matrix:
        origin = as_vector([0] * len(self.points[0]))
        return transpose(de_boor_system((origin, *self.points[1:-1], origin)).solutions)

    @de_boor_points.mistake("missing-six")
    def _(self) -> Matrix:
        return transpose(de_boor_system(self.points, factor=1).solutions)

    @part(3)
    def inner_points(self, de_boor_points: Matrix | None) -> Matrix:
        return self._thirds(de_boor_points)

    @inner_points.mistake("straight-pieces", skips=True)
    def _(self) -> Matrix | None:
        return thirds(self.points) if len(self.points) > 2 else None

    @inner_points.mistake("swapped-thirds")
    def _(self, de_boor_points: Matrix | None) -> Matrix:
        inner = self._thirds(de_boor_points)
        return tuple(inner[i ^ 1] for i in range(len(inner)))

    @part(2)
    def point(self, inner_points: Matrix) -> Vector | None:
        return None if self.at is None else self.scheme(inner_points)[-1][0]

    def verify(self) -> bool:
        """r' and r'' agree at each joint, and r'' vanishes at both ends."""
        pieces, zero = cubic_pieces(self.points, self.inner_points), as_vector([0] * len(self.points[0]))
        pairs = [(derivative_at(pieces[0], 2, 0), zero), (derivative_at(pieces[-1], 2, 1), zero)]
        pairs += [
            (derivative_at(before, order, 1), derivative_at(after, order, 0))
            for before, after in pairwise(pieces)
            for order in (1, 2)
        ]
        return all(coincide(*pair, self.points) for pair in pairs)
