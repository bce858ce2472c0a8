"""The eigenvalues λ of y'' + λ²y = 0 with y(0) = 0: exact, of the difference equations, and by shooting."""

import numpy as np

from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, Scalar, as_num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.boundary_value import RightEnd, difference_matrix
from numexam.solvers.matrices import Matrix, MatrixLike, Vector, as_matrix

_REFINEMENTS = 3  # each of Newton's steps doubles the 15 digits that NumPy gives


def exact_eigenvalue(mode: int, length: Scalar, right: RightEnd) -> Num:
    """The modes count from 1."""
    return (2 * mode - (right == "neumann")) * PI / (2 * length)


def shooting_function(length: Scalar, right: RightEnd) -> Formula:
    """y or y' at the right end, as a function of lambda, where y(0) = 0 and y'(0) = 1.

    >>> str(shooting_function(2, "dirichlet"))
    'sin(2*lambda)/lambda'
    """
    return Formula("cos(L*lambda)" if right == "neumann" else "sin(L*lambda)/lambda", L=length)


def characteristic_polynomial(matrix: Matrix) -> Polynomial:
    """det(μI - M) of a tridiagonal matrix, by expanding along the last row."""
    before, minor = Polynomial([0], "mu"), Polynomial([1], "mu")
    for i, row in enumerate(matrix):
        before, minor = (
            minor,
            minor * Polynomial([-row[i], 1], "mu") - before * (row[i - 1] * matrix[i - 1][i]),
        )
    return minor


def spectrum(rows: MatrixLike) -> Vector:
    """The real eigenvalues of a tridiagonal matrix, nearest to zero first. Raises ArithmeticError for others.

    They are exact up to size 2 and for the rows (1, -2, 1), and have 20 digits or more otherwise.

    >>> [str(value) for value in spectrum([[-2, 1], [1, -2]])]
    ['-1', '-3']
    """
    matrix = as_matrix(rows)
    n = len(matrix)
    if any(entry for i, row in enumerate(matrix) for j, entry in enumerate(row) if abs(i - j) > 1):
        raise ArithmeticError("the matrix is not tridiagonal")
    if n == 1:
        return (matrix[0][0] * 1,)
    if n == 2:
        (a, b), (c, d) = matrix
        middle = (a + d) / 2
        spread = (middle * middle - (a * d - b * c)).sqrt()
        return tuple(sorted((middle - spread, middle + spread), key=lambda value: abs(value.fraction)))
    if matrix == difference_matrix(n, sign=-1):
        return tuple(2 * (k * PI / (n + 1)).call("cos") - 2 for k in range(1, n + 1))
    floats = np.array([[float(entry) for entry in row] for row in matrix])
    if not np.isfinite(floats).all() or np.iscomplexobj(guesses := np.linalg.eigvals(floats)):
        raise ArithmeticError("the eigenvalues are not real")
    polynomial = characteristic_polynomial(matrix)
    return tuple(sorted((_refined(polynomial, float(guess)) for guess in guesses), key=abs))


def _refined(polynomial: Polynomial, guess: float) -> Num:
    root, slope = Num.approximately(guess), polynomial.diff()
    for _ in range(_REFINEMENTS):
        root = Num.approximately((root - polynomial(root) / slope(root)).value)
    return root


def eigenvector(eigenvalue: Scalar, n: int) -> Vector:
    """y_1 = 1, …, y_n from the rows y_(i-1) - 2 y_i + y_(i+1) = μ y_i, which hold at either kind of end."""
    factor, y = 2 + as_num(eigenvalue), [Num(0), Num(1)]
    while len(y) <= n:
        y.append(factor * y[-1] - y[-2])
    return tuple(y[1:])
