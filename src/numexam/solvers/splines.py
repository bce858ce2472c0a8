"""Linear and cubic interpolating splines.

Piece i of a cubic spline is a_i + b_i (x - x_i) + c_i (x - x_i)^2 + d_i (x - x_i)^3, and c_n is S''(x_n)/2.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias, get_args

from numexam.errors import InputError, did_you_mean
from numexam.maths.number import Num, Scalar, as_num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Matrix, MatrixLike, Vector, VectorLike, as_matrix, as_vector, transpose
from numexam.solvers.tridiagonal import System, tridiagonal

Boundary: TypeAlias = Literal["natural", "clamped", "not-a-knot", "periodic"]
Pieces: TypeAlias = tuple[Polynomial, ...]


def differences(values: Vector) -> Vector:
    return tuple(after - before for before, after in pairwise(values))


def chord_slopes(x: Vector, y: Vector) -> Vector:
    return tuple(rise / run for rise, run in zip(differences(y), differences(x), strict=True))


def piece_index(knots: Sequence[Num], x: Scalar) -> int:
    """The piece that holds at x. A knot belongs to the piece on its right; the end pieces reach outwards."""
    return bisect_right(knots, as_num(x), 1, len(knots) - 1) - 1


def pieces_from(knots: Vector, *coefficients: Vector) -> Pieces:
    """The pieces in powers of x - x_i, from the lists a, b, and so on."""
    return tuple(Polynomial(row, center=knot) for knot, *row in zip(knots[:-1], *coefficients, strict=False))


def _ascending(points: MatrixLike) -> tuple[Vector, Vector]:
    ordered = sorted(as_matrix(points))
    if len(ordered) < 2:
        raise InputError("a spline needs at least two points.")
    x, y = transpose(ordered)
    if not all(differences(x)):
        raise InputError("the knots of a spline must be distinct.")
    return x, y


def _joint(left: Num, right: Num, slope_before: Num, slope_after: Num) -> Vector:
    return left, 2 * (left + right), right, 3 * (slope_after - slope_before)


def inner_equations(h: Vector, m: Vector) -> Matrix:
    """S' is continuous at each inner knot: the factors of c_(i-1), c_i and c_(i+1), and the right side."""
    return tuple(_joint(h[i - 1], h[i], m[i - 1], m[i]) for i in range(1, len(h)))


def _extrapolated(outer: Num, inner: Num, near: Num, far: Num) -> Num:
    """The c of an end knot, where one cubic spans the `outer` gap and the `inner` one beside it."""
    return near + outer * (near - far) / inner


def _without_end(row: Vector, outer: Num, inner: Num) -> Vector:
    """An equation whose first unknown is replaced by its extrapolation from the next two."""
    end, near, far, right = row
    return Num(0), near + end * (outer + inner) / inner, far - end * outer / inner, right


def _mirrored(row: Vector) -> Vector:
    return (*row[2::-1], row[3])


