"""Bounded arithmetic on bare values: fractions while they stay small, else 60 digits."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import mpmath

mp = mpmath.mp.clone()  # our own precision, whatever the caller does with mpmath
mp.prec = 200

Raw: TypeAlias = Any  # a Fraction, or mpmath's untyped real or complex number

_NOISE_BITS = 175  # a result this far below its operands is rounding noise around zero
_FRACTION_BITS = 4000  # holds every IEEE double
_RANGE_BITS = 20_000
_COMMON_DENOMINATOR = 2**10 * 3**6 * 5**6 * 7**2 * 11 * 13
_ZERO = Fraction(0)


def floating(value: Raw) -> Raw:
    return _quotient(*value.as_integer_ratio()) if type(value) is Fraction else value


@lru_cache(maxsize=1024)
def _quotient(top: int, bottom: int) -> Raw:
    return mp.mpf(top) / bottom


def as_fraction(value: Raw) -> Fraction:
    """The exact value of a real number."""
    if type(value) is Fraction:
        return value
    negative, mantissa, exponent, _ = value._mpf_
    top, shift = -int(mantissa) if negative else int(mantissa), int(exponent)
    return Fraction(top << shift) if shift >= 0 else Fraction(top, 1 << -shift)


def is_complex(value: Raw) -> bool:
    return type(value) is mp.mpc


def settled(value: Raw) -> Raw:
    """The value in its plainest type, and inside the range that keeps all later work small."""
    if type(value) is Fraction:
        top, bottom = value.as_integer_ratio()
        if top.bit_length() <= _FRACTION_BITS >= bottom.bit_length():
            return value
        value = floating(value)
    if not mp.isfinite(value):
        raise ZeroDivisionError("the value is not defined")
    size = mp.mag(value)
    if size > _RANGE_BITS:
        raise OverflowError("the numbers grow too large")
    if size < -_RANGE_BITS:
        return _ZERO
    if is_complex(value):
        real, imaginary = (
            0 if mp.mag(part) < size - _NOISE_BITS else part for part in (value.real, value.imag)
        )
        return mp.mpc(real, imaginary) if imaginary else real
    return value


def recognised(value: Raw) -> Raw:
    """The simple fraction that a closed form such as cos(pi/3) or sqrt(2)^2 stands for, if there is one."""
    if type(value) is not mp.mpf:
        return value
    negative, mantissa, exponent, bits = value._mpf_
    if not -30 < exponent + bits < 60:
        return value
    if exponent >= 0:
        return as_fraction(value)
    scaled = int(mantissa) * _COMMON_DENOMINATOR
    nearest = (scaled + (1 << (-exponent - 1))) >> -exponent
    if abs(scaled - (nearest << -exponent)) << _NOISE_BITS > scaled:
        return value
    return Fraction(-nearest if negative else nearest, _COMMON_DENOMINATOR)


def add(left: Raw, right: Raw) -> Raw:
    if type(left) is Fraction and type(right) is Fraction:
        return left + right
    left = floating(left)
    total = left + floating(right)
    return _ZERO if mp.mag(total) < mp.mag(left) - _NOISE_BITS else total


def subtract(left: Raw, right: Raw) -> Raw:
    return left - right if type(left) is Fraction and type(right) is Fraction else add(left, -right)


def multiply(left: Raw, right: Raw) -> Raw:
    if type(left) is Fraction and type(right) is Fraction:
        return left * right
    return floating(left) * floating(right)


def divide(left: Raw, right: Raw) -> Raw:
    if not right:
        raise ZeroDivisionError("division by zero")
    if type(left) is Fraction and type(right) is Fraction:
        return left / right
    return floating(left) / floating(right)


def power(base: Raw, exponent: Raw) -> Raw:
    if not base and exponent:
        if is_complex(exponent) or exponent < 0:
            raise ZeroDivisionError("division by zero")
        return _ZERO
    whole = type(exponent) is Fraction and exponent.denominator == 1
    if whole and type(base) is Fraction:
        bits = max(base.numerator.bit_length(), base.denominator.bit_length()) - 1
        if bits * abs(exponent.numerator) <= _FRACTION_BITS:
            return base**exponent.numerator
    if whole and abs(exponent.numerator) <= 1000:
        return floating(base) ** exponent.numerator
    return _exp(floating(exponent) * mp.ln(floating(base)))


def _exp(value: Raw) -> Raw:
    value = floating(value)
    if value.real < -_RANGE_BITS:
        return _ZERO
    if value.real > _RANGE_BITS or mp.mag(value) > _NOISE_BITS:
        raise OverflowError("the numbers grow too large")
    return mp.exp(value)


def _ln(value: Raw) -> Raw:
    result = mp.ln(floating(value))
    return _ZERO if mp.mag(result) < -_NOISE_BITS else result


def _circular(function: Callable[[Raw], Raw]) -> Callable[[Raw], Raw]:
    def apply(value: Raw) -> Raw:
        value = floating(value)
        if mp.mag(value) > 100 or abs(value.imag) > _RANGE_BITS:
            raise OverflowError("the numbers grow too large")
        result = function(value)
        return _ZERO if mp.mag(result) < mp.mag(value) - _NOISE_BITS else result

    return apply


def _hyperbolic(function: Callable[[Raw], Raw]) -> Callable[[Raw], Raw]:
    def apply(value: Raw) -> Raw:
        value = floating(value)
        if abs(value) > _RANGE_BITS:
            raise OverflowError("the numbers grow too large")
        return function(value)

    return apply


def _ratio(top: Callable[[Raw], Raw], bottom: Callable[[Raw], Raw]) -> Callable[[Raw], Raw]:
    return lambda value: divide(top(value), bottom(value))


def _inverse(name: str) -> Callable[[Raw], Raw]:
    function = getattr(mp, "a" + name)
    return lambda value: function(floating(value))


def _square_root(value: Raw) -> Raw:
    if type(value) is Fraction and value >= 0:
        root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
        if root * root == value:
            return root
    return mp.sqrt(floating(value))


def _cube_root(value: Raw) -> Raw:
    return mp.cbrt(floating(value)) if is_complex(value) or value >= 0 else -mp.cbrt(floating(-value))


def _factorial(value: Raw) -> Raw:
    if abs(value) > 1000:
        raise OverflowError("the numbers grow too large")
    if mp.isint(floating(value)) and value.real < 0:
        raise ZeroDivisionError("the value is not defined")
    if type(value) is Fraction and value.denominator == 1:
        return Fraction(math.factorial(value.numerator))
    return mp.factorial(floating(value))


def leading_place(value: Fraction) -> int:
    """The power of ten of the first significant digit of a number other than zero."""
    top, bottom = abs(value.numerator), value.denominator
    place = math.floor((top.bit_length() - bottom.bit_length()) * math.log10(2)) + 1
    while bottom * 10 ** max(place, 0) > top * 10 ** max(-place, 0):
        place -= 1
    return place


def round_significant(value: Raw, digits: Raw) -> Raw:
    """Round half to even."""
    if is_complex(value):
        return mp.mpc(*(floating(round_significant(part, digits)) for part in (value.real, value.imag)))
    if not (exact := as_fraction(value)):
        return _ZERO
    shift = int(digits) - 1 - leading_place(exact)
    up, down = 10 ** max(shift, 0), 10 ** max(-shift, 0)
    divisor = exact.denominator * down
    units, rest = divmod(exact.numerator * up, divisor)
    return Fraction((units + (2 * rest + units % 2 > divisor)) * down, up)


def _one(_: Raw) -> Raw:
    return Fraction(1)


_sin, _cos, _sinh, _cosh = _circular(mp.sin), _circular(mp.cos), _hyperbolic(mp.sinh), _hyperbolic(mp.cosh)
_TRIGONOMETRIC = {
    name + suffix: function
    for suffix, sine, cosine in [("", _sin, _cos), ("h", _sinh, _cosh)]
    for name, function in {
        "sin": sine,
        "cos": cosine,
        "tan": _ratio(sine, cosine),
        "cot": _ratio(cosine, sine),
        "sec": _ratio(_one, cosine),
        "csc": _ratio(_one, sine),
    }.items()
}

OPERATIONS: dict[str, Callable[..., Raw]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "^": power,
    "negate": lambda value: -value,
    "approximate": lambda value: value,
    "round": round_significant,
    "max": lambda left, right: left if subtract(left, right) >= 0 else right,
    "re": lambda value: value.real,
    "im": lambda value: value.imag if is_complex(value) else _ZERO,
    "abs": abs,
    "sign": lambda value: divide(value, abs(value)) if value else _ZERO,
    "exp": _exp,
    "ln": _ln,
    "sqrt": _square_root,
    "cbrt": _cube_root,
    "factorial": _factorial,
    **_TRIGONOMETRIC,
    **{"arc" + name: _inverse(name) for name in _TRIGONOMETRIC},
}
