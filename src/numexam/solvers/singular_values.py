"""The singular value decomposition as by hand: from the eigenvalues and eigenvectors of G^T G."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm

from numexam.maths.arithmetic import Raw, as_fraction, mp
from numexam.maths.number import Num, Scalar, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.elimination import solve
from numexam.solvers.least_squares import independent_columns, square_sum
from numexam.solvers.matrices import Matrix, Vector, as_vector, dot, matrix_product, times, transpose


@dataclass(frozen=True)
class Eigenpair:
    value: Num
    direction: Vector  # of any length, in whole numbers if possible; its first entry other than 0 is positive

    @cached_property
    def length(self) -> Num:
        return square_sum(self.direction).sqrt()

    @cached_property
    def vector(self) -> Vector:
        return tuple(entry / self.length for entry in self.direction)


def eigenpairs(normal: Matrix) -> tuple[Eigenpair, ...]:
    """Of a matrix G^T G, descending. Fractions and the roots of a quadratic are found exactly.

    >>> from numexam.solvers.matrices import as_matrix
    >>> [str(pair.value) for pair in eigenpairs(as_matrix([[3, 3], [3, 5]]))]
    ['sqrt(10) + 4', '4 - sqrt(10)']
    """
    if normal != transpose(normal):
        raise ArithmeticError("the matrix is not symmetric")
    pairs = []
    for block in _blocks(normal):
        for value, direction in _of_block(tuple(tuple(normal[i][j] for j in block) for i in block)):
            entries = dict(zip(block, _tidied(direction), strict=True))
            pairs.append(Eigenpair(value, as_vector(entries.get(i, 0) for i in range(len(normal)))))
    if any(pair.value < 0 for pair in pairs):
        raise ArithmeticError("an eigenvalue is negative")
    return tuple(sorted(pairs, key=lambda pair: pair.value, reverse=True))


def characteristic_polynomial(matrix: Matrix) -> Polynomial:
    """det(lambda I - A), by the recursion of Faddeev and LeVerrier."""
    coefficients, power = [Num(1)], matrix
    for k in range(1, len(matrix) + 1):
        coefficients.insert(0, -total(row[i] for i, row in enumerate(power)) / k)
        power = matrix_product(matrix, _shifted(power, -coefficients[0]))
    return Polynomial(coefficients, "lambda")


def _shifted(matrix: Matrix, value: Scalar) -> Matrix:
    return tuple(
        tuple(entry - value if i == j else entry for j, entry in enumerate(row))
        for i, row in enumerate(matrix)
    )


def _blocks(matrix: Matrix) -> list[list[int]]:
    """The groups of indices that no entry couples with each other."""
    groups: list[list[int]] = []
    for i, row in enumerate(matrix):
        coupled = [group for group in groups if any(row[j] for j in group)]
        groups = [group for group in groups if group not in coupled]
        groups.append(sorted([i, *(j for group in coupled for j in group)]))
    return sorted(groups)


def null_space(matrix: Matrix) -> list[Vector]:
    """A basis of the solutions of Ax = 0, for a matrix of fractions."""
    rows = [[entry.fraction for entry in row] for row in matrix]
    width = len(rows[0])
    pivots: dict[int, list[Fraction]] = {}
    for column in range(width):
        if (chosen := next((row for row in rows if row[column]), None)) is not None:
            rows.remove(chosen)
            unit = [entry / chosen[column] for entry in chosen]
            for row in (*rows, *pivots.values()):
                row[:] = [entry - row[column] * other for entry, other in zip(row, unit, strict=True)]
            pivots[column] = unit
    return [
        as_vector(-pivots[j][free] if j in pivots else int(j == free) for j in range(width))
        for free in range(width)
        if free not in pivots
    ]


def by_singular_values(singular_values: Vector, vectors: Matrix, rhs: Vector) -> Vector:
    """V D^+ U^T y, where `vectors` are the columns of V and u_k^T y = v_k^T G^T y / sigma_k."""
    kept = [(sigma, v) for sigma, v in zip(singular_values, vectors, strict=False) if sigma]
    shares = [dot(v, rhs) / sigma / sigma for sigma, v in kept]
    return tuple(dot([v[i] for _, v in kept], shares) for i in range(len(rhs)))


def shortest_solution(normal: Matrix, rhs: Vector) -> Vector:
    """The same vector without any roots: the solution of the normal equations in the matrix's own range."""
    span = [normal[k] for k in independent_columns(normal)]
    if len(span) in (0, len(normal)):
        return solve(normal, rhs) if span else as_vector([0] * len(rhs))
    reduced = matrix_product(span, matrix_product(normal, transpose(span)))
    return times(transpose(span), solve(reduced, times(span, rhs)))


