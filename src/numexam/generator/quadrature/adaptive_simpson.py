from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import pairwise

from numexam.generator.givens import Function, Interval, Positive
from numexam.generator.kind import Givens, Kind
from numexam.generator.quadrature.integrands import (
    LOPSIDED,
    TRANSCENDENTAL,
    draw_interval,
    require_no_vanishing_tail,
)
from numexam.generator.quadrature.reference import quick_integral, true_integral
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.number import Num, largest, total
from numexam.solvers.adaptive_simpson import Panel, Refinement, adaptive_simpson, panel
from numexam.solvers.matrices import Vector, dot
from numexam.solvers.quadrature import RULES, weighted_sum
from numexam.solvers.richardson import error_estimate

_MOST_PIECES_ASKED = 12
_TOLERANCES = [Num(f"{digit}e-{place}") for place in (4, 3, 2, 1) for digit in (1, 2, 3, 4, 5, 6, 8)]
_SIMPSON = RULES["simpson"]


def _tolerance_range(f: Callable[[Num], Num], a: Num, b: Num, level: Level) -> tuple[Num, Num]:
    """Between these, level 1 is accepted (easy), both halves are (medium), or just one half is (hard)."""

    def estimates(left: Num, right: Num) -> list[tuple[Num, Num, Num]]:
        halves = pairwise((left, (left + right) / 2, right))
        return sorted((abs(panel(f, *half).estimate), *half) for half in halves)

    whole = abs(panel(f, a, b).estimate)
    if level is Level.EASY:
        return whole, 4 * whole
    (better, _, _), (worse, *half) = estimates(a, b)
    if level is Level.MEDIUM:
        return max(2 * worse, whole / 8), whole
    # Above `worse`, so that only those who halve the tolerance refine again.
    return max(2 * better, worse, 4 * estimates(*half)[-1][0]), min(2 * worse, whole)


