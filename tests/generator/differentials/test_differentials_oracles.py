"""Drawn variants against SymPy, SciPy and NumPy."""

import numpy as np
import pytest
import sympy
from scipy.integrate import quad

from tests.generator.oracles import floats, function, symbolic, variants


def test_error_propagation():
    for given, key in variants("error-propagation"):
        f, point = symbolic(given["f"]), dict(zip(given["variables"], floats(given["at"]), strict=True))
        point = {sympy.Symbol(name): value for name, value in point.items()}
        gradient = np.array([f.diff(name).subs(point) for name in point], dtype=float)
        assert floats(key["gradient"]) == pytest.approx(gradient)
        assert floats(key["absolute"]) == pytest.approx(np.abs(gradient) @ floats(given["errors"]))


def test_taylor_polynomial():
    t = sympy.Symbol("t")
    for given, key in variants("taylor-polynomial"):
        ends = zip(symbolic(given["variables"]), symbolic(given["at"]), symbolic(given["near"]), strict=True)
        path = symbolic(given["f"]).subs({name: at + t * (near - at) for name, at, near in ends})
        value = sum(path.diff(t, k).subs(t, 0) / sympy.factorial(k) for k in range(given["order"] + 1))
        assert floats(key["value"]) == pytest.approx(float(value))
        assert float(abs(path.subs(t, 1) - value)) <= floats(key.get("bound", "oo"))


def test_jacobian():
    for given, key in variants("jacobian"):
        at, names = floats(given["at"]), given["variables"]
        f = function(given["f"], names)
        J = np.transpose([np.imag(f(*(at + 1e-20j * unit))) * 1e20 for unit in np.eye(len(at))])
        assert np.array(function(key["matrix"], names)(*at)) == pytest.approx(J)
        assert function(key["inverse_determinant"], names)(*at) == pytest.approx(1 / np.linalg.det(J))


def test_calculus_drill():
    for given, key in variants("calculus-drill"):
        f, slope, primitive = map(function, (given["f"], key["derivative"], key["antiderivative"]))
        assert quad(slope, 0.5, 1.2)[0] == pytest.approx(f(1.2) - f(0.5))
        assert quad(f, 0.5, 1.2)[0] == pytest.approx(primitive(1.2) - primitive(0.5))


def test_matrix_drill():
    for given, key in variants("matrix-drill"):
        assert floats(key["product"]) == pytest.approx(floats(given["A"]) @ floats(given["B"]))
        assert floats(key["determinant"]) == pytest.approx(np.linalg.det(floats(given["A"])))
