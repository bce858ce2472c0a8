"""A root of x^2 + 2bx - c = 0 in decimal arithmetic of a few digits."""

from collections.abc import Callable
from dataclasses import dataclass

from numexam.errors import InputError
from numexam.maths.number import Num, Scalar, as_num


@dataclass(frozen=True)
class Operation:
    """The exact result of one operation, and what the machine keeps of it."""

    exact: Num
    kept: Num


@dataclass(frozen=True)
class SmallRoot:
    square: Operation
    radicand: Operation
    square_root: Operation
    naive: Operation
    denominator: Operation
    stable: Operation


def small_root(
    b: Scalar,
    c: Scalar,
    precision: int,
    square_root: Num | None = None,
    rounded: Callable[[Num, int], Num] = Num.rounded,
) -> SmallRoot:
    """-b + sqrt(b^2 + c) and c/(b + sqrt(b^2 + c)), with every operation rounded and the data as they are.

    Both go on from `square_root` if that is given.

    >>> root = small_root(20, 1, 4)
    >>> str(root.naive.kept), str(root.stable.kept)
    ('0.02', '0.02499')
    """

    def operation(exact: Num) -> Operation:
        return Operation(exact, rounded(exact, precision))

    b, c = as_num(b), as_num(c)
    square = operation(b * b)
    radicand = operation(square.kept + c)
    if radicand.kept < 0:
        raise InputError(f"c: b^2 + c comes to {radicand.kept}, which has no real square root.")
    root = operation(radicand.kept.sqrt())
    kept = root.kept if square_root is None else square_root
    denominator = operation(b + kept)
    if not denominator.kept:
        raise InputError(
            f"b: the denominator b + sqrt(b^2 + c) comes to 0 with {precision} digits. Choose a positive b."
        )
    return SmallRoot(
        square, radicand, root, operation(kept - b), denominator, operation(c / denominator.kept)
    )


def true_root(b: Scalar, c: Scalar) -> Num:
    """-b + sqrt(b^2 + c), by the formula that does not cancel."""
    b, c = as_num(b), as_num(c)
    root = (b * b + c).sqrt().approximate()
    return c / (b + root) if b > 0 else root - b
