import numpy as np
import pytest

from numexam.solvers.determinants import determinant


@pytest.mark.parametrize("size", range(1, 8))
def test_agrees_with_numpy_also_on_sparse_and_singular_matrices(size):
    rng = np.random.default_rng(size)
    for _ in range(15):
        matrix = rng.integers(-4, 5, (size, size)) * (rng.random((size, size)) < 0.6)
        assert determinant(matrix.tolist()) == round(np.linalg.det(matrix))
