"""How a number is written: in full for a key, or briefly for a reader."""

from fractions import Fraction
from functools import lru_cache

from numexam.maths.arithmetic import round_significant
from numexam.maths.number import GIVEN, Num
from numexam.maths.printing import Rounded, terminating
from numexam.maths.tree import Constant, Negative, Node, Numeral, Power, Product, Quotient, Sum, walk

KEY_DIGITS = 20  # of a key that has no exact form worth writing
_LONGEST_KEY_FRACTION = 10**20
_LONGEST_SHOWN_FRACTION = 10**4
_LONGEST_SHOWN_FORMULA = 30


def _signed(value: Fraction, size: Node) -> Node:
    return Negative(size) if value.numerator < 0 else size


def fraction_tree(value: Fraction) -> Node:
    return _ratio_tree(*value.as_integer_ratio())


@lru_cache(maxsize=4096)
def _ratio_tree(top: int, bottom: int) -> Node:
    if top < 0:
        return Negative(_ratio_tree(-top, bottom))
    if bottom == 1:
        return Numeral(Fraction(top))
    divisor: Node = Numeral(Fraction(bottom))
    if bottom.bit_count() == 1 and bottom > 2**16:
        divisor = Power(Numeral(Fraction(2)), Numeral(Fraction(bottom.bit_length() - 1)))
    return Quotient(Numeral(Fraction(top)), divisor)


def _decimal_length(value: Fraction) -> float:
    decimal = terminating(value)
    return float("inf") if decimal is None else len(decimal.as_tuple().digits)


def decimal_tree(number: Num, digits: int) -> Node:
    """As a decimal, rounded if it has more digits than that."""
    if not number.is_real:
        real, imaginary = number.real, number.imag
        size = (
            Constant("i")
            if abs(imaginary) == 1
            else Product((decimal_tree(abs(imaginary), digits), Constant("i")))
        )
        term = _signed(imaginary.fraction, size)
        return Sum((decimal_tree(real, digits), term)) if real else term
    return _rounded_tree(*number.fraction.as_integer_ratio(), digits)


@lru_cache(maxsize=1024)  # a worked solution prints each number several times
def _rounded_tree(top: int, bottom: int, digits: int) -> Node:
    if top < 0:
        return Negative(_rounded_tree(-top, bottom, digits))
    size = Fraction(top, bottom)
    if (shown := round_significant(size, digits)) != size:
        return Rounded(shown, True, digits)
    return Numeral(size, bottom > 1 or top >= 10**12)


def _complex_decimal(number: Num) -> Node | None:
    """0.5 + 1.2*i, for a complex number that was written with decimals and can be again."""
    if number.is_real or not number.decimal:
        return None
    parts = (number.real, number.imag)
    short = all(part.is_rational and _decimal_length(part.fraction) <= KEY_DIGITS for part in parts)
    return decimal_tree(number, KEY_DIGITS) if short else None


def exact_tree(number: Num) -> Node | None:
    """The exact value, however long, or None for a number that is only known approximately."""
    if number.is_rational:
        value = number.fraction
        if number.decimal and value.denominator > 1 and _decimal_length(value) <= KEY_DIGITS:
            return _signed(value, Numeral(abs(value), True))
        return fraction_tree(value)
    if not number.exact:
        return None
    if written := _complex_decimal(number):
        return written
    from numexam.maths.symbolic import NoFormula, closed_form, from_sympy

    expression = closed_form(number)
    try:
        return None if expression is None else from_sympy(expression)
    except NoFormula:
        return None


def key_tree(number: Num) -> Node:
    """Exact where that is of a sensible length, else to twenty digits."""
    if number.is_rational:
        value = number.fraction
        is_binary = value.denominator.bit_count() == 1 and abs(value.numerator) < _LONGEST_KEY_FRACTION
        if value.denominator > _LONGEST_KEY_FRACTION and not is_binary:
            return decimal_tree(number, KEY_DIGITS)
    return exact_tree(number) or decimal_tree(number, KEY_DIGITS)


def brief_tree(number: Num, digits: int) -> Node | None:
    """The exact value, if a lecturer would write it on the board."""
    if number.operation == GIVEN:
        return exact_tree(number)
    if number.is_rational:
        top, bottom = number.fraction.as_integer_ratio()
        if bottom == 1 and abs(top) < 10**20:
            return _ratio_tree(top, bottom)
        if not number.decimal and max(abs(top) // 10, bottom) < _LONGEST_SHOWN_FRACTION:
            return _ratio_tree(top, bottom)
        length = _decimal_length(number.fraction)
        return decimal_tree(number, digits + 1) if length <= digits + 1 else None
    tree = None if number.decimal else exact_tree(number)
    if tree is None:
        return None
    nodes = list(walk(tree))
    longest = max((node.value for node in nodes if isinstance(node, Numeral)), default=0)
    return tree if len(nodes) <= _LONGEST_SHOWN_FORMULA and longest < 10 * _LONGEST_SHOWN_FRACTION else None


def display_tree(number: Num, digits: int) -> Node:
    return brief_tree(number, digits) or decimal_tree(number, digits)
