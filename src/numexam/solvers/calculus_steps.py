"""Differentiating and integrating term by term, with the rule that each term needs."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import sympy

from numexam.maths.formula import Formula
from numexam.maths.symbolic import Expr, symbol
from numexam.maths.tree import Sum
from numexam.solvers.integrals import antiderivative
from numexam.solvers.integration_rules import as_sum
from numexam.solvers.tidying import tidied

DerivativeRule: TypeAlias = Literal["constant", "power", "table", "chain", "product", "quotient"]
IntegralRule: TypeAlias = Literal[
    "power",
    "table",
    "linear",
    "substitution",
    "parts",
    "ladder",
    "cycle",
    "waves",
    "fractions",
    "sum",
    "other",
]

_X, _W = symbol("x"), symbol("w")
_HIGHEST_LADDER = 6
_IN_TABLES = (1 / (1 + _X**2), 1 / sympy.sqrt(1 - _X**2), sympy.cos(_X) ** -2, sympy.sin(_X) ** -2)
_WAVES = (sympy.sin, sympy.cos)
_REPEATING = (sympy.exp, *_WAVES, sympy.sinh, sympy.cosh)


@dataclass(frozen=True)
class DerivativeStep:
    """`parts` are u and v of a product or quotient, or a chain's inner function, with their derivatives."""

    term: Formula
    result: Formula
    rule: DerivativeRule
    parts: tuple[tuple[Formula, Formula], ...] = ()


@dataclass(frozen=True)
class IntegralStep:
    """What `parts` holds depends on the rule.

    linear, substitution: the inner function w, its derivative, the integrand in w and its integral.
    parts: u, u', v', v and u'v.
    ladder (by parts, again and again): the polynomial and the other factor, then in turn the next derivative
        of the one and the next integral of the other.
    cycle (by parts twice, back to the start): the two boundary terms, the factor of the integral itself,
        and the integrand after the first time.
    waves, fractions, sum: the term as a sum, by product formulas, by partial fractions or multiplied out.
    """

    term: Formula
    result: Formula
    rule: IntegralRule
    parts: tuple[Formula, ...] = ()


def terms_of(f: Formula) -> tuple[Formula, ...]:
    return tuple(map(Formula, f.tree.terms)) if isinstance(f.tree, Sum) else (f,)


def added(terms: list[Formula]) -> Formula:
    return _like(terms[0], sympy.Add(*(term.sympy for term in terms)))


def _like(model: Formula, expression: Expr) -> Formula:
    """With decimals if the model has them."""
    return model.transformed(lambda _: expression)


def derivative_step(term: Formula) -> DerivativeStep:
    """The derivative of one term, by its outermost rule.

    >>> derivative_step(Formula("x*sin(x)")).rule
    'product'
    """

    def step(rule: DerivativeRule, *parts: Expr) -> DerivativeStep:
        formulas = [_like(term, part) for part in parts]
        result = tidied(term.diff()) if rule == "quotient" else term.diff()
        return DerivativeStep(term, result, rule, tuple((part, part.diff()) for part in formulas))

    constant, core = term.sympy.as_independent(_X, as_Add=False)
    if not core.has(_X):
        return step("constant")
    if _is_power(core):
        return step("power")
    if core.is_Mul:
        above, below = sympy.fraction(core, exact=True)
        if above.has(_X) and below.has(_X) and not below.has(sympy.exp):
            return step("quotient", constant * above, below)
        first, *others = core.as_ordered_factors()
        return step("product", constant * first, sympy.Mul(*others))
    inner = [argument for argument in core.args if argument.has(_X)]
    if core.is_Add or inner == [_X]:
        return step("table")
    return step("chain", inner[0]) if len(inner) == 1 else step("table")


def integral_steps(f: Formula) -> tuple[IntegralStep, ...] | None:
    """None if the rules of a course find no antiderivative.

    >>> [step.rule for step in integral_steps(Formula("x^2 + cos(3*x) + x*exp(x^2)"))]
    ['power', 'linear', 'substitution']
    """
    steps = [step for term in terms_of(f) if (step := _integral_step(term))]
    if len(steps) == len(terms_of(f)):
        return tuple(steps)
    whole = antiderivative(f) if len(terms_of(f)) > 1 else None
    return None if whole is None else (IntegralStep(f, whole, "other"),)


