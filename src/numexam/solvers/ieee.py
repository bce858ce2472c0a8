"""The binary formats of IEEE 754, in exact arithmetic."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import Literal

FormatName = Literal["single", "double"]
Category = Literal["zero", "subnormal", "normal", "infinite", "nan"]

TWO = Fraction(2)


@dataclass(frozen=True)
class Format:
    name: FormatName
    exponent_bits: int
    fraction_bits: int

    @property
    def bits(self) -> int:
        return 1 + self.exponent_bits + self.fraction_bits

    @property
    def bias(self) -> int:
        return (1 << (self.exponent_bits - 1)) - 1

    @property
    def all_ones(self) -> int:
        """The exponent field of infinity and NaN."""
        return 2 * self.bias + 1

    @property
    def epsilon(self) -> Fraction:
        return TWO**-self.fraction_bits


FORMATS: dict[FormatName, Format] = {"single": Format("single", 8, 23), "double": Format("double", 11, 52)}


@dataclass(frozen=True)
class MachineWord:
    """A word by its three fields."""

    format: Format
    sign: int
    exponent: int
    fraction: int

    @property
    def fields(self) -> tuple[str, str, str]:
        widths = self.format.exponent_bits, self.format.fraction_bits
        return str(self.sign), f"{self.exponent:0{widths[0]}b}", f"{self.fraction:0{widths[1]}b}"

    @property
    def bits(self) -> str:
        return "".join(self.fields)

    @property
    def hex(self) -> str:
        return f"{int(self.bits, 2):0{self.format.bits // 4}x}"

    @property
    def category(self) -> Category:
        if self.exponent == self.format.all_ones:
            return "nan" if self.fraction else "infinite"
        return "normal" if self.exponent else "subnormal" if self.fraction else "zero"

    @property
    def is_finite(self) -> bool:
        return self.exponent != self.format.all_ones

    @property
    def power(self) -> int:
        """Of two, by which the significand is multiplied."""
        return max(self.exponent, 1) - self.format.bias

    @property
    def significand(self) -> Fraction:
        return bool(self.exponent) + self.fraction * self.format.epsilon

    @property
    def value(self) -> Fraction:
        """Of a finite word. The same formula gives infinity the value from which on numbers overflow."""
        return (-1 if self.sign else 1) * self.significand * TWO**self.power


@dataclass(frozen=True)
class Rounding:
    """|value| = (kept + rest) units in the last place, at that power of two, with 0 <= rest < 1."""

    power: int
    kept: int
    rest: Fraction
    word: MachineWord

    @property
    def goes_up(self) -> bool:
        return round(self.kept + self.rest) > self.kept


def binade(value: Fraction) -> int:
    """The e with 2^e <= |value| < 2^(e+1)."""
    power = abs(value.numerator).bit_length() - value.denominator.bit_length()
    return power if TWO**power <= abs(value) else power - 1


def encode(value: Fraction | int | str, name: FormatName) -> Rounding:
    """Round to the nearest machine number, and on a tie to the even one.

    >>> encode("1/3", "single").word.hex
    '3eaaaaab'
    """
    value, layout = Fraction(value), FORMATS[name]
    least = 1 - layout.bias
    power = max(binade(value), least) if value else least
    units = abs(value) / TWO ** (power - layout.fraction_bits)
    # The hidden bit and any carry run on into the exponent field, as they should.
    magnitude = ((power - least) << layout.fraction_bits) + round(units)
    fields = divmod(min(magnitude, layout.all_ones << layout.fraction_bits), 1 << layout.fraction_bits)
    return Rounding(power, floor(units), units % 1, MachineWord(layout, int(value < 0), *fields))


def decode(digits: str) -> MachineWord:
    """A word of 8 or 16 hexadecimal digits.

    >>> decode("c1480000").value
    Fraction(-25, 2)
    """
    layout = FORMATS["single" if len(digits) == 8 else "double"]
    head, fraction = divmod(int(digits, 16), 1 << layout.fraction_bits)
    return MachineWord(layout, *divmod(head, 1 << layout.exponent_bits), fraction)


def gap_powers(word: MachineWord) -> tuple[int, int]:
    """The powers of two that are the distances to the machine numbers below and above a finite one.

    >>> gap_powers(decode("3f800000"))
    (-24, -23)
    """
    outward = word.power - word.format.fraction_bits
    inward = outward - (word.fraction == 0 and word.exponent > 1)
    return (outward, inward) if word.sign else (inward, outward)
