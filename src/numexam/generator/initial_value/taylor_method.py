from collections.abc import Sequence
from functools import cached_property
from math import factorial
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import as_json, whole_number
from numexam.generator.initial_value import stepping
from numexam.generator.initial_value.checks import CHECKED_STEPS, PART_WAY, rate_along
from numexam.generator.initial_value.equations import (
    ARITHMETIC,
    LINEAR_IN_Y,
    POWERS_OF_Y,
    QUARTIC,
    draw_steps,
)
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.grader.values import Value
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest
from numexam.maths.polynomial import Polynomial
from numexam.maths.tree import walk
from numexam.solvers.taylor_method import (
    TaylorStep,
    partial_derivative,
    taylor_steps,
    total_derivative,
    total_derivatives,
)

Formulas = tuple[Formula, ...]
_MOST_WORK = 200_000  # steps times the length of the derivatives


class TaylorMethod(stepping.FixedSteps):
    """Total derivatives, the steps of Taylor's method, and their errors."""

    order: Annotated[int, whole_number(1, 10)]

    settings = ("order",)
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        order = rng.setting("order", [level.pick(2, 3, 3)])
        require(order <= 4, "orders above 4 are too long to be worked by hand")
        families = level.pick(ARITHMETIC, LINEAR_IN_Y, POWERS_OF_Y + QUARTIC * (order < 4))
        sizes = "0.1 0.2 0.4 0.5" if order <= 2 else "0.2 0.25 0.3 0.4 0.5 0.6"
        given = draw_steps(rng, families, sizes, 2, exact=level is not Level.EASY)
        given = {**given, "order": order, "local_errors": level is Level.HARD or None}
        problem = cls.read(as_json(given))
        problem.require_visible_error(problem.values)
        return given

    def check(self) -> None:
        super().check()
        if self.is_system:
            raise InputError("f must be a single equation. For a system, use runge-kutta.")
        length = sum(1 for formula in self.derivatives for _ in walk(formula.node))
        if self.steps * length > _MOST_WORK:
            raise InputError(f"steps: with derivatives this long, take at most {_MOST_WORK // length}.")

    @property
    def minutes(self) -> int:
        return 3 * self.order + self.steps * self.order + self.minutes_for_errors

    @cached_property
    def history(self) -> tuple[TaylorStep, ...]:
        return self._run(self.derivatives)

    @cached_property
    def partials(self) -> list[Formulas]:
        """By x and by y, of each derivative but the last."""
        names = ("x", *self.unknowns)
        return [
            tuple(partial_derivative(formula, name) for name in names) for formula in self.derivatives[:-1]
        ]

    def _run(self, derivatives: Sequence[Formula]) -> tuple[TaylorStep, ...]:
        return taylor_steps(derivatives, self.x0, self.start[0], self.h, self.steps, self.unknowns[0])

    def _ends(self, steps: Sequence[TaylorStep]) -> Value:
        return self.as_answer(tuple((step.next_y,) for step in steps))

    def _with_rate(self, rate: int) -> Formulas | None:
        """The derivatives of someone who takes y' for that constant."""
        found = list(self.formulas)
        while len(found) < self.order:
            found.append(total_derivative(found[-1], {self.unknowns[0]: Formula(rate)}))
        return tuple(found) if tuple(found) != self.derivatives else None

    @part(3, structural=lambda _, __, column: column == 0)
    def derivatives(self) -> Formulas:
        return total_derivatives(self.formulas[0], self.order, self.unknowns[0])

    @derivatives.mistake("y-held-constant")
    def _(self) -> Formulas | None:
        return self._with_rate(0)

    @derivatives.mistake("no-inner-derivative")
    def _(self) -> Formulas | None:
        return self._with_rate(1)

    @part(3, iterated=True, starts=lambda problem: (problem.y0,))
    def values(self, derivatives: Formulas) -> Value:
        return self._ends(self.history if derivatives is self.derivatives else self._run(derivatives))

    @values.mistake("no-factorials")
    def _(self, derivatives: Formulas) -> Value | None:
        scaled = [factorial(k) * formula for k, formula in enumerate(derivatives, start=1)]
        return self._ends(self._run(scaled)) if self.order > 1 and self.is_by_hand else None

    @values.mistake("one-expansion")
    def _(self, derivatives: Formulas) -> Value | None:
        first = taylor_steps(derivatives, self.x0, self.start[0], self.h, 1, self.unknowns[0])[0]
        polynomial = _expansion(first)
        applies = self.steps > 1 and self.is_by_hand
        return self.as_answer(tuple((polynomial(x),) for x in self.grid)) if applies else None

    @values.mistake("true-solution", skips=True)
    def _(self) -> Value | None:
        return self.true_values

    global_error = stepping.global_error
    local_error = stepping.local_error
    slope_error = stepping.slope_error

    def verify(self) -> bool:
        """Each derivative is the rate of the one before along the solution, and each step its expansion."""
        first, name = self.history[0], self.unknowns[0]
        point = {"x": first.x + PART_WAY * self.h, name: first.y + PART_WAY * (first.next_y - first.y)}
        values = [formula(**point) for formula in self.derivatives]
        direction = {"x": Num(1), name: values[0]}
        return all(
            agrees(
                rate_along(formula, point, direction), after, 8, scale=largest([Num(1), *map(abs, values)])
            )
            for formula, after in zip(self.derivatives, values[1:], strict=False)
        ) and all(
            agrees(_expansion(step)(x), end, scale=step.y)
            for step, x, (end,) in zip(
                self.history[:CHECKED_STEPS], self.grid, self.as_states(self.values), strict=False
            )
        )


def _expansion(step: TaylorStep) -> Polynomial:
    terms = (value / factorial(k) for k, value in enumerate(step.derivatives, start=1))
    return Polynomial([step.y, *terms], center=step.x)
