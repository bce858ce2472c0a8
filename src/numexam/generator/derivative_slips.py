"""Derivatives as students get them wrong."""

from collections.abc import Callable
from functools import lru_cache
from typing import Literal

import sympy

from numexam.maths.formula import Formula
from numexam.maths.symbolic import Expr, symbol

Slip = Literal["no-chain-rule", "no-product-rule"]


def slipped_derivative(f: Formula, slip: Slip, variable: str = "x") -> Formula | None:
    """The derivative without any inner derivative, or with (uv)' = u'v'. None if that changes nothing."""
    wrong = _slipped(f.sympy, symbol(variable), slip)
    return None if wrong is None else f.transformed(lambda _: wrong)


@lru_cache(maxsize=1024)
def _slipped(expression: Expr, x: Expr, slip: Slip) -> Expr | None:
    used = False

    def derivative(term: Expr) -> Expr:
        nonlocal used
        if not term.has(x):
            return sympy.S.Zero
        if term.is_Add:
            return sympy.Add(*map(derivative, term.args))
        constant, rest = term.as_independent(x, as_Add=False)
        if constant != 1:
            return constant * derivative(rest)
        if term.is_Mul and slip == "no-product-rule":
            used = True
            return sympy.Mul(*(factor.diff(x) for factor in term.args))
        if term.is_Mul:
            return sympy.Add(*(term / factor * derivative(factor) for factor in term.args))
        inner = [argument for argument in term.args if argument.has(x)]
        if slip == "no-chain-rule" and len(inner) == 1 and inner[0].diff(x) != 1:
            used = True
            return _outer_derivative(
                lambda value: term.func(*(value if a == inner[0] else a for a in term.args)), inner[0]
            )
        return term.diff(x)

    result = derivative(expression)
    return result if used else None


def _outer_derivative(outer: Callable[[Expr], Expr], inner: Expr) -> Expr:
    u = sympy.Dummy(real=True)
    return outer(u).diff(u).subs(u, inner)
