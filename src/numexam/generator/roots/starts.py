"""Start values from which an iteration homes in, but has not yet arrived after the steps asked.

Candidates are tried in floats. Each result is rounded before it is compared, so that every
platform makes the same choice.
"""

from collections.abc import Sequence

import numpy as np

from numexam.generator.rng import Rng, require
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.sampling import Samples, sample

_LONGEST_MOVE = 4
_LARGEST_VALUE = 100
_LARGEST_ERROR = 0.06  # that Newton's method may leave
_NUDGE = 1e-5  # for slopes by central differences


def newton_path(f: Formula, starts: Samples, steps: int, multiplicity: int = 1) -> Samples:
    """A row for the starts, and one for each step."""
    path = [starts]
    with np.errstate(all="ignore"):
        for _ in range(steps):
            below, value, above = f.sample(np.add.outer([-_NUDGE, 0, _NUDGE], path[-1]))
            path.append(path[-1] - multiplicity * value * 2 * _NUDGE / (above - below))
    return np.array(path)


def secant_path(f: Formula, firsts: Samples, seconds: Samples, steps: int) -> Samples:
    """Two rows for the starts, and one for each step."""
    path, before = [firsts, seconds], f.sample(firsts)
    with np.errstate(all="ignore"):
        for _ in range(steps):
            value = f.sample(path[-1])
            path.append(path[-1] - value * (path[-1] - path[-2]) / (value - before))
            before = value
    return np.array(path)


def _homes_in(f: Formula, path: Samples, least_move: float) -> Samples:
    """Does each move shrink, and is the last, which stands for the error that is left, still large enough?"""
    with np.errstate(all="ignore"):
        moves = np.abs(np.diff(path, axis=0)).round(6)
        shrinks = (np.diff(moves, axis=0, prepend=_LONGEST_MOVE) < 0).all(axis=0)
    is_modest = np.abs(f.sample(path[0])).round(6) < _LARGEST_VALUE
    return np.asarray(shrinks & is_modest & (moves[-1] > least_move))


def one_of(rng: Rng, is_good: Samples) -> int:
    """The index of a good candidate."""
    require(is_good.any(), "no start homes in at the right pace")
    return int(rng.choice(np.flatnonzero(is_good).tolist()))


def newton_start(rng: Rng, f: Formula, candidates: Sequence[float], steps: int, multiplicity: int = 1) -> Num:
    """One that serves the modified method too, if a multiplicity is given."""
    starts = np.array(candidates, dtype=float)
    path = newton_path(f, starts, steps + 1, multiplicity)
    is_good = _homes_in(f, path, 5e-4) & (np.abs(path[-1] - path[-2]).round(6) < _LARGEST_ERROR)
    if multiplicity > 1:
        is_good &= _homes_in(f, newton_path(f, starts, steps + 1), 5e-4)
    return Num(candidates[one_of(rng, is_good)])


def secant_start(
    rng: Rng, f: Formula, candidates: Sequence[tuple[float, float]], steps: int, leaves_bracket: bool = False
) -> tuple[Num, Num]:
    """If `leaves_bracket`, its second step comes from two points on one side of the root."""
    firsts, seconds = np.array(candidates, dtype=float).T
    path = secant_path(f, firsts, seconds, steps + 1)
    first, second, third = f.sample(path[:3]).round(6)
    is_good = _homes_in(f, path[1:], 1e-3) & (np.abs(first) < _LARGEST_VALUE)
    if leaves_bracket:
        is_good &= (first * second < 0) & (second * third > 0)
    start = candidates[one_of(rng, is_good)]
    return Num(start[0]), Num(start[1])


def linearised(f: Sequence[Formula], names: Sequence[str], x: Samples) -> tuple[Samples, Samples]:
    """The values of a system at x, and its Jacobian."""
    size = len(names)
    points = x + _NUDGE * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
    values = np.array([sample(one.node, dict(zip(names, points.T, strict=True))) for one in f])
    return values[:, 0], (values[:, 1 : size + 1] - values[:, size + 1 :]) / (2 * _NUDGE)


def system_homes_in(f: Sequence[Formula], names: Sequence[str], start: Sequence[int], steps: int) -> bool:
    """Does each correction halve at least, and leave an error that shows in every unknown?"""
    x, longest = np.array(start, dtype=float), np.inf
    for _ in range(steps + 1):
        values, slopes = linearised(f, names, x)
        if not np.isfinite(slopes).all() or abs(np.linalg.det(slopes)) < 0.01:
            return False
        correction = np.linalg.solve(slopes, -values)
        x, moves = x + correction, np.abs(correction).round(6)
        if 2 * moves.max() >= longest:
            return False
        longest = moves.max()
    return bool((moves > (3e-4 * np.abs(x)).round(6)).all())
