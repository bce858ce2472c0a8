import random

import numpy as np
import pytest
from numpy.polynomial import chebyshev, legendre
from scipy.integrate import quad

from numexam.maths.formula import Formula
from numexam.maths.polynomial import Polynomial
from numexam.solvers.function_fits import aliased_coefficients, discrete_coefficients, node_angles, project
from numexam.solvers.orthogonal_polynomials import (
    discrete_polynomial,
    expand,
    orthogonal_polynomials,
    rodrigues,
)


def floats(values):
    return [float(value) for value in values]


def some_polynomial(seed):
    rng = random.Random(seed)
    return [rng.randint(-9, 9) for _ in range(rng.randint(0, 11))] + [rng.randint(1, 9)]


@pytest.mark.parametrize(
    ("family", "convert"), [("chebyshev", chebyshev.poly2cheb), ("legendre", legendre.poly2leg)]
)
@pytest.mark.parametrize("seed", range(4))
def test_expansion_and_projection_are_numpys(family, convert, seed):
    powers = some_polynomial(seed)
    p, expected = Polynomial(powers, "t"), pytest.approx(convert(powers))
    assert floats(expand(p, orthogonal_polynomials(family, p.degree)).coefficients) == expected
    assert floats(project(p, family, k).coefficient for k in range(len(powers))) == expected


def test_rodrigues_formula_gives_legendres_polynomials():
    assert floats(rodrigues(7).coefficients) == pytest.approx(legendre.leg2poly([0] * 7 + [1]))


def test_discrete_polynomials_are_orthogonal_and_start_at_one():
    rows = np.array([[discrete_polynomial(k, 6)(t).fraction for t in range(7)] for k in range(7)])
    assert np.count_nonzero(rows @ rows.T) == 7
    assert list(rows[:, 0]) == [1] * 7


@pytest.mark.parametrize("seed", range(6))
def test_fit_on_the_nodes_is_numpys(seed):
    p, count = Polynomial(some_polynomial(seed), "t"), 2 + seed
    nodes = [angle.call("cos") for angle in node_angles(count)]
    values = tuple(map(p, nodes))
    expected = pytest.approx(chebyshev.chebfit(floats(nodes), floats(values), count - 1), abs=1e-10)
    assert floats(discrete_coefficients(values, count - 1)) == expected
    assert floats(aliased_coefficients(p, count, count - 1)) == expected


@pytest.mark.parametrize(
    ("text", "g"),
    [
        ("exp(t)", np.exp),
        ("abs(t)", abs),
        ("sqrt(2 - 2t)", lambda t: np.sqrt(2 - 2 * t)),
        ("sqrt(1 - t^2)", lambda t: np.sqrt(1 - t * t)),
        ("arcsin(t) + 1", lambda t: np.arcsin(t) + 1),
        ("ln(t + 3)", lambda t: np.log(t + 3)),
    ],
)
def test_continuous_coefficients_are_scipys(text, g):
    by_angle = quad(lambda theta: g(np.cos(theta)) * np.cos(2 * theta), 0, np.pi)[0] * 2 / np.pi
    plain = quad(lambda t: g(t) * (3 * t * t - 1) / 2, -1, 1)[0] * 5 / 2
    assert float(project(Formula(text), "chebyshev", 2).coefficient) == pytest.approx(by_angle, abs=1e-8)
    assert float(project(Formula(text), "legendre", 2).coefficient) == pytest.approx(plain, abs=1e-8)
