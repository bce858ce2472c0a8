"""Lists of points in the plane or in space, as the Bézier kinds read and draw them."""

from itertools import accumulate
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import MOST_POINTS, MOST_VARIABLES, list_of, vector
from numexam.generator.rng import Rng
from numexam.generator.verification import agrees
from numexam.maths.number import largest
from numexam.solvers.bezier import power_form
from numexam.solvers.matrices import Matrix, Vector, as_matrix

HIGHEST_DEGREE = 24


def _polygon(value: object, most: int) -> Matrix:
    points = list_of(value, lambda point: vector(point, most=MOST_VARIABLES), 2, most, noun="point")
    for position, point in enumerate(points, start=1):
        if len(point) != len(points[0]):
            raise InputError(
                f"point {position} has {len(point)} coordinates, but point 1 has {len(points[0])}"
            )
    return points


ControlPoints: TypeAlias = Annotated[
    Matrix, PlainValidator(lambda value: _polygon(value, HIGHEST_DEGREE + 1))
]
Polygon: TypeAlias = Annotated[Matrix, PlainValidator(lambda value: _polygon(value, MOST_POINTS))]


def draw_polygon(rng: Rng, count: int, start: int) -> Matrix:
    """Whole points that run rightwards from x = `start`, and bend at each corner."""
    legs = [(rng.integer(1, 3), rng.nonzero(4))]
    while len(legs) < count - 1:
        run, rise = rng.integer(1, 3), rng.integer(1, 4)
        legs.append((run, -rise if legs[-1][1] > 0 else rise))
    if count > 3 and rng.below(2):  # an arch, in place of a zigzag
        legs[1:3] = [(legs[1][0] + 1, 0), (legs[2][0], -legs[2][1])]
    xs = accumulate((run for run, _ in legs), initial=start)
    ys = accumulate((rise for _, rise in legs), initial=rng.integer(-3, 4))
    return as_matrix(zip(xs, ys, strict=True))


def derivative_at(control_points: Matrix, order: int, t: int) -> Vector:
    """By differentiating the power form, which owes nothing to the formulas for the ends of a curve."""
    return tuple(coordinate.diff(order)(t) for coordinate in power_form(control_points))


def coincide(first: Vector, second: Vector, polygon: Matrix) -> bool:
    """Are they one point, as far as coordinates the size of the polygon's can tell?"""
    scale = largest(abs(value) for point in polygon for value in point)
    return all(agrees(p, q, 20, scale) for p, q in zip(first, second, strict=True))
