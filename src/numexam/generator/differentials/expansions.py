"""Functions with a centre at which their derivatives are small fractions."""

from collections.abc import Callable

from numexam.generator.rng import Rng
from numexam.maths.formula import Formula
from numexam.maths.number import Num

Family = Callable[[Rng], tuple[Formula, list[int]]]


def _with_inner_value(rng: Rng, pattern: str, value: int, slopes: list[int]) -> tuple[Formula, list[int]]:
    """In the pattern, u is a linear function that has this value at the centre."""
    center, slope = rng.integer(1, 5), rng.choice(slopes)
    inner = Formula("b*x + c" if slope > 0 else "c + b*x", b=slope, c=value - slope * center)
    return Formula(pattern, a=rng.integer(1, 9), u=inner), [center]


ONE_VARIABLE: tuple[Family, ...] = (
    lambda rng: _with_inner_value(rng, "a*sqrt(u)", rng.choice([1, 4, 4]), [-1, 1, 2]),
    lambda rng: _with_inner_value(rng, "a*ln(u)", 1, [-1, 1, 2]),
    lambda rng: _with_inner_value(rng, "a/u", rng.integer(1, 2), [-1, 1, 2]),
    lambda rng: _with_inner_value(rng, "a*exp(u)", 0, [-2, -1, 2, 3]),
    lambda rng: _with_inner_value(rng, "a*(sin(u) + cos(u))", 0, [1, 2]),
)


def _in_two(rng: Rng, pattern: str, center: list[int]) -> tuple[Formula, list[int]]:
    x, y = Formula("x"), Formula("y")
    return Formula(pattern, a=rng.integer(1, 4), b=rng.nonzero(3), c=rng.integer(1, 3), x=x, y=y), center


def _root_of_sum(rng: Rng) -> tuple[Formula, list[int]]:
    x, y, b = rng.nonzero(2), rng.integer(1, 2), rng.integer(1, 3)
    return Formula("sqrt(b*x + y^2 + c)", b=b, c=4 - b * x - y * y), [x, y]


TWO_VARIABLES: tuple[Family, ...] = (
    lambda rng: _in_two(rng, "a*exp(b*x)*ln(1 + c*y)", [0, 0]),
    lambda rng: _in_two(rng, "a*exp(b*x)*(sin(c*y) + cos(y))", [0, 0]),
    lambda rng: _in_two(rng, "a*x^2*exp(b*y)", [rng.nonzero(2), 0]),
    lambda rng: _in_two(rng, "(a*x + b*y^2)/(x + c)", [0, rng.nonzero(2)]),
    lambda rng: _in_two(rng, "a*y^2*ln(x) + b*x*y", [1, rng.nonzero(2)]),
    _root_of_sum,
)


def draw_step(rng: Rng, order: int) -> Num:
    """Longer for a higher order, or f would pass for its polynomial."""
    return rng.sign() * Num(rng.choice(["0.1" if order < 3 else "0.5", "0.2", "0.25", "0.3", "0.4"]))
