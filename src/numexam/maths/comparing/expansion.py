"""A polynomial's coefficients, whatever form it is written in."""

from fractions import Fraction
from typing import TypeAlias

from numexam.maths.comparing.rational import bits, rational
from numexam.maths.comparing.work import NoValue, Work
from numexam.maths.tree import (
    Constant,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    symbols,
)

Monomial: TypeAlias = tuple[str, ...]  # x^2*y is ("x", "x", "y")
Coefficients: TypeAlias = dict[Monomial, Fraction]

IMAGINARY = "√-1"  # stands in a monomial as a variable does, and sorts last
_HIGHEST_DEGREE = 60
_NOISE = Fraction(1, 10**40)  # what is left when irrational constants, kept to fifty digits, cancel
_ONE = Fraction(1)


class _NotPolynomial(Exception):
    pass


def coefficients(node: Node, work: Work) -> Coefficients | None:
    """Those that are not zero, or None if the node is no polynomial."""
    try:
        return _Expander(work).expanded(node)
    except _NotPolynomial:
        return None


class _Expander:
    def __init__(self, work: Work) -> None:
        self.work = work

    def expanded(self, node: Node) -> Coefficients:
        match node:
            case Numeral(value):
                return {(): value} if value else {}
            case Symbol(name):
                return {(name,): _ONE}
            case Constant("i"):
                return {(IMAGINARY,): _ONE}
            case Negative(operand):
                return {monomial: -value for monomial, value in self.expanded(operand).items()}
            case Sum(terms):
                total: Coefficients = {}
                for term in terms:
                    for monomial, value in self.expanded(term).items():
                        self.add(total, monomial, value)
                return total
            case Product(factors):
                return self.product([self.expanded(factor) for factor in factors])
            case Quotient(numerator, denominator):
                if not (divisor := self.expanded(denominator)):
                    raise NoValue
                if divisor.keys() == {()}:
                    return self.product([self.expanded(numerator), {(): 1 / divisor[()]}])
            case Power(base, exponent):
                power = rational(exponent)
                if power is not None and power.denominator == 1 and 0 < power <= _HIGHEST_DEGREE:
                    return self.product([self.expanded(base)] * power.numerator)
        return self.constant(node)

    def constant(self, node: Node) -> Coefficients:
        if (exact := rational(node)) is not None:
            return {(): exact} if exact else {}
        if symbols(node):
            raise _NotPolynomial
        from numexam.maths.comparing.precise import value_of

        parts = zip(((), (IMAGINARY,)), value_of(node, self.work), strict=True)
        return {monomial: value for monomial, value in parts if value}

    def product(self, factors: list[Coefficients]) -> Coefficients:
        result = factors[0]
        for factor in factors[1:]:
            previous, result = result, {}
            for left, a in previous.items():
                for right, b in factor.items():
                    monomial = tuple(sorted(left + right))
                    if len(monomial) > _HIGHEST_DEGREE:
                        raise _NotPolynomial
                    value = a if b is _ONE else a * b
                    if monomial[-2:] == (IMAGINARY, IMAGINARY):
                        monomial, value = monomial[:-2], -value
                    self.add(result, monomial, value)
        return result

    def add(self, total: Coefficients, monomial: Monomial, value: Fraction) -> None:
        size = bits(value)
        self.work.spend(8 + (size / 200) ** 2)
        if monomial not in total:
            total[monomial] = value
            return
        total[monomial] += value
        self.work.spend((bits(total[monomial]) / 200) ** 2)
        if not total[monomial] or (size > 130 and abs(total[monomial]) < _NOISE * abs(value)):
            del total[monomial]
