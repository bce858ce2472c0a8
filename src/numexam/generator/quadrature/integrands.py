"""Functions to integrate, each with an interval on which it is smooth."""

from collections.abc import Callable

from numexam.generator.rng import Rng, require
from numexam.maths.formula import Formula
from numexam.maths.number import Num

Family = Callable[[Rng], Formula]


def rate(rng: Rng) -> Num:
    return Num(rng.choice(["1/2", "1", "3/2", "2"]))


# All are smooth for x >= 0, and none is exactly integrated by a rule.
TRANSCENDENTAL: tuple[Family, ...] = (
    lambda rng: Formula("a*exp(-x^2/b)", a=rng.integer(1, 9), b=rng.integer(1, 6)),
    lambda rng: Formula("a*x*exp(-b*x)", a=rng.integer(1, 9), b=rate(rng)),
    lambda rng: Formula("a/(b + x^2)", a=rng.integer(1, 12), b=rng.integer(1, 5)),
    lambda rng: Formula("sqrt(a + b*x^3)", a=rng.integer(1, 9), b=rng.integer(1, 5)),
    lambda rng: Formula("ln(a + b*x^2)", a=rng.integer(1, 7), b=rng.integer(1, 7)),
    lambda rng: Formula("a*sin(b*x)/(x + c)", a=rng.integer(1, 6), b=rate(rng), c=rng.integer(1, 3)),
    lambda rng: Formula("a*x/(b + x^3)", a=rng.integer(1, 9), b=rng.integer(1, 6)),
)
# These bend sharply near 0 and little further out, so that an adaptive grid is uneven.
LOPSIDED: tuple[Family, ...] = (
    lambda rng: Formula(
        "a/(b*x + c)", a=rng.integer(1, 12), b=rng.choice([2, 3, 5]), c=rng.choice([1, 1, 2])
    ),
    lambda rng: Formula("a*exp(-b*x)", a=rng.integer(1, 12), b=rate(rng)),
    lambda rng: Formula("a/(x + b)^2", a=rng.integer(1, 12), b=rng.integer(1, 2)),
    lambda rng: Formula("a/sqrt(b*x + 1)", a=rng.integer(1, 9), b=rng.integer(2, 8)),
    TRANSCENDENTAL[1],
)


def require_no_vanishing_tail(f: Formula, a: Num, b: Num) -> None:
    """Nobody should be asked for four digits of a value that adds nothing to the sum."""
    sizes = [abs(f.numeric(x)) for x in (a, (a + b) / 2, b)]
    require(not sizes[-1] or 10**4 * sizes[-1] > max(sizes), "the integrand dies out")


def draw_interval(rng: Rng, widths: list[Num], latest: int = 2) -> tuple[Num, Num]:
    """Not between whole numbers, from which a rational f would be worked in long fractions."""
    left = Num(rng.integer(0, 2 * latest), decimal=True) / 2
    return left, left + rng.choice([width for width in widths if not (left.is_integer and width.is_integer)])
