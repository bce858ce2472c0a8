"""What the kinds with a system Ax = b share."""

from numexam.errors import InputError
from numexam.generator.fairness import is_tidy
from numexam.generator.rng import Rng, require
from numexam.generator.verification import agrees
from numexam.maths.number import Num, total
from numexam.solvers.matrices import Matrix, Vector, as_matrix, matrix_product, times, transpose


def draw_factors(rng: Rng, size: int, halves: bool) -> tuple[Matrix, Matrix]:
    """L and U whose product has small whole entries, and in which no step is trivial."""
    largest = 3 if size < 4 else 2
    multipliers = [Num(value) for value in range(-largest, largest + 1) if value]
    fractions = [Num(value) / 2 for value in (-3, -2, -1, 1, 2, 3)]
    halved = rng.below(size - 1) if halves else None  # the column whose multipliers may be halves
    lower = [
        [rng.choice(fractions if j == halved else multipliers) if j < i else int(i == j) for j in range(size)]
        for i in range(size)
    ]
    if halved is not None:
        lower[rng.integer(halved + 1, size - 1)][halved] = Num(rng.choice((-3, -1, 1, 3))) / 2
    upper = [
        [0 if j < i else 2 * rng.nonzero(2) if i == halved else rng.nonzero(largest + 1) for j in range(size)]
        for i in range(size)
    ]
    return as_matrix(lower), as_matrix(upper)


def draw_right_side(rng: Rng, A: Matrix) -> Vector:
    """One whose solution is small and whole."""
    b = times(A, [rng.nonzero(4) for _ in A])
    require(is_tidy(b, 1, 50))
    return b


def draw_system(rng: Rng, size: int, halves: bool) -> dict[str, object]:
    """A and b that need no row swap."""
    A = matrix_product(*draw_factors(rng, size, halves))
    require(is_tidy(A, 1, 15))
    return {"A": A, "b": draw_right_side(rng, A)}


def check_right_side(A: Matrix, b: Vector) -> None:
    if len(b) != len(A):
        raise InputError(f"A has {len(A)} rows, so b must have {len(A)} entries, not {len(b)}.")


def negated_below(matrix: Matrix) -> Matrix:
    return tuple(
        tuple(-entry if j < i else entry for j, entry in enumerate(row)) for i, row in enumerate(matrix)
    )


def solves(A: Matrix, x: Vector, b: Vector) -> bool:
    """Is Ax = b? Irrational data leave a residue of rounding, which is measured against the terms."""
    for row, value in zip(A, b, strict=True):
        terms = [entry * unknown for entry, unknown in zip(row, x, strict=True)]
        if not agrees(total(terms), value, digits=25, scale=max(map(abs, terms))):
            return False
    return True


def is_product(A: Matrix, L: Matrix, U: Matrix) -> bool:
    return all(solves(L, column, result) for column, result in zip(transpose(U), transpose(A), strict=True))
