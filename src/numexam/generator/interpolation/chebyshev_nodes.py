from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import factorial
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import MOST_POINTS, Function, Interval, Positive, whole_number
from numexam.generator.interpolation.runge import RungesExample
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import PI, Num, Scalar
from numexam.solvers.differences import newton_formula
from numexam.solvers.interpolation_error import (
    ErrorBound,
    chebyshev_angles,
    chebyshev_bound,
    chebyshev_bounds,
    chebyshev_nodes,
    chebyshev_peak,
    node_product,
)
from numexam.solvers.matrices import Vector

MOST_TRIED = 25  # counts, in the search for one that meets the tolerance


def _draw_function(rng: Rng, left: int, right: int) -> tuple[Formula, Callable[[int], Num]]:
    """One whose derivatives follow a pattern, with the maximum of the n-th in size, which lies at an end."""
    a, family = rng.nonzero(9), rng.setting("family", ["exponential", "reciprocal", "logarithm"])
    if family == "exponential":
        sign, b = rng.sign(), rng.integer(2, 4)
        peak = abs(a) * (Num(max(sign * left, sign * right)) / b).call("exp")
        return Formula("a*exp(s*x/b)", a=a, s=sign, b=b), lambda n: peak / b**n
    gap = rng.integer(3, 5)  # from the pole to the interval
    if family == "reciprocal":
        return Formula("a/(x + c)", a=a, c=gap - left), lambda n: Num(abs(a) * factorial(n)) / gap ** (n + 1)
    return Formula("a*ln(x + c)", a=a, c=gap - left), lambda n: Num(abs(a) * factorial(n - 1)) / gap**n


class ChebyshevNodes(Kind):
    """The nodes that keep the node polynomial smallest, and the error bound that they give."""

    interval: Interval
    count: Annotated[int, whole_number(1, MOST_POINTS)]
    f: Function | None = None  # asks for the error bound
    tolerance: Positive | None = None  # and for the least count whose bound meets it

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        left, length = (
            rng.integer(-6, 6),
            rng.choice(level.pick([1, 3, 5, 6, 8, 10], [1, 3, 4, 5, 6], [1, 3])),
        )
        require(2 * left + length, "centred on 0")
        given = {"interval": [left, left + length], "count": rng.integer(*level.pick((2, 3), (4, 5), (3, 4)))}
        if level is Level.EASY:
            return given
        f, maximum = _draw_function(rng, left, left + length)
        if level is Level.MEDIUM:
            return given | {"f": f}
        just_missed, met = (
            maximum(n) * chebyshev_peak(0, length, n) / factorial(n) for n in (rng.integer(5, 6), 8)
        )
        tolerance = next(size for k in range(1, 20) if (size := Num(f"1e-{k}")) < just_missed)
        require(met < tolerance, "too many counts to try")
        return given | {"f": f, "tolerance": tolerance}

    def check(self) -> None:
        if self.tolerance is not None and self.f is None:
            raise InputError("tolerance asks how many nodes a function needs, so give f as well.")

    @property
    def minutes(self) -> int:
        return self.count + 2 + (0 if self.f is None else 5) + (0 if self.tolerance is None else 7)

    @property
    def middle(self) -> Num:
        return (self.interval[0] + self.interval[1]) / 2

    @property
    def radius(self) -> Num:
        return (self.interval[1] - self.interval[0]) / 2

    @property
    def angles(self) -> Vector:
        return chebyshev_angles(self.count)

    @property
    def node_polynomial(self) -> Formula:
        """For a figure: in factors, which do not cancel in floating point."""
        return newton_formula(self.nodes, [0] * self.count + [1])

    @property
    def runge(self) -> RungesExample:
        return RungesExample()

    @cached_property
    def estimate(self) -> ErrorBound | None:
        return None if self.f is None else chebyshev_bound(self.f, *self.interval, self.count)

    @cached_property
    def trials(self) -> list[ErrorBound]:
        """The bounds for 1, 2, … nodes, up to the first that meets the tolerance."""
        if self.f is None or self.tolerance is None:
            return []
        trials = []
        for trial in islice(chebyshev_bounds(self.f, *self.interval), MOST_TRIED):
            trials.append(trial)
            if trial.value <= self.tolerance:
                return trials
        raise InputError(f"tolerance: the error bound stays above {self.tolerance} up to {MOST_TRIED} nodes.")

    def decisions(self) -> list[tuple[Num, Scalar]]:
        return [(trial.value, self.tolerance) for trial in self.trials[-2:] if self.tolerance]

    def _zeros(self, middle: Scalar, radius: Num) -> Vector:
        """From four on their closed forms are nested roots, so a page shows them in decimals."""
        radius = radius if self.count < 4 else radius * Num(1, decimal=True)
        return chebyshev_nodes(middle - radius, middle + radius, self.count)

    @part(3)
    def nodes(self) -> Vector:
        return self._zeros(self.middle, self.radius)

    @nodes.mistake("extreme-points")
    def _(self) -> Vector | None:
        if self.count == 1:
            return None
        angles = (PI * Fraction(k, self.count - 1) for k in range(self.count))
        return tuple(self.middle - self.radius * angle.call("cos") for angle in angles)

    @nodes.mistake("whole-length")
    def _(self) -> Vector | None:
        return self._zeros(self.middle, 2 * self.radius) if self.count > 1 else None

    @nodes.mistake("not-shifted")
    def _(self) -> Vector | None:
        return self._zeros(0, self.radius) if self.middle else None

    @part(1)
    def max_node_polynomial(self) -> Num:
        return chebyshev_peak(*self.interval, self.count)

    @max_node_polynomial.mistake("standard-interval")
    def _(self) -> Num | None:
        return None if self.radius == 1 else chebyshev_peak(-1, 1, self.count)

    @max_node_polynomial.mistake("scaled-once")
    def _(self) -> Num | None:
        return (
            None if self.radius == 1 or self.count == 1 else self.radius * chebyshev_peak(-1, 1, self.count)
        )

    @part(2)
    def derivative_bound(self) -> Num | None:
        return None if self.estimate is None else self.estimate.maximum.value

    @derivative_bound.mistake("smaller-end")
    def _(self) -> Num | None:
        if self.estimate is None or self.estimate.maximum.interior:
            return None
        return min(abs(end.value) for end in self.estimate.maximum.candidates)

    @part(1)
    def bound(self, max_node_polynomial: Num, derivative_bound: Num | None) -> Num | None:
        if derivative_bound is None:
            return None
        return derivative_bound * max_node_polynomial / factorial(self.count)

    @bound.mistake("no-factorial")
    def _(self, max_node_polynomial: Num, derivative_bound: Num) -> Num | None:
        return derivative_bound * max_node_polynomial if self.count > 1 else None

    @part(2, exact=True)
    def count_needed(self) -> Num | None:
        return Num(len(self.trials)) if self.trials else None

    @count_needed.mistake("degree-for-count")
    def _(self) -> Num:
        return Num(len(self.trials) - 1)

    def verify(self) -> bool:
        """The node polynomial takes its peak count + 1 times, with alternating signs."""
        angles = (PI * Fraction(k, self.count) for k in range(self.count + 1))
        peaks = (node_product(self.nodes, self.middle + self.radius * angle.call("cos")) for angle in angles)
        return list(self.nodes) == sorted(self.nodes) and all(
            agrees(peak, (-1) ** k * self.max_node_polynomial) for k, peak in enumerate(peaks)
        )
