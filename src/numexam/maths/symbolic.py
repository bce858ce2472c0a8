"""The bridge to SymPy. Trees are translated node by node; no text is ever handed to SymPy."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import sympy

from numexam.maths.history import steps
from numexam.maths.number import Num
from numexam.maths.printing import terminating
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

Expr: TypeAlias = Any  # SymPy has no type annotations

_FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sympy, name) for name in (*TRIGONOMETRIC, "exp", "sqrt", "sign", "factorial")},
    **{"arc" + name: getattr(sympy, "a" + name) for name in TRIGONOMETRIC},
    "ln": sympy.log,
    "abs": sympy.Abs,
    "cbrt": lambda value: sympy.sign(value) * sympy.cbrt(sympy.Abs(value)),
}
_NAMES = {function: name for name, function in _FUNCTIONS.items()}
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "i": sympy.I}
_OPERATIONS: dict[str, Callable[..., Expr]] = {
    **_FUNCTIONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda top, bottom: top * _reciprocal(bottom),
    "^": lambda base, exponent: _power(base, exponent),
    "negate": operator.neg,
    "re": sympy.re,
    "im": sympy.im,
    "max": sympy.Max,
    "pi": lambda: sympy.pi,
    "i": lambda: sympy.I,
}

# A closed form beyond these bounds is of no use to a reader, and would slow every later step.
_MOST_NODES = 70
_MOST_BITS = 200
_MOST_STEPS = 4000
_HIGHEST_POWER = 64


class NoFormula(ArithmeticError):
    """SymPy's result cannot be written in calculator syntax."""


def symbol(name: str) -> Expr:
    return sympy.Symbol(name, real=True)


@lru_cache(maxsize=4096)
def to_sympy(node: Node) -> Expr:
    match node:
        case Numeral(value):
            return sympy.Rational(value.numerator, value.denominator)
        case Symbol(name):
            return symbol(name)
        case Constant(name):
            return _CONSTANTS[name]
        case Negative(operand):
            return -to_sympy(operand)
        case Sum(terms):
            return sympy.Add(*map(to_sympy, terms))
        case Product(factors):
            return sympy.Mul(*map(to_sympy, factors))
        case Quotient(numerator, denominator):
            return to_sympy(numerator) / to_sympy(denominator)
        case Power(base, exponent):
            return _checked_power(to_sympy(base), to_sympy(exponent))
        case Call(function, argument):
            inner = to_sympy(argument)
            if function == "factorial" and inner.is_number and abs(inner) > 1000:
                raise OverflowError("the numbers grow too large")
            return _FUNCTIONS[function](inner)
    raise NoFormula("a formula was expected, not a list or a word")


def _checked_power(base: Expr, exponent: Expr) -> Expr:
    """SymPy multiplies out whatever it is given, so 9^9^9 must not reach it."""
    if (
        exponent.is_Rational
        and max(map(_bits, base.atoms(sympy.Rational)), default=1) * abs(exponent) > 20_000
    ):
        raise OverflowError("the numbers grow too large")
    return base**exponent


def _bits(rational: Expr) -> int:
    return int(max(rational.p.bit_length(), rational.q.bit_length()))


def derivative(expression: Expr, variable: str) -> Expr:
    """Without the impulses and squared signs that SymPy leaves in the derivative of cbrt(x) or x*abs(x)."""
    result = expression.diff(symbol(variable))
    if not result.has(sympy.sign, sympy.DiracDelta):
        return result
    result = result.replace(_is_damped_impulse, lambda _: sympy.S.Zero)
    return result.replace(
        lambda term: term.is_Pow and term.base.func is sympy.sign and term.exp.is_Integer,
        lambda term: term.base ** (term.exp % 2),
    )


def _is_damped_impulse(term: Expr) -> bool:
    """Whether this is an impulse times a factor that vanishes where the impulse stands."""
    powers = [factor.as_base_exp() for factor in term.args] if term.is_Mul else []
    places = [base.args[0] for base, _ in powers if base.func is sympy.DiracDelta and len(base.args) == 1]
    return any(
        base in (place, abs(place)) and power.is_positive for place in places for base, power in powers
    )


