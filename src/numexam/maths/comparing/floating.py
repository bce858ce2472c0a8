"""Real floating-point evaluation that carries an error bound, so that a clear difference is sure."""

import math
from collections.abc import Callable, Mapping
from typing import TypeAlias

from numexam.maths.comparing.work import NoValue
from numexam.maths.tree import Call, Constant, Negative, Node, Numeral, Power, Product, Quotient, Sum, Symbol

Ball: TypeAlias = tuple[float, float]  # a value, and how far it may be off

EPSILON = 3e-16
_UNDERFLOW = 1e-300
_LARGEST_WHOLE = 2**53


class Unsure(ArithmeticError):
    """Floating point cannot tell: an overflow, an i, or a pole or an edge within the error."""


def _reciprocal(function: Callable[[float], float]) -> Callable[[float], float]:
    return lambda x: 1 / function(x)


def _of_reciprocal(function: Callable[[float], float]) -> Callable[[float], float]:
    return lambda x: function(1 / x)


def _table() -> dict[str, Callable[[float], float]]:
    table: dict[str, Callable[[float], float]] = {
        "exp": math.exp,
        "ln": math.log,
        "sqrt": math.sqrt,
        "cbrt": math.cbrt,
        "abs": abs,
        "sign": lambda x: float((x > 0) - (x < 0)),
        "factorial": lambda x: math.gamma(x + 1),
    }
    for suffix in ("", "h"):
        for name, reciprocal in (("sin", "csc"), ("cos", "sec"), ("tan", "cot")):
            function, inverse = getattr(math, name + suffix), getattr(math, "a" + name + suffix)
            table[name + suffix], table[reciprocal + suffix] = function, _reciprocal(function)
            table["arc" + name + suffix], table["arc" + reciprocal + suffix] = (
                inverse,
                _of_reciprocal(inverse),
            )
    return table


_FUNCTIONS = _table()
_PERIODIC = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})


def estimate(node: Node, point: Mapping[str, Ball]) -> Ball:
    """Raises NoValue where the expression, or any part of it, is surely not real, and otherwise Unsure."""
    try:
        value, error = _ball(node, point)
    except (OverflowError, ZeroDivisionError):
        raise Unsure from None
    if not math.isfinite(value + error):
        raise Unsure
    return value, error


def _ball(node: Node, point: Mapping[str, Ball]) -> Ball:
    if isinstance(node, Numeral):
        top, bottom = node.value.as_integer_ratio()
        value = top / bottom
        return value, 0.0 if bottom == 1 and top < _LARGEST_WHOLE else value * EPSILON + _UNDERFLOW
    if type(node) is Symbol:
        return point[node.name]
    if type(node) is Product:
        value, error = 1.0, 0.0
        for factor in node.factors:
            part, spread = _ball(factor, point)
            error = error * (abs(part) + spread) + spread * abs(value) + _UNDERFLOW
            value *= part
            error += abs(value) * EPSILON
        return value, error
    if type(node) is Sum:
        value = error = 0.0
        for term in node.terms:
            part, spread = _ball(term, point)
            value += part
            error += spread + abs(value) * EPSILON
        return value, error
    if type(node) is Negative:
        value, error = _ball(node.operand, point)
        return -value, error
    if type(node) is Power:
        return _power(_ball(node.base, point), _ball(node.exponent, point))
    if type(node) is Quotient:
        (value, error), (part, spread) = _ball(node.numerator, point), _ball(node.denominator, point)
        if abs(part) <= 2 * spread:
            raise Unsure
        value /= part
        return value, (error + abs(value) * spread) / (abs(part) - spread) + abs(value) * EPSILON + _UNDERFLOW
    if type(node) is Call:
        argument = _ball(node.argument, point)
        if node.function in _PERIODIC and argument[1] > 0.1:
            raise Unsure
        return _applied(_FUNCTIONS[node.function], argument)
    if type(node) is Constant and node.name != "i":
        return math.pi if node.name == "pi" else math.e, 2 * EPSILON
    raise Unsure


def _applied(function: Callable[[float], float], argument: Ball) -> Ball:
    x, error = argument
    if not math.isfinite(x + error):
        raise Unsure
    step = 2 * error + abs(x) * EPSILON
    values = []
    for near in (x, x - step, x + step):
        try:
            values.append(function(near))
        except ValueError:
            continue
    if len(values) < 3:
        raise Unsure if values or abs(x) <= step else NoValue
    value, below, above = values
    return value, max(abs(below - value), abs(above - value)) + 4 * EPSILON * abs(value) + _UNDERFLOW


def _power(base: Ball, exponent: Ball) -> Ball:
    power, spread = exponent
    if base[0] < 0 and spread and math.isfinite(power) and abs(power - round(power)) <= spread:
        raise Unsure  # the exponent may be whole, and the power real
    if power < 0 and abs(base[0]) <= 2 * base[1]:
        raise Unsure
    value, error = _applied(lambda x: math.pow(x, power), base)
    if spread and base[0] > 0:
        error += value * math.expm1(spread * abs(math.log(base[0])))
    return value, error
