"""Step-size control by an embedded Runge–Kutta pair, with no safety factor."""

from dataclasses import dataclass
from functools import cached_property

from numexam.errors import InputError
from numexam.maths.number import Num, Scalar, as_num, largest
from numexam.solvers.matrices import Vector, VectorLike, as_vector, dot, transpose
from numexam.solvers.runge_kutta import RightSide, RungeKuttaStep, step
from numexam.solvers.tableaux import Tableau

MOST_REJECTIONS = 10  # in a row


@dataclass(frozen=True)
class Attempt:
    step: RungeKuttaStep
    error: Vector  # the estimate e
    tolerance: Vector
    ratio: Num
    next_h: Num

    @property
    def accepted(self) -> bool:
        return self.ratio <= 1


@dataclass(frozen=True)
class StepControl:
    """A step stands if each component's |e| is at most atol + |y|·rtol, with the y that it starts from.

    >>> from numexam.solvers.tableaux import named_tableau
    >>> control = StepControl(lambda x, y: y, named_tableau("heun-euler"), Num("0.02"), Num(0), 2)
    >>> [str(attempt.step.h) for attempt in control.run(0, [1], Num("0.4"), 1)]
    ['0.4', '0.2']
    """

    f: RightSide
    pair: Tableau
    atol: Num
    rtol: Num
    order: int  # the p of h·ratio^(-1/p)
    per_unit_step: bool = False  # control e/h in place of e

    @cached_property
    def error_weights(self) -> Vector:
        if self.pair.b_hat is None:
            raise InputError(
                "the tableau must be an embedded pair: one with b_hat, or a name such as heun-euler."
            )
        return tuple((high - low).as_given() for high, low in zip(self.pair.b, self.pair.b_hat, strict=True))

    def attempt(self, x: Num, y: Vector, h: Num) -> Attempt:
        return self.judged(step(self.f, self.pair, x, y, h))

    def judged(self, taken: RungeKuttaStep) -> Attempt:
        x, y, h = taken.x, taken.y, taken.h
        slopes = (dot(self.error_weights, ks).approximate() for ks in transpose(taken.slopes))
        error = tuple(slope if self.per_unit_step else h * slope for slope in slopes)
        tolerance = tuple(self.atol + abs(value) * self.rtol for value in y)
        ratio = largest(abs(e) / allowed for e, allowed in zip(error, tolerance, strict=True))
        if not ratio:
            raise InputError(
                f"the error estimate e is 0 in the step from x = {x}, so the rule gives no step size."
            )
        factor = ratio ** (Num(-1) / self.order).as_given()
        return Attempt(taken, error, tolerance, ratio, h * factor.approximate())

    def after(self, last: Attempt) -> Attempt:
        x, y = (last.step.next_x, last.step.next_y) if last.accepted else (last.step.x, last.step.y)
        return self.attempt(x, y, last.next_h)

    def run(self, x0: Scalar, y0: VectorLike, h: Scalar, accepted: int) -> tuple[Attempt, ...]:
        """Every attempt, until that many steps stand."""
        attempts = [self.attempt(as_num(x0), as_vector(y0), as_num(h))]
        while (accepted := accepted - attempts[-1].accepted) > 0:
            if sum(not attempt.accepted for attempt in attempts[-MOST_REJECTIONS:]) == MOST_REJECTIONS:
                raise InputError(
                    f"the step from x = {attempts[-1].step.x} is rejected ten times in a row: with no "
                    "safety factor, the ratio can approach 1 from above for ever. Change h, ag or pg."
                )
            attempts.append(self.after(attempts[-1]))
        return tuple(attempts)
