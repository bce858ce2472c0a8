import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from numexam.maths.formula import Formula
from numexam.solvers.newton_system import jacobian_of, newton_system, system_limit

NAMES = ["x", "y", "z"]
LORENZ = [Formula("10*(y - x)"), Formula("28*x - y - x*z"), Formula("x*y - 8/3*z")]


@given(st.integers(6, 12), st.integers(6, 12), st.integers(20, 30))
def test_lorenz_steps_are_numpys_and_reach_the_steady_state(x, y, z):
    jacobian = jacobian_of(LORENZ, NAMES)
    point = np.array([x, y, z], dtype=float)
    for step in newton_system(LORENZ, jacobian, NAMES, [x, y, z], 3):
        u, v, w = point
        slopes = [[-10, 10, 0], [28 - w, -1, -u], [v, u, -8 / 3]]
        point = point - np.linalg.solve(slopes, [10 * (v - u), 28 * u - v - u * w, u * v - 8 / 3 * w])
        assert list(map(float, step.next)) == pytest.approx(point)
    limit = system_limit(LORENZ, jacobian, NAMES, [x, y, z])
    assert list(map(float, limit)) == pytest.approx([72**0.5, 72**0.5, 27], rel=1e-11)
