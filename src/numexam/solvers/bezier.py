"""Bernstein polynomials and Bézier curves in any dimension. A curve is its control points, one a row."""

from dataclasses import dataclass
from itertools import pairwise
from math import comb, perm

from numexam.maths.number import Num, Scalar, as_num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Matrix, MatrixLike, Vector, as_matrix, as_vector, dot, transpose
from numexam.solvers.tridiagonal import System, tridiagonal


def bernstein_factors(
    index: int, degree: int, left: Scalar = 0, right: Scalar = 1, variable: str = "x"
) -> tuple[Num, Polynomial, Polynomial]:
    """The constant, the power of x - left and the power of right - x."""
    return (
        comb(degree, index) / (as_num(right) - left) ** degree,
        Polynomial([-left, 1], variable) ** index,
        Polynomial([right, -1], variable) ** (degree - index),
    )


def bernstein(
    index: int, degree: int, left: Scalar = 0, right: Scalar = 1, variable: str = "x"
) -> Polynomial:
    """B_(index, degree) on [left, right].

    >>> str(bernstein(1, 3))
    '3*x^3 - 6*x^2 + 3*x'
    """
    constant, rising, falling = bernstein_factors(index, degree, left, right, variable)
    return rising * falling * constant


def bernstein_derivative(index: int, degree: int, order: int, length: Scalar = 1) -> Vector:
    """The derivative of B_(index, degree), as coefficients of the Bernstein basis of degree - order."""
    unit = as_matrix([int(i == index)] for i in range(degree + 1))
    return tuple(point[0] / as_num(length) ** order for point in hodograph(unit, order))


def between(first: Vector, second: Vector, t: Num) -> Vector:
    """(1 - t) first + t second."""
    return tuple((1 - t) * p + t * q for p, q in zip(first, second, strict=True))


def leg(start: Vector, end: Vector, factor: Scalar = 1) -> Vector:
    """factor (end - start)."""
    return tuple(factor * (q - p) for p, q in zip(start, end, strict=True))


def de_casteljau(control_points: MatrixLike, t: Scalar) -> tuple[Matrix, ...]:
    """The control points, and each level of the scheme down to the one point of the curve.

    >>> [str(x) for x in de_casteljau([(0, 0), (1, 2), (4, 0)], Num("1/3"))[-1][0]]
    ['8/9', '8/9']
    """
    levels = [as_matrix(control_points)]
    while len(levels[-1]) > 1:
        levels.append(tuple(between(p, q, as_num(t)) for p, q in pairwise(levels[-1])))
    return tuple(levels)


def hodograph(control_points: MatrixLike, order: int = 1) -> Matrix:
    """The control points of a derivative. Its first and last are the derivative at t = 0 and at t = 1."""
    points = as_matrix(control_points)
    if order >= len(points):
        return (as_vector([0] * len(points[0])),)
    factor = perm(len(points) - 1, order)
    for _ in range(order):
        points = tuple(leg(p, q) for p, q in pairwise(points))
    return tuple(tuple(factor * entry for entry in point) for point in points)


def power_form(control_points: MatrixLike) -> tuple[Polynomial, ...]:
    """Each coordinate as a polynomial in t."""
    points = as_matrix(control_points)
    n = len(points) - 1
    weights = [[(-1) ** (k - i) * comb(n, k) * comb(k, i) for i in range(k + 1)] for k in range(n + 1)]
    return tuple(
        Polynomial((dot(row, values[: len(row)]) for row in weights), "t") for values in transpose(points)
    )


def points_from_end(end: Vector, derivatives: Matrix, degree: int, direction: int) -> Matrix:
    """An end point and the control points that r' and r'' there fix. `direction` is -1 at t = 1."""
    near = tuple(p + direction * (slope / degree) for p, slope in zip(end, derivatives[0], strict=True))
    if len(derivatives) == 1:
        return end, near
    columns = zip(end, near, derivatives[1], strict=True)
    return end, near, tuple(2 * q - p + bend / perm(degree, 2) for p, q, bend in columns)


def hermite_points(start: Vector, at_start: Matrix, end: Vector, at_end: Matrix) -> Matrix:
    """The curve of degree 3 with these ends and r' at each, or of degree 5 with r' and r''."""
    degree = 2 * len(at_start) + 1
    return points_from_end(start, at_start, degree, 1) + points_from_end(end, at_end, degree, -1)[::-1]


def de_boor_system(points: Matrix, factor: int = 6) -> System:
    """D_(i-1) + 4 D_i + D_(i+1) = 6 Q_i at the inner points, with the known D_0 and D_n moved right."""
    sides = [[factor * value for value in values[1:-1]] for values in transpose(points)]
    for side, first, last in zip(sides, points[0], points[-1], strict=True):
        side[0] -= first
        side[-1] -= last
    return System(tridiagonal([(1, 4, 1)] * (len(points) - 2)), as_matrix(sides))


def thirds(polygon: Matrix) -> Matrix:
    """The two points that cut each side into thirds, in order."""
    return tuple(
        tuple((2 * p + q) / 3 for p, q in zip(near, far, strict=True))
        for side in pairwise(polygon)
        for near, far in (side, side[::-1])
    )


def cubic_pieces(points: Matrix, inner_points: Matrix) -> tuple[Matrix, ...]:
    return tuple((points[i], *inner_points[2 * i : 2 * i + 2], points[i + 1]) for i in range(len(points) - 1))


@dataclass(frozen=True)
class NaturalSpline:
    system: System | None  # None for a single piece
    de_boor_points: Matrix
    pieces: tuple[Matrix, ...]


def natural_spline(points: MatrixLike) -> NaturalSpline:
    """The C² cubic spline through the points, with r'' = 0 at both ends and each piece on a unit interval.

    >>> [str(x) for x in natural_spline([(0, 0), (3, 1), (1, 4)]).pieces[0][1]]
    ['17/12', '1/6']
    """
    knots = as_matrix(points)
    system = de_boor_system(knots) if len(knots) > 2 else None
    polygon = (knots[0], *(transpose(system.solutions) if system else ()), knots[-1])
    return NaturalSpline(system, polygon, cubic_pieces(knots, thirds(polygon)))
