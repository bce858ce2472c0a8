"""The error of polynomial interpolation, and the Chebyshev nodes that make its bound least."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import factorial

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, Scalar, as_num, product
from numexam.maths.tree import walk
from numexam.solvers.derivatives import derivatives_on
from numexam.solvers.extrema import Maximum, largest_absolute
from numexam.solvers.hermite import Condition
from numexam.solvers.matrices import Vector, VectorLike, as_vector
from numexam.solvers.tidying import tidied

_LONGEST_DERIVATIVE = 4000  # operations and operands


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


def _derivatives(f: Formula, left: Scalar, right: Scalar) -> Iterator[Formula]:
    """f and all its derivatives. Each is shortened before the next is taken, so that they stay short."""
    f, derivative = derivatives_on(f, left, right, 1)
    yield f
    while sum(1 for _ in walk(derivative.node)) <= _LONGEST_DERIVATIVE:
        yield derivative
        derivative = tidied(derivative.diff())
    raise InputError(f"the derivatives of {f} grow too long to write down. Take fewer nodes.")


def _bound(derivatives: Sequence[Formula], left: Scalar, right: Scalar, node_factor: Num) -> ErrorBound:
    order = len(derivatives) - 1
    try:
        maximum = largest_absolute(derivatives[-1], left, right)
    except InputError as error:
        raise InputError(f"the error formula needs the derivative of order {order}, but {error}") from error
    return ErrorBound(order, tuple(derivatives), maximum, node_factor)


def error_bound(f: Formula, nodes: VectorLike, at: Scalar) -> ErrorBound:
    """For |f - p| at one place, with the derivative's maximum between the nodes and that place.

    >>> str(error_bound(Formula("1/x"), [1, 1, 2, 2], Fraction(3, 2)).value)
    '1/16'
    """
    x = as_vector(nodes)
    left, right = min(*x, as_num(at)), max(*x, as_num(at))
    derivatives = list(islice(_derivatives(f, left, right), len(x) + 1))
    return _bound(derivatives, left, right, abs(node_product(x, at)))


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
    return next(chebyshev_bounds(f, left, right, count))


def chebyshev_bounds(f: Formula, left: Scalar, right: Scalar, first: int = 1) -> Iterator[ErrorBound]:
    """Those for `first` nodes, for one more, and so on."""
    derivatives = []
    for count, derivative in enumerate(_derivatives(f, left, right)):
        derivatives.append(derivative)
        if count >= first:
            yield _bound(derivatives, left, right, chebyshev_peak(left, right, count))
