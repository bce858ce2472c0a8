import struct
from fractions import Fraction

from numexam.errors import InputError
from numexam.generator.floating_point.formats import StoredNumber, draw_format
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.reading.digits import value_of_digits
from numexam.maths.tree import Digits
from numexam.solvers.ieee import TWO, MachineWord, binade
from numexam.solvers.positional import Expansion, expand

_LONGEST_BLOCK_SHOWN = 12


def _in_bits(value: Fraction) -> Digits:
    return Digits(str(expand(value, 2)), 2)


class IeeeEncode(StoredNumber):
    """Rounding a number to single or double precision, and writing its word."""

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        case = rng.setting("case", level.pick(["exact"], ["repeating"], ["tie", "subnormal"]))
        # Unless the exam asks for it, nobody has to write out all 52 places of a double.
        layout = draw_format(rng, with_double=case == "subnormal")
        odd = 2 * rng.integer(2, 60) + 1
        if case == "exact":
            size = Num(Fraction(2 * rng.integer(10, 250) + 1, rng.choice([4, 8])), decimal=True)
        elif case == "repeating":
            fortieths = rng.choice([k for k in range(40) if k % 5])
            size = Num(rng.integer(2, 127) + Fraction(fortieths, 40), decimal=True)
        elif case == "tie":
            size = Num(TWO ** rng.integer(-3, 6) * (1 + odd * layout.epsilon / 2))
        else:
            size = Num(odd * TWO ** (1 - layout.bias - odd.bit_length() - rng.integer(0, 9)))
        return {"value": rng.sign() * size, "format": layout.name}

    @property
    def minutes(self) -> int:
        return 9 if self.rounding.rest or not self.exponent else 6

    @property
    def binary(self) -> Expansion | None:
        """The size of the number in base 2, if that is short enough to write down."""
        size = abs(self.value.fraction)
        if not self.value.is_rational or max(size.numerator, size.denominator) > 2**26:
            return None
        odd = size.denominator // (size.denominator & -size.denominator)
        repeats_soon = any(2**length % odd <= 1 for length in range(1, _LONGEST_BLOCK_SHOWN + 1))
        return expand(size, 2) if repeats_soon else None

    @property
    def leading_power(self) -> int:
        return binade(self.value.fraction)

    def _word(self, sign: int, exponent: Num, fraction: Fraction) -> Digits:
        """`fraction` is what the fraction field stands for; bits beyond its end are dropped."""
        if not (exponent.is_integer and 0 <= exponent <= self.layout.all_ones):
            raise InputError("the exponent does not fit into its field.")
        word = MachineWord(self.layout, sign, int(exponent), int(fraction / self.layout.epsilon))
        return Digits(word.hex, 16, machine_word=True)

    @part(2)
    def significand(self) -> Digits | None:
        word = self.rounding.word
        return _in_bits(word.significand) if word.is_finite else None

    @significand.mistake("chopped")
    def _(self) -> Digits | None:
        rounding = self.rounding
        return _in_bits(rounding.kept * self.layout.epsilon) if rounding.goes_up else None

    @significand.mistake("unrounded")
    def _(self) -> Digits | None:
        rounding = self.rounding
        is_short = self.binary is not None or len(self.terms) == 2
        return (
            _in_bits((rounding.kept + rounding.rest) * self.layout.epsilon)
            if rounding.rest and is_short
            else None
        )

    @significand.mistake("tie-rounded-up")
    def _(self) -> Digits | None:
        rounding = self.rounding
        applies = 2 * rounding.rest == 1 and not rounding.goes_up
        return _in_bits((rounding.kept + 1) * self.layout.epsilon) if applies else None

    @significand.mistake("normalised-subnormal")
    def _(self) -> Digits | None:
        word = self.rounding.word
        return (
            _in_bits(word.significand / TWO ** binade(word.significand))
            if word.category == "subnormal"
            else None
        )

    @part(1, exact=True)
    def exponent(self) -> Num:
        return Num(self.rounding.word.exponent)

    @exponent.mistake("no-bias")
    def _(self) -> Num | None:
        return Num(self.rounding.word.power) if self.rounding.word.is_finite else None

    @exponent.mistake("bias-off-by-one")
    def _(self) -> Num | None:
        return self.exponent + 1 if self.rounding.word.category == "normal" else None

    @part(2)
    def hex(self, significand: Digits | None, exponent: Num) -> Digits:
        fraction = abs(value_of_digits(significand)) % 1 if significand else Fraction(0)
        if not fraction and self.rounding.word.fraction:
            raise InputError("a significand without places leaves nothing to encode.")
        return self._word(self.rounding.word.sign, exponent, fraction)

    @hex.mistake("stored-leading-bit")
    def _(self, significand: Digits | None, exponent: Num) -> Digits | None:
        if significand is None or self.rounding.word.category != "normal":
            return None
        return self._word(self.rounding.word.sign, exponent, abs(value_of_digits(significand)) / 2 % 1)

    @hex.mistake("no-sign-bit")
    def _(self, significand: Digits | None, exponent: Num) -> Digits | None:
        fraction = abs(value_of_digits(significand)) % 1 if significand else Fraction(0)
        return unless_right(self._word(0, exponent, fraction), self.hex) if self.value < 0 else None

    def verify(self) -> bool:
        """As the processor reads them, no neighbour of the word is nearer, and a tie went to even."""
        size, overflow = abs(self.value.fraction), TWO ** (self.layout.bias + 1)
        sign, word = divmod(int(self.hex.text, 16), 1 << (self.layout.bits - 1))

        def error(word: int) -> Fraction:
            code = ">f" if self.format == "single" else ">d"
            (number,) = struct.unpack(code, word.to_bytes(self.layout.bits // 8))
            return abs(Fraction(min(overflow, number)) - size)

        infinity = self.layout.all_ones << self.layout.fraction_bits
        rivals = [error(other) for other in (word - 1, word + 1) if 0 <= other <= infinity]
        return sign == (self.value < 0) and all(
            error(word) < rival or (error(word) == rival and word % 2 == 0) for rival in rivals
        )
