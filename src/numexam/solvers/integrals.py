"""Antiderivatives and definite integrals, with bounded work: SymPy's own `integrate` may never return."""

import heapq
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from mpmath.calculus.quadrature import GaussLegendre

from numexam.errors import InputError
from numexam.maths.arithmetic import Raw, floating, mp
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import Num, Scalar, as_num, total
from numexam.maths.polynomial import NotPolynomial, Polynomial
from numexam.maths.tree import Call, Negative, Node, Numeral, Power, Sum, rebuilt, symbols, walk
from numexam.solvers.singularities import is_rough_at, rough_places

_PROBES = ("0.0137", "0.371", "0.829", "1.213", "1.937", "2.741", "4.43", "7.19", "23.3", "151.7", "3001.3")
_AIM, _ENOUGH = 1e-24, 1e-13  # errors of a numerical integral, relative to that of |f|
_MOST_WORK = 150_000  # evaluations times the length of the formula
_LAST_STRETCH = Fraction(1, 10**16)  # of the way to a singular end, where f is taken for a power


def antiderivative(f: Formula, variable: str = "x") -> Formula | None:
    """An antiderivative in real form, checked by differentiating. None if the rules of a course find none.

    >>> str(antiderivative(Formula("x*exp(x) + 1/x"))), antiderivative(Formula("exp(-x^2)"))
    ('x*exp(x) - exp(x) + ln(abs(x))', None)
    """
    found = _candidate(f, variable)
    if found is None:
        return None
    sizes = _PROBES[1:3] if _has_no_branches(found) and _has_no_branches(f) else _PROBES
    probes = [sign * Num(size) for size in sizes for sign in (1, -1)]
    return found if _has_slope(found, f, variable, probes) else None


def _has_no_branches(f: Formula) -> bool:
    """Two such functions that agree on one stretch agree on all, so a few probes do."""
    return all(
        node.function in ("exp", "sin", "cos", "sinh", "cosh")
        if isinstance(node, Call)
        else isinstance(node.exponent, Numeral) and node.exponent.value.denominator == 1
        for node in walk(f.node)
        if isinstance(node, Call) or (isinstance(node, Power) and symbols(node.base))
    )


def integral(f: Formula, left: Scalar, right: Scalar) -> Num:
    """The integral of a real function: exact if the rules find a closed form, else to 12 digits or more.

    An improper integral is taken where it converges. Raises InputError where it does not, or f is undefined.

    >>> str(integral(Formula("1/(1 + x^2)"), 0, 1)), str(integral(Formula("exp(-x^2)"), 0, 1))
    ('pi/4', '0.7468241328')
    """
    a, b = as_num(left), as_num(right)
    if a >= b:
        return -integral(f, b, a) if a > b else Num(0)
    if len(f.variables) > 1:
        raise InputError(f"{f} must be a function of one variable to be integrated.")
    try:
        area = Polynomial.of(f, min(f.variables, default="x")).antiderivative()
    except NotPolynomial:
        pass
    except ArithmeticError as error:
        raise Undefined(f"{f} cannot be evaluated: {error}.") from error
    else:
        if all(coefficient.is_real for coefficient in area.coefficients):
            return area(b) - area(a)
    pieces = pairwise([a, *rough_places(f, a, b), b])
    return total(_of_smooth_piece(f, low, high) for low, high in pieces)


def numerical_integral(f: Formula, left: Num, right: Num) -> Num:
    """As `integral` from left to right, without looking for a closed form."""
    pieces = pairwise([left, *rough_places(f, left, right), right])
    return total(_numerically(f, low, high) for low, high in pieces)


def antiderivatives_by_piece(f: Formula, left: Num, right: Num) -> list[tuple[Formula, Num, Num]]:
    """The working of `integral`: an antiderivative and its limits between each two kinks, or else nothing."""
    pieces = list(pairwise([left, *rough_places(f, left, right), right]))
    found = [(F, low, high) for low, high in pieces if (F := _on_smooth_piece(f, low, high)) is not None]
    return found if len(found) == len(pieces) else []


