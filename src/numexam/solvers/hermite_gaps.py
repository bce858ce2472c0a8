"""Hermite interpolation where derivatives are skipped: each enters the table as an unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Symbol
from numexam.solvers.differences import DifferenceTable, newton_form
from numexam.solvers.elimination import solve
from numexam.solvers.hermite import ConditionsLike, as_conditions, gaps, hermite_table
from numexam.solvers.matrices import MatrixLike, Vector, as_matrix

Failure: TypeAlias = Literal["none", "many"]


def rank(matrix: MatrixLike) -> int:
    rows, count = [row for row in as_matrix(matrix) if any(row)], 0
    while rows:
        pivot_row, count = rows.pop(), count + 1
        j = next(j for j, entry in enumerate(pivot_row) if entry)
        factors = [row[j] / pivot_row[j] for row in rows]
        reduced = (
            tuple(entry - factor * above for entry, above in zip(row, pivot_row, strict=True))
            for factor, row in zip(factors, rows, strict=True)
        )
        rows = list(filter(any, reduced))
    return count


def common_zero(expressions: Sequence[Formula], names: Sequence[str]) -> Vector | Failure:
    """The values of the unknowns at which as many linear expressions vanish."""
    origin = dict.fromkeys(names, 0)
    right = [-expression(**origin) for expression in expressions]
    rows = [
        [expression(**origin | {name: 1}) + value for name in names]
        for expression, value in zip(expressions, right, strict=True)
    ]
    if (independent := rank(rows)) == len(names):
        return solve(rows, right) if names else ()
    return (
        "many"
        if rank([*row, value] for row, value in zip(rows, right, strict=True)) == independent
        else "none"
    )


@dataclass(frozen=True)
class GappedTable:
    """A table is linear in its data, so it is that of the known data plus one for each unknown."""

    missing: tuple[tuple[Num, int], ...]  # the node and order of each unknown
    names: tuple[str, ...]
    known: DifferenceTable  # with every unknown 0
    shares: tuple[DifferenceTable, ...]  # with one unknown 1, and all other data 0

    @property
    def nodes(self) -> Vector:
        return self.known.nodes

    @property
    def count(self) -> int:
        """Of the conditions that were given. Newton's coefficients from this one on must vanish."""
        return len(self.nodes) - len(self.missing)

    def entry(self, k: int, i: int) -> Formula:
        """Entry i of column k."""
        terms = [table.columns[k][i] for table in (*self.shares, self.known)]
        return Formula.combination(terms, [*(Formula(Symbol(name)) for name in self.names), Formula(1)])

    @cached_property
    def columns(self) -> tuple[tuple[Formula, ...], ...]:
        size = len(self.nodes)
        return tuple(tuple(self.entry(k, i) for i in range(size - k)) for k in range(size))

    @cached_property
    def top_edge(self) -> tuple[Formula, ...]:
        return tuple(self.entry(k, 0) for k in range(len(self.nodes)))

    def coefficients(self, top_edge: Sequence[Formula], unknowns: Vector) -> Vector:
        """Newton's, without those that must vanish."""
        values = dict(zip(self.names, unknowns, strict=True))
        return tuple(entry(**values) for entry in top_edge[: self.count])

    @cached_property
    def unknowns(self) -> Vector | Failure:
        return common_zero(self.top_edge[self.count :], self.names)

    @property
    def polynomial(self) -> Polynomial | Failure:
        """Of degree below the number of conditions."""
        found = self.unknowns
        return (
            found
            if isinstance(found, str)
            else newton_form(self.nodes, self.coefficients(self.top_edge, found))
        )


def gapped_table(conditions: ConditionsLike, letter: str = "a") -> GappedTable:
    """The table for any conditions (x, order, value). Its unknown is a, or they are a1, a2, …

    >>> table = gapped_table([(0, 0, 1), (1, 0, 2), (1, 2, 6)])
    >>> str(table.top_edge[-1]), str(table.polynomial)
    ('-a + 4', '3*x^2 - 2*x + 1')
    """
    given = as_conditions(conditions)
    missing = gaps(given)
    places = [*(condition[:2] for condition in given), *missing]
    known = hermite_table([*given, *((x, order, 0) for x, order in missing)])
    shares = (hermite_table((*place, int(place == unknown)) for place in places) for unknown in missing)
    names = (letter,) if len(missing) == 1 else tuple(f"{letter}{k + 1}" for k in range(len(missing)))
    return GappedTable(missing, names, known, tuple(shares))
