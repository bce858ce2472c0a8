"""Drawn variants against NumPy."""

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial

import numexam
from tests.generator.oracles import floats, function, variants


def by_numpy(given):
    *places, observed = floats(given["points"]).T
    if given.get("normalise"):
        places = [(places[0] - places[0].mean()) / places[0].std()]
    columns = [function(g, "xy"[: len(places)])(*places) + 0 * observed for g in given["basis"]]
    return np.linalg.lstsq(np.transpose(columns), observed)


@pytest.mark.parametrize("kind", ["normal-equations", "multivariate-fit", "svd-fit"])
def test_fits_in_a_basis(kind):
    for given, key in variants(kind):
        coefficients, _, _, singular_values = by_numpy(given)
        assert floats(key["coefficients"]) == pytest.approx(coefficients, abs=1e-9)
        if kind == "svd-fit":
            assert floats(key["singular_values"]) == pytest.approx(singular_values, abs=1e-9)


def test_many_transcendental_values_are_worked_in_decimals():
    given = {"points": [[k / 10, k % 7] for k in range(30)], "basis": ["1", "cos(x)", "ln(x + 1)"]}
    key = numexam.solve("normal-equations", given).answers
    assert "cos" not in key["normal_matrix"]
    assert floats(key["coefficients"]) == pytest.approx(by_numpy(given)[0])


def test_line_fit():
    for given, key in variants("line-fit", ["easy", "medium"]):
        line, residual_sum, *_ = np.polyfit(*floats(given["points"]).T, 1, full=True)
        found = floats([key["slope"], key["intercept"], key["residual_sum"]])
        assert found == pytest.approx([*line, *residual_sum])


def test_orthogonal_fit():
    for given, key in variants("orthogonal-fit"):
        p, at = Polynomial.fit(*floats(given["points"]).T, given["degree"]), floats(given["at"])
        assert floats([key["value"], key["slope"]]) == pytest.approx([p(at), p.deriv()(at)], abs=1e-9)


def test_economization():
    for given, key in variants("chebyshev-economization"):
        series = Chebyshev.interpolate(function(given["f"]), 4, floats(given["interval"]))
        assert function(key["polynomial"])(0.3) == pytest.approx(series.cutdeg(given["degree"])(0.3))
        assert floats(key["bound"]) == pytest.approx(np.abs(series.coef[given["degree"] + 1 :]).sum())
