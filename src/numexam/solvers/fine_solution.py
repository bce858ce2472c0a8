"""The true solution of an initial-value problem in floats, to set beside a method's steps."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.sampling import Samples, sample
from numexam.solvers.matrices import Matrix, Vector

_DEGREE = 32
_MOST_ITERATIONS = 40  # on one piece
_MOST_TRIES = 60  # pieces, those that fail too
_ACCURACY = 1e-11


def sampled_slopes(formulas: Sequence[Formula], unknowns: Sequence[str], x: Samples, y: Samples) -> Samples:
    """f at many points at once. A state is a column of y."""
    values = {"x": x, **dict(zip(unknowns, y, strict=True))}
    return np.array([sample(formula.node, values).real for formula in formulas])


@dataclass(frozen=True)
class FineSolution:
    pieces: tuple[tuple[float, float, Samples], ...]  # from, to, and Chebyshev coefficients by column

    def states(self, xs: Sequence[Num]) -> Matrix:
        """To nine digits, so that the last bits of a platform's floats do not show."""
        rows = self._at(np.array([float(x) for x in xs])).T
        return tuple(tuple(Num(f"{y:.8e}") for y in row) for row in rows)

    def graph(self, component: int) -> list[tuple[float, float]]:
        xs = np.linspace(self.pieces[0][0], self.pieces[-1][1], min(60 * len(self.pieces), 600))
        return list(zip(xs.tolist(), self._at(xs)[component].tolist(), strict=True))

    def _at(self, xs: Samples) -> Samples:
        result = np.zeros((self.pieces[0][2].shape[1], len(xs)))
        for i, (left, right, coefficients) in enumerate(self.pieces):
            t = 2 * (xs - left) / (right - left) - 1
            onwards = (t > -1) | (i == 0)
            result[:, onwards] = chebyshev.chebval(np.minimum(t[onwards], 1), coefficients)
        return result


def fine_solution(
    formulas: Sequence[Formula], unknowns: Sequence[str], x0: Num, y0: Vector, end: Num
) -> FineSolution | None:
    """None where it ends before `end`, is not smooth, or varies too fast.

    >>> str(fine_solution([Formula("y")], ["y"], Num(0), (Num(1),), Num(1)).states([Num(1)])[0][0])
    '2.71828183'
    """
    first, last, state = float(x0), float(end), np.array([float(y) for y in y0])
    if first == last:  # the steps are too small for floats
        return None
    done, share, pieces = 0.0, 1.0, []
    for _ in range(_MOST_TRIES):
        left, right = (first + (last - first) * t for t in (done, done + share))
        with np.errstate(all="ignore"):
            coefficients = _by_picard(formulas, unknowns, left, right, state)
        if coefficients is None or left == right:
            share /= 2
            continue
        pieces.append((left, right, coefficients))
        done, state = done + share, coefficients.sum(axis=0)
        if done == 1:
            return FineSolution(tuple(pieces))
    return None


@cache
def _collocation() -> tuple[Samples, Samples, Samples]:
    """Nodes, and the matrices from values there to Chebyshev coefficients and to integrals from -1."""
    nodes = chebyshev.chebpts2(_DEGREE + 1)
    fit = np.linalg.inv(chebyshev.chebvander(nodes, _DEGREE))
    return nodes, fit, chebyshev.chebvander(nodes, _DEGREE + 1) @ chebyshev.chebint(fit, lbnd=-1)


def _by_picard(
    formulas: Sequence[Formula], unknowns: Sequence[str], left: float, right: float, start: Samples
) -> Samples | None:
    """Picard's iteration takes f at all nodes at once, so it is far quicker in NumPy than small steps."""
    (nodes, fit, integrals), half = _collocation(), (right - left) / 2
    x, y = left + half * (nodes + 1), np.outer(start, np.ones_like(nodes))
    for _ in range(_MOST_ITERATIONS):
        before, y = y, start[:, None] + half * sampled_slopes(formulas, unknowns, x, y) @ integrals.T
        allowed = _ACCURACY * np.abs(y).max()
        if not np.isfinite(allowed):
            return None
        if np.abs(y - before).max() <= allowed:
            coefficients: Samples = fit @ y.T
            return coefficients if np.abs(coefficients[-4:]).max() <= allowed else None
    return None
