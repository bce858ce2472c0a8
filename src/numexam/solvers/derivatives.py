"""Formulas for higher derivatives, on a stretch where the function is smooth."""

from collections.abc import Callable

from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, as_num
from numexam.maths.tree import Call, Negative, Node, Power, rebuilt, symbols, walk
from numexam.solvers.power_series import NotSmooth
from numexam.solvers.singularities import rough_places
from numexam.solvers.tidying import tidied

_LONGEST_SHOWN = 70  # operations and operands


def without_kinks(f: Formula, value: Callable[[Formula], Num]) -> Formula:
    """With abs, sign and cbrt as they are around a point, at which `value` evaluates their arguments."""

    def resolved(node: Node) -> Node:
        if not (isinstance(node, Call) and node.function in ("abs", "sign", "cbrt") and symbols(node)):
            return node
        is_negative = value(Formula(node.argument)) < 0
        size = Negative(node.argument) if is_negative else node.argument
        forms = {"abs": size, "sign": Formula("1").node, "cbrt": Power(size, Formula("1/3").node)}
        return (
            Negative(forms[node.function]) if is_negative and node.function != "abs" else forms[node.function]
        )

    return Formula(rebuilt(f.node, resolved))


def derivatives_on(f: Formula, left: Scalar, right: Scalar, order: int) -> tuple[Formula, ...]:
    """f and its derivatives up to that order. Raises InputError if f is not smooth between the ends.

    >>> [str(g) for g in derivatives_on(Formula("abs(x)^3"), -2, -1, 2)[1:]]
    ['-3*x^2', '-6*x']
    """
    left, right, variable = as_num(left), as_num(right), min(f.variables, default="x")
    if places := [x for x in rough_places(f, left, right) if left < x < right]:
        raise NotSmooth(f"{f} is not smooth at {variable} = {places[0]}.")
    inside = left + (right - left) * 47 / 97
    for x in (left, inside, right):
        f(x)
    smooth = without_kinks(f, lambda g: g(inside))
    raw = [smooth.diff(variable, k) for k in range(1, order + 1)]  # refuses a long one before any is tidied
    return (f, *map(tidied, raw))


def short_derivative(f: Formula, variable: str = "x") -> Formula | None:
    """None if it has no formula that anyone would write on a board."""
    try:
        derivative = tidied(f.diff(variable))
    except ArithmeticError:
        return None
    return derivative if sum(1 for _ in walk(derivative.tree)) <= _LONGEST_SHOWN else None
