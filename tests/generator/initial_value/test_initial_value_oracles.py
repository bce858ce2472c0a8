"""Drawn variants against nodepy and SciPy."""

import numpy as np
import pytest
from nodepy import ivp, rk
from scipy.integrate import solve_ivp

from tests.generator.oracles import floats, function, variants

METHODS = {"euler": "FE", "heun": "SSP22", "midpoint": "Mid22"}


def test_ode_system():
    for given, key in variants("ode-system"):
        start, x0, h = floats(given["initial"]), float(given["x0"]), float(given["h"])
        f = function(given["f"], ["x", "y", "y1", "y2"][: len(start) + 1])
        problem = ivp.IVP(lambda x, u, f=f: np.array([*u[1:], f(x, *u)]), start, T=x0 + 2 * h, t0=x0)
        _, states = rk.loadRKM(METHODS[given["tableau"]]).__num__()(problem, t0=x0, dt=h)
        assert floats(key["values"]) == pytest.approx(np.array(states[1:3]))


@pytest.mark.parametrize("kind", ["euler", "taylor-method", "runge-kutta"])
def test_the_global_error(kind):
    for given, key in variants(kind, ["medium", "hard"]):
        grid = given["x0"] + float(given["h"]) * np.arange(given["steps"] + 1)
        f = function(given["f"], "xy")
        true = solve_ivp(f, grid[[0, -1]], [given["y0"]], "DOP853", grid[1:], rtol=1e-12, atol=1e-12).y[0]
        assert floats(key["global_error"]) == pytest.approx(max(abs(true - floats(key["values"]))), rel=1e-4)


def test_stiffness():
    for given, key in variants("stiffness"):
        moved = function(given["f"], "xy")(given["x0"], floats(given["y0"]) + 1e-20j)
        assert floats(key["f_y"]) == pytest.approx(moved.imag * 1e20)


def test_step_control_is_drawn_with_one_rejection():
    for _, key in variants("adaptive-step"):
        assert key["decisions"] in ("[accept, reject, accept]", "[reject, accept, accept]")
