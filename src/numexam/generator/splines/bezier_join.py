from math import perm
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import whole_number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.splines.polygons import ControlPoints, coincide, derivative_at, draw_polygon
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.bezier import hermite_points, hodograph, power_form
from numexam.solvers.matrices import Matrix, Vector


def _scaled(vector: Vector, factor: Num | int) -> Vector:
    return tuple(factor * entry for entry in vector)


class BezierJoin(Kind):
    """The Bézier curve that bridges two others with continuous derivatives."""

    left: ControlPoints
    right: ControlPoints
    smoothness: Annotated[int, whole_number(1, 2)]

    settings = ("smoothness",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        smoothness = rng.setting("smoothness", [level.pick(1, 1, 2)])
        counts = rng.shuffled([2, 1 + smoothness] if level is Level.EASY else [3, 4])
        left = draw_polygon(rng, counts[0], rng.integer(-6, -2))
        right = draw_polygon(rng, counts[1], int(left[-1][0]) + rng.integer(3, 6) + 2 * (smoothness - 1))
        return {"left": left, "right": right, "smoothness": smoothness}

    def check(self) -> None:
        if len(self.left[0]) != len(self.right[0]):
            raise InputError(
                f"the points of left have {len(self.left[0])} coordinates, "
                f"but those of right have {len(self.right[0])}."
            )

    @property
    def degree(self) -> int:
        return 2 * self.smoothness + 1

    @property
    def minutes(self) -> int:
        return 2 + 5 * self.smoothness

    @property
    def curves(self) -> list[tuple[Polynomial, ...]]:
        return [power_form(points) for points in (self.left, self.control_points, self.right)]

    def _at_joints(self, order: int) -> Matrix:
        return hodograph(self.left, order)[-1], hodograph(self.right, order)[0]

    def _without_factors(self, order: int) -> Matrix | None:
        factors = [perm(len(curve) - 1, order) or 1 for curve in (self.left, self.right)]
        rows = zip(self._at_joints(order), factors, strict=True)
        return tuple(_scaled(row, Num(1) / factor) for row, factor in rows) if max(factors) > 1 else None

    def _at_far_ends(self, order: int) -> Matrix | None:
        far = hodograph(self.left, order)[0], hodograph(self.right, order)[-1]
        return None if far == self._at_joints(order) else far

    def _bridge(self, first: Matrix, second: Matrix | None) -> Matrix:
        at_start, at_end = zip(first, *([second] if second else []), strict=True)
        return hermite_points(self.left[-1], at_start, self.right[0], at_end)

    @part(2)
    def first_derivatives(self) -> Matrix:
        return self._at_joints(1)

    @first_derivatives.mistake("no-degree-factor")
    def _(self) -> Matrix | None:
        return self._without_factors(1)

    @first_derivatives.mistake("far-ends")
    def _(self) -> Matrix | None:
        return self._at_far_ends(1)

    @part(2)
    def second_derivatives(self) -> Matrix | None:
        return self._at_joints(2) if self.smoothness == 2 else None

    @second_derivatives.mistake("no-degree-factor")
    def _(self) -> Matrix | None:
        return self._without_factors(2)

    @second_derivatives.mistake("far-ends")
    def _(self) -> Matrix | None:
        return self._at_far_ends(2)

    @part(4, hide_length=True)
    def control_points(self, first_derivatives: Matrix, second_derivatives: Matrix | None) -> Matrix:
        return self._bridge(first_derivatives, second_derivatives)

    @control_points.mistake("undivided-legs")
    def _(self, first_derivatives: Matrix, second_derivatives: Matrix | None) -> Matrix:
        bends = second_derivatives and tuple(_scaled(row, perm(self.degree, 2)) for row in second_derivatives)
        return self._bridge(tuple(_scaled(row, self.degree) for row in first_derivatives), bends)

    @control_points.mistake("beyond-the-end")
    def _(self, first_derivatives: Matrix, second_derivatives: Matrix | None) -> Matrix:
        return self._bridge((first_derivatives[0], _scaled(first_derivatives[1], -1)), second_derivatives)

    def verify(self) -> bool:
        joints = [(self.left, self.control_points), (self.control_points, self.right)]
        return all(
            coincide(derivative_at(before, order, 1), derivative_at(after, order, 0), before + after)
            for before, after in joints
            for order in range(self.smoothness + 1)
        )
