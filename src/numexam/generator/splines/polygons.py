"""Lists of points in the plane or in space, as the Bézier kinds read and draw them."""

from itertools import accumulate
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import MOST_POINTS, MOST_VARIABLES, list_of, vector
from numexam.generator.rng import Rng, require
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


def draw_polygon(rng: Rng, count: int, start: int, scale: int = 1) -> Matrix:
    """Whole points that run rightwards from x = `start`, and bend at each corner."""
    legs = [(rng.integer(1, 3), rng.nonzero(4)) for _ in range(count - 1)]
    require(
        all(legs[i][0] * legs[i - 1][1] != legs[i][1] * legs[i - 1][0] for i in range(1, count - 1)),
        "straight",
    )
    xs = accumulate((scale * run for run, _ in legs), initial=start)
    ys = accumulate((scale * rise for _, rise in legs), initial=rng.integer(-3, 4))
    return as_matrix(zip(xs, ys, strict=True))


def derivative_at(control_points: Matrix, order: int, t: int) -> Vector:
    """By differentiating the power form, which owes nothing to the formulas for the ends of a curve."""
    return tuple(coordinate.diff(order)(t) for coordinate in power_form(control_points))


def coincide(first: Vector, second: Vector, polygon: Matrix) -> bool:
    """Are they one point, as far as coordinates the size of the polygon's can tell?"""
    scale = largest(abs(value) for point in polygon for value in point)
    return all(agrees(p, q, 20, scale) for p, q in zip(first, second, strict=True))
