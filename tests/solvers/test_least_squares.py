import random

import numpy as np
import pytest
from scipy.signal import savgol_coeffs

from numexam.errors import InputError
from numexam.solvers.least_squares import filter_weights, gram_matrix, require_independent, window_design
from numexam.solvers.matrices import as_matrix, times, transpose
from numexam.solvers.singular_values import (
    by_singular_values,
    characteristic_polynomial,
    eigenpairs,
    shortest_solution,
)


def floats(values):
    return np.array(values, dtype=float)


def problem(seed, rank=None):
    rng = random.Random(seed)
    columns = rng.randint(1, 5)
    rows = columns + rng.randint(2, 4)
    G = np.array([[rng.randint(-4, 4) for _ in range(columns)] for _ in range(rows)])
    if rank:
        G = G[:, :rank] @ np.array(
            [[rng.randint(-2, 2) for _ in range(4)] for _ in range(min(rank, columns))]
        )
    return G.tolist(), [rng.randint(-9, 9) for _ in range(rows)]


def test_dependent_columns_are_named():
    with pytest.raises(InputError, match="function 3 is a combination"):
        require_independent(gram_matrix(as_matrix([[1, 0, 1], [1, 1, 2], [1, 2, 3]])), 3)


@pytest.mark.parametrize(("window", "degree"), [(3, 1), (5, 2), (7, 3), (9, 4), (11, 6)])
@pytest.mark.parametrize("row", [0, 1])
def test_filter_weights_are_scipys(window, degree, row):
    weights = filter_weights(window, gram_matrix(window_design(window, degree)), row)
    assert floats(weights) == pytest.approx(savgol_coeffs(window, degree, deriv=row, use="dot"), abs=1e-10)


@pytest.mark.parametrize("rank", [None, 1, 2, 3])
@pytest.mark.parametrize("seed", range(5))
def test_singular_values_and_shortest_solution_are_numpys(seed, rank):
    G, y = problem(seed, rank)
    normal, rhs = gram_matrix(as_matrix(G)), times(transpose(G), y)
    pairs = eigenpairs(normal)
    sigmas = tuple(pair.value.sqrt() for pair in pairs)
    assert floats(sigmas[: len(G)]) == pytest.approx(np.linalg.svd(floats(G))[1], abs=1e-9)
    shortest = pytest.approx(np.linalg.pinv(floats(G), 1e-10) @ y, abs=1e-9)
    assert floats(by_singular_values(sigmas, tuple(pair.vector for pair in pairs), rhs)) == shortest
    assert floats(shortest_solution(normal, rhs)) == shortest


def test_a_repeated_eigenvalue_gets_orthogonal_vectors():
    matrix = as_matrix([[3, 1, 1], [1, 3, 1], [1, 1, 3]])
    pairs = eigenpairs(matrix)
    V = floats([pair.vector for pair in pairs])
    assert [pair.value for pair in pairs] == [5, 2, 2]
    assert V @ V.T == pytest.approx(np.eye(3))  # noqa: SIM300
    assert characteristic_polynomial(matrix).coefficients == (-20, 24, -9, 1)
