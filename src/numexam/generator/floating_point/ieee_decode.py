import math
import re
import struct
from dataclasses import replace
from fractions import Fraction
from typing import Annotated

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.floating_point.formats import draw_format, in_full
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.maths.tree import Word
from numexam.solvers.ieee import TWO, FormatName, MachineWord, decode

_SPECIAL = ("inf", "-inf", "nan")


def _hex_word(value: object) -> str:
    digits = re.sub(r"[\s_]", "", str(value).lower()).removeprefix("0x")
    if not isinstance(value, str | int) or not re.fullmatch("[0-9a-f]{8}|[0-9a-f]{16}", digits):
        raise InputError(
            f"it must be 8 hexadecimal digits (single precision) or 16 (double), written in quotes "
            f"as in \"3f800000\", not '{str(value)[:40]}'"
        )
    return digits


HexWord = Annotated[str, PlainValidator(_hex_word)]


def _number(value: Fraction) -> Num:
    return Num(value, decimal=True) if value.denominator <= 2**12 else in_full(Num(value))


def _meaning(word: MachineWord) -> Num | Word:
    if word.is_finite:
        return _number(word.value)
    return Word("nan" if word.fraction else "-inf" if word.sign else "inf")


def _processor_agrees(digits: str, meaning: Num | Word) -> bool:
    (number,) = struct.unpack(">f" if len(digits) == 8 else ">d", bytes.fromhex(digits))
    return meaning == (Num(Fraction(number)) if math.isfinite(number) else Word(str(number)))


class IeeeDecode(Kind):
    """The value of a single or double precision word."""

    hex: HexWord
    format: FormatName | None = None  # the length of the word tells it
    second_hex: HexWord | None = None

    settings = ("format",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        layout = draw_format(rng, with_double=level is not Level.EASY)
        places = rng.integer(*level.pick((3, 5), (7, 8), (4, 7)))
        fraction = (2 * rng.below(2 ** (places - 1)) + 1) << (layout.fraction_bits - places)
        if level is not Level.HARD:
            power = rng.integer(1, 6) if level is Level.EASY else rng.integer(-4, 10)
            return {"hex": MachineWord(layout, rng.below(2), layout.bias + power, fraction).hex}
        payload = rng.integer(1, 15) << (layout.fraction_bits - rng.choice([4, 7]))
        special = rng.choice([(0, 0), *[(layout.all_ones, 0), (layout.all_ones, payload)] * 2])
        return {
            "hex": MachineWord(layout, rng.below(2), 0, fraction).hex,
            "second_hex": MachineWord(layout, 1 if special == (0, 0) else rng.below(2), *special).hex,
        }

    def check(self) -> None:
        layout = self.word.format
        if self.format not in (None, layout.name):
            raise InputError(f"hex: {len(self.hex)} digits are {layout.name} precision, not {self.format}.")
        if self.second_hex and len(self.second_hex) != len(self.hex):
            raise InputError(f"second_hex: it must have {len(self.hex)} digits, as hex has.")

    @property
    def minutes(self) -> int:
        return 5 + 2 * (self.second_hex is not None)

    @property
    def word(self) -> MachineWord:
        return decode(self.hex)

    @property
    def second_word(self) -> MachineWord | None:
        return decode(self.second_hex) if self.second_hex else None

    def _with_exponent(self, exponent: Num) -> MachineWord:
        """A field that makes another class of number of the word leaves nothing to carry on with."""
        word = replace(self.word, exponent=int(exponent))
        if (
            not (exponent.is_integer and 0 <= exponent <= word.format.all_ones)
            or word.category != self.word.category
        ):
            raise InputError("this exponent field changes the class of the word.")
        return word

    @part(1, exact=True)
    def exponent(self) -> Num:
        return Num(self.word.exponent)

    @exponent.mistake("sign-in-exponent")
    def _(self) -> Num | None:
        return unless_right(Num(int(self.word.bits[: self.word.format.exponent_bits], 2)), self.exponent)

    @part(3, words=_SPECIAL)
    def value(self, exponent: Num) -> Num | Word:
        return _meaning(self._with_exponent(exponent))

    @value.mistake("no-leading-bit")
    def _(self, exponent: Num) -> Num | None:
        word = self._with_exponent(exponent)
        return _number(word.value * (1 - 1 / word.significand)) if word.category == "normal" else None

    @value.mistake("bias-off-by-one")
    def _(self, exponent: Num) -> Num | None:
        word = self._with_exponent(exponent)
        return _number(word.value / 2) if word.category == "normal" else None

    @value.mistake("subnormal-as-normal")
    def _(self) -> Num | None:
        word = self.word
        size = (1 + word.significand) * TWO**-word.format.bias
        return Num(-size if word.sign else size) if word.exponent == 0 else None

    @value.mistake("subnormal-power")
    def _(self) -> Num | None:
        return Num(self.word.value / 2) if self.word.category == "subnormal" else None

    @value.mistake("special-as-number")
    def _(self) -> Num | None:
        return None if self.word.is_finite else Num(self.word.value)

    @part(1, words=_SPECIAL)
    def second_value(self) -> Num | Word | None:
        return None if self.second_word is None else _meaning(self.second_word)

    @second_value.mistake("nan-as-infinity")
    def _(self) -> Word | None:
        word = self.second_word
        return Word("-inf" if word.sign else "inf") if word and word.category == "nan" else None

    def verify(self) -> bool:
        words = [(self.hex, self.value), (self.second_hex, self.second_value)]
        return all(
            _processor_agrees(digits, meaning) for digits, meaning in words if digits and meaning is not None
        )
