"""The work of the matrix algorithms."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num

Algorithm = Literal["elimination", "substitution", "product"]


@dataclass(frozen=True)
class Cost:
    """The operations for size n, whose leading term is `factor` times n to the `power`.

    >>> COSTS["elimination"].count(100) == 328350, COSTS["product"].seconds(2048, Num("0.75"), 4096) == 6
    (True, True)
    """

    formula: Formula
    factor: Fraction
    power: int

    def count(self, n: int) -> Num:
        return self.formula(n)

    def seconds(self, n: int, measured: Scalar, new_n: int) -> Num:
        """The time for another size, by the leading term."""
        return measured * (Num(new_n, decimal=True) / n) ** self.power

    def size(self, n: int, measured: Scalar, budget: Scalar) -> Num:
        """The size that takes the budget's time, by the leading term."""
        return n * (as_num(budget) / measured).call("cbrt" if self.power == 3 else "sqrt").approximate()


COSTS: dict[Algorithm, Cost] = {
    "elimination": Cost(Formula("(n - 1)*n*(2*n - 1)/6"), Fraction(1, 3), 3),
    "substitution": Cost(Formula("n*(n + 1)/2"), Fraction(1, 2), 2),
    "product": Cost(Formula("2*n^3 - n^2"), Fraction(2), 3),
}
