from collections.abc import Sequence
from functools import cached_property
from math import factorial, perm

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import Number
from numexam.generator.interpolation.data import (
    MOST_TABULATED,
    Conditions,
    NewtonsForm,
    conditions_of,
    draw_nodes,
    meets,
)
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Word
from numexam.solvers.differences import newton_form
from numexam.solvers.hermite import Condition, as_conditions, gaps
from numexam.solvers.hermite_gaps import GappedTable, common_zero, gapped_table, rank
from numexam.solvers.matrices import Vector

Table = tuple[tuple[Formula, ...], ...]
FAILURES = ("none", "many")
MOST_NODES = 50  # conditions and unknowns together
MOST_UNKNOWNS = 12

# The orders given at each node; one is skipped. At the medium level it may be a value, or lie between nodes.
Pattern = tuple[tuple[int, ...], ...]
_EASY: list[Pattern] = [((0,), (0, 2))]
_MEDIUM: list[Pattern] = [((0, 1), (0, 2)), ((0, 1), (1, 2)), ((0,), (0, 2), (0,)), ((0, 1), (1,), (0,))]


def _worded(result: Polynomial | str) -> Polynomial | Word:
    return Word(result) if isinstance(result, str) else result


def _system(places: Sequence[tuple[Num, int]]) -> list[list[Num]]:
    """The matrix of the conditions at these nodes and orders, for the coefficients of 1, x, x², …"""
    return [[perm(j, k) * x ** max(j - k, 0) for j in range(len(places))] for x, k in places]


def _is_answer(answer: Polynomial | Word, conditions: Sequence[Condition]) -> bool:
    """By the linear system for the coefficients, which owes nothing to the table."""
    size, rows = len(conditions), _system([(x, order) for x, order, _ in conditions])
    if isinstance(answer, Polynomial):
        return meets(answer, conditions) and (size > MOST_TABULATED or rank(rows) == size)
    with_values = rank([*row, value] for row, (_, _, value) in zip(rows, conditions, strict=True))
    return rank(rows) < size and answer.text == ("many" if with_values == rank(rows) else "none")


