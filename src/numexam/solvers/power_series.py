"""Taylor coefficients by arithmetic on truncated power series.

No derivative is written down, so a high order costs little and no formula grows.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TypeAlias

from numexam.errors import InputError
from numexam.maths.formula import Formula, value_of
from numexam.maths.number import Num, Scalar, as_num
from numexam.maths.tree import Call, Constant, Negative, Node, Power, Product, Quotient, Sum, Symbol, symbols

Exponents: TypeAlias = tuple[int, ...]
Series: TypeAlias = dict[Exponents, Num]  # without the terms that are zero

# Each function's derivative, in terms that lead back to the powers or to the function itself.
_SLOPES = {
    "exp": "exp(x)",
    "ln": "1/x",
    "sin": "cos(x)",
    "cos": "-sin(x)",
    "tan": "1 + tan(x)^2",
    "cot": "-1 - cot(x)^2",
    "sec": "sin(x)/cos(x)^2",
    "csc": "-cos(x)/sin(x)^2",
    "sinh": "cosh(x)",
    "cosh": "sinh(x)",
    "tanh": "1/cosh(x)^2",
    "coth": "-1/sinh(x)^2",
    "sech": "-sinh(x)/cosh(x)^2",
    "csch": "-cosh(x)/sinh(x)^2",
    "arcsin": "1/sqrt(1 - x^2)",
    "arccos": "-1/sqrt(1 - x^2)",
    "arctan": "1/(1 + x^2)",
    "arccot": "-1/(1 + x^2)",
    "arcsec": "1/(abs(x)*sqrt(x^2 - 1))",
    "arccsc": "-1/(abs(x)*sqrt(x^2 - 1))",
    "arcsinh": "1/sqrt(x^2 + 1)",
    "arccosh": "1/sqrt(x^2 - 1)",
    "arctanh": "1/(1 - x^2)",
    "arccoth": "1/(1 - x^2)",
    "arcsech": "-1/(x*sqrt(1 - x^2))",
    "arccsch": "-1/(abs(x)*sqrt(1 + x^2))",
    "abs": "x/abs(x)",
    "sign": "0/x",
}
_ROOTS = {"sqrt": 2, "cbrt": 3}


class NotSmooth(InputError, ArithmeticError):
    """A function lacks a derivative that the method needs."""


def power_series(f: Formula, at: Mapping[str, Scalar], order: int) -> Series:
    """The coefficients up to that total degree, by the exponents of the variables in the order of `at`.

    >>> {powers: str(c) for powers, c in sorted(power_series(Formula("sqrt(x)"), {"x": 4}, 2).items())}
    {(0,): '2', (1,): '1/4', (2,): '-1/64'}
    """
    point = {name: as_num(value) for name, value in at.items()}
    if not f(**point).is_real:
        raise InputError(f"{f} is not a real function.")
    try:
        return _Expansion(point, order).of(f.node)
    except ZeroDivisionError as error:
        place = ", ".join(f"{name} = {value}" for name, value in point.items())
        often = "" if order == 1 else f" {order} times"
        raise NotSmooth(f"{f} cannot be differentiated{often} at {place}.") from error


def derivative_at(f: Formula, x: Scalar, order: int = 1) -> Num | None:
    """Of a function of one variable. None where it has none."""
    try:
        series = power_series(f, {min(f.variables, default="x"): x}, order)
    except ArithmeticError:
        return None
    return series.get((order,), Num(0)) * math.factorial(order)


def gradient_at(f: Formula, at: Mapping[str, Scalar]) -> tuple[Num, ...]:
    series, span = power_series(f, at, 1), range(len(at))
    return tuple(series.get(tuple(int(i == j) for j in span), Num(0)) for i in span)


@dataclass(frozen=True)
class _Expansion:
    point: Mapping[str, Num]
    order: int

    @property
    def origin(self) -> Exponents:
        return (0,) * len(self.point)

    def of(self, node: Node) -> Series:
        if not symbols(node):
            return _sum({self.origin: value_of(node, {})})
        match node:
            case Symbol(name):
                unit = tuple(int(other == name) for other in self.point)
                return _sum({self.origin: self.point[name]}, {unit: Num(1)} if self.order else {})
            case Negative(operand):
                return {powers: -value for powers, value in self.of(operand).items()}
            case Sum(terms):
                return _sum(*map(self.of, terms))
            case Product(factors):
                return reduce(self._product, map(self.of, factors))
            case Quotient(numerator, denominator):
                return self._product(self.of(numerator), self._power(self.of(denominator), Num(-1)))
            case Power(Constant("e"), exponent):
                return self._call("exp", self.of(exponent))
            case Power(base, exponent) if symbols(exponent):
                return self.of(Call("exp", Product((exponent, Call("ln", base)))))
            case Power(base, exponent):
                return self._power(self.of(base), value_of(exponent, {}))
            case Call(function, argument):
                return self._call(function, self.of(argument))
        raise NotSmooth("a formula was expected.")

    def _product(self, left: Series, right: Series) -> Series:
        result: Series = {}
        for first, a in left.items():
            room = self.order - sum(first)
            for second, b in right.items():
                if sum(second) <= room:
                    powers = tuple(i + j for i, j in zip(first, second, strict=True))
                    result[powers] = result[powers] + a * b if powers in result else a * b
        return _sum(result)

    def _composed(self, outer: Sequence[Num], inner: Series) -> Series:
        """`outer` holds the coefficients of a function about the value that `inner` has at the point."""
        offset = {powers: value for powers, value in inner.items() if any(powers)}
        result: Series = {}
        for coefficient in reversed(outer):
            result = _sum(self._product(result, offset), {self.origin: coefficient})
        return result

    def _power(self, inner: Series, exponent: Num, value: Num | None = None) -> Series:
        """By the binomial series. `value` is the power at the point, if that is not the principal one."""
        base = inner.get(self.origin, Num(0))
        outer, binomial = [base**exponent if value is None else value], Num(1)
        for k in range(1, self.order + 1):
            if not (binomial := binomial * (exponent - k + 1) / k):
                break
            outer.append(binomial * (outer[0] / base**k if base else base ** (exponent - k)))
        return self._composed(outer, inner)

    def _call(self, function: str, inner: Series) -> Series:
        """The function's own series is the integral of its derivative's, which needs one order less."""
        base = inner.get(self.origin, Num(0))
        value = base.call(function)
        if function in _ROOTS:
            return self._power(inner, Num(1) / _ROOTS[function], value)
        if not self.order:
            return _sum({self.origin: value})
        if function not in _SLOPES:
            raise NotSmooth(f"the {function} of a variable cannot be differentiated.")
        slope = _Expansion({"x": base}, self.order - 1).of(Formula(_SLOPES[function]).node)
        return self._composed([value, *(slope.get((k,), Num(0)) / (k + 1) for k in range(self.order))], inner)


def _sum(*terms: Series) -> Series:
    result: Series = {}
    for series in terms:
        for powers, value in series.items():
            result[powers] = result[powers] + value if powers in result else value
    return {powers: value for powers, value in result.items() if value}
