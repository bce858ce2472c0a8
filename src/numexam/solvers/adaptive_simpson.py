"""Simpson's rule on a grid that is refined only where its error estimate is too large."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from numexam.errors import InputError
from numexam.maths.number import Num, Scalar, as_num, total
from numexam.solvers.matrices import Vector
from numexam.solvers.quadrature import RULES, WeightedSum, grid
from numexam.solvers.richardson import error_estimate

MOST_LEVELS = 80
MOST_INTERVALS = 4000


@dataclass(frozen=True)
class Panel:
    """Simpson's rule on one interval, once with two subintervals and once with four."""

    nodes: Vector
    s1: WeightedSum
    s2: WeightedSum
    estimate: Num


@dataclass(frozen=True)
class Trial:
    panel: Panel
    level: int
    tolerance: Num
    accepted: bool


@dataclass(frozen=True)
class Refinement:
    trials: tuple[Trial, ...]  # level by level, each from left to right
    pieces: tuple[Panel, ...]  # the accepted ones, from left to right
    value: Num

    @property
    def ends(self) -> Vector:
        return (self.pieces[0].nodes[0], *(piece.nodes[-1] for piece in self.pieces))


def panel(f: Callable[[Num], Num], a: Scalar, b: Scalar) -> Panel:
    nodes = grid(a, b, 4)
    values, width = tuple(map(f, nodes)), nodes[-1] - nodes[0]
    s1, s2 = RULES["simpson"].weigh(values[::2], width / 2), RULES["simpson"].weigh(values, width / 4)
    return Panel(nodes, s1, s2, error_estimate(s1.value, s2.value, order=4))


def adaptive_simpson(
    f: Callable[[Num], Num], a: Scalar, b: Scalar, tolerance: Scalar, shrink: int = 2
) -> Refinement:
    """Accept an interval if its estimate is below the tolerance; else halve it, and the tolerance with it.

    `shrink` is what the tolerance is divided by on each level. No value of f is computed twice.

    >>> result = adaptive_simpson(lambda x: x**4, 0, 2, Num("0.01"))
    >>> str(result.value), [int(end) for end in result.ends]
    ('1229/192', [0, 1, 2])
    """
    f = cache(f)
    waiting = deque([(as_num(a), as_num(b), as_num(tolerance), 1)])
    trials: list[Trial] = []
    while waiting:
        left, right, allowed, level = waiting.popleft()
        if level > MOST_LEVELS or len(trials) >= MOST_INTERVALS:
            limit = f"{MOST_LEVELS} levels" if level > MOST_LEVELS else f"{MOST_INTERVALS} intervals"
            raise InputError(
                f"the tolerance is not met within {limit}, near x = {float(left):.6g}. "
                "Raise it, or look for a pole or a jump of f there."
            )
        tried = panel(f, left, right)
        trials.append(Trial(tried, level, allowed, abs(tried.estimate) < allowed))
        if not trials[-1].accepted:
            middle, allowed = tried.nodes[2], allowed / shrink
            waiting += [(left, middle, allowed, level + 1), (middle, right, allowed, level + 1)]
    pieces = sorted((trial.panel for trial in trials if trial.accepted), key=lambda piece: piece.nodes[0])
    return Refinement(tuple(trials), tuple(pieces), total(piece.s2.value for piece in pieces))
