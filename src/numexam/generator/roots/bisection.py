from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, isqrt

from numexam.generator.givens import Function, Interval, Positive, Steps
from numexam.generator.harmless import unless_right
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.roots.equations import POLYNOMIAL, TRANSCENDENTAL, draw_bracket
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.bisection import Halving, bisect, halvings_needed, midpoint
from numexam.solvers.exact_roots import exact_limit
from numexam.solvers.matrices import Vector
from numexam.solvers.secant import secant_limit

_STEPS_TO_ONE_ROOT = 16  # after which Newton's method finds the same root sooner
_STEPS_TO_LIMIT = 100


def _three_roots(rng: Rng) -> tuple[Formula, tuple[int, int]]:
    """A cubic in factors, and an interval with all its roots."""
    square, divisor = rng.choice([2, 3, 5, 6, 7, 8, 10, 11]), rng.choice([3, 5])
    offset = rng.choice([value for value in range(-4, 5) if value % divisor])
    f = Formula("(a*x - b)*(x^2 - c)", a=divisor, b=offset, c=square)
    left, right = -isqrt(square) - rng.integer(1, 4), isqrt(square) + rng.integer(1, 4)
    return f, (left, right)


class Bisection(Kind):
    """Halving a bracket, and the number of halvings that a tolerance needs."""

    f: Function
    interval: Interval
    steps: Steps
    tolerance: Positive
    with_limit: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        tolerance = Num(rng.choice(level.pick([1], [1, 2, 5], [1, 2, 5])), decimal=True)
        given = {
            "steps": level.pick(3, 4, 4),
            "tolerance": tolerance / 10 ** rng.integer(2, level.pick(4, 6, 6)),
        }
        if level is Level.HARD:
            f, ends = _three_roots(rng)
            return {"f": f, "interval": ends, **given, "with_limit": True}
        f = rng.setting("family", POLYNOMIAL if level is Level.EASY else TRANSCENDENTAL)(rng)
        left, right = draw_bracket(rng, f)
        if level is Level.MEDIUM:
            wider = rng.integer(1, 2)
            shift = rng.integer(0, wider)
            left, right = left - shift, right + wider - shift
        require(abs(f(left)) < 1000 > abs(f(right)))
        return {"f": f, "interval": (left, right), **given}

    @property
    def minutes(self) -> int:
        return 4 + self.steps + 2 * self.with_limit

    @property
    def width(self) -> Num:
        return self.interval[1] - self.interval[0]

    @cached_property
    def history(self) -> tuple[Halving, ...]:
        return bisect(self.f, *self.interval, self.steps)

    @cached_property
    def at_ends(self) -> Vector:
        return tuple(map(self.f.numeric, self.interval))

    @cached_property
    def root(self) -> Num | None:
        left, right = self.history[-1].left, self.history[-1].right
        root = secant_limit(self.f, left, right)
        return root if root is not None and left <= root <= right else None

    def decisions(self) -> Iterator[tuple[Num, Num | int]]:
        yield from ((step.value, 0) for step in self.history[:20])
        for count in (self.steps_needed - 1, self.steps_needed):
            if (bound := self.width / 2**count) != self.tolerance:
                yield bound, self.tolerance

    def _halved(self, goes_right: Callable[[Num, Num, Num], bool]) -> Vector:
        """The midpoints under another rule, which sees the left end, the midpoint and the right end."""
        (left, right), points = self.interval, []
        for _ in range(self.steps):
            points.append(middle := midpoint(left, right))
            left, right = (middle, right) if goes_right(left, middle, right) else (left, middle)
        return tuple(points)

    @cached_property
    def _wrong_halves(self) -> Vector:
        return self._halved(lambda _, middle, __: self.f(middle) * self.at_ends[0] < 0)

    def _kept_halves(self, points: Sequence[Num]) -> Iterator[tuple[Num, Num]]:
        """After each of a student's midpoints, the half to keep. Their next one shows which they did keep."""
        left, right = self.interval
        for point, following in zip(points, [*points[1:], None], strict=True):
            side = self.f(point) * self.at_ends[0]
            yield (point if side >= 0 else left, point if side <= 0 else right)
            if following is not None:
                left, right = (point, right) if following > point else (left, point)

    @part(3, iterated=True)
    def midpoints(self) -> Vector:
        return tuple(step.midpoint for step in self.history)

    @midpoints.continues
    def _(self, own: Vector) -> Vector:
        return (self.midpoints[0], *(midpoint(*half) for half in self._kept_halves(own)))[:-1]

    @midpoints.mistake("wrong-half")
    def _(self) -> Vector | None:
        return unless_right(self._wrong_halves, self.midpoints)

    @midpoints.mistake("smaller-value")
    def _(self) -> Vector | None:
        wrong = self._halved(lambda left, _, right: abs(self.f(right)) < abs(self.f(left)))
        return None if wrong in (self.midpoints, self._wrong_halves) else wrong

    @midpoints.mistake("true-root", skips=True)
    def _(self) -> Vector | None:
        return None if self.root is None else (self.root,) * self.steps

    @part(1, whole=True)
    def bracket(self, midpoints: Vector) -> tuple[Num, Num]:
        if midpoints is self.midpoints:
            return self.history[-1].kept
        return list(self._kept_halves(midpoints))[-1]

    @part(2, exact=True)
    def steps_needed(self) -> Num:
        return Num(halvings_needed(self.width, self.tolerance))

    @steps_needed.mistake("rounded-down")
    def _(self) -> Num | None:
        return self.steps_needed - 1 if self.steps_needed else None

    @steps_needed.mistake("width-forgotten")
    def _(self) -> Num | None:
        wrong = Num(halvings_needed(1, self.tolerance))
        return wrong if wrong not in (self.steps_needed, self.steps_needed - 1) else None

    @steps_needed.mistake("natural-logarithm")
    def _(self) -> Num | None:
        wrong = Num(ceil((self.width / self.tolerance).call("ln")))
        is_plain = 0 < wrong < self.steps_needed - 1 and wrong != halvings_needed(1, self.tolerance)
        return wrong if is_plain else None

    @part(1)
    def limit(self) -> Num | None:
        if not self.with_limit:
            return None
        last = bisect(self.f, *self.interval, _STEPS_TO_ONE_ROOT)[-1]
        root = exact_limit(self.f, self.f.diff(), last.midpoint)
        if root is not None and last.left <= root <= last.right:
            return root
        return Num.approximately(bisect(self.f, *self.interval, _STEPS_TO_LIMIT)[-1].midpoint.value)

    def verify(self) -> bool:
        """The last bracket is as short as promised and holds a sign change, and the count is the least."""
        left, right = self.bracket
        is_halved = agrees(right - left, self.width / 2**self.steps, scale=abs(left) / 10**30)
        bound = self.width * Fraction(1, 2 ** int(self.steps_needed))
        return (
            (not self.f(left) or not self.f(right) or (is_halved and self.f(left) * self.f(right) < 0))
            and bound <= self.tolerance
            and (not self.steps_needed or self.tolerance < 2 * bound)
        )
