"""The order p and the constant C in e[n+1] = C e[n]^p."""

from collections.abc import Sequence
from typing import Literal

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num

Method = Literal["bisection", "secant", "newton"]

ORDERS: dict[Method, Num] = {"bisection": Num(1), "secant": (1 + Num(5).sqrt()) / 2, "newton": Num(2)}


def newton_constant(f: Formula, root: Scalar) -> Num:
    """Half of |f''/f'| at a simple root.

    >>> str(newton_constant(Formula("x^3 - 1"), 1))
    '1'
    """
    if not (slope := f.diff()(root)):
        raise InputError(
            f"f'({as_num(root)}) = 0, so the root is not simple, and Newton's method is not quadratic."
        )
    return abs(f.diff(order=2)(root) / slope) / 2


def observed_order(errors: Sequence[Scalar]) -> Num:
    """From the last three errors, whatever their signs.

    >>> str(observed_order([Num("0.1"), Num("-0.01"), Num("0.0001")]))
    '2'
    """
    first, second, third = (abs(as_num(error)) for error in errors[-3:])
    if not (first and second and third):
        raise InputError("errors: one of the last three is 0, so their ratios have no logarithm.")
    if first == second:
        raise InputError(f"errors: two in a row have the same size, {first}, so they show no order.")
    return ((third / second).call("ln") / (second / first).call("ln")).approximate()


def error_constant(method: Method, order: Num, newton_constant: Num) -> Num:
    return Num("1/2") if method == "bisection" else newton_constant ** (order - 1)
