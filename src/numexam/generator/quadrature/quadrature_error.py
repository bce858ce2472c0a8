import math
from collections.abc import Callable, Iterator
from functools import cached_property

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.givens import Function, Interval, Positive, Steps
from numexam.generator.kind import Givens, Kind
from numexam.generator.quadrature.integrands import rate
from numexam.generator.quadrature.reference import quick_integral
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.solvers.derivatives import derivatives_on, short_derivative
from numexam.solvers.extrema import Maximum, largest_absolute
from numexam.solvers.power_series import derivative_at
from numexam.solvers.quadrature import RULES, Rule, RuleName, grid

Integrand = tuple[Formula, int, int]  # with its interval

# What the bound is multiplied by if 24 and 12 change places, or 180 gives way to 2880.
_OTHER_CONSTANT = {"midpoint": Num(2), "trapezoid": Num("1/2"), "simpson": Num("1/16")}
_MONOTONIC: tuple[Callable[[Rng], Formula], ...] = (  # every derivative is, for x >= 1
    lambda rng: Formula("a*exp(b*x)", a=rng.integer(1, 6), b=Num(rng.choice(["1/2", "1/3", "-1/2", "-2/3"]))),
    lambda rng: Formula("a*ln(b*x + c)", a=rng.integer(1, 6), b=rng.integer(2, 3), c=rng.choice([-1, 1, 5])),
    lambda rng: Formula("a/(b*x + c)", a=rng.integer(1, 12), b=rng.integer(1, 2), c=rng.choice([1, 3])),
    lambda rng: Formula("a*sqrt(x + c)", a=rng.integer(1, 9), c=rng.integer(0, 3)),
    lambda rng: Formula("a*x*ln(x) + b*x", a=rng.integer(1, 9), b=rng.integer(-3, 3)),
)


def _polynomial(rng: Rng, order: int) -> Integrand:
    """Its derivative of that order is linear."""
    left = rng.integer(-2, 1)
    f = Polynomial([rng.integer(-5, 5), *[0] * (order - 1), rng.nonzero(4), rng.nonzero(2)])
    return f.formula, left, left + rng.integer(2, 3)


def _wave(rng: Rng, order: int) -> Integrand:
    left = rng.integer(0, 3)
    pattern = rng.choice(["a*sin(b*x) + c*x", "a*cos(b*x) + c*x"])
    return Formula(pattern, a=rng.integer(1, 6), b=rate(rng), c=rng.integer(0, 3)), left, left + 2


def _hump(rng: Rng, order: int) -> Integrand:
    """Its derivative of that order is a multiple of (x - root) e^-x, which peaks at root + 1."""
    root = rng.integer(0, 2)
    f = Formula("a*(x + c)*exp(-x)", a=rng.integer(1, 9), c=order - root)
    return f, root, root + rng.integer(2, 4)


def _arch(rng: Rng, order: int) -> Integrand:
    """Its derivative of that order is a parabola that is largest in size at its vertex."""
    vertex, size = rng.integer(-1, 2), math.factorial(order + 2) // 2
    g = Polynomial([size * (vertex**2 - rng.integer(3, 7)), -2 * size * vertex, size]) * rng.sign()
    for _ in range(order):
        g = g.antiderivative()
    left = vertex - rng.integer(1, 2)
    return g.formula, left, left + 3