@lru_cache(maxsize=1024)
def _cached_primitive(integrand: object, variable: str) -> object:
    from numexam.maths.symbolic import symbol
    from numexam.solvers.integration_rules import primitive

    return primitive(integrand, symbol(variable))


def _candidate(f: Formula, variable: str) -> Formula | None:
    try:
        found = _cached_primitive(f.sympy, variable)
        return None if found is None else f.transformed(lambda _: found)
    except ArithmeticError:
        return None


def _has_slope(F: Formula, f: Formula, variable: str, probes: list[Num]) -> bool:
    """Is F' = f, by a central difference, at each probe where f has a value, and is there such a probe?"""
    others = {name: Num(7 + 4 * i) / 5 for i, name in enumerate(sorted(f.variables - {variable}))}
    step, confirmed = Fraction(1, 10**20), False
    for probe in probes:
        x = Num.approximately(floating(probe.value))
        try:
            slope = f(**others, **{variable: x})
        except Undefined:
            continue
        try:
            above, below = (F(**others, **{variable: x + sign * step}) for sign in (1, -1))
        except Undefined as error:
            if isinstance(error.__cause__, OverflowError):
                continue
            return False
        noise = (abs(above) + 1) / 10**25
        if abs((above - below) / (2 * step) - slope) > abs(slope) / 10**12 + noise:
            return False
        confirmed = True
    return confirmed


def _on_smooth_piece(f: Formula, a: Num, b: Num) -> Formula | None:
    """An antiderivative that holds between a and b."""
    probes = _inside(a, b)
    if not all(f(probe).is_real for probe in probes):
        raise InputError(f"{f} is not a real function.")
    smooth, variable = _without_kinks(f, probes[1]), min(f.variables, default="x")
    F = _candidate(smooth, variable)
    is_valid = F is not None and _has_slope(F, smooth, variable, probes) and not rough_places(F, a, b)
    return F if is_valid else None


def _of_smooth_piece(f: Formula, a: Num, b: Num) -> Num:
    if (F := _on_smooth_piece(f, a, b)) is not None:
        upper, lower = _limit(F, b, a), _limit(F, a, b)
        if upper is not None and lower is not None and not _cancels([*upper, *lower], f, a, b):
            return total(upper) - total(lower)
    return _numerically(f, a, b)


def _without_kinks(f: Formula, inside: Num) -> Formula:
    """With abs and sign as they are around a point."""

    def resolved(node: Node) -> Node:
        if isinstance(node, Call) and node.function in ("abs", "sign") and symbols(node):
            size = node.argument if node.function == "abs" else Numeral(Fraction(1))
            return Negative(size) if Formula(node.argument)(inside) < 0 else size
        return node

    return Formula(rebuilt(f.node, resolved))


def _limit(F: Formula, end: Num, other_end: Num) -> list[Num] | None:
    """The terms of F at an end. One without a value there may still vanish, as x*ln(x) does at 0."""
    values = []
    near = end + (other_end - end) / 10**48
    for term in map(Formula, F.node.terms if isinstance(F.node, Sum) else [F.node]):
        try:
            value = term(end)
            may_differ = not end.exact or any(map(_jumps, walk(term.node)))
            if may_differ and abs(value - term(near)) * 10**6 > abs(value) + 1:
                return None
            values.append(value)
        except Undefined:
            try:
                if abs(term(near)) * 10**15 > abs(term((end + other_end) / 2)):
                    return None
            except Undefined:
                return None
    return values


def _cancels(terms: list[Num], f: Formula, a: Num, b: Num) -> bool:
    """Are the terms so much larger than the integral that their 60 digits leave too few of it?"""
    size = max(abs(f(probe)) for probe in _inside(a, b)) * (b - a)
    return bool(size) and any(not term.is_rational and abs(term) > size * 10**25 for term in terms)


