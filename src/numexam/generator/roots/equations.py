"""Equations f(x) = 0 with a simple root that a calculator can reach."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from numexam.generator.rng import Rng
from numexam.maths.formula import Formula
from numexam.maths.number import Num

Family = Callable[[Rng], Formula]

POLYNOMIAL: tuple[Family, ...] = (
    lambda rng: Formula("x^2 + a*x - b", a=rng.integer(-5, 5), b=rng.integer(2, 19)),
    lambda rng: Formula("x^3 + a*x + b", a=rng.nonzero(7), b=rng.nonzero(12)),
    lambda rng: Formula("x^3 + a*x^2 + b", a=rng.nonzero(4), b=rng.nonzero(12)),
)
TRANSCENDENTAL: tuple[Family, ...] = (
    lambda rng: Formula("x*exp(a*x) - b", a=Num(rng.choice(["1/2", "1/3", "1", "2"])), b=rng.integer(1, 24)),
    lambda rng: Formula(
        "exp(-a*x) + b*x - c", a=Num(rng.choice(["1/2", "2", "3"])), b=rng.nonzero(5), c=rng.integer(2, 9)
    ),
    lambda rng: Formula(
        "a*cos(b*x) - c*x", a=rng.integer(1, 9), b=Num(rng.choice(["1/2", "1", "2"])), c=rng.nonzero(5)
    ),
    lambda rng: Formula(
        "a*sin(b*x) + c*x^2 - d",
        a=rng.integer(1, 5),
        b=rng.integer(1, 2),
        c=rng.integer(1, 3),
        d=rng.integer(1, 9),
    ),
    lambda rng: Formula(
        "a*x*ln(x) + b*x - c", a=rng.integer(1, 3), b=rng.integer(-3, 3), c=rng.integer(1, 9)
    ),
    lambda rng: Formula("a*ln(x) + x^2 - b", a=rng.integer(1, 7), b=rng.integer(2, 19)),
    lambda rng: Formula(
        "sqrt(a*x + b) + x^3 - c", a=rng.integer(2, 5), b=rng.integer(1, 6), c=rng.integer(3, 14)
    ),
)


def draw_bracket(rng: Rng, f: Formula) -> tuple[int, int]:
    """Neighbouring integers from -4 to 5 between which f clearly changes sign."""
    values = zip(range(-4, 6), f.sample(np.arange(-4.0, 6.0)).round(6).tolist(), strict=True)
    left = rng.choice([x for (x, here), (_, there) in pairwise(values) if here * there < 0])
    return left, left + 1
