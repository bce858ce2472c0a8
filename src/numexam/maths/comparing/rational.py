"""The exact value of an expression in numbers alone, while that stays small."""

import math
from fractions import Fraction

from numexam.maths.comparing.work import NoValue
from numexam.maths.tree import Call, Negative, Node, Numeral, Power, Product, Quotient, Sum, children

_MOST_BITS = 7000  # the longest number that can be typed
_LARGEST_FACTORIAL = 200


def rational(node: Node) -> Fraction | None:
    """None for variables, constants, most functions and huge numbers. Raises NoValue."""
    if isinstance(node, Numeral):
        return node.value
    if type(node) is Negative:
        return None if (value := rational(node.operand)) is None else -value
    if type(node) is Quotient:
        if (top := rational(node.numerator)) is None or (bottom := rational(node.denominator)) is None:
            return None
        if not bottom:
            raise NoValue
        return _if_small(top / bottom)
    if type(node) is Sum or type(node) is Product:
        first, *others = children(node)
        result = rational(first)
        for part in others:
            if result is None or (value := rational(part)) is None:
                return None
            result = _if_small(result + value if type(node) is Sum else result * value)
        return result
    if type(node) is Power:
        if (value := rational(node.base)) is None or (power := rational(node.exponent)) is None:
            return None
        return _power(value, power)
    if type(node) is Call and node.function in ("factorial", "abs"):
        if (value := rational(node.argument)) is None or node.function == "abs":
            return None if value is None else abs(value)
        if value.denominator == 1 and 0 <= value <= _LARGEST_FACTORIAL:
            return Fraction(math.factorial(value.numerator))
    return None


def bits(value: Fraction) -> int:
    top, bottom = value.as_integer_ratio()
    return (abs(top) | bottom).bit_length()


def _if_small(value: Fraction) -> Fraction | None:
    return value if bits(value) <= _MOST_BITS else None


def _power(base: Fraction, exponent: Fraction) -> Fraction | None:
    if not base and exponent < 0:
        raise NoValue
    if exponent.denominator != 1 or max(bits(base) - 1, 1) * abs(exponent.numerator) > _MOST_BITS // 2:
        return None
    return base**exponent.numerator
