import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import BPoly, CubicSpline

from numexam.generator.splines.bezier_join import BezierJoin
from numexam.solvers.bezier import (
    bernstein,
    bernstein_derivative,
    de_casteljau,
    hodograph,
    natural_spline,
    power_form,
)


def polygon(count, seed=0):
    rng = random.Random(100 * count + seed)
    return [[rng.randint(-9, 9) for _ in range(3)] for _ in range(count)]


def floats(rows):
    return np.array([[float(value) for value in row] for row in rows])


def oracle(points):
    return BPoly(floats(points)[:, None, :], [0, 1])


@pytest.mark.parametrize(("index", "degree"), [(0, 2), (2, 2), (1, 3), (4, 7)])
def test_bernstein_polynomials_are_scipys(index, degree):
    expected = BPoly(np.eye(degree + 1)[index][:, None], [-1, 4])
    assert float(bernstein(index, degree, -1, 4)(2)) == pytest.approx(expected(2))
    second = [float(value) for value in bernstein_derivative(index, degree, 2, length=5)]
    np.testing.assert_allclose(second, expected.derivative(2).c[:, 0], atol=1e-12)


@pytest.mark.parametrize("count", [2, 3, 4, 8])
def test_points_and_derivatives_are_scipys(count):
    points, t = polygon(count), Fraction(2, 7)
    for order in range(3):
        expected = oracle(points)(float(t), order)
        by_scheme = de_casteljau(hodograph(points, order), t)[-1][0]
        by_powers = [x.diff(order)(t) for x in power_form(points)]
        np.testing.assert_allclose(floats([by_scheme, by_powers]), [expected] * 2, atol=1e-10)


@pytest.mark.parametrize("smoothness", [1, 2])
@pytest.mark.parametrize("counts", [(2, 2), (3, 5), (6, 2)])
def test_a_join_is_scipys_hermite_curve(counts, smoothness):
    left, right = polygon(counts[0]), polygon(counts[1], seed=1)
    ends = [[oracle(curve)(t, k) for k in range(smoothness + 1)] for curve, t in [(left, 1), (right, 0)]]
    expected = BPoly.from_derivatives([0, 1], ends).c[:, 0, :]
    join = BezierJoin.read({"left": left, "right": right, "smoothness": smoothness})
    np.testing.assert_allclose(floats(join.control_points), expected, atol=1e-10)


@pytest.mark.parametrize("count", [2, 3, 4, 9])
def test_the_natural_spline_is_scipys(count):
    points = polygon(count)
    expected = CubicSpline(range(count), points, bc_type="natural")
    for i, piece in enumerate(natural_spline(points).pieces):
        for t in (0.2, 0.9):
            np.testing.assert_allclose(oracle(piece)(t), expected(i + t), atol=1e-10)
