"""The one number type of the solvers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from numexam.maths import arithmetic
from numexam.maths.arithmetic import OPERATIONS, Raw, as_fraction, floating, mp, recognised, settled

GIVEN = "given"


class Num:
    """A number that is exact for as long as it can be, and remembers how it was computed.

    It is a fraction, or a closed form such as `3*sqrt(3)/pi` held as 60 digits beside its history, or
    just 60 digits once a fraction has grown too long. The history is what lets the grader repeat a
    calculation with a student's own values or with rounding, so that solvers need no marking code.

    >>> (Num(1) / 3 + Num("1/6")).fraction
    Fraction(1, 2)
    >>> Num(2).sqrt() ** 2 == 2
    True
    """

    __slots__ = ("closed_form", "decimal", "exact", "operands", "operation", "value")

    value: Raw
    exact: bool  # a fraction or a closed form, not an approximation
    decimal: bool  # the data were decimals, so it is printed as one
    operation: str | None
    operands: tuple[Num, ...]
    closed_form: object  # filled in by maths.symbolic

    def __init__(self, value: int | Fraction | float | str = 0, *, decimal: bool = False) -> None:
        """A string is a fraction or a decimal; a float stands for its shortest decimal, so 0.1 is 1/10."""
        if type(value) is int:
            self.value = _whole(value)
        elif type(value) is Fraction:
            self.value = settled(value)
        else:
            text = str(value) if isinstance(value, float | str) else ""
            decimal = decimal or "." in text or "e" in text
            self.value = settled(Fraction(text or value))
        self.exact = type(self.value) is Fraction
        self.decimal = decimal
        self.operation = None
        self.operands = ()

    @staticmethod
    def approximately(value: Raw) -> Num:
        """A number that is known only numerically: a float, a complex, or one of mpmath's."""
        return _bare(settled(mp.convert(value)), exact=False, decimal=True)

    @staticmethod
    def apply(operation: str, *operands: Num) -> Num:
        """The result of one of `arithmetic.OPERATIONS`. Raises ArithmeticError where there is none."""
        result = object.__new__(Num)
        first, last = operands[0], operands[-1]
        function = OPERATIONS[operation]
        value = settled(function(first.value) if len(operands) == 1 else function(first.value, last.value))
        exact = first.exact and last.exact
        if type(value) is not Fraction and exact:
            outgrown = operation in "+-*/" and type(first.value) is type(last.value) is Fraction
            exact = not outgrown and operation != "approximate"
            value = recognised(value) if exact else value
        result.value = value
        result.exact = exact or type(value) is Fraction
        result.decimal = first.decimal or last.decimal
        result.operation = operation
        result.operands = operands
        return result

    @property
    def is_rational(self) -> bool:
        return type(self.value) is Fraction

    @property
    def is_integer(self) -> bool:
        return self.is_rational and self.value.denominator == 1

    @property
    def is_real(self) -> bool:
        return not arithmetic.is_complex(self.value)

    @property
    def fraction(self) -> Fraction:
        """The value of a real number; 60 digits of it if it is not rational."""
        return self.value if type(self.value) is Fraction else as_fraction(self._real_value())

    @property
    def real(self) -> Num:
        return Num.apply("re", self)

    @property
    def imag(self) -> Num:
        return Num.apply("im", self)

    def sqrt(self) -> Num:
        return Num.apply("sqrt", self)

    def call(self, function: str) -> Num:
        """An elementary function of the number, as in `x.call("cos")`."""
        return Num.apply(function, self)

    def rounded(self, digits: int) -> Num:
        """Rounded half to even, to that many significant digits."""
        return Num.apply("round", self, Num(digits, decimal=True))

    def approximate(self) -> Num:
        """The same number without its closed form, for where nobody would write one. Fractions stay."""
        return self if self.is_rational else Num.apply("approximate", self)

    def as_given(self) -> Num:
        """The same number as a datum: it has no history, and is always printed in full."""
        given = _bare(
            self.value, exact=self.exact, decimal=self.decimal and not self.is_integer, operation=GIVEN
        )
        if not self.is_rational:
            from numexam.maths.symbolic import closed_form

            given.closed_form = closed_form(self)
        return given

    def _real_value(self) -> Raw:
        if not self.is_real:
            raise ArithmeticError("a value is not a real number")
        return self.value

    def _combine(self, operation: str, other: object, *, swapped: bool = False) -> Num:
        if not isinstance(other, Num):
            if not isinstance(other, int | Fraction):
                return NotImplemented  # type: ignore[no-any-return]
            other = Num(other)
        return Num.apply(operation, other, self) if swapped else Num.apply(operation, self, other)

    def __add__(self, other: Scalar) -> Num:
        return self._combine("+", other)

    def __radd__(self, other: Scalar) -> Num:
        return self._combine("+", other, swapped=True)

    def __sub__(self, other: Scalar) -> Num:
        return self._combine("-", other)

    def __rsub__(self, other: Scalar) -> Num:
        return self._combine("-", other, swapped=True)

    def __mul__(self, other: Scalar) -> Num:
        return self._combine("*", other)

    def __rmul__(self, other: Scalar) -> Num:
        return self._combine("*", other, swapped=True)

    def __truediv__(self, other: Scalar) -> Num:
        return self._combine("/", other)

    def __rtruediv__(self, other: Scalar) -> Num:
        return self._combine("/", other, swapped=True)

    def __pow__(self, other: Scalar) -> Num:
        return self._combine("^", other)

    def __rpow__(self, other: Scalar) -> Num:
        return self._combine("^", other, swapped=True)

    def __neg__(self) -> Num:
        return Num.apply("negate", self)

    def __abs__(self) -> Num:
        return Num.apply("abs", self)

    def _excess(self, other: Scalar) -> Raw:
        """Something with the sign of the difference."""
        bound = other.value if isinstance(other, Num) else other
        if type(self.value) is Fraction and (type(bound) is Fraction or type(bound) is int):
            (a, b), (c, d) = self.value.as_integer_ratio(), bound.as_integer_ratio()
            return a * d - c * b
        return arithmetic.subtract(self._real_value(), as_num(other)._real_value())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Num, int, Fraction)):
            return NotImplemented
        if type(self.value) is Fraction:
            if not isinstance(other, Num):
                return self.value == other
            if type(other.value) is Fraction:
                return self.value == other.value
        return not arithmetic.subtract(self.value, other.value if isinstance(other, Num) else Fraction(other))

    def __lt__(self, other: Scalar) -> bool:
        return bool(self._excess(other) < 0)

    def __le__(self, other: Scalar) -> bool:
        return bool(self._excess(other) <= 0)

    def __gt__(self, other: Scalar) -> bool:
        return bool(self._excess(other) > 0)

    def __ge__(self, other: Scalar) -> bool:
        return bool(self._excess(other) >= 0)

    def __hash__(self) -> int:
        return hash(complex(self))  # numbers that are equal up to noise round to the same floats

    def __bool__(self) -> bool:
        return bool(self.value)

    def __complex__(self) -> complex:
        try:
            return complex(self.value)
        except OverflowError:
            return complex(floating(self.value))

    def __float__(self) -> float:
        self._real_value()
        return complex(self).real

    def __int__(self) -> int:
        return int(self.fraction)

    def __floor__(self) -> int:
        return math.floor(self.fraction)

    def __ceil__(self) -> int:
        return math.ceil(self.fraction)

    def __str__(self) -> str:
        from numexam.maths.numerals import display_tree
        from numexam.maths.printing import plain

        return plain(display_tree(self, 10))

    def __repr__(self) -> str:
        return f"Num({str(self)!r})"


