"""Polynomials in one variable, with exact coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, reduce
from itertools import zip_longest
from typing import TYPE_CHECKING

from numexam.maths.formula import Formula, value_of
from numexam.maths.number import Num, Scalar, as_num, total
from numexam.maths.rewriting import leaf
from numexam.maths.tree import Negative, Node, Power, Product, Quotient, Sum, Symbol, symbols

if TYPE_CHECKING:
    from numexam.maths.sampling import Samples

HIGHEST_DEGREE = 100


class NotPolynomial(ArithmeticError):
    """An expression is not a polynomial in the variable, or its degree is too high."""


class Polynomial:
    """Coefficients run from the lowest power. With a `center`, they belong to powers of `x - center`.

    >>> x = Polynomial.identity()
    >>> str((x - 1) * (x + 2)), str(Polynomial([1, 0, 3], center=2))
    ('x^2 + x - 2', '1 + 3*(x - 2)^2')
    """

    def __init__(
        self, coefficients: Iterable[Scalar], variable: str = "x", center: Scalar | None = None
    ) -> None:
        self.coefficients = tuple(map(as_num, coefficients)) or (Num(0),)
        self.variable = variable
        self.center = None if center is None else as_num(center)

    @staticmethod
    def identity(variable: str = "x") -> Polynomial:
        return Polynomial([0, 1], variable)

    @staticmethod
    def with_roots(roots: Iterable[Scalar], variable: str = "x") -> Polynomial:
        """The product of the factors `x - root`."""
        factors = [Polynomial([-root, 1], variable) for root in roots]
        return reduce(Polynomial.__mul__, factors) if factors else Polynomial([1], variable)

    @staticmethod
    def of(formula: Formula, variable: str = "x") -> Polynomial:
        """The formula multiplied out. Raises NotPolynomial."""
        return _multiplied_out(formula.node, variable)

    @property
    def degree(self) -> int:
        """0 for any constant."""
        return max((power for power, coefficient in enumerate(self.coefficients) if coefficient), default=0)

    def coefficient(self, power: int) -> Num:
        return self.coefficients[power] if power < len(self.coefficients) else Num(0)

    @cached_property
    def formula(self) -> Formula:
        """By falling powers, or by rising ones about a center, as in a Taylor polynomial."""
        x: Node = Symbol(self.variable)
        base = Sum((x, leaf(-self.center))) if self.center else x
        terms = [
            Product((leaf(coefficient), Power(base, leaf(Num(power))))) if power else leaf(coefficient)
            for power, coefficient in enumerate(self.coefficients)
        ]
        return Formula(Sum(tuple(terms[::-1] if self.center is None else terms)))

    def with_numbers(self, change: Callable[[Num], Num]) -> Polynomial:
        return Polynomial(map(change, self.coefficients), self.variable, self.center)

    def expanded(self) -> Polynomial:
        """In powers of the variable itself."""
        return self if self.center is None else self.compose(Polynomial.identity(self.variable))

    def about(self, center: Scalar) -> Polynomial:
        shifted = self.compose(Polynomial([center, 1], self.variable))
        return Polynomial(shifted.coefficients, self.variable, center)

    def __call__(self, x: Scalar) -> Num:
        offset = x - self.center if self.center else x
        return reduce(lambda result, coefficient: result * offset + coefficient, reversed(self.coefficients))

    def compose(self, inner: Polynomial) -> Polynomial:
        """This polynomial of another one, in the other's variable."""
        offset = inner - self.center if self.center else inner
        result = Polynomial(self.coefficients[-1:], inner.variable)
        for coefficient in self.coefficients[-2::-1]:
            result = result * offset + coefficient
        return result

    def sample(self, xs: Samples) -> Samples:
        return self.formula.sample(xs)

    def diff(self, order: int = 1) -> Polynomial:
        coefficients = self.coefficients
        for _ in range(order):
            coefficients = tuple(power * value for power, value in enumerate(coefficients) if power)
        return Polynomial(coefficients, self.variable, self.center)

    def antiderivative(self) -> Polynomial:
        raised = [value / (power + 1) for power, value in enumerate(self.coefficients)]
        return Polynomial([0, *raised], self.variable, self.center)

    def _terms(self, other: Polynomial | Scalar) -> tuple[Num, ...]:
        return other.expanded().coefficients if isinstance(other, Polynomial) else (as_num(other),)

    def __add__(self, other: Polynomial | Scalar) -> Polynomial:
        pairs = zip_longest(self._terms(self), self._terms(other))
        return Polynomial((total(term for term in pair if term is not None) for pair in pairs), self.variable)

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return self.with_numbers(Num.__neg__)

    def __sub__(self, other: Polynomial | Scalar) -> Polynomial:
        return self + -other

    def __rsub__(self, other: Scalar) -> Polynomial:
        return -self + other

    def __mul__(self, other: Polynomial | Scalar) -> Polynomial:
        left, right = self._terms(self), self._terms(other)
        products: list[list[Num]] = [[] for _ in range(len(left) + len(right) - 1)]
        for i, first in enumerate(left):
            for j, second in enumerate(right):
                products[i + j].append(first * second)
        return Polynomial(map(total, products), self.variable)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Scalar) -> Polynomial:
        return self.with_numbers(lambda coefficient: coefficient / divisor)

    def __pow__(self, exponent: int) -> Polynomial:
        return reduce(Polynomial.__mul__, [self] * exponent) if exponent else Polynomial([1], self.variable)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial | Num | int) and not any((self - other).coefficients)

    def __hash__(self) -> int:
        return hash(self(0))

    def __str__(self) -> str:
        return str(self.formula)

    def __repr__(self) -> str:
        return f"Polynomial({str(self)!r})"


def _multiplied_out(node: Node, variable: str) -> Polynomial:
    if not symbols(node):
        return Polynomial([value_of(node, {})], variable)
    match node:
        case Symbol(name) if name == variable:
            return Polynomial.identity(variable)
        case Negative(operand):
            return -_multiplied_out(operand, variable)
        case Sum(terms):
            return reduce(Polynomial.__add__, (_multiplied_out(term, variable) for term in terms))
        case Product(factors):
            polynomials = [_multiplied_out(factor, variable) for factor in factors]
            if sum(len(factor.coefficients) - 1 for factor in polynomials) <= HIGHEST_DEGREE:
                return reduce(Polynomial.__mul__, polynomials)
        case Quotient(numerator, denominator) if not symbols(denominator):
            return _multiplied_out(numerator, variable) / value_of(denominator, {})
        case Power(base, exponent) if not symbols(exponent):
            inner, power = _multiplied_out(base, variable), value_of(exponent, {})
            if power.is_integer and 0 <= power * max(1, len(inner.coefficients) - 1) <= HIGHEST_DEGREE:
                return inner ** int(power)
    raise NotPolynomial(f"it is not a polynomial in {variable} of degree {HIGHEST_DEGREE} or less")
