"""Taylor's method for y' = f(x, y), and the derivatives along a solution that it needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import factorial, prod

import sympy

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num, total
from numexam.maths.symbolic import Expr, symbol
from numexam.solvers.matrices import Vector

_MOST_TERMS = 600  # before like terms are gathered
_LONGEST_DERIVATIVE = 2500  # operations and operands
_TOO_LONG = "the derivatives of f grow too long to write down. Take a lower order."


@lru_cache(maxsize=4096)
def _partial(expression: Expr, variable: str) -> Expr:
    """Away from the kinks of abs, whose delta functions are dropped."""
    if expression.is_number:
        return sympy.S.Zero
    if expression.is_Add:
        return sympy.Add(*(_partial(term, variable) for term in expression.args))
    factor, rest = expression.as_coeff_Mul()
    if factor != 1:
        return factor * _partial(rest, variable)
    derivative = expression.diff(symbol(variable))
    return derivative.xreplace(dict.fromkeys(derivative.atoms(sympy.DiracDelta), sympy.S.Zero))


def partial_derivative(formula: Formula, variable: str) -> Formula:
    return formula.transformed(lambda expression: _partial(expression, variable))


def _terms(expression: Expr) -> list[Expr]:
    """Products multiplied out. Unlike `expand`, it leaves powers and denominators alone, and is bounded."""
    if expression.is_Add:
        return [term for summand in expression.args for term in _terms(summand)]
    if not expression.is_Mul:
        return [expression]
    factors = [_terms(factor) for factor in expression.args]
    if prod(map(len, factors)) > _MOST_TERMS:
        raise InputError(_TOO_LONG)
    return [sympy.Mul(*choice) for choice in product(*factors)]


def total_derivative(formula: Formula, rates: Mapping[str, Formula]) -> Formula:
    """The derivative by x, while each variable in `rates` changes at its rate."""

    def by_chain_rule(expression: Expr) -> Expr:
        chains = [_partial(expression, name) * rate.sympy for name, rate in rates.items()]
        result = sympy.Add(
            *(term for piece in [_partial(expression, "x"), *chains] for term in _terms(piece))
        )
        if sum(1 for _ in sympy.preorder_traversal(result)) > _LONGEST_DERIVATIVE:
            raise InputError(_TOO_LONG)
        return result

    return formula.transformed(by_chain_rule)


def total_derivatives(f: Formula, order: int, variable: str = "y") -> tuple[Formula, ...]:
    """y', y'', … as formulas in x and y.

    >>> str(total_derivatives(Formula("x + y^2"), 2)[1])
    '2*x*y + 2*y^3 + 1'
    """
    derivatives = [f]
    while len(derivatives) < order:
        derivatives.append(total_derivative(derivatives[-1], {variable: f}))
    return tuple(derivatives)


@dataclass(frozen=True)
class TaylorStep:
    x: Num
    y: Num
    derivatives: Vector  # at (x, y)
    next_y: Num


def taylor_steps(
    derivatives: Sequence[Formula], x0: Scalar, y0: Scalar, h: Scalar, steps: int, variable: str = "y"
) -> tuple[TaylorStep, ...]:
    x, y, size, history = as_num(x0), as_num(y0), as_num(h), []
    weights = [size, *(size**k / factorial(k) for k in range(2, len(derivatives) + 1))]
    for _ in range(steps):
        values = tuple(formula.numeric(x=x, **{variable: y}) for formula in derivatives)
        history.append(TaylorStep(x, y, values, y + total(map(Num.__mul__, weights, values))))
        x, y = x + size, history[-1].next_y
    return tuple(history)
