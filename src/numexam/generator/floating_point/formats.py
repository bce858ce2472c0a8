"""What the kinds on IEEE 754 share."""

from fractions import Fraction

from numexam.generator.givens import Number
from numexam.generator.kind import Kind
from numexam.generator.rng import Rng
from numexam.maths.number import Num
from numexam.solvers.ieee import FORMATS, TWO, Format, FormatName, Rounding, binade, encode

_SHORT = 10**6


def draw_format(rng: Rng, *, with_double: bool) -> Format:
    names: list[FormatName] = ["single", "single", "double"] if with_double else ["single"]
    return FORMATS[rng.setting("format", names)]


def in_full(value: Num) -> Num:
    """A small number, marked so that the key prints its power of two and not only decimals."""
    return value.as_given() if abs(value) < 1 else value


def _odd_times_power(value: Fraction) -> tuple[int, int] | None:
    """The odd m and the k in m 2^k, for a number other than 0 that has them."""
    if not value or value.denominator.bit_count() != 1:
        return None
    zeros = (value.numerator & -value.numerator).bit_length() - 1
    return value.numerator >> zeros, zeros - value.denominator.bit_length() + 1


def in_powers(value: Fraction) -> list[tuple[int, int]]:
    """The number as one or two terms m 2^k, if it has too many digits to print and they have few."""
    if abs(value.numerator) < _SHORT and value.denominator <= 1024:
        return []
    if (whole := _odd_times_power(value)) is None:
        return []
    sign, top = (1 if value > 0 else -1), binade(value)
    if (
        abs(whole[0]) >= _SHORT
        and (rest := _odd_times_power(value - sign * TWO**top))
        and abs(rest[0]) < 1000
    ):
        return [(sign, top), rest]
    return [whole] if abs(whole[0]) < _SHORT or value.denominator > 1024 else []


class StoredNumber(Kind):
    """A number, and the format in which it is stored."""

    value: Number
    format: FormatName

    settings = ("format",)

    @property
    def layout(self) -> Format:
        return FORMATS[self.format]

    @property
    def rounding(self) -> Rounding:
        return encode(self.value.fraction, self.format)

    @property
    def terms(self) -> list[tuple[int, int]]:
        return in_powers(self.value.fraction) if self.value.is_rational and not self.value.decimal else []
