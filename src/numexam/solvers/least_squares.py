"""Linear least squares by the normal equations."""

from collections.abc import Iterable, Sequence
from typing import Self

from numexam.errors import InputError
from numexam.maths.formula import Formula
from numexam.maths.number import Num, Scalar, total
from numexam.maths.polynomial import NotPolynomial, Polynomial
from numexam.maths.tree import Call, Constant, symbols, walk
from numexam.solvers.elimination import solve
from numexam.solvers.matrices import (
    Matrix,
    MatrixLike,
    Vector,
    VectorLike,
    as_matrix,
    dot,
    times,
    transpose,
)

_MOST_CLOSED_FORMS = 24
_NOISE = 10**42  # a pivot this far below its diagonal entry is what rounding has left of a zero


def design_matrix(basis: Sequence[Formula], places: MatrixLike, variables: Sequence[str] = ("x",)) -> Matrix:
    """A row for each place, which holds a value of each variable, and a column for each basis function."""
    rows = as_matrix(places)
    G = tuple(tuple(g(**dict(zip(variables, place, strict=True))) for g in basis) for place in rows)
    if not all(entry.is_real for row in G for entry in row):
        raise InputError("basis: the functions must be real.")
    return G if _has_closed_sums(basis, rows, G) else as_matrix(map(Num.approximate, row) for row in G)


def _has_closed_sums(basis: Sequence[Formula], places: Matrix, design: Matrix) -> bool:
    """Not with many values such as cos(0.37), which never combine. Those such as cos(pi/7) do."""
    if not all(x.is_rational for place in places for x in place):
        return True
    called = (
        column
        for g, column in zip(basis, transpose(design), strict=True)
        if _calls_a_function(g) and Constant("pi") not in walk(g.node)
    )
    return (
        len({entry for column in called for entry in column if not entry.is_rational}) <= _MOST_CLOSED_FORMS
    )


def _calls_a_function(g: Formula) -> bool:
    return any(isinstance(node, Call) and symbols(node) for node in walk(g.node))


def gram_matrix(design: Matrix) -> Matrix:
    """G^T G. A sum that occurs twice is added up once and copied, as by hand."""
    columns = transpose(design)
    sums: dict[tuple[object, ...], Num] = {}

    def entry(first: Vector, second: Vector) -> Num:
        terms = [a * b for a, b in zip(first, second, strict=True)]
        values = tuple(term.value for term in terms)
        return sums[values] * 1 if values in sums else sums.setdefault(values, total(terms))

    return tuple(tuple(entry(first, second) for second in columns) for first in columns)


def independent_columns(normal: Matrix) -> list[int]:
    """The columns of G that are no combination of those before them, read from G^T G."""
    rows, found = [list(row) for row in normal], []
    for k, pivot_row in enumerate(rows):
        pivot = pivot_row[k]
        if pivot > 0 if pivot.is_rational else pivot * _NOISE > normal[k][k]:
            found.append(k)
            for row in rows[k + 1 :]:
                factor = row[k] / pivot
                row[k:] = [
                    entry - factor * above for entry, above in zip(row[k:], pivot_row[k:], strict=True)
                ]
    return found


def require_independent(normal: Matrix, points: int) -> None:
    size = len(normal)
    if points < size:
        raise InputError(f"points: {size} basis functions need at least {size} points, not {points}.")
    if dependent := set(range(size)) - set(independent_columns(normal)):
        k = min(dependent)
        cause = "a combination of those before it" if normal[k][k] else "zero"
        raise InputError(
            f"basis: at these points function {k + 1} is {cause}, so the normal matrix is singular "
            "and the fit is not unique. Drop that function, or add points."
        )


def residuals_of(design: Matrix, observed: Vector, coefficients: Vector) -> Vector:
    return tuple(y - fitted for y, fitted in zip(observed, times(design, coefficients), strict=True))


def square_sum(values: Iterable[Num]) -> Num:
    return total(value**2 for value in values)


def mean(values: Vector) -> Num:
    return total(values) / len(values)


def deviation(values: Vector, center: Num) -> Num:
    """The root of the mean square distance from `center`."""
    return (square_sum(value - center for value in values) / len(values)).sqrt()


class Combination(Formula):
    """A sum of coefficients times functions. Its derivative keeps the coefficients as they are."""

    coefficients: Vector
    basis: Sequence[Formula]

    @classmethod
    def of(cls, coefficients: Vector, basis: Sequence[Formula]) -> Self:
        result = cls(Formula.combination(coefficients, basis).node)
        result.coefficients, result.basis = coefficients, basis
        return result

    def diff(self, variable: str = "x", order: int = 1) -> Formula:
        return Combination.of(self.coefficients, [g.diff(variable, order) for g in self.basis])


def combined(coefficients: VectorLike, basis: Sequence[Polynomial]) -> Polynomial:
    first, *others = (p * c for c, p in zip(coefficients, basis, strict=True))
    return sum(others, first)


def fitted_function(coefficients: Vector, basis: Sequence[Formula]) -> Polynomial | Formula:
    """Multiplied out if the basis consists of polynomials in x."""
    try:
        return combined(coefficients, [Polynomial.of(g) for g in basis])
    except NotPolynomial:
        return Combination.of(coefficients, basis)


def line_sums(xs: Vector, ys: Vector) -> Vector:
    """The sums of x, y, x^2 and xy."""
    return total(xs), total(ys), square_sum(xs), dot(xs, ys)


def line_slope(count: int, sums: Vector) -> Num:
    x, y, xx, xy = sums
    return (count * xy - x * y) / (count * xx - x**2)


def window_design(window: int, degree: int) -> Matrix:
    """The powers of each point's distance from the middle of the window."""
    return as_matrix([s**k for k in range(degree + 1)] for s in range(-(window // 2), window // 2 + 1))


def inverse_row(normal: Matrix, row: int) -> Vector:
    return solve(transpose(normal), [int(k == row) for k in range(len(normal))])


def filter_weights(window: int, normal: Matrix, row: int = 0) -> Vector:
    """A row of (G^T G)^-1 G^T: the Savitzky-Golay weights for the value (0) or the slope (1) in the middle.

    >>> [str(35 * weight) for weight in filter_weights(5, gram_matrix(window_design(5, 2)))]
    ['-3', '12', '17', '12', '-3']
    """
    return times(window_design(window, len(normal) - 1), inverse_row(normal, row))


def filtered(values: Sequence[Scalar], weights: Vector) -> Vector:
    """The weighted sum over each full window."""
    width = len(weights)
    return tuple(dot(values[i : i + width], weights) for i in range(len(values) - width + 1))
