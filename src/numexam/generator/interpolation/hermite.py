from collections.abc import Callable
from functools import cached_property
from math import factorial

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Number, Positive
from numexam.generator.interpolation.data import (
    MOST_TABULATED,
    Conditions,
    NewtonsForm,
    conditions_of,
    draw_nodes,
    draw_place,
    meets,
)
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.differences import DifferenceTable, newton_form, triangle
from numexam.solvers.hermite import hermite_table
from numexam.solvers.interpolation_error import node_product
from numexam.solvers.matrices import Matrix, Vector


class Hermite(Kind):
    """The polynomial with given values and derivatives, from a table with repeated nodes."""

    conditions: Conditions
    at: Number | None = None
    derivative_bound: Positive | None = None  # asks for the error bound at `at`

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        repeats = rng.shuffled(level.pick([2, 2], [3, 2], [3, 2, 1]))
        nodes = draw_nodes(rng, len(repeats), rng.integer(2, 3), -2, 3)
        places = [(x, order) for x, count in zip(nodes, repeats, strict=True) for order in range(count)]
        coefficients = [rng.nonzero(4 if k < 3 else 2) for k in range(len(places))]
        p = newton_form([x for x, _ in places], coefficients)
        conditions = conditions_of(p, places)
        require(all(0 < abs(value) <= 60 for _, _, value in conditions) and is_tidy(p, 1, 99))
        bound = 6 * rng.integer(2, 20) if level is Level.HARD else None
        return {"conditions": conditions, "at": draw_place(rng, nodes), "derivative_bound": bound}

    def check(self) -> None:
        if self.derivative_bound is not None and self.at is None:
            raise InputError("derivative_bound asks for the error at a point, so give 'at' as well.")

    @property
    def minutes(self) -> int:
        return len(self.nodes) * (len(self.nodes) + 1) // 2 + (0 if self.derivative_bound is None else 3)

    @cached_property
    def differences(self) -> DifferenceTable:
        return hermite_table(self.conditions)

    @property
    def nodes(self) -> Vector:
        return self.differences.nodes

    @property
    def newtons_form(self) -> NewtonsForm:
        return NewtonsForm(self.nodes, self.coefficients)

    def table_with(self, derivative: Callable[[Num, int], Num], divided: bool = True) -> Matrix:
        """The table with each entry over k + 1 equal nodes turned into `derivative(entry, k)`."""
        x, columns = self.nodes, self.differences.columns

        def entry(k: int, i: int, upper: Num, lower: Num) -> Num:
            if x[i] == x[i + k]:
                return derivative(columns[k][i], k)
            return (lower - upper) / (x[i + k] - x[i] if divided else k)

        return triangle(columns[0], entry)[1:]

    @part(3, structural=lambda self, row, i: row == 0 and self.nodes[i] == self.nodes[i + 1])
    def table(self) -> Matrix | None:
        return self.differences.columns[1:] if len(self.nodes) <= MOST_TABULATED else None

    @table.mistake("no-factorial")
    def _(self) -> Matrix | None:
        applies = any(order > 1 and value for _, order, value in self.conditions)
        return self.table_with(lambda entry, k: entry * factorial(k)) if applies else None

    @table.mistake("zero-for-derivative")
    def _(self) -> Matrix | None:
        applies = any(order and value for _, order, value in self.conditions)
        return self.table_with(lambda *_: Num(0)) if applies else None

    @table.mistake("divided-by-order")
    def _(self) -> Matrix | None:
        return self.table_with(lambda entry, _: entry, divided=False) if len(set(self.nodes)) > 1 else None

    @part(1)
    def coefficients(self, table: Matrix | None) -> Vector:
        columns = table or self.differences.columns[1:]
        return (self.conditions[0].value, *(column[0] for column in columns))

    @coefficients.mistake("bottom-edge")
    def _(self, table: Matrix | None) -> Vector | None:
        if table is None or len(set(self.nodes)) == 1:
            return None
        return (self.differences.columns[0][-1], *(column[-1] for column in table))

    @part(2)
    def polynomial(self, coefficients: Vector) -> Polynomial:
        return newton_form(self.nodes, coefficients)

    @polynomial.mistake("nodes-in-turn")
    def _(self, coefficients: Vector) -> Polynomial | None:
        in_turn = tuple(condition.x for condition in sorted(self.conditions, key=lambda one: one.order))
        return None if in_turn[:-1] == self.nodes[:-1] else newton_form(in_turn, coefficients)

    @polynomial.mistake("monomial-coefficients")
    def _(self, coefficients: Vector) -> Polynomial | None:
        return Polynomial(coefficients) if any(self.nodes[:-1]) else None

    @part(1)
    def value(self, polynomial: Polynomial) -> Num | None:
        return None if self.at is None else polynomial(self.at)

    def bound_from(self, nodes: Vector) -> Num | None:
        if self.derivative_bound is None or self.at is None:
            return None
        return self.derivative_bound * abs(node_product(nodes, self.at)) / factorial(len(self.nodes))

    @part(2)
    def bound(self) -> Num | None:
        return self.bound_from(self.nodes)

    @bound.mistake("repeats-ignored")
    def _(self) -> Num | None:
        once = self.bound_from(tuple(dict.fromkeys(self.nodes)))
        return None if once == self.bound else once

    def verify(self) -> bool:
        return meets(self.polynomial, self.conditions)
