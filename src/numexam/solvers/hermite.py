"""Interpolation of values and derivatives, by divided differences with repeated nodes."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from numexam.errors import InputError
from numexam.maths.number import Num, Scalar, as_num
from numexam.solvers.differences import DifferenceTable, divided_differences
from numexam.solvers.matrices import Vector


class Condition(NamedTuple):
    """The derivative of this order has this value at x."""

    x: Num
    order: int
    value: Num


ConditionsLike: TypeAlias = Iterable[tuple[Scalar, int, Scalar]]


def as_conditions(conditions: ConditionsLike) -> tuple[Condition, ...]:
    """Grouped by node, in the order in which the nodes first appear, and by rising order at each."""
    listed = [Condition(as_num(x), order, as_num(value)) for x, order, value in conditions]
    places = [condition[:2] for condition in listed]
    for position, (x, order) in enumerate(places):
        if (x, order) in places[:position]:
            raise InputError(
                f"{_named(order)} at {x} is given twice (numbers {places.index((x, order)) + 1} and "
                f"{position + 1}); give each once"
            )
    nodes = [condition.x for condition in listed]
    return tuple(sorted(listed, key=lambda condition: (nodes.index(condition.x), condition.order)))


def _named(order: int) -> str:
    return f"the derivative of order {order}" if order else "the value"


def gaps(conditions: ConditionsLike) -> tuple[tuple[Num, int], ...]:
    """Each node and order that is left out below a derivative that is given."""
    grouped = as_conditions(conditions)
    highest = {x: order for x, order, _ in grouped}
    given = {condition[:2] for condition in grouped}
    return tuple((x, k) for x, order in highest.items() for k in range(order) if (x, k) not in given)


def repeated_nodes(conditions: ConditionsLike) -> Vector:
    return tuple(condition.x for condition in as_conditions(conditions))


def hermite_table(conditions: ConditionsLike) -> DifferenceTable:
    """The table for conditions (x, order, value) that skip no derivative.

    >>> str(hermite_table([(0, 0, 1), (0, 1, 0), (1, 0, 2), (1, 1, -1)]).polynomial)
    '-3*x^3 + 4*x^2 + 1'
    """
    grouped = as_conditions(conditions)
    for x, order in gaps(grouped):
        raise InputError(
            f"{_named(order)} at {x} is missing, though a higher derivative is given there. "
            "Give it, or use hermite-gaps."
        )
    known = {(x, order): value for x, order, value in grouped}
    nodes = repeated_nodes(grouped)
    return divided_differences(nodes, [known[x, 0] for x in nodes], lambda x, order: known[x, order])
