"""Shortening a formula with bounded work: SymPy's own `simplify` may never return."""

import math
from collections.abc import Sequence
from functools import lru_cache

import sympy

from numexam.maths.formula import Formula
from numexam.maths.symbolic import Expr

_LONGEST = 2000  # operations and operands of a formula that is worth a try
_MOST_TERMS = 400  # that multiplying out may give
_MOST_OPERATIONS_FACTORED = 60
# The square of each function, by that of its partner.
_SQUARES = {
    sympy.cos: lambda u: 1 - sympy.sin(u) ** 2,
    sympy.sin: lambda u: 1 - sympy.cos(u) ** 2,
    sympy.cosh: lambda u: 1 + sympy.sinh(u) ** 2,
}


def tidied(f: Formula) -> Formula:
    """Over one denominator, with like terms gathered and sin² + cos² = 1 applied, if that is shorter.

    >>> str(tidied(Formula("1/(x + 1) - x/(x + 1)^2")))
    '1/(x + 1)^2'
    """
    return f.transformed(_tidied)


@lru_cache(maxsize=1024)
def _tidied(expression: Expr) -> Expr:
    if not expression.is_Add or _length(expression) > _LONGEST:
        return expression
    has_divisor = any(power.exp.is_negative for power in expression.atoms(sympy.Pow))
    above, below = sympy.together(expression).as_numer_denom() if has_divisor else (expression, sympy.S.One)
    if _terms(above) > _MOST_TERMS:
        return expression
    above = _expanded(above)
    forms = [
        above,
        *(_by_pythagoras(above, functions) for functions in [(sympy.cos, sympy.cosh), (sympy.sin,)]),
    ]
    shortest = min(forms, key=_length)
    if shortest.is_Add:
        can_cancel = has_divisor and shortest.is_polynomial() and _is_small_polynomial(shortest)
        shortest = sympy.factor(shortest) if can_cancel else sympy.factor_terms(shortest)
    return min(shortest / below, expression, key=_length)


def _expanded(expression: Expr) -> Expr:
    return expression.expand(power_exp=False, power_base=False, log=False)


def _by_pythagoras(expression: Expr, functions: Sequence[type]) -> Expr:
    squares = {
        power: _SQUARES[power.base.func](*power.base.args) ** (power.exp // 2) * power.base ** (power.exp % 2)
        for power in expression.atoms(sympy.Pow)
        if power.base.func in functions and power.exp.is_Integer and power.exp > 1
    }
    replaced = expression.xreplace(squares)
    return _expanded(replaced) if squares and _terms(replaced) <= _MOST_TERMS else expression


def _length(expression: Expr) -> int:
    return sum(1 for _ in sympy.preorder_traversal(expression))


def _is_small_polynomial(expression: Expr) -> bool:
    return _length(expression) <= _MOST_OPERATIONS_FACTORED and all(
        power.exp.is_Integer and power.exp <= 8 for power in expression.atoms(sympy.Pow)
    )


def _terms(expression: Expr) -> int:
    """A bound on the terms that multiplying out gives, here or inside any function."""
    inner = [_terms(argument) for argument in expression.args]
    if expression.is_Add:
        return sum(inner)
    if expression.is_Mul:
        return math.prod(inner)
    if expression.is_Pow and expression.exp.is_Rational:
        power = min(int(abs(expression.exp)), _MOST_TERMS)
        return max(
            math.comb(min(inner[0], _MOST_TERMS) + power - 1, power),
            1 if inner[0] <= _MOST_TERMS else inner[0],
        )
    return 1 if max(inner, default=1) <= _MOST_TERMS else max(inner)
