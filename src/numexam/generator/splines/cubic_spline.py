from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Pair
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Redraw, Rng, require
from numexam.generator.splines.piecewise import Piecewise, draw_place, reaches
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Matrix, Vector, as_vector
from numexam.solvers.splines import (
    Boundary,
    Ends,
    Pieces,
    check_ends,
    chord_slopes,
    cubic_coefficients,
    inner_equations,
    linear_coefficients,
    pieces_from,
)
from numexam.solvers.tridiagonal import System

# The pieces at each level, so that all boundaries take about the same work there.
_PIECES = {"natural": (3, 3, 4), "clamped": (2, 2, 3), "not-a-knot": (3, 4, 4), "periodic": (3, 3, 3)}


def _draw_c(rng: Rng, boundary: str, h: list[int]) -> list[Fraction]:
    """Small c_0, …, c_n that meet the end conditions on S''."""
    reach = 6 if boundary == "periodic" else 3  # few periodic splines have whole values
    c = [Fraction(3 * rng.nonzero(reach), 2 * max(h[max(i - 1, 0) : i + 1])) for i in range(len(h) + 1)]
    if boundary == "natural":
        c[0] = c[-1] = Fraction(0)
    elif boundary == "not-a-knot":
        c[0] = c[1] + h[0] * (c[1] - c[2]) / h[1]
        c[-1] = c[-2] + h[-1] * (c[-2] - c[-3]) / h[-2]
    elif boundary == "periodic":  # S'' integrates to zero over a period
        c[0] = c[-1] = -sum((h[i - 1] + h[i]) * c[i] for i in range(1, len(h))) / Fraction(h[0] + h[-1])
    return c


def _draw_shape(rng: Rng, boundary: str, count: int, even: bool) -> tuple[list[int], list[int], Vector]:
    """The gaps, whole values and end slopes of a spline, by integrating a tidy S'' twice."""
    for _ in range(200):
        h = [rng.integer(1, 2)] * count if even else [rng.choice([1, 1, 2, 2, 3]) for _ in range(count)]
        c = _draw_c(rng, boundary, h)
        if not (even or len(set(h)) > 1) or any(left == right for left, right in pairwise(c)):
            continue
        if count > 3 and len({(c[i + 1] - c[i]) / h[i] for i in range(count)}) == 1:
            continue  # one cubic throughout
        b = list(accumulate((h[i] * (c[i] + c[i + 1]) for i in range(count)), initial=Fraction(0)))
        m = [b[i] + h[i] * (2 * c[i] + c[i + 1]) / 3 for i in range(count)]
        tilt = -sum(gap * slope for gap, slope in zip(h, m, strict=True)) / Fraction(sum(h))
        if boundary != "periodic":
            tilt = round(tilt + m[0]) - m[0] + rng.integer(-2, 2)
        y = list(accumulate((h[i] * (m[i] + tilt) for i in range(count)), initial=Fraction(0)))
        if all(value.denominator == 1 for value in y) and max(y) - min(y) <= 16:
            lift = rng.integer(-3, 5) - (max(y) + min(y)) // 2
            if is_tidy(as_vector([*c, tilt]), 4, 12):
                return h, [int(value + lift) for value in y], as_vector([tilt, b[-1] + tilt])
    raise Redraw("no whole values")


