"""The rules of integration that a first course teaches, tried in turn for a bounded number of steps."""

from collections.abc import Callable, Iterator
from math import comb, prod

import sympy
from sympy import Abs, cos, cosh, exp, log, sin, sinh, sqrt
from sympy.simplify.fu import TR8

from numexam.maths.symbolic import Expr

_MOST_STEPS = 600
_DEEPEST = 9
_MOST_OPERATIONS = 400  # of one integrand
_MOST_TERMS = 300  # when multiplied out
_HIGHEST_DEGREE = 40
_HIGHEST_RATIONAL_DEGREE = 12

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
_RECIPROCALS = {sympy.sec: cos, sympy.csc: sin, sympy.sech: cosh, sympy.csch: sinh}
_INVERSES = (log, sympy.atan, sympy.acot, sympy.asin, sympy.acos, sympy.asinh, sympy.acosh, sympy.atanh)


class _NotFound(Exception):
    """No rule applies, or the steps are used up."""


def primitive(integrand: Expr, x: Expr) -> Expr | None:
    """A candidate for an antiderivative. The caller checks it."""
    for function, reciprocal in _RECIPROCALS.items():
        integrand = integrand.replace(function, lambda u, reciprocal=reciprocal: 1 / reciprocal(u))
    try:
        return _Search().integrate(integrand, x, 0)
    except _NotFound:
        return None


def as_sum(integrand: Expr, x: Expr) -> Expr | None:
    """A term as the sum that the rules integrate in its place: partial fractions, or another of its forms."""
    if not _is_small(integrand):
        return None
    forms = [sympy.apart(integrand, x)] if _has_partial_fractions(integrand, x) else _other_forms(integrand)
    return next((form for form in forms if form.is_Add and form != integrand), None)


def _has_partial_fractions(f: Expr, x: Expr) -> bool:
    """Is it a quotient of polynomials that are small enough to be factored?"""
    if f.is_polynomial(x) or not f.is_rational_function(x) or f.free_symbols != {x} or not _is_small(f):
        return False
    top, bottom = (sympy.Poly(side, x) for side in f.as_numer_denom())
    return bottom.degree() <= _HIGHEST_RATIONAL_DEGREE and all(
        number.is_Rational and max(abs(number.p), number.q) < 10**30
        for number in top.coeffs() + bottom.coeffs()
    )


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


def _is_small(expression: Expr) -> bool:
    terms, degree = _size(expression)
    return terms <= _MOST_TERMS and degree <= _HIGHEST_DEGREE


def _slope(u: Expr, x: Expr) -> Expr | None:
    """Of a linear function."""
    slope = u.diff(x) if u.is_polynomial(x) else x
    return None if slope.has(x) or slope == 0 else slope


def _quadratic(u: Expr, x: Expr) -> tuple[Expr, Expr, Expr] | None:
    """a, s and k of u = a*(s^2 + k), where s is x plus a constant."""
    if not (u.is_polynomial(x) and _is_small(u)) or (polynomial := sympy.Poly(u, x)).degree() != 2:
        return None
    a, b, c = polynomial.all_coeffs()
    return a, x + b / (2 * a), c / a - b**2 / (4 * a**2)


def _from_table(f: Expr, x: Expr) -> Expr | None:
    base, power = (f.base, f.exp) if f.is_Pow else (f, sympy.S.One)
    if not base.has(x):
        return None if (slope := _slope(power, x)) is None else f / (slope * log(base))
    if power.has(x):
        return None
    if (slope := _slope(base, x)) is not None:
        return (log(Abs(base)) if power == -1 else base ** (power + 1) / (power + 1)) / slope
    if base.func in (table := _TABLE_BY_POWER.get(power, {})):
        return None if (slope := _slope(base.args[0], x)) is None else table[base.func](base.args[0]) / slope
    return _of_quadratic_power(base, power, x)


def _of_quadratic_power(u: Expr, power: Expr, x: Expr) -> Expr | None:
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
        return (s * u**power + 2 * power * a * k * _of_quadratic_power(u, power - 1, x)) / (2 * power + 1)
    higher = (2 * power + 3) * _of_quadratic_power(u, power + 1, x)
    return (higher - s * u ** (power + 1)) / (2 * (power + 1) * a * k)


