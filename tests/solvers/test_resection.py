import cmath
import random

import numpy as np
import pytest

from numexam.solvers.determinants import determinant
from numexam.solvers.matrices import as_vector
from numexam.solvers.resection import angle_jacobian, circumcircle, sight, worst_shifts


@pytest.mark.parametrize("seed", range(10))
def test_jacobian_and_shifts_agree_with_numerical_differences(seed):
    numbers = random.Random(seed).sample(range(-30, 30), 8)
    P, *marks = zip(numbers[:4], numbers[4:], strict=True)

    def turns(step):
        before, after = ([complex(*mark) - complex(*P) - move for mark in marks] for move in (-step, step))
        return np.diff([cmath.phase(new / old) for old, new in zip(before, after, strict=True)]) / 2e-5

    expected = np.column_stack([turns(1e-5), turns(1e-5j)])
    jacobian = angle_jacobian(tuple(sight(P, mark).gradient for mark in marks))
    assert np.array(jacobian, dtype=float) == pytest.approx(expected, abs=1e-9)
    shifts = worst_shifts(jacobian, determinant(jacobian), as_vector([1, 2]))
    assert np.array(shifts, dtype=float) == pytest.approx(np.abs(np.linalg.inv(expected)) @ [1, 2], rel=1e-5)


def test_circumcircle():
    assert circumcircle(*map(as_vector, [(4, 6), (-4, 2), (1, -3)])) == ((1, 2), 5)
    assert circumcircle(*map(as_vector, [(0, 0), (1, 1), (3, 3)])) is None