class CubicSpline(Piecewise):
    """The cubic spline through a table, from its tridiagonal system."""

    boundary: Boundary
    slopes: Pair | None = None

    settings = ("boundary",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        boundary = rng.setting("boundary", level.pick(["natural"], ["clamped"], ["not-a-knot", "periodic"]))
        gaps, values, slopes = _draw_shape(rng, boundary, level.pick(*_PIECES[boundary]), level is Level.EASY)
        knots = list(accumulate(gaps, initial=rng.integer(-3, 2)))
        require(len(set(values)) > 2, "too few different values")
        return {
            "points": list(zip(knots, values, strict=True)),
            "boundary": boundary,
            "slopes": slopes if boundary == "clamped" else None,
            "at": draw_place(rng, knots),
        }

    def check(self) -> None:
        super().check()
        check_ends(self.points.y, self.boundary, self.slopes)

    @property
    def minutes(self) -> int:
        return 3 + 4 * len(self.gaps) + {"natural": 0, "periodic": 8}.get(self.boundary, 4)

    def _ends(self, chords: Vector) -> Ends:
        return Ends(self.boundary, self.gaps, chords, self.slopes or ())

    @cached_property
    def ends(self) -> Ends:
        return self._ends(self.chords)

    @cached_property
    def system(self) -> System | None:
        return self.ends.system(self.equations)

    @cached_property
    def every_c(self) -> Vector:
        return self.ends.c(self.system)

    def _with_last(self, c: Vector, c_end: Num | None) -> Vector:
        return (*c, self.ends.last_c(c) if c_end is None else c_end)

    @part(1)
    def chords(self) -> Vector:
        return chord_slopes(self.points.x, self.points.y)

    @chords.mistake("undivided")
    def _(self) -> Vector | None:
        return self.undivided

    @part(2)
    def equations(self, chords: Vector) -> Matrix:
        return inner_equations(self.gaps, chords)

    @equations.mistake("missing-three")
    def _(self, chords: Vector) -> Matrix:
        return tuple((*row[:3], row[3] / 3) for row in inner_equations(self.gaps, chords))

    @equations.mistake("swapped-gaps")
    def _(self, chords: Vector) -> Matrix | None:
        rows = inner_equations(self.gaps, chords)
        return tuple((*row[2::-1], row[3]) for row in rows) if len(set(self.gaps)) > 1 else None

    @part(3, structural=lambda problem, _, column: problem.boundary == "natural" and column == 0)
    def c(self, chords: Vector, equations: Matrix | None) -> Vector:
        if chords is self.chords and equations is self.equations:
            return self.every_c[:-1]
        ends = self._ends(chords)
        return ends.c(ends.system(equations or ()))[:-1]

    @c.mistake("natural-ends")
    def _(self, equations: Matrix | None) -> Vector | None:
        natural = replace(self.ends, boundary="natural")
        return None if self.boundary == "natural" else natural.c(natural.system(equations or ()))[:-1]

    @c.mistake("second-derivatives")
    def _(self) -> Vector:
        return tuple(2 * value for value in self.c)

    @part(1)
    def c_end(self, chords: Vector, c: Vector) -> Num | None:
        if self.boundary == "natural":
            return None
        return self.every_c[-1] if c is self.c else self._ends(chords).last_c(c)

    @c_end.mistake("natural-ends")
    def _(self) -> Num:
        return Num(0)

    @c_end.mistake("second-derivatives")
    def _(self) -> Num:
        return 2 * self.every_c[-1]

    @part(2, structural=lambda problem, _, column: problem.boundary == "clamped" and column == 0)
    def b(self, chords: Vector, c: Vector, c_end: Num | None) -> Vector:
        return linear_coefficients(self.gaps, chords, self._with_last(c, c_end))

    @b.mistake("added-correction")
    def _(self, chords: Vector, c: Vector, c_end: Num | None) -> Vector:
        return linear_coefficients(self.gaps, chords, tuple(-value for value in self._with_last(c, c_end)))

    @part(1)
    def d(self, c: Vector, c_end: Num | None) -> Vector:
        return cubic_coefficients(self.gaps, self._with_last(c, c_end))

    @d.mistake("missing-third")
    def _(self, c: Vector, c_end: Num | None) -> Vector:
        return tuple(3 * value for value in cubic_coefficients(self.gaps, self._with_last(c, c_end)))

    @part(1)
    def pieces(self, c: Vector, b: Vector, d: Vector) -> Pieces:
        return pieces_from(self.points.x, self.points.y, b, c, d)

    @pieces.mistake("unshifted")
    def _(self, c: Vector, b: Vector, d: Vector) -> Pieces | None:
        rows = zip(self.points.y, b, c, d, strict=False)
        return tuple(map(Polynomial, rows)) if any(self.points.x[:-1]) else None

    @part(1)
    def value(self, pieces: Pieces) -> Num | None:
        return self.evaluated(pieces)

    @value.mistake("wrong-piece")
    def _(self, pieces: Pieces) -> Num | None:
        value = self.from_neighbour(pieces)
        return None if self.boundary == "not-a-knot" and value == self.evaluated(pieces) else value

    def verify(self) -> bool:
        """The pieces meet the points, join with S' and S'', and keep the end conditions."""
        x, pieces = self.points.x, self.pieces

        def joins(i: int, order: int) -> bool:
            after = i % len(pieces)
            return reaches(pieces[i - 1], x[i], pieces[after].diff(order)(x[after]), order)

        def ends_have(order: int, values: Vector) -> bool:
            return all(reaches(pieces[i], x[i], values[i], order) for i in (0, -1))

        n = len(pieces)
        if self.slopes is not None:
            closed = ends_have(1, self.slopes)
        elif self.boundary == "natural":
            closed = ends_have(2, as_vector([0, 0]))
        elif self.boundary == "periodic":
            closed = joins(n, 1) and joins(n, 2)
        else:
            closed = not any(self.d) if n < 3 else joins(1, 3) and joins(n - 1, 3)
        return closed and self.interpolates(pieces) and all(joins(i, 1) and joins(i, 2) for i in range(1, n))