def _with_quadratic_root(f: Expr, x: Expr) -> Expr | None:
    """A polynomial times a half power of a quadratic u. Dividing it by u leaves rests of the form cu' + d."""
    roots = [factor for factor in f.args if factor.is_Pow and factor.exp.is_Rational and factor.exp.q == 2]
    if not f.is_Mul or len(roots) != 1 or not ((rest := f / roots[0]).is_polynomial(x) and _is_small(rest)):
        return None
    (u, power), result = roots[0].args, sympy.S.Zero
    if _quadratic(u, x) is None:
        return None
    while rest != 0:
        rest, linear = sympy.div(rest, u, x)
        share, constant = sympy.div(linear, u.diff(x), x)
        if (of_power := _of_quadratic_power(u, power, x)) is None:
            return None
        result += share * u ** (power + 1) / (power + 1) + _distributed(constant, of_power)
        power += 1
    return result


def _homogeneous(f: Expr, x: Expr) -> Expr | None:
    """A product of powers of x, |x| and sign(x)."""
    powers = f.as_powers_dict()
    if not set(powers) <= {x, Abs(x), sympy.sign(x)} or any(power.has(x) for power in powers.values()):
        return None
    degree = powers.get(x, 0) + powers.get(Abs(x), 0)
    return x * f * (log(Abs(x)) if degree == -1 else sympy.S.One / (degree + 1))


def _damped_wave(f: Expr, x: Expr) -> Expr | None:
    """exp(ax + b) times a sine or cosine: what integrating by parts twice leads to."""
    factors = {factor.func: factor for factor in sympy.Mul.make_args(f)}
    if len(f.args) != 2 or set(factors) not in ({exp, sin}, {exp, cos}):
        return None
    growth, wave = factors.pop(exp), factors.popitem()[1]
    a, b = _slope(growth.args[0], x), _slope(wave.args[0], x)
    return None if a is None or b is None else growth * (a * wave - wave.diff(x)) / (a**2 + b**2)


def _distributed(factor: Expr, terms: Expr) -> Expr:
    return sympy.Add(*(factor * term for term in sympy.Add.make_args(terms)))


def _inner_functions(f: Expr, x: Expr) -> list[Expr]:
    """What might be substituted, the longest first. Reciprocals come last: they would give -ln(1/u)."""
    inner = {node for node in sympy.preorder_traversal(f) if node.has(x) and node not in (x, f)}
    inner |= {x**2} if f.has(x**4) else set()
    inner |= {exp(x)} if f.has(exp) else set()
    longest = sorted(inner, key=lambda u: (-u.count_ops(), sympy.default_sort_key(u)))[:24]
    return sorted(longest, key=lambda u: bool(u.is_Pow and u.exp.is_negative))


