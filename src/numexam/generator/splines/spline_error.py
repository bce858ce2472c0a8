from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from math import ceil, comb
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.givens import Function, Positive, distinct, vector
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.arithmetic import floating
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest, total
from numexam.maths.symbolic import NoFormula
from numexam.solvers.extrema import Maximum, largest_absolute
from numexam.solvers.matrices import Vector
from numexam.solvers.splines import Spline, cubic_spline, differences

# The error of the k-th derivative is at most CONSTANTS[k] H^(4 - k) M_4 (Hall and Meyer).
CONSTANTS = (Fraction(5, 384), Fraction(1, 24), Fraction(3, 8))

Drawn: TypeAlias = tuple[Formula, int]  # a function, and its first node


def _exponential(rng: Rng) -> Drawn:
    rate = rng.sign() * Num(rng.choice(["1/2", "3/2", "2"]))
    return Formula("a*exp(b*x)", a=rng.integer(1, 5), b=rate), rng.integer(-2, 0)


def _logarithm(rng: Rng) -> Drawn:
    return Formula(
        "a*ln(b*x + c)", a=rng.integer(1, 5), b=rng.integer(1, 3), c=rng.integer(1, 4)
    ), rng.integer(0, 1)


def _reciprocal(rng: Rng) -> Drawn:
    return Formula("a/(x + c)", a=rng.integer(1, 9), c=rng.integer(1, 3)), rng.integer(0, 2)


def _quintic(rng: Rng) -> Drawn:
    f = Formula("a*x^5 + b*x^4 + c*x", a=rng.nonzero(2), b=rng.nonzero(4), c=rng.nonzero(5))
    return f, rng.integer(-2, 1)


def _wave(rng: Rng) -> Drawn:
    f = Formula(rng.choice(["a*sin(b*x)", "a*cos(b*x)"]), a=rng.integer(1, 5), b=rng.integer(2, 3))
    return f, rng.integer(-1, 1)


def _sextic(rng: Rng) -> Drawn:
    """Its fourth derivative is 360 (x - vertex)^2 less a constant."""
    vertex = rng.integer(1, 2)
    f = Formula("x^6 + b*x^5 + c*x^4", b=-6 * vertex, c=15 * vertex**2 - 5 * rng.integer(6, 12))
    return f, vertex - 1


def _nodes(value: object) -> Vector:
    nodes = vector(value, least=2)
    distinct(nodes)
    return tuple(sorted(nodes))