class HermiteGaps(Kind):
    """Hermite interpolation with a derivative left out, which enters the table as an unknown."""

    conditions: Conditions
    next_conditions: Conditions | None = None  # of a second piece, which takes over value and slope
    joint: Number | None = None  # where it does; by default the largest node of the first piece

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        orders = rng.choice(level.pick(_EASY, _MEDIUM, _MEDIUM[:1]))
        orders = orders if level is Level.HARD else orders[:: rng.sign()]
        nodes = draw_nodes(rng, len(orders), len(orders) - rng.below(2), -2, 3)
        places = [(x, order) for x, listed in zip(nodes, orders, strict=True) for order in listed]
        require(rank(_system(places)) == len(places), "no unique solution, and so less work than the others")
        p = newton_form([x for x, _ in places], [rng.nonzero(4 if k < 2 else 2) for k in range(len(places))])
        conditions = conditions_of(p, places)
        require(all(0 < abs(value) <= 40 for _, _, value in conditions) and is_tidy(p, 1, 60))
        if level is not Level.HARD:
            return {"conditions": conditions}
        joint, end = nodes[-1], nodes[-1] + rng.integer(1, 2)
        q = Polynomial([p(joint), p.diff()(joint), rng.nonzero(4), rng.nonzero(2)], center=joint)
        following = conditions_of(q, [(end, 0), (end, 2)])
        require(all(0 < abs(value) <= 40 for _, _, value in following) and is_tidy(q.expanded(), 1, 99))
        return {"conditions": conditions, "next_conditions": following}

    def check(self) -> None:
        if self.joint is not None and self.next_conditions is None:
            raise InputError("joint says where a second piece begins, so give next_conditions as well.")
        for x, order, _ in self.next_conditions or ():
            if x == self.meeting and order < 2:
                raise InputError(
                    f"next_conditions: value and slope at the joint {x} come from the first piece."
                )
        second = self.joined(Polynomial([0])) if self.next_conditions else ()
        for name, listed in (("conditions", self.conditions), ("next_conditions", second)):
            if len(gaps(listed)) > MOST_UNKNOWNS or len(listed) + len(gaps(listed)) > MOST_NODES:
                raise InputError(
                    f"{name}: at most {MOST_UNKNOWNS} derivatives may be skipped, "
                    f"and at most {MOST_NODES} given and skipped together."
                )
        if self.next_conditions and isinstance(self.polynomial, Word):
            raise InputError(
                "next_conditions: the first piece is not unique or does not exist, so none can follow."
            )

    @property
    def minutes(self) -> int:
        size = len(self.working.nodes)
        return size * (size + 1) // 2 + 2 + (12 if self.next_conditions else 0)

    @cached_property
    def working(self) -> GappedTable:
        return gapped_table(self.conditions)

    @property
    def meeting(self) -> Num:
        return max(x for x, _, _ in self.conditions) if self.joint is None else self.joint

    def joined(self, first: Polynomial) -> tuple[Condition, ...]:
        taken_over = conditions_of(first, [(self.meeting, 0), (self.meeting, 1)])
        return as_conditions([*taken_over, *(self.next_conditions or ())])

    @cached_property
    def next_working(self) -> GappedTable | None:
        if self.next_conditions is None or isinstance(self.polynomial, Word):
            return None
        return gapped_table(self.joined(self.polynomial), "b")

    def newtons_form(self, working: GappedTable) -> NewtonsForm:
        assert not isinstance(working.unknowns, str)
        return NewtonsForm(working.nodes, working.coefficients(working.top_edge, working.unknowns))

    def top_edge(self, table: Table | None) -> tuple[Formula, ...]:
        edge = self.working.top_edge
        return edge if table is None else (edge[0], *(column[0] for column in table))

    @part(3, structural=lambda self, row, i: row == 0 and self.working.nodes[i] == self.working.nodes[i + 1])
    def table(self) -> Table | None:
        return self.working.columns[1:] if 1 < len(self.working.nodes) <= MOST_TABULATED else None

    @table.continues
    def _(self, own: Table) -> Table:
        x, before = self.working.nodes, (self.working.columns[0], *own)
        return tuple(
            tuple(
                right if x[i] == x[i + k] else (before[k - 1][i + 1] - before[k - 1][i]) / (x[i + k] - x[i])
                for i, right in enumerate(column)
            )
            for k, column in enumerate(self.working.columns[1:], start=1)
        )

    @table.mistake("no-factorial")
    def _(self) -> Table | None:
        if not any(order > 1 and value for _, order, value in self.conditions):
            return None
        return gapped_table((x, k, value * factorial(k)) for x, k, value in self.conditions).columns[1:]

    @table.mistake("zero-for-derivative")
    def _(self) -> Table | None:
        if not any(order and value for _, order, value in self.conditions):
            return None
        return gapped_table((x, k, 0 if k else value) for x, k, value in self.conditions).columns[1:]

    @part(1, words=FAILURES)
    def unknowns(self, table: Table | None) -> Num | Vector | Word | None:
        found = common_zero(self.top_edge(table)[self.working.count :], self.working.names)
        return Word(found) if isinstance(found, str) else found[0] if len(found) == 1 else found or None

    @unknowns.mistake("taken-as-zero")
    def _(self) -> Num | None:
        return Num(0) if isinstance(self.unknowns, Num) else None

    @unknowns.mistake("wrong-entry")
    def _(self, table: Table | None) -> Num | None:
        if not isinstance(self.unknowns, Num):
            return None
        found = common_zero([self.top_edge(table)[-2]], self.working.names)
        return None if isinstance(found, str) else found[0]

    @part(2, words=FAILURES)
    def polynomial(self, table: Table | None, unknowns: Num | Vector | Word | None) -> Polynomial | Word:
        if isinstance(unknowns, Word):
            return unknowns
        values = (unknowns,) if isinstance(unknowns, Num) else unknowns or ()
        return newton_form(self.working.nodes, self.working.coefficients(self.top_edge(table), values))

    @polynomial.mistake("monomial-coefficients")
    def _(self, table: Table | None, unknowns: Num | Vector | Word | None) -> Polynomial | None:
        if not isinstance(unknowns, Num) or not any(self.working.nodes[: self.working.count - 1]):
            return None
        return Polynomial(self.working.coefficients(self.top_edge(table), (unknowns,)))

    @part(4, words=FAILURES)
    def next_polynomial(self, polynomial: Polynomial | Word) -> Polynomial | Word | None:
        if self.next_conditions is None or isinstance(polynomial, Word):
            return None
        return _worded(gapped_table(self.joined(polynomial)).polynomial)

    @next_polynomial.mistake("flat-joint")
    def _(self, polynomial: Polynomial | Word) -> Polynomial | Word | None:
        if isinstance(polynomial, Word):
            return None
        return _worded(gapped_table(self.joined(Polynomial([polynomial(self.meeting)]))).polynomial)

    def verify(self) -> bool:
        first, second = self.polynomial, self.next_polynomial
        follows = isinstance(first, Word) or second is None or _is_answer(second, self.joined(first))
        return follows and _is_answer(first, self.conditions)
