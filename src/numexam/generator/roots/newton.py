from functools import cached_property
from typing import Annotated

from numexam.generator.derivative_slips import slipped_derivative
from numexam.generator.givens import Function, Number, Steps, whole_number
from numexam.generator.kind import Givens, Kind
from numexam.generator.rng import Level, Rng
from numexam.generator.roots.equations import POLYNOMIAL, TRANSCENDENTAL, draw_bracket
from numexam.generator.roots.iteration import VERIFIED_STEPS, iterated, reaches_zero
from numexam.generator.roots.starts import newton_start
from numexam.generator.verification import numerical_slope
from numexam.grader.parts import part
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.maths.polynomial import Polynomial
from numexam.maths.symbolic import NoFormula
from numexam.solvers.calculus_steps import DerivativeStep, derivative_step, terms_of
from numexam.solvers.exact_roots import exact_limit
from numexam.solvers.matrices import Vector
from numexam.solvers.newton import NewtonStep, newton, newton_limit


class Newton(Kind):
    """Newton's method, and its repair at a multiple root."""

    f: Function
    start: Number
    steps: Steps
    multiplicity: Annotated[int, whole_number(2, 10)] | None = None

    most_digits = 5

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        if level is Level.HARD:
            root, multiplicity = rng.nonzero(3), rng.choice([2, 2, 3])
            other = root + rng.sign() * rng.integer(2, 5)
            f = Polynomial.with_roots([root] * multiplicity + [other]).formula
            start = newton_start(rng, f, [(10 * root + k) / 10 for k in range(-15, 16)], 2, multiplicity)
            return {"f": f, "start": start, "steps": 2, "multiplicity": multiplicity}
        f = rng.setting("family", POLYNOMIAL if level is Level.EASY else TRANSCENDENTAL + POLYNOMIAL[1:])(rng)
        left, _ = draw_bracket(rng, f)
        if level is Level.EASY:
            return {"f": f, "start": newton_start(rng, f, range(left - 1, left + 3), 2), "steps": 2}
        starts = [(10 * left + k) / 10 for k in range(-25, 36)]
        return {"f": f, "start": newton_start(rng, f, starts, 3), "steps": 3}

    @property
    def minutes(self) -> int:
        return 2 + 2 * self.steps * (2 if self.multiplicity else 1)

    @cached_property
    def history(self) -> tuple[NewtonStep, ...]:
        return newton(self.f, self.derivative, self.start, self.steps)

    @cached_property
    def modified_history(self) -> tuple[NewtonStep, ...]:
        return newton(self.f, self.derivative, self.start, self.steps, self.multiplicity or 1)

    @cached_property
    def root(self) -> Num | None:
        if self.multiplicity:  # the plain method would crawl
            return exact_limit(self.f, self.derivative / self.multiplicity, self.iterates[-1])
        return newton_limit(self.f, self.derivative, self.iterates[-1])

    @property
    def differentiation(self) -> list[DerivativeStep]:
        """Empty where a rule's pieces have no formula, as for a cube root."""
        try:
            return [derivative_step(term) for term in terms_of(self.f)]
        except NoFormula:
            return []

    @part(1)
    def derivative(self) -> Formula:
        return self.f.diff()

    @derivative.mistake("no-chain-rule")
    def _(self) -> Formula | None:
        return slipped_derivative(self.f, "no-chain-rule")

    @derivative.mistake("no-product-rule")
    def _(self) -> Formula | None:
        return slipped_derivative(self.f, "no-product-rule")

    @part(3, iterated=True, starts=lambda problem: (problem.start,))
    def iterates(self, derivative: Formula) -> Vector:
        return tuple(step.next for step in newton(self.f, derivative, self.start, self.steps))

    @iterates.mistake("added-correction")
    def _(self, derivative: Formula) -> Vector:
        return iterated(lambda x: x + self.f.numeric(x) / derivative.numeric(x), self.start, self.steps)

    @iterates.mistake("inverted-quotient")
    def _(self, derivative: Formula) -> Vector:
        return iterated(lambda x: x - derivative.numeric(x) / self.f.numeric(x), self.start, self.steps)

    @iterates.mistake("frozen-slope")
    def _(self, derivative: Formula) -> Vector | None:
        slope = derivative.numeric(self.start)
        return (
            iterated(lambda x: x - self.f.numeric(x) / slope, self.start, self.steps)
            if self.steps > 1
            else None
        )

    @iterates.mistake("true-root", skips=True)
    def _(self) -> Vector | None:
        return None if self.root is None else (self.root,) * self.steps

    @part(2, iterated=True, starts=lambda problem: (problem.start,))
    def modified(self, derivative: Formula) -> Vector | None:
        if self.multiplicity is None:
            return None
        return tuple(
            step.next for step in newton(self.f, derivative, self.start, self.steps, self.multiplicity)
        )

    @modified.mistake("root-for-modified", skips=True)
    def _(self) -> Vector | None:
        return None if self.root is None else (self.root,) * self.steps

    def verify(self) -> bool:
        """Each iterate is where the tangent at the one before meets the axis."""
        return all(
            reaches_zero(factor * self.f(x), (numerical_slope(self.f, x), x, after))
            for factor, iterates in [(1, self.iterates), (self.multiplicity or 1, self.modified or ())]
            for x, after in zip((self.start, *iterates), iterates[:VERIFIED_STEPS], strict=False)
        )
