"""Families of first-order problems whose solutions are known."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from numexam.generator.kind import Givens
from numexam.generator.rng import Redraw, Rng
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import Symbol


@dataclass(frozen=True)
class Problem:
    """y' = f(x, y) with y(x0) = y0, and its solution."""

    f: Formula
    x0: int
    y0: int
    exact: Formula

    def is_gentle(self, h: Num, steps: int) -> bool:
        """Does the solution move from the start, stay positive, and change by less than itself in a step?"""
        if not 0 < abs(h * self.f(x=self.x0, y=self.y0)) <= self.y0:
            return False
        xs = [self.x0 + n * h for n in range(1, steps + 1)]
        ys = [self.exact.numeric(x=x) for x in xs]
        return all(before < 3 * y < 7 * before for before, y in pairwise([Num(self.y0), *ys])) and all(
            abs(h * self.f(x=x, y=y)) <= y for x, y in zip(xs, ys, strict=True)
        )


Family: TypeAlias = Callable[[Rng], Problem]


def _factor(rng: Rng, constant: bool) -> tuple[Formula, int, Polynomial]:
    """The g(x) = ax + b of a separable equation, a start x0, and the integral of g from there."""
    a, b, x0 = rng.nonzero(3), rng.integer(-3, 3) if constant else 0, rng.integer(0, 2)
    if not constant:
        return Formula("a*x", a=(rate := Num(rng.nonzero(6)) / 2)), x0, _integral([Num(0), rate], x0)
    return Formula("b + a*x" if a < 0 < b else "a*x + b", a=a, b=b), x0, _integral([Num(b), Num(a)], x0)


def _integral(coefficients: list[Num], x0: int) -> Polynomial:
    primitive = Polynomial(coefficients).antiderivative()
    return primitive - primitive(x0)


def _growth(rng: Rng) -> Problem:
    (g, x0, G), y0 = _factor(rng, True), rng.integer(1, 9)
    return Problem(Formula("g*y", g=g), x0, y0, Formula("c*exp(G)", c=y0, G=G.formula))


def _reciprocal(rng: Rng, constant: bool = True) -> Problem:
    (g, x0, G), y0 = _factor(rng, constant), rng.integer(1, 3)
    below = 1 - y0 * G
    scale = max(number.fraction.denominator for number in below.coefficients)
    return Problem(Formula("g*y^2", g=g), x0, y0, Formula("c/p", c=scale * y0, p=(scale * below).formula))


def _hyperbola(rng: Rng, constant: bool = True) -> Problem:
    (g, x0, G), y0 = _factor(rng, constant), rng.integer(1, 4)
    return Problem(Formula("g/y", g=g), x0, y0, Formula("sqrt(p)", p=(2 * G + y0**2).formula))


def _root_growth(rng: Rng, constant: bool = True) -> Problem:
    (g, x0, G), root = _factor(rng, constant), rng.integer(1, 4)
    return Problem(Formula("g*sqrt(y)", g=g), x0, root**2, Formula("p^2", p=(G / 2 + root).formula))


def _cube_root_growth(rng: Rng) -> Problem:
    (g, x0, G), root = _factor(rng, False), rng.integer(1, 2)
    exact = Formula("p^(3/2)", p=(2 * G / 3 + root**2).formula)
    return Problem(Formula("g*y^(1/3)", g=g), x0, root**3, exact)


def _cubic_curve(rng: Rng) -> Problem:
    (g, x0, G), y0 = _factor(rng, False), rng.integer(1, 3)
    return Problem(Formula("g/y^2", g=g), x0, y0, Formula("p^(1/3)", p=(3 * G + y0**3).formula))


def _logarithmic(rng: Rng) -> Problem:
    a, x0, y0 = Num(rng.nonzero(6)) / 2, rng.integer(1, 3), rng.integer(1, 4)
    exact = Formula("c/(1 + b*ln(x/s))", c=y0, b=-a * y0, s=x0)
    return Problem(Formula("a*y^2/x", a=a), x0, y0, exact)


def _driven(rng: Rng, degree: int) -> Problem:
    """y' = ay + p(x), which a polynomial solves too."""
    a, y0 = rng.nonzero(2), rng.integer(1, 6)
    p = Polynomial([rng.integer(-3, 3), *[0] * (degree - 1), rng.nonzero(4)])
    particular = -(p / a + p.diff() / a**2 + p.diff(2) / a**3)
    exact = Formula("c*exp(a*x) + q", c=y0 - particular(0), a=a, q=particular.formula)
    return Problem(Formula("a*y + p", a=a, p=p.formula), 0, y0, exact)


