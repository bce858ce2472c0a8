"""Whether a right value is written in the form that the exam demands."""

import math
from fractions import Fraction

from numexam.grader.rules import Form
from numexam.maths.comparing.expansion import Coefficients, coefficients
from numexam.maths.comparing.rational import bits, rational
from numexam.maths.comparing.work import Work
from numexam.maths.tree import (
    Call,
    Constant,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    children,
    symbols,
    walk,
)


def has_form(node: Node, key: Node, form: Form | None, work: Work) -> bool:
    """The exact form is no matter of writing: it only switches the tolerance off."""
    match form:
        case Form.EXPANDED:
            # A root or a quotient can hide a polynomial that is not multiplied out.
            return is_expanded(node) and (
                coefficients(node, work) is not None or coefficients(key, work) is None
            )
        case Form.DECIMAL:
            return _is_decimal(node)
        case Form.LOWEST_TERMS:
            return _is_in_lowest_terms(node, work)
    return True


def is_expanded(node: Node) -> bool:
    """Whether no bracket with a variable in it is left to multiply out."""
    if isinstance(node, Sum):
        return all(map(is_expanded, node.terms))
    return _is_monomial(node)


def _is_monomial(node: Node) -> bool:
    match node:
        case Sum():
            return not symbols(node)
        case Negative(inner) | Quotient(inner, _):
            return _is_monomial(inner)
        case Power(base, exponent) if (power := rational(exponent)) and power.denominator == 1:
            return power < 0 or _is_monomial(base)
        case Product(factors):
            return all(map(_is_monomial, factors))
    return True


def _unsigned(node: Node) -> Node:
    return node.operand if isinstance(node, Negative) else node


def _is_power_of_ten(node: Node) -> bool:
    if not isinstance(node, Power) or not isinstance(node.base, Numeral) or node.base.value != 10:
        return False
    exponent = _unsigned(node.exponent)
    return isinstance(exponent, Numeral) and exponent.value.denominator == 1


def _is_decimal(node: Node) -> bool:
    """Whether every number is worked out, as in 1.5e-3, 0.5 + 2i and 0.25*x^2."""
    node = _unsigned(node)
    if isinstance(node, Numeral) or node == Constant("i") or _is_power_of_ten(node):
        return True
    if isinstance(node, Sum | Product):
        parts = [_unsigned(part) for part in children(node)]
        numbers = [part for part in parts if not symbols(part) and Constant("i") not in walk(part)]
        if isinstance(node, Product):
            numbers = [part for part in numbers if not _is_power_of_ten(part)]
        return len(numbers) <= 1 and all(map(_is_decimal, parts))
    if isinstance(node, Quotient):
        return bool(symbols(node.denominator)) and all(map(_is_decimal, children(node)))
    if isinstance(node, Power) and symbols(node):
        return all(
            part == Constant("e") or _is_decimal(part) or (part is node.exponent and not symbols(part))
            for part in children(node)
        )
    return bool(symbols(node)) and all(map(_is_decimal, children(node)))


def _is_in_lowest_terms(node: Node, work: Work) -> bool:
    if _is_mixed_number(_unsigned(node)):
        node = children(_unsigned(node))[1]
    for inner in walk(node):
        if isinstance(inner, Call) and inner.function == "sqrt" and _is_square(rational(inner.argument)):
            return False
        if (
            isinstance(inner, Numeral)
            and inner.decimal
            and (inner.value.denominator > 1 or inner is not _unsigned(node))
        ):
            return False
        if isinstance(inner, Power | Call) and _is_small(rational(inner)):
            return False
        if (
            isinstance(inner, Sum | Product)
            and sum(rational(part) is not None for part in children(inner)) > 1
        ):
            return False
        if isinstance(inner, Quotient) and (
            rational(inner.denominator) in (1, -1)
            or not _is_reduced(inner.numerator, inner.denominator, work)
        ):
            return False
    return True


def _is_small(value: Fraction | None) -> bool:
    """Nobody is asked to write out 2^52."""
    return value is not None and bits(value) <= 12


def _is_square(value: Fraction | None) -> bool:
    return value is not None and all(math.isqrt(abs(part)) ** 2 == part for part in value.as_integer_ratio())


def _is_mixed_number(node: Node) -> bool:
    match node:
        case Sum((Numeral(whole, False), Quotient(Numeral(top), Numeral(bottom)))):
            return whole > 0 and top < bottom
    return False


def _is_reduced(top: Node, bottom: Node, work: Work) -> bool:
    if any(isinstance(_unsigned(side), Quotient) for side in (top, bottom)):
        return False
    if isinstance(bottom, Negative):
        return False
    if math.gcd(_content(top), _content(bottom)) > 1:
        return False
    first, second = (coefficients(side, work) if symbols(side) else None for side in (top, bottom))
    return not (first and second and _share_a_factor(first, second, work))


def _content(node: Node) -> int:
    """The whole number that can be seen to divide the node."""
    value = rational(node)
    if value is not None:
        return value.numerator
    match node:
        case Negative(operand):
            return _content(operand)
        case Sum(terms):
            return math.gcd(*map(_content, terms))
        case Product(factors):
            return math.prod(map(_content, factors[:8]))
    return 1


def _share_a_factor(first: Coefficients, second: Coefficients, work: Work) -> bool:
    """Euclid's algorithm in one variable. In several, only a variable that divides every term is seen."""
    monomials = [set(monomial) for monomial in (*first, *second)]
    if len(set.union(*monomials)) != 1:
        return bool(set.intersection(*monomials))
    a, b = ({len(monomial): value for monomial, value in side.items()} for side in (first, second))
    while b:
        while a and (shift := max(a) - max(b)) >= 0:
            factor = a[max(a)] / b[max(b)]
            work.spend(len(b) * (8 + (factor.denominator.bit_length() / 100) ** 2))
            for degree, value in b.items():
                a[degree + shift] = a.get(degree + shift, 0) - factor * value
            a = {degree: value for degree, value in a.items() if value}
        a, b = b, a
    return max(a) > 0