class QuadratureError(Kind):
    """The bound on a composite rule's error, and the grid that meets a tolerance."""

    rule: RuleName
    f: Function
    interval: Interval
    n: Steps
    tolerance: Positive

    settings = ("rule",)

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        rule = RULES[rng.setting("rule", list(RULES))]
        if level is Level.MEDIUM:
            f, left = rng.setting("family", _MONOTONIC)(rng), rng.integer(1, 2)
            right = left + rng.integer(1, 4)
        else:
            families = [_polynomial] if level is Level.EASY else [_wave, _hump, _arch]
            f, left, right = rng.setting("family", families)(rng, rule.order)
        peak = largest_absolute(f.diff(order=rule.order), left, right)
        require((left < peak.at < right) == (level is Level.HARD), "the maximum lies elsewhere")
        n = rng.choice([n for n in (4, 6, 8, 10, 12) if n != right - left])
        coarsest, finest = (rule.bound(right - left, count, peak.value) for count in (n + 4, 80))
        tolerances = [Num(f"{digit}e-{place}") for place in range(1, 9) for digit in (1, 2, 5)]
        tolerance = rng.choice([tolerance for tolerance in tolerances if finest < tolerance < coarsest])
        return {"rule": rule.name, "f": f, "interval": [left, right], "n": n, "tolerance": tolerance}

    def check(self) -> None:
        self.method.require_fit(self.n)
        try:
            self.peak  # noqa: B018
        except InputError as error:
            raise InputError(
                f"f: the bound needs {self.method.order} derivatives on all of the interval: {error}"
            ) from error
        if self.threshold > 10**15:
            raise InputError("tolerance: it is so small that more than 1e15 subintervals would be needed.")

    @property
    def minutes(self) -> int:
        return 6 + self.method.order + 3 * bool(self.peak.interior)

    @property
    def method(self) -> Rule:
        return RULES[self.rule]

    @property
    def length(self) -> Num:
        return self.interval[1] - self.interval[0]

    @cached_property
    def derivatives(self) -> tuple[Formula, ...]:
        return derivatives_on(self.f, *self.interval, self.method.order)

    @property
    def slope(self) -> Formula | None:
        return short_derivative(self.derivative)

    @cached_property
    def peak(self) -> Maximum:
        return largest_absolute(self.derivative, *self.interval)

    @cached_property
    def threshold(self) -> Num:
        return self.method.threshold(self.length, self.maximum, self.tolerance)

    @cached_property
    def error(self) -> Num | None:
        """The true one, unless it is too small for the twelve digits of the integral to show it."""
        integral = quick_integral(self.f, *self.interval)
        rule = self.method.apply(self.f.numeric, *self.interval, self.n)
        if integral is None or agrees(integral, rule.value, 8, self.length * max(map(abs, rule.values))):
            return None
        return abs(integral - rule.value)

    def decisions(self) -> Iterator[tuple[Num, Num]]:
        if self.maximum:
            yield from ((self.threshold, n) for n in (self.n_needed, self.n_needed - self.method.span))

    @part(1)
    def derivative(self) -> Formula:
        return self.derivatives[-1]

    @derivative.mistake("no-chain-rule")
    def _(self) -> Formula | None:
        g = slipped_derivative(self.f, "no-chain-rule")
        for _ in range(self.method.order - 1):
            g = g and (slipped_derivative(g, "no-chain-rule") or g.diff())
        return None if g is None or g.sympy == self.derivative.sympy else g

    @part(2)
    def maximum(self, derivative: Formula) -> Num:
        return (
            self.peak if derivative is self.derivative else largest_absolute(derivative, *self.interval)
        ).value

    @maximum.mistake("ends-only")
    def _(self, derivative: Formula) -> Num | None:
        return None if self.peak.at in self.interval else max(abs(derivative(x)) for x in self.interval)

    @maximum.mistake("smaller-end")
    def _(self, derivative: Formula) -> Num | None:
        smaller = min(abs(derivative(x)) for x in self.interval)
        return smaller if self.peak.at in self.interval and smaller != self.maximum else None

    @part(2)
    def bound(self, maximum: Num) -> Num:
        return self.method.bound(self.length, self.n, maximum)

    @bound.mistake("other-constant")
    def _(self, maximum: Num) -> Num:
        return self.method.bound(self.length, self.n, maximum * _OTHER_CONSTANT[self.rule])

    @bound.mistake("one-panel")
    def _(self, maximum: Num) -> Num | None:
        panels = self.n // self.method.span
        return self.method.bound(self.length, self.n, maximum) / panels if panels > 1 else None

    @bound.mistake("true-error", skips=True)
    def _(self) -> Num | None:
        return self.error

    @part(2, exact=True)
    def n_needed(self, maximum: Num) -> Num:
        return Num(self.method.least_n(self.length, maximum, self.tolerance))

    @n_needed.mistake("other-constant")
    def _(self, maximum: Num) -> Num:
        return Num(self.method.least_n(self.length, maximum * _OTHER_CONSTANT[self.rule], self.tolerance))

    @n_needed.mistake("rounded-down")
    def _(self, maximum: Num) -> Num | None:
        fewer = self.method.least_n(self.length, maximum, self.tolerance) - self.method.span
        return Num(fewer) if fewer else None

    @n_needed.mistake("odd-n")
    def _(self, maximum: Num) -> Num | None:
        n = math.ceil(self.method.threshold(self.length, maximum, self.tolerance))
        return Num(n) if n % self.method.span else None

    def verify(self) -> bool:
        """Power series confirm the maximum, the bound holds, and no smaller n meets the tolerance."""
        rule, margin = self.method, 1 + Num("1e-12")
        inside = grid(*self.interval, 4)[1:-1]
        if any(abs(derivative_at(self.f, x, rule.order) or Num(0)) > self.maximum * margin for x in inside):
            return False
        if self.error is not None and self.error > self.bound * Num("1.01"):
            return False
        n = int(self.n_needed)
        fewer_fail = n == rule.span or rule.bound(self.length, n - rule.span, self.maximum) > self.tolerance
        return fewer_fail and rule.bound(self.length, n, self.maximum) <= self.tolerance
