"""How far a number may be from its key."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from numexam.grader.rules import Rules

_ZERO, _ONE = Fraction(0), Fraction(1)


@lru_cache(maxsize=256)
def _power_of_ten(place: int) -> Fraction:
    return Fraction(10) ** place


def leading_place(value: Fraction) -> int:
    """The power of ten of the first digit of a number other than zero."""
    top, bottom = value.as_integer_ratio()
    top = abs(top)
    place = round(math.log10(top) - math.log10(bottom))
    reaches = top >= bottom * 10**place if place >= 0 else top * 10**-place >= bottom
    return place if reaches else place - 1


def last_place(value: Fraction) -> Fraction | None:
    """The unit of the last digit that is not zero, if the value has a decimal form of a sensible length."""
    if not value or pow(10, 40, value.denominator):
        return None
    digits = str(abs(value.numerator) * 10**40 // value.denominator % 10**80)
    return _power_of_ten(len(digits) - len(digits.rstrip("0")) - 40)


def allowance(value: Fraction, scale: Fraction, rules: Rules, widen: Fraction = _ONE) -> Fraction:
    """The absolute tolerance of one number. `scale`, its neighbours' size, stands in for a value of zero."""
    size, allowed = value or scale, rules.atol or _ZERO
    if size and rules.digits is not None:
        unit = _power_of_ten(leading_place(size) + 1 - rules.digits)
        if widen is not _ONE:
            unit = max(unit, min(unit * widen, abs(size) / 100))
        allowed = max(allowed, unit) if allowed else unit
    return max(allowed, rules.rtol * abs(size)) if rules.rtol else allowed


def neighbour_scale(values: Iterable[Fraction]) -> Fraction:
    """The size that a zero takes from these: the largest, unless that would swallow the smallest."""
    sizes = [abs(value) for value in values if value]
    return min(max(sizes), 10 * min(sizes)) if sizes else _ZERO


@dataclass(slots=True)
class Tolerance:
    """The tolerance of one entry."""

    rules: Rules
    widen: Fraction = _ONE
    forgives_rounding: bool = False  # also accept any proper rounding, however short

    @property
    def is_exact(self) -> bool:
        rules = self.rules
        return not (rules.digits is not None or rules.rtol or rules.atol or self.forgives_rounding)

    def allowance(self, key: Fraction, scale: Fraction = _ZERO) -> Fraction:
        return allowance(key, scale, self.rules, self.widen)

    def accepts(self, answer: Fraction, key: Fraction, scale: Fraction = _ZERO) -> bool:
        # In integers, as each operation on fractions would reduce its result.
        (a, b), (c, d) = answer.as_integer_ratio(), key.as_integer_ratio()
        top, bottom = self.allowance(key, scale).as_integer_ratio()
        if abs(a * d - c * b) * bottom <= top * b * d:
            return True
        return self.forgives_rounding and is_rounding_of(answer, key)

    def slack(self, typed: Fraction) -> Fraction:
        """How far the value may be that a typed coefficient stands for."""
        size = abs(typed)
        allowed = self.allowance(size)
        if (above := self.allowance(size + 10 * allowed)) > 5 * allowed:
            allowed = above  # 0.999 is within one unit of 1.000
        if self.forgives_rounding and (unit := last_place(size)) and unit < 1:
            allowed = max(allowed, unit if size >= 10 * unit else unit / 2)
        return allowed


def is_rounding_of(short: Fraction, value: Fraction) -> bool:
    """Whether rounding the value, or cutting it off after two digits or more, gives the short decimal."""
    unit = last_place(short)
    if unit is None:
        return False
    (a, b), (c, d), (top, bottom) = (
        short.as_integer_ratio(),
        value.as_integer_ratio(),
        unit.as_integer_ratio(),
    )
    typed, true, one = a * d * bottom, c * b * bottom, top * b * d  # over one denominator
    gap, has_two_digits = abs(true - typed), abs(typed) >= 10 * one
    if bottom == 1 and not has_two_digits:
        return False
    return 2 * gap <= one or (has_two_digits and gap < one and abs(typed) < abs(true))
