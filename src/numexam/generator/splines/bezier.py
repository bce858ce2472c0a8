from functools import cached_property
from math import comb

from numexam.errors import InputError
from numexam.generator.givens import Number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.splines.polygons import ControlPoints, coincide, draw_polygon
from numexam.grader.parts import part
from numexam.maths.number import Num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.bezier import between, de_casteljau, leg, power_form
from numexam.solvers.matrices import Matrix, Vector


def _inner(levels: tuple[Matrix, ...]) -> Matrix:
    return tuple(point for level in levels[1:-1] for point in level)


class Bezier(Kind):
    """A point and the tangent of a Bézier curve by de Casteljau's scheme, which can also `split` it."""

    control_points: ControlPoints
    at: Number
    split: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:

        return {
            "control_points": draw_polygon(rng, level.pick(3, 4, 4), rng.integer(-4, 1)),
            "at": Num(rng.choice(["1/3", "2/3", "1/4", "3/4"])),
            "split": level is Level.HARD or None,
        }

    def check(self) -> None:
        if not 0 <= self.at <= 1:
            raise InputError(f"at: the parameter must lie in [0, 1], but it is {self.at}.")

    @property
    def degree(self) -> int:
        return len(self.control_points) - 1

    @property
    def binomials(self) -> list[int]:
        return [comb(self.degree, i) for i in range(self.degree + 1)]

    @property
    def minutes(self) -> int:
        return 2 + self.degree * (self.degree + 3) * len(self.control_points[0]) // 3 + 3 * self.split

    @cached_property
    def levels(self) -> tuple[Matrix, ...]:
        return de_casteljau(self.control_points, self.at)

    def _last_pair(self, scheme: Matrix | None) -> tuple[Vector, Vector]:
        *_, first, second = scheme or self.control_points
        return first, second

    def _levels_from(self, scheme: Matrix | None, point: Vector) -> list[Matrix]:
        rest = iter(scheme or ())
        inner = [tuple(next(rest) for _ in range(count)) for count in range(self.degree, 1, -1)]
        return [self.control_points, *inner, (point,)]

    @part(3)
    def scheme(self) -> Matrix:
        return _inner(self.levels)

    @scheme.mistake("swapped-weights")
    def _(self) -> Matrix | None:
        return _inner(de_casteljau(self.control_points, 1 - self.at)) if 2 * self.at != 1 else None

    @part(1)
    def point(self, scheme: Matrix | None) -> Vector:
        return between(*self._last_pair(scheme), self.at)

    @point.mistake("swapped-weights")
    def _(self, scheme: Matrix | None) -> Vector | None:
        return between(*self._last_pair(scheme), 1 - self.at) if 2 * self.at != 1 else None

    @part(1)
    def tangent(self, scheme: Matrix | None) -> Vector:
        return leg(*self._last_pair(scheme), self.degree)

    @tangent.mistake("no-degree-factor")
    def _(self, scheme: Matrix | None) -> Vector | None:
        return leg(*self._last_pair(scheme)) if self.degree > 1 else None

    @tangent.mistake("unit-tangent")
    def _(self, scheme: Matrix | None) -> Vector:
        direction = leg(*self._last_pair(scheme))
        length = total(entry * entry for entry in direction).sqrt().approximate()
        return tuple(entry / length for entry in direction)

    @part(2)
    def curve(self) -> tuple[Polynomial, ...]:
        return power_form(self.control_points)

    @curve.mistake("no-binomials")
    def _(self) -> tuple[Polynomial, ...] | None:
        scaled = (
            [x / c for x in point] for point, c in zip(self.control_points, self.binomials, strict=True)
        )
        return power_form(scaled) if self.degree > 1 else None

    @part(2)
    def second_part(self, scheme: Matrix | None, point: Vector) -> Matrix | None:
        """The control points of the curve from `at` to 1."""
        return tuple(level[-1] for level in self._levels_from(scheme, point))[::-1] if self.split else None

    @second_part.mistake("first-part")
    def _(self, scheme: Matrix | None, point: Vector) -> Matrix:
        return tuple(level[0] for level in self._levels_from(scheme, point))

    def verify(self) -> bool:
        """The scheme and the power form, which are found apart, agree in value and in slope."""
        pairs = [
            (self.point, tuple(x(self.at) for x in self.curve)),
            (self.tangent, tuple(x.diff()(self.at) for x in self.curve)),
        ]
        if self.second_part:
            t = Num("3/7")
            on_whole = tuple(x(self.at + t * (1 - self.at)) for x in self.curve)
            pairs.append((de_casteljau(self.second_part, t)[-1][0], on_whole))
        return all(coincide(*pair, self.control_points) for pair in pairs)
