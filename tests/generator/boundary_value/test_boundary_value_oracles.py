"""Drawn variants against SciPy."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import newton

from tests.generator.oracles import floats, function, variants


def test_eigen_shooting():
    for given, key in variants("eigen-shooting"):

        def miss(frequency, given=given):
            span, matrix = (0, float(given["length"])), np.array([[0, 1], [-(frequency**2), 0]])
            shot = solve_ivp(lambda _, y: matrix @ y, span, [0, 1], "DOP853", rtol=1e-11, atol=1e-12)
            return shot.y[int(given["right"] == "neumann"), -1]

        path = [*floats(given["start"]), *floats(key["iterates"])]
        assert function(key["function"], ["frequency"])(path[0]) == pytest.approx(miss(path[0]))
        for before, last, following in zip(path, path[1:], path[2:], strict=False):
            assert following == pytest.approx(newton(miss, before, x1=last, maxiter=1, disp=False))
