"""Difference formulas for the first and second derivative, as data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Literal, TypeAlias

from numexam.maths.number import Num, Scalar, as_num, total

StencilName: TypeAlias = Literal["forward", "backward", "central", "second", "forward3", "backward3"]


@dataclass(frozen=True)
class Stencil:
    """The sum of weight times f(x + offset h), divided by divisor times h^derivative."""

    weights: Mapping[int, int]  # by offset, in the order in which the formula is written
    divisor: int = 1
    derivative: int = 1

    def apply(self, values: Mapping[int, Scalar], h: Scalar) -> Num:
        """`values` holds f(x + offset h) by offset.

        >>> str(STENCILS["central"].apply({-1: 1, 1: 9}, 1))
        '4'
        """
        return self.numerator(values) / (self.divisor * as_num(h) ** self.derivative)

    def numerator(self, values: Mapping[int, Scalar]) -> Num:
        return total(weight * as_num(values[offset]) for offset, weight in self.weights.items())

    def moment(self, k: int) -> Fraction:
        """The factor of h^(k - derivative) f^(k)(x) when each value is replaced by its Taylor series."""
        weighted = sum(weight * offset**k for offset, weight in self.weights.items())
        return Fraction(weighted, self.divisor * math.factorial(k))

    @property
    def order(self) -> int:
        """The power of h in the leading term of the error."""
        return next(p for p in count(1) if self.moment(self.derivative + p))

    @property
    def error_constant(self) -> Fraction:
        return self.moment(self.derivative + self.order)


STENCILS: dict[StencilName, Stencil] = {
    "forward": Stencil({1: 1, 0: -1}),
    "backward": Stencil({0: 1, -1: -1}),
    "central": Stencil({1: 1, -1: -1}, divisor=2),
    "second": Stencil({1: 1, 0: -2, -1: 1}, derivative=2),
    "forward3": Stencil({0: -3, 1: 4, 2: -1}, divisor=2),
    "backward3": Stencil({0: 3, -1: -4, -2: 1}, divisor=2),
}
