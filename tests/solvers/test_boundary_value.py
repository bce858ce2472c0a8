from fractions import Fraction

import numpy as np
import pytest
from scipy.integrate import solve_bvp, solve_ivp
from scipy.linalg import eigvals

from numexam.maths.formula import Formula
from numexam.solvers.boundary_value import difference_matrix, exact_solution, finite_differences, shoot
from numexam.solvers.eigenvalues import eigenvector, spectrum
from numexam.solvers.tableaux import named_tableau

ENDS = ["dirichlet", "neumann"]


@pytest.mark.parametrize("right", ENDS)
@pytest.mark.parametrize(
    ("text", "f"), [("x^3 - 2", lambda x: x**3 - 2), ("x*exp(-x) + 1/x", lambda x: x * np.exp(-x) + 1 / x)]
)
def test_the_exact_solution_is_scipys(text, f, right):
    def conditions(at_left, at_right):
        return [at_left[0] - 2, at_right[int(right == "neumann")] + 1]

    x = np.linspace(1, 3, 9)
    expected = solve_bvp(lambda x, y: [y[1], -f(x)], conditions, x, np.zeros((2, 9)), tol=1e-7).sol(x)[0]
    np.testing.assert_allclose(
        exact_solution(Formula(text), (1, 3), (2, -1), right).sample(x), expected, atol=1e-6
    )


@pytest.mark.parametrize("right", ENDS)
@pytest.mark.parametrize("n", [1, 2, 7])
def test_differences_solve_the_system_with_its_boundary_rows_left_in(n, right):
    x, h = np.linspace(-1, 2, n + 2, retstep=True)
    matrix = (2 * np.eye(n + 2) - np.eye(n + 2, k=1) - np.eye(n + 2, k=-1)) / h**2
    matrix[[0, -1]] = np.eye(n + 2)[[0, -1]]
    if right == "neumann":
        matrix[-1, -3:] = np.array([1, -4, 3]) / (2 * h)
    expected = np.linalg.solve(matrix, [3, *np.cos(x[1:-1]), -2])[1:-1]
    found = finite_differences(Formula("cos(x)"), (-1, 2), (3, -2), n, right).system.solution
    np.testing.assert_allclose([float(y) for y in found], expected)


def test_a_fine_shot_ends_where_scipys_does():
    shot = shoot(Formula("x - y*y1"), named_tableau("rk4"), 1, 1, 2, Fraction(1, 40), 40)
    expected = solve_ivp(lambda x, u: [u[1], x - u[0] * u[1]], (1, 2), [1, 2], rtol=1e-11, atol=1e-12)
    np.testing.assert_allclose([float(value) for value in shot[-1].next_y], expected.y[:, -1], rtol=1e-6)


@pytest.mark.parametrize("right", ENDS)
@pytest.mark.parametrize("n", [1, 2, 3, 6, 20])
def test_the_spectrum_is_scipys(n, right):
    matrix = difference_matrix(n, right, sign=-1)
    floats, values = np.array(matrix, dtype=float), spectrum(matrix)
    np.testing.assert_allclose(np.array(values, dtype=float), sorted(eigvals(floats).real, reverse=True))
    vector = np.array(eigenvector(values[-1], n), dtype=float)
    np.testing.assert_allclose(floats @ vector, float(values[-1]) * vector, atol=1e-10)


@pytest.mark.parametrize("matrix", [[[0, 1], [-1, 0]], [[0, 1, 0], [-1, 0, 1], [0, -1, 0]], [[1, 0, 1]] * 3])
def test_a_complex_spectrum_or_a_full_matrix_is_a_breakdown(matrix):
    with pytest.raises(ArithmeticError):
        spectrum(matrix)
