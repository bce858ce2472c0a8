from functools import cached_property
from itertools import pairwise

from numexam.errors import InputError
from numexam.generator.givens import as_json
from numexam.generator.initial_value import stepping
from numexam.generator.initial_value.checks import CHECKED_STEPS
from numexam.generator.initial_value.equations import ARITHMETIC, SOLVABLE, draw_steps
from numexam.generator.kind import Givens
from numexam.generator.rng import Level, Rng, require
from numexam.generator.verification import agrees
from numexam.grader.parts import part
from numexam.grader.values import Value
from numexam.maths.number import Num, largest
from numexam.solvers.runge_kutta import RightSide, RungeKuttaStep, integrate
from numexam.solvers.tableaux import named_tableau


class Euler(stepping.FixedSteps):
    """Euler steps and their error. With `halve`, the same again at h/2, and the order that this shows."""

    halve: bool = False

    @classmethod
    def draw(cls, rng: Rng, level: Level) -> Givens:
        families = ARITHMETIC if level is Level.EASY else SOLVABLE
        sizes = level.pick("0.1 0.2 0.5", "0.1 0.15 0.2 0.25 0.3 0.4 0.5", "0.2 0.4 0.5")
        given = draw_steps(rng, families, sizes, level.pick(3, 3, 2), exact=level is not Level.EASY)
        if level is Level.HARD:
            given = {**given, "halve": True}
            order = cls.read(as_json(given)).observed_order
            require(order is not None and 1 < 2 * order < 3, "the errors do not show the order")
        return given

    def check(self) -> None:
        super().check()
        if self.halve and self.exact is None:
            raise InputError("halve needs the solution in `exact`.")

    @property
    def minutes(self) -> int:
        steps = self.steps * len(self.start) * (3 if self.halve else 1)
        return 2 + steps + self.minutes_for_errors + 2 * self.halve

    def _run(self, slope: RightSide, pieces: int = 1) -> tuple[RungeKuttaStep, ...]:
        h = self.h if pieces == 1 else self.h / pieces
        return integrate(slope, named_tableau("euler"), self.x0, self.start, h, pieces * self.steps)

    def _misread(self, slope: RightSide, applies: bool) -> Value | None:
        return self.ends_of(self._run(slope)) if applies and self.is_by_hand else None

    @cached_property
    def history(self) -> tuple[RungeKuttaStep, ...]:
        return self._run(self.slope)

    @cached_property
    def fine_history(self) -> tuple[RungeKuttaStep, ...]:
        return self._run(self.slope, 2)

    def end_error(self, values: Value) -> Num:
        pairs = zip((self.true_states or ())[-1], self.as_states(values)[-1], strict=True)
        return largest(abs(wanted - y) for wanted, y in pairs)

    @part(3, iterated=True, starts=lambda problem: (problem.y0,))
    def values(self) -> Value:
        return self.ends_of(self.history)

    @values.mistake("missing-h")
    def _(self) -> Value | None:
        return self._misread(lambda x, y: tuple(k / self.h for k in self.slope(x, y)), self.h != 1)

    @values.mistake("next-x")
    def _(self) -> Value | None:
        return self._misread(lambda x, y: self.slope(x + self.h, y), self.depends_on_x)

    @values.mistake("stale-x")
    def _(self) -> Value | None:
        return self._misread(lambda _, y: self.slope(self.x0, y), self.depends_on_x and self.steps > 1)

    @values.mistake("frozen-slope")
    def _(self) -> Value | None:
        return self._misread(lambda *_: self.history[0].slopes[0], self.steps > 1)

    @values.mistake("true-solution", skips=True)
    def _(self) -> Value | None:
        return self.true_values

    global_error = stepping.global_error
    local_error = stepping.local_error
    slope_error = stepping.slope_error

    @part(2, iterated=True, starts=lambda problem: (problem.y0,))
    def refined(self) -> Value | None:
        return self.ends_of(self.fine_history) if self.halve else None

    @part(1)
    def observed_order(self, values: Value, refined: Value | None) -> Num | None:
        if refined is None or not (self.end_error(values) and self.end_error(refined)):
            return None
        return (
            (self.end_error(values) / self.end_error(refined)).call("ln") / Num(2).call("ln")
        ).approximate()

    @observed_order.mistake("ratio-for-order")
    def _(self, values: Value, refined: Value) -> Num:
        return self.end_error(values) / self.end_error(refined)

    def verify(self) -> bool:
        """Each chord has the slope that the equation gives at its left end."""
        for h, values in [(self.h, self.values), (self.h / 2, self.refined or ())]:
            states = (self.start, *self.as_states(values)[:CHECKED_STEPS])
            for n, (before, after) in enumerate(pairwise(states)):
                chords = zip(before, after, self.slope(self.x0 + n * h, before), strict=True)
                if not all(agrees((end - y) / h, k, scale=y / h) for y, end, k in chords):
                    return False
        return True
