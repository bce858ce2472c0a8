from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

from numexam.errors import InputError
from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.givens import Function
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.calculus_steps import (
    DerivativeStep,
    IntegralStep,
    added,
    derivative_step,
    integral_steps,
    terms_of,
)
from numexam.solvers.power_series import derivative_at

# In the patterns, k and n are small whole numbers above 1, and c is one above 0.
_POWERS = ("x^n", "x^(n + 2)")
_ROOTS = ("1/x^n", "sqrt(x)", "1/sqrt(x)", "1/x")
_LINEAR = ("sin(k*x)", "cos(k*x)", "exp(k*x)", "exp(-k*x)")
_LINEAR_OR_TABLE = ("1/(k*x + c)", "sqrt(k*x + c)", "(k*x - c)^4", "1/(k*x + c)^2", "k^x", "1/(1 + x^2)")
_BY_PARTS = ("x*sin(k*x)", "x*cos(k*x)", "x*exp(k*x)", "x*exp(-k*x)", "x^n*ln(x)")
_TWICE_BY_PARTS = ("x^2*sin(k*x)", "x^2*cos(k*x)", "x^2*exp(-k*x)", "exp(n*x)*sin(k*x)", "exp(-x)*cos(k*x)")
_SUBSTITUTED = (
    "x*exp(-k*x^2)",
    "x/(x^2 + c)",
    "x*sqrt(x^2 + c)",
    "x^2*cos(x^3)",
    "sin(x)^n*cos(x)",
    "ln(x)^n/x",
)
_REWRITTEN = ("sin(k*x)*cos(c*x)", "cos(k*x)*cos(c*x)", "sin(k*x)^2", "1/(x*(x + c))")
_PROBES = [sign * Fraction(size, 97) for size in (41, 131, 263, 7, 719, 9973, 997_001) for sign in (1, -1)]


class CalculusDrill(Kind):
    """A derivative and an antiderivative by the rules and tables of a first course."""

    f: Function
    integrate: bool = True

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        pools = level.pick(
            (_POWERS, _ROOTS, _LINEAR),
            (_BY_PARTS, _LINEAR_OR_TABLE),
            (_TWICE_BY_PARTS, _SUBSTITUTED + _REWRITTEN),
        )
        cores = [
            Formula(rng.choice(pool), k=rng.integer(2, 4), n=rng.integer(2, 3), c=rng.choice([1, 5, 7]))
            for pool in pools
        ]
        sizes = [rng.integer(1, 6), *(rng.nonzero(6) for _ in cores[1:])]
        terms = [
            (size * core).transformed(lambda term: term) for size, core in zip(sizes, cores, strict=True)
        ]
        return {"f": Formula.combination([1] * len(terms), terms)}

    def check(self) -> None:
        if not self.smooth_places:
            raise InputError(f"f: no point was found at which {self.f} is real and can be differentiated.")
        if self.integrate and self.integration is None:
            raise InputError(
                f"f: the rules of a course find no elementary antiderivative of {self.f}. "
                "Set integrate = false to ask for the derivative alone."
            )

    @property
    def minutes(self) -> int:
        cost = {
            "substitution": 3,
            "parts": 4,
            "ladder": 4,
            "cycle": 6,
            "waves": 3,
            "fractions": 3,
            "other": 4,
        }
        return 1 + len(self.differentiation) + sum(cost.get(step.rule, 1) for step in self.integration or ())

    @cached_property
    def differentiation(self) -> tuple[DerivativeStep, ...]:
        return tuple(map(derivative_step, terms_of(self.f)))

    @cached_property
    def integration(self) -> tuple[IntegralStep, ...] | None:
        return integral_steps(self.f) if self.integrate else None

    @cached_property
    def smooth_places(self) -> list[tuple[Num, Num]]:
        """Two points with the slope of f there, or as many as are found."""
        places: list[tuple[Num, Num]] = []
        for x in map(Num, _PROBES):
            if len(places) < 2 and (slope := derivative_at(self.f, x)) is not None:
                places.append((x, slope))
        return places

    def _slipped(self, slip: Callable[[IntegralStep], Formula | None]) -> Formula | None:
        """The antiderivative with each term that the slip applies to changed by it."""
        steps = self.integration or ()
        changed = [slip(step) for step in steps]
        terms = [wrong or step.result for wrong, step in zip(changed, steps, strict=True)]
        return added(terms) if any(changed) else None

    @part(2)
    def derivative(self) -> Formula:
        return added([step.result for step in self.differentiation])

    @derivative.mistake("no-chain-rule")
    def _(self) -> Formula | None:
        return slipped_derivative(self.f, "no-chain-rule")

    @derivative.mistake("no-product-rule")
    def _(self) -> Formula | None:
        return slipped_derivative(self.f, "no-product-rule")

    @part(3, up_to_constant=True)
    def antiderivative(self) -> Formula | None:
        return None if self.integration is None else added([step.result for step in self.integration])

    @antiderivative.mistake("differentiated")
    def _(self) -> Formula:
        return self.derivative

    @antiderivative.mistake("power-not-divided")
    def _(self) -> Formula | None:
        def undivided(step: IntegralStep) -> Formula | None:
            raised = step.term * Formula("x")
            return (
                raised if step.rule == "power" and step.term.variables and raised.sympy.free_symbols else None
            )

        return self._slipped(undivided)

    @antiderivative.mistake("inner-factor")
    def _(self) -> Formula | None:
        return self._slipped(
            lambda step: (
                step.result * step.parts[1] if step.rule == "linear" and step.parts[1]() != 1 else None
            )
        )

    @antiderivative.mistake("factor-by-factor")
    def _(self) -> Formula | None:
        def separately(step: IntegralStep) -> Formula | None:
            first = integral_steps(step.parts[0]) if step.rule in ("parts", "ladder") else None
            return (first and added([term.result for term in first]) * step.parts[3]) or None

        return self._slipped(separately)

    @antiderivative.mistake("parts-sign")
    def _(self) -> Formula | None:
        return self._slipped(
            lambda step: (
                2 * step.parts[0] * step.parts[3] - step.result if step.rule in ("parts", "ladder") else None
            )
        )

    def verify(self) -> bool:
        """Power series, which use none of these rules, give the slopes of f and of the antiderivative."""
        for x, slope in self.smooth_places:
            value = self.f(x)
            rise = value if self.antiderivative is None else derivative_at(self.antiderivative, x)
            if rise is None or not (agrees(rise, value) and agrees(self.derivative(x), slope, scale=value)):
                return False
        return True
