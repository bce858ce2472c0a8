"""The Jacobian determinant of a map as a formula, tidied with bounded work."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import sympy

from numexam.maths.formula import Formula
from numexam.maths.symbolic import Expr
from numexam.solvers.determinants import minor

FormulaMatrix: TypeAlias = tuple[tuple[Formula, ...], ...]

_MOST_TERMS = 400  # that multiplying out may give
_MOST_OPERATIONS_FACTORED = 60
# The square of each function, by that of its partner.
_SQUARES = {
    sympy.cos: lambda u: 1 - sympy.sin(u) ** 2,
    sympy.sin: lambda u: 1 - sympy.cos(u) ** 2,
    sympy.cosh: lambda u: 1 + sympy.sinh(u) ** 2,
}


def jacobian_matrix(functions: Sequence[Formula], variables: Sequence[str]) -> FormulaMatrix:
    return tuple(tuple(f.diff(name) for name in variables) for f in functions)


def symbolic_determinant(matrix: FormulaMatrix) -> Formula:
    """With sin² + cos² = 1 and the like applied, where that makes it shorter.

    >>> polar = [Formula("r*cos(t)"), Formula("r*sin(t)")]
    >>> str(symbolic_determinant(jacobian_matrix(polar, ["r", "t"])))
    'r'
    """
    return Formula.from_sympy(_tidied(_laplace([[entry.sympy for entry in row] for row in matrix])))


def _laplace(rows: Sequence[Sequence[Expr]]) -> Expr:
    if not rows:
        return sympy.S.One
    return sympy.Add(
        *((-1) ** j * entry * _laplace(minor(rows, 0, j)) for j, entry in enumerate(rows[0]) if entry != 0)
    )


@lru_cache(maxsize=1024)
def _tidied(expression: Expr) -> Expr:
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