def _inside(a: Num, b: Num) -> list[Num]:
    return [a + (b - a) * Fraction(share, 97) for share in (13, 47, 79)]


def _jumps(node: Node) -> bool:
    return isinstance(node, Call) and node.function in ("sign", "arccot")


def _numerically(f: Formula, a: Num, b: Num) -> Num:
    def value(x: Raw) -> Raw:
        return floating(f(Num.approximately(x)).value)

    low, high = floating(a.value), floating(b.value)
    # A narrow peak could hide between the nodes, so the interval is parted where |f| is largest.
    sizes = np.nan_to_num(np.abs(f.sample(np.linspace(float(a), float(b), 2049))))
    peak = int(np.argmax(sizes))
    middle = low + (high - low) * (peak if 16 < peak < 2032 else 1024) / 2048
    panels = max(20, _MOST_WORK // (100 * sum(1 for _ in walk(f.node))))
    rough = is_rough_at(f, a, b), is_rough_at(f, b, a)
    try:
        (up, up_size), (down, down_size) = (
            _from_rough_end(value, end, middle, panels) if is_rough else _gauss(value, end, middle, panels)
            for end, is_rough in zip((low, high), rough, strict=True)
        )
    except _Divergent as error:
        place = a if error.args[0] == low else b
        raise InputError(f"the integral of {f} diverges at {min(f.variables)} = {place}.") from None
    except _Unsettled:
        raise InputError(f"{f} varies too wildly between {a} and {b} to be integrated.") from None
    result = up - down
    return Num.approximately(result) if abs(result) > 100 * _AIM * (up_size + down_size) else Num(0)


class _Divergent(Exception):
    """The integrand grows too fast towards the end that the exception holds."""


class _Unsettled(Exception):
    """The panels are used up."""


def _from_rough_end(f: Callable[[Raw], Raw], end: Raw, inner: Raw, panels: int) -> tuple[Raw, Raw]:
    """In the logarithm of the distance from the end, in which powers and logarithms are smooth."""

    def stretched(u: Raw) -> Raw:
        distance = (inner - end) * mp.exp(u)
        return distance * f(end + distance)

    last = mp.ln(floating(_LAST_STRETCH))
    earlier, here, beyond = stretched(last / 2), stretched(last), stretched(last - 1)
    if here and abs(here) > abs(earlier) / 3 and abs(here) > _ENOUGH * abs(stretched(mp.mpf(-1))):
        raise _Divergent(end)
    tail = here / mp.ln(here / beyond) if beyond and here / beyond > 1 else 0
    result, size = _gauss(stretched, last, mp.zero, panels)
    return result + tail, size


@cache
def _nodes() -> list[tuple[Raw, Raw]]:
    return list(GaussLegendre(mp).calc_nodes(4, 140))


def _gauss(f: Callable[[Raw], Raw], a: Raw, b: Raw, most_panels: int) -> tuple[Raw, Raw]:
    """The integrals of f and of |f|. The panel with the largest error is halved until all are small."""

    def rule(low: Raw, high: Raw) -> tuple[Raw, Raw]:
        half = (high - low) / 2
        terms = [half * weight * f(low + half * (1 + node)) for node, weight in _nodes()]
        return mp.fsum(terms), mp.fsum(terms, absolute=True)

    def halves(low: Raw, high: Raw, whole: Raw) -> list[tuple[Raw, ...]]:
        middle = (low + high) / 2
        first, second = rule(low, middle), rule(middle, high)
        error = abs(first[0] + second[0] - whole) / 2
        return [(-error, low, middle, *first), (-error, middle, high, *second)]

    panels = sorted(halves(a, b, rule(a, b)[0]))
    while True:
        error, _, _, result, size = map(mp.fsum, zip(*panels, strict=True))
        if -error <= size * (_AIM if len(panels) < most_panels else _ENOUGH):
            return result, size
        if len(panels) >= most_panels:
            raise _Unsettled
        for half in halves(*heapq.heappop(panels)[1:4]):
            heapq.heappush(panels, half)
