"""What the kinds of this topic share: their data, and how it is read, drawn and met."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.givens import MOST_POINTS, list_of, vector
from numexam.generator.rng import Rng
from numexam.generator.verification import agrees
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.differences import newton_formula
from numexam.solvers.hermite import Condition, as_conditions
from numexam.solvers.matrices import Vector

MOST_TABULATED = 8  # nodes; a larger table is neither asked for nor printed


def _condition(value: object) -> Condition:
    x, order, number = vector(value, 3, 3)
    if not (order.is_integer and 0 <= order < MOST_POINTS):
        raise InputError(
            f"in [x, order, value], the order must be a whole number from 0 to {MOST_POINTS - 1}, not {order}"
        )
    return Condition(x, int(order), number)


def _conditions(value: object) -> tuple[Condition, ...]:
    return as_conditions(list_of(value, _condition, noun="condition"))


Conditions: TypeAlias = Annotated[tuple[Condition, ...], PlainValidator(_conditions)]


@dataclass(frozen=True)
class NewtonsForm:
    """The stages in which a worked solution multiplies it out."""

    nodes: Vector
    coefficients: Vector

    @property
    def formula(self) -> Formula:
        return newton_formula(self.nodes, self.coefficients)

    @property
    def basis(self) -> list[Polynomial]:
        return [Polynomial.with_roots(self.nodes[:k]) for k in range(len(self.coefficients))]


def draw_polynomial(rng: Rng, degree: int) -> Polynomial:
    """With small whole coefficients, none of them zero."""
    return Polynomial(rng.nonzero(max(2, 6 - 2 * power)) for power in range(degree + 1))


def draw_nodes(rng: Rng, count: int, span: int, low: int, high: int) -> list[Num]:
    """Different whole numbers from `low` to `high`, ascending, whose first and last are `span` apart."""
    first = rng.integer(low, high - span)
    return [Num(first), *rng.nodes(count - 2, first + 1, first + span - 1), Num(first + span)]


def draw_place(rng: Rng, nodes: Sequence[Num]) -> Num:
    """Between the nodes: a whole number if one is free, else a half or a quarter. Zero would be too easy."""
    low, high = min(nodes), max(nodes)
    for step in (Fraction(1), Fraction(1, 2), Fraction(1, 4)):
        places = (low + k * step for k in range(1, int((high - low) / step) + 1))
        if free := [x for x in places if x and x not in nodes]:
            break
    return rng.choice(free)


def conditions_of(p: Polynomial, places: Iterable[tuple[Scalar, int]]) -> list[Condition]:
    return [Condition(as_num(x), order, p.diff(order)(x)) for x, order in places]


def meets(p: Polynomial, conditions: Sequence[tuple[Num, int, Num]]) -> bool:
    """Is the degree below the number of conditions, and does each hold?"""
    scale = total(abs(value) for _, _, value in conditions)
    return p.degree < len(conditions) and all(
        agrees(p.diff(order)(x), value, scale=scale) for x, order, value in conditions
    )


def passes_through(p: Polynomial, points: Iterable[tuple[Num, Num]]) -> bool:
    return meets(p, [(x, 0, y) for x, y in points])
