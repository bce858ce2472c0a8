"""The value of an expression at one pseudo-random point of a finite field.

Equal signatures prove an identity, but for a chance of about one in 10^17. The field has a square root of -1
and a subgroup of prime order, which serves for exponents (Gonnet's method), so exp and the circular and
hyperbolic functions keep their addition theorems. Any other function becomes an arbitrary one: equality still
counts, and inequality proves nothing.
"""

import math
from functools import lru_cache
from hashlib import blake2b

from numexam.maths.comparing.rational import rational
from numexam.maths.comparing.work import NoValue
from numexam.maths.tree import (
    TRIGONOMETRIC,
    Call,
    Constant,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)

_ORDER = 828122566398760417
PRIME = 4 * _ORDER + 1
_I = pow(2, _ORDER, PRIME)
_E, _E_TO_THE_I = 11**4, 101**4  # fourth powers generate the subgroup
_HALF = pow(2, -1, PRIME)
_LARGEST_EXPONENT = 2**50  # far below the order, or x^n would repeat


@lru_cache(maxsize=256)
def _arbitrary(*origin: object) -> int:
    return int.from_bytes(blake2b(repr(origin).encode(), digest_size=12).digest()) % _ORDER


@lru_cache(maxsize=1024)
def _factorial(count: int) -> int:
    return math.factorial(count) % (PRIME * _ORDER)


def _inverse(value: int, modulus: int) -> int:
    if not value % modulus:
        raise NoValue
    return pow(value, -1, modulus)


class Signer:
    """Signs expressions, and notes whether different signatures would prove them different."""

    __slots__ = ("is_faithful",)

    def __init__(self) -> None:
        self.is_faithful = True

    def sign(self, node: Node, modulus: int = PRIME) -> int:
        """Raises NoValue on a division by zero."""
        if isinstance(node, Numeral):
            top, bottom = node.value.as_integer_ratio()
            return top % modulus if bottom == 1 else top * _inverse(bottom, modulus) % modulus
        if type(node) is Symbol:
            return _arbitrary(node.name)
        if type(node) is Product:
            result = 1
            for factor in node.factors:
                result = result * self.sign(factor, modulus) % modulus
            return result
        if type(node) is Sum:
            result = 0
            for term in node.terms:
                result += self.sign(term, modulus)
            return result % modulus
        if type(node) is Negative:
            return -self.sign(node.operand, modulus) % modulus
        if type(node) is Power:
            return self._power(node, modulus)
        if type(node) is Quotient:
            return (
                self.sign(node.numerator, modulus)
                * _inverse(self.sign(node.denominator, modulus), modulus)
                % modulus
            )
        if type(node) is Call:
            return self._call(node.function, node.argument, modulus)
        if type(node) is not Constant:
            raise NoValue
        if modulus != PRIME:
            self.is_faithful = False
        elif node.name != "pi":
            return _E if node.name == "e" else _I
        return _arbitrary("constant", node.name)

    def _power(self, node: Power, modulus: int) -> int:
        if type(node.base) is Constant and node.base.name == "e":
            return self._call("exp", node.exponent, modulus)
        base, exponent = self.sign(node.base, modulus), rational(node.exponent)
        if exponent is not None:
            power, root = exponent.as_integer_ratio()
            if root == 1 and abs(power) < _LARGEST_EXPONENT:
                return pow(base if power >= 0 else _inverse(base, modulus), abs(power), modulus)
        self.is_faithful = False
        return _arbitrary("^", base, self.sign(node.exponent, modulus))

    def _call(self, function: str, argument: Node, modulus: int) -> int:
        if (
            function == "factorial"
            and (count := rational(argument)) is not None
            and count.denominator == 1
            and 0 <= count <= 1000
        ):
            return _factorial(int(count)) % modulus
        if modulus != PRIME or (function != "exp" and function not in TRIGONOMETRIC):
            self.is_faithful = False
            return _arbitrary(function, self.sign(argument, modulus))
        exponent = self.sign(argument, _ORDER)
        if function == "exp":
            return pow(_E, exponent, PRIME)
        is_hyperbolic = function[-1] == "h"
        rising, falling = _exponentials(_E if is_hyperbolic else _E_TO_THE_I, exponent)
        cosine = (rising + falling) * _HALF
        sine = (rising - falling) * _HALF * (1 if is_hyperbolic else -_I)
        top, bottom = {
            "sin": (sine, 1),
            "cos": (cosine, 1),
            "tan": (sine, cosine),
            "cot": (cosine, sine),
            "sec": (1, cosine),
            "csc": (1, sine),
        }[function[:3]]
        return top % PRIME if bottom == 1 else top * _inverse(bottom, PRIME) % PRIME


@lru_cache(maxsize=64)
def _exponentials(base: int, exponent: int) -> tuple[int, int]:
    rising = pow(base, exponent, PRIME)
    return rising, pow(rising, -1, PRIME)
