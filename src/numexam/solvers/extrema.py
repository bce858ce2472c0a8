"""The largest absolute value of a function on an interval, as error bounds need it.

A scan finds where the function turns, each turn is refined in high precision, and a closed form replaces it
where one is as good. Nothing is solved symbolically, so the work is bounded. A spike that leaves no trace at
any of the thousand points of the scan is missed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from numexam.errors import InputError
from numexam.maths.arithmetic import floating, mp
from numexam.maths.formula import Formula, Undefined
from numexam.maths.number import PI, Num, Scalar, as_num
from numexam.maths.sampling import Samples
from numexam.maths.tree import Call, Negative, Node, Power, Product, Quotient, symbols, walk

MOST_TURNS = 12  # of a function that turns more often, only this many of the highest and lowest are kept
_SCANS = (1024, 16384, 131072)
_SLOW_SCANS = (256, 1280)  # in high precision, where floats overflow or cancel
_POINTS_PER_TURN = 24
_MOST_REFINEMENTS = 150
_POLES_AT_ZEROS_OF = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin", "coth": "sinh", "csch": "sinh"}
_BOUNDED_DOMAINS = ("sqrt", "arcsin", "arccos", "arccosh", "arctanh")


@dataclass(frozen=True)
class Candidate:
    at: Num
    value: Num  # with its sign


@dataclass(frozen=True)
class Maximum:
    value: Num
    at: Num  # the leftmost place, on a tie
    candidates: tuple[Candidate, ...]  # ascending: the left end, where the function turns, the right end

    @property
    def interior(self) -> tuple[Candidate, ...]:
        """The local extrema between the ends. With none, the function is monotonic."""
        return self.candidates[1:-1]


def largest_absolute(f: Formula, left: Scalar, right: Scalar) -> Maximum:
    """The maximum of |f| on [left, right]. Raises InputError unless f has a real value everywhere on it.

    >>> peak = largest_absolute(Formula("x*exp(-x)"), 0, 3)
    >>> str(peak.at), str(peak.value), len(peak.candidates)
    ('1', 'exp(-1)', 3)
    """
    left, right = sorted((as_num(left), as_num(right)))
    _require_defined(f, left, right)
    candidates = _candidates(f, left, right)
    best = max(candidates, key=lambda candidate: abs(candidate.value))
    return Maximum(-best.value if best.value < 0 else best.value, best.at, candidates)


def _candidates(f: Formula, left: Num, right: Num) -> tuple[Candidate, ...]:
    ends = [Candidate(x, f(x)) for x in dict.fromkeys((left, right))]
    if not all(end.value.is_real for end in ends):
        raise Undefined(f"{f} has no real value between {left} and {right}.")
    if left == right or not f.variables:
        return tuple(ends)
    turns = (_refined(f, low, high) for low, high in _brackets(f, left, right))
    inner = sorted({x for x in turns if x is not None and left < x < right})
    return (ends[0], *(Candidate(x, f(x)) for x in inner), ends[1])


def _require_defined(f: Formula, left: Num, right: Num) -> None:
    """Inner expressions come first, so that each is continuous by the time that it is scanned."""
    for node in dict.fromkeys(reversed(list(walk(f.node)))):
        for divisor in _divisors(node):
            if (pole := _first_zero(Formula(divisor), left, right)) is not None:
                raise Undefined(f"{f} is not defined at {pole}, which lies in [{left}, {right}].")
        if (inner := _restricted(node)) is not None and symbols(inner):
            for extreme in _candidates(Formula(inner), left, right):
                f(extreme.at)


def _divisors(node: Node) -> Iterator[Node]:
    """What must not vanish for the node to have a value."""
    match node:
        case Quotient(_, inner) | Call("ln", inner):
            yield from _factors(inner)
        case Power(base, exponent) if not symbols(exponent) and Formula(exponent)().real < 0:
            yield from _factors(base)
        case Call(function, argument) if function in _POLES_AT_ZEROS_OF:
            yield Call(_POLES_AT_ZEROS_OF[function], argument)


def _factors(node: Node) -> Iterator[Node]:
    match node:
        case Product(factors):
            for factor in factors:
                yield from _factors(factor)
        case Power(inner, exponent) if not symbols(exponent):
            yield from _factors(inner)
        case Negative(inner) | Call("abs" | "sqrt" | "cbrt", inner):
            yield from _factors(inner)
        case _ if symbols(node):
            yield node


def _restricted(node: Node) -> Node | None:
    """The operand of a function that is real on only a part of the line."""
    match node:
        case Call(function, argument) if function in _BOUNDED_DOMAINS:
            return argument
        case Power(base, exponent) if symbols(exponent) or not Formula(exponent)().is_integer:
            return base
    return None


def _first_zero(f: Formula, left: Num, right: Num) -> Num | None:
    candidates = _candidates(f, left, right)
    for one, following in pairwise((*candidates, candidates[-1])):
        if not one.value:
            return one.at
        if one.value * following.value < 0:
            zero = _sign_change(f, one.at, following.at)
            return next((x for x in _closed_forms(zero) if abs(x - zero) * 10**20 < right - left), zero)
    return None


def _brackets(f: Formula, left: Num, right: Num) -> list[tuple[Num, Num]]:
    """A short interval around each turn."""

    def place(share: float) -> Num:
        return left + (right - left) * Fraction(share)

    for shares, values in _scans(f, place):
        steps = np.diff(values)
        moving = np.flatnonzero(np.abs(steps) > 1e-12 * np.abs(values[1:]))
        turning = np.flatnonzero(np.diff(np.sign(steps[moving])))
        if len(turning) * _POINTS_PER_TURN > len(steps):
            continue
        turns = list(zip(moving[turning], moving[turning + 1] + 1, strict=True))
        if len(turns) > MOST_TURNS:
            order = np.argsort([_vertex(shares, values, low + 1) for low, _ in turns])
            turns = [turns[i] for i in (*order[: MOST_TURNS // 2], *order[-MOST_TURNS // 2 :])]
        return [(place(shares[low]), place(shares[high])) for low, high in turns]
    raise InputError(f"the function oscillates too fast on [{left}, {right}] for its maximum to be found.")


def _scans(f: Formula, place: Callable[[float], Num]) -> Iterator[tuple[Samples, Samples]]:
    """Ever finer shares of the interval, denser towards its ends, and the values there, up to a factor."""

    def grid(count: int) -> Samples:
        return np.asarray((1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2)

    def precise(share: float) -> Num:
        return f(Num.approximately(floating(place(share).value)) if 0 < share < 1 else place(share))

    def in_floats(count: int) -> Samples:
        left, right = float(place(0)), float(place(1))
        return f.sample(np.clip(left + (right - left) * grid(count), left, right))

    def floats_serve(values: Samples) -> bool:
        probes = [len(values) // 7, len(values) * 5 // 8, int(np.abs(values).argmax())]
        errors = (abs(float(precise(grid(_SCANS[0])[i])) - values[i]) for i in probes)
        return bool(np.isfinite(values).all() and values.any() and max(errors) <= 1e-9 * np.abs(values).max())

    if floats_serve(first := in_floats(_SCANS[0])):
        yield grid(_SCANS[0]), first
        yield from ((grid(count), in_floats(count)) for count in _SCANS[1:])
        return
    for count in _SLOW_SCANS:
        exact = [precise(share) for share in grid(count)]
        scale = max(map(abs, exact)) or Num(1)
        yield grid(count), np.array([float(value / scale) for value in exact])


def _vertex(xs: Samples, ys: Samples, i: int) -> float:
    """The height of the parabola through a sample and its two neighbours."""
    a, b, c = np.polyfit((xs[i - 1 : i + 2] - xs[i]) / (xs[i + 1] - xs[i]), ys[i - 1 : i + 2], 2)
    return float(c - b * (b / (4 * a)) if a else c)


def _refined(f: Formula, low: Num, high: Num) -> Num | None:
    """The turn between the two, or None if it was only the rounding of floats."""
    step = Num.approximately(floating((high - low).value)) / 10**18

    def rise(x: Num) -> Num:
        return f(x + step) - f(x - step)

    low, high = low + 2 * step, high - 2 * step
    direction = rise(low)
    if direction * rise(high) >= 0:
        return None
    x = _sign_change(rise, low, high)
    height = f(x)
    nearby = (guess for guess in _closed_forms(x) if low < guess < high)
    return next((guess for guess in nearby if (f(guess) - height) * direction >= 0), x)


def _sign_change(g: Callable[[Num], Num], low: Num, high: Num) -> Num:
    """By the Illinois variant of regula falsi."""
    a, b = floating(low.value), floating(high.value)
    g_a, g_b, close = floating(g(low).value), floating(g(high).value), (b - a) / 10**32
    for _ in range(_MOST_REFINEMENTS):
        if not g_b or abs(b - a) < close:
            break
        x = b - g_b * (b - a) / (g_b - g_a)
        g_x = floating(g(Num.approximately(x)).value)
        a, g_a = (b, g_b) if g_x * g_b < 0 else (a, g_a / 2)
        b, g_b = x, g_x
    return Num.approximately(b)


def _closed_forms(x: Num) -> Iterator[Num]:
    """Simple expressions that are close to x, for the caller to test."""

    def fractions(value: Num) -> Iterator[Num]:
        near = value.fraction.limit_denominator(1000)
        if abs(near - value.fraction) * 10**9 < 1:
            yield Num(near)

    def surds(value: Num) -> Iterator[Num]:
        if 10**-4 < abs(float(value)) < 10**4 and (
            found := mp.findpoly(floating(value.value), 2, maxcoeff=10**4, tol=1e-24)
        ):
            a, b, c = found if len(found) == 3 else (0, 0, 0)
            if a and b * b > 4 * a * c:
                root = Num(b * b - 4 * a * c).sqrt()
                yield min((-b + root) / (2 * a), (-b - root) / (2 * a), key=lambda one: abs(one - value))

    yield from fractions(x)
    yield from (share * PI for share in fractions(x / PI))
    yield from surds(x)
    if x > 0:
        yield from (power.call("exp") for power in fractions(x.call("ln")))
    if abs(x) < 10:
        yield from (ratio.call("ln") for ratio in fractions(x.call("exp")) if ratio)
        turns = round(float(x / PI))
        yield from (slope.call("arctan") + turns * PI for slope in fractions(x.call("tan")))
    yield from (square.sqrt() * x.call("sign").as_given() for square in surds(x * x) if square > 0)
