import numpy as np
import pytest
import scipy.linalg
from hypothesis import assume, given
from hypothesis import strategies as st

import numexam
from numexam.solvers.elimination import SingularMatrix, eliminate, solve


def square_matrices(entries):
    return st.integers(1, 6).flatmap(
        lambda n: st.lists(st.lists(entries, min_size=n, max_size=n), min_size=n, max_size=n)
    )


@given(square_matrices(st.integers(-9, 9)))
def test_solution_and_determinant_are_numpys(A):
    assume(np.linalg.matrix_rank(A) == len(A))
    b = list(range(1, len(A) + 1))
    assert np.allclose(np.array(solve(A, b), dtype=float), np.linalg.solve(A, b))
    assert float(eliminate(A, "on-zero").determinant) == pytest.approx(np.linalg.det(A))


@pytest.mark.parametrize("seed", range(10))
def test_partial_pivoting_is_scipys(seed):
    A = np.random.default_rng(seed).integers(-9999, 9999, (5, 5))
    P, L, U = scipy.linalg.lu(A)
    ours = eliminate(A.tolist(), "partial")
    for found, expected in [(ours.P, P.T), (ours.L, L), (ours.U, U)]:
        assert np.allclose(np.array(found, dtype=float), expected)


def test_a_singular_matrix_is_named():
    with pytest.raises(SingularMatrix, match="column 2"):
        solve([[1, 2], [2, 4]], [1, 1])


def test_a_zero_pivot_points_to_pivoting():
    with pytest.raises(numexam.InputError, match=r"pivot in column 1 is zero.*lu-pivoting"):
        numexam.solve("lu", {"A": [[0, 1], [1, 0]], "b": [1, 2]})
