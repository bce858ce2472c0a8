"""The solvers of polynomial interpolation against SciPy, NumPy and SymPy."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import BarycentricInterpolator, KroghInterpolator

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.solvers import collocation, interpolation_error
from numexam.solvers.differences import divided_differences
from numexam.solvers.hermite import hermite_table
from numexam.solvers.hermite_gaps import gapped_table
from numexam.solvers.tensor_interpolation import blend, in_two_variables, section_tables

VALUES = st.integers(-9, 9)
X = sympy.Symbol("x")


def floats(values):
    return np.array(values, dtype=object).astype(float)


@settings(max_examples=25)
@given(st.dictionaries(st.integers(-8, 8), VALUES, min_size=2, max_size=13))
def test_three_routes_through_points(points):
    x, y, at = list(points), list(points.values()), Fraction(1, 3)
    expected = pytest.approx(float(BarycentricInterpolator(x, y)(1 / 3)), abs=1e-7)
    basis = [factor.polynomial for factor in collocation.lagrange_basis(x)]
    assert float(collocation.lagrange_form(y, basis)(at)) == expected
    assert float(collocation.neville(x, y, at)[-1][0]) == expected
    matrix = np.vander(x, increasing=True)
    assert (floats(collocation.vandermonde_matrix(x)) == matrix).all()
    assert int(collocation.vandermonde_determinant(x[:5])) == sympy.Matrix(matrix[:5, :5]).det()


@settings(max_examples=25)
@given(st.dictionaries(st.integers(-4, 4), st.lists(VALUES, min_size=1, max_size=4), min_size=1, max_size=3))
def test_hermite_is_kroghs(data):
    conditions = [(x, order, value) for x, values in data.items() for order, value in enumerate(values)]
    oracle = KroghInterpolator([x for x, _, _ in conditions], [value for _, _, value in conditions])
    by_order = sorted(conditions, key=lambda condition: condition[1])
    assert np.allclose(floats(hermite_table(by_order).top_edge), oracle.c[: len(conditions), 0])


def test_gaps_agree_with_sympys_linear_system():
    rng, outcomes = random.Random(3), set()
    for _ in range(80):
        places = rng.sample([(x, order) for x in (-1, 0, 1) for order in range(3)], rng.randint(1, 5))
        conditions = [(x, order, rng.randint(0, 2)) for x, order in places]
        unknowns = sympy.symbols(f"c:{len(places)}")
        p = sum(c * X**k for k, c in enumerate(unknowns))
        solutions = sympy.linsolve([p.diff(X, k).subs(X, x) - value for x, k, value in conditions], unknowns)
        found = gapped_table(conditions).polynomial
        if not solutions:
            assert found == "none"
        elif solutions.free_symbols:
            assert found == "many"
        else:
            assert [c.fraction for c in found.coefficients] == list(*solutions)
        outcomes.add(found if isinstance(found, str) else "one")
    assert outcomes == {"none", "one", "many"}


@pytest.mark.parametrize("count", [1, 2, 5, 12])
def test_chebyshev_nodes_are_numpys(count):
    nodes = np.polynomial.Chebyshev.basis(count, domain=[-2, 5]).roots()
    assert np.allclose(floats(interpolation_error.chebyshev_nodes(-2, 5, count)), nodes)
    peak = np.abs(np.prod(np.linspace(-2, 5, 999)[:, None] - nodes, axis=1)).max()
    assert float(interpolation_error.chebyshev_peak(-2, 5, count)) == pytest.approx(peak)


def test_error_bound_with_an_inner_maximum():
    third = sympy.lambdify(X, sympy.exp(-(X**2)).diff(X, 3))
    expected = np.abs(third(np.linspace(0, 3, 300_001))).max() * 3 * 2 * 1 / 6
    bound = interpolation_error.error_bound(Formula("exp(-x^2)"), [2, 0, 1], 3)
    assert float(bound.value) == pytest.approx(expected)


@pytest.mark.parametrize(("x", "y"), [([1], [2]), ([2, 0, -1], [3, 1]), ([0, 1, 3, 4], [-2, 5, 0])])
def test_a_grid_gives_back_the_polynomial_that_it_was_read_from(x, y):
    coefficients = np.random.default_rng(1).integers(-5, 6, (len(x), len(y)))
    values = np.polynomial.polynomial.polygrid2d(x, y, coefficients).astype(int).tolist()
    found = blend(y, [table.polynomial for table in section_tables(x, values)]).coefficients
    assert (floats(found) == coefficients).all()
    assert float(in_two_variables(found)(x=7, y=-3)) == np.polynomial.polynomial.polyval2d(
        7, -3, coefficients
    )


def test_repeated_nodes_are_refused_where_they_mean_nothing():
    with pytest.raises(InputError, match="repeated"):
        collocation.neville([1, 2, 1], [0, 0, 0], 3)
    with pytest.raises(InputError, match="next to each other"):
        divided_differences([1, 2, 1], [0, 0, 0], lambda x, order: x)


def test_high_derivatives_of_the_tangent_stay_short_enough():
    nodes, at = [Fraction(k, 20) for k in range(16)], Fraction(1, 3)
    # All derivatives of tan rise on [0, pi/2).
    expected = mpmath.diff(mpmath.tan, 0.75, 16) * math.prod(abs(at - x) for x in nodes) / math.factorial(16)
    bound = interpolation_error.error_bound(Formula("tan(x)"), nodes, at)
    assert float(bound.value) == pytest.approx(float(expected), abs=0, rel=1e-9)