class _Search:
    def __init__(self) -> None:
        self._steps = 0

    def _step(self) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _NotFound

    def integrate(self, f: Expr, x: Expr, depth: int) -> Expr:
        constant, rest = f.as_independent(x, as_Add=False)
        if not f.has(x):
            return f * x
        if constant != 1:
            return _distributed(constant, self.integrate(rest, x, depth))
        if f.is_Add:
            return sympy.Add(*(self.integrate(term, x, depth) for term in f.args))
        self._step()
        if depth > _DEEPEST or f.count_ops() > _MOST_OPERATIONS:
            raise _NotFound
        for formula in (_from_table, _homogeneous, _damped_wave):
            if (found := formula(f, x)) is not None:
                return found
        for rule in (self._substituted, self._rational, self._by_parts, self._rewritten, self._shifted):
            try:
                return rule(f, x, depth + 1)
            except _NotFound:
                continue
        if (found := _with_quadratic_root(f, x)) is None:
            raise _NotFound
        return found

    def _substituted(self, f: Expr, x: Expr, depth: int) -> Expr:
        """u'(x) g(u(x))."""
        t = sympy.Symbol(f"_{depth}", real=True)
        for u in _inner_functions(f, x):
            if u.has(Abs, sympy.sign) or _slope(u, x) is not None or (slope := u.diff(x)) == 0:
                continue
            self._step()
            quotient = sympy.factor_terms(f.subs(u, t)) / sympy.factor_terms(slope.subs(u, t))
            if not (outer := quotient.subs(u, t)).has(x):
                try:
                    return self.integrate(outer, t, depth).subs(t, u)
                except _NotFound:
                    continue
        raise _NotFound

    def _rational(self, f: Expr, x: Expr, depth: int) -> Expr:
        """Partial fractions, for denominators with linear and quadratic factors."""
        if not _has_partial_fractions(f, x):
            raise _NotFound
        terms = sympy.Add.make_args(sympy.apart(f, x))
        return sympy.Add(*(self._partial_fraction(term, x, depth) for term in terms))

    def _partial_fraction(self, term: Expr, x: Expr, depth: int) -> Expr:
        top, bottom = term.as_numer_denom()
        constant, bottom = bottom.as_independent(x, as_Add=False)
        base, power = bottom.as_base_exp()
        if sympy.degree(base, x) > 2:
            return self._substituted(term, x, depth)
        if sympy.degree(base, x) < 2:
            return self.integrate(term, x, depth)
        share, rest = sympy.div(top, base.diff(x), x)
        logarithm = log(base if sympy.discriminant(base, x) < 0 else Abs(base))
        inner = logarithm if power == 1 else base ** (1 - power) / (1 - power)
        return share * inner / constant + _distributed(rest / constant, _of_quadratic_power(base, -power, x))

    def _by_parts(self, f: Expr, x: Expr, depth: int) -> Expr:
        """Logarithms and inverse functions are differentiated first, else a polynomial factor."""
        factors = sympy.Mul.make_args(f)
        for factor in factors:
            base, power = factor.as_base_exp()
            if isinstance(base, _INVERSES) and power.is_Integer and power > 0:
                v = self.integrate(f / factor, x, depth)
                if v.has(*_INVERSES):
                    raise _NotFound
                if base.func is log and v.is_polynomial(x) and (rise := _slope(base.args[0], x)) is not None:
                    v -= v.subs(x, -base.args[0].subs(x, 0) / rise)  # so that v*log(u) has a limit at u = 0
                    if power == 1 and _is_small(v):
                        return factor * v - self.integrate(sympy.quo(v * rise, base.args[0], x), x, depth)
                slope = factor.diff(x).replace(sympy.sign, lambda u: Abs(u) / u)
                return factor * v - self.integrate(_distributed(slope, v), x, depth)
        polynomial = sympy.Mul(*(factor for factor in factors if factor.is_polynomial(x)))
        v, result = f / polynomial, sympy.S.Zero
        if polynomial == 1 or not _is_small(polynomial) or v.is_algebraic_expr() or v.has(Abs, sympy.sign):
            raise _NotFound
        polynomial = polynomial.expand()
        while polynomial != 0:
            v = self.integrate(sympy.expand_mul(v), x, depth)
            result += sympy.expand_mul(polynomial * v)
            polynomial = -polynomial.diff(x)
        return result

    def _rewritten(self, f: Expr, x: Expr, depth: int) -> Expr:
        if _is_small(f):
            for other in _other_forms(f):
                if other != f:
                    return self.integrate(other, x, depth)
        raise _NotFound

    def _shifted(self, f: Expr, x: Expr, depth: int) -> Expr:
        """A linear inner function as the new variable, as in x*sqrt(x + 1)."""
        t = sympy.Symbol(f"_{depth}", real=True)
        inner = {node.args[0] for node in f.atoms(sympy.Pow, Abs, sympy.sign, log)}
        linear = [u for u in inner if _slope(u, x) is not None]
        if len(linear) - (x in linear) != 1 or x.name.startswith("_"):
            raise _NotFound
        (u,) = set(linear) - {x}
        slope = u.diff(x)
        shifted = f.subs(u, t).subs(x, (t - u.subs(x, 0)) / slope)
        return self.integrate(shifted / slope, t, depth).subs(t, u)


def _other_forms(f: Expr) -> Iterator[Expr]:
    """With exponentials joined, multiplied out, with products of waves as sums, and with sinh spelled out."""
    if len(f.atoms(exp)) > 1 and f.is_Mul:
        yield sympy.powsimp(f, combine="exp")
    top, bottom = f.as_numer_denom()
    factors = (
        sympy.expand_multinomial(factor, deep=False) if factor.is_Pow and factor.exp.is_Integer else factor
        for factor in sympy.Mul.make_args(top)
    )
    if (expanded := sympy.expand_mul(sympy.Mul(*factors), deep=False)).is_Add:
        yield _distributed(1 / bottom, expanded)
    powers = f.as_powers_dict()
    waves = [power for base, power in powers.items() if base.func in (sin, cos)]
    if all(power.is_Integer and power > 0 for power in waves) and 1 < sum(waves) <= 16 and len(waves) <= 5:
        yield sympy.expand_mul(TR8(f))
    if all(power.is_Integer and power > 0 for base, power in powers.items() if base.func in (sinh, cosh)):
        yield f.replace(sinh, lambda u: (exp(u) - exp(-u)) / 2).replace(
            cosh, lambda u: (exp(u) + exp(-u)) / 2
        )