@lru_cache(maxsize=1024)
def _primitive(core: Expr) -> Expr | None:
    found = antiderivative(Formula.from_sympy(core))
    return None if found is None else found.sympy


def _integral_step(term: Formula) -> IntegralStep | None:
    constant, core = term.sympy.as_independent(_X, as_Add=False)
    if (primitive := _primitive(core)) is None:
        return None
    rule, parts = _integral_rule(constant, core)
    written = [_like(term, part) for part in (constant * primitive, *parts)]
    return IntegralStep(term, written[0], rule, tuple(written[1:]))


def _is_power(core: Expr) -> bool:
    base, exponent = core.as_base_exp()
    return base == _X and not exponent.has(_X)


def _is_linear(expression: Expr) -> bool:
    return expression.has(_X) and not expression.diff(_X).has(_X)


def _integral_rule(constant: Expr, core: Expr) -> tuple[IntegralRule, tuple[Expr, ...]]:
    if not core.has(_X) or _is_power(core):
        return "power", ()
    inner = [argument for argument in core.args if argument.has(_X)]
    if core in _IN_TABLES or (not (core.is_Mul or core.is_Add) and inner == [_X]):
        return "table", ()
    return _substitution(constant, core) or _by_parts(constant, core) or _split(constant, core)


def _split(constant: Expr, core: Expr) -> tuple[IntegralRule, tuple[Expr, ...]]:
    if (terms := as_sum(core, _X)) is None:
        return "other", ()
    rule: IntegralRule = "sum"
    if terms.atoms(*_WAVES) - core.atoms(*_WAVES):
        rule = "waves"
    elif core.is_rational_function(_X) and not core.is_polynomial(_X):
        rule = "fractions"
    return rule, (sympy.Add(*(constant * term for term in terms.args)),)


def _substitution(constant: Expr, core: Expr) -> tuple[IntegralRule, tuple[Expr, ...]] | None:
    for inner in sympy.preorder_traversal(core):
        if inner in (core, _X) or not inner.has(_X) or (slope := inner.diff(_X)) == 0:
            continue
        outer = core.xreplace({inner: _W}) / slope
        outer = sympy.factor_terms(outer) if slope.is_Add else outer
        if not outer.has(_X) and not (core.is_Add or (outer.is_Mul and outer.as_independent(_W)[1].is_Mul)):
            factor, rest = outer.xreplace({_W: _X}).as_independent(_X, as_Add=False)
            if (primitive := _primitive(rest)) is not None:
                in_w = (constant * factor * primitive).xreplace({_X: _W})
                return "substitution" if slope.has(_X) else "linear", (inner, slope, constant * outer, in_w)
    return None


def _by_parts(constant: Expr, core: Expr) -> tuple[IntegralRule, tuple[Expr, ...]] | None:
    if not core.is_Mul or len(core.args) != 2:
        return None
    for first, second in (core.args, core.args[::-1]):
        repeats = second.func in _REPEATING and _is_linear(second.args[0])
        if repeats and first.is_polynomial(_X) and (rungs := _ladder(constant * first, second)):
            return "ladder", rungs
        if repeats and second.func in _WAVES and first.func is sympy.exp and _is_linear(first.args[0]):
            a, b = first.args[0].diff(_X), second.args[0].diff(_X)
            between = constant * first * second.diff(_X) / a
            return "cycle", (constant * core / a, -between / a, -(b**2) / a**2, between)
        if (
            _is_power(first)
            and second.func in (sympy.log, sympy.atan)
            and (v := _primitive(first)) is not None
        ):
            slope = second.diff(_X)
            return "parts", (second, slope, constant * first, constant * v, constant * v * slope)
    return None


def _ladder(polynomial: Expr, other: Expr) -> tuple[Expr, ...] | None:
    rungs = [polynomial, other]
    for _ in range(_HIGHEST_LADDER + 1):
        factor, core = rungs[-1].as_independent(_X, as_Add=False)
        if (primitive := _primitive(core)) is None:
            return None
        rungs += [rungs[-2].diff(_X), factor * primitive]
        if rungs[-2] == 0:
            return tuple(rungs)
    return None
