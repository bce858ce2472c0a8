"""The rules of integration that a first course teaches, tried in turn for a bounded number of steps."""

from collections.abc import Iterator

import sympy
from sympy import Abs, cos, cosh, exp, log, sin, sinh
from sympy.simplify.fu import TR8

from numexam.maths.symbolic import Expr
from numexam.solvers.integral_table import (
    damped_wave,
    distributed,
    from_table,
    homogeneous,
    is_small,
    of_quadratic_power,
    slope_of,
    with_quadratic_root,
)

_MOST_STEPS = 600
_DEEPEST = 9
_MOST_OPERATIONS = 400  # of one integrand
_HIGHEST_RATIONAL_DEGREE = 12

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
    if not is_small(integrand):
        return None
    forms = [sympy.apart(integrand, x)] if _has_partial_fractions(integrand, x) else _other_forms(integrand)
    return next((form for form in forms if form.is_Add and form != integrand), None)


def _has_partial_fractions(f: Expr, x: Expr) -> bool:
    """Is it a quotient of polynomials that are small enough to be factored?"""
    if f.is_polynomial(x) or not f.is_rational_function(x) or f.free_symbols != {x} or not is_small(f):
        return False
    top, bottom = (sympy.Poly(side, x) for side in f.as_numer_denom())
    return bottom.degree() <= _HIGHEST_RATIONAL_DEGREE and all(
        number.is_Rational and max(abs(number.p), number.q) < 10**30
        for number in top.coeffs() + bottom.coeffs()
    )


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
            return distributed(constant, self.integrate(rest, x, depth))
        if f.is_Add:
            return sympy.Add(*(self.integrate(term, x, depth) for term in f.args))
        self._step()
        if depth > _DEEPEST or f.count_ops() > _MOST_OPERATIONS:
            raise _NotFound
        for formula in (from_table, homogeneous, damped_wave):
            if (found := formula(f, x)) is not None:
                return found
        for rule in (self._substituted, self._rational, self._by_parts, self._rewritten, self._shifted):
            try:
                return rule(f, x, depth + 1)
            except _NotFound:
                continue
        if (found := with_quadratic_root(f, x)) is None:
            raise _NotFound
        return found

    def _substituted(self, f: Expr, x: Expr, depth: int) -> Expr:
        """u'(x) g(u(x))."""
        t = sympy.Symbol(f"_{depth}", real=True)
        for u in _inner_functions(f, x):
            if u.has(Abs, sympy.sign) or slope_of(u, x) is not None or (slope := u.diff(x)) == 0:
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
        return share * inner / constant + distributed(rest / constant, of_quadratic_power(base, -power, x))

    def _by_parts(self, f: Expr, x: Expr, depth: int) -> Expr:
        """Logarithms and inverse functions are differentiated first, else a polynomial factor."""
        factors = sympy.Mul.make_args(f)
        for factor in factors:
            base, power = factor.as_base_exp()
            if isinstance(base, _INVERSES) and power.is_Integer and power > 0:
                v = self.integrate(f / factor, x, depth)
                if v.has(*_INVERSES):
                    raise _NotFound
                if (
                    base.func is log
                    and v.is_polynomial(x)
                    and (rise := slope_of(base.args[0], x)) is not None
                ):
                    v -= v.subs(x, -base.args[0].subs(x, 0) / rise)  # so that v*log(u) has a limit at u = 0
                    if power == 1 and is_small(v):
                        return factor * v - self.integrate(sympy.quo(v * rise, base.args[0], x), x, depth)
                slope = factor.diff(x).replace(sympy.sign, lambda u: Abs(u) / u)
                return factor * v - self.integrate(distributed(slope, v), x, depth)
        polynomial = sympy.Mul(*(factor for factor in factors if factor.is_polynomial(x)))
        v, result = f / polynomial, sympy.S.Zero
        if polynomial == 1 or not is_small(polynomial) or v.is_algebraic_expr() or v.has(Abs, sympy.sign):
            raise _NotFound
        polynomial = polynomial.expand()
        while polynomial != 0:
            v = self.integrate(sympy.expand_mul(v), x, depth)
            result += sympy.expand_mul(polynomial * v)
            polynomial = -polynomial.diff(x)
        return result

    def _rewritten(self, f: Expr, x: Expr, depth: int) -> Expr:
        if is_small(f):
            for other in _other_forms(f):
                if other != f:
                    return self.integrate(other, x, depth)
        raise _NotFound

    def _shifted(self, f: Expr, x: Expr, depth: int) -> Expr:
        """A linear inner function as the new variable, as in x*sqrt(x + 1)."""
        t = sympy.Symbol(f"_{depth}", real=True)
        inner = {node.args[0] for node in f.atoms(sympy.Pow, Abs, sympy.sign, log)}
        linear = [u for u in inner if slope_of(u, x) is not None]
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
        yield distributed(1 / bottom, expanded)
    powers = f.as_powers_dict()
    waves = [power for base, power in powers.items() if base.func in (sin, cos)]
    if all(power.is_Integer and power > 0 for power in waves) and 1 < sum(waves) <= 16 and len(waves) <= 5:
        yield sympy.expand_mul(TR8(f))
    if all(power.is_Integer and power > 0 for base, power in powers.items() if base.func in (sinh, cosh)):
        yield f.replace(sinh, lambda u: (exp(u) - exp(-u)) / 2).replace(
            cosh, lambda u: (exp(u) + exp(-u)) / 2
        )
