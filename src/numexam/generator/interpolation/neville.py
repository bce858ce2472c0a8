from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import DistinctPoints, Number, Pair
from numexam.generator.interpolation.data import MOST_TABULATED, draw_nodes, draw_polynomial
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, product, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.collocation import neville, neville_step
from numexam.solvers.differences import divided_differences, newton_form, triangle
from numexam.solvers.matrices import Matrix, Vector


class Neville(Kind):
    """One value of the interpolation polynomial, by the Aitken–Neville scheme."""

    points: DistinctPoints
    at: Number
    extra_point: Pair | None = None  # arrives afterwards, and extends the table

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        count = level.pick(3, 4, 5)
        nodes = draw_nodes(rng, count + 1, rng.integer(count, 5), -3, 6)
        at = nodes.pop(rng.choice([i for i in range(1, count) if nodes[i]]))
        p = newton_form(rng.shuffled(nodes), draw_polynomial(rng, len(nodes) - 1).coefficients)
        points = [(x, p(x)) for x in nodes]
        extra = points.pop(rng.integer(1, 3)) if level is Level.HARD else None
        require(is_tidy(tuple(map(p, nodes)), 1, 60))
        table = neville([x for x, _ in points], [y for _, y in points], at)
        require(all(len(set(column)) == len(column) for column in table), "equal entries")
        swapped = {neville_step(at, u, v, lower, upper) for (u, upper), (v, lower) in pairwise(points)}
        require(len(swapped) > 1, "swapped weights fill the table with one number, like a guess")
        return {"points": points, "at": at, "extra_point": extra}

    def check(self) -> None:
        if self.extra_point and self.extra_point[0] in self.points.x:
            raise InputError(f"extra_point: {self.extra_point[0]} is a node already; nodes must be distinct.")

    @property
    def minutes(self) -> int:
        count = len(self.points) + bool(self.extra_point)
        return count * (count - 1) * 3 // 4 + 2

    @cached_property
    def columns(self) -> Matrix:
        return neville(self.points.x, self.points.y, self.at)

    @cached_property
    def interpolant(self) -> Polynomial:
        return divided_differences(self.points.x, self.points.y).polynomial

    def swapped(self, k: int, i: int, upper: Num, lower: Num) -> Num:
        return neville_step(self.at, self.points.x[i], self.points.x[i + k], lower, upper)

    def negated(self, k: int, i: int, upper: Num, lower: Num) -> Num:
        return -neville_step(self.at, self.points.x[i], self.points.x[i + k], upper, lower)

    def neighbouring(self, _: int, i: int, upper: Num, lower: Num) -> Num:
        return neville_step(self.at, self.points.x[i], self.points.x[i + 1], upper, lower)

    def table_by(self, step: Callable[[int, int, Num, Num], Num]) -> Matrix:
        return triangle(self.points.y, step)[1:-1]

    def value_by(self, step: Callable[[int, int, Num, Num], Num], table: Matrix | None) -> Num | None:
        if len(self.points) == 1:
            return None
        upper, lower = (table or self.columns[:-1])[-1]
        return step(len(self.points) - 1, 0, upper, lower)

    @part(4)
    def table(self) -> Matrix | None:
        """Without its last entry, which is the next part."""
        return self.columns[1:-1] if len(self.points) <= MOST_TABULATED else None

    @table.mistake("swapped-weights")
    def _(self) -> Matrix:
        return self.table_by(self.swapped)

    @table.mistake("reversed-denominator")
    def _(self) -> Matrix:
        return self.table_by(self.negated)

    @table.mistake("neighbouring-nodes")
    def _(self) -> Matrix | None:
        return self.table_by(self.neighbouring) if len(self.points) > 3 else None

    @part(2)
    def value(self, table: Matrix | None) -> Num:
        if table is None:
            return self.columns[-1][0]
        return neville_step(self.at, self.points.x[0], self.points.x[-1], table[-1][0], table[-1][1])

    @value.mistake("swapped-weights")
    def _(self, table: Matrix | None) -> Num | None:
        return self.value_by(self.swapped, table)

    @value.mistake("reversed-denominator")
    def _(self, table: Matrix | None) -> Num | None:
        return self.value_by(self.negated, table)

    @value.mistake("neighbouring-nodes")
    def _(self, table: Matrix | None) -> Num | None:
        return self.value_by(self.neighbouring, table) if len(self.points) > 2 else None

    @part(3)
    def new_entries(self, table: Matrix | None, value: Num) -> Vector | None:
        if self.extra_point is None:
            return None
        node, *entries = self.extra_point
        inner = [column[-1] for column in table or self.columns[1:-1]]
        bottom_edge = [self.points.y[-1], *inner, value]
        for first, upper in zip(reversed(self.points.x), bottom_edge, strict=False):
            entries.append(neville_step(self.at, first, node, upper, entries[-1]))
        return tuple(entries[1:])

    def is_lagranges_value(self, value: Num, points: list[tuple[Num, Num]]) -> bool:
        terms = [y * product((self.at - u) / (x - u) for u, _ in points if u != x) for x, y in points]
        return agrees(value, total(terms), scale=total(abs(y) for _, y in points))

    def verify(self) -> bool:
        if self.extra_point is None or self.new_entries is None:
            return self.is_lagranges_value(self.value, list(self.points))
        return self.is_lagranges_value(self.new_entries[-1], [*self.points, self.extra_point])
