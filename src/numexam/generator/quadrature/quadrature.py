from functools import cached_property
from itertools import accumulate, pairwise

from numexam.errors import InputError
from numexam.generator.givens import Function, Interval, SortedPoints, Steps
from numexam.generator.kind import Givens, Kind
from numexam.generator.quadrature.integrands import TRANSCENDENTAL, draw_interval, require_no_vanishing_tail
from numexam.generator.quadrature.reference import quick_integral, true_integral
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest, total
from numexam.maths.polynomial import Polynomial
from numexam.solvers.matrices import Vector
from numexam.solvers.quadrature import RULES, Rule, RuleName, WeightedSum, grid, trapezoids, weighted_sum
from numexam.solvers.richardson import error_estimate

_MOST_VALUES_ASKED = 13


def _draw_table(rng: Rng, rule: RuleName) -> list[tuple[Num, Num]]:
    """Readings that wander as measurements do. Only the trapezoid rule gets uneven ones."""
    gaps = [Num(gap) for gap in ("0.5", "1", "1.5", "2", "3")]
    widths = rng.shuffled(gaps)[:4] if rule == "trapezoid" else [rng.choice(gaps[::2] + gaps[3:4])] * 4
    xs = accumulate(widths, initial=Num(rng.integer(0, 3)))
    ys = accumulate((rng.sign() * rng.decimal(0.2, 1.2) for _ in widths), initial=rng.decimal(5, 9))
    return list(zip(xs, ys, strict=True))


def _through(xs: Vector, ys: Vector) -> Polynomial:
    """The polynomial through up to three points, in powers of the distance from the first."""
    result, basis = Polynomial([0]), Polynomial([1])
    for x, y in zip(xs, ys, strict=True):
        offset = x - xs[0]
        result += basis * ((y - result(offset)) / basis(offset))
        basis *= Polynomial([-offset, 1])
    return Polynomial(result.coefficients, center=xs[0])


