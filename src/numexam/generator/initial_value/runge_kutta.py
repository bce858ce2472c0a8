from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Annotated

from numexam.errors import InputError
from numexam.generator.givens import as_json, whole_number
from numexam.generator.initial_value import stepping
from numexam.generator.initial_value.checks import CHECKED_STEPS, chained, obeys
from numexam.generator.initial_value.equations import SOLVABLE, draw_steps
from numexam.generator.initial_value.methods import draw_tableau
from numexam.generator.initial_value.tableau_givens import TableauGiven
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng
from numexam.grader.parts import part
from numexam.grader.values import Value
from numexam.maths.number import Num
from numexam.solvers.matrices import as_vector
from numexam.solvers.runge_kutta import RungeKuttaStep, advance, integrate, step
from numexam.solvers.tableaux import Tableau, named_tableau


class RungeKutta(stepping.FixedSteps):
    """Steps of an explicit Runge–Kutta method, and their errors.

    As a setting, `order` gives each student a random tableau of that order.
    """

    tableau: TableauGiven
    order: Annotated[int, whole_number(2, 4)] | None = None

    settings = ("tableau", "order")
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        methods: Sequence[object] = level.pick(["heun", "midpoint", "ralston", 2], ["kutta3", "rk4", 3], [3])
        order = rng.setting("order", [0])
        tableau = rng.setting("tableau", [order] if order else methods)
        sizes = "0.2 0.25 0.4 0.5" if level is Level.EASY else "0.3 0.4 0.5 0.6 0.8"
        given = {
            **draw_steps(rng, SOLVABLE, sizes, 2, exact=level is not Level.EASY),
            "tableau": draw_tableau(rng, tableau) if isinstance(tableau, int) else tableau,
            "local_errors": level is Level.HARD or None,
        }
        problem = cls.read(as_json(given))
        problem.require_visible_error(problem.values)
        return given

    def check(self) -> None:
        super().check()
        if self.order not in (None, self.tableau.order):
            raise InputError(f"order is {self.order}, but the tableau has order {self.tableau.order}.")

    @property
    def minutes(self) -> int:
        return 3 + 3 * self.steps * self.tableau.size * len(self.start) // 2 + self.minutes_for_errors

    @cached_property
    def history(self) -> tuple[RungeKuttaStep, ...]:
        return self._run(self.tableau)

    def _run(self, tableau: Tableau) -> tuple[RungeKuttaStep, ...]:
        return integrate(self.slope, tableau, self.x0, self.start, self.h, self.steps)

    def _stages_by(self, tableau: Tableau) -> Value | None:
        slopes = step(self.slope, tableau, self.x0, self.start, self.h).slopes
        return self.as_answer(slopes) if slopes != self.history[0].slopes else None

    def _values_by(self, tableau: Tableau) -> Value | None:
        return self.ends_of(self._run(tableau)) if tableau != self.tableau and self.is_by_hand else None

    @property
    def _without_nodes(self) -> Tableau:
        nodes = as_vector([0] * self.tableau.size) if self.depends_on_x else self.tableau.c
        return replace(self.tableau, c=nodes)

    @property
    def _without_h(self) -> Tableau:
        return replace(
            self.tableau, A=tuple(tuple(entry / self.h for entry in row) for row in self.tableau.A)
        )

    @part(3)
    def stages(self) -> Value:
        return self.as_answer(self.history[0].slopes)

    @stages.mistake("frozen-x")
    def _(self) -> Value | None:
        return self._stages_by(self._without_nodes)

    @stages.mistake("missing-h")
    def _(self) -> Value | None:
        return self._stages_by(self._without_h)

    @part(3, iterated=True, starts=lambda problem: (problem.y0,))
    def values(self, stages: Value) -> Value:
        if stages is self.stages:
            return self.ends_of(self.history)
        first = advance(self.start, self.h, self.tableau.b, self.as_states(stages))
        later = integrate(self.slope, self.tableau, self.grid[0], first, self.h, self.steps - 1)
        return self.as_answer((first, *(taken.next_y for taken in later)))

    @values.mistake("frozen-x")
    def _(self) -> Value | None:
        return self._values_by(self._without_nodes)

    @values.mistake("missing-h")
    def _(self) -> Value | None:
        return self._values_by(self._without_h)

    @values.mistake("equal-weights")
    def _(self) -> Value | None:
        return self._values_by(replace(self.tableau, b=(Num(1) / self.tableau.size,) * self.tableau.size))

    @values.mistake("euler-steps")
    def _(self) -> Value | None:
        return self._values_by(named_tableau("euler")) if self.tableau.size > 1 else None

    @values.mistake("other-method")
    def _(self) -> Value | None:
        rivals = {2: ("heun", "midpoint"), 3: ("kutta3", "heun"), 4: ("kutta3",)}.get(self.tableau.order, ())
        other = (rival for rival in map(named_tableau, rivals) if rival.b != self.tableau.b[: rival.size])
        return next(map(self._values_by, other), None)

    @values.mistake("stale-x")
    def _(self, stages: Value) -> Value | None:
        if self.steps == 1 or not (self.depends_on_x and self.is_by_hand):
            return None
        states = [advance(self.start, self.h, self.tableau.b, self.as_states(stages))]
        while len(states) < self.steps:
            states.append(step(self.slope, self.tableau, self.x0, states[-1], self.h).next_y)
        return self.as_answer(tuple(states))

    @values.mistake("true-solution", skips=True)
    def _(self) -> Value | None:
        return self.true_values

    global_error = stepping.global_error
    local_error = stepping.local_error
    slope_error = stepping.slope_error

    def verify(self) -> bool:
        checked = self.history[:CHECKED_STEPS]
        return chained(checked, self.x0, self.start, self.as_states(self.values)) and all(
            obeys(taken, self.tableau, self.slope) for taken in checked
        )