@lru_cache(maxsize=4096)
def from_sympy(expression: Expr, decimal: bool = False) -> Node:
    """The tree of an expression, ordered as one writes it. `decimal` prefers 0.2*x to x/5."""
    if expression.is_Add:
        terms = [from_sympy(term, decimal) for term in expression.as_ordered_terms()]
        if len(terms) == 2 and isinstance(terms[0], Negative) and not expression.has(sympy.I):
            terms.sort(key=lambda term: isinstance(term, Negative))
        return Sum(tuple(terms))
    if expression.is_Rational or expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _signed_quotient(expression, decimal)
    if expression.is_Pow:
        base = from_sympy(expression.base, decimal)
        is_root = expression.exp == sympy.S.Half
        return Call("sqrt", base) if is_root else Power(base, from_sympy(expression.exp))
    if expression.is_Symbol:
        return Symbol(expression.name)
    if expression in (sympy.pi, sympy.I):
        return Constant("pi" if expression is sympy.pi else "i")
    if expression is sympy.E:
        return Call("exp", Numeral(Fraction(1)))
    if expression.func in _NAMES:
        return Call(_NAMES[expression.func], from_sympy(expression.args[0], decimal))
    raise NoFormula("the result has no formula in elementary functions")


def _signed_quotient(expression: Expr, decimal: bool) -> Node:
    coefficient, rest = expression.as_coeff_Mul(rational=True)
    size = abs(Fraction(int(coefficient.p), int(coefficient.q)))
    in_decimals = decimal and size.denominator > 1 and terminating(size) is not None
    numerator, denominator = (size, 1) if in_decimals else size.as_integer_ratio()
    above: list[Node] = [Numeral(Fraction(numerator), in_decimals)] if numerator != 1 else []
    below: list[Node] = [Numeral(Fraction(denominator))] if denominator != 1 else []
    for factor in [] if rest == 1 else rest.as_ordered_factors():
        if factor.is_Pow and factor.exp.is_negative:
            below.append(from_sympy(factor.base**-factor.exp, decimal))
        else:
            above.append(from_sympy(factor, decimal))
    node = Quotient(_product(above), _product(below)) if below else _product(above)
    return Negative(node) if coefficient < 0 else node


def _product(factors: list[Node]) -> Node:
    return Product(tuple(factors)) if len(factors) > 1 else factors[0] if factors else Numeral(Fraction(1))


def closed_form(number: Num) -> Expr | None:
    """The number as an exact expression, if it has one of a readable size."""

    def unknown(step: Num) -> bool:
        return step.exact and not step.is_rational and not hasattr(step, "closed_form")

    if unknown(number):
        needed = list(filter(unknown, steps([number], descend=unknown)))
        if len(needed) > _MOST_STEPS:
            return None
        for step in needed:
            operands = [closed_form(operand) for operand in step.operands]
            known = all(operand is not None for operand in operands)
            step.closed_form = _exact_step(step.operation, *operands) if known else None
    if number.is_rational:
        return sympy.Rational(*number.fraction.as_integer_ratio())
    return number.closed_form if number.exact else None


@lru_cache(maxsize=16384)
def _exact_step(operation: str, *operands: Expr) -> Expr | None:
    if operation not in _OPERATIONS or not all(map(_is_small, operands)):
        return None
    if operation == "^" and operands[1].is_Rational and abs(operands[1]) > _HIGHEST_POWER:
        return None
    if operation == "^" and operands[0].is_Add and len(operands[0].args) ** abs(complex(operands[1])) > 5000:
        return None
    if operation in ("re", "im", "abs") and _hidden_imaginary_parts(operands[0]) > 1:
        return None
    result = _OPERATIONS[operation](*operands)
    if operation not in ("+", "-", "negate"):
        result = sympy.expand(result, power_exp=False, log=False)
    return result if _is_small(result) else None


def _hidden_imaginary_parts(expression: Expr) -> int:
    """Roots and functions of complex numbers. SymPy can take minutes to part several into re and im."""
    return sum(inner.has(sympy.I) for inner in expression.atoms(sympy.Pow, sympy.Function))


def _is_small(expression: Expr) -> bool:
    nodes = list(sympy.preorder_traversal(expression))
    return len(nodes) <= _MOST_NODES and all(_bits(node) <= _MOST_BITS for node in nodes if node.is_Rational)


def _reciprocal(value: Expr) -> Expr:
    """With square roots and i moved out of the denominator, so that equal terms meet and cancel."""
    if value.is_Add and len(value.args) == 2:
        first, second = value.args
        if (norm := first**2 - second**2).is_Rational and norm != 0:
            return (first - second) / norm
    return 1 / value


def _power(base: Expr, exponent: Expr) -> Expr:
    return _reciprocal(base) ** -exponent if exponent.is_Integer and exponent < 0 else base**exponent