Scalar: TypeAlias = Num | int | Fraction


@lru_cache(maxsize=1024)
def _whole(number: int) -> Raw:
    return settled(Fraction(number))


def _bare(value: Raw, *, exact: bool, decimal: bool = False, operation: str | None = None) -> Num:
    number = Num(decimal=decimal)
    number.value, number.exact, number.operation = value, exact or type(value) is Fraction, operation
    return number


def as_num(value: Scalar | float | str) -> Num:
    return value if isinstance(value, Num) else Num(value)


def total(terms: Iterable[Scalar]) -> Num:
    """The sum, without the idle first step `0 +` of the built-in."""
    result: Num | None = None
    for term in terms:
        result = as_num(term) if result is None else result + term
    return Num(0) if result is None else result


def product(factors: Iterable[Scalar]) -> Num:
    result: Num | None = None
    for factor in factors:
        result = as_num(factor) if result is None else result * factor
    return Num(1) if result is None else result


def largest(numbers: Iterable[Num]) -> Num:
    """The maximum. Unlike the built-in's, it is chosen anew when a student's values are put in."""
    result, *others = numbers
    for number in others:
        result = Num.apply("max", result, number)
    return result


PI = _bare(+mp.pi, exact=True, operation="pi")
E = Num(1).call("exp")
IMAGINARY_UNIT = _bare(mp.mpc(0, 1), exact=True, operation="i")
CONSTANTS = {"pi": PI, "e": E, "i": IMAGINARY_UNIT}
