from functools import cached_property
from math import factorial

from numexam.generator.fairness import is_tidy
from numexam.generator.givens import DistinctPoints, Number
from numexam.generator.interpolation.data import MOST_TABULATED, NewtonsForm, draw_place, passes_through
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.differences import (
    DifferenceTable,
    common_gap,
    divided_differences,
    forward_differences,
    newton_form,
    triangle,
)
from numexam.solvers.matrices import Matrix, Vector


class DividedDifferences(Kind):
    """Newton's interpolation polynomial from a table of divided differences."""

    points: DistinctPoints
    at: Number | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if level is Level.HARD:  # equidistant, for forward differences
            start, gap = rng.integer(-4, 1), rng.choice([Num(2), Num("1/2")])
            nodes = [start + i * gap for i in range(5)]
            coefficients = [
                rng.nonzero(3) * rng.choice([1, 2]) / (gap**k * (2 if k > 2 else 1)) for k in range(5)
            ]
        else:
            nodes = rng.nodes(level.pick(3, 4, 0))
            coefficients = [
                Num(rng.nonzero(5 if k < 2 else 3)) / (level.pick(1, rng.integer(1, 2), 0) if k == 3 else 1)
                for k in range(len(nodes))
            ]
            require(common_gap(nodes) is None, "equidistant")
        p = newton_form(nodes, coefficients)
        values = tuple(map(p, nodes))
        require(is_tidy(values, 1, 60) and is_tidy(p, 16, 150))
        return {"points": list(zip(nodes, values, strict=True)), "at": draw_place(rng, nodes)}

    @property
    def minutes(self) -> int:
        return len(self.points) * (len(self.points) + 1) // 2 + 2

    @cached_property
    def differences(self) -> DifferenceTable:
        return divided_differences(self.points.x, self.points.y)

    @cached_property
    def gap(self) -> Num | None:
        """The step of equidistant nodes, whose table holds forward differences."""
        return common_gap(self.points.x) if len(self.points) > 2 else None

    @cached_property
    def columns(self) -> Matrix:
        return self.differences.columns if self.gap is None else forward_differences(self.points.y)

    @property
    def newtons_form(self) -> NewtonsForm:
        return NewtonsForm(self.points.x, self.coefficients)

    @part(3)
    def table(self) -> Matrix | None:
        return self.columns[1:] if len(self.points) <= MOST_TABULATED else None

    @table.mistake("neighbour-gap")
    def _(self) -> Matrix | None:
        if self.gap is not None or len(self.points) < 3:
            return None
        x = self.points.x
        return triangle(self.points.y, lambda _, i, upper, lower: (lower - upper) / (x[i + 1] - x[i]))[1:]

    @table.mistake("undivided")
    def _(self) -> Matrix | None:
        return forward_differences(self.points.y)[1:] if self.gap is None else None

    @table.mistake("upper-minus-lower")
    def _(self) -> Matrix:
        return tuple(tuple(entry * (-1) ** k for entry in column) for k, column in enumerate(self.columns))[
            1:
        ]

    @part(1)
    def coefficients(self, table: Matrix | None) -> Vector:
        edge = [column[0] for column in table or self.columns[1:]]
        if self.gap is not None:
            edge = [entry / (factorial(k) * self.gap**k) for k, entry in enumerate(edge, start=1)]
        return (self.points.y[0], *edge)

    @coefficients.mistake("no-factorial")
    def _(self, table: Matrix | None) -> Vector | None:
        if self.gap is None or table is None:
            return None
        return (self.points.y[0], *(column[0] / self.gap**k for k, column in enumerate(table, 1)))

    @coefficients.mistake("bottom-edge")
    def _(self, table: Matrix | None) -> Vector | None:
        return (self.points.y[-1], *(column[-1] for column in table)) if table and self.gap is None else None

    @part(2)
    def polynomial(self, coefficients: Vector) -> Polynomial:
        return newton_form(self.points.x, coefficients)

    @polynomial.mistake("monomial-coefficients")
    def _(self, coefficients: Vector) -> Polynomial:
        return Polynomial(coefficients)

    @polynomial.mistake("shifted-nodes")
    def _(self, coefficients: Vector) -> Polynomial:
        return newton_form(self.points.x[1:], coefficients)

    @part(1)
    def value(self, polynomial: Polynomial) -> Num | None:
        return None if self.at is None else polynomial(self.at)

    def verify(self) -> bool:
        return passes_through(self.polynomial, self.points)