class Quadrature(Kind):
    """An elementary or composite rule, on a formula or a table, and Richardson's extrapolation of it."""

    rule: RuleName
    f: Function | None = None
    interval: Interval | None = None
    n: Steps | None = None
    points: SortedPoints | None = None
    extrapolate: bool = False

    settings = ("rule",)
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        rule = rng.setting("rule", list(RULES))
        if level is Level.EASY:
            if rule != "midpoint":
                return {"rule": rule, "points": _draw_table(rng, rule)}
            f = Formula("a*x^2 + b*x + c", a=rng.nonzero(3), b=rng.integer(-4, 4), c=rng.integer(1, 9))
            left = rng.integer(-3, 2)
            return {"rule": rule, "f": f, "interval": [left, left + 6], "n": 3}
        f = rng.setting("family", TRANSCENDENTAL)(rng)
        if level is Level.MEDIUM:
            n, steps = 5 if rule == "midpoint" else 4, ["0.25", "0.4", "0.5", "0.6", "0.75", "0.8"]
        else:
            n, steps = {"midpoint": 4, "trapezoid": 6, "simpson": 8}[rule], ["0.4", "0.5", "0.6", "0.75"]
        interval = draw_interval(rng, [n * Num(step) for step in steps], latest=level.pick(2, 2, 1))
        require_no_vanishing_tail(f, *interval)
        if level is Level.HARD:
            coarse, fine = (RULES[rule].apply(f.numeric, *interval, count).value for count in (n // 2, n))
            error, estimate = (
                (quick_integral(f, *interval) or 0) - fine,
                error_estimate(coarse, fine, RULES[rule].order),
            )
            require(abs(error - estimate) < abs(error), "extrapolation does not help")
        return {
            "rule": rule,
            "f": f,
            "interval": interval,
            "n": n,
            "extrapolate": level is Level.HARD or None,
        }

    def check(self) -> None:
        stated = [name for name in ("f", "interval", "n") if getattr(self, name) is not None]
        if self.points is not None:
            if stated:
                raise InputError(f"give either points, or f, interval and n, but not points and {stated[0]}.")
            self._check_table(len(self.points))
        elif missing := [name for name in ("f", "interval", "n") if name not in stated]:
            raise InputError(f"the given '{missing[0]}' is missing. Give f, interval and n, or points.")
        self.method.require_fit(self.count)
        if self.extrapolate and (self.h is None or self.count % (2 * self.method.span)):
            raise InputError(
                "extrapolate doubles the width, so it needs equal subintervals whose number is a multiple "
                f"of {2 * self.method.span}."
            )

    def _check_table(self, size: int) -> None:
        if self.rule == "midpoint":
            raise InputError("points: the midpoint rule needs f between them. Give f, interval and n.")
        if size < 2:
            raise InputError("points: there must be at least two.")
        if self.rule == "simpson" and size % 2 == 0:
            raise InputError(f"points: Simpson's rule needs an odd number of them, not {size}.")
        if self.rule == "simpson" and self.h is None:
            raise InputError("points: Simpson's rule needs equidistant ones. Use the trapezoid rule.")

    @property
    def minutes(self) -> int:
        return 3 + len(self.nodes) // (2 if self.points else 1) + 5 * self.extrapolate

    @property
    def method(self) -> Rule:
        return RULES[self.rule]

    @property
    def a(self) -> Num:
        return (self.interval or self.nodes)[0]

    @property
    def b(self) -> Num:
        return (self.interval or self.nodes)[-1]

    @property
    def count(self) -> int:
        """Of subintervals."""
        return self.n or len(self.nodes) - 1

    @cached_property
    def nodes(self) -> Vector:
        return self.points.x if self.points else self.method.nodes(self.a, self.b, self.count)

    @cached_property
    def h(self) -> Num | None:
        """None for an uneven table."""
        width = (self.b - self.a) / self.count
        return width if self.n or all(right - left == width for left, right in pairwise(self.nodes)) else None

    def _sampled(self, xs: Vector) -> Vector:
        assert self.f is not None
        return tuple(map(self.f.numeric, xs))

    @cached_property
    def heights(self) -> Vector:
        return self.points.y if self.points else self._sampled(self.nodes)

    @cached_property
    def areas(self) -> Vector:
        return trapezoids(self.nodes, self.heights)

    @cached_property
    def working(self) -> WeightedSum | None:
        return None if self.h is None else self.method.weigh(self.heights, self.h)

    @cached_property
    def coarse_nodes(self) -> Vector:
        return self.method.nodes(self.a, self.b, self.count // 2)

    @cached_property
    def coarse_working(self) -> WeightedSum:
        return self._doubled(self.heights)

    def _doubled(self, values: Vector) -> WeightedSum:
        kept = self._sampled(self.coarse_nodes) if self.rule == "midpoint" else values[::2]
        return self.method.weigh(kept, 2 * (self.b - self.a) / self.count)

    @cached_property
    def exact(self) -> Num | None:
        return None if self.f is None else true_integral(self.f, self.a, self.b)

    @cached_property
    def approximate_integral(self) -> Num | None:
        return None if self.f is None else quick_integral(self.f, self.a, self.b)

    @cached_property
    def knots(self) -> Vector:
        """The ends of the elementary rules."""
        return (grid(self.a, self.b, self.count) if self.n else self.nodes)[:: self.method.span]

    @cached_property
    def pieces(self) -> list[Polynomial]:
        """The constants, chords or parabolas that stand in for f."""
        size, starts = len(self.method.panel), range(0, self.count, self.method.span)
        return [_through(self.nodes[i : i + size], self.heights[i : i + size]) for i in starts]

    @part(2)
    def values(self) -> Vector | None:
        return self.heights if self.f and len(self.nodes) <= _MOST_VALUES_ASKED else None

    @values.mistake("left-ends")
    def _(self) -> Vector | None:
        return self._sampled(self.knots[:-1]) if self.rule == "midpoint" else None

    @part(3)
    def value(self, values: Vector | None) -> Num:
        if self.h is None:
            return total(self.areas)
        return self.method.weigh(values or self.heights, self.h).value

    @value.mistake("true-integral", skips=True)
    def _(self) -> Num | None:
        return self.approximate_integral

    @value.mistake("no-width")
    def _(self, values: Vector | None) -> Num | None:
        return None if self.h is None or self.h == 1 else self.method.weigh(values or self.heights, 1).value

    @value.mistake("ends-not-halved")
    def _(self, values: Vector | None) -> Num | None:
        return self.h * total(values or self.heights) if self.h and self.rule == "trapezoid" else None

    @value.mistake("swapped-weights")
    def _(self, values: Vector | None) -> Num | None:
        if self.rule != "simpson" or self.h is None:
            return None
        weights = [{4: 2, 2: 4}.get(weight, 1) for weight in self.method.weights(len(self.nodes))]
        return weighted_sum(values or self.heights, weights, self.h, 3).value if self.count > 2 else None

    @value.mistake("wrong-divisor")
    def _(self, values: Vector | None) -> Num | None:
        if self.rule != "simpson" or self.h is None or self.h == 2:  # there it is the same as no width
            return None
        return self.method.weigh(values or self.heights, self.h / 2).value

    @value.mistake("equal-widths")
    def _(self) -> Num | None:
        return None if self.h else self.method.weigh(self.heights, (self.b - self.a) / self.count).value

    @value.mistake("heights-not-averaged")
    def _(self) -> Num | None:
        return None if self.h else 2 * self.value

    @part(1)
    def coarse(self, values: Vector | None) -> Num | None:
        return self._doubled(values or self.heights).value if self.extrapolate else None

    @coarse.mistake("same-width")
    def _(self, values: Vector | None) -> Num:
        return self._doubled(values or self.heights).value / 2

    @part(2)
    def richardson(self, value: Num, coarse: Num | None) -> Num | None:
        return None if coarse is None else value + error_estimate(coarse, value, self.method.order)

    @richardson.mistake("plain-average")
    def _(self, value: Num, coarse: Num) -> Num:
        return (value + coarse) / 2

    @richardson.mistake("wrong-order")
    def _(self, value: Num, coarse: Num) -> Num:
        return value + error_estimate(coarse, value, 6 - self.method.order)

    @richardson.mistake("integral-for-richardson", skips=True)
    def _(self) -> Num | None:
        return self.approximate_integral

    def verify(self) -> bool:
        """The value is the exact integral of the pieces, and both results err as a multiple of h^p would."""
        primitives = [piece.antiderivative() for piece in self.pieces]
        area = total(F(b) - F(a) for F, (a, b) in zip(primitives, pairwise(self.knots), strict=True))
        scale = (self.b - self.a) * largest(map(abs, self.heights))
        if self.coarse is not None and self.richardson is not None:
            fine_error, coarse_error = self.richardson - self.value, self.richardson - self.coarse
            if not agrees(2**self.method.order * fine_error, coarse_error, scale=scale):
                return False
        return agrees(area, self.value, scale=scale)
