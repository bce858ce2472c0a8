"""Exact numbers as instructors write them, and the sharing of points among parts."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

# Bounded, because Fraction("1e999999999") would not return.
_NUMBER = re.compile(r"[+-]?((\d{1,60}\.?\d{0,60}|\.\d{1,60})([eE][+-]?\d{1,3})?|\d{1,400}/0*[1-9]\d{0,400})")


def exact(value: object) -> Fraction:
    """The value of a number, or of text such as `0.1`, `1/3` or `5%`. Raises ValueError."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, int | Decimal | str):
        return _read(str(value).strip())
    raise ValueError("it is not a number")


@lru_cache(maxsize=256)  # a class's questions have the same few points
def _read(text: str) -> Fraction:
    number = text.removesuffix("%").rstrip()
    if not _NUMBER.fullmatch(number):
        raise ValueError("it is not a number")
    return Fraction(number) / (1 if number == text else 100)


Exact = Annotated[Fraction, PlainValidator(exact), PlainSerializer(str, return_type=str)]


def apportion(total: Fraction, weights: Sequence[Fraction]) -> list[Fraction]:
    """Points in proportion to the weights that add up to the total, in steps that a lecturer would print.

    >>> [float(points) for points in apportion(Fraction(6), [Fraction(n) for n in (3, 1, 2, 1)])]
    [2.5, 1.0, 1.5, 1.0]
    """
    shares = [total * weight / sum(weights) for weight in weights]
    if all(share.denominator in (1, 2, 4, 5, 10) for share in shares):
        return shares
    for step in (Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 100)):
        rounded = [share // step * step for share in shares]
        by_remainder = sorted(range(len(shares)), key=lambda index: rounded[index] - shares[index])
        for index in by_remainder[: (total - sum(rounded)) // step]:
            rounded[index] += step
        is_close = all(abs(one - share) <= share / 5 for one, share in zip(rounded, shares, strict=True))
        if is_close and sum(rounded) == total:
            return rounded
    return shares
