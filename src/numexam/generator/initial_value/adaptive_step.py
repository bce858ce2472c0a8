from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from numexam.errors import InputError
from numexam.generator.givens import Number, Steps, as_json
from numexam.generator.initial_value.checks import CHECKED_STEPS, chained, obeys
from numexam.generator.initial_value.equations import NONLINEAR, SOLVABLE, draw_oscillator, draw_steps
from numexam.generator.initial_value.methods import draw_pair
from numexam.generator.initial_value.short_runs import with_one_rejection
from numexam.generator.initial_value.stepping import MOST_STEPS_BY_HAND, InitialValueProblem
from numexam.generator.initial_value.tableau_givens import TableauGiven, read_tableau
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.grader.values import Value
from numexam.maths.number import Num, Scalar
from numexam.maths.tree import Word
from numexam.solvers.matrices import Vector
from numexam.solvers.runge_kutta import RungeKuttaStep, advance, step
from numexam.solvers.step_control import Attempt, StepControl
from numexam.solvers.tableaux import Tableau

Attempts = Sequence[Attempt]
_MOST_DIGITS_SOUGHT = 20


def _sizes(attempts: Attempts) -> Vector:
    return tuple(attempt.step.h for attempt in attempts)


def _verdicts(attempts: Attempts) -> tuple[Word, ...]:
    return tuple(Word("accept" if attempt.accepted else "reject") for attempt in attempts)


def _tolerance(goal: Scalar) -> Num:
    return (Num(10, decimal=True) ** -goal).approximate()


