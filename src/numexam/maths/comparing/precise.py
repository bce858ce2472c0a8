"""Evaluation at any precision, with the precision raised until the result is sure."""

import threading
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath

from numexam.maths.comparing.rational import bits, rational
from numexam.maths.comparing.work import NoValue, TooHard, Work
from numexam.maths.tree import Call, Constant, Negative, Node, Numeral, Power, Product, Quotient, Sum, Symbol

Raw: TypeAlias = Any  # mpmath's untyped real or complex number

_FIRST_BITS = 256
_MOST_BITS = 8192
_MOST_GAMMA_BITS = 512  # mpmath's tables for the gamma function take seconds beyond
_SURE_DIGITS = 50
_LARGEST_SIZE = 20_000  # in bits, of a value that is turned into a fraction
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin"}
_GROWING = frozenset({"exp", "sinh", "cosh", "tanh", "coth", "sech", "csch", "factorial"})
_local = threading.local()  # mpmath keeps its precision in a context


class _Run:
    """One evaluation. A result that is rounding noise around zero becomes zero.

    `extent` is the most bits by which any value stood off 1. A term that small may be lost in a sum, so a
    zero is only believed if the precision is a few times the extent.
    """

    def __init__(self, point: Mapping[str, Fraction], precision: int, is_real: bool, work: Work) -> None:
        if not hasattr(_local, "context"):
            _local.context = mpmath.mp.clone()
        self.mp = _local.context
        self.mp.prec = self.precision = precision
        self.point, self.is_real, self.work = point, is_real, work
        self.noise = 3 * precision // 4
        self.cost = 6 + (precision / 300) ** 1.7
        self.extent = 0

    def value(self, node: Node) -> Raw:
        self.work.spend(self.cost)
        mp, result = self.mp, self._unchecked(node)
        if type(result) is mp.mpc:
            size = mp.mag(result)
            real, imaginary = (self._denoised(part, size) for part in (result.real, result.imag))
            if imaginary and self.is_real:
                raise NoValue
            result = mp.mpc(real, imaginary) if imaginary else real
        if result:
            size = mp.mag(result)
            if not isinstance(size, int):
                raise NoValue
            self.extent = max(self.extent, abs(size))
        return result

    def _unchecked(self, node: Node) -> Raw:
        mp = self.mp
        match node:
            case Numeral(value):
                self.extent = max(self.extent, bits(value) // 2)
                return mp.mpf(value.numerator) / value.denominator
            case Symbol(name):
                return mp.mpf(self.point[name].numerator) / self.point[name].denominator
            case Constant(name):
                return mp.mpc(0, 1) if name == "i" else +getattr(mp, name)
            case Negative(operand):
                return -self.value(operand)
            case Sum(terms):
                values = [self.value(term) for term in terms]
                total, size = mp.fsum(values), max(map(mp.mag, values))
                if type(total) is mp.mpc:
                    return mp.mpc(self._denoised(total.real, size), self._denoised(total.imag, size))
                return self._denoised(total, size)
            case Product(factors):
                return mp.fprod([self.value(factor) for factor in factors])
            case Quotient(numerator, denominator):
                return self._divided(self.value(numerator), self.value(denominator))
            case Power(base, exponent):
                return self._power(self.value(base), exponent)
            case Call(function, argument):
                return self._call(function, self.value(argument))
        raise NoValue

    def _denoised(self, value: Raw, size: int) -> Raw:
        return self.mp.zero if value and self.mp.mag(value) < size - self.noise else value

    def _nearly_whole(self, value: Raw) -> Raw:
        """Whole numbers are where functions have their edges and poles."""
        if type(value) is self.mp.mpc or not -2 < self.mp.mag(value) < self.noise // 2:
            return value
        whole = self.mp.nint(value)
        return value if self._denoised(value - whole, self.mp.mag(value)) else whole

    def _divided(self, top: Raw, bottom: Raw) -> Raw:
        if not bottom:
            raise NoValue
        return top / bottom

    def _power(self, base: Raw, exponent: Node) -> Raw:
        mp, power = self.mp, self._nearly_whole(self.value(exponent))
        if not base:
            if power and power.real <= 0:
                raise NoValue
            return base if power else mp.one
        is_whole = mp.mag(power) < self.noise // 2 and mp.isint(power)
        if is_whole and mp.mag(power) < 64:
            self.work.spend(self.cost * max(mp.mag(power), 0) / 2)
            return base ** int(power)
        result = self._call(
            "exp", power * self._call("ln", abs(base) if is_whole and not base.imag else base)
        )
        return -result if is_whole and not base.imag and base < 0 and int(power) % 2 else result

    def _call(self, function: str, x: Raw) -> Raw:
        mp = self.mp
        self.work.spend(self.cost * (24 if type(x) is mp.mpc else 8))
        stem = function.removesuffix("h")
        if x and (function in _GROWING or stem in ("sin", "cos", "tan", *_RECIPROCALS)):
            if mp.mag(x) > _MOST_BITS // 4:
                raise TooHard
            if function in ("tanh", "coth"):
                self.extent = max(self.extent, int(min(abs(x), _MOST_BITS)))
        if stem in ("sin", "cos"):
            result = getattr(mp, function)(x)
            return self._denoised(result, min(mp.mag(x), self.noise // 2)) if x else result
        if stem == "tan":
            return self._divided(*(self._call(name + function[3:], x) for name in ("sin", "cos")))
        if stem == "cot":
            return self._divided(*(self._call(name + function[3:], x) for name in ("cos", "sin")))
        if stem in _RECIPROCALS:
            return self._divided(mp.one, self._call(_RECIPROCALS[stem] + function[3:], x))
        if function == "cbrt" and not x.imag and x < 0:
            return -mp.cbrt(-x)
        if function == "abs":
            return abs(x)
        if function == "factorial":
            return self._factorial(self._nearly_whole(x))
        if function == "arccot" and not x:
            return mp.pi / 2
        if function.startswith("arc") and abs(mp.mag(x) if x else 0) > _MOST_BITS:
            raise TooHard
        try:
            return getattr(mp, function.replace("arc", "a"))(self._nearly_whole(x))
        except ZeroDivisionError:
            raise NoValue from None

    def _factorial(self, x: Raw) -> Raw:
        mp = self.mp
        if mp.isint(x) and x < 0:
            raise NoValue
        if not (mp.isint(x) and x <= 1000):
            if self.precision > _MOST_GAMMA_BITS or abs(mp.mag(x)) > _MOST_GAMMA_BITS // 2:
                raise TooHard
            self.work.spend(self.cost * 200)
        return mp.factorial(x)


def _settled(node: Node, point: Mapping[str, Fraction], is_real: bool, work: Work, sure_bits: int) -> Raw:
    """The value, once a higher precision repeats it, or zero, once the precision is high enough to tell."""
    precision, previous = _FIRST_BITS, None
    while precision <= _MOST_BITS:
        run = _Run(point, precision, is_real, work)
        try:
            value = run.value(node)
        except NoValue:
            value = None
        needed = 96 + 3 * run.extent
        if not value and needed <= precision:
            if value is None:
                raise NoValue
            return value
        if value and previous and run.mp.mag(value - previous) < run.mp.mag(value) - sure_bits:
            return value
        if (
            value
            and previous
            and run.mp.mag(value) < run.mp.mag(previous) - precision // 4
            and needed <= precision
        ):
            return run.mp.zero  # noise, as it shrinks with the precision
        previous, precision = value, 2 * precision if value else max(needed, precision + _FIRST_BITS // 2)
    raise TooHard


def is_zero(node: Node, point: Mapping[str, Fraction], is_real: bool, work: Work) -> bool:
    """Raises NoValue, also where `is_real` and a part is not, and TooHard."""
    return not _settled(node, point, is_real, work, sure_bits=20)


def value_of(node: Node, work: Work) -> tuple[Fraction, Fraction]:
    """The real and imaginary part of a constant's principal value, exactly or to fifty digits."""
    if (exact := rational(node)) is not None:
        return exact, Fraction(0)
    value = _settled(node, {}, False, work, sure_bits=_SURE_DIGITS * 10 // 3)
    mp = _local.context
    if any(part and abs(mp.mag(part)) > _LARGEST_SIZE for part in (value.real, value.imag)):
        raise TooHard
    # Rounded in decimal, so that sqrt(0.01) is a tenth again and meets an inclusive bound.
    return Fraction(mp.nstr(value.real, _SURE_DIGITS)), Fraction(mp.nstr(value.imag, _SURE_DIGITS))
