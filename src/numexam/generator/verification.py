"""Independent routes for a kind's `verify`."""

from collections.abc import Callable
from fractions import Fraction

from numexam.maths.arithmetic import floating
from numexam.maths.number import Num, Scalar, as_num, largest


def agrees(left: Scalar, right: Scalar, digits: int = 12, scale: Scalar = 0) -> bool:
    """Are two routes' results the same to that many digits of the larger one, or of `scale`?"""
    first, second = as_num(left), as_num(right)
    gap: Num = abs(first - second)
    return bool(gap * 10**digits <= largest([abs(first), abs(second), abs(as_num(scale))]))


def numerical_slope(f: Callable[[Num], Num], x: Num) -> Num:
    """f'(x) to some 30 digits by a central difference, which owes nothing to the rules of differentiation."""
    at = Num.approximately(floating(x.value))
    step = (abs(at) or Num(1)) * Fraction(1, 10**18)
    return (f(at + step) - f(at - step)) / (2 * step)
