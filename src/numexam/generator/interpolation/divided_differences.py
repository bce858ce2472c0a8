from functools import cached_property
from math import factorial

from numexam.generator.fairness import is_tidy
from numexam.generator.givens import DistinctPoints, Number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.differences import (
    DifferenceTable,
    common_gap,
    divided_differences,
    forward_differences,
    newton_form,
    newton_formula,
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
        half_steps = (nodes[0] + k * (Num("1/4") if nodes[1] - nodes[0] < 1 else 1) for k in range(1, 9))
        at = rng.choice([x for x in half_steps if x < nodes[-1] and x not in nodes and x != 0])
        values = tuple(map(p, nodes))
        require(is_tidy(values, 1, 60) and is_tidy(p, 16, 150))
        return {"points": list(zip(nodes, values, strict=True)), "at": at}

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
    def newtons_form(self) -> Formula:
        return newton_formula(self.points.x, self.coefficients)

    @property
    def basis(self) -> list[Polynomial]:
        return [Polynomial.with_roots(self.points.x[:k]) for k in range(len(self.points))]

    @part(3)
    def table(self) -> Matrix:
        return self.columns[1:]

    @table.mistake("neighbour-gap")
    def _(self) -> Matrix | None:
        if self.gap is not None or len(self.points) < 3:
            return None
        x, columns = self.points.x, [self.points.y]
        while len(last := columns[-1]) > 1:
            columns.append(tuple((last[i + 1] - last[i]) / (x[i + 1] - x[i]) for i in range(len(last) - 1)))
        return tuple(columns[1:])

    @table.mistake("undivided")
    def _(self) -> Matrix | None:
        return forward_differences(self.points.y)[1:] if self.gap is None else None

    @table.mistake("upper-minus-lower")
    def _(self) -> Matrix:
        return tuple(
            tuple(-entry if k % 2 == 0 else entry for entry in column) for k, column in enumerate(self.table)
        )

    @part(1)
    def coefficients(self, table: Matrix | None) -> Vector:
        edge = [column[0] for column in table or ()]
        if self.gap is not None:
            edge = [entry / (factorial(k) * self.gap**k) for k, entry in enumerate(edge, start=1)]
        return (self.points.y[0], *edge)

    @coefficients.mistake("no-factorial")
    def _(self, table: Matrix) -> Vector | None:
        gap = self.gap
        return (
            None
            if gap is None
            else (self.points.y[0], *(column[0] / gap**k for k, column in enumerate(table, 1)))
        )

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
        return all(self.polynomial(x) == y for x, y in self.points)
