"""What the topic's keys are checked against."""

from collections.abc import Iterable

from numexam.generator.verification import agrees, numerical_slope
from numexam.maths.formula import Formula
from numexam.maths.number import Num, largest, total
from numexam.solvers.matrices import Matrix, Vector, transpose
from numexam.solvers.runge_kutta import RightSide, RungeKuttaStep
from numexam.solvers.tableaux import Tableau

CHECKED_STEPS = 20
PART_WAY = Num("0.37")  # of a step: a place that is unlikely to be special


def obeys(step: RungeKuttaStep, tableau: Tableau, f: RightSide) -> bool:
    """Do the recorded stages satisfy the method's equations, with the sums formed in another order?"""

    def lands(weights: Vector, state: Vector) -> bool:
        for y, ks, end in zip(step.y, transpose(step.slopes), state, strict=True):
            terms = [y, *(step.h * weight * k for weight, k in zip(weights, ks, strict=True) if weight)]
            if not agrees(total(terms), end, scale=largest(map(abs, terms))):
                return False
        return True

    return lands(tableau.b, step.next_y) and all(
        lands(row, stage.y) and all(map(agrees, f(step.x + node * step.h, stage.y), stage.k))
        for node, row, stage in zip(tableau.c, tableau.A, step.stages, strict=True)
    )


def chained(steps: Iterable[RungeKuttaStep], x: Num, start: Vector, states: Matrix) -> bool:
    """Does each step start where the one before it ended, and end in its state?"""
    for step, before, after in zip(steps, (start, *states), states, strict=False):
        if (step.x, step.y, step.next_y) != (x, before, after):
            return False
        x += step.h
    return True


def rate_along(formula: Formula, point: dict[str, Num], direction: dict[str, Num]) -> Num:
    """A directional derivative by differences, which owes nothing to the rules of differentiation."""

    def moved(t: Num) -> Num:
        return formula(**{name: value + t * direction.get(name, 0) for name, value in point.items()})

    stride = 1 / largest([Num(1), *map(abs, direction.values())])
    return numerical_slope(lambda t: moved(t * stride), Num(0)) / stride
