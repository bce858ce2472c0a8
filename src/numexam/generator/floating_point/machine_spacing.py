from fractions import Fraction

from numexam.errors import InputError
from numexam.generator.floating_point.formats import StoredNumber, draw_format, in_full
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.number import Num
from numexam.solvers.ieee import TWO, MachineWord, gap_powers


class MachineSpacing(StoredNumber):
    """Machine epsilon, the gaps around a machine number, and the first integer that is none."""

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        layout = draw_format(rng, with_double=level is not Level.EASY)
        if level is Level.HARD:  # where the gap changes, or where it has stopped shrinking
            subnormal = (2 * rng.integer(1, 15) + 1) * TWO ** (-layout.bias - rng.integer(5, 15))
            size = rng.choice([subnormal, *[TWO ** rng.nonzero(60)] * 2])
            return {"value": rng.sign() * size, "format": layout.name}
        if level is Level.EASY:
            value = Fraction(rng.integer(5, 500))
        else:
            large, small = Fraction(rng.integer(1100, 99999)), Fraction(rng.integer(3, 1023), 1024)
            value = rng.sign() * rng.choice([large, large / 4, small])
        require(abs(value.numerator).bit_count() > 1, "a power of two")
        return {"value": Num(value, decimal=value.denominator <= 4), "format": layout.name}

    def check(self) -> None:
        if (
            not self.word.is_finite
            or abs(self.word.value) == (2 - self.layout.epsilon) * TWO**self.layout.bias
        ):
            raise InputError(
                f"value: its size must be below the largest number of {self.format} precision, "
                "so that it has two finite neighbours."
            )

    @property
    def minutes(self) -> int:
        return 6

    @property
    def word(self) -> MachineWord:
        return self.rounding.word

    @property
    def powers(self) -> tuple[int, int]:
        """Of two, for the gaps below and above."""
        return gap_powers(self.word)

    @part(1)
    def epsilon(self) -> Num:
        return in_full(Num(self.layout.epsilon))

    @epsilon.mistake("unit-roundoff")
    def _(self) -> Num:
        return self.epsilon / 2

    @part(2)
    def gap_above(self, epsilon: Num) -> Num:
        return in_full(epsilon * TWO ** (self.powers[1] + self.layout.fraction_bits))

    @gap_above.mistake("unscaled-gap")
    def _(self, epsilon: Num) -> Num | None:
        return unless_right(epsilon, self.gap_above)

    @gap_above.mistake("proportional-gap")
    def _(self, epsilon: Num) -> Num | None:
        return epsilon * abs(self.word.value) if self.word.fraction else None

    @gap_above.mistake("wrong-side")
    def _(self, epsilon: Num) -> Num | None:
        below, above = self.powers
        return epsilon * TWO**self.word.power if below > above and self.word.power else None

    @part(1)
    def gap_below(self, gap_above: Num) -> Num:
        below, above = self.powers
        return in_full(gap_above * TWO ** (below - above))

    @gap_below.mistake("equal-gaps")
    def _(self, gap_above: Num) -> Num | None:
        return gap_above if self.powers[0] != self.powers[1] else None

    @part(1, exact=True)
    def first_inexact_integer(self) -> Num:
        return Num(2 ** (self.layout.fraction_bits + 1) + 1)

    @first_inexact_integer.mistake("last-exact-integer")
    def _(self) -> Num:
        return self.first_inexact_integer - 1

    @first_inexact_integer.mistake("hidden-bit-forgotten")
    def _(self) -> Num:
        return Num(2**self.layout.fraction_bits + 1)

    def verify(self) -> bool:
        """Against the processor's own numbers."""
        import numpy as np

        machine = np.float32 if self.format == "single" else np.float64

        def gap(x: Fraction | int, side: int) -> Fraction:
            with np.errstate(under="ignore"):
                return abs(Fraction(float(np.nextafter(machine(float(x)), machine(side * np.inf)))) - x)

        last = int(self.first_inexact_integer) - 1
        gaps = [gap(1, 1), gap(self.word.value, 1), gap(self.word.value, -1), gap(last, -1), gap(last, 1)]
        return gaps == [self.epsilon.fraction, self.gap_above.fraction, self.gap_below.fraction, 1, 2]
