"""The integrals that a table lists: each is written down at once, with no search."""

from collections.abc import Callable
from math import comb, prod

import sympy
from sympy import Abs, cos, cosh, exp, log, sin, sinh, sqrt

from numexam.maths.symbolic import Expr

_MOST_TERMS = 300  # when multiplied out
_HIGHEST_DEGREE = 40

_TABLE: dict[object, Callable[[Expr], Expr]] = {
    exp: exp,
    sin: lambda u: -cos(u),
    cos: sin,
    sinh: cosh,
    cosh: sinh,
    sympy.tan: lambda u: -log(Abs(cos(u))),
    sympy.cot: lambda u: log(Abs(sin(u))),
    sympy.tanh: lambda u: log(cosh(u)),
    sympy.coth: lambda u: log(Abs(sinh(u))),
}
_OF_RECIPROCALS: dict[object, Callable[[Expr], Expr]] = {
    cos: lambda u: log(Abs(1 / cos(u) + sympy.tan(u))),
    sin: lambda u: log(Abs(sympy.tan(u / 2))),
    cosh: lambda u: sympy.atan(sinh(u)),
    sinh: lambda u: log(Abs(sympy.tanh(u / 2))),
    sympy.tan: _TABLE[sympy.cot],
    sympy.tanh: _TABLE[sympy.coth],
}
_OF_RECIPROCAL_SQUARES: dict[object, Callable[[Expr], Expr]] = {
    cos: sympy.tan,
    sin: lambda u: -cos(u) / sin(u),
    cosh: sympy.tanh,
    sinh: lambda u: -cosh(u) / sinh(u),
}
_OF_SQUARES: dict[object, Callable[[Expr], Expr]] = {
    sympy.tan: lambda u: sympy.tan(u) - u,
    sympy.cot: lambda u: -sympy.cot(u) - u,
    sympy.tanh: lambda u: u - sympy.tanh(u),
}
_TABLE_BY_POWER = {1: _TABLE, -1: _OF_RECIPROCALS, -2: _OF_RECIPROCAL_SQUARES, 2: _OF_SQUARES}


def _size(expression: Expr) -> tuple[int, int]:
    """Bounds on the number of terms and on the degree after multiplying out, inside functions too."""
    if not expression.args:
        return 1, int(expression.is_Symbol)
    terms, degrees = zip(*map(_size, expression.args), strict=True)
    if expression.is_Add:
        return sum(terms), max(degrees)
    if expression.is_Mul:
        return prod(terms), sum(degrees)
    if expression.is_Pow and expression.exp.is_Rational:
        power = min(int(abs(expression.exp)) or 1, 10 * _MOST_TERMS)
        return comb(min(terms[0], _MOST_TERMS) + power - 1, power), degrees[0] * power
    return max(terms), max(degrees)


def is_small(expression: Expr) -> bool:
    terms, degree = _size(expression)
    return terms <= _MOST_TERMS and degree <= _HIGHEST_DEGREE


def slope_of(u: Expr, x: Expr) -> Expr | None:
    """Of a linear function."""
    slope = u.diff(x) if u.is_polynomial(x) else x
    return None if slope.has(x) or slope == 0 else slope


def _quadratic(u: Expr, x: Expr) -> tuple[Expr, Expr, Expr] | None:
    """a, s and k of u = a*(s^2 + k), where s is x plus a constant."""
    if not (u.is_polynomial(x) and is_small(u)) or (polynomial := sympy.Poly(u, x)).degree() != 2:
        return None
    a, b, c = polynomial.all_coeffs()
    return a, x + b / (2 * a), c / a - b**2 / (4 * a**2)


def from_table(f: Expr, x: Expr) -> Expr | None:
    base, power = (f.base, f.exp) if f.is_Pow else (f, sympy.S.One)
    if not base.has(x):
        return None if (slope := slope_of(power, x)) is None else f / (slope * log(base))
    if power.has(x):
        return None
    if (slope := slope_of(base, x)) is not None:
        return (log(Abs(base)) if power == -1 else base ** (power + 1) / (power + 1)) / slope
    if base.func in (table := _TABLE_BY_POWER.get(power, {})):
        return (
            None if (slope := slope_of(base.args[0], x)) is None else table[base.func](base.args[0]) / slope
        )
    return of_quadratic_power(base, power, x)


def of_quadratic_power(u: Expr, power: Expr, x: Expr) -> Expr | None:
    """Whole negative and half powers of a quadratic, reduced to 1/u and 1/sqrt(u)."""
    if not (2 * power).is_Integer or (power.is_Integer and power > 0) or abs(power) > 6:
        return None
    if (square := _quadratic(u, x)) is None or not (square[2].is_number and square[0].is_number):
        return None
    a, s, k = square
    if k == 0:
        return s * u**power / (2 * power + 1) if 2 * power != -1 else None
    root = sqrt(Abs(k))
    if power == -1:
        return (sympy.atan(s / root) if k > 0 else log(Abs((s - root) / (s + root))) / 2) / (a * root)
    if 2 * power == -1:
        return sympy.asin(s / root) / sqrt(-a) if a < 0 else log(Abs(s + sqrt(u / a))) / sqrt(a)
    if power > 0:
        return (s * u**power + 2 * power * a * k * of_quadratic_power(u, power - 1, x)) / (2 * power + 1)
    higher = (2 * power + 3) * of_quadratic_power(u, power + 1, x)
    return (higher - s * u ** (power + 1)) / (2 * (power + 1) * a * k)


def with_quadratic_root(f: Expr, x: Expr) -> Expr | None:
    """A polynomial times a half power of a quadratic u. Dividing it by u leaves rests of the form cu' + d."""
    roots = [factor for factor in f.args if factor.is_Pow and factor.exp.is_Rational and factor.exp.q == 2]
    if not f.is_Mul or len(roots) != 1 or not ((rest := f / roots[0]).is_polynomial(x) and is_small(rest)):
        return None
    (u, power), result = roots[0].args, sympy.S.Zero
    if _quadratic(u, x) is None:
        return None
    while rest != 0:
        rest, linear = sympy.div(rest, u, x)
        share, constant = sympy.div(linear, u.diff(x), x)
        if (of_power := of_quadratic_power(u, power, x)) is None:
            return None
        result += share * u ** (power + 1) / (power + 1) + distributed(constant, of_power)
        power += 1
    return result


def homogeneous(f: Expr, x: Expr) -> Expr | None:
    """A product of powers of x, |x| and sign(x)."""
    powers = f.as_powers_dict()
    if not set(powers) <= {x, Abs(x), sympy.sign(x)} or any(power.has(x) for power in powers.values()):
        return None
    degree = powers.get(x, 0) + powers.get(Abs(x), 0)
    return x * f * (log(Abs(x)) if degree == -1 else sympy.S.One / (degree + 1))


def damped_wave(f: Expr, x: Expr) -> Expr | None:
    """exp(ax + b) times a sine or cosine: what integrating by parts twice leads to."""
    factors = {factor.func: factor for factor in sympy.Mul.make_args(f)}
    if len(f.args) != 2 or set(factors) not in ({exp, sin}, {exp, cos}):
        return None
    growth, wave = factors.pop(exp), factors.popitem()[1]
    a, b = slope_of(growth.args[0], x), slope_of(wave.args[0], x)
    return None if a is None or b is None else growth * (a * wave - wave.diff(x)) / (a**2 + b**2)


def distributed(factor: Expr, terms: Expr) -> Expr:
    return sympy.Add(*(factor * term for term in sympy.Add.make_args(terms)))
