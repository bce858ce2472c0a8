import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.solvers.quadrature import RULES, trapezoids


@pytest.mark.parametrize("seed", range(10))
def test_rules_agree_with_scipy(seed):
    rng = random.Random(seed)
    a, width, n = rng.randint(-3, 3), rng.randint(1, 5), 2 * rng.randint(1, 12)
    f, g = Formula("x*sin(x) + exp(-x/2)"), lambda x: x * np.sin(x) + np.exp(-x / 2)
    xs = np.linspace(a, a + width, n + 1)
    expected = {
        "midpoint": width * g((xs[1:] + xs[:-1]) / 2).mean(),
        "trapezoid": integrate.trapezoid(g(xs), xs),
        "simpson": integrate.simpson(g(xs), x=xs),
    }
    for name, rule in RULES.items():
        assert float(rule.apply(f.numeric, a, a + width, n).value) == pytest.approx(expected[name], rel=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_uneven_trapezoids_agree_with_scipy(seed):
    rng = random.Random(seed)
    xs = sorted(rng.sample(range(-20, 20), 7))
    ys = [rng.randint(-9, 9) for _ in xs]
    assert float(total(trapezoids(xs, ys))) == integrate.trapezoid(ys, xs)


@pytest.mark.parametrize(
    ("name", "order", "maximum"), [("midpoint", 2, 2), ("trapezoid", 2, 2), ("simpson", 4, 24)]
)
def test_bound_is_attained_where_the_derivative_is_constant(name, order, maximum):
    rule = RULES[name]
    error = rule.apply(lambda x: x**order, 0, 3, 6).value - Fraction(3 ** (order + 1), order + 1)
    assert abs(error) == rule.bound(3, 6, maximum)


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_least_n_is_exact_at_the_threshold(rule):
    tolerance = rule.bound(3, 14, Num(5))
    assert rule.least_n(3, 5, tolerance) == 14
    assert rule.least_n(3, 5, tolerance * (1 - Fraction(1, 10**30))) == 14 + rule.span
    assert rule.least_n(3, 0, tolerance) == rule.span


def test_simpson_refuses_an_odd_number_of_subintervals():
    with pytest.raises(InputError, match="even"):
        RULES["simpson"].apply(abs, 0, 1, 3)
