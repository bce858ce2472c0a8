"""How well the angles between three landmarks fix the point from which they are measured."""

from dataclasses import dataclass

from numexam.errors import InputError
from numexam.maths.number import PI, Num, Scalar
from numexam.solvers.matrices import Matrix, Vector, VectorLike, as_vector


@dataclass(frozen=True)
class Sight:
    """The line from the observer to a landmark."""

    dx: Num
    dy: Num
    squared_length: Num
    gradient: Vector  # of its direction, anticlockwise in radians, by the observer's coordinates


def sight(observer: VectorLike, landmark: VectorLike) -> Sight:
    (x, y), (u, v) = as_vector(observer), as_vector(landmark)
    dx, dy = u - x, v - y
    if not (squared := dx**2 + dy**2):
        raise InputError("the observer stands on a landmark, which then has no direction.")
    return Sight(dx, dy, squared, (dy / squared, -dx / squared))


def angle_jacobian(gradients: Matrix) -> Matrix:
    """Of the angles from the first direction to the second and from the second to the third.

    >>> gradients = tuple(sight((0, 0), mark).gradient for mark in [(1, 0), (0, 1), (-1, 0)])
    >>> angle_jacobian(gradients) == ((1, 1), (-1, 1))
    True
    """
    first, second, third = gradients
    return tuple(
        (after[0] - before[0], after[1] - before[1]) for before, after in ((first, second), (second, third))
    )


def radians(degrees: Scalar) -> Num:
    return (degrees * PI / 180).approximate()


def worst_shifts(jacobian: Matrix, determinant: Num, angle_errors: Vector) -> Vector:
    """The largest errors of x and of y, from the rows of the inverse matrix. Angles are in radians."""
    (a, b), (c, d) = jacobian
    first, second = angle_errors
    return tuple((abs(p) * first + abs(q) * second) / abs(determinant) for p, q in ((d, b), (c, a)))


def circumcircle(A: Vector, B: Vector, C: Vector) -> tuple[Vector, Num] | None:
    """Centre and radius, or None for points on one line. An observer on it sees the same angles all along."""
    b, c = sight(A, B), sight(A, C)
    if not (turn := 2 * (b.dx * c.dy - b.dy * c.dx)):
        return None
    dx = (c.dy * b.squared_length - b.dy * c.squared_length) / turn
    dy = (b.dx * c.squared_length - c.dx * b.squared_length) / turn
    return (A[0] + dx, A[1] + dy), (dx**2 + dy**2).sqrt()
