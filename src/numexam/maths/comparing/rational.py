"""The exact value of an expression in numbers alone, while that stays small."""

import math
from fractions import Fraction

from numexam.maths.comparing.work import NoValue
from numexam.maths.tree import Call, Negative, Node, Numeral, Power, Product, Quotient, Sum

_MOST_BITS = 7000  # the longest number that can be typed
_LARGEST_FACTORIAL = 200


def rational(node: Node) -> Fraction | None:
    """None for variables, constants, most functions and huge numbers. Raises NoValue."""
    if isinstance(node, Numeral):
        return node.value
    match node:
        case Negative(operand):
            return None if (value := rational(operand)) is None else -value
        case Quotient(numerator, denominator):
            if (top := rational(numerator)) is None or (bottom := rational(denominator)) is None:
                return None
            if not bottom:
                raise NoValue
            return _if_small(top / bottom)
        case Sum(parts) | Product(parts):
            result = rational(parts[0])
            for part in parts[1:]:
                if result is None or (value := rational(part)) is None:
                    return None
                result = _if_small(result + value if isinstance(node, Sum) else result * value)
            return result
        case Power(base, exponent):
            if (value := rational(base)) is None or (power := rational(exponent)) is None:
                return None
            return _power(value, power)
        case Call("factorial" | "abs" as function, argument):
            if (value := rational(argument)) is None or function == "abs":
                return None if value is None else abs(value)
            if value.denominator == 1 and 0 <= value <= _LARGEST_FACTORIAL:
                return Fraction(math.factorial(value.numerator))
    return None


def bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _if_small(value: Fraction) -> Fraction | None:
    return value if bits(value) <= _MOST_BITS else None


def _power(base: Fraction, exponent: Fraction) -> Fraction | None:
    if not base and exponent < 0:
        raise NoValue
    if exponent.denominator != 1 or max(bits(base) - 1, 1) * abs(exponent.numerator) > _MOST_BITS // 2:
        return None
    return base**exponent.numerator
