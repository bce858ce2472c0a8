"""The composite midpoint, trapezoid and Simpson rules, and the bounds on their errors."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias

from numexam.errors import InputError
from numexam.maths.number import Num, Scalar, as_num, total
from numexam.solvers.matrices import Vector, VectorLike, as_vector

RuleName: TypeAlias = Literal["midpoint", "trapezoid", "simpson"]


@dataclass(frozen=True)
class WeightedSum:
    """h/divisor times the sum of each weight and value."""

    h: Num
    divisor: int
    weights: tuple[int, ...]
    values: Vector
    sum: Num
    value: Num


@dataclass(frozen=True)
class Rule:
    """A composite rule on n subintervals of width h. Its error is at most (b - a) h^order M / constant."""

    name: RuleName
    order: int
    constant: int
    divisor: int
    panel: tuple[int, ...]  # the weights of the elementary rule

    @property
    def span(self) -> int:
        """The subintervals that the elementary rule covers."""
        return max(len(self.panel) - 1, 1)

    def require_fit(self, n: int) -> None:
        if n < 1:
            raise InputError(f"there must be at least one subinterval, not {n}.")
        if n % self.span:
            raise InputError(f"Simpson's rule needs an even number n of subintervals, not {n}.")

    def nodes(self, a: Scalar, b: Scalar, n: int) -> Vector:
        self.require_fit(n)
        if self.name == "midpoint":
            return grid(a, b, 2 * n)[1::2]
        return grid(a, b, n)

    def weights(self, count: int) -> tuple[int, ...]:
        """Of that many nodes. Where two panels meet, their weights add up."""
        if self.name == "midpoint":
            return (1,) * count
        self.require_fit(count - 1)
        first, *inner, last = self.panel
        return (first, *([*inner, last + first] * ((count - 1) // self.span))[:-1], last)

    def weigh(self, values: VectorLike, h: Scalar) -> WeightedSum:
        """The rule on the values at its nodes."""
        values = as_vector(values)
        return weighted_sum(values, self.weights(len(values)), h, self.divisor)

    def apply(self, f: Callable[[Num], Num], a: Scalar, b: Scalar, n: int) -> WeightedSum:
        """The rule on n subintervals of [a, b].

        >>> str(RULES["simpson"].apply(lambda x: 1 / x, 1, 2, 4).value)
        '1747/2520'
        """
        return self.weigh(map(f, self.nodes(a, b, n)), (as_num(b) - a) / n)

    def bound(self, length: Scalar, n: int, maximum: Scalar) -> Num:
        """`maximum` is that of the absolute derivative of the rule's order."""
        return length * (as_num(length) / n) ** self.order * maximum / self.constant

    def threshold(self, length: Scalar, maximum: Scalar, tolerance: Scalar) -> Num:
        """The real n at which the bound equals the tolerance."""
        if as_num(maximum) < 0:
            raise InputError("the maximum of an absolute value cannot be negative.")
        root = (as_num(length) ** (self.order + 1) * maximum / (self.constant * as_num(tolerance))).sqrt()
        return root.sqrt() if self.order == 4 else root

    def least_n(self, length: Scalar, maximum: Scalar, tolerance: Scalar) -> int:
        """The fewest subintervals whose bound is at most the tolerance.

        >>> RULES["trapezoid"].least_n(1, 2, Num("0.0001"))
        41
        """
        return self.span * max(math.ceil(self.threshold(length, maximum, tolerance) / self.span), 1)


RULES: dict[RuleName, Rule] = {
    "midpoint": Rule("midpoint", order=2, constant=24, divisor=1, panel=(1,)),
    "trapezoid": Rule("trapezoid", order=2, constant=12, divisor=2, panel=(1, 1)),
    "simpson": Rule("simpson", order=4, constant=180, divisor=3, panel=(1, 4, 1)),
}


def grid(a: Scalar, b: Scalar, n: int) -> Vector:
    """The ends of n equal subintervals."""
    a, b = as_num(a), as_num(b)
    h = (b - a) / n
    return (a, *(a + i * h for i in range(1, n)), b)


def weighted_sum(values: Vector, weights: Iterable[int], h: Scalar, divisor: int) -> WeightedSum:
    h, weights = as_num(h), tuple(weights)
    added = total(y if weight == 1 else weight * y for weight, y in zip(weights, values, strict=True))
    return WeightedSum(h, divisor, weights, values, added, h * added / divisor)


def trapezoids(xs: VectorLike, ys: VectorLike) -> Vector:
    """The signed area under each chord of a table, whose points need not be equidistant."""
    chords = pairwise(zip(as_vector(xs), as_vector(ys), strict=True))
    return tuple((right - left) * (y + following) / 2 for (left, y), (right, following) in chords)
