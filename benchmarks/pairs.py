"""Course-like pairs of an answer and its key, whose truth is known by construction."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from random import Random

import sympy


@dataclass(frozen=True)
class Pair:
    family: str
    answer: str
    key: str
    right: bool


def _nonzero(random: Random, largest: int = 9) -> int:
    return random.choice((-1, 1)) * random.randint(1, largest)


def cubic(random: Random, slip: int) -> tuple[str, str]:
    """Newton's form against the expanded one."""
    x = sympy.Symbol("x")
    nodes, c = random.sample(range(1, 9), 3), [_nonzero(random) for _ in range(4)]
    key = sympy.expand(sum(c[k] * sympy.prod(x - node for node in nodes[:k]) for k in range(4)))
    c[random.randrange(4)] += slip
    terms = [f"{c[k]:+}" + "".join(f"*(x-{node})" for node in nodes[:k]) for k in range(4)]
    return "".join(terms).lstrip("+"), str(key).replace("**", "^")


def decimal(random: Random, slip: int) -> tuple[str, str]:
    numerator, denominator = 2 * _nonzero(random, 999) + 1, random.choice((8, 16, 40, 80, 200))
    return str(Decimal(numerator + slip) / denominator), f"{numerator}/{denominator}"


def jacobian(random: Random, slip: int) -> tuple[str, str]:
    """Of (a x^2 y + b x y^2, x exp(c x y)), factored against multiplied out."""
    a, b, c = (random.randint(2, 12) for _ in range(3))
    e = f"exp({c}*x*y)"
    answer = f"[[y*({2 * a + slip}*x+{b}*y), x*({a}*x+{2 * b}*y)], [(1+{c}*x*y)*{e}, {c}*{e}*x*x]]"
    return answer, f"[[{2 * a}*x*y+{b}*y^2, {a}*x^2+{2 * b}*x*y], [{e}+{c}*x*y*{e}, {c}*x^2*{e}]]"


def trigonometric(random: Random, slip: int) -> tuple[str, str]:
    a, k, m = random.randint(2, 30), random.randint(2, 5), random.randint(6, 9)
    return random.choice(
        [
            (f"{2 * a + slip}*sin({k}*x)*cos({k}*x)", f"{a}*sin({2 * k}*x)"),
            (f"{a + slip}-{2 * a}*sin({k}*x)^2", f"{a}*cos({2 * k}*x)"),
            (f"{a}*(1+tan({k}*x)^2)", f"{a + slip}/cos({k}*x)^2"),
            (f"{a}*sin({k}*x)*cos({m}*x)+{a}*cos({k}*x)*sin({m}*x)", f"{a}*sin({k + m + slip}*x)"),
        ]
    )


FAMILIES: dict[str, Callable[[Random, int], tuple[str, str]]] = {
    "cubics": cubic,
    "decimals": decimal,
    "Jacobians": jacobian,
    "trigonometric identities": trigonometric,
}


def pairs(each: int) -> list[Pair]:
    """Every other one is wrong. No text comes twice, so no cache can answer."""
    random, seen, found = Random(1), set[str](), []
    for family, make in FAMILIES.items():
        for number in range(each):
            slip = number % 2
            while not seen.isdisjoint(texts := make(random, slip)):
                pass
            seen.update(texts)
            found.append(Pair(family, *texts, right=not slip))
    return found
