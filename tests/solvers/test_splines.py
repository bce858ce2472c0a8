import random

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from numexam.errors import InputError
from numexam.generator.splines.linear_spline import LinearSpline
from numexam.solvers.splines import cubic_spline, piece_index


def table(count, seed):
    rng = random.Random(seed)
    return [(x, rng.randint(-9, 9)) for x in sorted(rng.sample(range(-20, 20), count))]


@pytest.mark.parametrize("count", [2, 3, 4, 5, 12])
@pytest.mark.parametrize("boundary", ["natural", "clamped", "not-a-knot", "periodic"])
def test_cubic_coefficients_are_scipys(boundary, count):
    for seed in range(4):
        points = table(count, seed)
        if boundary == "periodic":
            points[-1] = (points[-1][0], points[0][1])
        slopes = (seed - 2, 3) if boundary == "clamped" else None
        ends = [(1, slope) for slope in slopes] if slopes else boundary
        expected = CubicSpline(*zip(*points, strict=True), bc_type=ends).c[::-1].T
        spline = cubic_spline(points[::-1], boundary, slopes)
        found = [[float(value) for value in piece.coefficients] for piece in spline.pieces]
        np.testing.assert_allclose(found, expected, atol=1e-10)


@pytest.mark.parametrize("boundary", ["natural", "clamped", "not-a-knot"])
def test_the_system_is_tridiagonal(boundary):
    matrix = cubic_spline(table(8, 1), boundary, (0, 1) if boundary == "clamped" else None).system.matrix
    assert not any(entry for i, row in enumerate(matrix) for j, entry in enumerate(row) if abs(i - j) > 1)


def test_linear_pieces_are_numpys():
    points = table(7, 2)
    x, y = zip(*points, strict=True)
    pieces = LinearSpline.read({"points": points[::-1]}).pieces
    for at in range(x[0], x[-1] + 1):
        assert float(pieces[piece_index(x, at)](at)) == pytest.approx(np.interp(at, x, y))


@pytest.mark.parametrize(
    ("points", "boundary", "cause"),
    [
        ([(0, 1)], "natural", "two points"),
        ([(0, 1), (0, 2)], "natural", "distinct"),
        ([(0, 1), (1, 2)], "free", "no boundary"),
    ],
)
def test_illegal_data_is_refused(points, boundary, cause):
    with pytest.raises(InputError, match=cause):
        cubic_spline(points, boundary)