def _linear(rng: Rng) -> Problem:
    return _driven(rng, 1)


def _forced(rng: Rng) -> Problem:
    return _driven(rng, 2)


def _wave_forced(rng: Rng) -> Problem:
    a, b, y0 = rng.nonzero(2), rng.nonzero(6), rng.integer(1, 8)
    wave, size = rng.choice(["sin", "cos"]), Num(b) / (1 + a**2)
    p, q = (-a * size, -size) if wave == "sin" else (size, -a * size)
    exact = Formula("c*exp(a*x) + p*sin(x) + q*cos(x)", c=y0 - q, a=a, p=p, q=q)
    return Problem(Formula(f"a*y + b*{wave}(x)", a=a, b=b), 0, y0, exact)


def _euler_cauchy(rng: Rng) -> Problem:
    a, b, x0, y0 = rng.choice([-3, -2, -1, 3]), rng.nonzero(5), rng.integer(1, 2), rng.integer(1, 8)
    p = Num(b) / (2 - a)
    c = (y0 - p * x0**2) / Num(x0) ** a
    exact = Formula("c*x^n + p*x^2" if a > 0 else "p*x^2 + c/x^n", c=c, n=abs(a), p=p)
    return Problem(Formula("a*y/x + b*x", a=a, b=b), x0, y0, exact)


def _periodic_rate(rng: Rng) -> Problem:
    a, b, y0 = Num(rng.nonzero(6)) / 2, rng.integer(1, 3), rng.integer(1, 9)
    return Problem(Formula("a*y*cos(b*x)", a=a, b=b), 0, y0, Formula("y*exp(c*sin(b*x))", y=y0, c=a / b, b=b))


ARITHMETIC: tuple[Family, ...] = (_linear, _forced, _growth)  # needs no function keys
LINEAR_IN_Y: tuple[Family, ...] = (_growth, _forced, _wave_forced, _euler_cauchy)
NONLINEAR: tuple[Family, ...] = (_reciprocal, _hyperbola, _root_growth)
# None of these is linear in (x, y), since methods of one order coincide on linear problems.
SOLVABLE: tuple[Family, ...] = (*LINEAR_IN_Y, _periodic_rate, *NONLINEAR)
POWERS_OF_Y: tuple[Family, ...] = (  # with short total derivatives
    lambda rng: _reciprocal(rng, False),
    lambda rng: _hyperbola(rng, False),
    _cube_root_growth,
    _cubic_curve,
    _logarithmic,
)
QUARTIC: tuple[Family, ...] = (lambda rng: _root_growth(rng, False),)  # solved exactly at order four


def draw_steps(rng: Rng, families: Sequence[Family], sizes: str, steps: int, *, exact: bool) -> Givens:
    """The givens of a problem that steps of one of those sizes can follow."""
    family = rng.setting("family", families)
    for _ in range(30):
        problem, h = family(rng), Num(rng.choice(sizes.split()))
        with suppress(ArithmeticError):
            if problem.is_gentle(h, steps):
                start = {"f": problem.f, "x0": problem.x0, "y0": problem.y0, "h": h, "steps": steps}
                return start | {"exact": problem.exact if exact else None}
    raise Redraw("too steep")


def draw_acceleration(rng: Rng, y: str, v: str) -> Formula:
    """The right side of y'' = f(x, y, y') for an oscillator, with those names for y and y'."""
    pattern = rng.setting(
        "oscillator",
        [
            "m*(1 - Y^2)*V - a*Y",  # van der Pol
            "-m*V - a*sin(Y)",  # a damped pendulum
            "-m*V - a*Y^3 + b*x",  # Duffing
            "m*x*V - a*Y^2",
            "-m*Y*V - a*Y + b*x",
        ],
    )
    m, a, b = rng.decimal(0.2, 1.5), rng.integer(1, 3), rng.nonzero(3)
    return Formula(pattern, m=m, a=a, b=b, Y=Formula(Symbol(y)), V=Formula(Symbol(v)))


def draw_oscillator(rng: Rng) -> Givens:
    f = [Formula("v"), draw_acceleration(rng, "u", "v")]
    return {"f": f, "variables": ["u", "v"], "x0": 0, "y0": [rng.nonzero(2), rng.nonzero(2)]}