class AdaptiveStep(InitialValueProblem):
    """Step-size control by an embedded pair, with an accuracy goal `ag` and a precision goal `pg`."""

    tableau: TableauGiven
    ag: Number
    pg: Number
    accepted: Steps

    settings = ("tableau",)
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        simple: Sequence[str | None] = ["heun-euler", "midpoint-euler"]
        chosen = rng.setting("tableau", ["bogacki-shampine", None, None] if level is Level.MEDIUM else simple)
        pair = draw_pair(rng) if chosen is None else read_tableau(chosen)
        require(pair.b_hat, "the tableau is no embedded pair")
        sizes = "0.1 0.15 0.2 0.25 0.3 0.4 0.5" if pair.order == 2 else "0.2 0.25 0.3 0.4 0.5 0.6 0.8"
        # Not one family for all attempts: in some, a rejected step hardly ever passes at once.
        families = [lambda rng: rng.choice(NONLINEAR if level is Level.EASY else SOLVABLE)(rng)]
        data = (
            draw_oscillator(rng) if level is Level.HARD else draw_steps(rng, families, sizes, 1, exact=False)
        )
        given = {**data, "steps": None}
        equation = InitialValueProblem.read(as_json(given | {"h": 1}))
        runs = with_one_rejection(equation, pair, [Num(h) for h in sizes.split()])
        require(runs, "no run has just one clear rejection")
        h, ag, pg = rng.choice(runs)
        return given | {"h": h, "tableau": pair, "ag": ag, "pg": pg, "accepted": 2}

    def check(self) -> None:
        super().check()
        for name, goal in [("ag", self.ag), ("pg", self.pg)]:
            if abs(goal) > _MOST_DIGITS_SOUGHT:
                raise InputError(f"{name} is a number of digits, at most {_MOST_DIGITS_SOUGHT}, not {goal}.")

    @property
    def minutes(self) -> int:
        return 3 + len(self.attempts) * (3 + self.tableau.size * len(self.start))

    @cached_property
    def control(self) -> StepControl:
        atol, rtol = _tolerance(self.ag), _tolerance(self.pg)
        return StepControl(self.slope, self.tableau, atol, rtol, self.tableau.order)

    @cached_property
    def attempts(self) -> Attempts:
        return self.control.run(self.x0, self.start, self.h, self.accepted)

    @property
    def standing(self) -> list[RungeKuttaStep]:
        return [attempt.step for attempt in self.attempts if attempt.accepted]

    @cached_property
    def grid(self) -> Vector:
        return tuple(taken.next_x for taken in self.standing)

    def decisions(self) -> Iterable[tuple[Num, int]]:
        return [(attempt.ratio, 1) for attempt in self.attempts[:CHECKED_STEPS]]

    def _misruled(self, slip: str) -> StepControl:
        return {
            "absolute-tolerance": replace(self.control, rtol=Num(0)),
            "estimate-without-h": replace(self.control, per_unit_step=True),
            "lower-order-exponent": replace(self.control, order=max(self.tableau.order - 1, 1)),
        }[slip]

    def _first_ratio_by(self, slip: str) -> Num | None:
        ratio = self._misruled(slip).attempt(self.x0, self.start, self.h).ratio
        return ratio if ratio != self.first_ratio else None

    def _attempts_by(self, slip: str) -> Attempts:
        if self.accepted > MOST_STEPS_BY_HAND:
            return self.attempts
        return self._misruled(slip).run(self.x0, self.start, self.h, self.accepted)

    def _along(self, sizes: Vector, tableau: Tableau) -> Value:
        """The steps of those attempts. One was accepted just where the next is no shorter."""
        kept = [h for h, after in pairwise([*sizes, sizes[-1]]) if abs(after) >= abs(h)]
        if len(kept) != self.accepted:
            raise ArithmeticError("the step sizes do not show the accepted steps")
        steps = [step(self.slope, tableau, self.x0, self.start, kept[0])]
        for h in kept[1:]:
            steps.append(step(self.slope, tableau, steps[-1].next_x, steps[-1].next_y, h))
        return self.ends_of(steps)

    @part(2)
    def first_ratio(self) -> Num:
        return self.attempts[0].ratio

    @part(3, hide_length=True, structural=lambda _, __, column: column == 0)
    def step_sizes(self) -> Vector:
        return _sizes(self.attempts)

    @step_sizes.continues
    def _(self, own: Vector) -> Vector:
        attempts = [self.control.attempt(self.x0, self.start, own[0])]
        for h in own[1:-1]:
            attempts.append(self.control.after(replace(attempts[-1], next_h=h)))
        return (self.h, *(attempt.next_h for attempt in attempts))[: len(own)]

    @part(1, words=("accept", "reject"), hide_length=True, whole=True)
    def decisions_(self) -> tuple[Word, ...]:
        return _verdicts(self.attempts)

    @part(2, iterated=True, starts=lambda problem: (problem.y0,))
    def values(self, step_sizes: Vector) -> Value:
        return (
            self.ends_of(self.standing)
            if step_sizes is self.step_sizes
            else self._along(step_sizes, self.tableau)
        )

    @values.mistake("lower-order-values")
    def _(self, step_sizes: Vector) -> Value | None:
        if self.accepted > MOST_STEPS_BY_HAND:
            return None
        return self._along(step_sizes, replace(self.tableau, b=self.tableau.b_hat or ()))

    @values.mistake("true-solution", skips=True)
    def _(self) -> Value | None:
        return None if self.truth is None else self.as_answer(self.truth.states(self.grid))

    def verify(self) -> bool:
        """e is the gap between the two methods' steps, and each new size would bring the ratio to 1."""
        for attempt, after in zip(self.attempts[:CHECKED_STEPS], [*self.step_sizes[1:], None], strict=False):
            taken = attempt.step
            lower = advance(taken.y, taken.h, self.tableau.b_hat or (), taken.slopes)
            ratio = max(
                abs(high - low) / (Num(10) ** -self.ag + abs(y) / Num(10) ** self.pg)
                for high, low, y in zip(taken.next_y, lower, taken.y, strict=True)
            )
            if not (obeys(taken, self.tableau, self.slope) and agrees(ratio, attempt.ratio)):
                return False
            if after is not None and not agrees(ratio * (after / taken.h) ** self.tableau.order, 1):
                return False
        return chained(self.standing, self.x0, self.start, self.as_states(self.values))


def _name_mistake(slip: str, *, in_first_ratio: bool) -> None:
    """A wrong rule is one mistake, though it shows in every part."""

    def sizes(problem: AdaptiveStep) -> Vector | None:
        found = _sizes(problem._attempts_by(slip))
        return found if found != problem.step_sizes else None

    def verdicts(problem: AdaptiveStep) -> Value | None:
        found = _verdicts(problem._attempts_by(slip))
        return found if found != problem.decisions_ else None

    def values(problem: AdaptiveStep) -> Value | None:
        found = problem.ends_of(each.step for each in problem._attempts_by(slip) if each.accepted)
        return found if found != problem.values else None

    if in_first_ratio:
        AdaptiveStep.first_ratio.mistake(slip)(lambda problem: problem._first_ratio_by(slip))
    AdaptiveStep.step_sizes.mistake(slip)(sizes)
    AdaptiveStep.decisions_.mistake(slip)(verdicts)
    AdaptiveStep.values.mistake(slip)(values)


_name_mistake("absolute-tolerance", in_first_ratio=True)
_name_mistake("estimate-without-h", in_first_ratio=True)
_name_mistake("lower-order-exponent", in_first_ratio=False)
