"""Data whose least-squares fit is tidy: the fit's own values, plus residuals that the basis cannot see."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd, lcm

from numexam.generator.rng import Redraw, Rng
from numexam.maths.formula import Formula
from numexam.maths.number import Scalar
from numexam.solvers.least_squares import design_matrix
from numexam.solvers.matrices import Matrix, Vector, times, transpose
from numexam.solvers.singular_values import null_space

_TRIES = 40


@lru_cache(maxsize=4096)
def design_of(basis: tuple[str, ...], nodes: tuple[Scalar, ...]) -> Matrix:
    return design_matrix([Formula(g) for g in basis], [[x] for x in nodes])


@lru_cache(maxsize=1024)
def _unseen_directions(design: Matrix) -> list[list[int]]:
    directions = null_space(transpose(design))
    unit = lcm(*(entry.fraction.denominator for direction in directions for entry in direction))
    return [[int(entry.fraction * unit) for entry in direction] for direction in directions]


def draw_residuals(rng: Rng, design: Matrix, largest: int = 3) -> Sequence[int]:
    """Small whole numbers, most of them not 0, that are orthogonal to every column."""
    directions = _unseen_directions(design)
    for _ in range(_TRIES if directions else 0):
        shares = [rng.integer(-largest, largest) for _ in directions]
        mix = [sum(map(int.__mul__, shares, row)) for row in zip(*directions, strict=True)]
        divisor = gcd(*mix)
        if 3 * mix.count(0) <= len(mix) and max(map(abs, mix)) <= largest * divisor:
            return [entry // divisor for entry in mix]
    raise Redraw("no small residuals")


def observations(
    rng: Rng, design: Matrix, coefficients: Iterable[Scalar], unit: Scalar = 1, largest: int = 3
) -> Vector:
    pairs = zip(times(design, coefficients), draw_residuals(rng, design, largest), strict=True)
    return tuple(fitted + unit * residual for fitted, residual in pairs)