class SplineError(Kind):
    """The bounds on a clamped cubic spline's error, and the even grid that meets a `tolerance`."""

    f: Function
    nodes: Annotated[tuple[Num, ...], PlainValidator(_nodes)]
    tolerance: Positive | None = None

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        families: list[Callable[[Rng], Drawn]] = level.pick(
            [_quintic], [_exponential, _logarithm, _reciprocal], [_wave, _sextic]
        )
        f, start = rng.setting("family", families)(rng)
        tenths = [rng.choice([2, 4, 5, 6, 8])] * 3 if level is Level.EASY else rng.sample(range(2, 10), 3)
        require(level is not Level.HARD or sum(tenths) >= 15, "too short for a turn")
        return {
            "f": f,
            "nodes": [Num(Fraction(x, 10), decimal=True) for x in accumulate(tenths, initial=10 * start)],
            "tolerance": Num(rng.choice(["0.001", "0.0005", "0.0001"])) if level is Level.HARD else None,
        }

    def check(self) -> None:
        for node in self.nodes:
            self.f(node)

    @property
    def minutes(self) -> int:
        return 9 + 4 * (self.tolerance is not None)

    @property
    def answer_domain(self) -> dict[str, tuple[Num, Num]]:
        return {"x": (self.nodes[0], self.nodes[-1])}

    @cached_property
    def gaps(self) -> Vector:
        return differences(self.nodes)

    @cached_property
    def length(self) -> Num:
        return self.nodes[-1] - self.nodes[0]

    @cached_property
    def derivatives(self) -> tuple[Formula, ...]:
        try:
            return (self.f, *(self.f.diff(order=order) for order in range(1, 5)))
        except NoFormula as error:
            raise InputError(
                f"f: {self.f} has no fourth derivative that can be written down: {error}."
            ) from error

    @cached_property
    def extremum(self) -> Maximum:
        return largest_absolute(self.derivative, self.nodes[0], self.nodes[-1])

    @cached_property
    def spline(self) -> Spline:
        x = [Num.approximately(floating(node.value)) for node in self.nodes]
        slopes = [self.derivatives[1](end) for end in (self.nodes[0], self.nodes[-1])]
        return cubic_spline(zip(x, map(self.f, self.nodes), strict=True), "clamped", slopes)

    @property
    def errors(self) -> list[Formula]:
        return [self.f - piece.formula for piece in self.spline.pieces]

    def least_count(self, maximum: Num) -> Num:
        """The number of equal pieces at which the bound is just the tolerance."""
        return self.length * (CONSTANTS[0] * maximum / (self.tolerance or 1)).sqrt().sqrt().approximate()

    def decisions(self) -> list[tuple[Num, int]]:
        if self.tolerance is None or not (count := self.least_count(self.maximum)):
            return []
        return [(count - (ceil(count) - 1), 0), (count - ceil(count), 0)]

    def _at_ends(self, derivative: Formula) -> list[Num]:
        return [abs(derivative(end)) for end in (self.nodes[0], self.nodes[-1])]

    @part(2)
    def derivative(self) -> Formula:
        return self.derivatives[4]

    @derivative.mistake("no-chain-rule")
    def _(self) -> Formula | None:
        slipped = self.f
        for _ in range(4):
            slipped = slipped_derivative(slipped, "no-chain-rule") or slipped.diff()
        return None if slipped == self.derivative else slipped

    @derivative.mistake("third-derivative")
    def _(self) -> Formula | None:
        return None if self.derivatives[3] == self.derivative else self.derivatives[3]

    @part(2)
    def maximum(self, derivative: Formula) -> Num:
        if derivative is self.derivative:
            return self.extremum.value
        return largest_absolute(derivative, self.nodes[0], self.nodes[-1]).value

    @maximum.mistake("ends-only")
    def _(self, derivative: Formula) -> Num | None:
        at_ends = max(self._at_ends(derivative))
        return at_ends if at_ends != self.maximum else None

    @maximum.mistake("smaller-end")
    def _(self, derivative: Formula) -> Num | None:
        low, high = sorted(self._at_ends(derivative))
        return low if low != high else None

    @part(1)
    def gap(self) -> Num:
        return largest(self.gaps)

    @gap.mistake("mean-gap")
    def _(self) -> Num | None:
        return self.length / len(self.gaps) if len(set(self.gaps)) > 1 else None

    @gap.mistake("whole-interval")
    def _(self) -> Num | None:
        return self.length if len(self.gaps) > 1 else None

    @part(1)
    def bound(self, maximum: Num, gap: Num) -> Num:
        return CONSTANTS[0] * gap**4 * maximum

    @part(1)
    def slope_bound(self, maximum: Num, gap: Num) -> Num:
        return CONSTANTS[1] * gap**3 * maximum

    @part(1)
    def curvature_bound(self, maximum: Num, gap: Num) -> Num:
        return CONSTANTS[2] * gap**2 * maximum

    @part(2, exact=True)
    def pieces_needed(self, maximum: Num) -> Num | None:
        return None if self.tolerance is None else Num(max(1, ceil(self.least_count(maximum))))

    @pieces_needed.mistake("rounded-down")
    def _(self, maximum: Num) -> Num | None:
        count = ceil(self.least_count(maximum))
        return Num(count - 1) if count > 1 else None

    def verify(self) -> bool:
        """The derivative is a fourth difference of f, and the real spline's errors keep within the bounds."""
        bounds = (self.bound, self.slope_bound, self.curvature_bound)
        for piece, (left, right) in zip(self.spline.pieces, pairwise(self.nodes), strict=True):
            x = Num.approximately(floating((left + (right - left) * Fraction(3, 7)).value))
            for order, bound in enumerate(bounds):
                true, computed = self.derivatives[order](x), piece.diff(order)(x)
                noise = (abs(self.f(x)) + 1) / (right - left) ** order / 10**30
                if abs(true - computed) > bound + noise or abs(self.derivative(x)) > self.maximum:
                    return False
        step = (right - left) / 10**8
        difference = total((-1) ** k * comb(4, k) * self.f(x + (k - 2) * step) for k in range(5))
        return agrees(
            difference, self.derivative(x) * step**4, 6, self.maximum * step**4 + abs(self.f(x)) / 10**45
        )