class AdaptiveSimpson(Kind):
    """Simpson's rule with an error estimate, refined where that is too large."""

    f: Function
    interval: Interval
    tolerance: Positive

    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        f = rng.setting("family", level.pick(TRANSCENDENTAL, TRANSCENDENTAL[:3] + LOPSIDED[:4], LOPSIDED))(
            rng
        )
        widths = level.pick(
            ["2.4", "3.2", "3.6", "4"], ["4", "4.8", "5.6", "6.4"], ["4.8", "5.6", "6.4", "7.2", "9.6"]
        )
        a, b = draw_interval(rng, [Num(width) for width in widths], latest=level.pick(1, 1, 0))
        require_no_vanishing_tail(f, a, b)
        height = cache(f.numeric)
        low, high = _tolerance_range(height, a, b, level)
        require(low < high, "the refinement has another shape")
        tolerances = [tolerance for tolerance in _TOLERANCES if 11 * low < 10 * tolerance < 9 * high]
        tolerance = rng.choice(tolerances)
        result, integral = adaptive_simpson(height, a, b, tolerance), quick_integral(f, a, b) or 0
        first = result.trials[0].panel
        for value in (result.value, first.s2.value + first.estimate):
            require(not agrees(value, integral, 4), "the true integral would pass")
        return {"f": f, "interval": [a, b], "tolerance": tolerance}

    @property
    def minutes(self) -> int:
        return 6 + 4 * len(self.refinement.trials)

    @cached_property
    def height(self) -> Callable[[Num], Num]:
        """f, with each value worked out once, so that a slip in it is carried to wherever it is used."""
        return cache(self.f.numeric)

    @cached_property
    def refinement(self) -> Refinement:
        return adaptive_simpson(self.height, *self.interval, self.tolerance)

    @cached_property
    def unhalved(self) -> Refinement | None:
        """The refinement with one tolerance on all levels, if that changes it."""
        other = adaptive_simpson(self.height, *self.interval, self.tolerance, shrink=1)
        return None if len(other.pieces) == len(self.refinement.pieces) else other

    @property
    def first(self) -> Panel:
        return self.refinement.trials[0].panel

    @property
    def samples(self) -> list[tuple[Num, Num]]:
        return [(x, self.height(x)) for piece in self.refinement.pieces for x in piece.nodes]

    @cached_property
    def exact(self) -> Num | None:
        return true_integral(self.f, *self.interval)

    @cached_property
    def approximate_integral(self) -> Num | None:
        return quick_integral(self.f, *self.interval)

    def decisions(self) -> Iterator[tuple[Num, Num]]:
        return ((abs(trial.panel.estimate), trial.tolerance) for trial in self.refinement.trials[:63])

    @part(1)
    def values(self) -> Vector:
        return self.first.s2.values

    @part(1)
    def s1(self, values: Vector) -> Num:
        return _SIMPSON.weigh(values[::2], self.first.s1.h).value

    @s1.mistake("whole-width")
    def _(self, values: Vector) -> Num:
        return _SIMPSON.weigh(values[::2], 2 * self.first.s1.h).value

    @part(1)
    def s2(self, values: Vector) -> Num:
        return _SIMPSON.weigh(values, self.first.s2.h).value

    @s2.mistake("coarse-width")
    def _(self, values: Vector) -> Num:
        return _SIMPSON.weigh(values, self.first.s1.h).value

    @s2.mistake("swapped-weights")
    def _(self, values: Vector) -> Num:
        return weighted_sum(values, (1, 2, 4, 2, 1), self.first.s2.h, 3).value

    @s2.mistake("integral-for-s2", skips=True)
    def _(self) -> Num | None:
        return self.approximate_integral

    @part(1)
    def estimate(self, s1: Num, s2: Num) -> Num:
        return error_estimate(s1, s2, _SIMPSON.order)

    @estimate.mistake("undivided")
    def _(self, s1: Num, s2: Num) -> Num:
        return s2 - s1

    @part(1)
    def richardson(self, s2: Num, estimate: Num) -> Num:
        return s2 + estimate

    @richardson.mistake("subtracted-estimate")
    def _(self, s2: Num, estimate: Num) -> Num:
        return s2 - estimate

    @richardson.mistake("integral-for-richardson", skips=True)
    def _(self) -> Num | None:
        return self.approximate_integral

    @part(2, whole=True, hide_length=True)
    def ends(self) -> Vector | None:
        return self.refinement.ends if len(self.refinement.pieces) <= _MOST_PIECES_ASKED else None

    @ends.mistake("tolerance-not-halved")
    def _(self) -> Vector | None:
        return None if self.unhalved is None else self.unhalved.ends

    @part(2)
    def value(self, values: Vector, s2: Num, ends: Vector | None) -> Num:
        if ends is None:
            return self.refinement.value
        if (ends[0], ends[-1]) != self.interval or any(left >= right for left, right in pairwise(ends)):
            raise ArithmeticError("the intervals do not cover the one given")
        if len(ends) == 2:
            return s2
        known = dict(zip(self.first.nodes, values, strict=True))
        pieces = (panel(lambda x: known.get(x, self.height(x)), *span) for span in pairwise(ends))
        return total(piece.s2.value for piece in pieces)

    @value.mistake("tolerance-not-halved")
    def _(self) -> Num | None:
        return None if self.unhalved is None else self.unhalved.value

    @value.mistake("true-integral", skips=True)
    def _(self) -> Num | None:
        return self.approximate_integral

    def verify(self) -> bool:
        """Boole's rule is the extrapolation. A fourth difference is the estimate, and decides each trial."""
        a, b = self.interval
        scale = (b - a) * largest(abs(y) for _, y in self.samples)
        boole = (b - a) * dot((7, 32, 12, 32, 7), self.values) / 90
        result = Num(0)
        for trial in self.refinement.trials:
            nodes, heights = trial.panel.nodes, trial.panel.s2.values
            width = nodes[-1] - nodes[0]
            estimate = width * dot((-1, 4, -6, 4, -1), heights) / 180
            if trial.accepted != (abs(estimate) < self.tolerance * width / (b - a)):
                return False
            if trial.accepted:
                result += width * dot((7, 32, 12, 32, 7), heights) / 90 - estimate
        return agrees(boole, self.richardson, scale=scale) and agrees(result, self.value, scale=scale)