@dataclass(frozen=True)
class Ends:
    """The two conditions that close the inner equations, for the gaps h and the chord slopes m."""

    boundary: Boundary
    h: Vector
    m: Vector
    slopes: Vector = ()  # of a clamped spline

    @property
    def is_one_polynomial(self) -> bool:
        """Not-a-knot on two or three points, which leaves a choice: take the line or the parabola."""
        return self.boundary == "not-a-knot" and len(self.h) < 3

    @property
    def first_unknown(self) -> int:
        return 0 if self.boundary in ("clamped", "periodic") else 1

    def closed(self, inner: Matrix) -> Matrix:
        """The equations of the system, in the form of `inner_equations`."""
        h, m, zero = self.h, self.m, Num(0)
        if self.boundary == "clamped":
            first = (zero, 2 * h[0], h[0], 3 * (m[0] - self.slopes[0]))
            return first, *inner, (h[-1], 2 * h[-1], zero, 3 * (self.slopes[1] - m[-1]))
        if self.boundary == "periodic":
            return _joint(h[-1], h[0], m[-1], m[0]), *inner
        if self.is_one_polynomial:
            return tuple((zero, left + middle + right, zero, value) for left, middle, right, value in inner)
        if self.boundary == "not-a-knot":
            last = _mirrored(_without_end(_mirrored(inner[-1]), h[-1], h[-2]))
            return _without_end(inner[0], h[0], h[1]), *inner[1:-1], last
        return inner

    def system(self, inner: Matrix) -> System | None:
        """Tridiagonal, with two more corners if periodic. None if no unknown is left."""
        if not (rows := self.closed(inner)):
            return None
        matrix = [list(row) for row in tridiagonal(row[:3] for row in rows)]
        if self.boundary == "periodic":
            matrix[0][-1] += rows[0][0]
            matrix[-1][0] += rows[-1][2]
        return System(as_matrix(matrix), (tuple(row[3] for row in rows),))

    def c(self, system: System | None) -> Vector:
        """c_0, …, c_n from the solution of the system."""
        if system is None:
            return Num(0), Num(0)
        c = system.solution
        if self.boundary == "clamped":
            return c
        if self.boundary == "natural":
            c = (Num(0), *c)
        elif self.boundary == "not-a-knot":
            c = (c[0] if self.is_one_polynomial else _extrapolated(self.h[0], self.h[1], c[0], c[1]), *c)
        return (*c, self.last_c(c))

    def last_c(self, c: Vector) -> Num:
        """c_n, from the condition at the right end and c_0, …, c_(n-1)."""
        if self.boundary == "natural":
            return Num(0)
        if self.boundary == "clamped":
            return (3 * (self.slopes[1] - self.m[-1]) / self.h[-1] - c[-1]) / 2
        if self.boundary == "periodic" or self.is_one_polynomial:
            return c[0]
        return _extrapolated(self.h[-1], self.h[-2], c[-1], c[-2])


def linear_coefficients(h: Vector, m: Vector, c: Vector) -> Vector:
    """The b_i, from c_0, …, c_n."""
    return tuple(m[i] - h[i] * (2 * c[i] + c[i + 1]) / 3 for i in range(len(h)))


def cubic_coefficients(h: Vector, c: Vector) -> Vector:
    """The d_i, from c_0, …, c_n."""
    return tuple((c[i + 1] - c[i]) / (3 * h[i]) for i in range(len(h)))


def check_ends(y: Sequence[Num], boundary: Boundary, slopes: Iterable[Scalar] | None) -> None:
    if boundary not in get_args(Boundary):
        raise InputError(f"there is no boundary '{boundary}'.{did_you_mean(boundary, get_args(Boundary))}")
    if boundary == "clamped" and slopes is None:
        raise InputError("slopes: a clamped spline needs its two end slopes, such as [1, -1].")
    if boundary != "clamped" and slopes is not None:
        raise InputError(f"slopes: only a clamped spline takes end slopes, not a {boundary} one.")
    if boundary == "periodic" and y[0] != y[-1]:
        raise InputError(f"points: a periodic spline needs equal end values, not {y[0]} and {y[-1]}.")


@dataclass(frozen=True)
class Spline:
    knots: Vector
    system: System | None
    pieces: Pieces

    def __call__(self, x: Scalar) -> Num:
        return self.pieces[piece_index(self.knots, x)](x)


def cubic_spline(
    points: MatrixLike, boundary: Boundary = "natural", slopes: VectorLike | None = None
) -> Spline:
    """The cubic spline through points in any order.

    >>> str(cubic_spline([(0, 0), (1, 2), (3, 0)], "clamped", slopes=(1, -2))(2))
    '15/8'
    """
    x, y = _ascending(points)
    check_ends(y, boundary, slopes)
    h, m = differences(x), chord_slopes(x, y)
    ends = Ends(boundary, h, m, as_vector(slopes or ()))
    system = ends.system(inner_equations(h, m))
    c = ends.c(system)
    return Spline(x, system, pieces_from(x, y, linear_coefficients(h, m, c), c, cubic_coefficients(h, c)))
