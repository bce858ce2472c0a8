"""What a platform can compare one typed box with: a number, a text or a choice."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from numexam.grader.tolerance import leading_place
from numexam.maths.tree import Digits

FLOAT_PRECISION = Fraction(1, 10**13)  # platforms compare in doubles, with a slack of their own
_LARGEST = 10**13
_FRACTION_FIELDS = (10, 23, 52)  # students write a significand out to the width of its format


@dataclass(frozen=True, slots=True)
class Number:
    value: Fraction
    tolerance: Fraction = Fraction(0)

    def accepts(self, other: "Key") -> bool:
        return isinstance(other, Number) and abs(other.value - self.value) <= self.tolerance

    def scaled(self, power: int) -> "Number":
        factor = Fraction(10) ** power
        return Number(self.value * factor, self.tolerance * factor)


@dataclass(frozen=True, slots=True)
class Typed:
    spellings: tuple[str, ...]  # the usual one first; case does not count

    def accepts(self, other: "Key") -> bool:
        return isinstance(other, Typed) and other.spellings[0] in self.spellings


@dataclass(frozen=True, slots=True)
class Choice:
    right: str
    options: tuple[str, ...]

    def accepts(self, other: "Key") -> bool:
        return other == self


Key: TypeAlias = Number | Typed | Choice


def power_to_fit(key: Number, wrong: Sequence[Number], finest: Fraction) -> int:
    """The power of ten that lifts a key's tolerance, and its distance from the wrong answers, to `finest`.

    It is a multiple of three, so that it tells little about the key's size.

    >>> power_to_fit(Number(Fraction("0.0123"), Fraction("1e-5")), [], finest=Fraction("1e-4"))
    3
    """
    steps = [abs(other.value - key.value) / 2 for other in wrong]
    steps += [key.tolerance or _last_place(key.value)] if key.value else []
    if not steps or (min(steps) >= finest and abs(key.value) < _LARGEST):
        return 0
    least = leading_place(finest) - leading_place(min(steps))
    return -(-max(least, -leading_place(key.value or min(steps))) // 3) * 3


def _last_place(value: Fraction) -> Fraction:
    """Of a number whose decimals end."""
    place = Fraction(1)
    while (value / place).denominator > 1:
        place /= 10
    return place


def digit_spellings(digits: Digits) -> Typed:
    text = digits.text.lower()
    if digits.machine_word:
        return Typed((text, f"0x{text}") if digits.base == 16 else (text,))
    whole, _, fraction = text.partition(".")
    fractions = [fraction]
    if "(" not in fraction:
        shortest = fraction.rstrip("0")
        widths = _FRACTION_FIELDS if digits.base == 2 else ()
        fractions += [shortest, *(shortest.ljust(width, "0") for width in (1, *widths))]
    spellings = (f"{whole}{mark}{each}".rstrip(mark) for mark in ".," for each in fractions)
    return Typed(tuple(dict.fromkeys(spellings)))


def line_spellings(rows: list[list[str]]) -> Typed:
    """A list or matrix typed in one line."""
    flat = [entry for row in rows for entry in row]
    spellings = []
    for comma in (", ", ",", " ", "; ", ";"):
        spellings += [comma.join(flat), f"[{comma.join(flat)}]"]
        if len(rows) > 1 and "," in comma:
            nested = comma.join(f"[{comma.join(row)}]" for row in rows)
            spellings += [f"[{nested}]", *(gap.join(map(comma.join, rows)) for gap in (", ", "; ", ";"))]
    return Typed(tuple(dict.fromkeys(spellings)))
