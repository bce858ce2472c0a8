from dataclasses import replace
from functools import cached_property

from numexam.errors import InputError
from numexam.generator.initial_value.problems import SOLVABLE, TableauGiven, draw_tableau
from numexam.generator.initial_value.stepping import FixedSteps
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.grader.values import Value
from numexam.maths.formula import Formula
from numexam.maths.number import Num, total
from numexam.solvers.matrices import as_vector
from numexam.solvers.runge_kutta import RungeKuttaStep, advance, integrate
from numexam.solvers.tableaux import Tableau, named_tableau


class RungeKutta(FixedSteps):
    """Steps of an explicit Runge–Kutta method, and their errors."""

    tableau: TableauGiven
    local_errors: bool = False

    settings = ("tableau",)
    most_digits = 6

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        methods = level.pick(["heun", "midpoint", "ralston", 2], ["kutta3", "rk4", 3], ["kutta3", 3, 3])
        tableau = rng.setting("tableau", methods)
        problem = rng.setting("family", SOLVABLE)(rng)
        h = Num(
            rng.choice(level.pick(["0.2", "0.25", "0.4", "0.5"], *[["0.3", "0.4", "0.5", "0.6", "0.8"]] * 2))
        )
        require(abs(problem.f(x=problem.x0 + h, y=problem.y0) * h) < 2 * problem.y0, "too steep")
        return {
            "f": problem.f,
            "x0": problem.x0,
            "y0": problem.y0,
            "h": h,
            "steps": 2,
            "tableau": draw_tableau(rng, tableau) if isinstance(tableau, int) else tableau,
            "exact": None if level is Level.EASY else problem.exact,
            "local_errors": level is Level.HARD or None,
        }

    def check(self) -> None:
        super().check()
        if self.local_errors and (self.exact is None or self.is_system):
            raise InputError("local_errors needs a single equation, and its solution in `exact`.")

    @property
    def minutes(self) -> int:
        stages = self.steps * self.tableau.size * len(self.start)
        return 3 + 3 * stages // 2 + 3 * bool(self.solution) + 3 * self.local_errors

    @cached_property
    def history(self) -> tuple[RungeKuttaStep, ...]:
        return self._run(self.tableau)

    def _run(self, tableau: Tableau) -> tuple[RungeKuttaStep, ...]:
        return integrate(self.slope, tableau, self.x0, self.start, self.h, self.steps)

    def _stages_by(self, tableau: Tableau) -> Value | None:
        first = integrate(self.slope, tableau, self.x0, self.start, self.h, 1)[0]
        return self.as_answer(first.slopes) if tableau != self.tableau else None

    def _values_by(self, tableau: Tableau) -> Value | None:
        return (
            self.as_answer(tuple(step.next_y for step in self._run(tableau)))
            if tableau != self.tableau
            else None
        )

    @property
    def _without_nodes(self) -> Tableau:
        depends_on_x = any("x" in formula.variables for formula in self.formulas)
        return replace(self.tableau, c=as_vector([0] * self.tableau.size)) if depends_on_x else self.tableau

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
            return self.as_answer(tuple(step.next_y for step in self.history))
        first = advance(self.start, self.h, self.tableau.b, self.as_states(stages))
        later = integrate(self.slope, self.tableau, self.grid[0], first, self.h, self.steps - 1)
        return self.as_answer((first, *(step.next_y for step in later)))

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

    @values.mistake("true-solution", skips=True)
    def _(self) -> Value | None:
        return None if self.true_states is None else self.as_answer(self.true_states)

    @part(1)
    def global_error(self, values: Value) -> Num | None:
        return self.largest_error(values)

    @part(1)
    def local_error(self, values: Value) -> Num | None:
        return self.errors(values)[0][0] if self.local_errors else None

    @part(1)
    def slope_error(self, local_error: Num | None) -> Num | None:
        return None if local_error is None else local_error / self.h

    @slope_error.mistake("times-h")
    def _(self, local_error: Num) -> Num:
        return local_error * self.h

    def verify(self) -> bool:
        """The recorded stages satisfy the method's equations, with the sums formed in another order."""
        A, b, c = self.tableau.A, self.tableau.b, self.tableau.c
        states = (self.start, *self.as_states(self.values))

        def moved(y: Num, weights: tuple[Num, ...], ks: tuple[Num, ...]) -> Num:
            return total([y, *(self.h * weight * k for weight, k in zip(weights, ks, strict=True) if weight)])

        def holds(formula: Formula, k: Num, x: Num, state: list[Num]) -> bool:
            return agrees(
                formula(x=x, **dict(zip(self.unknowns, state, strict=True))), k, scale=total(map(abs, state))
            )

        for n, step in enumerate(self.history[:20]):
            by_unknown = list(zip(states[n], zip(*step.slopes, strict=True), strict=True))
            for node, row, stage in zip(c, A, step.slopes, strict=True):
                x, state = self.x0 + (n + node) * self.h, [moved(y, row, ks) for y, ks in by_unknown]
                if not all(
                    holds(formula, k, x, state) for formula, k in zip(self.formulas, stage, strict=True)
                ):
                    return False
            ends = zip(by_unknown, states[n + 1], strict=True)
            if not all(agrees(moved(y, b, ks), end, scale=y) for (y, ks), end in ends):
                return False
        return True
