import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import KroghInterpolator

from numexam.solvers.differences import divided_differences, newton_form, newton_formula


@given(st.dictionaries(st.integers(-8, 8), st.integers(-20, 20), min_size=1, max_size=7))
def test_coefficients_and_values_are_scipys(points):
    x, y = list(points), list(points.values())
    oracle = KroghInterpolator(x, y)
    coefficients = divided_differences(x, y).top_edge
    assert np.allclose([float(c) for c in coefficients], oracle.c[: len(x), 0])
    for form in (newton_form, newton_formula):
        assert np.isclose(float(form(x, coefficients)(9)), oracle(9))