def _of_block(block: Matrix) -> list[tuple[Num, Vector]]:
    if len(block) == 1:
        return [(block[0][0], (Num(1),))]
    if len(block) == 2:
        (a, b), (_, d) = block
        half_gap = (((a - d) / 2) ** 2 + b**2).sqrt()
        return [(value, (b, value - a)) for value in ((a + d) / 2 + half_gap, (a + d) / 2 - half_gap)]
    numeric = _numerically(tuple(tuple(entry.fraction for entry in row) for row in block))
    nullity = len(block) - len(independent_columns(block))
    if all(entry.is_rational for row in block for entry in row):
        unit = lcm(*(entry.fraction.denominator for row in block for entry in row))
        exact = [Fraction(round(as_fraction(value) * unit), unit) for value, _ in numeric]
        near = {q for q, (value, _) in zip(exact, numeric, strict=True) if _is_near(value, q)}
        pairs = [(Num(q), v) for q in sorted(near | {Fraction(0)}) for v in _eigenspace(block, q)]
    else:
        pairs = [(Num(0), tuple(map(Num.approximately, v))) for _, v in numeric[:nullity]]
    known = {value.fraction for value, _ in pairs}
    rest = [(value, v) for value, v in numeric[nullity:] if not any(_is_near(value, q) for q in known)]
    values = [Num.approximately(value) for value, _ in rest]
    if len(rest) == 2 and values[1] < 10**12 * values[0]:  # the trace and the sum of squares fix the last two
        center = (total(row[i] for i, row in enumerate(block)) - total(value for value, _ in pairs)) / 2
        squares = total(map(square_sum, block)) - square_sum(value for value, _ in pairs)
        half_gap = (squares / 2 - center**2).sqrt()
        values = [center - half_gap, center + half_gap]
    return pairs + [
        (value, tuple(map(Num.approximately, v))) for value, (_, v) in zip(values, rest, strict=True)
    ]


def _is_near(value: Raw, exact: Fraction) -> bool:
    return abs(as_fraction(value) - exact) * 10**55 <= abs(exact)


def _eigenspace(block: Matrix, value: Fraction) -> list[Vector]:
    """An orthogonal basis of it."""
    found: list[Vector] = []
    for v in null_space(_shifted(block, value)):
        for w in found:
            share = dot(v, w) / square_sum(w)
            v = tuple(a - share * b for a, b in zip(v, w, strict=True))
        found.append(v)
    return found


@lru_cache(maxsize=16)
def _numerically(block: tuple[tuple[Fraction, ...], ...]) -> list[tuple[Raw, list[Raw]]]:
    """Ascending. G^T G has the square of G's condition number, so the digits are tripled."""
    fine = mp.clone()
    fine.prec = 3 * mp.prec
    values, vectors = fine.eigsy(
        fine.matrix([[fine.mpf(q.numerator) / q.denominator for q in row] for row in block])
    )
    return [
        (mp.mpf(values[k]), [mp.mpf(fine.chop(entry, 1e-55)) for entry in vectors[:, k]])
        for k in range(len(block))
    ]


def _tidied(direction: Vector) -> Vector:
    leading = next(entry for entry in direction if entry)
    if not all(entry.exact for entry in direction):
        return direction if leading > 0 else tuple(-entry for entry in direction)
    scaled = [entry / leading for entry in direction]
    if not all(entry.is_rational for entry in scaled):
        return tuple(scaled)
    unit = lcm(*(entry.fraction.denominator for entry in scaled))
    return as_vector(entry.fraction * unit for entry in scaled)
