import math

import pytest
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st

import numexam
from numexam.maths.formula import Formula
from numexam.solvers.newton import newton


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@given(st.integers(1, 9), st.integers(1, 3), st.integers(1, 4))
def test_iterates_are_scipys(c, start, steps):
    f = Formula("x*exp(x) - c", c=c)
    expected = scipy.optimize.newton(
        lambda x: x * math.exp(x) - c,
        start,
        lambda x: (x + 1) * math.exp(x),
        tol=1e-300,
        maxiter=steps,
        disp=False,
    )
    assert float(newton(f, f.diff(), start, steps)[-1].next) == pytest.approx(expected)


def test_a_thousand_steps_stay_small_and_reach_the_root():
    exercise = numexam.solve("newton", {"f": "x^2 - 2", "start": 1, "steps": 1000})
    assert exercise.answers["iterates"].endswith("1.4142135623730950488]")


def test_a_zero_derivative_is_named():
    with pytest.raises(numexam.InputError, match="derivative is zero at x1 = 0"):
        numexam.solve("newton", {"f": "x^2 + 1", "start": 1, "steps": 3})
