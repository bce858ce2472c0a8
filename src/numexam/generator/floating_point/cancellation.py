import decimal
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from math import trunc
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import Number, whole_number
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.grader.parts import part
from numexam.maths.arithmetic import leading_place
from numexam.maths.number import Num
from numexam.solvers.cancellation import Operation, SmallRoot, small_root, true_root


def _last_place(value: Num, digits: int) -> Fraction:
    return Fraction(10) ** (leading_place(value.fraction) + 1 - digits) if value else Fraction(1)


def _chopped(value: Num, digits: int) -> Num:
    unit = _last_place(value, digits)
    return Num(trunc(value.fraction / unit) * unit, decimal=True)


def _to_decimal_places(value: Num, places: int) -> Num:
    return Num(round(value.fraction, places), decimal=True)


class Cancellation(Kind):
    """The small root of a quadratic in short decimal arithmetic, with and without cancellation."""

    b: Number
    c: Number
    precision: Annotated[int, whole_number(1, 40)]
    with_error: bool = False
    with_digits_lost: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        precision = level.pick(4, rng.integer(4, 5), 4)
        if level is Level.EASY:
            b, c = Num(rng.integer(11, 60)), Num(rng.integer(1, 9))
        elif level is Level.MEDIUM:
            b, c = rng.decimal(11, 60, 0.01), rng.decimal(1, 9, 0.1)
        else:  # b^2 + c is a tie
            b, c = rng.decimal(32, 90, 0.1), rng.sign() * (rng.integer(1, 8) + Num("0.5"))
        root, true = small_root(b, c, precision), true_root(b, c)
        require(root.stable.kept != true.rounded(precision), "the true root passes for the stable one")
        naive_error, stable_error = (abs(result.kept - true) for result in (root.naive, root.stable))
        require(root.naive.kept and naive_error > 20 * stable_error, "the cancellation does little harm")
        return {
            "b": b,
            "c": c,
            "precision": precision,
            "with_error": level is not Level.EASY or None,
            "with_digits_lost": level is Level.HARD or None,
        }

    def check(self) -> None:
        if self.b * self.b + self.c < 0:
            raise InputError(
                f"c: b^2 + c = {self.b * self.b + self.c} is negative, so the roots are not real."
            )
        if (self.with_error or self.with_digits_lost) and not (self.b > 0 and self.c):
            raise InputError("with_error and with_digits_lost need b > 0 and a c other than 0.")

    @property
    def minutes(self) -> int:
        return 6 + 2 * self.with_error + 2 * self.with_digits_lost

    @cached_property
    def working(self) -> SmallRoot:
        return small_root(self.b, self.c, self.precision)

    @cached_property
    def true_root(self) -> Num:
        return true_root(self.b, self.c)

    def is_tie(self, operation: Operation) -> bool:
        return 2 * abs(operation.exact - operation.kept) == _last_place(operation.exact, self.precision)

    def _misrounded(self, rounded: Callable[[Num, int], Num]) -> SmallRoot:
        return small_root(self.b, self.c, self.precision, rounded=rounded)

    @part(2, exact=True)
    def square_root(self) -> Num:
        return self.working.square_root.kept

    @square_root.mistake("chopped")
    def _(self) -> Num | None:
        return unless_right(self._misrounded(_chopped).square_root.kept, self.square_root)

    @square_root.mistake("decimal-places")
    def _(self) -> Num | None:
        wrong = self._misrounded(_to_decimal_places)
        is_true_root = wrong.naive.kept == self.true_root.rounded(self.precision)
        return None if is_true_root else unless_right(wrong.square_root.kept, self.square_root)

    @part(1, exact=True)
    def naive(self, square_root: Num) -> Num:
        return small_root(self.b, self.c, self.precision, square_root).naive.kept

    @naive.mistake("rounded-at-the-end", skips=True)
    def _(self) -> Num | None:
        return unless_right(self.true_root.rounded(self.precision), self.naive)

    @part(2, exact=True)
    def stable(self, square_root: Num) -> Num:
        return small_root(self.b, self.c, self.precision, square_root).stable.kept

    @stable.mistake("true-root", skips=True)
    def _(self) -> Num | None:
        return unless_right(self.true_root.rounded(self.precision), self.stable)

    @part(1)
    def naive_error(self, naive: Num) -> Num | None:
        return abs((naive.as_given() - self.true_root) / self.true_root) if self.with_error else None

    @naive_error.mistake("absolute-error")
    def _(self, naive: Num) -> Num:
        return abs(naive.as_given() - self.true_root)

    @part(1)
    def digits_lost(self) -> Num | None:
        if not self.with_digits_lost:
            return None
        return (abs(self.b / self.true_root).call("ln") / Num(10).call("ln")).approximate()

    @digits_lost.mistake("natural-logarithm")
    def _(self) -> Num:
        return abs(self.b / self.true_root).call("ln").approximate()

    def verify(self) -> bool:
        """Against the decimal arithmetic of the standard library, which can hold the data to 200 digits."""
        wide, short = decimal.Context(200), decimal.Context(self.precision, decimal.ROUND_HALF_EVEN)
        b, c = (wide.divide(*value.fraction.as_integer_ratio()) for value in (self.b, self.c))
        root = short.sqrt(short.add(short.multiply(b, b), c))
        results = root, short.subtract(root, b), short.divide(c, short.add(b, root))
        return [Num(Fraction(result)) for result in results] == [self.square_root, self.naive, self.stable]
