from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import gcd

from numexam.errors import InputError
from numexam.generator.givens import Number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.printing import terminating
from numexam.maths.reading.digits import value_of_digits
from numexam.maths.tree import Digits
from numexam.solvers.positional import Expansion, expand, fours, nibbles


def _digits(expansion: Expansion) -> Digits:
    return Digits(str(expansion), expansion.base)


def _slip(right: Expansion, **changes: str) -> Digits | None:
    """The digits with some changed, if that changes their value."""
    wrong = _digits(replace(right, **changes))  # type: ignore[arg-type]
    return None if value_of_digits(wrong) == value_of_digits(_digits(right)) else wrong


def _read_in_fours(bits: str) -> str:
    """From the left, with a short last group read as it stands."""
    return "".join(f"{int(group, 2):x}" for group in fours(bits))


class BaseConversion(Kind):
    """A number with a fractional part in base 2 and base 16."""

    value: Number

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        denominator = rng.choice(level.pick([8], [32, 64], [5, 10, 20, 3, 6, 12, 7]))
        rest = Fraction(rng.choice([k for k in range(denominator) if gcd(k, denominator) == 1]), denominator)
        whole = rng.integer(*level.pick((17, 63), (33, 127), (17, 127)))
        sign = 1 if level is Level.EASY else rng.sign()
        return {"value": Num(sign * (whole + rest), decimal=True)}

    def check(self) -> None:
        if not self.value.is_rational:
            raise InputError(f"value: {self.value} is irrational, so its digits neither end nor repeat.")

    @property
    def minutes(self) -> int:
        return 3 + len(self.bits.whole + self.bits.places + 2 * self.bits.block) // 4

    @cached_property
    def bits(self) -> Expansion:
        return expand(self.value.fraction, 2)

    @cached_property
    def hex_digits(self) -> Expansion:
        return expand(self.value.fraction, 16)

    @property
    def groups(self) -> tuple[list[str], list[str], list[str]]:
        return nibbles(self.bits)

    @part(3)
    def binary(self) -> Digits:
        return _digits(self.bits)

    @binary.mistake("reversed-remainders")
    def _(self) -> Digits | None:
        return _slip(self.bits, whole=self.bits.whole[::-1].lstrip("0") or "0")

    @binary.mistake("reversed-places")
    def _(self) -> Digits | None:
        return None if self.bits.block else _slip(self.bits, places=self.bits.places[::-1].rstrip("0"))

    @binary.mistake("decimals-as-whole")
    def _(self) -> Digits | None:
        decimal = terminating(abs(self.value.fraction) % 1)
        if not decimal:
            return None
        decimals = int("".join(map(str, decimal.as_tuple().digits)))
        return _slip(self.bits, places=f"{decimals:b}", block="") if decimals < 10**9 else None

    @binary.mistake("block-dropped")
    def _(self) -> Digits | None:
        return _slip(self.bits, places=self.bits.places + self.bits.block, block="")

    @part(2)
    def hex(self, binary: Digits) -> Digits:
        if 2 * len(binary.text) < len(self.binary.text):
            raise InputError("so few bits leave nothing to group.")
        return _digits(expand(value_of_digits(binary), 16))

    @hex.mistake("unpadded-group")
    def _(self) -> Digits | None:
        return None if self.bits.block else _slip(self.hex_digits, places=_read_in_fours(self.bits.places))

    @hex.mistake("grouped-from-left")
    def _(self) -> Digits | None:
        return _slip(self.hex_digits, whole=_read_in_fours(self.bits.whole))

    def verify(self) -> bool:
        """The digits, summed with their place values, give the number back."""
        return value_of_digits(self.binary) == value_of_digits(self.hex) == self.value.fraction
