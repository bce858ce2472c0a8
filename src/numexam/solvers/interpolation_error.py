"""The error of polynomial interpolation, and the Chebyshev nodes that make its bound least."""

from dataclasses import dataclass
from fractions import Fraction
from math import factorial

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, Scalar, as_num, product
from numexam.solvers.derivatives import derivatives_on
from numexam.solvers.extrema import Maximum, largest_absolute
from numexam.solvers.hermite import Condition
from numexam.solvers.matrices import Vector, VectorLike, as_vector


def conditions_from(f: Formula, nodes: VectorLike) -> tuple[Condition, ...]:
    """What an interpolant of f must meet: each repeat of a node asks for one more derivative there."""
    x = as_vector(nodes)
    orders = [x[:i].count(node) for i, node in enumerate(x)]
    derivatives = derivatives_on(f, min(x), max(x), max(orders))
    return tuple(
        Condition(node, order, derivatives[order](node)) for node, order in zip(x, orders, strict=True)
    )


def node_product(nodes: VectorLike, at: Scalar) -> Num:
    """The node polynomial at one place."""
    return product(at - node for node in as_vector(nodes))


@dataclass(frozen=True)
class ErrorBound:
    order: int  # the number of nodes, with repeats
    derivatives: tuple[Formula, ...]  # from f itself up to that order
    maximum: Maximum  # of the last
    node_factor: Num  # the size of the node polynomial

    @property
    def derivative(self) -> Formula:
        return self.derivatives[-1]

    @property
    def value(self) -> Num:
        return self.maximum.value * self.node_factor / factorial(self.order)


def _bound(f: Formula, order: int, left: Scalar, right: Scalar, node_factor: Num) -> ErrorBound:
    derivatives = derivatives_on(f, left, right, order)
    try:
        return ErrorBound(order, derivatives, largest_absolute(derivatives[-1], left, right), node_factor)
    except InputError as error:
        raise InputError(f"the error formula needs the derivative of order {order}, but {error}") from error


def error_bound(f: Formula, nodes: VectorLike, at: Scalar) -> ErrorBound:
    """For |f - p| at one place, with the derivative's maximum between the nodes and that place.

    >>> str(error_bound(Formula("1/x"), [1, 1, 2, 2], Fraction(3, 2)).value)
    '1/16'
    """
    x = as_vector(nodes)
    places = (*x, as_num(at))
    return _bound(f, len(x), min(places), max(places), abs(node_product(x, at)))


def chebyshev_angles(count: int) -> Vector:
    return tuple(PI * Fraction(2 * k + 1, 2 * count) for k in range(count))


def chebyshev_nodes(left: Scalar, right: Scalar, count: int) -> Vector:
    """The zeros of the Chebyshev polynomial of that degree, carried over to the interval, ascending.

    >>> [str(node) for node in chebyshev_nodes(-2, 2, 3)]
    ['-sqrt(3)', '0', 'sqrt(3)']
    """
    middle, radius = (as_num(left) + right) / 2, (as_num(right) - left) / 2
    return tuple(middle - radius * angle.call("cos") for angle in chebyshev_angles(count))


def chebyshev_peak(left: Scalar, right: Scalar, count: int) -> Num:
    """The maximum of the absolute value of their node polynomial on the interval."""
    return 2 * ((as_num(right) - left) / 4) ** count


def chebyshev_bound(f: Formula, left: Scalar, right: Scalar, count: int) -> ErrorBound:
    """For |f - p| on the whole interval."""
    return _bound(f, count, left, right, chebyshev_peak(left, right, count))
