"""Floating-point evaluation on arrays, for figures and for scanning a function."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from numexam.maths.number import CONSTANTS, Num
from numexam.maths.rewriting import number_of
from numexam.maths.tree import Call, Constant, Negative, Node, Numeral, Power, Product, Quotient, Sum, Symbol

Samples: TypeAlias = NDArray[Any]

_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}


def sample(node: Node, values: Mapping[str, Samples]) -> Samples:
    """The values at real or complex points, with nan where there is none."""
    with np.errstate(all="ignore"):
        result = _values(node, values) + sum(np.zeros(np.shape(points)) for points in values.values())
        return np.where(np.isfinite(result), result, np.nan)


def _scalar(number: Num) -> Samples:
    return np.asarray(float(number) if number.is_real else complex(number))


def _function(name: str) -> Callable[[Samples], Samples]:
    if name in _RECIPROCALS:
        return lambda x: 1 / _function(_RECIPROCALS[name])(x)
    if name.removeprefix("arc") in _RECIPROCALS:
        return lambda x: _function("arc" + _RECIPROCALS[name.removeprefix("arc")])(1 / x)
    if name == "factorial":
        from math import gamma

        return np.vectorize(lambda x: gamma(x + 1) if -1 < x < 170 else np.nan, otypes=[float])
    function: Callable[[Samples], Samples] = getattr(np, "log" if name == "ln" else name)
    return function


def _values(node: Node, values: Mapping[str, Samples]) -> Samples:
    match node:
        case Numeral():
            return _scalar(number_of(node))
        case Constant(name):
            return _scalar(CONSTANTS[name])
        case Symbol(name):
            return values[name]
        case Negative(operand):
            return -_values(operand, values)
        case Sum(terms):
            return reduce(np.add, (_values(term, values) for term in terms))
        case Product(factors):
            return reduce(np.multiply, (_values(factor, values) for factor in factors))
        case Quotient(numerator, denominator):
            return _values(numerator, values) / _values(denominator, values)
        case Power(base, exponent):
            return _values(base, values) ** _values(exponent, values)
        case Call(function, argument):
            return _function(function)(_values(argument, values))
    raise TypeError(f"cannot sample {node!r}")
