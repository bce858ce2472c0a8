"""Bisection."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num

_TWO = Num(2, decimal=True)  # midpoints are easier to compare as decimals


@dataclass(frozen=True)
class Halving:
    left: Num
    right: Num
    midpoint: Num
    value: Num
    kept: tuple[Num, Num]  # both are the midpoint if that is a root


def midpoint(left: Num, right: Num) -> Num:
    return (left + right) / _TWO


def bisect(f: Callable[[Num], Num], a: Scalar, b: Scalar, steps: int) -> tuple[Halving, ...]:
    """Halve [a, b], and keep the half on which f changes sign.

    >>> [str(step.midpoint) for step in bisect(lambda x: x * x - 2, 1, 2, 3)]
    ['1.5', '1.25', '1.375']
    """
    evaluate = f.numeric if isinstance(f, Formula) else f
    left, right = as_num(a), as_num(b)
    at_left, at_right = evaluate(left), evaluate(right)
    if at_left * at_right >= 0:
        raise InputError(
            f"f must have opposite signs at the ends of the interval, "
            f"but f({left}) = {at_left} and f({right}) = {at_right}."
        )
    history = []
    for _ in range(steps):
        middle = midpoint(left, right)
        value = evaluate(middle)
        kept = (middle if value * at_left >= 0 else left, middle if value * at_right >= 0 else right)
        history.append(Halving(left, right, middle, value, kept))
        left, right = kept
    return tuple(history)


def halvings_needed(width: Scalar, tolerance: Scalar) -> int:
    """The least n, from 0 on, with width/2^n <= tolerance.

    >>> halvings_needed(1, Num("0.001")), halvings_needed(1, Num("1/16"))
    (10, 4)
    """
    return (ceil(as_num(width) / tolerance) - 1).bit_length()
