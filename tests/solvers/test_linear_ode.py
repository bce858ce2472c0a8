import random

import numpy as np
import pytest
from scipy.linalg import expm

from numexam.maths.number import Num
from numexam.solvers.linear_ode import characteristic_roots, fit

_rng = random.Random(5)
EQUATIONS = [(1, 4, 4), (2, 0, 0), (1, 0, 3), (-3, 1, 0)] + [
    (_rng.choice([-2, 1, 3]), _rng.randint(-6, 6), _rng.randint(-6, 6)) for _ in range(15)
]


@pytest.mark.parametrize(("a", "b", "c"), EQUATIONS)
def test_the_solution_is_the_matrix_exponentials(a, b, c):
    expected = 5 + (expm(0.7 * np.array([[0, 1], [-c / a, -b / a]])) @ [2 - 5, -3])[0]
    solution = fit(characteristic_roots([a, b, c]), [2, -3], steady=5).formula
    assert float(solution(x=Num("0.7"))) == pytest.approx(expected, rel=1e-11)


def test_the_larger_root_comes_first_whatever_the_leading_sign():
    assert characteristic_roots([-1, -3, -2]) == characteristic_roots([1, 3, 2]) == (-1, -2)
    assert [complex(root) for root in characteristic_roots([-1, -2, -5])] == [-1 + 2j, -1 - 2j]
