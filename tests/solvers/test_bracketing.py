"""Bisection, the secant method and false position."""

import math
from fractions import Fraction

import pytest
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st

from numexam.maths.formula import Formula
from numexam.solvers.bisection import bisect, halvings_needed
from numexam.solvers.secant import false_position, secant, secant_limit


@given(st.integers(1, 20), st.integers(1, 12), st.sampled_from([1, -1]))
def test_midpoints_are_where_scipy_evaluates(c, steps, sign):
    visited = []

    def f(x):
        visited.append(x)
        return sign * (x * math.exp(x) - c)

    scipy.optimize.bisect(f, -1, 3)
    history = bisect(Formula("s*(x*exp(x) - c)", c=c, s=sign), -1, 3, steps)
    assert [float(step.midpoint) for step in history] == visited[2 : 2 + steps]


@given(st.fractions(Fraction(1, 100), 100), st.fractions(Fraction(1, 10**6), 10))
def test_halvings_are_counted_as_by_halving(width, tolerance):
    assert halvings_needed(width, tolerance) == next(n for n in range(99) if width / 2**n <= tolerance)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@given(st.integers(3, 9), st.integers(1, 4))
def test_secant_iterates_are_scipys(c, steps):
    # SciPy puts the start with the smaller |f| first, so these are in that order already.
    expected = scipy.optimize.newton(
        lambda x: x * math.exp(x) - c, 1.0, x1=3.0, tol=1e-300, maxiter=steps, disp=False
    )
    assert float(secant(Formula("x*exp(x) - c", c=c), 1, 3, steps)[-1].next) == pytest.approx(expected)


def test_false_position_keeps_the_far_end_of_a_convex_function():
    x, expected = Fraction(1), []
    for _ in range(5):
        expected.append(x := (2 * x + 2) / (x + 2))  # the chord of x^2 - 2 from x to 2
    for start in [(1, 2), (2, 1)]:
        assert [step.next for step in false_position(Formula("x^2 - 2"), *start, 5)] == expected


def test_the_secant_method_stays_at_a_root():
    assert [step.next for step in secant(lambda x: 2 * x - 3, 0, 1, 4)] == [Fraction(3, 2)] * 4
    assert float(secant(Formula("cos(x) - x"), 0, 1, 100)[-1].next) == pytest.approx(0.7390851332151607)


def test_there_is_no_limit_without_a_root():
    assert secant_limit(Formula("x^2 + 1"), 1, 2) is None
